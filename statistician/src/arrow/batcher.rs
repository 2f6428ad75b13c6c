//! Collects records of several kinds into the columns of one schema.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use arrow_array::RecordBatch;
use arrow_schema::{ArrowError, Field as ArrowField, Schema, SchemaRef};
use statistician_syntax::caret::printable;

use super::column::{self, Column};
use crate::schema::{Field, FieldType, Kind, Value};

const OWN_COLUMNS: [(&str, FieldType); 2] = [("_line", FieldType::U64), ("_kind", FieldType::Text)];

/// Builds record batches with the columns `_line`, `_kind` and the union of some kinds' fields.
///
/// Every field's column is nullable. Times have microseconds; addresses and 128-bit integers are text.
/// Durations are seconds, lists are lists, nested records are structs, and pairs and JSON are JSON text.
///
/// ```
/// use statistician::Book;
/// use statistician::arrow::Batcher;
///
/// let book = Book::from_lines("<who> paid <sum:u32>\n<who> left")?;
/// let mut batcher = Batcher::new(book.kinds())?;
/// for (number, line) in (1..).zip(["ada paid 3", "ada left"]) {
///     let row = book.parse(line)?;
///     batcher.push(number, row.kind().unwrap(), row.values())?;
/// }
/// assert_eq!(batcher.finish()["sum"].null_count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Batcher {
    schema: SchemaRef,
    columns: Vec<Box<dyn Column>>,
    /// For each kind, the column of each of its fields.
    places: HashMap<String, Vec<usize>>,
    rows: usize,
}

impl Batcher {
    /// A batcher for the records of these kinds.
    ///
    /// # Errors
    ///
    /// If two kinds give one field different types, or a field is called `_line` or `_kind`.
    pub fn new<'k>(kinds: impl IntoIterator<Item = &'k Kind>) -> Result<Self, ArrowError> {
        let mut fields: Vec<_> =
            OWN_COLUMNS.into_iter().map(|(name, ty)| (name, (ty, None, &[][..]), None)).collect();
        let mut places = HashMap::new();
        for kind in kinds {
            let mut own = Vec::new();
            for field in kind.fields() {
                let (name, here) = (field.name(), printable(kind.name()));
                let ty = type_of(field);
                let place = fields.iter().position(|known| known.0 == name).unwrap_or(fields.len());
                let conflict = match fields.get(place) {
                    Some((_, _, None)) => Some(format!(
                        "`{name}`, a field of `{here}`, is also the name of a built-in column"
                    )),
                    Some((_, first, Some(there))) if describe(*first) != describe(ty) => {
                        let [first, ty] = [*first, ty].map(describe);
                        Some(format!("`{name}` is {first} in `{there}` but {ty} in `{here}`"))
                    }
                    Some(_) => None,
                    None => {
                        fields.push((name, ty, Some(here)));
                        None
                    }
                };
                conflict.map_or(Ok(()), |conflict| Err(ArrowError::SchemaError(conflict)))?;
                own.push(place);
            }
            if places.insert(kind.name().to_owned(), own.clone()).is_some_and(|twin| twin != own) {
                let name = printable(kind.name());
                return Err(ArrowError::SchemaError(format!(
                    "two kinds with different fields are called `{name}`"
                )));
            }
        }
        let (columns, fields): (Vec<_>, Vec<_>) = fields
            .into_iter()
            .map(|(name, (ty, item, fields), kind)| {
                let (column, data_type) = column::new(ty, item, fields);
                (column, ArrowField::new(name, data_type, kind.is_some()))
            })
            .unzip();
        Ok(Self { schema: Arc::new(Schema::new(fields)), columns, places, rows: 0 })
    }

    /// A batcher for rows that have just these columns. Lists and records are their JSON text.
    pub fn of_columns<'n>(columns: impl IntoIterator<Item = (&'n str, FieldType)>) -> Self {
        let column = |(name, ty): (&str, FieldType)| {
            let is_nested = matches!(ty, FieldType::List | FieldType::Record);
            let (column, data_type) =
                column::new(if is_nested { FieldType::Json } else { ty }, None, &[]);
            (column, ArrowField::new(name, data_type, true))
        };
        let (columns, fields): (Vec<_>, Vec<_>) = columns.into_iter().map(column).unzip();
        Self { schema: Arc::new(Schema::new(fields)), columns, places: HashMap::new(), rows: 0 }
    }

    /// Adds a row, with one value for each column.
    ///
    /// # Errors
    ///
    /// If the values do not fit the columns, or a column would pass 2 GiB. Then nothing is added.
    pub fn push_row(&mut self, values: &[Value<'_>]) -> Result<(), ArrowError> {
        self.push_cells(&Vec::from_iter(values)).map_err(ArrowError::InvalidArgumentError)
    }

    fn push_cells(&mut self, cells: &[&Value<'_>]) -> Result<(), String> {
        if cells.len() != self.columns.len() {
            return Err("there is not one value for each column".into());
        } else if let Some(place) =
            (0..cells.len()).find(|at| !column::fits(&*self.columns[*at], cells[*at]))
        {
            return Err(format!(
                "the value does not fit the column `{}`",
                self.schema.field(place).name()
            ));
        }
        self.columns.iter_mut().zip(cells).for_each(|(column, value)| column.push(value));
        self.rows += 1;
        Ok(())
    }

    /// The schema of its batches.
    pub fn schema(&self) -> SchemaRef {
        self.schema.clone()
    }

    /// The number of records since the last batch.
    pub fn len(&self) -> usize {
        self.rows
    }

    /// Whether there are no records since the last batch.
    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    /// Adds a record, with one value for each field of its kind.
    ///
    /// # Errors
    ///
    /// If the kind is not one of the batcher's, the values do not fit it, or a column would pass
    /// 2 GiB. Then nothing is added.
    pub fn push(&mut self, line: u64, kind: &str, values: &[Value<'_>]) -> Result<(), ArrowError> {
        let refusal = |reason: &str| {
            ArrowError::InvalidArgumentError(format!(
                "line {line}, of kind `{}`: {reason}",
                printable(kind)
            ))
        };
        let places =
            self.places.get(kind).ok_or_else(|| refusal("the batcher has no such kind"))?;
        if places.len() != values.len() {
            return Err(refusal("there is not one value for each field"));
        }
        let own = [line.into(), kind.into()];
        let mut cells = vec![&Value::Null; self.columns.len()];
        for (place, value) in own.iter().enumerate().chain(places.iter().copied().zip(values)) {
            cells[place] = value;
        }
        self.push_cells(&cells).map_err(|reason| refusal(&reason))
    }

    /// Takes the records since the last batch.
    pub fn finish(&mut self) -> RecordBatch {
        self.rows = 0;
        let arrays = self.columns.iter_mut().map(|column| column.finish()).collect();
        RecordBatch::try_new(self.schema(), arrays)
            .expect("each column has its type, and a value for each record")
    }
}

/// The type of a field, that of its items, and the fields of its records.
type Type<'f> = (FieldType, Option<FieldType>, &'f [Field]);

fn type_of(field: &Field) -> Type<'_> {
    (field.field_type(), field.item_type(), field.fields())
}

/// A type in words. Two fields can share a column if these are equal.
fn describe((ty, item, fields): Type<'_>) -> String {
    let own = item.map_or(ty.to_string(), |item| format!("a list of {item}"));
    let field = |field: &Field| format!("{}: {}", field.name(), describe(type_of(field)));
    match fields {
        [] => own,
        _ => format!("{own} ({})", Vec::from_iter(fields.iter().map(field)).join(", ")),
    }
}

impl fmt::Debug for Batcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batcher")
            .field("schema", &self.schema)
            .field("len", &self.rows)
            .finish_non_exhaustive()
    }
}
