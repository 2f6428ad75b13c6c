//! From the text of a field, which already has its type's shape, to a value.

mod time;

use std::borrow::Cow;
use std::fmt;
use std::net::IpAddr;
use std::str::FromStr;

use statistician_syntax::IntType;
use statistician_syntax::number::{self, Whole};

pub(crate) use time::Clock;
#[cfg(feature = "time")]
pub(crate) use time::{Moment, moment};

/// Why text of the right shape is no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Invalid {
    OutOfRange(IntType),
    Overflow,
    Other(String),
}

impl Invalid {
    pub fn because(reason: impl fmt::Display) -> Self {
        Self::Other(reason.to_string())
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange(int) => {
                let (min, max) = int.bounds();
                write!(f, "{} holds {min} to {max}", int.name())
            }
            Self::Overflow => f.write_str("the number is too large for its float type"),
            Self::Other(reason) => f.write_str(reason),
        }
    }
}

#[inline]
pub(crate) fn within(whole: Option<Whole>, int: IntType) -> Result<Whole, Invalid> {
    whole.filter(|whole| whole.fits(int)).ok_or(Invalid::OutOfRange(int))
}

pub(crate) fn float<T: FromStr + Into<f64> + Copy>(text: &str) -> Result<T, Invalid> {
    number::float(text).ok_or(Invalid::Overflow)
}

pub(crate) fn boolean(text: &str) -> bool {
    text.eq_ignore_ascii_case("true")
}

pub(crate) fn ip(text: &str) -> Result<IpAddr, Invalid> {
    text.parse().map_err(Invalid::because)
}

/// Drops the quotes, and unescapes `\"` and `\\`.
pub(crate) fn unquoted(text: &str) -> Cow<'_, str> {
    let inner = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
    if !inner.contains('\\') {
        return inner.into();
    }
    let mut plain = String::with_capacity(inner.len());
    let mut characters = inner.chars().peekable();
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|next| character == '\\' && matches!(next, '"' | '\\'));
        plain.push(escaped.unwrap_or(character));
    }
    plain.into()
}
