//! The state of one import. Every transaction of it leaves the store as a shorter log would.

use std::time::{Duration, Instant};

use jiff::civil::Date;
use rusqlite::{Connection, OptionalExtension, params};

use super::branching::branch;
use super::compare::Incoming;
use super::context::InContext;
use super::joined::{Blanks, Joined};
use super::kept::KeptLines;
use super::matching::Matching;
use super::reading::Reading;
use super::recognise::{Recogniser, Verdict};
use super::recorder::{Changes, Recorder};
use super::rows::KeptRow;
use super::{Import, mending, rivals};
use crate::input::Batch;
use crate::store::db::views;
use crate::store::error::{StoreError, StoreErrorKind};

/// The most work that a killed import loses, and about the longest that it keeps others waiting.
const COMMIT_EVERY: Duration = Duration::from_secs(1);

/// An input that is quiet for this long ends the transaction, so that it keeps nobody out.
const QUIET: Duration = Duration::from_millis(50);

/// About what it takes to write a line of a record, and to read it back.
const LINE_COST: Duration = Duration::from_nanos(400);

/// A turn is `resume`, any number of `add`, and `settle`, within one transaction. Other importers may
/// have their turns in between.
pub(super) struct Importer<'i> {
    reading: Reading<'i>,
    path: String,
    phase: Phase<'i>,
    /// The source that has been brought under this book.
    adopted: Option<i64>,
    /// The source and the first of the lines that have been mended, and not yet framed again.
    mended: Option<(i64, i64)>,
    /// Whether this turn has written rows.
    has_written: bool,
    /// For a book that has one, from the first such turn on.
    context: Option<Box<InContext<'i>>>,
    input: Progress,
    pub import: Import,
}

enum Phase<'i> {
    /// The store has had every line so far.
    Recognising(Recogniser),
    /// New lines go to a source.
    Growing(Box<Growth<'i>>),
}

struct Growth<'i> {
    source: i64,
    /// It lasts for a turn, and leaves its matching to the next.
    recorder: Option<Recorder<'i>>,
    matching: Option<Matching<'i>>,
}

impl Phase<'_> {
    fn growing(source: i64) -> Self {
        Self::Growing(Growth { source, recorder: None, matching: None }.into())
    }
}

/// How far the input has come.
#[derive(Default)]
struct Progress {
    lines_read: u64,
    /// The last line that is not blank, and whether it has no line end.
    last_line: i64,
    is_unended: bool,
    /// Whether it has had only the start of a container's line that the store has.
    has_known_part: bool,
    blanks: Blanks,
}

impl<'i> Importer<'i> {
    /// It adds its counts to those of `import`.
    pub fn new(reading: Reading<'i>, path: String, import: Import) -> Self {
        let (phase, input) = (Phase::Recognising(Recogniser::default()), Progress::default());
        Self {
            reading,
            path,
            phase,
            adopted: None,
            mended: None,
            has_written: false,
            context: None,
            input,
            import,
        }
    }

    /// How long a turn waits for more input.
    pub fn patience(&self) -> Duration {
        QUIET + self.cost_of_pause()
    }

    /// Whether a turn that has more input should end all the same.
    pub fn is_due(&self, started: Instant) -> bool {
        started.elapsed() > COMMIT_EVERY + 4 * self.cost_of_pause()
    }

    /// Each turn reads and writes the open record whole. Turns grow with a long one, so that its
    /// import stays linear.
    fn cost_of_pause(&self) -> Duration {
        let lines = match &self.phase {
            Phase::Recognising(recogniser) => recogniser.lines_ahead(),
            Phase::Growing(growth) => growth.recorder.as_ref().map_or(0, Recorder::open_lines),
        };
        LINE_COST.saturating_mul(lines.try_into().unwrap_or(u32::MAX))
    }

    /// Starts a turn, before which others may have written.
    pub fn resume(&mut self, connection: &Connection) -> Result<(), StoreError> {
        self.reading.renew(connection)?;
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
                let last = self.input.last_line;
                if self.is_growing() && KeptLines::exist_after(connection, source, last)? {
                    // Another import of the same log is ahead, so the next lines may be known.
                    self.phase = Phase::Recognising(Recogniser::within(source, last));
                    self.context = None;
                }
                return Ok(());
            }
        };
        let message =
            format!("another program {interference} {}; try again when it has finished", self.path);
        Err(StoreError::new(StoreErrorKind::Busy, message))
    }

    pub fn add(&mut self, connection: &Connection, batch: &Batch) -> Result<(), StoreError> {
        let today = self.reading.book.rules().clock.today();
        let (path, has_records) = (self.path.clone(), self.reading.book.boundary.is_some());
        let mut all_blanks = std::mem::take(&mut self.input.blanks);
        for line in batch.lines() {
            self.input.lines_read += line.count;
            let blanks = all_blanks.before(line);
            if !line.is_blank() {
                let incoming = Incoming::of(batch, line, &path);
                self.input.last_line = line.number.cast_signed();
                self.input.is_unended = incoming.settled.is_some();
                self.recognise(connection, blanks, incoming)?;
                self.append(connection, blanks, incoming, today)?;
                blanks.clear();
            } else if has_records && blanks.text.len() <= self.reading.limit {
                blanks.push(line);
            }
        }
        self.input.blanks = all_blanks;
        Ok(())
    }

    /// Stores a line if the source is growing.
    fn append(
        &mut self,
        connection: &Connection,
        blanks: &Joined,
        incoming: Incoming<'_>,
        today: Date,
    ) -> Result<(), StoreError> {
        let Phase::Growing(growth) = &mut self.phase else { return Ok(()) };
        let Growth { source, recorder, matching } = &mut **growth;
        let recorder = match recorder {
            Some(recorder) => recorder,
            none => {
                let matching = matching
                    .take()
                    .map_or_else(|| self.reading.matching(connection, *source), Ok)?;
                none.insert(
                    Recorder::new(connection, matching, self.reading.limit)?
                        .reopened(connection)?,
                )
            }
        };
        let continues = recorder.add(connection, blanks, incoming.line, today)?;
        let Import { added, mended, .. } = &mut self.import;
        *mended += u64::from(continues && *added == 0 && *mended == 0);
        *added += incoming.line.count;
        self.has_written = true;
        Ok(mending::note_unended(connection, *source, incoming)?)
    }

    /// Counts or mends a line that the store has, and starts growing at one that it has not.
    fn recognise(
        &mut self,
        connection: &Connection,
        blanks: &Joined,
        incoming: Incoming<'_>,
    ) -> Result<(), StoreError> {
        let Phase::Recognising(recogniser) = &mut self.phase else { return Ok(()) };
        let (in_common, count) = (recogniser.matched_through, incoming.line.count);
        match recogniser.judge(connection, incoming)? {
            Verdict::Known => {
                self.import.known += count;
                self.input.has_known_part |= incoming.line.origin.is_some_and(|it| it.is_partial);
            }
            // Half a wrapper may hold the rest of that line.
            Verdict::Grown(_) if self.input.has_known_part && incoming.settled == Some("") => {}
            Verdict::Mends { source, line } => {
                self.adopt(connection, source)?;
                match mending::mend(connection, &self.reading, source, line, blanks, incoming)? {
                    true => self.import.mended += count,
                    false => self.import.known += count,
                }
                self.mended.get_or_insert((source, line));
                (self.has_written, self.context) = (true, None);
            }
            Verdict::Grown(source) => {
                self.adopt(connection, source)?;
                mending::note_ended(connection, source, in_common)?;
                self.frame_mended(connection)?;
                self.phase = Phase::growing(source);
            }
            Verdict::Diverges(lookalike) => {
                self.frame_mended(connection)?;
                let (source, deleted) =
                    branch(connection, &self.reading, &self.path, lookalike, in_common)?;
                self.import.added += self.import.known.saturating_sub(deleted);
                self.import.known = deleted;
                // Lines of the other source may have been mended.
                self.make_records(connection, lookalike)?;
                self.context = None;
                (self.phase, self.adopted) = (Phase::growing(source), Some(source));
            }
        }
        Ok(())
    }

    /// A line that is now whole may start a record, or no longer start one.
    fn frame_mended(&mut self, connection: &Connection) -> Result<(), StoreError> {
        let Some((source, line)) = self.mended.take() else { return Ok(()) };
        rivals::note_change(connection, source)?;
        mending::frame_again(connection, &self.reading, source, line)
    }

    /// Brings the kept lines of a source under the current rules, and any named date or zone.
    fn adopt(&mut self, connection: &Connection, source: i64) -> Result<(), StoreError> {
        if self.adopted.replace(source) != Some(source) {
            let named = &self.reading.book.rules().clock;
            self.import.reread += self.reading.reread(connection, source, named)?;
            if self.reading.forget_unused_books(connection)? {
                views::refresh(connection)?;
            }
        }
        Ok(())
    }

    fn source(&self) -> Option<i64> {
        match &self.phase {
            Phase::Recognising(recogniser) => recogniser.source(),
            Phase::Growing(growth) => Some(growth.source),
        }
    }

    fn is_growing(&self) -> bool {
        matches!(self.phase, Phase::Growing(..))
    }

    /// Ends a turn. Until the input ends, lines that are only known may yet prove a banner.
    pub fn settle(&mut self, connection: &Connection, has_ended: bool) -> Result<(), StoreError> {
        self.frame_mended(connection)?;
        match &mut self.phase {
            Phase::Recognising(recogniser) => recogniser.refresh(),
            Phase::Growing(growth) => {
                if let Some(mut recorder) = growth.recorder.take() {
                    recorder.flush(connection)?;
                    let timeline = &mut growth.matching.insert(recorder.matching).timeline;
                    self.import.warnings.extend(timeline.take_warnings(Some(self.path.as_ref())));
                }
                rivals::note_change(connection, growth.source)?;
            }
        }
        let Some(source) = self.source().filter(|_| has_ended || self.is_growing()) else {
            return self.make_records(connection, self.source());
        };
        self.adopt(connection, source)?;
        if has_ended && !self.input.is_unended {
            let lines = self.input.last_line + 1..=self.input.lines_read.cast_signed();
            if mending::drop_vanished(connection, &self.reading, source, lines)? {
                (self.has_written, self.context) = (true, None);
            }
        }
        self.make_records(connection, Some(source))?;
        // An older, shorter copy of a log says nothing about where the log now is or ends.
        if !KeptLines::exist_after(connection, source, self.input.last_line)? {
            // A turn that changes nothing then need not wait for the disk.
            connection.execute(
                "UPDATE statistician_sources SET path = ?2, book_path = ?3
                 WHERE id = ?1 AND (path, book_path) IS NOT (?2, ?3)",
                params![source, self.path, self.reading.path],
            )?;
            if !self.input.is_unended {
                mending::note_ended(connection, source, self.input.last_line)?;
            }
        }
        Ok(())
    }

    /// Makes the records of the new rows, if the book has context.
    fn make_records(
        &mut self,
        connection: &Connection,
        source: Option<i64>,
    ) -> Result<(), StoreError> {
        let has_written = std::mem::take(&mut self.has_written);
        let Some(source) = source.filter(|_| has_written) else { return Ok(()) };
        if self.context.is_none() {
            self.context = self.reading.context(connection, source)?.map(Box::new);
        }
        let Some(rows) = &mut self.context else { return Ok(()) };
        rows.catch_up(connection, &mut Changes::default())?;
        self.import.warnings.extend(rows.context.timeline.take_warnings(Some(self.path.as_ref())));
        Ok(())
    }

    /// The last turn.
    pub fn finish(mut self, connection: &Connection) -> Result<Import, StoreError> {
        self.resume(connection)?;
        self.settle(connection, true)?;
        let mut query = connection.prepare(
            "SELECT line, last_line - line + 1, container NOT NULL
             FROM statistician_records INDEXED BY statistician_records_unmatched
             WHERE kind IS NULL AND source = ?1 AND line <= ?2",
        )?;
        let source = self.source().unwrap_or(0);
        for row in query.query_map([source, self.input.last_line], |row| row.try_into())? {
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
