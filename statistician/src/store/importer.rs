//! The state of one import. Every transaction of it leaves the store as a shorter log would.

use rusqlite::{Connection, OptionalExtension, params};

use super::error::{StoreError, StoreErrorKind};
use super::kept::{Kept, digest};
use super::reading::{Reading, record};
use super::recognise::{Incoming, Recogniser, Verdict};
use super::schema::Ids;
use super::views;
use crate::book::Book;
use crate::input::{Batch, Warning};

/// What an import did. Blank lines are neither stored nor counted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Import {
    /// The lines that are new to the store.
    pub added: u64,
    /// The lines that it had already.
    pub known: u64,
    /// The lines that it had only in part, and now has whole.
    pub mended: u64,
    /// The lines of the input, new or not, that no rule takes.
    pub unmatched: u64,
    /// The kept lines, of any source, whose record changed because the rules or the date did.
    pub reread: u64,
    /// What was wrong with input that could still be read.
    pub warnings: Vec<Warning>,
}

pub(super) struct Importer<'i> {
    reading: Reading<'i>,
    path: String,
    /// Whether the book may take a log's records away.
    is_forced: bool,
    recogniser: Recogniser,
    /// The source that new lines go to, while no other import is ahead in it.
    growing: Option<i64>,
    /// The source that has been brought under this book.
    adopted: Option<i64>,
    last_line: i64,
    is_unended: bool,
    next_id: i64,
    /// The date from which stamps without a year get one.
    today: String,
    json: Vec<u8>,
    import: Import,
}

impl<'i> Importer<'i> {
    /// Enters the book, and reads again what an earlier edition of it has read.
    pub fn new(
        connection: &Connection,
        book: &'i Book,
        path: String,
        is_forced: bool,
    ) -> Result<Self, StoreError> {
        let reading = Reading::enter(connection, book)?;
        let mut import = Import::default();
        for source in reading.read_by_earlier_editions(connection)? {
            import.reread += reading.reread(connection, source, None, is_forced)?;
        }
        reading.forget_unused_books(connection)?;
        views::refresh(connection)?;
        Ok(Self {
            reading,
            path,
            is_forced,
            recogniser: Recogniser::default(),
            growing: None,
            adopted: None,
            last_line: 0,
            is_unended: false,
            next_id: 0,
            today: String::new(),
            json: Vec::new(),
            import,
        })
    }

    /// Starts a transaction, before which another program may have written.
    pub fn resume(&mut self, connection: &Connection) -> Result<(), StoreError> {
        self.reading.renew(connection)?;
        self.next_id = Ids::Records.next(connection)?;
        let Some(source) = self.source() else { return Ok(()) };
        let query = "SELECT book FROM statistician_sources WHERE id = ?1";
        let book: Option<i64> =
            connection.query_row(query, [source], |row| row.get(0)).optional()?;
        let interference = match book {
            None => "has deleted the records of",
            Some(book) if self.adopted == Some(source) && book != self.reading.id => {
                "is using other rules on"
            }
            Some(_) => {
                if self.growing.is_some()
                    && Kept::next(connection, source, self.last_line)?.is_some()
                {
                    // Another import of the same log is ahead, so the next lines may be known.
                    self.growing = None;
                    self.recogniser = Recogniser::within(source, self.last_line);
                }
                return Ok(());
            }
        };
        let message =
            format!("another program {interference} {}; try again when it has finished", self.path);
        Err(StoreError::new(StoreErrorKind::Busy, message))
    }

    pub fn add(&mut self, connection: &Connection, batch: &Batch) -> Result<(), StoreError> {
        let mut insert = connection.prepare_cached(
            "INSERT INTO statistician_records (id, source, line, kind, fields, text, read_on)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)",
        )?;
        self.today = self.reading.book.rules().clock.today().to_string();
        self.import.warnings.extend_from_slice(batch.warnings());
        let path = self.path.clone();
        for line in batch.lines().filter(|line| !line.is_blank()) {
            let incoming = Incoming { line, settled: batch.settled_start(line), path: &path };
            self.last_line = line.number().cast_signed();
            self.is_unended = incoming.settled.is_some();
            if self.growing.is_none() {
                self.recognise(connection, incoming)?;
            }
            let Some(source) = self.growing else { continue };
            let (kind, fields) = record(self.reading.book, line, &mut self.json).unzip();
            let (id, text) = (self.next_id, line.text());
            insert.execute(params![id, source, self.last_line, kind, fields, text, self.today])?;
            self.next_id += 1;
            self.import.added += 1;
            note_unended(connection, source, incoming)?;
        }
        Ok(())
    }

    /// Counts or mends a line that the store has, and starts `growing` at one that it has not.
    fn recognise(
        &mut self,
        connection: &Connection,
        incoming: Incoming<'_>,
    ) -> Result<(), StoreError> {
        let in_common = self.recogniser.matched_through;
        match self.recogniser.judge(connection, incoming)? {
            Verdict::Known => self.import.known += 1,
            Verdict::Mends { source, line } => {
                self.adopt(connection, source, self.is_forced)?;
                self.mend(connection, source, line, incoming)?;
            }
            Verdict::Grown(source) => {
                self.adopt(connection, source, self.is_forced)?;
                note_ended(connection, source, in_common)?;
                self.growing = Some(source);
            }
            Verdict::Diverges(lookalike) => {
                let source = self.branch_from(connection, lookalike, in_common)?;
                // The other log keeps its records, whatever becomes of these copies.
                self.adopt(connection, source, true)?;
                self.growing = Some(source);
            }
        }
        Ok(())
    }

    /// Puts a line in the place of the line `old`, which was not whole. A deleted one stays so.
    fn mend(
        &mut self,
        connection: &Connection,
        source: i64,
        old: i64,
        incoming: Incoming<'_>,
    ) -> Result<(), StoreError> {
        let text = incoming.line.text();
        let (kind, fields) = record(self.reading.book, incoming.line, &mut self.json).unzip();
        self.import.mended += connection.execute(
            "UPDATE statistician_records SET line = ?3, kind = ?4, fields = ?5, text = ?6, read_on = ?7
             WHERE source = ?1 AND line = ?2",
            params![source, old, self.last_line, kind, fields, text, self.today],
        )? as u64;
        self.import.known += connection.execute(
            "UPDATE statistician_deleted SET line = ?3, digest = ?4 WHERE source = ?1 AND line = ?2",
            [source, old, self.last_line, digest(incoming.settled.unwrap_or(text))],
        )? as u64;
        note_ended(connection, source, old)?;
        if Kept::next(connection, source, self.last_line)?.is_none() {
            note_unended(connection, source, incoming)?;
        }
        Ok(())
    }

    /// Starts a source with the lines that the input has in common with another, such as a banner.
    fn branch_from(
        &mut self,
        connection: &Connection,
        lookalike: Option<i64>,
        in_common: i64,
    ) -> Result<i64, StoreError> {
        let source = Ids::Sources.next(connection)?;
        connection.execute(
            "INSERT INTO statistician_sources (id, path, book)
             VALUES (?1, ?2, coalesce((SELECT book FROM statistician_sources WHERE id = ?3), ?4))",
            params![source, self.path, lookalike, self.reading.id],
        )?;
        let Some(lookalike) = lookalike else { return Ok(source) };
        self.next_id += connection.execute(
            "INSERT INTO statistician_records (id, source, line, kind, fields, text, read_on, last_line, container)
             SELECT ?4 - 1 + row_number() OVER (ORDER BY line), ?1, line, kind, fields, text, read_on, last_line, container
             FROM statistician_records WHERE source = ?2 AND line <= ?3",
            [source, lookalike, in_common, self.next_id],
        )? as i64;
        let deleted = connection.execute(
            "INSERT INTO statistician_deleted
             SELECT ?1, line, digest FROM statistician_deleted WHERE source = ?2 AND line <= ?3",
            [source, lookalike, in_common],
        )? as u64;
        self.import.added += self.import.known.saturating_sub(deleted);
        self.import.known = deleted;
        Ok(source)
    }

    /// Brings the kept lines of a source under the current rules, and under the date if one is named.
    fn adopt(
        &mut self,
        connection: &Connection,
        source: i64,
        is_forced: bool,
    ) -> Result<(), StoreError> {
        if self.adopted.replace(source) != Some(source) {
            let as_of = self.reading.book.rules().clock.as_of;
            self.import.reread += self.reading.reread(connection, source, as_of, is_forced)?;
            if self.reading.forget_unused_books(connection)? {
                views::refresh(connection)?;
            }
        }
        Ok(())
    }

    fn source(&self) -> Option<i64> {
        self.growing.or_else(|| self.recogniser.source())
    }

    /// Ends a transaction. Until the input ends, lines that are only known may yet prove a banner.
    pub fn settle(&mut self, connection: &Connection, has_ended: bool) -> Result<(), StoreError> {
        let Some(source) = self.source().filter(|_| has_ended || self.growing.is_some()) else {
            return Ok(());
        };
        self.adopt(connection, source, self.is_forced)?;
        // An older, shorter copy of a log says nothing about where the log now is or ends.
        if Kept::next(connection, source, self.last_line)?.is_none() {
            connection.execute(
                "UPDATE statistician_sources SET path = ?2, book_path = ?3 WHERE id = ?1",
                params![source, self.path, self.reading.path],
            )?;
            if !self.is_unended {
                note_ended(connection, source, self.last_line)?;
            }
        }
        Ok(())
    }

    /// The last transaction.
    pub fn finish(mut self, connection: &Connection) -> Result<Import, StoreError> {
        self.resume(connection)?;
        self.settle(connection, true)?;
        let unmatched = connection.query_row(
            "SELECT count(*) FROM statistician_records INDEXED BY statistician_records_unmatched
             WHERE kind IS NULL AND source = ?1 AND line <= ?2",
            [self.source().unwrap_or(0), self.last_line],
            |row| row.get(0),
        )?;
        Ok(Import { unmatched: i64::cast_unsigned(unmatched), ..self.import })
    }
}

/// Notes the last line of a source if it has no line end.
fn note_unended(
    connection: &Connection,
    source: i64,
    incoming: Incoming<'_>,
) -> rusqlite::Result<()> {
    let Some(settled) = incoming.settled else { return Ok(()) };
    let note =
        "UPDATE statistician_sources SET unended_line = ?2, settled_bytes = ?3 WHERE id = ?1";
    let values = [source, incoming.line.number().cast_signed(), settled.len() as i64];
    connection.execute(note, values).map(drop)
}

fn note_ended(connection: &Connection, source: i64, line: i64) -> rusqlite::Result<()> {
    let note = "UPDATE statistician_sources SET unended_line = NULL, settled_bytes = NULL
                WHERE id = ?1 AND unended_line = ?2";
    connection.prepare_cached(note)?.execute([source, line]).map(drop)
}
