//! `pairs` and `pairs(k: v, ...)`: keys with values, in any order.

mod escapes;
mod logfmt;
mod reader;
mod signs;

use super::quoted::{json_escaped, quoted_regex};
use super::{OnePass, Parsed, SharedType, Type, Written};
use crate::caret;
use crate::rule_text::{Piece, RuleText};
use crate::trim;
use crate::value::{Invalid, RawValue, ValueType};
pub use logfmt::read_logfmt;
use logfmt::scan_logfmt;
use reader::Reader;
use signs::{Pairs, is_name};

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    Some(Pairs::new(written.text, written.arguments("pairs")?).map(SharedType::new))
}

impl Pairs {
    /// Text within a line that holds no separator, and does not start with a quote.
    ///
    /// For `, ` that is any character but a comma, or commas and then no blank.
    fn unquoted_regex(&self) -> String {
        let pieces = &self.separator.0;
        let (first, start) =
            (pieces[0].class(), |length: usize| RuleText(pieces[..length].to_vec()).regex());
        let starts: Vec<String> = (1..pieces.len()).map(start).collect();
        if starts.is_empty() {
            return format!(r#"[^"\r\n{first}][^\r\n{first}]*"#);
        }
        let any_start = format!("(?:{})", starts.join("|"));
        let broken = starts
            .iter()
            .zip(&pieces[1..])
            .map(|(start, next)| format!(r"{start}[^\r\n{first}{}]", next.class()));
        let broken = format!("{any_start}*(?:{})", broken.collect::<Vec<_>>().join("|"));
        format!(
            r#"(?:(?:[^"\r\n{first}]|{broken})(?:[^\r\n{first}]|{broken})*{any_start}*?|{any_start}+?)"#
        )
    }

    fn write_pair(&self, key: &str, value: Option<&str>) -> String {
        let is_odd = |text: &str| {
            text.is_empty() || text.starts_with(['"', '\'']) || text.contains(char::is_control)
        };
        let is_bare = !is_odd(key)
            && self.key_end(key, 0) == key.len()
            && (!self.has_spaced_values || is_name(key));
        let key = if is_bare { key.into() } else { json_escaped(key) };
        let Some(value) = value else { return format!("{key}{}", self.empty_sign) };
        let value = match self.has_spaced_values {
            _ if is_odd(value) || trim(value) != value => json_escaped(value),
            true => value.replace('\\', r"\\").replace(self.mark, &format!(r"\{}", self.mark)),
            false if self.has_spaced_keys && !self.has_separator_in(value) => value.into(),
            false if value.contains(|c| self.not_in_keys.contains(c)) => json_escaped(value),
            false => value.into(),
        };
        format!("{key}{}{value}", self.written_sign)
    }

    /// Whether a separator would be found in a value, or be completed by the next.
    fn has_separator_in(&self, value: &str) -> bool {
        let followed = format!("{value}{}", self.separator.plain());
        self.separator.find(&followed, 0).is_some_and(|found| found.start < value.len())
    }
}

impl Type for Pairs {
    fn name(&self) -> String {
        self.written.clone()
    }

    fn regex(&self) -> String {
        let word = format!("[^{}]+", regex_syntax::escape(&self.not_in_keys));
        let (key, gap) = match self.has_spaced_keys {
            true => (format!(r"{word}(?:[ \t]+{word})*"), r"[ \t]*"),
            false => (word, ""),
        };
        let quoted = format!("{}|{}", quoted_regex('"'), quoted_regex('\''));
        let (sign, bare_sign) = (self.sign.regex(), self.bare_sign.regex());
        if self.has_spaced_values {
            let breaks = if self.spans_lines() { "(?s:.)" } else { r"[^\r\n]" };
            return format!(r"(?:{quoted}|{key}){gap}{bare_sign}(?:{breaks}*[^ \t\r\n])?");
        }
        let value = format!("{gap}(?:{sign}(?:{quoted}|{})|{bare_sign})", self.unquoted_regex());
        // A quoted key needs its sign, or any quoted text after the pairs would be one.
        let later = format!("(?:{quoted}){value}|{key}(?:{value})?");
        format!("(?:{quoted}|{key}){value}(?:{}(?:{later}))*", self.separator.regex())
    }

    fn description(&self) -> String {
        format!("pairs such as {}", caret::quote(&format!("key{}value", self.written_sign)))
    }

    fn value_type(&self) -> ValueType {
        ValueType::Pairs
    }

    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        if let Some(pairs) = self.is_logfmt().then(|| read_logfmt(text)).flatten() {
            return Ok(RawValue::Pairs(pairs));
        }
        let read = |has_single_quotes| Reader { signs: self, text, has_single_quotes }.pairs();
        read(true).or_else(|_| read(false)).map(RawValue::Pairs)
    }

    fn write(&self, value: &RawValue<'_>) -> String {
        let RawValue::Pairs(pairs) = value else { return String::new() };
        let pairs = pairs.iter().map(|(key, value)| self.write_pair(key, value.as_deref()));
        pairs.collect::<Vec<_>>().join(&self.separator.plain())
    }

    fn scan(&self, line: &[u8], at: usize) -> Option<usize> {
        self.is_logfmt().then(|| scan_logfmt(line, at, |_, _, _| {}))?
    }

    fn one_pass(&self) -> Option<OnePass> {
        self.is_logfmt().then_some(OnePass::Logfmt)
    }

    fn spans_lines(&self) -> bool {
        self.separator.0.contains(&Piece::LineBreak)
    }
}
