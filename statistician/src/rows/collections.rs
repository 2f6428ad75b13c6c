//! Rows to and from iterators and maps.

use std::collections::{BTreeMap, HashMap};
use std::hash::BuildHasher;
use std::iter::{FusedIterator, Zip};
use std::slice;
use std::sync::Arc;

use super::row::Row;

/// The names and values of a [`Row`], in order.
#[derive(Debug)]
pub struct RowIter<'r, V>(Zip<slice::Iter<'r, Arc<str>>, slice::Iter<'r, V>>);

impl<'r, V> IntoIterator for &'r Row<V> {
    type Item = (&'r str, &'r V);
    type IntoIter = RowIter<'r, V>;

    fn into_iter(self) -> Self::IntoIter {
        RowIter(self.names().as_slice().iter().zip(self.values()))
    }
}

impl<'r, V> Iterator for RowIter<'r, V> {
    type Item = (&'r str, &'r V);

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(|(name, value)| (&**name, value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<V> DoubleEndedIterator for RowIter<'_, V> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back().map(|(name, value)| (&**name, value))
    }
}

impl<V> ExactSizeIterator for RowIter<'_, V> {}

impl<V> FusedIterator for RowIter<'_, V> {}

impl<V> Clone for RowIter<'_, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<V, N: AsRef<str>> Extend<(N, V)> for Row<V> {
    fn extend<I: IntoIterator<Item = (N, V)>>(&mut self, pairs: I) {
        self.update(pairs);
    }
}

impl<V, N: AsRef<str>> FromIterator<(N, V)> for Row<V> {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(pairs: I) -> Self {
        let mut row = Self::default();
        row.extend(pairs);
        row
    }
}

impl<V, N: AsRef<str>> From<BTreeMap<N, V>> for Row<V> {
    fn from(map: BTreeMap<N, V>) -> Self {
        map.into_iter().collect()
    }
}

/// The fields are sorted by name, because the map has no order.
impl<V, N: AsRef<str> + Ord, S> From<HashMap<N, V, S>> for Row<V> {
    fn from(map: HashMap<N, V, S>) -> Self {
        BTreeMap::from_iter(map).into()
    }
}

impl<V> From<Row<V>> for BTreeMap<String, V> {
    fn from(row: Row<V>) -> Self {
        row.into_pairs().collect()
    }
}

impl<V, S: BuildHasher + Default> From<Row<V>> for HashMap<String, V, S> {
    fn from(row: Row<V>) -> Self {
        row.into_pairs().collect()
    }
}

/// As a map, in the order of its fields.
#[cfg(feature = "serde")]
impl<V: serde::Serialize> serde::Serialize for Row<V> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}
