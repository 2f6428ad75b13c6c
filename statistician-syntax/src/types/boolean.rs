//! `bool`.

use super::{Form, Parsed, SharedType, Type, Written};
use crate::value::{Invalid, RawValue, ValueType};

struct Bool;

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    (written.text == "bool").then(|| Ok(SharedType::new(Bool)))
}

impl Type for Bool {
    fn name(&self) -> String {
        "bool".into()
    }

    fn regex(&self) -> String {
        "(?i-u:true|false)".into()
    }

    fn description(&self) -> String {
        "`true` or `false`".into()
    }

    fn value_type(&self) -> ValueType {
        ValueType::Bool
    }

    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        Ok(RawValue::Bool(text.eq_ignore_ascii_case("true")))
    }

    fn form(&self) -> Form {
        Form::Unbroken
    }
}
