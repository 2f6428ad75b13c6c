//! `u8` to `isize`, and all that is known of thousands.

use std::borrow::Cow;

use super::{FieldType, Form, Parsed, Type, Written};
use crate::text::Span;
use crate::value::{IntType, Integer, Invalid, Value, ValueType};

pub(super) const NAMES: &[&str] =
    &["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

struct Decimal {
    int: IntType,
    has_thousands: bool,
}

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    let int = IntType::ALL.into_iter().find(|int| int.name() == written.text)?;
    Some(Ok(FieldType::new(Decimal { int, has_thousands: true })))
}

impl Type for Decimal {
    fn name(&self) -> String {
        self.int.name().into()
    }

    fn regex(&self) -> String {
        let sign = if self.int.bounds().0 < 0 { "[+-]" } else { r"\+" };
        format!("{sign}?{}", digits_regex(self.has_thousands))
    }

    fn description(&self) -> String {
        format!("a whole number ({})", self.int.name())
    }

    fn value_type(&self) -> ValueType {
        ValueType::Integer(self.int)
    }

    fn read<'t>(&self, text: &'t str) -> Result<Value<'t>, Invalid> {
        self.int.check(decimal(text.as_bytes())).map(Value::Integer)
    }

    fn form(&self) -> Form {
        Form::Decimal { has_thousands: self.has_thousands }
    }

    fn for_from_str<'t>(&self, text: &'t str) -> Cow<'t, str> {
        ungrouped(text)
    }

    fn without_thousands(&self) -> Option<FieldType> {
        Some(FieldType::new(Self { has_thousands: false, ..*self }))
    }
}

/// Plain digits come first, so that `<n:u32>,<rest>` cuts `1,234` at its comma.
pub(super) fn digits_regex(has_thousands: bool) -> &'static str {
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
#[inline(always)]
pub fn decimal_in(line: &[u8], span: Span) -> Option<Integer> {
    const ZEROS: u64 = u64::from_le_bytes(*b"00000000");
    if let (1..=8, Some(word)) = (span.len(), line.get(..span.end)?.last_chunk()) {
        // What precedes the number is masked to leading zeros.
        let digits = (u64::from_le_bytes(*word) ^ ZEROS) & (u64::MAX << (64 - 8 * span.len()));
        if digits & ZEROS == 0 {
            let pairs = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
            let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
            let magnitude = fours.wrapping_mul(10_000).wrapping_add(fours >> 32) as u32;
            return Some(Integer { negative: false, magnitude: magnitude.into() });
        }
    }
    decimal(line.get(span)?)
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
