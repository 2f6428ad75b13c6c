//! Loading typed records.

use std::time::Duration;

use rusqlite::{Params, Row};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::lenient::Lenient;
use crate::convert::json::deserialize;
use crate::store::db::database::Store;
use crate::store::db::json;
use crate::store::db::sql;
use crate::store::db::views;
use crate::store::error::{RecordId, StoreError, decode};

/// About as much of its records' text as [`Store::iter`] holds at a time.
const PAGE_BYTES: usize = 64 * 1024;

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
    /// The text of its line or lines.
    pub text: String,
    /// Its fields.
    pub record: T,
}

impl Stored<String> {
    /// A row of [`SELECT`], with its fields still as JSON.
    fn of(row: &Row<'_>) -> rusqlite::Result<Self> {
        let (id, source, line, text, record): (_, _, i64, _, _) = row.try_into()?;
        Ok(Self { id: RecordId(id), source, line: line.cast_unsigned(), text, record })
    }

    fn decode<T: DeserializeOwned>(self) -> Result<Stored<T>, StoreError> {
        let Self { id, source, line, text, record: json } = self;
        match deserialize(&json).or_else(|_| decode(Lenient::record(&json))) {
            Ok(record) => Ok(Stored { id, source, line, text, record }),
            Err((field, reason)) => {
                let field = field.map_or(String::new(), |field| format!(", field `{field}`"));
                // The place in the stored JSON would read as a place in the log.
                let place = format!(" at line {} column {}", reason.line(), reason.column());
                let reason = reason.to_string().replace(&place, "");
                Err(StoreError::bad_value(format_args!(
                    "record {id} ({source}:{line}){field}: {reason}"
                )))
            }
        }
    }
}

impl Store {
    /// The records of a kind, in the order that they were stored.
    ///
    /// # Errors
    ///
    /// With the record and the field, if one does not fit `T`.
    pub fn load<T: DeserializeOwned>(&self, kind: &str) -> Result<Vec<Stored<T>>, StoreError> {
        self.select("r.kind = ?1", [kind], |_| true)
    }

    /// As [`load`](Self::load), but one record at a time, in flat memory.
    ///
    /// It holds no transaction open, so it also gives records that are stored meanwhile. A record
    /// that does not fit `T` is an error, after which the others follow.
    pub fn iter<'s, T: DeserializeOwned>(
        &'s self,
        kind: &str,
    ) -> impl Iterator<Item = Result<Stored<T>, StoreError>> + use<'s, T> {
        let (kind, mut after) = (kind.to_owned(), Some(i64::MIN));
        let pages = std::iter::from_fn(move || match self.page(&kind, after.take()?) {
            Ok(page) => {
                after = Some(page.last()?.id.0);
                Some(page.into_iter().map(Ok).collect())
            }
            Err(error) => Some(vec![Err(self.named(error))]),
        });
        pages.flatten().map(|stored| stored?.decode())
    }

    fn page(&self, kind: &str, after: i64) -> rusqlite::Result<Vec<Stored<String>>> {
        let sql = format!("{SELECT} WHERE r.kind = ?1 AND r.id > ?2 ORDER BY r.id");
        let mut query = self.connection.prepare_cached(&sql)?;
        let (mut rows, mut page, mut bytes) = (query.query((kind, after))?, Vec::new(), 0);
        while bytes < PAGE_BYTES
            && let Some(row) = rows.next()?
        {
            let stored = Stored::of(row)?;
            bytes += size_of_val(&stored) + stored.text.len() + stored.record.len();
            page.push(stored);
        }
        Ok(page)
    }

    /// The records of a kind in which a field has a value. Those of an enum are found by the fields
    /// of their variants. [`index_field`](Self::index_field) makes this quick, unless the
    /// value is a map, whose order does not count, or a `Duration`.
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
        let has = |json: &str, is_it: &dyn Fn(&str) -> bool| {
            let members = [json::members(json), json::variant_fields(json)];
            members.iter().flatten().flatten().any(|found| found.0 == field && is_it(found.1))
        };
        if wanted.starts_with(['{', '[']) && wanted.contains('{') {
            let tree = |json: &str| deserialize::<serde_json::Value>(json).ok();
            let duration = serde_json::from_str::<Duration>(&wanted).ok();
            let seconds = duration.and_then(|it| crate::Value::Duration(it).as_f64());
            let forms = [tree(&wanted), seconds.map(Into::into)];
            let is_it = |json: &str| tree(json).is_some_and(|tree| forms.contains(&Some(tree)));
            return self.select("r.kind = ?1", [kind], |json| has(json, &is_it));
        }
        // SQLite rounds integers past 63 bits, so it may offer their neighbours too.
        let is_exact = wanted.len() < 19 || !json::is_integer(&wanted);
        let condition = by_field(field, &self.places(kind, field)?);
        self.select(&condition, [kind, &wanted], |json| {
            is_exact || has(json, &|found| found == wanted)
        })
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
        self.write(|store| views::index_field(&store.connection, field))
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
            for stored in query.query_map(values, Stored::of)? {
                let stored = stored?;
                if keep(&stored.record) {
                    found.push(stored.decode()?);
                }
            }
            Ok(found)
        };
        select().map_err(|error: StoreError| self.named(error))
    }
}

fn by_field(field: &str, places: &[Option<String>]) -> String {
    format!("r.kind = ?1 AND {} IS json_extract(?2, '$')", sql::field_value(field, places))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finding_by_an_indexed_field_uses_the_index() {
        let mut store = Store::open(":memory:").unwrap();
        store.index_field("who").unwrap();
        let explain =
            format!("EXPLAIN QUERY PLAN {SELECT} WHERE {} ORDER BY r.id", by_field("who", &[None]));
        let plan: String =
            store.connection.query_row(&explain, ["Kind", "1"], |row| row.get(3)).unwrap();
        assert!(plan.contains("INDEX statistician_field_77686f (kind=? AND <expr>=?)"), "{plan}");
    }
}
