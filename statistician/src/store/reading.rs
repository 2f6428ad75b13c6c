//! A book as the store knows it, and reading kept lines with it.

use rusqlite::{Connection, OptionalExtension, params};
use serde::Serializer;

use super::error::StoreError;
use super::views;
use crate::book::Book;
use crate::input::is_skip_note;
use crate::rules::FieldType;

/// A book that has been entered in the store.
pub(super) struct Reading<'b> {
    pub book: &'b Book,
    pub id: i64,
    /// The file that it was loaded from, by which its next edition is known.
    pub path: Option<String>,
}

/// The kind of a line and its fields as JSON, if a rule of `book` takes it.
pub(super) fn record<'b, 'j>(
    book: &'b Book,
    text: &str,
    json: &'j mut Vec<u8>,
) -> Option<(&'b str, &'j str)> {
    let mut values = Vec::with_capacity(16);
    let kind = &book.kinds()[book.parse_into(text, &mut values)?.kind];
    json.clear();
    serde_json::Serializer::new(&mut *json).collect_map(kind.names().iter().zip(&values)).ok()?;
    Some((kind.name(), str::from_utf8(json).ok()?))
}

impl<'b> Reading<'b> {
    pub fn enter(connection: &Connection, book: &'b Book) -> Result<Self, StoreError> {
        let kinds = book.outline.kinds.iter().map(|kind| {
            serde_json::json!([
                kind.name.text,
                kind.rules.iter().map(|rule| &rule.text).collect::<Vec<_>>()
            ])
        });
        let rules = serde_json::json!([book.envelope(), kinds.collect::<Vec<_>>()]).to_string();
        let known = connection.query_row(
            "SELECT id FROM statistician_books WHERE rules = ?1",
            [&rules],
            |row| row.get(0),
        );
        let id = match known.optional()? {
            Some(id) => id,
            None => {
                let id = connection.query_row(
                    "INSERT INTO statistician_books (rules) VALUES (?1) RETURNING id",
                    [&rules],
                    |row| row.get(0),
                )?;
                for kind in book.kinds() {
                    let is_wide =
                        |ty| matches!(ty, FieldType::U64 | FieldType::U128 | FieldType::I128);
                    let fields = kind
                        .fields()
                        .iter()
                        .map(|field| (field.name(), is_wide(field.field_type())));
                    views::declare(connection, Some(id), kind.name(), fields)?;
                }
                id
            }
        };
        Ok(Self { book, id, path: book.path.as_deref().map(absolute) })
    }

    /// Reads the lines of the `chosen` sources again where other rules made their records, and
    /// counts the records that change. The condition may use `?2` for `value`.
    pub fn reread(
        &self,
        connection: &Connection,
        chosen: &str,
        value: &dyn rusqlite::ToSql,
    ) -> Result<u64, StoreError> {
        let mut query = connection.prepare(&format!(
            "SELECT id FROM statistician_sources WHERE book != ?1 AND {chosen}"
        ))?;
        let stale: Vec<i64> = query
            .query_map(params![self.id, value], |row| row.get(0))?
            .collect::<Result<_, _>>()?;
        let mut changed = 0;
        for source in stale {
            changed += reread_source(connection, self.book.clone(), source)?;
            connection.execute(
                "UPDATE statistician_sources SET book = ?2, book_path = ?3 WHERE id = ?1",
                params![source, self.id, self.path],
            )?;
        }
        Ok(changed)
    }

    /// Forgets the books that no source uses any more, and brings the views up to date.
    pub fn finish(&self, connection: &Connection) -> Result<(), StoreError> {
        connection.execute("DELETE FROM statistician_books WHERE id != ?1 AND id NOT IN (SELECT book FROM statistician_sources WHERE book NOT NULL)", [self.id])?;
        views::refresh(connection)
    }
}

fn absolute(path: &std::path::Path) -> String {
    path.canonicalize().as_deref().unwrap_or(path).to_string_lossy().into_owned()
}

fn reread_source(connection: &Connection, mut book: Book, source: i64) -> Result<u64, StoreError> {
    // The update leaves the index that this query walks as it is.
    let mut query = connection.prepare_cached(
        "SELECT id, text, read_on FROM statistician_records WHERE source = ?1 ORDER BY line",
    )?;
    let mut update = connection.prepare_cached(
        "UPDATE statistician_records SET kind = ?2, fields = ?3 WHERE id = ?1 AND (kind IS NOT ?2 OR fields IS NOT ?3)",
    )?;
    let (mut json, mut changed) = (Vec::new(), 0);
    for row in query.query_map([source], |row| <(i64, String, String)>::try_from(row))? {
        let (id, text, read_on) = row?;
        // Stamps without a year must not move to a later one because time has passed.
        book = book.as_of(read_on.parse().map_err(StoreError::bad_value)?);
        let (kind, fields) =
            record(&book, &text, &mut json).filter(|_| !is_skip_note(&text)).unzip();
        changed += update.execute(params![id, kind, fields])? as u64;
    }
    Ok(changed)
}
