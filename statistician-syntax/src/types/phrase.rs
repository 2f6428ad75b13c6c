//! `@endpoint`. The parser makes this type from the phrase's own text.

use super::{Form, Type};
use crate::value::ValueType;

pub(crate) struct PhraseType {
    pub name: String,
    pub regex: String,
    /// Roughly the size of the automata of its own regexes.
    pub states: u64,
    /// If not, its value is the text that it takes.
    pub has_fields: bool,
    pub spans_lines: bool,
}

impl Type for PhraseType {
    fn name(&self) -> String {
        format!("@{}", self.name)
    }

    fn regex(&self) -> String {
        self.regex.clone()
    }

    fn description(&self) -> String {
        format!("the phrase `{}`", self.name)
    }

    fn value_type(&self) -> ValueType {
        match self.has_fields {
            true => ValueType::Record(self.name.clone()),
            false => ValueType::Text { has_escapes: false },
        }
    }

    fn form(&self) -> Form {
        Form::Pattern(self.states)
    }

    fn phrase(&self) -> Option<&str> {
        Some(&self.name)
    }

    fn spans_lines(&self) -> bool {
        self.spans_lines
    }
}
