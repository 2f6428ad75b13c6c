//! Rows turned into columns by name.

use super::row::Row;
use crate::schema::error::common_length;
use crate::schema::{FieldKey, Names, ShapeError, Value};

/// Named columns of equal length: what [`Row`]s collect into.
///
/// The columns are the union of the rows' names. Where a row lacks one, it gets the default value,
/// which for [`Value`] is `Null`.
///
/// ```
/// use statistician::{RuleSet, Table, Value};
///
/// let rules = RuleSet::new(["<who> left", "<who> paid <sum:u32>"])?;
/// let table: Table<_> = ["ada paid 3", "bo left"].into_iter().flat_map(|line| rules.parse(line)).collect();
/// assert_eq!(table.column("sum"), Some(&[Value::Int(3), Value::Null][..]));
/// # Ok::<(), statistician::RulesError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table<V = Value<'static>> {
    names: Names,
    columns: Vec<Vec<V>>,
    /// Kept apart, because rows may have no fields.
    length: usize,
}

impl<V> Table<V> {
    /// Puts names on columns, without copying either.
    ///
    /// # Errors
    ///
    /// If there is not one column for each name, or their lengths differ.
    pub fn new(names: &Names, columns: Vec<Vec<V>>) -> Result<Self, ShapeError> {
        names.expect_count(columns.len())?;
        let length = common_length(names.iter().zip(columns.iter().map(Vec::len)))?;
        Ok(Self { names: names.clone(), columns, length })
    }

    /// The names of the columns.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.length
    }

    /// Whether it has no rows.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The column with a name or at a position.
    pub fn column(&self, key: impl FieldKey) -> Option<&[V]> {
        self.names.position(key).map(|position| &self.columns[position][..])
    }

    /// The column with a name or at a position, for writing.
    pub fn column_mut(&mut self, key: impl FieldKey) -> Option<&mut [V]> {
        self.names.position(key).map(|position| &mut self.columns[position][..])
    }

    /// A copy of the row at an index, which shares the table's names.
    pub fn row(&self, index: usize) -> Option<Row<V>>
    where
        V: Clone,
    {
        let values = || self.columns.iter().map(|column| column[index].clone()).collect();
        (index < self.length).then(|| Row::from_parts(&self.names, values(), None))
    }

    /// Gives up the columns, in the order of their names.
    pub fn into_columns(self) -> Vec<Vec<V>> {
        self.columns
    }

    /// Turns the columns back into rows, which share the table's names.
    pub fn into_rows(self) -> Vec<Row<V>> {
        let mut columns: Vec<_> = self.columns.into_iter().map(Vec::into_iter).collect();
        let row = |_| {
            let values = columns.iter_mut().filter_map(Iterator::next).collect();
            Row::from_parts(&self.names, values, None)
        };
        (0..self.length).map(row).collect()
    }
}

impl<V: Default> Table<V> {
    /// Appends a row.
    pub fn push(&mut self, row: Row<V>) {
        let names = row.names().clone();
        let is_aligned = names == self.names;
        for (index, (name, value)) in names.iter().zip(row.into_values()).enumerate() {
            let known = if is_aligned { Some(index) } else { self.names.position(name) };
            let position = known.unwrap_or_else(|| {
                self.names.edit().push(name.into());
                self.columns.push(Vec::new());
                self.columns.len() - 1
            });
            self.columns[position].resize_with(self.length, V::default);
            self.columns[position].push(value);
        }
        self.length += 1;
        for column in &mut self.columns {
            column.resize_with(self.length, V::default);
        }
    }
}

impl<V> Default for Table<V> {
    fn default() -> Self {
        Self { names: Names::default(), columns: Vec::new(), length: 0 }
    }
}

impl<V: Default> Extend<Row<V>> for Table<V> {
    fn extend<I: IntoIterator<Item = Row<V>>>(&mut self, rows: I) {
        rows.into_iter().for_each(|row| self.push(row));
    }
}

impl<V: Default> FromIterator<Row<V>> for Table<V> {
    fn from_iter<I: IntoIterator<Item = Row<V>>>(rows: I) -> Self {
        let mut table = Self::default();
        table.extend(rows);
        table
    }
}
