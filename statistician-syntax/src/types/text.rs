//! Plain text, Rust types, and `word`.

use super::{Form, Parsed, SharedType, Type, Written};
use crate::value::ValueType;

pub(super) struct Text {
    pub rust_type: Option<String>,
}

struct Word;

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    match written.text {
        "text" => Some(Ok(SharedType::text())),
        "word" => Some(Ok(SharedType::new(Word))),
        _ => None,
    }
}

impl Type for Text {
    fn name(&self) -> String {
        self.rust_type.as_deref().unwrap_or("text").into()
    }

    fn regex(&self) -> String {
        ".+?".into()
    }

    fn description(&self) -> String {
        "some text".into()
    }

    fn value_type(&self) -> ValueType {
        self.rust_type.clone().map_or(ValueType::Text { has_escapes: false }, ValueType::Rust)
    }

    fn form(&self) -> Form {
        Form::Text
    }
}

impl Type for Word {
    fn name(&self) -> String {
        "word".into()
    }

    fn regex(&self) -> String {
        r"[^ \t\r\n]+".into()
    }

    fn description(&self) -> String {
        "a word".into()
    }

    fn form(&self) -> Form {
        Form::Word
    }
}
