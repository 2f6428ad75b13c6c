//! `u8` to `isize`, and all that is known of thousands.

use std::borrow::Cow;

use super::Digits;
use crate::swar;
use crate::text::Span;
use crate::types::{Form, Parsed, SharedType, Type, Written, bad_type};
use crate::value::{IntType, Integer, Invalid, RawValue, ValueType};

pub(crate) const NAMES: &[&str] =
    &["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

const ZEROS: u64 = swar::splat(b'0');

pub(crate) const POWERS_OF_TEN: [u64; 16] = {
    let (mut powers, mut exponent) = ([1; 16], 1);
    while exponent < powers.len() {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

struct Decimal {
    int: IntType,
    digits: Digits,
    has_thousands: bool,
}

pub(crate) fn parse(written: &Written<'_>) -> Parsed {
    let (int, digits) = IntType::ALL
        .into_iter()
        .find_map(|int| Some((int, Digits::parse(written, int.name())?)))?;
    Some(digits.and_then(|digits| match digits {
        Digits::Plain if int.bounds().0 < 0 => {
            let help = format!("write `u{}(plain)`", &int.name()[1..]);
            Err(bad_type("a plain number has no sign, so its type is unsigned", help, written.text))
        }
        _ => Ok(SharedType::new(Decimal { int, digits, has_thousands: digits == Digits::Any })),
    }))
}

impl Type for Decimal {
    fn name(&self) -> String {
        self.digits.name(self.int.name())
    }

    fn regex(&self) -> String {
        let sign = match (self.int.bounds().0 < 0, self.digits) {
            (true, _) => "[+-]?",
            (false, Digits::Any) => r"\+?",
            (false, Digits::Plain | Digits::Exactly(_)) => "",
        };
        match self.digits {
            Digits::Exactly(width) => format!("{sign}[0-9]{{{width}}}"),
            Digits::Any | Digits::Plain => format!("{sign}{}", digits_regex(self.has_thousands)),
        }
    }

    fn description(&self) -> String {
        match self.digits {
            Digits::Any => format!("a whole number ({})", self.int.name()),
            Digits::Plain => format!("plain digits ({})", self.int.name()),
            Digits::Exactly(1) => "a digit".into(),
            Digits::Exactly(width) => format!("{width} digits ({})", self.int.name()),
        }
    }

    fn value_type(&self) -> ValueType {
        ValueType::Integer(self.int)
    }

    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        self.int.check(decimal(text.as_bytes())).map(RawValue::Integer)
    }

    fn form(&self) -> Form {
        match self.digits {
            Digits::Exactly(_) => Form::Unbroken,
            Digits::Any | Digits::Plain => Form::Decimal { has_thousands: self.has_thousands },
        }
    }

    fn has_width(&self) -> bool {
        self.digits.width() > 0
    }

    fn scan(&self, line: &[u8], at: usize) -> Option<usize> {
        let digits = line.get(at..at + self.digits.width())?;
        (!digits.is_empty() && digits.iter().all(u8::is_ascii_digit)).then_some(at + digits.len())
    }

    fn write(&self, value: &RawValue<'_>) -> String {
        let text = match value {
            RawValue::Integer(Integer { negative, magnitude }) => {
                &format!("{}{magnitude}", if *negative { "-" } else { "" })
            }
            text => text.as_text(),
        };
        let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
        format!("{sign}{digits:0>0$}", self.digits.width())
    }

    fn for_from_str<'t>(&self, text: &'t str) -> Cow<'t, str> {
        ungrouped(text)
    }

    fn without_thousands(&self) -> Option<SharedType> {
        Some(SharedType::new(Self { has_thousands: false, ..*self }))
    }
}

/// Plain digits come first, so that `<n:u32>,<rest>` cuts `1,234` at its comma.
pub(crate) fn digits_regex(has_thousands: bool) -> &'static str {
    if has_thousands { "(?:[0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{3})+?)" } else { "[0-9]+" }
}

/// Reads a sign, digits and grouping commas. `None` where no integer type holds the number.
fn decimal(text: &[u8]) -> Option<Integer> {
    let mut digits = text.iter().filter(|byte| **byte >= b'0').map(|byte| byte - b'0');
    // Nineteen digits cannot overflow 64 bits, which spares most numbers the checks.
    let magnitude = if text.len() <= 19 {
        digits.fold(0, |sum: u64, digit| sum * 10 + u64::from(digit)).into()
    } else {
        digits.try_fold(0, |sum: u128, digit| sum.checked_mul(10)?.checked_add(digit.into()))?
    };
    Some(Integer { negative: text.first() == Some(&b'-'), magnitude })
}

/// Reads the decimal integer in `line[span]`. Up to eight plain digits take no loop.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn decimal_in(line: &[u8], span: Span) -> Option<Integer> {
    if let (1..=8, Some(word)) = (span.len(), line.get(..span.end)?.last_chunk()) {
        // What precedes the number is masked to leading zeros.
        let digits = (u64::from_le_bytes(*word) ^ ZEROS) & (u64::MAX << (64 - 8 * span.len()));
        if digits & ZEROS == 0 {
            return Some(Integer { negative: false, magnitude: swar::decimal(digits).into() });
        }
    }
    decimal(line.get(span)?)
}

/// The value and the end of all the digits at `at`, unless there are none or a `u64` overflows.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scan_digits(line: &[u8], at: usize) -> Option<(u64, usize)> {
    // Most numbers are short, and as long as the last in their place. So branches are predicted,
    // and what follows need not wait for the length.
    let digit = |at| {
        Some(u64::from(swar::byte_at(line, at)).wrapping_sub(b'0'.into()))
            .filter(|digit| *digit < 10)
    };
    let mut number = digit(at)?;
    for end in at + 1..at + 8 {
        let Some(digit) = digit(end) else { return Some((number, end)) };
        number = 10 * number + digit;
    }
    scan_more_digits(line, at + 8, number)
}

/// As [`scan_digits`], for numbers whose length varies from line to line.
///
/// It only branches between up to three digits, up to seven, and more. A branch for each digit would
/// be mispredicted once a number, which costs more than all of this.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scan_varied_digits(line: &[u8], at: usize) -> Option<(u64, usize)> {
    let rest = line.get(at..)?;
    let word = match (rest.first_chunk(), line.last_chunk()) {
        (Some(own), _) => u64::from_le_bytes(*own),
        (None, Some(last)) if !rest.is_empty() => {
            u64::from_le_bytes(*last) >> (64 - 8 * rest.len())
        }
        (None, _) => swar::load_short(line, at),
    };
    // A carry can only spoil the bytes after the first that is no digit.
    let digits = word as u32 ^ ZEROS as u32;
    let others = (digits.wrapping_add(0x7676_7676) | digits) & 0x8080_8080;
    if others & 0x80 != 0 {
        return None;
    }
    if others != 0 {
        let bit = others.trailing_zeros();
        let pairs = ((digits << (39 - bit)).wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff;
        return Some(((pairs.wrapping_mul(100 << 16 | 1) >> 16).into(), at + bit as usize / 8));
    }
    let digits = word ^ ZEROS;
    match ((digits.wrapping_add(swar::splat(0x76)) | digits) & swar::splat(0x80)).trailing_zeros() {
        64 => {
            std::hint::cold_path();
            scan_more_digits(line, at + 8, swar::decimal(digits))
        }
        bit => Some((swar::decimal(digits << (71 - bit)), at + bit as usize / 8)),
    }
}

#[inline(never)]
fn scan_more_digits(line: &[u8], mut at: usize, mut number: u64) -> Option<(u64, usize)> {
    loop {
        let digits = swar::load(line, at) ^ ZEROS;
        let count = swar::first(swar::above(digits, swar::splat(9)));
        let more = swar::decimal(digits.unbounded_shl(64 - 8 * count as u32));
        (number, at) = (number.checked_mul(POWERS_OF_TEN[count])?.checked_add(more)?, at + count);
        if count < 8 {
            return Some((number, at));
        }
    }
}

/// Whether one more group of thousands, and then no digit, follows the digits at `line[span]`.
#[inline]
pub fn has_next_group(line: &[u8], span: Span) -> bool {
    matches!(line[span.end..], [b',', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', ..])
        && !line.get(span.end + 4).is_some_and(u8::is_ascii_digit)
        && matches!(
            line[span],
            [b'1'..=b'9'] | [b'1'..=b'9', _] | [b'1'..=b'9', _, _] | [.., b',', _, _, _]
        )
}

/// Drops commas where they group thousands, and leaves any others to fail a conversion.
pub fn ungrouped(text: &str) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    let start = text.len() - text.trim_start_matches(['+', '-']).len();
    let first_end = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = first_end;
    while has_next_group(bytes, start..end) {
        end += 4;
    }
    if end > first_end && !text[end..].contains(',') {
        text.replace(',', "").into()
    } else {
        text.into()
    }
}
