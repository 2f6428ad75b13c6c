//! The fields that a container's runtime adds to each record.

use super::loaded::Book;
use crate::input::Line;
use crate::schema::Value;

impl Book {
    /// Makes `_time` and `_stream` lead the fields of every kind. They have values where
    /// [`parse_line_into`](Self::parse_line_into) is given a line that
    /// [`InputOptions::container`](crate::InputOptions::container) has unwrapped.
    ///
    /// # Errors
    ///
    /// If a rule has a field with one of those names.
    #[cfg(feature = "time")]
    pub fn with_container_fields(mut self) -> Result<Self, crate::RulesError> {
        use crate::rules::{Fault, RulesError, parse_kind_with};
        use crate::schema::{Field, Kind};

        if let Some(book) = self.map_parts(|part, _| part.with_container_fields()) {
            return book;
        } else if self.is_table() {
            let fault = Fault::new("a table cannot be read from a container's log");
            return Err(RulesError::new(vec![
                fault.help("unwrap its lines first, with `--format lines`"),
            ]));
        }
        if let Some(layers) = self.layers.as_ref().filter(|_| !self.has_container_fields) {
            let outer = layers.outer.clone().with_container_fields()?;
            let mut book = Self::within(layers.inner.clone(), outer).map_err(|faults| {
                RulesError::new(super::file::in_file(faults, self.path.as_deref()))
            })?;
            (book.rules.clock, book.path, book.warnings) =
                (self.rules.clock, self.path, self.warnings);
            (book.format, book.time_path) = (self.format, self.time_path);
            return Ok(book);
        }
        if std::mem::replace(&mut self.has_container_fields, true) {
            return Ok(self);
        }
        let rule = ["<_time?:time> <_stream?:word>"].into_iter();
        let (kind, _) =
            parse_kind_with(rule, statistician_syntax::Dialect::RUNTIME, &Default::default());
        let added: Vec<_> = kind.fields.iter().map(Field::new).collect();
        let is_taken = |name| self.kinds.iter().any(|kind| kind.names().position(name).is_some());
        if let Some(name) = added.iter().map(Field::name).find(|name| is_taken(*name)) {
            let fault = Fault::new(format_args!("`{name}` is also a field of container logs"));
            let faults = super::file::in_file(vec![fault.help("rename it")], self.path.as_deref());
            return Err(RulesError::new(faults));
        }
        self.kinds.iter_mut().for_each(|kind| {
            *kind = Kind::of_fields(kind.name(), [&added, kind.fields()].concat())
        });
        self.envelope_fields.splice(..0, added);
        Ok(self)
    }

    /// Makes room for the values that lead every record, and fills in those of a container.
    #[inline(always)]
    #[cfg_attr(not(feature = "time"), expect(unused_variables))]
    pub(super) fn start_values<'l>(&self, line: Line<'l>, values: &mut Vec<Value<'l>>) {
        if values.len() < self.envelope_fields.len() {
            values.resize(self.envelope_fields.len(), Value::Null);
        }
        #[cfg(feature = "time")]
        if self.has_container_fields {
            fill_container_fields(line.container_time(), line.container_stream(), values);
        }
    }

    /// The number of those that are a container's.
    #[inline]
    pub(super) fn container_field_count(&self) -> usize {
        2 * usize::from(self.has_container_fields)
    }
}

#[cfg(feature = "time")]
fn fill_container_fields<'l>(
    time: Option<&str>,
    stream: Option<&'l str>,
    values: &mut [Value<'l>],
) {
    let instant = time.and_then(|time| time.parse().ok());
    values[0].set(instant.map_or(Value::Null, Value::Timestamp));
    values[1].set(stream.into());
}
