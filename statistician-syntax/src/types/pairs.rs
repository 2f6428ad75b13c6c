//! `pairs` and `pairs(k: v, ...)`: keys with values, in any order.

use std::borrow::Cow;

use super::quoted::{json_escaped, json_unescaped, quote_or_backslash, quoted_end, quoted_regex};
use super::{FieldType, OnePass, Parsed, Type, Written, bad_type};
use crate::caret;
use crate::rule_text::{Piece, RuleText};
use crate::swar::{self, at_most, byte_at, equal};
use crate::text::{Span, blanks_at};
use crate::value::{Invalid, Pair, Value, ValueType, keep_last_values};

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
    fn is_logfmt(&self) -> bool {
        self.sign.0 == [Piece::Char('=')] && self.separator.0 == [Piece::Blanks]
    }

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
        if let Some(pairs) = self.is_logfmt().then(|| read_logfmt(text)).flatten() {
            return Ok(Value::Pairs(pairs));
        }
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

/// The pairs of a text that has nothing else, in one pass.
#[inline]
pub fn read_logfmt(text: &str) -> Option<Vec<Pair<'_>>> {
    // A bit for the length and the ends of each key, which shows that most lines repeat none.
    let (mut pairs, mut seen, mut may_repeat) =
        (Vec::with_capacity((2 + text.len() / 12).min(32)), [0_u64; 16], false);
    let end = scan_logfmt(
        text.as_bytes(),
        0,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |key, value, has_escapes| {
            let bytes = text.as_bytes();
            let hash = usize::from(bytes[key.start]) * 31
                + usize::from(bytes[key.end - 1]) * 7
                + key.len() * 211;
            may_repeat |= seen[hash / 64 % 16] >> (hash % 64) & 1 == 1;
            seen[hash / 64 % 16] |= 1 << (hash % 64);
            let value = value.map(|span| {
                if has_escapes { json_unescaped(&text[span]).0 } else { text[span].into() }
            });
            pairs.push((text[key].into(), value));
        },
    )?;
    if may_repeat {
        keep_last_values(&mut pairs);
    }
    (end == text.len()).then_some(pairs)
}

/// The end of the `key=value` pairs at `at`, unless anything about them is unusual.
///
/// `take` is given each key, its value without quotes, and whether that has escapes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn scan_logfmt(
    line: &[u8],
    at: usize,
    mut take: impl FnMut(Span, Option<Span>, bool),
) -> Option<usize> {
    let mut start = at;
    loop {
        let key = start..swar::find(line, start, |word| at_most(word, b'"') | equal(word, b'='));
        let has_sign = byte_at(line, key.end) == b'=';
        if key.is_empty() || !has_sign && start == at {
            return None;
        }
        let (mut end, from) = (key.end, key.end + 1);
        if !has_sign {
            take(key, None, false);
        } else if byte_at(line, from) == b'"' {
            let stop = quote_or_backslash(line, from + 1, b'"');
            let is_plain = byte_at(line, stop) == b'"';
            end = if is_plain { stop + 1 } else { quoted_end(line, from, b'"')? };
            take(key, Some(from + 1..end - 1), !is_plain);
        } else {
            end = swar::find(line, from, |word| at_most(word, b' '));
            take(key, (end > from).then_some(from..end), false);
        }
        start = match line.get(end..)? {
            [] => return Some(end),
            [b' ', b'!'..=u8::MAX, ..] => end + 1,
            [b' ' | b'\t', ..] => end + blanks_at(line, end),
            _ => return None,
        };
    }
}
