//! The attributes of one record, in memory.

use std::collections::BTreeMap;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value as Json};

use super::absent::Absent;
use crate::store::error::{RecordId, StoreError, decode};

/// Further values on a stored record: a tree whose paths are names joined by dots.
///
/// Changes stay in memory until [`Store::save_attributes`](crate::store::Store::save_attributes). A set is
/// a list without repeats, so it reads into a `Vec` or a set type alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Attributes {
    pub(super) record: RecordId,
    /// The leaves as they were loaded or last saved.
    pub(super) saved: BTreeMap<String, Json>,
    pub(super) leaves: BTreeMap<String, Json>,
}

/// A leaf that differs from what is saved.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// Its path.
    pub path: String,
    /// What it was, unless it is new.
    pub old: Option<Json>,
    /// What it is, unless it was removed.
    pub new: Option<Json>,
}

impl Attributes {
    /// The record that they belong to.
    pub fn record(&self) -> RecordId {
        self.record
    }

    /// The leaf or the branch at `path`, if there is one. The empty path is the whole tree.
    ///
    /// # Errors
    ///
    /// With the path of a value that does not fit `T`.
    pub fn get<T: DeserializeOwned>(&self, path: &str) -> Result<Option<T>, StoreError> {
        self.tree(path)
            .map(|tree| decode(tree).map_err(|fault| self.misfit(path, fault)))
            .transpose()
    }

    /// A branch as a struct, or a leaf. One that does not exist is empty: a set or a list has no
    /// members, an option is `None`, and in a struct serde's defaults apply.
    ///
    /// # Errors
    ///
    /// As [`get`](Self::get).
    pub fn read<T: DeserializeOwned>(&self, branch: &str) -> Result<T, StoreError> {
        self.tree(branch)
            .map_or_else(|| decode(Absent), decode)
            .map_err(|fault| self.misfit(branch, fault))
    }

    /// Replaces what is at `path`, and makes the branches above it. A struct or a map becomes a branch.
    ///
    /// # Errors
    ///
    /// If a name in the path is empty, or the value does not serialize as JSON.
    pub fn set(&mut self, path: &str, value: impl Serialize) -> Result<(), StoreError> {
        if path.split('.').any(str::is_empty) {
            return Err(StoreError::bad_value(format_args!(
                "`{path}` is no attribute path: write names joined by dots"
            )));
        }
        let value = to_json(path, value)?;
        self.leaves.retain(|leaf, _| !is_within(leaf, path) && !is_within(path, leaf));
        self.plant(path.to_owned(), value);
        Ok(())
    }

    fn plant(&mut self, path: String, value: Json) {
        let is_name = |key: &String| !key.is_empty() && !key.contains('.');
        match value {
            Json::Object(map) if !map.is_empty() && map.keys().all(is_name) => {
                map.into_iter().for_each(|(key, value)| self.plant(format!("{path}.{key}"), value));
            }
            leaf => drop(self.leaves.insert(path, leaf)),
        }
    }

    /// The leaves at or under `branch` with their whole paths, in order.
    pub fn iter<'a>(&'a self, branch: &str) -> impl Iterator<Item = (&'a str, &'a Json)> {
        self.leaves
            .iter()
            .map(|(path, value)| (path.as_str(), value))
            .filter(move |leaf| is_within(leaf.0, branch))
    }

    /// Removes a leaf or a branch, and says whether there was one.
    pub fn remove(&mut self, path: &str) -> bool {
        self.leaves.extract_if(.., |leaf, _| is_within(leaf, path)).count() > 0
    }

    /// Removes everything.
    pub fn clear(&mut self) {
        self.leaves.clear();
    }

    /// Adds a member to the set at `path`, making the set if need be. Says whether it is new.
    ///
    /// # Errors
    ///
    /// As [`set`](Self::set), or if something other than a set is there.
    pub fn add_member(&mut self, path: &str, member: impl Serialize) -> Result<bool, StoreError> {
        let (mut members, member) = (self.members(path)?, to_json(path, member)?);
        let is_new = !members.contains(&member);
        members.extend(is_new.then_some(member));
        self.set(path, members).map(|()| is_new)
    }

    /// Removes a member from the set at `path`, and the set with its last member. Says whether it
    /// was there.
    ///
    /// # Errors
    ///
    /// As [`add_member`](Self::add_member).
    pub fn remove_member(
        &mut self,
        path: &str,
        member: impl Serialize,
    ) -> Result<bool, StoreError> {
        let (mut members, member) = (self.members(path)?, to_json(path, member)?);
        let was_there = members.extract_if(.., |other| *other == member).count() > 0;
        match (was_there, members.is_empty()) {
            (true, true) => Ok(self.remove(path)),
            (true, false) => self.set(path, members).map(|()| true),
            (false, _) => Ok(false),
        }
    }

    /// Whether `path` is a set that has this member.
    pub fn has_member(&self, path: &str, member: impl Serialize) -> bool {
        matches!((self.leaves.get(path), to_json(path, member)), (Some(Json::Array(members)), Ok(member)) if members.contains(&member))
    }

    fn members(&self, path: &str) -> Result<Vec<Json>, StoreError> {
        Ok(self.get::<Option<_>>(path)?.flatten().unwrap_or_default())
    }

    /// The leaves that differ from what is saved, in order.
    pub fn changes(&self) -> Vec<Change> {
        let paths: std::collections::BTreeSet<&String> =
            self.saved.keys().chain(self.leaves.keys()).collect();
        let change = |path: &String| Change {
            path: path.clone(),
            old: self.saved.get(path).cloned(),
            new: self.leaves.get(path).cloned(),
        };
        paths.into_iter().map(change).filter(|change| change.old != change.new).collect()
    }

    /// What is at `branch`, as nested objects.
    pub(super) fn tree(&self, branch: &str) -> Option<Json> {
        let mut tree = None;
        for (path, value) in self.iter(branch) {
            let names = path[branch.len()..].split('.').filter(|name| !name.is_empty());
            let mut place = tree.get_or_insert(Json::Null);
            for name in names {
                if !place.is_object() {
                    *place = Map::new().into();
                }
                place = &mut place[name];
            }
            *place = value.clone();
        }
        tree
    }

    pub(super) fn misfit(
        &self,
        branch: &str,
        (inner, reason): (Option<String>, serde_json::Error),
    ) -> StoreError {
        let inner = inner.unwrap_or_default();
        let dot =
            if branch.is_empty() || inner.is_empty() || inner.starts_with('[') { "" } else { "." };
        StoreError::bad_value(format_args!(
            "record {}, attribute `{branch}{dot}{inner}`: {reason}",
            self.record
        ))
    }
}

pub(super) fn to_json(path: &str, value: impl Serialize) -> Result<Json, StoreError> {
    serde_json::to_value(value)
        .map_err(|reason| StoreError::bad_value(format_args!("attribute `{path}`: {reason}")))
}

/// Whether `path` is `branch`, or lies under it.
fn is_within(path: &str, branch: &str) -> bool {
    path.strip_prefix(branch)
        .is_some_and(|rest| branch.is_empty() || rest.is_empty() || rest.starts_with('.'))
}
