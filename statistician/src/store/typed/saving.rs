//! Saving typed records.

use rusqlite::{OptionalExtension, params};
use serde::Serialize;

use super::variant;
use crate::input::Line;
use crate::store::db::catalog;
use crate::store::db::database::Store;
use crate::store::db::json::fields;
use crate::store::db::schema::Ids;
use crate::store::db::views;
use crate::store::error::{RecordId, StoreError};

impl Store {
    /// Saves a record that serializes as a struct, a map or a variant of an enum, with the line
    /// that it came from.
    ///
    /// Saving the same line of the same source again replaces the record, and keeps its id and
    /// attributes. Imports never touch saved records.
    ///
    /// # Errors
    ///
    /// If the record does not serialize so, the kind cannot have a view, or SQLite fails.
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
        let mut json = serde_json::to_string(record).map_err(|error| refusal(&error))?;
        let is_variant = variant::is_variant(record);
        if is_variant && json.starts_with('"') {
            // serde reads a unit variant in this form too.
            json = format!("{{{json}:null}}");
        }
        if !json.trim_start().starts_with('{') {
            return Err(refusal(&"it does not serialize as a struct, a map or an enum"));
        }
        let number = i64::try_from(line.number()).map_err(|error| refusal(&error))?;
        self.write(|store| {
            let connection = &store.connection;
            if catalog::declare_more(connection, None, kind, fields(&json, is_variant))? {
                catalog::check_width(connection, kind)?;
                views::refresh(connection)?;
            }
            let mut upsert = connection.prepare_cached(
                "INSERT INTO statistician_records (id, source, line, kind, fields, text) VALUES (?1, ?2, ?3, ?4, ?5, ?6)
                 ON CONFLICT (source, line) DO UPDATE SET kind = ?4, fields = ?5, text = ?6 RETURNING id",
            )?;
            let (id, source) = (Ids::Records.next(connection)?, store.saved_source(source)?);
            let values = params![id, source, number, kind, json, line.text()];
            Ok(RecordId(upsert.query_row(values, |row| row.get(0))?))
        })
    }

    fn saved_source(&self, path: &str) -> rusqlite::Result<i64> {
        let mut known = self.connection.prepare_cached(
            "SELECT id FROM statistician_sources WHERE path = ?1 AND book IS NULL",
        )?;
        if let Some(id) = known.query_row([path], |row| row.get(0)).optional()? {
            return Ok(id);
        }
        let id = Ids::Sources.next(&self.connection)?;
        let insert = "INSERT INTO statistician_sources (id, path) VALUES (?1, ?2)";
        self.connection.execute(insert, (id, path)).map(|_| id)
    }
}
