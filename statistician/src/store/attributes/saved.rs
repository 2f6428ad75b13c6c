//! Attributes in their table: one row for a leaf, or for each member of a list.

use std::collections::BTreeMap;

use rusqlite::{Connection, params};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::tree::{Attributes, Change, to_json};
use crate::store::db::database::Store;
use crate::store::error::{RecordId, StoreError, decode};

/// The position of a value that is no member of a list.
const WHOLE: i64 = -1;

const FIND: &str = "SELECT DISTINCT record FROM statistician_attributes WHERE path = ?1 AND value = ?2 ORDER BY record";

impl Store {
    /// The attributes of a record.
    ///
    /// # Errors
    ///
    /// If there is no such record.
    pub fn attributes(&self, record: RecordId) -> Result<Attributes, StoreError> {
        let leaves = load(&self.connection, record).map_err(|error| self.named(error))?;
        Ok(Attributes { record, saved: leaves.clone(), leaves })
    }

    /// Demands that `branch` fits `T` whenever this handle saves attributes that have it.
    ///
    /// The enums in `T` are then the permitted values.
    pub fn require<T: DeserializeOwned>(&mut self, branch: &str) {
        self.required.push((branch.to_owned(), |tree| decode::<T, _>(tree).map(drop)));
    }

    /// Writes what has changed, in one transaction, and returns that.
    ///
    /// What others have saved meanwhile at other paths, or added to the same set, stays.
    ///
    /// # Errors
    ///
    /// With its path, if a value does not fit what is [`require`](Self::require)d. Then nothing
    /// is saved. Also if the record has been deleted.
    pub fn save_attributes(
        &mut self,
        attributes: &mut Attributes,
    ) -> Result<Vec<Change>, StoreError> {
        for (branch, validate) in &self.required {
            attributes
                .tree(branch)
                .map_or(Ok(()), validate)
                .map_err(|fault| attributes.misfit(branch, fault))?;
        }
        let (record, changes) = (attributes.record, attributes.changes());
        if !changes.is_empty() {
            self.write(|store| {
                expect_record(&store.connection, record)?;
                changes.iter().try_for_each(|change| apply(&store.connection, record, change))
            })?;
            attributes.saved = attributes.leaves.clone();
        }
        Ok(changes)
    }

    /// The records whose attribute at `path` is `value`, or is a set that has it. This uses an index.
    ///
    /// # Errors
    ///
    /// If the value does not serialize as JSON, or SQLite fails.
    pub fn find_by_attribute(
        &self,
        path: &str,
        value: impl Serialize,
    ) -> Result<Vec<RecordId>, StoreError> {
        let value = to_json(path, value)?.to_string();
        Ok(self.column(FIND, [path, &value])?.into_iter().map(RecordId).collect())
    }
}

fn expect_record(connection: &Connection, record: RecordId) -> Result<(), StoreError> {
    let mut query =
        connection.prepare_cached("SELECT 1 FROM statistician_records WHERE id = ?1")?;
    if query.exists([record.0])? { Ok(()) } else { Err(StoreError::no_record(record)) }
}

fn load(connection: &Connection, record: RecordId) -> Result<BTreeMap<String, Json>, StoreError> {
    expect_record(connection, record)?;
    let mut query = connection.prepare_cached("SELECT path, position, value FROM statistician_attributes WHERE record = ?1 ORDER BY path, position")?;
    let mut leaves = BTreeMap::new();
    for row in query.query_map([record.0], |row| <(String, i64, String)>::try_from(row))? {
        let (path, position, value) = row?;
        let value = serde_json::from_str(&value).map_err(|reason| {
            StoreError::bad_value(format_args!("record {record}, attribute `{path}`: {reason}"))
        })?;
        match leaves.entry(path).or_insert(Json::Array(Vec::new())) {
            Json::Array(members) if position != WHOLE => members.push(value),
            leaf => *leaf = value,
        }
    }
    Ok(leaves)
}

fn apply(connection: &Connection, record: RecordId, change: &Change) -> Result<(), StoreError> {
    const DELETE: &str = "DELETE FROM statistician_attributes WHERE record = ?1 AND";
    const APPEND: &str =
        "INSERT INTO statistician_attributes SELECT ?1, ?2, coalesce(max(position) + 1, 0), ?3
                          FROM statistician_attributes WHERE record = ?1 AND path = ?2";
    let delete = |condition: &str| {
        connection
            .prepare_cached(&format!("{DELETE} ({condition})"))?
            .execute(params![record.0, change.path])
    };
    let for_each = |values: &[&Json], sql: &str| -> rusqlite::Result<()> {
        let mut statement = connection.prepare_cached(sql)?;
        values.iter().try_for_each(|value| {
            statement.execute(params![record.0, change.path, value.to_string()]).map(drop)
        })
    };
    if change.new.is_some() {
        // Another writer may have made a leaf above this one, or a branch in its place.
        delete("instr(?2, path || '.') = 1 OR instr(path, ?2 || '.') = 1")?;
    }
    if let Some((removed, added)) = set_edits(change) {
        delete(&format!("path = ?2 AND position = {WHOLE}"))?;
        for_each(&[&removed[..], &added].concat(), &format!("{DELETE} path = ?2 AND value = ?3"))?;
        return Ok(for_each(&added, APPEND)?);
    }
    delete("path = ?2")?;
    Ok(match &change.new {
        Some(Json::Array(members)) if !members.is_empty() => {
            for_each(&Vec::from_iter(members), APPEND)
        }
        leaf => for_each(
            &Vec::from_iter(leaf),
            &format!("INSERT INTO statistician_attributes VALUES (?1, ?2, {WHOLE}, ?3)"),
        ),
    }?)
}

/// The members removed and added, if that is all that has happened to a set.
fn set_edits(change: &Change) -> Option<(Vec<&Json>, Vec<&Json>)> {
    let [old, new] = [&change.old, &change.new].map(|leaf| match leaf {
        Some(Json::Array(members)) if !members.is_empty() => Some(&members[..]),
        Some(_) => None,
        None => Some(&[][..]),
    });
    let (old, new) = (old?, new?);
    let (kept, removed): (Vec<_>, Vec<_>) = old.iter().partition(|member| new.contains(member));
    let (start, added) = new.split_at_checked(kept.len())?;
    let is_new = |(index, member): (usize, &Json)| !new[..kept.len() + index].contains(member);
    (start.iter().eq(kept.iter().copied()) && added.iter().enumerate().all(is_new))
        .then(|| (removed, added.iter().collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finding_by_attribute_uses_the_index() {
        let store = Store::open(":memory:").unwrap();
        let plan: String = store
            .connection
            .query_row(&format!("EXPLAIN QUERY PLAN {FIND}"), ["tags", "1"], |row| row.get(3))
            .unwrap();
        assert!(
            plan.contains("COVERING INDEX statistician_attributes_by_value (path=? AND value=?)"),
            "{plan}"
        );
    }
}
