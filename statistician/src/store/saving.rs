//! Saving typed records.

use std::collections::BTreeMap;

use jiff::Timestamp;
use rusqlite::{OptionalExtension, params};
use serde::Serialize;
use serde_json::value::RawValue;

use super::catalog::{self, Declared};
use super::database::Store;
use super::error::{RecordId, StoreError};
use super::schema::Ids;
use super::{variant, views};
use crate::input::Line;

/// The name and the JSON text of each member of an object, which keeps every digit of a number.
type Members<'j> = Vec<(String, &'j str)>;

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
            if catalog::declare(connection, None, kind, fields(&json, is_variant))? {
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

/// The members of a JSON object, in the order that they were written in.
pub(super) fn members(json: &str) -> Option<Members<'_>> {
    let members: BTreeMap<String, &RawValue> = serde_json::from_str(json).ok()?;
    let mut members: Members<'_> =
        members.into_iter().map(|(name, value)| (name, value.get())).collect();
    members.sort_by_key(|(_, value)| value.as_ptr());
    Some(members)
}

/// The members inside `{"Variant": {...}}`.
pub(super) fn variant_fields(json: &str) -> Option<Members<'_>> {
    match members(json)?[..] {
        [(_, inner)] => members(inner),
        _ => None,
    }
}

/// The fields of a saved record, as far as their values tell.
pub(super) fn fields(json: &str, is_variant: bool) -> Vec<Declared> {
    let declared = |(name, value): (String, &str), variant| Declared {
        name: Some(name),
        variant,
        is_wide: is_integer(value) && value.parse::<i64>().is_err(),
        has_fraction: is_instant_with_fraction(value.trim_matches('"')),
    };
    let outer = members(json).unwrap_or_default();
    let variant = outer.first().filter(|_| is_variant).map(|member| member.0.clone());
    let mut fields: Vec<_> = outer.into_iter().map(|member| declared(member, None)).collect();
    if variant.is_some() {
        let inner = variant_fields(json).unwrap_or_default();
        fields.extend(inner.into_iter().map(|member| declared(member, variant.clone())));
        fields.push(Declared { variant, ..Declared::default() });
    }
    fields
}

pub(super) fn is_integer(json: &str) -> bool {
    json.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
}

fn is_instant_with_fraction(text: &str) -> bool {
    text.ends_with('Z') && text.get(19..20) == Some(".") && text.parse::<Timestamp>().is_ok()
}
