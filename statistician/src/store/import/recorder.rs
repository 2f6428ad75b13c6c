//! Joins the lines of one source into records, and writes their rows.
//!
//! The last record of a log is written like any other, and rewritten if more of it comes. So the
//! rows never depend on where an import has stopped.

use jiff::civil::Date;
use rusqlite::{Connection, params};
use serde::Serializer;

use super::joined::{Joined, KeptRow};
use super::kept::Kept;
use crate::book::Book;
use crate::input::framer::{Framer, Role};
use crate::input::{Flaw, Line};
use crate::store::db::schema::Ids;
use crate::store::error::StoreError;

pub(super) struct Recorder {
    /// In the zone of the source.
    book: Book,
    source: i64,
    /// The most bytes in a record.
    limit: usize,
    framer: Framer,
    /// The last row, which is written when the next begins.
    row: Pending,
    next_id: i64,
    json: Vec<u8>,
    pub changes: Changes,
}

#[derive(Default)]
struct Pending {
    id: Option<i64>,
    lines: Joined,
    is_framed: bool,
    flaw: Option<Flaw>,
    /// The date from which stamps without a year get one.
    read_on: Date,
    /// Its lines that were part of a record before.
    matched_before: u64,
    is_written: bool,
}

/// What has become of the rows that were there before.
#[derive(Default)]
pub(super) struct Changes {
    pub changed: u64,
    pub records_before: u64,
    pub records_after: u64,
    /// The records before that are records still, or part of one.
    pub records_kept: u64,
}

/// What the store has of a line that is read again.
#[derive(Clone, Copy)]
struct Past {
    /// The row that it starts.
    id: Option<i64>,
    is_matched: bool,
    read_on: Date,
}

impl Recorder {
    pub fn new(
        connection: &Connection,
        book: Book,
        source: i64,
        limit: usize,
    ) -> Result<Self, StoreError> {
        let (framer, row, json, changes) = Default::default();
        let next_id = Ids::Records.next(connection)?;
        Ok(Self { book, source, limit, framer, row, next_id, json, changes })
    }

    /// Goes on after the last line of the source.
    pub fn reopened(mut self, connection: &Connection) -> Result<Self, StoreError> {
        let Some(boundary) = &self.book.boundary else { return Ok(self) };
        let last = KeptRow::up_to(connection, self.source, i64::MAX)?;
        let end = last.as_ref().map_or(0, |row| row.lines.last.cast_signed());
        let is_last = !Kept::exists_after(connection, self.source, end)?;
        if let Some(row) = last {
            for line in row.lines.lines() {
                self.framer.step(boundary, usize::MAX, line);
            }
            self.row = Pending { is_written: true, ..Pending::of(row)? };
        }
        if !is_last || !self.row.is_framed && end > 0 {
            self.framer.close();
        }
        Ok(self)
    }

    /// Adds a line that is not blank, after the blank ones before it. Says whether it continues a
    /// record.
    pub fn add(
        &mut self,
        connection: &Connection,
        blanks: &Joined,
        line: Line<'_>,
        today: Date,
    ) -> Result<bool, StoreError> {
        self.push(connection, blanks, line, Past { id: None, is_matched: false, read_on: today })
    }

    /// Frames and reads again all rows after the line `after`, where a record starts.
    pub fn reread(&mut self, connection: &Connection, mut after: i64) -> Result<(), StoreError> {
        let mut blanks = Joined::default();
        while let Some(row) = KeptRow::after(connection, self.source, after)? {
            let first = row.lines.first.cast_signed();
            if self.framer.is_open() && first > after + 1 {
                let deleted = "SELECT 1 FROM statistician_deleted
                               WHERE source = ?1 AND line > ?2 AND line < ?3";
                if connection.prepare_cached(deleted)?.exists([self.source, after, first])? {
                    self.framer.close();
                }
            }
            self.changes.records_before += u64::from(row.is_matched);
            let read_on = date(&row.read_on)?;
            let mut past = Past { id: Some(row.id), is_matched: row.is_matched, read_on };
            for line in row.lines.lines() {
                if line.is_blank() {
                    blanks.push(line);
                } else {
                    self.push(connection, &blanks, line, past)?;
                    blanks.clear();
                    past = Past { id: None, is_matched: false, read_on };
                }
            }
            after = row.lines.last.cast_signed();
        }
        self.flush(connection)
    }

    /// Writes a row with other lines than it has, whatever its neighbours are.
    pub fn rewrite(&mut self, connection: &Connection, row: KeptRow) -> Result<(), StoreError> {
        let flaw = row.lines.lines().next().and_then(|line| line.flaw);
        self.row = Pending { flaw, ..Pending::of(row)? };
        self.flush(connection).map(|()| self.row = Pending::default())
    }

    fn push(
        &mut self,
        connection: &Connection,
        blanks: &Joined,
        line: Line<'_>,
        past: Past,
    ) -> Result<bool, StoreError> {
        let mut role = None;
        if let Some(boundary) = &self.book.boundary {
            // Of blank lines between rows, the store has only the numbers.
            let is_apart = past.id.is_some() && line.number > self.row.lines.last + 1;
            let next = if is_apart { self.row.lines.next_number() } else { line.number };
            let gap = || blanks.lines().chain((next..line.number).map(|at| Line::new(at, "")));
            for blank in gap().take(self.limit.saturating_add(1)) {
                self.framer.step(boundary, self.limit, blank);
            }
            role = Some(self.framer.step(boundary, self.limit, line));
            if role == Some(Role::Continues) {
                gap().chain([line]).for_each(|line| self.row.lines.push(line));
                self.row.is_written = false;
                self.row.matched_before += u64::from(past.is_matched);
                return past.id.map_or(Ok(()), |id| self.delete(connection, id)).map(|()| true);
            }
        }
        self.flush(connection)?;
        let mut lines = std::mem::take(&mut self.row.lines);
        lines.clear();
        lines.push(line);
        let is_framed = role == Some(Role::Starts);
        self.row = Pending {
            id: past.id,
            lines,
            is_framed,
            flaw: line.flaw.or(role.filter(|_| !is_framed).map(|_| Flaw::OutsideRecord)),
            read_on: past.read_on,
            matched_before: past.is_matched.into(),
            is_written: false,
        };
        Ok(false)
    }

    /// Writes the last row as far as it has come.
    pub fn flush(&mut self, connection: &Connection) -> Result<(), StoreError> {
        let Self { book, row, json, changes, .. } = self;
        if row.lines.is_empty() || std::mem::replace(&mut row.is_written, true) {
            return Ok(());
        }
        // Stamps without a year must not move to a later one because time has passed.
        book.rules.clock.as_of = Some(row.read_on);
        let (kind, fields) =
            record(book, Line { flaw: row.flaw, ..row.lines.whole() }, json).unzip();
        changes.records_after += u64::from(kind.is_some());
        changes.records_kept += kind.map_or(0, |_| row.matched_before);
        let Joined { first, last, text, .. } = &row.lines;
        let (first, last) = (first.cast_signed(), row.is_framed.then_some(last.cast_signed()));
        let (container, read_on) = (row.lines.container(), row.read_on.to_string());
        let id = row.id.unwrap_or(self.next_id);
        if row.id.replace(id).is_none() {
            let insert = "INSERT INTO statistician_records
                              (id, kind, fields, line, last_line, text, container, read_on, source)
                          VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)";
            let row = params![id, kind, fields, first, last, text, container, read_on, self.source];
            connection.prepare_cached(insert)?.execute(row)?;
            self.next_id += 1;
            changes.changed += u64::from(kind.is_some());
            return Ok(());
        }
        // Apart, because a row that is only read again should leave most indexes as they are.
        let update = "UPDATE statistician_records SET kind = ?2, fields = ?3
                      WHERE id = ?1 AND (kind, fields) IS NOT (?2, ?3)";
        changes.changed += connection.prepare_cached(update)?.execute((id, kind, fields))? as u64;
        let update = "UPDATE statistician_records
                      SET line = ?2, last_line = ?3, text = ?4, container = ?5, read_on = ?6
                      WHERE id = ?1 AND (line, last_line, text, container) IS NOT (?2, ?3, ?4, ?5)";
        connection.prepare_cached(update)?.execute((id, first, last, text, container, read_on))?;
        Ok(())
    }

    /// For a row whose lines have joined the record before it.
    fn delete(&mut self, connection: &Connection, id: i64) -> Result<(), StoreError> {
        Ids::Records.retire(connection)?;
        connection
            .prepare_cached("DELETE FROM statistician_records WHERE id = ?1")?
            .execute([id])?;
        Ok(())
    }
}

impl Pending {
    fn of(row: KeptRow) -> Result<Self, StoreError> {
        let KeptRow { id, lines, is_framed, read_on, .. } = row;
        Ok(Self { id: Some(id), lines, is_framed, read_on: date(&read_on)?, ..Self::default() })
    }
}

fn date(read_on: &str) -> Result<Date, StoreError> {
    read_on.parse().map_err(StoreError::bad_value)
}

/// The kind of a line and its fields as JSON, if a rule of `book` takes it.
fn record<'b, 'j>(
    book: &'b Book,
    line: Line<'_>,
    json: &'j mut Vec<u8>,
) -> Option<(&'b str, &'j str)> {
    let mut values = Vec::with_capacity(16);
    let kind = &book.kinds()[book.parse_line_into(line, &mut values)?.kind];
    json.clear();
    serde_json::Serializer::new(&mut *json).collect_map(kind.names().iter().zip(&values)).ok()?;
    Some((kind.name(), str::from_utf8(json).ok()?))
}
