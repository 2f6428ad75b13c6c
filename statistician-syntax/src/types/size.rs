//! `size`: a number of bytes, perhaps with a unit.

use super::float::{amount_regex, scaled, split_amount};
use super::{FieldType, Parsed, Type, Written};
use crate::value::{Integer, Invalid, Value, ValueType};

const PREFIXES: &str = "KMGTP";

struct Size {
    has_thousands: bool,
}

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    (written.text == "size").then(|| Ok(FieldType::new(Size { has_thousands: true })))
}

impl Type for Size {
    fn name(&self) -> String {
        "size".into()
    }

    fn regex(&self) -> String {
        format!("{}(?: ?(?:bytes?|B|kB|[{PREFIXES}](?:i?B)?))?", amount_regex(self.has_thousands))
    }

    fn description(&self) -> String {
        "a size such as `512` or `1.5GB`".into()
    }

    fn value_type(&self) -> ValueType {
        ValueType::Size
    }

    fn read<'t>(&self, text: &'t str) -> Result<Value<'t>, Invalid> {
        let (amount, unit) = split_amount(text);
        let power =
            unit.chars().next().and_then(|prefix| PREFIXES.find(prefix.to_ascii_uppercase()));
        let base: u128 = if unit.len() == 2 { 1000 } else { 1024 };
        scaled(amount, power.map_or(1, |power| base.pow(power as u32 + 1)))
            .filter(|bytes| *bytes <= u64::MAX.into())
            .map(|magnitude| Value::Integer(Integer { negative: false, magnitude }))
            .ok_or(Invalid::because("a size is at most 2^64 - 1 bytes"))
    }

    fn without_thousands(&self) -> Option<FieldType> {
        Some(FieldType::new(Self { has_thousands: false }))
    }
}
