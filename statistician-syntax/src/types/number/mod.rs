//! Integers and floats.

pub mod float;
pub mod integer;
pub(super) mod radix;

use super::{Written, bad_type};
use crate::error::Error;

/// Enough for 128 bits in binary.
const MAX_WIDTH: usize = 128;

/// What an integer type has in parentheses.
#[derive(Clone, Copy, PartialEq)]
enum Digits {
    /// Nothing.
    Any,
    /// `plain`: no sign, prefix or thousands.
    Plain,
    /// A number: exactly so many digits, with no prefix or thousands.
    Exactly(usize),
}

impl Digits {
    /// `None` if the type is not called `name`. With a bar, it is a choice.
    fn parse(written: &Written<'_>, name: &str) -> Option<Result<Self, Error>> {
        let is_width = |text: &str| text.starts_with(|c| matches!(c, '1'..='9'));
        Some(match written.arguments(name)? {
            None => Ok(Self::Any),
            Some("plain") => Ok(Self::Plain),
            Some(text)
                if is_width(text)
                    && let Ok(width @ ..=MAX_WIDTH) = text.parse() =>
            {
                Ok(Self::Exactly(width))
            }
            Some(text) if text.contains('|') => return None,
            Some(_) => Err(bad_type(
                format!("`{name}` takes only a width from 1 to {MAX_WIDTH}, or `plain`"),
                format!(
                    "`{name}(2)` takes exactly two digits, and `{name}(plain)` any number of digits and nothing else"
                ),
                written.text,
            )),
        })
    }

    /// The name of a type with these digits.
    fn name(self, of: &str) -> String {
        match self {
            Self::Any => of.into(),
            Self::Plain => format!("{of}(plain)"),
            Self::Exactly(width) => format!("{of}({width})"),
        }
    }

    /// The fewest digits that are written.
    fn width(self) -> usize {
        if let Self::Exactly(width) = self { width } else { 0 }
    }
}
