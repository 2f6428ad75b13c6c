//! The state of one import. Every transaction of it leaves the store as a shorter log would.

use jiff::civil::Date;
use rusqlite::{Connection, OptionalExtension, params};

use super::Import;
use super::branching::branch;
use super::joined::{Joined, KeptRow};
use super::kept::Kept;
use super::mending;
use super::reading::Reading;
use super::recognise::{Incoming, Recogniser, Verdict};
use super::recorder::Recorder;
use crate::convert::Clock;
use crate::input::Batch;
use crate::store::db::views;
use crate::store::error::{StoreError, StoreErrorKind};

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
    /// What writes to the growing source in this transaction, once that has begun.
    recorder: Option<Recorder>,
    /// The source and the first of the lines that have been mended, and not yet framed again.
    mended: Option<(i64, i64)>,
    /// The blank lines since the last other one.
    blanks: Joined,
    last_line: i64,
    is_unended: bool,
    /// Whether the input has only the start of a container's line that the store has.
    has_known_part: bool,
    /// All the lines of the input so far.
    lines_read: u64,
    /// The date from which stamps without a year get one.
    today: Date,
    import: Import,
}

impl<'i> Importer<'i> {
    /// Reads again what an earlier edition of the book has read.
    pub fn new(
        connection: &Connection,
        reading: Reading<'i>,
        path: String,
        is_forced: bool,
    ) -> Result<Self, StoreError> {
        let mut import = Import::default();
        for source in reading.read_by_earlier_editions(connection)? {
            import.reread += reading.reread(connection, source, &Clock::default(), is_forced)?;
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
            recorder: None,
            mended: None,
            blanks: Joined::default(),
            last_line: 0,
            is_unended: false,
            has_known_part: false,
            lines_read: 0,
            today: Date::default(),
            import,
        })
    }

    /// Starts a transaction, before which another program may have written.
    pub fn resume(&mut self, connection: &Connection) -> Result<(), StoreError> {
        self.reading.renew(connection)?;
        self.recogniser.refresh();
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
                if self.growing.is_some() && Kept::exists_after(connection, source, self.last_line)?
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
        self.today = self.reading.book.rules().clock.today();
        let (path, has_records) = (self.path.clone(), self.reading.book.boundary.is_some());
        for line in batch.lines() {
            self.lines_read += line.count;
            if line.is_blank() {
                if has_records && self.blanks.text.len() <= self.reading.limit {
                    self.blanks.push(line);
                }
                continue;
            }
            let incoming = Incoming::of(batch, line, &path);
            self.last_line = line.number().cast_signed();
            self.is_unended = incoming.settled.is_some();
            if self.growing.is_none() {
                self.recognise(connection, incoming)?;
            }
            if let Some(source) = self.growing {
                self.append(connection, source, incoming)?;
            }
            self.blanks.clear();
        }
        Ok(())
    }

    fn append(
        &mut self,
        connection: &Connection,
        source: i64,
        incoming: Incoming<'_>,
    ) -> Result<(), StoreError> {
        self.frame_mended(connection)?;
        let recorder = match &mut self.recorder {
            Some(recorder) => recorder,
            none => none.insert(self.reading.recorder(connection, source)?.reopened(connection)?),
        };
        let continues = recorder.add(connection, &self.blanks, incoming.line, self.today)?;
        let Import { added, mended, .. } = &mut self.import;
        *mended += u64::from(continues && *added == 0 && *mended == 0);
        *added += incoming.line.count;
        Ok(mending::note_unended(connection, source, incoming)?)
    }

    /// Counts or mends a line that the store has, and starts `growing` at one that it has not.
    fn recognise(
        &mut self,
        connection: &Connection,
        incoming: Incoming<'_>,
    ) -> Result<(), StoreError> {
        let (in_common, count) = (self.recogniser.matched_through, incoming.line.count);
        match self.recogniser.judge(connection, incoming)? {
            Verdict::Known => {
                self.import.known += count;
                self.has_known_part |= incoming.line.origin.is_some_and(|line| line.is_partial);
            }
            // Half a wrapper may hold the rest of that line.
            Verdict::Grown(_) if self.has_known_part && incoming.settled == Some("") => {}
            Verdict::Mends { source, line } => {
                self.adopt(connection, source)?;
                let (reading, blanks) = (&self.reading, &self.blanks);
                match mending::mend(connection, reading, source, line, blanks, incoming)? {
                    true => self.import.mended += count,
                    false => self.import.known += count,
                }
                self.mended.get_or_insert((source, line));
            }
            Verdict::Grown(source) => {
                self.adopt(connection, source)?;
                mending::note_ended(connection, source, in_common)?;
                self.growing = Some(source);
            }
            Verdict::Diverges(lookalike) => {
                self.frame_mended(connection)?;
                let (source, deleted) =
                    branch(connection, &self.reading, &self.path, lookalike, in_common)?;
                self.import.added += self.import.known.saturating_sub(deleted);
                self.import.known = deleted;
                (self.growing, self.adopted) = (Some(source), Some(source));
            }
        }
        Ok(())
    }

    /// A line that is now whole may start a record, or no longer start one.
    fn frame_mended(&mut self, connection: &Connection) -> Result<(), StoreError> {
        let Some((source, line)) = self.mended.take() else { return Ok(()) };
        mending::frame_again(connection, &self.reading, source, line)
    }

    /// Brings the kept lines of a source under the current rules, and any named date or zone.
    fn adopt(&mut self, connection: &Connection, source: i64) -> Result<(), StoreError> {
        if self.adopted.replace(source) != Some(source) {
            let named = &self.reading.book.rules().clock;
            self.import.reread += self.reading.reread(connection, source, named, self.is_forced)?;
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
        self.frame_mended(connection)?;
        self.recorder.take().map_or(Ok(()), |mut recorder| recorder.flush(connection))?;
        let Some(source) = self.source().filter(|_| has_ended || self.growing.is_some()) else {
            return Ok(());
        };
        self.adopt(connection, source)?;
        if has_ended && !self.is_unended {
            let lines = self.last_line + 1..=self.lines_read.cast_signed();
            mending::drop_vanished(connection, &self.reading, source, lines)?;
        }
        // An older, shorter copy of a log says nothing about where the log now is or ends.
        if !Kept::exists_after(connection, source, self.last_line)? {
            connection.execute(
                "UPDATE statistician_sources SET path = ?2, book_path = ?3 WHERE id = ?1",
                params![source, self.path, self.reading.path],
            )?;
            if !self.is_unended {
                mending::note_ended(connection, source, self.last_line)?;
            }
        }
        Ok(())
    }

    /// The last transaction.
    pub fn finish(mut self, connection: &Connection) -> Result<Import, StoreError> {
        self.resume(connection)?;
        self.settle(connection, true)?;
        let mut query = connection.prepare(
            "SELECT line, last_line - line + 1, container NOT NULL
             FROM statistician_records INDEXED BY statistician_records_unmatched
             WHERE kind IS NULL AND source = ?1 AND line <= ?2",
        )?;
        let source = self.source().unwrap_or(0);
        for row in query.query_map([source, self.last_line], |row| row.try_into())? {
            let (line, lines, has_parts): (i64, Option<i64>, bool) = row?;
            let row = if has_parts { KeptRow::up_to(connection, source, line)? } else { None };
            self.import.unmatched += match row {
                Some(row) => row.lines.lines().map(|line| line.count).sum(),
                None => lines.unwrap_or(1).cast_unsigned(),
            };
        }
        Ok(self.import)
    }
}
