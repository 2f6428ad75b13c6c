//! The schema of a named group of rules.

use std::sync::Arc;

use statistician_syntax as syntax;

use super::field::Field;
use super::names::Names;

/// The name and the fields of a group of rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Kind {
    pub(crate) name: Arc<str>,
    fields: Vec<Field>,
    names: Names,
}

impl Kind {
    pub(crate) fn new<'f>(
        name: &str,
        fields: impl Iterator<Item = &'f syntax::ParsedField>,
    ) -> Self {
        Self::of_fields(name, fields.map(Field::new).collect())
    }

    pub(crate) fn of_fields(name: &str, fields: Vec<Field>) -> Self {
        Self { name: name.into(), names: Names::distinct(fields.iter().map(Field::name)), fields }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its fields in order of first appearance, led by those of the envelope.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The names of its fields, which its rows share.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The index of its first time field, by which its records are placed in time.
    pub fn time_field(&self) -> Option<usize> {
        self.fields.iter().position(|field| field.field_type().is_time())
    }
}
