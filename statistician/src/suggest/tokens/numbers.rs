//! Numbers, with or without a unit.

use once_cell::sync::Lazy;
use statistician_syntax::SharedType;
use statistician_syntax::types::integer::ungrouped;

use super::words::grouped_length;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::suggest) struct Numbers {
    digits: usize,
    has_negative: bool,
    /// The fewest and the most digits after the point.
    decimals: (usize, usize),
    /// Whether a fraction ends in a zero that reading it as a float would drop.
    has_trailing_zero: bool,
}

/// What the units of some values measure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::suggest) enum Measure {
    /// They have none, and so could be bytes.
    Bare,
    Size,
    Duration,
    /// As `5m`, which only another duration shows to be one.
    MaybeDuration,
    Other,
}

impl Measure {
    pub fn of(text: &str) -> Self {
        static TYPES: Lazy<[Option<SharedType>; 2]> =
            Lazy::new(|| ["size", "duration"].map(SharedType::named));
        let takes = |ty: &Option<SharedType>| {
            let mut ends =
                ty.iter().filter_map(SharedType::scanner).flat_map(|it| it.ends(text, 0));
            ends.any(|end| end == text.len()) && ty.as_ref().is_some_and(|ty| ty.read(text).is_ok())
        };
        let unit = text.trim_start_matches(|it: char| it.is_ascii_digit() || ".,".contains(it));
        match unit {
            _ if unit.len() == text.len() || text.len() > 24 || text.contains(':') => Self::Other,
            "" if text.len() <= 16 && numbers(text, false).is_some() => Self::Bare,
            "" => Self::Other,
            _ if takes(&TYPES[0]) => Self::Size,
            "m" | "h" | "d" if takes(&TYPES[1]) => Self::MaybeDuration,
            _ if text.bytes().all(|byte| byte.is_ascii_hexdigit()) => Self::Other,
            _ if takes(&TYPES[1]) => Self::Duration,
            _ => Self::Other,
        }
    }

    pub fn merged(self, other: Self) -> Self {
        match (self, other) {
            (Self::Bare, Self::Size) | (Self::Size, Self::Bare) => Self::Size,
            (Self::MaybeDuration, Self::Duration) | (Self::Duration, Self::MaybeDuration) => {
                Self::Duration
            }
            _ if self == other => self,
            _ => Self::Other,
        }
    }
}

impl Numbers {
    pub fn merged(self, other: Self) -> Self {
        Self {
            digits: self.digits.max(other.digits),
            has_negative: self.has_negative || other.has_negative,
            decimals: (
                self.decimals.0.min(other.decimals.0),
                self.decimals.1.max(other.decimals.1),
            ),
            has_trailing_zero: self.has_trailing_zero || other.has_trailing_zero,
        }
    }

    pub fn ty(self, stray_digits: usize) -> Option<&'static str> {
        if self.decimals.1 > 0 {
            // `1.10` beside `1.9` is a version, but beside `1.90` a measurement.
            let keeps_text = !self.has_trailing_zero
                || self.decimals.0 == self.decimals.1
                || self.decimals.1 == 1;
            return (keeps_text && self.digits <= 15 && stray_digits < 300).then_some("f64");
        }
        let needed = (self.digits + 3).max(stray_digits);
        Some(match (needed, self.has_negative) {
            (..=9, false) => "u32",
            (..=19, false) => "u64",
            (..=38, false) => "u128",
            (..=18, true) => "i64",
            (..=38, true) => "i128",
            _ => return None,
        })
    }
}

/// `None` where reading the digits as a number would lose text.
pub(in crate::suggest) fn numbers(text: &str, is_negative: bool) -> Option<Numbers> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let whole = grouped_length(whole)
        .filter(|length| *length == whole.len())
        .map_or(whole.into(), |_| ungrouped(whole));
    let is_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    let loses_text = whole.len() > 1 && whole.starts_with('0') || is_negative && text == "0";
    (is_digits && !whole.is_empty() && !text.ends_with('.') && !loses_text).then_some(Numbers {
        digits: whole.len() + fraction.len(),
        has_negative: is_negative,
        decimals: (fraction.len(), fraction.len()),
        has_trailing_zero: fraction.ends_with('0'),
    })
}

/// The most digits that a number anywhere in `message` could be read with, exponents counted.
pub(in crate::suggest) fn most_digits(message: &str) -> usize {
    let digits = |word: &str| {
        let number = word.trim_start_matches(|it: char| it.is_ascii_digit() || it == ',');
        let exponent = number.strip_prefix(['e', 'E']).map(|it| it.trim_start_matches('+'));
        match exponent.filter(|it| number.len() < word.len() && it.len() > 2) {
            Some(exponent) if exponent.bytes().all(|byte| byte.is_ascii_digit()) => usize::MAX,
            _ => {
                let runs = word.split([',', '+']).filter(|it| it.starts_with(char::is_numeric));
                runs.map(|run| run.bytes().take_while(u8::is_ascii_digit).count()).sum()
            }
        }
    };
    let words = message.split(|it: char| !it.is_ascii_alphanumeric() && it != ',' && it != '+');
    words
        .filter(|word| !word.is_empty() && word.as_bytes()[0] <= b'9')
        .map(digits)
        .max()
        .unwrap_or(0)
}
