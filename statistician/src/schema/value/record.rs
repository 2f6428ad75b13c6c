//! The value of a field whose type is a phrase.

use std::fmt;

use super::Value;
use crate::schema::error::ShapeError;
use crate::schema::names::{FieldKey, Names};

/// A record within a record: one value for each name, in a list of names that it shares.
///
/// ```
/// use statistician::{Names, RecordValue, Value};
///
/// let names = Names::new(["host", "port"])?;
/// let peer = Value::Record(RecordValue::new(&names, vec!["gate".into(), 22.into()])?);
/// assert_eq!(peer.get("port"), Some(&Value::Int(22)));
/// assert_eq!(peer.to_string(), r#"{"host":"gate","port":22}"#);
/// # Ok::<(), statistician::ShapeError>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct RecordValue<'a> {
    names: Names,
    // A `Vec` would make every `Value` larger.
    pub(crate) values: Box<[Value<'a>]>,
}

impl<'a> RecordValue<'a> {
    /// Puts names on values.
    ///
    /// # Errors
    ///
    /// If there is not one value for each name.
    pub fn new(names: &Names, values: Vec<Value<'a>>) -> Result<Self, ShapeError> {
        names.expect_count(values.len())?;
        Ok(Self { names: names.clone(), values: values.into() })
    }

    pub(crate) fn of_nulls(names: &Names) -> Self {
        Self { names: names.clone(), values: (0..names.len()).map(|_| Value::Null).collect() }
    }

    /// The shared list of names.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The values, in order.
    pub fn values(&self) -> &[Value<'a>] {
        &self.values
    }

    /// The value with a name or at a position.
    pub fn get(&self, key: impl FieldKey) -> Option<&Value<'a>> {
        self.names.position(key).map(|position| &self.values[position])
    }

    /// The names with their values, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value<'a>)> + Clone {
        self.names.iter().zip(self.values())
    }

    /// Gives up the values.
    pub fn into_values(self) -> Vec<Value<'a>> {
        self.values.into()
    }

    /// Copies borrowed text, so that the record outlives its line.
    pub fn into_owned(self) -> RecordValue<'static> {
        let values = self.values.into_iter().map(Value::into_owned).collect();
        RecordValue { names: self.names, values }
    }
}

impl fmt::Debug for RecordValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
