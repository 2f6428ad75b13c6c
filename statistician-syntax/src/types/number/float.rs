//! `f32` and `f64`, also with a decimal comma, and the amounts of durations and sizes.

use std::borrow::Cow;
use std::str::FromStr;

use super::MAX_WIDTH;
use super::integer::{POWERS_OF_TEN, digits_regex, scan_digits, ungrouped};
use crate::swar::byte_at;
use crate::types::{Form, OnePass, Parsed, SharedType, Type, Written, bad_type};
use crate::value::{Invalid, RawValue, ValueType};

/// The longest number from [`scan`] that is still correctly rounded once it is made an `f32`.
pub const MAX_NARROW: usize = 7;

#[derive(Clone, Copy)]
struct Float {
    is_wide: bool,
    has_comma: bool,
    has_thousands: bool,
    /// Whether it has neither a sign nor an exponent.
    is_plain: bool,
    /// The digits before the point, or 0 for any number, and those after it.
    widths: Option<(usize, usize)>,
}

pub(crate) fn parse(written: &Written<'_>) -> Parsed {
    let (arguments, is_wide) =
        (written.arguments("f32").or(written.arguments("f64"))?, written.text.starts_with("f64"));
    let widths = arguments.and_then(widths);
    Some(if widths.is_some() || matches!(arguments, None | Some("," | "plain")) {
        Ok(SharedType::new(Float {
            is_wide,
            has_comma: arguments == Some(","),
            is_plain: arguments == Some("plain"),
            has_thousands: arguments.is_none(),
            widths,
        }))
    } else {
        Err(bad_type(
            "a float takes only `(,)`, `(plain)` or widths",
            "`f64(,)` reads a decimal comma, `f64(plain)` takes no sign, exponent or thousands, and `f64(2.3)` takes `07.038`",
            written.text,
        ))
    })
}

/// `2.3`, or `.3`.
fn widths(text: &str) -> Option<(usize, usize)> {
    let width = |digits: &str| {
        digits
            .parse()
            .ok()
            .filter(|it| *it <= MAX_WIDTH && digits.starts_with(|c| matches!(c, '1'..='9')))
    };
    let (whole, fraction) = text.split_once('.')?;
    Some((if whole.is_empty() { 0 } else { width(whole)? }, width(fraction)?))
}

impl Type for Float {
    fn name(&self) -> String {
        let name = if self.is_wide { "f64" } else { "f32" };
        match self.widths {
            Some((0, fraction)) => format!("{name}(.{fraction})"),
            Some((whole, fraction)) => format!("{name}({whole}.{fraction})"),
            None if self.has_comma => format!("{name}(,)"),
            None if self.is_plain => format!("{name}(plain)"),
            None => name.into(),
        }
    }

    fn regex(&self) -> String {
        match self.widths {
            Some((0, fraction)) => return format!(r"[+-]?[0-9]+\.[0-9]{{{fraction}}}"),
            Some((whole, fraction)) => {
                return format!(r"[+-]?[0-9]{{{whole}}}\.[0-9]{{{fraction}}}");
            }
            None => {}
        }
        let amount = amount_regex(self.has_thousands);
        if self.is_plain {
            return amount;
        }
        format!(
            "[+-]?{}(?:[eE][+-]?[0-9]+)?",
            if self.has_comma { amount.replace(r"\.", ",") } else { amount }
        )
    }

    fn has_width(&self) -> bool {
        matches!(self.widths, Some((1.., _)))
    }

    fn description(&self) -> String {
        if let Some((whole, fraction)) = self.widths {
            return format!(
                "a number such as {}.{}",
                "0".repeat(whole.max(1)),
                "0".repeat(fraction)
            );
        }
        if self.has_comma {
            "a number with a decimal comma"
        } else if self.is_plain {
            "a plain number"
        } else {
            "a number"
        }
        .into()
    }

    fn value_type(&self) -> ValueType {
        if self.is_wide { ValueType::F64 } else { ValueType::F32 }
    }

    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        let value = match self.is_wide {
            true if let Some((number, end)) = scan(text.as_bytes(), 0)
                && end == text.len() =>
            {
                Some(RawValue::F64(number))
            }
            true => self.finite(text).map(RawValue::F64),
            false
                if let Some((number, end)) = scan(text.as_bytes(), 0)
                    && end == text.len()
                    && end <= MAX_NARROW =>
            {
                Some(RawValue::F32(number as f32, number))
            }
            false => self
                .finite(text)
                .zip(self.finite(text))
                .map(|(narrow, wide)| RawValue::F32(narrow, wide)),
        };
        value.ok_or(Invalid::because("the number is too large for its float type"))
    }

    fn write(&self, value: &RawValue<'_>) -> String {
        let text = value.as_text();
        match (self.widths, text.parse::<f64>()) {
            (Some((whole, fraction)), Ok(number)) if number.is_finite() => {
                let width = usize::from(number.is_sign_negative()) + whole + 1 + fraction;
                format!("{number:0width$.fraction$}")
            }
            _ if self.has_comma => text.replace('.', ","),
            _ => text.into(),
        }
    }

    fn scan(&self, line: &[u8], at: usize) -> Option<usize> {
        scan(line, at)
            .filter(|_| {
                !(self.has_comma || self.widths.is_some() || self.is_plain && line[at] == b'-')
            })
            .map(|(_, end)| end)
    }

    fn one_pass(&self) -> Option<OnePass> {
        (!self.has_comma && !self.is_plain && self.widths.is_none()).then_some(OnePass::Float)
    }

    fn form(&self) -> Form {
        Form::Unbroken
    }

    fn for_from_str<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if self.has_comma { text.replace(',', ".").into() } else { ungrouped(text) }
    }

    fn without_thousands(&self) -> Option<SharedType> {
        Some(SharedType::new(Self { has_thousands: false, ..*self }))
    }
}

impl Float {
    fn finite<T: FromStr + Into<f64> + Copy>(&self, text: &str) -> Option<T> {
        // On the stack, so that reading `1,200.5` allocates nothing.
        let mut plain = [0; 64];
        let value: T = if !text.bytes().any(|byte| byte == b',') {
            text.parse().ok()?
        } else if text.len() <= plain.len() {
            let bytes = text.bytes().filter_map(|byte| {
                if byte == b',' { self.has_comma.then_some(b'.') } else { Some(byte) }
            });
            let length = plain.iter_mut().zip(bytes).map(|(slot, byte)| *slot = byte).count();
            str::from_utf8(&plain[..length]).ok()?.parse().ok()?
        } else {
            self.for_from_str(text).parse().ok()?
        };
        value.into().is_finite().then_some(value)
    }
}

/// The number at `at` and its end, if it has up to 15 digits, a point at most, and no exponent.
///
/// Those digits and a power of ten are exact in an `f64`, so their quotient is correctly rounded.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scan(line: &[u8], at: usize) -> Option<(f64, usize)> {
    let is_negative = byte_at(line, at) == b'-';
    let start = at + usize::from(is_negative);
    let (integer, point) = scan_digits(line, start)?;
    let (fraction, end) =
        if byte_at(line, point) == b'.' { scan_digits(line, point + 1)? } else { (0, point) };
    let unit = *POWERS_OF_TEN.get((end - point).saturating_sub(1))?;
    if end - start > 15 || byte_at(line, end) | 0x20 == b'e' {
        return None;
    }
    let magnitude = (integer * unit + fraction) as i64 as f64 / unit as i64 as f64;
    Some((if is_negative { -magnitude } else { magnitude }, end))
}

/// A number with no sign and no exponent.
pub(crate) fn amount_regex(has_thousands: bool) -> String {
    format!(r"(?:{}(?:\.[0-9]+)?|\.[0-9]+)", digits_regex(has_thousands))
}

/// The amount that a text starts with, and what follows it and its space.
pub(crate) fn split_amount(text: &str) -> (&str, &str) {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
    (&text[..text.len() - rest.len()], rest.trim_start_matches(' '))
}

/// An amount times a unit, rounded. It takes no float, which would make 4.35 s 4,349,999,999 ns.
pub(crate) fn scaled(amount: &str, unit: u128) -> Option<u128> {
    const MAX_DECIMALS: usize = 22;
    let (integer, fraction) = amount.split_once('.').unwrap_or((amount, ""));
    let fraction = &fraction[..fraction.len().min(MAX_DECIMALS)];
    let number = |digits: &str| {
        let mut digits = digits.bytes().filter(u8::is_ascii_digit);
        digits
            .try_fold(0_u128, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()))
    };
    let one = 10_u128.pow(fraction.len() as u32);
    number(integer)?.checked_mul(unit)?.checked_add((number(fraction)? * unit + one / 2) / one)
}
