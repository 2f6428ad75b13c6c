//! `quoted`, `quoted(')`, `quoted(json)` and `quoted(csv)`.

use std::borrow::Cow;
use std::fmt::Write;

use super::{Form, Parsed, SharedType, Type, Written, bad_type};
use crate::swar::{self, at_most, equal};
use crate::text::Span;
use crate::value::{Invalid, RawValue, ValueType};

#[derive(Clone, Copy, PartialEq)]
enum Quoted {
    /// In these quotes, with a backslash before a quote or a backslash.
    Plain(char),
    Json,
    Csv,
}

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    let quoted = match written.arguments("quoted")? {
        None => Quoted::Plain('"'),
        Some("'") => Quoted::Plain('\''),
        Some("json") => Quoted::Json,
        Some("csv") => Quoted::Csv,
        Some(_) => {
            let help = "write `quoted`, `quoted(')`, `quoted(json)` or `quoted(csv)`";
            return Some(Err(bad_type("unknown kind of quoting", help, written.text)));
        }
    };
    Some(Ok(SharedType::new(quoted)))
}

impl Type for Quoted {
    fn name(&self) -> String {
        match self {
            Self::Plain('"') => "quoted",
            Self::Plain(_) => "quoted(')",
            Self::Json => "quoted(json)",
            Self::Csv => "quoted(csv)",
        }
        .into()
    }

    fn regex(&self) -> String {
        match *self {
            Self::Plain(quote) => quoted_regex(quote),
            Self::Json => quoted_regex('"'),
            Self::Csv => r#""[^"]*(?:""[^"]*)*""#.into(),
        }
    }

    fn description(&self) -> String {
        match self {
            Self::Plain('\'') => "text in single quotes",
            Self::Plain(_) | Self::Csv => "text in double quotes",
            Self::Json => "a JSON string",
        }
        .into()
    }

    fn value_type(&self) -> ValueType {
        ValueType::Text { has_escapes: true }
    }

    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        let inner = &text[1..text.len() - 1];
        Ok(RawValue::Text(match *self {
            Self::Plain(quote) if inner.contains('\\') => unescaped(inner, quote).into(),
            Self::Csv if inner.contains('"') => inner.replace("\"\"", "\"").into(),
            Self::Plain(_) | Self::Csv => inner.into(),
            Self::Json => match json_unescaped(inner) {
                (text, None) => text,
                (_, Some(bad)) => {
                    return Err(Invalid::at(bad.start + 1..bad.end + 1, "JSON has no such escape"));
                }
            },
        }))
    }

    fn write(&self, value: &RawValue<'_>) -> String {
        let text = value.as_text();
        match *self {
            Self::Plain(quote) => format!(
                "{quote}{}{quote}",
                text.replace('\\', r"\\").replace(quote, &format!(r"\{quote}"))
            ),
            Self::Json => json_escaped(text),
            Self::Csv => format!("\"{}\"", text.replace('"', "\"\"")),
        }
    }

    fn form(&self) -> Form {
        match *self {
            Self::Plain(quote) => Form::Quoted(quote as u8),
            Self::Json => Form::Quoted(b'"'),
            Self::Csv => Form::Other,
        }
    }

    fn is_infallible(&self) -> bool {
        *self != Self::Json
    }
}

pub(super) fn quoted_regex(quote: char) -> String {
    format!(r"{quote}[^{quote}\\]*(?:\\.[^{quote}\\]*)*{quote}")
}

/// The end of the quoted text at `at`, if there is one.
pub fn quoted_end(line: &[u8], at: usize, quote: u8) -> Option<usize> {
    let mut next = (line.get(at) == Some(&quote)).then_some(at + 1)?;
    loop {
        next = quote_or_backslash(line, next, quote);
        match *line.get(next)? {
            byte if byte == quote => return Some(next + 1),
            b'\\' => next += 2,
            _ => next += 1,
        }
    }
}

/// The place of the first `quote`, backslash or NUL from `at` on, or else the end of the line.
#[inline(always)]
pub(super) fn quote_or_backslash(line: &[u8], at: usize, quote: u8) -> usize {
    swar::find(line, at, |word| at_most(word, 0) | equal(word, quote) | equal(word, b'\\'))
}

pub(super) fn unescaped(inner: &str, quote: char) -> String {
    let (mut plain, mut characters) =
        (String::with_capacity(inner.len()), inner.chars().peekable());
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|next| character == '\\' && [quote, '\\'].contains(next));
        plain.push(escaped.unwrap_or(character));
    }
    plain
}

/// The inside of a JSON string, and the place of the first bad escape. Those are kept as they are.
pub(super) fn json_unescaped(inner: &str) -> (Cow<'_, str>, Option<Span>) {
    if !inner.contains('\\') {
        return (inner.into(), None);
    }
    let (mut plain, mut first_bad, mut rest) = (String::with_capacity(inner.len()), None, inner);
    while let Some(at) = rest.find('\\') {
        plain += &rest[..at];
        rest = &rest[at..];
        let (character, length) = json_escape(rest).unwrap_or_else(|| {
            let start = inner.len() - rest.len();
            first_bad.get_or_insert(start..start + rest.ceil_char_boundary(2));
            ('\\', 1)
        });
        plain.push(character);
        rest = &rest[length..];
    }
    ((plain + rest).into(), first_bad)
}

/// The character of the escape that starts a text, and the length of that escape.
pub(super) fn json_escape(text: &str) -> Option<(char, usize)> {
    let unit = |at: usize| {
        let digits =
            text.get(at..at + 6)?.strip_prefix("\\u").filter(|digits| !digits.starts_with('+'))?;
        u16::from_str_radix(digits, 16).ok()
    };
    if let Some(place) = text[1..].chars().next().and_then(|letter| r#""\/bfnrt"#.find(letter)) {
        return Some((b"\"\\/\x08\x0c\n\r\t"[place].into(), 2));
    }
    let character = char::decode_utf16([unit(0)?].into_iter().chain(unit(6))).next()?;
    // Half a pair is left where a program has cut a string short.
    let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
    Some((character, 6 * character.len_utf16()))
}

/// A text as a JSON string.
pub fn json_escaped(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match "\"\\\x08\x0c\n\r\t".find(character) {
            Some(place) => quoted.extend(['\\', br#""\bfnrt"#[place].into()]),
            // Writing to a string cannot fail.
            None if character < ' ' => _ = write!(quoted, "\\u{:04x}", u32::from(character)),
            None => quoted.push(character),
        }
    }
    quoted + "\""
}
