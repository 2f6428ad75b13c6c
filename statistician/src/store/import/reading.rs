//! A book as the store knows it, and reading kept lines with it.

use std::path::Path;
use std::sync::Arc;

use jiff::fmt::temporal::{DateTimeParser, DateTimePrinter};
use jiff::tz::TimeZone;
use rusqlite::{Connection, OptionalExtension, params};

use super::context::InContext;
use super::entry::entry;
use super::matching::Matching;
use super::recorder::{Changes, Recorder};
use crate::book::Book;
use crate::convert::Clock;
use crate::store::db::catalog::{self, Declared};
use crate::store::db::views;
use crate::store::error::{StoreError, StoreErrorKind};

/// A book that has been entered in the store.
#[derive(Clone)]
pub(super) struct Reading<'b> {
    pub book: &'b Book,
    pub id: i64,
    /// The regular file that it was loaded from, by which its next edition is known.
    pub path: Option<String>,
    /// Its entry in `statistician_books`.
    rules: Arc<str>,
    /// The most bytes in a record of several lines.
    pub limit: usize,
    /// Whether the book may take a log's records away.
    is_forced: bool,
}

/// Forgets the books that no source uses, other than `spared`. Says whether there were any.
pub(super) fn forget_books(connection: &Connection, spared: Option<i64>) -> rusqlite::Result<bool> {
    let delete = "DELETE FROM statistician_books AS b WHERE id IS NOT ?1
                  AND NOT EXISTS (SELECT * FROM statistician_sources WHERE book = b.id)";
    Ok(connection.execute(delete, [spared])? > 0)
}

impl<'b> Reading<'b> {
    /// The caller brings the views up to date.
    pub fn enter(
        connection: &Connection,
        book: &'b Book,
        limit: usize,
        is_forced: bool,
    ) -> Result<Self, StoreError> {
        let path = book.path.as_deref().and_then(regular_file);
        let rules = entry(book).to_string().into();
        let mut reading = Self { book, id: 0, path, rules, limit, is_forced };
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
        let kinds = self.book.kinds().iter().enumerate();
        for (_, kind) in kinds.filter(|kind| !self.book.is_heading(kind.0)) {
            let fields = kind.fields().iter().map(Declared::of);
            catalog::declare(connection, self.id, kind.name(), fields)?;
            catalog::check_width(connection, kind.name())?;
        }
        Ok(true)
    }

    /// Says whether there were any.
    pub fn forget_unused_books(&self, connection: &Connection) -> rusqlite::Result<bool> {
        forget_books(connection, Some(self.id))
    }

    /// Reads again the sources whose records other rules from the same file have made, with the
    /// same options, and brings the views up to date. Counts the records that change.
    pub fn replace_earlier_editions(&self, connection: &Connection) -> Result<u64, StoreError> {
        let mut query = connection.prepare(
            "SELECT id FROM statistician_sources
             WHERE book_path = ?2 AND book IN (SELECT id FROM statistician_books
                 WHERE id != ?1 AND rules -> '$[2].options' IS ?3 -> '$[2].options')",
        )?;
        let sources = query.query_map(params![self.id, self.path, self.rules], |row| row.get(0))?;
        let mut changed = 0;
        for source in sources.collect::<Result<Vec<_>, _>>()? {
            changed += self.reread(connection, source, &Clock::default())?;
        }
        self.forget_unused_books(connection)?;
        views::refresh(connection).map(|()| changed)
    }

    /// What writes the rows of a source.
    pub fn recorder(
        &self,
        connection: &Connection,
        source: i64,
    ) -> Result<Recorder<'b>, StoreError> {
        Recorder::new(connection, self.matching(connection, source)?, self.limit)
    }

    /// What matches them, in the zone that the source has.
    pub fn matching(
        &self,
        connection: &Connection,
        source: i64,
    ) -> Result<Matching<'b>, StoreError> {
        Ok(Matching::new(self.book, source, zone_of(connection, source)?))
    }

    /// What makes their records instead, if the book has context.
    pub fn context(
        &self,
        connection: &Connection,
        source: i64,
    ) -> Result<Option<InContext<'b>>, StoreError> {
        let new = |zone| InContext::new(self.book, [self.id, source], zone, self.limit);
        self.book.has_context().then(|| zone_of(connection, source).map(new)).transpose()
    }

    /// Reads the lines of a source again where other rules made their records, or another date or
    /// zone than those that `named` has. Counts the records that change.
    pub fn reread(
        &self,
        connection: &Connection,
        source: i64,
        named: &Clock,
    ) -> Result<u64, StoreError> {
        let (book, book_path, path): (i64, Option<String>, String) = connection
            .prepare_cached("SELECT book, book_path, path FROM statistician_sources WHERE id = ?1")?
            .query_row([source], |row| row.try_into())?;
        if !set_clock(connection, source, named)? && book == self.id {
            return Ok(0);
        }
        let mut recorder = self.recorder(connection, source)?;
        recorder.reread(connection, source, 1..=i64::MAX)?;
        let mut changes = recorder.changes;
        if let Some(mut context) = self.context(connection, source)? {
            context.catch_up(connection, &mut changes)?;
        }
        if !self.is_forced && changes.suggest_wrong_book(book_path == self.path) {
            let (before, lost) = (
                changes.records_before,
                changes.records_before.saturating_sub(changes.records_kept),
            );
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

fn zone_of(connection: &Connection, source: i64) -> Result<Option<TimeZone>, StoreError> {
    let zone: Option<String> = connection
        .prepare_cached("SELECT zone FROM statistician_sources WHERE id = ?1")?
        .query_row([source], |row| row.get(0))?;
    let zone = zone.map(|name| DateTimeParser::new().parse_time_zone(name));
    zone.transpose().map_err(StoreError::bad_value)
}

/// A pipe has none: the shell gives every `<(...)` the same path.
fn regular_file(path: &Path) -> Option<String> {
    let path = path.canonicalize().ok().filter(|path| path.is_file())?;
    // Where `/dev/fd/N` is no link, it stands for whichever file was opened there.
    (!path.starts_with("/dev/fd")).then(|| path.to_string_lossy().into_owned())
}

/// Gives a source the date and the zone that are named. Says whether either is new to it.
pub(super) fn set_clock(
    connection: &Connection,
    source: i64,
    named: &Clock,
) -> Result<bool, StoreError> {
    let mut changed = 0;
    if let Some(date) = named.as_of {
        let update =
            "UPDATE statistician_records SET read_on = ?2 WHERE source = ?1 AND read_on != ?2";
        changed += connection.execute(update, (source, date.to_string()))?;
    }
    if let Some(zone) = &named.zone {
        let name = DateTimePrinter::new().time_zone_to_string(zone).map_err(|_| {
            StoreError::bad_value("the zone has no name, so the store cannot keep it")
        })?;
        let update = "UPDATE statistician_sources SET zone = ?2 WHERE id = ?1 AND zone IS NOT ?2";
        changed += connection.execute(update, (source, name))?;
    }
    Ok(changed > 0)
}
