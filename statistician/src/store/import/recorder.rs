//! Joins the lines of one source into records, and writes their rows.
//!
//! The last record of a log is written like any other, and rewritten if more of it comes. So the
//! rows never depend on where an import has stopped.

use std::mem;
use std::ops::RangeInclusive;

use jiff::civil::Date;
use rusqlite::{Connection, params};

use super::joined::{Blanks, Joined};
use super::kept::{Content, KeptLines, Past};
use super::matching::Matching;
use super::rows::KeptRow;
use crate::input::framer::Role;
use crate::input::framing::streams::Streams;
use crate::input::{Flaw, Line};
use crate::store::db::schema::Ids;
use crate::store::error::StoreError;

pub(super) struct Recorder<'b> {
    pub matching: Matching<'b>,
    source: i64,
    /// The most bytes in a record.
    limit: usize,
    streams: Streams,
    /// The last row of each track, which is written when the next begins.
    rows: [Pending; 2],
    next_id: i64,
    json: Vec<u8>,
    pub changes: Changes,
}

#[derive(Default)]
struct Pending {
    id: i64,
    /// Whether the table has it, as it was at some time.
    exists: bool,
    lines: Joined,
    is_framed: bool,
    flaw: Option<Flaw>,
    /// The date from which stamps without a year get one.
    read_on: Date,
    /// Its lines that were part of a record before.
    matched_before: u64,
    is_written: bool,
    /// What it has added to the records after, and to those kept, once it has been matched.
    counted: Option<(u64, u64)>,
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

impl<'b> Recorder<'b> {
    pub fn new(
        connection: &Connection,
        matching: Matching<'b>,
        limit: usize,
    ) -> Result<Self, StoreError> {
        let (streams, rows, json, changes) = Default::default();
        let next_id = Ids::Records.next(connection)?;
        Ok(Self { source: matching.source, matching, limit, streams, rows, next_id, json, changes })
    }

    /// Goes on after the last line of the source.
    pub fn reopened(mut self, connection: &Connection) -> Result<Self, StoreError> {
        let Some(boundary) = &self.matching.book.boundary else { return Ok(self) };
        let deleted: Option<i64> = connection
            .prepare_cached("SELECT max(line) FROM statistician_deleted WHERE source = ?1")?
            .query_row([self.source], |row| row.get(0))?;
        let mut rows = KeptRow::open_at(connection, self.source, i64::MAX)?;
        rows.sort_by_key(|row| row.lines.last);
        if deleted.is_some() {
            self.close();
        }
        for row in rows {
            let (index, mut track) = row.lines.track();
            for line in row.lines.lines() {
                track.framer.step(boundary, usize::MAX, line);
            }
            if !row.is_framed || deleted > Some(row.lines.last.cast_signed()) {
                track.framer.close();
            }
            (self.streams.tracks[index], self.streams.latest) = (track, index);
            self.rows[index] = Pending { is_written: true, ..Pending::of(row) };
        }
        Ok(self)
    }

    /// The lines that the latest record spans.
    pub fn open_lines(&self) -> usize {
        let Joined { first, last, .. } = self.rows[self.streams.latest].lines;
        last.saturating_sub(first) as usize
    }

    /// Goes on after a deleted line, whose later lines must join no other record.
    fn close(&mut self) {
        self.streams.tracks[self.streams.latest].framer.close();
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
        self.push(connection, blanks, line, Past { row: None, read_on: today })
    }

    /// Frames and reads again the kept lines in this range, which no row crosses the start of.
    /// Those of another source are copied.
    pub fn reread(
        &mut self,
        connection: &Connection,
        source: i64,
        range: RangeInclusive<i64>,
    ) -> Result<(), StoreError> {
        let (mut lines, mut after) = (KeptLines::of(source), range.start() - 1);
        let (mut blanks, mut follows_deleted) = (Blanks::default(), false);
        // Of blank lines between rows, the store has only the numbers, and not their stream.
        let (mut next, mut gaps, mut stream) = (range.start().cast_unsigned(), [0..0, 0..0], 0);
        while let Some(kept) =
            lines.any_after(connection, after)?.filter(|it| range.contains(&it.number))
        {
            after = kept.number;
            let (Some(line), Content::Text(text)) = (kept.line(), &kept.content) else {
                (follows_deleted, next, gaps) = (true, after.cast_unsigned() + 1, [0..0, 0..0]);
                continue;
            };
            if next < line.number {
                gaps = [next..line.number, next..line.number];
            }
            (next, stream) = (next.max(line.number) + line.count, line.stream_or(stream));
            let (blanks, gap, mut past) =
                (blanks.before(line), mem::take(&mut gaps[stream]), text.past);
            if line.is_blank() {
                blanks.push(line);
                continue;
            }
            if past.row.is_some() && self.matching.book.boundary.is_some() {
                mem::take(&mut follows_deleted).then(|| self.close());
                gap.take(self.limit.saturating_add(1))
                    .for_each(|at| blanks.push(Line::new(at, "")));
            }
            past.row.take_if(|_| source != self.source);
            self.changes.records_before += u64::from(past.row.is_some_and(|row| row.1));
            self.push(connection, blanks, line, past)?;
            blanks.clear();
        }
        self.flush(connection)
    }

    /// Writes a row with other lines than it has, whatever its neighbours are.
    pub fn rewrite(mut self, connection: &Connection, row: KeptRow) -> Result<(), StoreError> {
        let flaw = row.lines.lines().next().and_then(|line| line.flaw);
        self.rows[0] = Pending { flaw, ..Pending::of(row) };
        self.flush(connection)
    }

    fn push(
        &mut self,
        connection: &Connection,
        blanks: &Joined,
        line: Line<'_>,
        past: Past,
    ) -> Result<bool, StoreError> {
        let step = |boundary| self.streams.step(boundary, self.limit, blanks.lines(), line);
        let (track, role) = self.matching.book.boundary.as_ref().map(step).unzip();
        let (track, was_matched) = (track.unwrap_or(0), past.row.is_some_and(|row| row.1));
        if role == Some(Role::Continues) {
            let row = &mut self.rows[track];
            let last = row.lines.last;
            let blanks = blanks.lines().filter(|blank| blank.number > last);
            blanks.chain([line]).for_each(|line| row.lines.push(line));
            row.is_written = false;
            row.matched_before += u64::from(was_matched);
            return past.row.map_or(Ok(()), |row| self.delete(connection, row.0)).map(|()| true);
        }
        // A stamp may depend on those before it, so a record that is still open is not passed over.
        if self.rows[1 - track].counted.is_none()
            && self.rows[1 - track].lines.first < self.rows[track].lines.first
        {
            self.write(connection, 1 - track)?;
        }
        self.write(connection, track)?;
        let mut lines = mem::take(&mut self.rows[track].lines);
        lines.clear();
        lines.push(line);
        let is_framed = role == Some(Role::Starts);
        self.rows[track] = Pending {
            id: past.row.map_or(self.next_id, |row| row.0),
            exists: past.row.is_some(),
            lines,
            is_framed,
            flaw: line.flaw.or(role.filter(|_| !is_framed).map(|_| Flaw::OutsideRecord)),
            read_on: past.read_on,
            matched_before: was_matched.into(),
            is_written: false,
            counted: None,
        };
        self.next_id += i64::from(past.row.is_none());
        Ok(false)
    }

    /// Writes the last rows as far as they have come.
    pub fn flush(&mut self, connection: &Connection) -> Result<(), StoreError> {
        let older = usize::from(self.rows[1].lines.first < self.rows[0].lines.first);
        [older, 1 - older].into_iter().try_for_each(|track| self.write(connection, track))
    }

    fn write(&mut self, connection: &Connection, track: usize) -> Result<(), StoreError> {
        let Self { matching, rows, json, changes, .. } = self;
        let row = &mut rows[track];
        if row.lines.is_empty() || mem::replace(&mut row.is_written, true) {
            return Ok(());
        }
        let line = Line { flaw: row.flaw, ..row.lines.whole() };
        // With context, the records are made afterwards.
        let is_alone = !matching.book.has_context();
        let record =
            is_alone.then(|| matching.record(connection, line, row.read_on, json)).transpose()?;
        let (kind, fields) = record.flatten().unzip();
        // A row that is written again counts once, as what it has become.
        let counted = (u64::from(kind.is_some()), kind.map_or(0, |_| row.matched_before));
        let before = row.counted.replace(counted).unwrap_or_default();
        changes.records_after = changes.records_after + counted.0 - before.0;
        changes.records_kept = changes.records_kept + counted.1 - before.1;
        let Joined { first, last, text, .. } = &row.lines;
        let (first, last) = (first.cast_signed(), row.is_framed.then_some(last.cast_signed()));
        let (container, read_on) = (row.lines.container(), row.read_on.to_string());
        let id = row.id;
        if !mem::replace(&mut row.exists, true) {
            let insert = "INSERT INTO statistician_records
                              (id, kind, fields, line, last_line, text, container, read_on, source)
                          VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)";
            let row = params![id, kind, fields, first, last, text, container, read_on, self.source];
            connection.prepare_cached(insert)?.execute(row)?;
            changes.changed += u64::from(kind.is_some());
            return Ok(());
        }
        // Apart, because a row that is only read again should leave most indexes as they are.
        let update = "UPDATE statistician_records SET kind = ?2, fields = ?3
                      WHERE id = ?1 AND (kind, fields) IS NOT (?2, ?3)";
        if is_alone {
            changes.changed +=
                connection.prepare_cached(update)?.execute((id, kind, fields))? as u64;
        }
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
    fn of(KeptRow { id, lines, is_framed, read_on, .. }: KeptRow) -> Self {
        Self { id, exists: true, lines, is_framed, read_on, ..Self::default() }
    }
}
