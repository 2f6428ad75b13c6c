//! Records as columns: the trait that the derive implements, and the views of one field.

use std::iter::Map;
use std::ops::{Index, IndexMut};
use std::{fmt, slice};

/// Only the derive implements this, and so only the derive can implement [`Columns`].
pub trait DerivedColumns {}

/// A struct whose records can be kept or seen as columns. Only `#[derive(Columns)]` implements it.
///
/// ```
/// use statistician::Columns;
///
/// #[derive(Columns)]
/// struct Person { name: String, age: u8 }
///
/// let mut people = vec![Person { name: "ada".into(), age: 36 }];
/// Person::by_column_mut(&mut people).age()[0] += 1;
///
/// let columns = PersonColumns::from(people);
/// assert_eq!(columns.age, [37]);
/// assert_eq!(columns.row(0).unwrap().name, "ada");
/// ```
pub trait Columns: DerivedColumns + Sized {
    /// The struct with one `Vec` a field.
    type Columns: Default + Extend<Self> + FromIterator<Self> + From<Vec<Self>>;
    /// A view of records with a method for each field, which gives a [`Column`].
    type Slice<'a>
    where
        Self: 'a;
    /// A view of records with a method for each field, which gives a [`ColumnMut`].
    type SliceMut<'a>
    where
        Self: 'a;

    /// Reads records by column, without moving them.
    fn by_column(records: &[Self]) -> Self::Slice<'_>;

    /// Reads and writes records by column, without moving them.
    fn by_column_mut(records: &mut [Self]) -> Self::SliceMut<'_>;
}

/// One field, of type `T`, of each record in a slice of `R`.
pub struct Column<'a, R, T> {
    records: &'a [R],
    field: fn(&R) -> &T,
}

/// As [`Column`], but writes through to the records.
pub struct ColumnMut<'a, R, T> {
    records: &'a mut [R],
    field: fn(&R) -> &T,
    field_mut: fn(&mut R) -> &mut T,
}

impl<'a, R, T: 'a> Column<'a, R, T> {
    #[doc(hidden)]
    pub fn new(records: &'a [R], field: fn(&R) -> &T) -> Self {
        Self { records, field }
    }

    /// The number of records.
    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Whether there are no records.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// The field of the record at an index.
    pub fn get(&self, index: usize) -> Option<&'a T> {
        self.records.get(index).map(self.field)
    }

    /// The field of each record, in order.
    pub fn iter(
        &self,
    ) -> impl ExactSizeIterator<Item = &'a T> + DoubleEndedIterator + Clone + use<'a, R, T> {
        self.records.iter().map(self.field)
    }
}

impl<'a, R, T: 'a> ColumnMut<'a, R, T> {
    #[doc(hidden)]
    pub fn new(records: &'a mut [R], field: fn(&R) -> &T, field_mut: fn(&mut R) -> &mut T) -> Self {
        Self { records, field, field_mut }
    }

    /// The same column, for reading.
    pub fn as_column(&self) -> Column<'_, R, T> {
        Column::new(self.records, self.field)
    }

    /// The number of records.
    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Whether there are no records.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// The field of the record at an index.
    pub fn get(&self, index: usize) -> Option<&T> {
        self.records.get(index).map(self.field)
    }

    /// The field of each record, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &T> + DoubleEndedIterator + Clone {
        self.records.iter().map(self.field)
    }

    /// The field of the record at an index, for writing.
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        self.records.get_mut(index).map(self.field_mut)
    }

    /// The field of each record, for writing.
    pub fn iter_mut(&mut self) -> impl ExactSizeIterator<Item = &mut T> + DoubleEndedIterator {
        self.records.iter_mut().map(self.field_mut)
    }
}

impl<'a, R, T: 'a> IntoIterator for Column<'a, R, T> {
    type Item = &'a T;
    type IntoIter = Map<slice::Iter<'a, R>, fn(&'a R) -> &'a T>;

    fn into_iter(self) -> Self::IntoIter {
        self.records.iter().map(self.field)
    }
}

impl<'a, R, T: 'a> IntoIterator for &Column<'a, R, T> {
    type Item = &'a T;
    type IntoIter = Map<slice::Iter<'a, R>, fn(&'a R) -> &'a T>;

    fn into_iter(self) -> Self::IntoIter {
        (*self).into_iter()
    }
}

impl<'a, R, T: 'a> IntoIterator for ColumnMut<'a, R, T> {
    type Item = &'a mut T;
    type IntoIter = Map<slice::IterMut<'a, R>, fn(&'a mut R) -> &'a mut T>;

    fn into_iter(self) -> Self::IntoIter {
        self.records.iter_mut().map(self.field_mut)
    }
}

impl<'a, R, T> IntoIterator for &'a ColumnMut<'_, R, T> {
    type Item = &'a T;
    type IntoIter = Map<slice::Iter<'a, R>, fn(&'a R) -> &'a T>;

    fn into_iter(self) -> Self::IntoIter {
        self.records.iter().map(self.field)
    }
}

impl<'a, R, T> IntoIterator for &'a mut ColumnMut<'_, R, T> {
    type Item = &'a mut T;
    type IntoIter = Map<slice::IterMut<'a, R>, fn(&'a mut R) -> &'a mut T>;

    fn into_iter(self) -> Self::IntoIter {
        self.records.iter_mut().map(self.field_mut)
    }
}

impl<R, T> Clone for Column<'_, R, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R, T> Copy for Column<'_, R, T> {}

impl<R, T> Index<usize> for Column<'_, R, T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        (self.field)(&self.records[index])
    }
}

impl<R, T> Index<usize> for ColumnMut<'_, R, T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        (self.field)(&self.records[index])
    }
}

impl<R, T> IndexMut<usize> for ColumnMut<'_, R, T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        (self.field_mut)(&mut self.records[index])
    }
}

impl<R, T: fmt::Debug> fmt::Debug for Column<'_, R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<R, T: fmt::Debug> fmt::Debug for ColumnMut<'_, R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_column().fmt(f)
    }
}
