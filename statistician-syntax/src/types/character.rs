//! `char`.

use super::{Parsed, SharedType, Type, Written};
use crate::value::ValueType;

struct Char;

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    (written.text == "char").then(|| Ok(SharedType::new(Char)))
}

impl Type for Char {
    fn name(&self) -> String {
        "char".into()
    }

    fn regex(&self) -> String {
        ".".into()
    }

    fn description(&self) -> String {
        "a character".into()
    }

    fn has_width(&self) -> bool {
        true
    }

    /// In a row it is text, as any Rust type is.
    fn value_type(&self) -> ValueType {
        ValueType::Rust("::core::primitive::char".into())
    }
}
