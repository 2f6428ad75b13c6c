//! `quoted`.

use super::{FieldType, Form, Parsed, Type};
use crate::value::{Invalid, Value, ValueType};

struct Quoted;

pub(super) fn parse(written: &str) -> Parsed {
    (written == "quoted").then(|| Ok(FieldType::new(Quoted)))
}

impl Type for Quoted {
    fn name(&self) -> String {
        "quoted".into()
    }

    fn regex(&self) -> String {
        r#""[^"\\]*(?:\\.[^"\\]*)*""#.into()
    }

    fn description(&self) -> String {
        "text in double quotes".into()
    }

    fn value_type(&self) -> ValueType {
        ValueType::Text { has_escapes: true }
    }

    /// Drops the quotes, and unescapes `\"` and `\\`.
    fn read<'t>(&self, text: &'t str) -> Result<Value<'t>, Invalid> {
        let inner = &text[1..text.len() - 1];
        if !inner.contains('\\') {
            return Ok(Value::Text(inner.into()));
        }
        let mut plain = String::with_capacity(inner.len());
        let mut characters = inner.chars().peekable();
        while let Some(character) = characters.next() {
            let escaped =
                characters.next_if(|next| character == '\\' && matches!(next, '"' | '\\'));
            plain.push(escaped.unwrap_or(character));
        }
        Ok(Value::Text(plain.into()))
    }

    fn form(&self) -> Form {
        Form::Quoted
    }
}
