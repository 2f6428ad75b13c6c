//! `pairs` and `pairs(k: v, ...)`: keys with values, in any order.

use std::borrow::Cow;

use super::quoted::{json_escaped, json_unescaped, quoted_end, quoted_regex};
use super::{FieldType, Parsed, Type, Written, bad_type};
use crate::caret;
use crate::rule_text::{Piece, RuleText};
use crate::value::{Invalid, Value, ValueType, keep_last_values};

struct Pairs {
    written: String,
    sign: RuleText,
    /// The sign without its final blanks, as it stands before an empty value.
    bare_sign: RuleText,
    separator: RuleText,
    /// The characters that no key holds.
    not_in_keys: String,
    /// The same for the first 128, by their codes.
    ascii_not_in_keys: u128,
}

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    let signs = written.arguments("pairs")?.unwrap_or("k=v ...");
    let parts = signs.strip_prefix('k').and_then(|rest| rest.strip_suffix("...")?.split_once('v'));
    let Some((sign, separator)) = parts.filter(|parts| !parts.0.is_empty() && !parts.1.is_empty())
    else {
        let help = "write `k`, the sign, `v`, the separator and `...`, as in `pairs(k: v, ...)`";
        return Some(Err(bad_type(
            "`pairs(...)` needs a sign and a separator",
            help,
            written.text,
        )));
    };
    let (sign, separator) = (RuleText::separator(sign), RuleText::separator(separator));
    let mut bare_sign = sign.clone();
    bare_sign.0.pop_if(|last| *last == Piece::Blanks && sign.0.len() > 1);
    let first_solid =
        |text: &RuleText| text.plain().chars().find(|character| !character.is_ascii_whitespace());
    let not_in_keys: String =
        " \t\r\n\"".chars().chain(first_solid(&sign)).chain(first_solid(&separator)).collect();
    let ascii_not_in_keys =
        not_in_keys.bytes().filter(u8::is_ascii).fold(0, |set, byte| set | 1 << byte);
    let written = written.text.into();
    Some(Ok(FieldType::new(Pairs {
        written,
        sign,
        bare_sign,
        separator,
        not_in_keys,
        ascii_not_in_keys,
    })))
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

    fn key_end(&self, text: &str, start: usize) -> usize {
        let ends_key = |character: char| match character.is_ascii() {
            true => self.ascii_not_in_keys >> u32::from(character) & 1 == 1,
            false => self.not_in_keys.contains(character),
        };
        text[start..].find(ends_key).map_or(text.len(), |length| start + length)
    }

    /// The value after a key that ends at `at`, and where that value ends.
    fn value<'t>(&self, text: &'t str, at: usize) -> (Option<Cow<'t, str>>, usize) {
        let Some(after_sign) = self.bare_sign.end(text, at) else { return (None, at) };
        let start = self.sign.end(text, at).unwrap_or(after_sign);
        if self.separator.end(text, after_sign).is_some() && start == after_sign {
            return (None, start);
        }
        let (value, end) = match quoted_end(text.as_bytes(), start, b'"') {
            Some(end) => (json_unescaped(&text[start + 1..end - 1]).0, end),
            None => {
                let end = self.separator.find(text, start).map_or(text.len(), |found| found.start);
                (text[start..end].into(), end)
            }
        };
        (Some(value).filter(|_| end > start), end)
    }
}

impl Type for Pairs {
    fn name(&self) -> String {
        self.written.clone()
    }

    fn regex(&self) -> String {
        let key = format!("[^{}]+", regex_syntax::escape(&self.not_in_keys));
        let (sign, bare_sign) = (self.sign.regex(), self.bare_sign.regex());
        let value =
            format!("(?:{sign}(?:{}|{})|{bare_sign})", quoted_regex('"'), self.unquoted_regex());
        format!("{key}{value}(?:{}{key}{value}?)*", self.separator.regex())
    }

    fn description(&self) -> String {
        format!("pairs such as {}", caret::quote(&format!("key{}value", self.sign.plain())))
    }

    fn value_type(&self) -> ValueType {
        ValueType::Pairs
    }

    fn read<'t>(&self, text: &'t str) -> Result<Value<'t>, Invalid> {
        let (mut pairs, mut start) = (Vec::with_capacity(8), 0);
        loop {
            let key_end = self.key_end(text, start);
            let (key, (value, end)) = (&text[start..key_end], self.value(text, key_end));
            pairs.push((key.into(), value));
            start = match self.separator.end(text, end) {
                _ if key.is_empty() => return Err(Invalid::at(start..end, "a pair has no key")),
                _ if end == text.len() => break,
                Some(next) => next,
                None => {
                    return Err(Invalid::at(start..text.len(), "the pairs cannot be told apart"));
                }
            };
        }
        keep_last_values(&mut pairs);
        Ok(Value::Pairs(pairs))
    }

    fn write(&self, value: &Value<'_>) -> String {
        let Value::Pairs(pairs) = value else { return String::new() };
        let needs_quotes = |value: &str| {
            value.is_empty()
                || value.contains(|c: char| c.is_control() || self.not_in_keys.contains(c))
        };
        let pairs = pairs.iter().map(|(key, value)| match value {
            None => format!("{key}{}", self.bare_sign.plain()),
            Some(value) if needs_quotes(value) => {
                format!("{key}{}{}", self.sign.plain(), json_escaped(value))
            }
            Some(value) => format!("{key}{}{value}", self.sign.plain()),
        });
        pairs.collect::<Vec<_>>().join(&self.separator.plain())
    }

    fn spans_lines(&self) -> bool {
        self.separator.0.contains(&Piece::LineBreak)
    }
}
