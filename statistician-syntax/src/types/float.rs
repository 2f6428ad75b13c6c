//! `f32` and `f64`, also with a decimal comma, and the amounts of durations and sizes.

use std::borrow::Cow;
use std::str::FromStr;

use super::integer::{digits_regex, ungrouped};
use super::{FieldType, Form, Parsed, Type, Written, bad_type};
use crate::value::{Invalid, Value, ValueType};

#[derive(Clone, Copy)]
struct Float {
    is_wide: bool,
    has_comma: bool,
    has_thousands: bool,
}

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    let (arguments, is_wide) =
        (written.arguments("f32").or(written.arguments("f64"))?, written.text.starts_with("f64"));
    Some(match arguments {
        None | Some(",") => Ok(FieldType::new(Float {
            is_wide,
            has_comma: arguments.is_some(),
            has_thousands: arguments.is_none(),
        })),
        Some(_) => Err(bad_type(
            "a float takes only `(,)`",
            "`f64(,)` reads a decimal comma",
            written.text,
        )),
    })
}

impl Type for Float {
    fn name(&self) -> String {
        format!(
            "{}{}",
            if self.is_wide { "f64" } else { "f32" },
            if self.has_comma { "(,)" } else { "" }
        )
    }

    fn regex(&self) -> String {
        let amount = amount_regex(self.has_thousands);
        format!(
            "[+-]?{}(?:[eE][+-]?[0-9]+)?",
            if self.has_comma { amount.replace(r"\.", ",") } else { amount }
        )
    }

    fn description(&self) -> String {
        if self.has_comma { "a number with a decimal comma" } else { "a number" }.into()
    }

    fn value_type(&self) -> ValueType {
        if self.is_wide { ValueType::F64 } else { ValueType::F32 }
    }

    fn read<'t>(&self, text: &'t str) -> Result<Value<'t>, Invalid> {
        let value = match self.is_wide {
            true => self.finite(text).map(Value::F64),
            false => self
                .finite(text)
                .zip(self.finite(text))
                .map(|(narrow, wide)| Value::F32(narrow, wide)),
        };
        value.ok_or(Invalid::because("the number is too large for its float type"))
    }

    fn write(&self, value: &Value<'_>) -> String {
        if self.has_comma { value.as_text().replace('.', ",") } else { value.as_text().into() }
    }

    fn form(&self) -> Form {
        Form::Unbroken
    }

    fn for_from_str<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if self.has_comma { text.replace(',', ".").into() } else { ungrouped(text) }
    }

    fn without_thousands(&self) -> Option<FieldType> {
        Some(FieldType::new(Self { has_thousands: false, ..*self }))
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

/// A number with no sign and no exponent.
pub(super) fn amount_regex(has_thousands: bool) -> String {
    format!(r"(?:{}(?:\.[0-9]+)?|\.[0-9]+)", digits_regex(has_thousands))
}

/// The amount that a text starts with, and what follows it and its space.
pub(super) fn split_amount(text: &str) -> (&str, &str) {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
    (&text[..text.len() - rest.len()], rest.trim_start_matches(' '))
}

/// An amount times a unit, rounded. It takes no float, which would make 4.35 s 4,349,999,999 ns.
pub(super) fn scaled(amount: &str, unit: u128) -> Option<u128> {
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
