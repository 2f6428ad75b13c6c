//! `rest`, which takes no text and gives what follows its place.
//!
//! So two fields can share a text: in `<message:rest>took <time:duration>`, the message is all of
//! `took 5ms`.

use std::borrow::Cow;

use super::{Form, Parsed, SharedType, Type, Written, bad_type, pattern};
use crate::value::{Invalid, RawValue, ValueType};

enum Rest {
    Whole,
    /// Up to the end of the quoted cell of CSV that it stands in.
    Cell,
    /// Without this start of each later line.
    Unprefixed(SharedType),
}

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    let fault = |message: &str, help: &str| bad_type(message, help, written.text);
    let rest = match written.arguments("rest")? {
        None => Ok(Rest::Whole),
        Some("csv") => Ok(Rest::Cell),
        Some(text) => match pattern::parse(&Written { text, after: None }) {
            Some(Ok(prefix)) if prefix.scanner().is_some() => Ok(Rest::Unprefixed(prefix)),
            Some(Ok(_)) => Err(fault(
                "a prefix cannot be cut by this regex",
                r"leave out `\b` and repeats of what can be empty",
            )),
            Some(Err(error)) => Err(error.shifted("rest(".len())),
            None => Err(fault(
                "unknown option of `rest`",
                "write `rest`, `rest(csv)` or `rest(/regex/)`",
            )),
        },
    };
    Some(rest.map(SharedType::new))
}

impl Type for Rest {
    fn name(&self) -> String {
        match self {
            Self::Whole => "rest".into(),
            Self::Cell => "rest(csv)".into(),
            Self::Unprefixed(prefix) => format!("rest({prefix})"),
        }
    }

    fn regex(&self) -> String {
        "(?:)".into()
    }

    fn description(&self) -> String {
        "the rest of the line".into()
    }

    fn value_type(&self) -> ValueType {
        ValueType::Text { has_escapes: !matches!(self, Self::Whole) }
    }

    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        Ok(RawValue::Text(match self {
            Self::Whole => text.into(),
            Self::Cell => cell(text),
            Self::Unprefixed(prefix) => unprefixed(text, prefix),
        }))
    }

    /// The parts of the rule that follow it write its text.
    fn write(&self, _value: &RawValue<'_>) -> String {
        String::new()
    }

    fn scan(&self, _line: &[u8], at: usize) -> Option<usize> {
        Some(at)
    }

    fn form(&self) -> Form {
        Form::Rest
    }
}

/// The text before the first lone quote, with one quote for each `""`.
fn cell(text: &str) -> Cow<'_, str> {
    let (mut end, mut has_quotes) = (0, false);
    loop {
        end += text[end..].find('"').unwrap_or(text.len() - end);
        if !text[end..].starts_with("\"\"") {
            break;
        }
        (end, has_quotes) = (end + 2, true);
    }
    if has_quotes { text[..end].replace("\"\"", "\"").into() } else { text[..end].into() }
}

fn unprefixed<'t>(text: &'t str, prefix: &SharedType) -> Cow<'t, str> {
    let Some((first, later)) = text.split_once('\n') else { return text.into() };
    let mut joined = first.to_owned();
    for line in later.split('\n') {
        let start = prefix.scanner().and_then(|scanner| scanner.ends(line, 0).next());
        joined.push('\n');
        joined += &line[start.unwrap_or(0)..];
    }
    joined.into()
}
