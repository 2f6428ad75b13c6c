//! `hex`, `oct` and `bin`.

use crate::types::{Form, Parsed, SharedType, Type, Written};
use crate::value::{IntType, Integer, Invalid, RawValue, ValueType};

#[derive(Clone, Copy)]
struct Radix {
    name: &'static str,
    base: u32,
    /// The letter after the `0` of its optional prefix, in both cases.
    letters: &'static str,
    digits: &'static str,
    adjective: &'static str,
}

const RADIXES: [Radix; 3] = [
    Radix { name: "hex", base: 16, letters: "xX", digits: "0-9a-fA-F", adjective: "hexadecimal" },
    Radix { name: "oct", base: 8, letters: "oO", digits: "0-7", adjective: "octal" },
    Radix { name: "bin", base: 2, letters: "bB", digits: "01", adjective: "binary" },
];

pub(crate) fn parse(written: &Written<'_>) -> Parsed {
    RADIXES
        .into_iter()
        .find(|radix| radix.name == written.text)
        .map(|radix| Ok(SharedType::new(radix)))
}

impl Type for Radix {
    fn name(&self) -> String {
        self.name.into()
    }

    fn regex(&self) -> String {
        format!("(?:0[{}])?[{}]+", self.letters, self.digits)
    }

    fn description(&self) -> String {
        format!("{} digits", self.adjective)
    }

    fn value_type(&self) -> ValueType {
        ValueType::Integer(IntType::U64)
    }

    /// The range is left to the reader, because a declared field may have any integer type.
    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        let prefixed =
            text.strip_prefix('0').and_then(|rest| rest.strip_prefix(|c| self.letters.contains(c)));
        u128::from_str_radix(prefixed.unwrap_or(text), self.base)
            .map(|magnitude| RawValue::Integer(Integer { negative: false, magnitude }))
            .map_err(|_| Invalid::because("it has more than 128 bits"))
    }

    fn write(&self, value: &RawValue<'_>) -> String {
        let RawValue::Integer(Integer { magnitude, negative }) = value else {
            return value.as_text().into();
        };
        let sign = if *negative { "-" } else { "" };
        match self.base {
            16 => format!("{sign}{magnitude:x}"),
            8 => format!("{sign}{magnitude:o}"),
            _ => format!("{sign}{magnitude:b}"),
        }
    }

    fn form(&self) -> Form {
        Form::Unbroken
    }

    fn without_thousands(&self) -> Option<SharedType> {
        Some(SharedType::new(*self))
    }
}
