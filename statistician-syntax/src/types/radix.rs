//! `hex`.

use super::{FieldType, Form, Parsed, Type};
use crate::value::{IntType, Integer, Invalid, Value, ValueType};

struct Hex;

pub(super) fn parse(written: &str) -> Parsed {
    (written == "hex").then(|| Ok(FieldType::new(Hex)))
}

impl Type for Hex {
    fn name(&self) -> String {
        "hex".into()
    }

    fn regex(&self) -> String {
        "(?:0[xX])?[0-9a-fA-F]+".into()
    }

    fn description(&self) -> String {
        "hexadecimal digits".into()
    }

    fn value_type(&self) -> ValueType {
        ValueType::Integer(IntType::U64)
    }

    /// The range is left to the reader, because a declared field may have any integer type.
    fn read<'t>(&self, text: &'t str) -> Result<Value<'t>, Invalid> {
        let digits = text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text);
        u128::from_str_radix(digits, 16)
            .map(|magnitude| Value::Integer(Integer { negative: false, magnitude }))
            .map_err(|_| Invalid::because("it has more than 128 bits"))
    }

    fn form(&self) -> Form {
        Form::Unbroken
    }
}
