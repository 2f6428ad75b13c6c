//! An array of values with names.

use std::ops::{Index, IndexMut, RangeInclusive};
use std::sync::Arc;
use std::{fmt, mem};

use crate::schema::{FieldKey, Kind, Names, ShapeError, Value};

/// An array of values that shares one list of field names with its siblings.
///
/// Rules known only at run time yield rows of [`Value`]s, but the values can be of any type.
/// Two rows are equal if they have the same names and values in the same order.
///
/// ```
/// use statistician::{Names, Row};
///
/// let names = Names::new(["host", "state"])?;
/// let mut row = Row::new(&names, vec!["gate", "up"])?;
/// assert_eq!((row["host"], row[1], row.get("zone")), ("gate", "up", None));
///
/// row.set("zone", "west");
/// assert_eq!(row.keys().collect::<Vec<_>>(), ["host", "state", "zone"]);
/// assert_eq!(names.len(), 2);
/// # Ok::<(), statistician::ShapeError>(())
/// ```
#[derive(Clone)]
pub struct Row<V = Value<'static>> {
    names: Names,
    values: Vec<V>,
    /// The kind and the rule that it was parsed by.
    origin: Option<(Arc<str>, usize)>,
}

impl<V> Row<V> {
    /// Puts names on values, without copying either.
    ///
    /// # Errors
    ///
    /// If there is not one value for each name.
    pub fn new(names: &Names, values: Vec<V>) -> Result<Self, ShapeError> {
        names.expect_count(values.len())?;
        Ok(Self::from_parts(names, values, None))
    }

    pub(crate) fn from_parts(
        names: &Names,
        values: Vec<V>,
        origin: Option<(Arc<str>, usize)>,
    ) -> Self {
        Self { names: names.clone(), values, origin }
    }

    /// The name of its kind, if the row was parsed from a line.
    pub fn kind(&self) -> Option<&str> {
        self.origin.as_ref().map(|origin| &*origin.0)
    }

    /// The index of the rule that took its line, counting all rules from zero.
    pub fn rule(&self) -> Option<usize> {
        self.origin.as_ref().map(|origin| origin.1)
    }

    /// The number of fields.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether it has no fields.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The value with a name or at a position. Indexing does the same, but panics for `None`.
    pub fn get(&self, key: impl FieldKey) -> Option<&V> {
        self.names.position(key).map(|position| &self.values[position])
    }

    /// The value with a name or at a position, for writing.
    pub fn get_mut(&mut self, key: impl FieldKey) -> Option<&mut V> {
        self.names.position(key).map(|position| &mut self.values[position])
    }

    /// Several values at once. [`update`](Self::update) sets several.
    pub fn get_many<const N: usize>(&self, keys: [impl FieldKey; N]) -> [Option<&V>; N] {
        keys.map(|key| self.get(key))
    }

    /// The values from one field to another, both included.
    ///
    /// It is `None` if either is absent, or `last` stands before `first`.
    pub fn slice(&self, first: impl FieldKey, last: impl FieldKey) -> Option<&[V]> {
        self.span(first, last).map(|span| &self.values[span])
    }

    /// As [`slice`](Self::slice), for writing.
    pub fn slice_mut(&mut self, first: impl FieldKey, last: impl FieldKey) -> Option<&mut [V]> {
        self.span(first, last).map(|span| &mut self.values[span])
    }

    /// The name of the first field that has a value.
    pub fn name_of<Q: ?Sized>(&self, value: &Q) -> Option<&str>
    where
        V: PartialEq<Q>,
    {
        self.iter().find(|(_, own)| *own == value).map(|(name, _)| name)
    }

    /// Gives every field the same value.
    pub fn fill(&mut self, value: impl Into<V>)
    where
        V: Clone,
    {
        self.values.fill(value.into());
    }

    /// [Sets](Self::set) each value of a map, or of any other names with values.
    pub fn update(&mut self, map: impl IntoIterator<Item = (impl AsRef<str>, impl Into<V>)>) {
        for (name, value) in map {
            self.set(name.as_ref(), value);
        }
    }

    /// Sets a value, and returns the one that it replaces. A new name is appended to this row alone.
    pub fn set(&mut self, name: &str, value: impl Into<V>) -> Option<V> {
        if let Some(old) = self.get_mut(name) {
            return Some(mem::replace(old, value.into()));
        }
        self.names.edit().push(name.into());
        self.values.push(value.into());
        None
    }

    /// Removes a field from this row alone, and returns its value.
    pub fn remove(&mut self, key: impl FieldKey) -> Option<V> {
        let position = self.names.position(key)?;
        self.names.edit().remove(position);
        Some(self.values.remove(position))
    }

    /// The shared list of names.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The names, in order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &str> + DoubleEndedIterator + Clone {
        self.names.iter()
    }

    /// The values, in order.
    pub fn values(&self) -> &[V] {
        &self.values
    }

    /// The values, for writing.
    pub fn values_mut(&mut self) -> &mut [V] {
        &mut self.values
    }

    /// Gives up the values.
    pub fn into_values(self) -> Vec<V> {
        self.values
    }

    /// The names with their values, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &V)> + DoubleEndedIterator + Clone {
        self.into_iter()
    }

    /// Gives up the names with their values, in order.
    pub fn into_pairs(self) -> impl ExactSizeIterator<Item = (String, V)> {
        let Self { names, values, .. } = self;
        values.into_iter().enumerate().map(move |(at, value)| (names.name(at).to_owned(), value))
    }

    fn span(&self, first: impl FieldKey, last: impl FieldKey) -> Option<RangeInclusive<usize>> {
        Some(self.names.position(first)?..=self.names.position(last)?).filter(|it| !it.is_empty())
    }

    fn expect_position(&self, key: impl FieldKey) -> usize {
        let position = self.names.position(key);
        position.unwrap_or_else(|| panic!("the row has no field {key:?}, only {:?}", self.names))
    }
}

impl Row<Value<'_>> {
    /// Copies borrowed text, so that the row outlives its line.
    pub fn into_owned(self) -> Row {
        let values = self.values.into_iter().map(Value::into_owned).collect();
        Row { names: self.names, values, origin: self.origin }
    }
}

impl<V> Default for Row<V> {
    fn default() -> Self {
        Self::from_parts(&Names::default(), Vec::new(), None)
    }
}

impl<V: fmt::Debug> fmt::Debug for Row<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl<V: PartialEq> PartialEq for Row<V> {
    fn eq(&self, other: &Self) -> bool {
        self.names == other.names && self.values == other.values
    }
}

impl<V: Eq> Eq for Row<V> {}

impl<V, K: FieldKey> Index<K> for Row<V> {
    type Output = V;

    fn index(&self, key: K) -> &V {
        &self.values[self.expect_position(key)]
    }
}

impl<V, K: FieldKey> IndexMut<K> for Row<V> {
    fn index_mut(&mut self, key: K) -> &mut V {
        let position = self.expect_position(key);
        &mut self.values[position]
    }
}

impl Kind {
    /// The row that one of its rules has made of a line.
    pub(crate) fn row<'l>(&self, rule: usize, values: Vec<Value<'l>>) -> Row<Value<'l>> {
        Row::from_parts(self.names(), values, Some((self.name.clone(), rule)))
    }
}
