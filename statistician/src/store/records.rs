//! Saving and loading typed records.

use std::collections::BTreeMap;

use rusqlite::{OptionalExtension, Params, params};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::database::Store;
use super::error::{RecordId, StoreError, decode};
use super::views;
use crate::input::Line;

const SELECT: &str = "SELECT r.id, s.path, r.line, r.text, coalesce(r.fields, 'null')
                      FROM statistician_records r CROSS JOIN statistician_sources s ON s.id = r.source";

/// A record, with where it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stored<T> {
    /// Its id, for attributes.
    pub id: RecordId,
    /// The path of its file, or the name that it was saved under.
    pub source: String,
    /// The number of its line.
    pub line: u64,
    /// The text of its line.
    pub text: String,
    /// Its fields.
    pub record: T,
}

/// The JSON text of each field, which keeps every digit of a number.
type RawFields<'j> = BTreeMap<String, &'j RawValue>;

impl Store {
    /// Saves a record that serializes as a struct or a map, with the line that it came from.
    ///
    /// Saving the same line of the same source again replaces the record, and keeps its id and
    /// attributes. Imports never touch saved records.
    ///
    /// # Errors
    ///
    /// If the record does not serialize so, the kind's name cannot be a view's, or SQLite fails.
    pub fn save(
        &mut self,
        kind: &str,
        source: &str,
        line: Line<'_>,
        record: &impl Serialize,
    ) -> Result<RecordId, StoreError> {
        let refusal = |reason: &dyn std::fmt::Display| {
            StoreError::bad_value(format_args!("cannot save a `{kind}`: {reason}"))
        };
        let json = serde_json::to_string(record).map_err(|error| refusal(&error))?;
        let fields: RawFields<'_> = serde_json::from_str(&json)
            .map_err(|_| refusal(&"it does not serialize as a struct or a map"))?;
        let mut fields: Vec<_> =
            fields.iter().map(|(name, value)| (name.as_str(), value.get())).collect();
        // Back in the order that they were written in.
        fields.sort_by_key(|(_, value)| value.as_ptr());
        let is_wide = |value: &str| {
            value.parse::<i64>().is_err()
                && value.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
        };
        let number = i64::try_from(line.number()).map_err(|error| refusal(&error))?;
        self.write(|store| {
            if views::declare(&store.connection, None, kind, fields.iter().map(|(name, value)| (*name, is_wide(value))))? {
                views::refresh(&store.connection)?;
            }
            let mut upsert = store.connection.prepare_cached(
                "INSERT INTO statistician_records (source, line, kind, fields, text) VALUES (?1, ?2, ?3, ?4, ?5)
                 ON CONFLICT (source, line) DO UPDATE SET kind = ?3, fields = ?4, text = ?5 RETURNING id",
            )?;
            let values = params![store.saved_source(source)?, number, kind, json, line.text()];
            Ok(RecordId(upsert.query_row(values, |row| row.get(0))?))
        })
    }

    fn saved_source(&self, path: &str) -> rusqlite::Result<i64> {
        let id = |sql| self.connection.prepare_cached(sql)?.query_row([path], |row| row.get(0));
        match id("SELECT id FROM statistician_sources WHERE path = ?1 AND book IS NULL")
            .optional()?
        {
            Some(known) => Ok(known),
            None => id("INSERT INTO statistician_sources (path) VALUES (?1) RETURNING id"),
        }
    }

    /// The records of a kind, in the order that they were stored.
    ///
    /// # Errors
    ///
    /// With the record and the field, if one does not fit `T`.
    pub fn load<T: DeserializeOwned>(&self, kind: &str) -> Result<Vec<Stored<T>>, StoreError> {
        self.select("r.kind = ?1", [kind], |_| true)
    }

    /// The records of a kind in which a field has a value. [`index_field`](Self::index_field) makes
    /// this quick.
    ///
    /// # Errors
    ///
    /// As [`load`](Self::load).
    pub fn find<T: DeserializeOwned>(
        &self,
        kind: &str,
        field: &str,
        value: impl Serialize,
    ) -> Result<Vec<Stored<T>>, StoreError> {
        let wanted = serde_json::to_string(&value).map_err(StoreError::bad_value)?;
        // SQLite rounds integers past 63 bits, so it may offer their neighbours too.
        let is_exact = wanted.len() < 19
            || !wanted.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
        let has_digits = |json: &str| {
            serde_json::from_str::<RawFields<'_>>(json)
                .is_ok_and(|fields| fields.get(field).is_some_and(|found| found.get() == wanted))
        };
        self.select(&by_field(field), [kind, &wanted], |json| is_exact || has_digits(json))
    }

    /// The record with an id.
    ///
    /// # Errors
    ///
    /// If there is none, or it does not fit `T`.
    pub fn get<T: DeserializeOwned>(&self, id: RecordId) -> Result<Stored<T>, StoreError> {
        self.select("r.id = ?1", [id.0], |_| true)?
            .pop()
            .ok_or_else(|| self.named(StoreError::no_record(id)))
    }

    /// The imported lines that no rule took.
    ///
    /// # Errors
    ///
    /// If SQLite fails.
    pub fn unmatched(&self) -> Result<Vec<Stored<()>>, StoreError> {
        self.select("r.kind IS NULL", [], |_| true)
    }

    /// Indexes the field with this name in every kind, for [`find`](Self::find) and for the views.
    ///
    /// # Errors
    ///
    /// If SQLite fails.
    pub fn index_field(&mut self, field: &str) -> Result<(), StoreError> {
        // In hexadecimal, because SQL would take `id` and `ID` for one name.
        let name: String = field.bytes().map(|byte| format!("{byte:02x}")).collect();
        let sql = format!(
            "CREATE INDEX IF NOT EXISTS statistician_field_{name} ON statistician_records (kind, {})",
            views::field_value(field)
        );
        self.write(|store| Ok(store.connection.execute(&sql, []).map(drop)?))
    }

    fn select<T: DeserializeOwned>(
        &self,
        condition: &str,
        values: impl Params,
        keep: impl Fn(&str) -> bool,
    ) -> Result<Vec<Stored<T>>, StoreError> {
        let select = || {
            let mut query = self
                .connection
                .prepare_cached(&format!("{SELECT} WHERE {condition} ORDER BY r.id"))?;
            let mut found = Vec::new();
            for row in query
                .query_map(values, |row| <(i64, String, i64, String, String)>::try_from(row))?
            {
                let (id, source, line, text, json) = row?;
                if !keep(&json) {
                    continue;
                }
                let record = decode(&mut serde_json::Deserializer::from_str(&json)).map_err(
                    |(field, reason)| {
                        let field =
                            field.map_or(String::new(), |field| format!(", field `{field}`"));
                        // The place in the stored JSON would read as a place in the log.
                        let reason = reason.to_string().replace(
                            &format!(" at line {} column {}", reason.line(), reason.column()),
                            "",
                        );
                        StoreError::bad_value(format_args!(
                            "record {id} ({source}:{line}){field}: {reason}"
                        ))
                    },
                )?;
                found.push(Stored {
                    id: RecordId(id),
                    source,
                    line: line.cast_unsigned(),
                    text,
                    record,
                });
            }
            Ok(found)
        };
        select().map_err(|error: StoreError| self.named(error))
    }
}

fn by_field(field: &str) -> String {
    format!("r.kind = ?1 AND {} IS json_extract(?2, '$')", views::field_value(field))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finding_by_an_indexed_field_uses_the_index() {
        let mut store = Store::open(":memory:").unwrap();
        store.index_field("who").unwrap();
        let explain =
            format!("EXPLAIN QUERY PLAN {SELECT} WHERE {} ORDER BY r.id", by_field("who"));
        let plan: String =
            store.connection.query_row(&explain, ["Kind", "1"], |row| row.get(3)).unwrap();
        assert!(plan.contains("INDEX statistician_field_77686f (kind=? AND <expr>=?)"), "{plan}");
    }
}
