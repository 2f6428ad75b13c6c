//! What numbers are measured in.

use statistician_syntax::quantity::Quantity;

use crate::filter::expression::Program;
use crate::filter::{Type, quantity};
use crate::schema::{FieldType, Value};

/// What the numbers of a column or a profile are measured in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// They are bare numbers, or no numbers at all.
    #[default]
    None,
    /// They are sizes.
    Bytes,
    /// They are durations.
    Seconds,
    /// They are parts of a whole, from 0 to 1.
    Share,
}

/// The units that a field's numbers have had. In pairs and JSON, each record may have its own.
#[derive(Clone, Copy, Default)]
pub(crate) struct UnitsSeen {
    has_bare: bool,
    has_bytes: bool,
    has_seconds: bool,
}

impl Unit {
    pub(super) fn of(ty: FieldType) -> Self {
        if ty == FieldType::Duration {
            Self::Seconds
        } else if ty == FieldType::Size {
            Self::Bytes
        } else {
            Self::None
        }
    }
}

impl UnitsSeen {
    /// Those that the rules declare for an expression.
    pub fn declared(program: &Program) -> Self {
        let mut units = Self::default();
        for ty in &program.types {
            if let Type::Declared(ty) = ty {
                units.add(Unit::of(*ty));
            }
        }
        units
    }

    /// The number that a value is or, if it is text, stands for. Otherwise it is `Null`.
    #[inline]
    pub fn read(&mut self, value: &Value<'_>) -> Value<'static> {
        match value.as_str().and_then(short_decimal) {
            Some((digits, decimals)) => {
                self.has_bare |= digits != 0;
                // Both numbers are exact as floats, so the quotient is rounded correctly.
                decimals.map_or(Value::Int(digits.into()), |it| {
                    Value::Float(digits as f64 / 10_i64.pow(it) as f64)
                })
            }
            None => self.read_any(value),
        }
    }

    fn read_any(&mut self, value: &Value<'_>) -> Value<'static> {
        let (number, unit) = match value.as_str().map(Quantity::read) {
            Some(Some(read @ Quantity::Size(_))) => (quantity(read), Unit::Bytes),
            Some(Some(read @ Quantity::Duration(_))) => (quantity(read), Unit::Seconds),
            Some(Some(read @ (Quantity::Integer(_) | Quantity::Float(_)))) => {
                (quantity(read), Unit::None)
            }
            None if let Some(duration) = value.as_duration() => (duration.into(), Unit::Seconds),
            None if value.as_f64().is_some() => (value.clone().into_owned(), Unit::None),
            Some(None) | None => return Value::Null,
        };
        // Zero is the same in every unit.
        if number.as_f64() != Some(0.0) {
            self.add(unit);
        }
        number
    }

    pub fn add(&mut self, unit: Unit) {
        self.has_bare |= unit == Unit::None;
        self.has_bytes |= unit == Unit::Bytes;
        self.has_seconds |= unit == Unit::Seconds;
    }

    pub fn merge(&mut self, other: Self) {
        self.has_bare |= other.has_bare;
        self.has_bytes |= other.has_bytes;
        self.has_seconds |= other.has_seconds;
    }

    /// A bare number may well be bytes, but it need not be seconds.
    pub fn are_mixed(self) -> bool {
        self.has_seconds && (self.has_bare || self.has_bytes)
    }

    pub fn unit(self) -> Unit {
        match self {
            _ if self.are_mixed() => Unit::None,
            Self { has_seconds: true, .. } => Unit::Seconds,
            Self { has_bytes: true, .. } => Unit::Bytes,
            _ => Unit::None,
        }
    }
}

/// The digits of a number such as `12` or `0.25`, and how many follow its point if it has one.
#[inline]
fn short_decimal(text: &str) -> Option<(i64, Option<u32>)> {
    const EXACT_DIGITS: usize = 15;
    if text.len() > EXACT_DIGITS || !text.as_bytes().last()?.is_ascii_digit() {
        return None;
    }
    let (mut digits, mut decimals) = (0, None);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if decimals.is_none() => decimals = Some((text.len() - at - 1) as u32),
            _ => return None,
        }
    }
    Some((digits, decimals))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_decimals_are_read_as_any_other_number_is() {
        let texts = (0..20_000_u64)
            .map(|n| (n * 7_919_311_003 % 10_u64.pow(n as u32 % 15 + 1)).to_string());
        for (digits, point) in texts.zip((0..17).cycle()) {
            let mut text = digits;
            text.insert_str(point.min(text.len()), if point < 15 { "." } else { "" });
            let read = |how: fn(&mut UnitsSeen, &Value<'_>) -> Value<'static>| {
                let mut seen = UnitsSeen::default();
                (how(&mut seen, &text.as_str().into()), seen.has_bare)
            };
            assert_eq!(read(UnitsSeen::read), read(UnitsSeen::read_any), "{text}");
        }
    }
}
