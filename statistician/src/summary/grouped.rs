//! A summary for each key.

use std::borrow::Borrow;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::Hash;

use super::figures::Summary;
use super::observation::Observation;
#[cfg(feature = "time")]
use super::steps::{Stepped, Steps};

/// One [`Summary`] for each key. Memory grows with the keys, not with the values.
///
/// ```
/// use statistician::Grouped;
///
/// let damage: Grouped<&str> = [("Fire", 5), ("Light", 2), ("Fire", 9)].into_iter().collect();
/// let (kind, summary) = damage.largest_first()[0];
/// assert_eq!((*kind, summary.mean()), ("Fire", Some(7.0)));
/// ```
#[derive(Clone, Debug)]
pub struct Grouped<K> {
    /// Each summary with its place in the order of first appearance.
    groups: HashMap<K, (usize, Summary)>,
}

impl<K> Grouped<K> {
    /// No groups.
    pub fn new() -> Self {
        Self { groups: HashMap::new() }
    }

    /// The number of groups.
    pub fn len(&self) -> usize {
        self.groups.len()
    }

    /// Whether there are no groups.
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    /// The groups, in order of first appearance.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&K, &Summary)> + DoubleEndedIterator {
        let mut groups: Vec<_> = self.groups.iter().collect();
        groups.sort_unstable_by_key(|(_, (place, _))| *place);
        groups.into_iter().map(|(key, (_, summary))| (key, summary))
    }

    /// The groups by falling count, and then in order of first appearance.
    pub fn largest_first(&self) -> Vec<(&K, &Summary)> {
        let mut groups: Vec<_> = self.iter().collect();
        groups.sort_by_key(|(_, summary)| Reverse(summary.count()));
        groups
    }
}

impl<K: Hash + Eq> Grouped<K> {
    /// Takes a number, or a missing value, into the group of `key`.
    pub fn add(&mut self, key: K, value: impl Observation) {
        self.group(key).add(value);
    }

    /// Takes a value of any type into the [distinct count](Summary::distinct) of the group of `key`.
    pub fn add_distinct(&mut self, key: K, value: impl Hash) {
        self.group(key).add_distinct(value);
    }

    /// The summary of a group.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&Summary>
    where
        K: Borrow<Q>,
    {
        self.groups.get(key).map(|(_, summary)| summary)
    }

    /// Takes in everything that `other` has.
    pub fn merge(&mut self, other: &Self)
    where
        K: Clone,
    {
        other.iter().for_each(|(key, summary)| self.group(key.clone()).merge(summary));
    }

    fn group(&mut self, key: K) -> &mut Summary {
        let place = self.groups.len();
        &mut self.groups.entry(key).or_insert_with(|| (place, Summary::new())).1
    }
}

#[cfg(feature = "time")]
impl<K: Stepped + Hash> Grouped<K> {
    /// The groups in order of time, with `None` for each step between them that has no group.
    ///
    /// The keys should be the [starts](Steps::start) of these steps. [`Steps`] has an example.
    pub fn by_step(&self, steps: &Steps) -> impl Iterator<Item = (K, Option<&Summary>)> {
        let mut keys: Vec<K> = self.groups.keys().copied().collect();
        keys.sort_unstable();
        (0..keys.len()).flat_map(move |index| {
            let (key, later) = (keys[index], keys.get(index + 1).copied());
            let empty = steps.between(key, later.unwrap_or(key)).map(|start| (start, None));
            std::iter::once((key, self.get(&key))).chain(empty)
        })
    }
}

/// As a map, in order of first appearance.
#[cfg(feature = "serde")]
impl<K: serde::Serialize> serde::Serialize for Grouped<K> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl<K> Default for Grouped<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Hash + Eq, T: Observation> Extend<(K, T)> for Grouped<K> {
    fn extend<I: IntoIterator<Item = (K, T)>>(&mut self, pairs: I) {
        pairs.into_iter().for_each(|(key, value)| self.add(key, value));
    }
}

impl<K: Hash + Eq, T: Observation> FromIterator<(K, T)> for Grouped<K> {
    fn from_iter<I: IntoIterator<Item = (K, T)>>(pairs: I) -> Self {
        let mut grouped = Self::new();
        grouped.extend(pairs);
        grouped
    }
}
