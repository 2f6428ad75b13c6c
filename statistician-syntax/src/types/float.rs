//! `f32` and `f64`.

use std::str::FromStr;

use super::integer::{DIGITS, ungrouped};
use super::{FieldType, Form, Parsed, Type};
use crate::value::{Invalid, Value, ValueType};

struct Float {
    is_wide: bool,
}

pub(super) fn parse(written: &str) -> Parsed {
    matches!(written, "f32" | "f64")
        .then(|| Ok(FieldType::new(Float { is_wide: written == "f64" })))
}

impl Type for Float {
    fn name(&self) -> String {
        if self.is_wide { "f64" } else { "f32" }.into()
    }

    fn regex(&self) -> String {
        format!(r"[+-]?(?:{DIGITS}(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
    }

    fn description(&self) -> String {
        "a number".into()
    }

    fn value_type(&self) -> ValueType {
        if self.is_wide { ValueType::F64 } else { ValueType::F32 }
    }

    fn read<'t>(&self, text: &'t str) -> Result<Value<'t>, Invalid> {
        let value = match self.is_wide {
            true => finite(text).map(Value::F64),
            false => finite(text).zip(finite(text)).map(|(narrow, wide)| Value::F32(narrow, wide)),
        };
        value.ok_or(Invalid::because("the number is too large for its float type"))
    }

    fn form(&self) -> Form {
        Form::Unbroken
    }
}

fn finite<T: FromStr + Into<f64> + Copy>(text: &str) -> Option<T> {
    // On the stack, so that reading `1,200.5` allocates nothing.
    let mut plain = [0; 64];
    let value: T = if text.len() <= plain.len() && text.contains(',') {
        let digits = text.bytes().filter(|byte| *byte != b',');
        let length = plain.iter_mut().zip(digits).map(|(slot, byte)| *slot = byte).count();
        str::from_utf8(&plain[..length]).ok()?.parse().ok()?
    } else {
        ungrouped(text).parse().ok()?
    };
    value.into().is_finite().then_some(value)
}
