//! A book as the store knows it, and reading kept lines with it.

use std::path::Path;

use jiff::civil::Date;
use rusqlite::{Connection, OptionalExtension, params};
use serde::Serializer;

use super::catalog::{self, Declared};
use super::error::{StoreError, StoreErrorKind};
use super::views;
use crate::book::Book;
use crate::input::{Line, is_skip_note};

/// A book that has been entered in the store.
pub(super) struct Reading<'b> {
    pub book: &'b Book,
    pub id: i64,
    /// The regular file that it was loaded from, by which its next edition is known.
    pub path: Option<String>,
    /// Its entry in `statistician_books`.
    rules: String,
}

/// What reading a source again did to its lines.
#[derive(Default)]
struct Changes {
    changed: u64,
    records_before: u64,
    records_after: u64,
    /// The records before that are records still.
    records_kept: u64,
}

/// The kind of a line and its fields as JSON, if a rule of `book` takes it.
pub(super) fn record<'b, 'j>(
    book: &'b Book,
    line: Line<'_>,
    json: &'j mut Vec<u8>,
) -> Option<(&'b str, &'j str)> {
    if line.is_too_long() {
        return None;
    }
    let mut values = Vec::with_capacity(16);
    let kind = &book.kinds()[book.parse_into(line.text(), &mut values)?.kind];
    json.clear();
    serde_json::Serializer::new(&mut *json).collect_map(kind.names().iter().zip(&values)).ok()?;
    Some((kind.name(), str::from_utf8(json).ok()?))
}

/// Forgets the books that no source uses, other than `spared`. Says whether there were any.
pub(super) fn forget_books(connection: &Connection, spared: Option<i64>) -> rusqlite::Result<bool> {
    let delete = "DELETE FROM statistician_books AS b WHERE id IS NOT ?1
                  AND NOT EXISTS (SELECT * FROM statistician_sources WHERE book = b.id)";
    Ok(connection.execute(delete, [spared])? > 0)
}

impl<'b> Reading<'b> {
    /// The caller brings the views up to date.
    pub fn enter(connection: &Connection, book: &'b Book) -> Result<Self, StoreError> {
        let kinds = book.outline.kinds.iter().map(|kind| {
            serde_json::json!([
                kind.name.text,
                kind.rules.iter().map(|rule| &rule.text).collect::<Vec<_>>()
            ])
        });
        let rules = serde_json::json!([book.envelope(), kinds.collect::<Vec<_>>()]).to_string();
        let mut reading =
            Self { book, id: 0, path: book.path.as_deref().and_then(regular_file), rules };
        reading.find_or_insert(connection).map(|_| reading)
    }

    /// Enters the book again if another import has found it unused meanwhile.
    pub fn renew(&mut self, connection: &Connection) -> Result<(), StoreError> {
        if self.find_or_insert(connection)? { views::refresh(connection) } else { Ok(()) }
    }

    /// Sets `id`, and says whether the book is new.
    fn find_or_insert(&mut self, connection: &Connection) -> Result<bool, StoreError> {
        let id = |sql| connection.query_row(sql, [&self.rules], |row| row.get(0));
        if let Some(known) = id("SELECT id FROM statistician_books WHERE rules = ?1").optional()? {
            self.id = known;
            return Ok(false);
        }
        self.id = id("INSERT INTO statistician_books (rules) VALUES (?1) RETURNING id")?;
        for kind in self.book.kinds() {
            let fields = kind.fields().iter().map(Declared::of);
            catalog::declare(connection, Some(self.id), kind.name(), fields)?;
            catalog::check_width(connection, kind.name())?;
        }
        Ok(true)
    }

    /// Says whether there were any.
    pub fn forget_unused_books(&self, connection: &Connection) -> rusqlite::Result<bool> {
        forget_books(connection, Some(self.id))
    }

    /// The sources whose records other rules from the same file have made.
    pub fn read_by_earlier_editions(&self, connection: &Connection) -> rusqlite::Result<Vec<i64>> {
        let mut query = connection.prepare(
            "SELECT id FROM statistician_sources
             WHERE book IN (SELECT id FROM statistician_books WHERE id != ?1) AND book_path = ?2",
        )?;
        query.query_map(params![self.id, self.path], |row| row.get(0))?.collect()
    }

    /// Reads the lines of a source again where other rules, or another date than `as_of`, made
    /// their records. Counts the records that change.
    pub fn reread(
        &self,
        connection: &Connection,
        source: i64,
        as_of: Option<Date>,
        is_forced: bool,
    ) -> Result<u64, StoreError> {
        let (book, book_path, path): (i64, Option<String>, String) = connection
            .prepare_cached("SELECT book, book_path, path FROM statistician_sources WHERE id = ?1")?
            .query_row([source], |row| row.try_into())?;
        let redated = match as_of {
            Some(date) => connection.execute(
                "UPDATE statistician_records SET read_on = ?2 WHERE source = ?1 AND read_on != ?2",
                (source, date.to_string()),
            )?,
            None => 0,
        };
        if book == self.id && redated == 0 {
            return Ok(0);
        }
        let changes = reread_lines(connection, self.book.clone(), source)?;
        if !is_forced && changes.suggest_wrong_book(book_path == self.path) {
            let (before, lost) =
                (changes.records_before, changes.records_before - changes.records_kept);
            let message = format!(
                "{path}: these rules would turn {lost} of its {before} stored records into unmatched lines; \
                 if they are the right rules, use --force"
            );
            return Err(StoreError::new(StoreErrorKind::WrongBook, message));
        }
        connection.execute(
            "UPDATE statistician_sources SET book = ?2, book_path = ?3 WHERE id = ?1",
            params![source, self.id, self.path],
        )?;
        Ok(changes.changed)
    }
}

impl Changes {
    /// An edit may well narrow a book, while another book may take a few lines by chance.
    fn suggest_wrong_book(&self, is_same_file: bool) -> bool {
        match is_same_file {
            true => self.records_kept == 0 && self.records_after < self.records_before,
            false => self.records_kept * 10 < self.records_before,
        }
    }
}

/// A pipe has none: the shell gives every `<(...)` the same path.
fn regular_file(path: &Path) -> Option<String> {
    let path = path.canonicalize().ok().filter(|path| path.is_file())?;
    // Where `/dev/fd/N` is no link, it stands for whichever file was opened there.
    (!path.starts_with("/dev/fd")).then(|| path.to_string_lossy().into_owned())
}

fn reread_lines(
    connection: &Connection,
    mut book: Book,
    source: i64,
) -> Result<Changes, StoreError> {
    // The update leaves the index that this query walks as it is.
    let mut query = connection.prepare_cached(
        "SELECT id, text, read_on, kind NOT NULL FROM statistician_records WHERE source = ?1 ORDER BY line",
    )?;
    let mut update = connection.prepare_cached(
        "UPDATE statistician_records SET kind = ?2, fields = ?3 WHERE id = ?1 AND (kind IS NOT ?2 OR fields IS NOT ?3)",
    )?;
    let (mut json, mut changes) = (Vec::new(), Changes::default());
    for row in query.query_map([source], |row| <(i64, String, String, bool)>::try_from(row))? {
        let (id, text, read_on, was_record) = row?;
        // Stamps without a year must not move to a later one because time has passed.
        book = book.as_of(read_on.parse().map_err(StoreError::bad_value)?);
        let (kind, fields) =
            record(&book, Line::new(0, &text), &mut json).filter(|_| !is_skip_note(&text)).unzip();
        changes.changed += update.execute(params![id, kind, fields])? as u64;
        changes.records_before += u64::from(was_record);
        changes.records_after += u64::from(kind.is_some());
        changes.records_kept += u64::from(was_record && kind.is_some());
    }
    Ok(changes)
}
