//! Values and text from a log, written so that they stay text.
//!
//! A log may hold control characters, which a terminal would act on. These functions spell them out.
//!
//! ```
//! use statistician::{Value, text};
//!
//! assert_eq!(text::printable("red\x1b[31m"), r"red\u{1b}[31m");
//! assert_eq!(text::truncate("a long message", 8), "a long …");
//!
//! let mut json = Vec::new();
//! text::push_json(&Value::List(vec!["a\x1b".into(), 7.into()]), &mut json);
//! assert_eq!(json, br#"["a\u001b",7]"#);
//! ```

mod values;

use std::borrow::Cow;
use std::fmt::Display;

use statistician_syntax::{caret, spelling};

pub use values::{push_json, push_printable, push_text};

/// The text with the characters that a terminal would act on or hide spelt out. A tab is a space.
pub fn printable(text: &str) -> Cow<'_, str> {
    caret::printable(text)
}

/// The columns that printable text takes on a terminal.
pub fn width(text: &str) -> usize {
    caret::width(text)
}

/// The printable start of a text in at most so many columns, with `…` where it is cut.
pub fn truncate(text: &str, columns: usize) -> String {
    caret::head(text, columns)
}

/// The known name that `name` most likely misspells, if any is close enough.
pub fn nearest<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    spelling::nearest(name, known)
}

/// An instant in ISO 8601, with the offset that a zone had then.
pub fn time_in(instant: jiff::Timestamp, zone: &jiff::tz::TimeZone) -> String {
    match zone.to_offset(instant) {
        jiff::tz::Offset::UTC => instant.to_string(),
        offset => instant.display_with_offset(offset).to_string(),
    }
}

/// A count with its English noun, as in `1 line` and `1,204 lines`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A whole number with commas between its thousands.
pub fn grouped(number: impl Display) -> String {
    let mut text = number.to_string();
    let first_digit = usize::from(text.starts_with('-'));
    for place in (first_digit + 1..text.len().saturating_sub(2)).rev().step_by(3) {
        text.insert(place, ',');
    }
    text
}
