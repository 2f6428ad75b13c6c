//! Lines that were stored while they were being written.

use std::ops::RangeInclusive;

use rusqlite::{Connection, OptionalExtension};

use super::compare::Incoming;
use super::joined::Joined;
use super::kept::{KeptLines, digest_of};
use super::reading::Reading;
use super::rows::KeptRow;
use crate::input::Line;
use crate::store::db::schema::Ids;
use crate::store::error::StoreError;

/// Puts a line in the place of the line `old`, which was not whole. A deleted one stays so, and
/// gives false. `blanks` are those before the line.
pub(super) fn mend(
    connection: &Connection,
    reading: &Reading<'_>,
    source: i64,
    old: i64,
    blanks: &Joined,
    incoming: Incoming<'_>,
) -> Result<bool, StoreError> {
    let (line, number) = (incoming.line, incoming.line.number.cast_signed());
    let deleted = connection.execute(
        "UPDATE statistician_deleted SET line = ?3, digest = ?4 WHERE source = ?1 AND line = ?2",
        [source, old, number, digest_of(line, incoming.settled)],
    )?;
    if let Some(mut row) = KeptRow::with(connection, source, old)?.filter(|_| deleted == 0) {
        let (old, lines) = (old.cast_unsigned(), || row.lines.lines());
        let before = lines().take_while(|line| line.number < old);
        // It has a later number if what was stored has proved to be a blank line.
        let gap = blanks.lines().filter(|blank| blank.number >= old && row.lines.first < old);
        let after = lines().skip_while(|line| line.number <= old);
        row.lines = before.chain(gap).chain([line]).chain(after).collect();
        row.read_on = reading.book.rules().clock.today();
        reading.recorder(connection, source)?.rewrite(connection, row)?;
    }
    note_ended(connection, source, old)?;
    if !KeptLines::exist_after(connection, source, number)? {
        note_unended(connection, source, incoming)?;
    }
    Ok(deleted == 0)
}

/// Frames the rows of a source again, from the last record that starts before this line.
pub(super) fn frame_again(
    connection: &Connection,
    reading: &Reading<'_>,
    source: i64,
    line: i64,
) -> Result<(), StoreError> {
    if reading.book.boundary.is_none() {
        return Ok(());
    }
    let first_line = |row: &KeptRow| row.lines.first.cast_signed();
    let open = KeptRow::open_at(connection, source, line - 1)?;
    let before = open.iter().map(first_line).min().unwrap_or(line);
    let query = "SELECT line FROM statistician_records
                 WHERE source = ?1 AND line <= +?2 AND last_line NOT NULL ORDER BY line DESC LIMIT 1";
    let start = connection.query_row(query, [source, before], |row| row.get(0)).optional()?;
    let mut start = start.filter(|start| *start < line).unwrap_or(1_i64);
    while let Some(row) = KeptRow::across(connection, source, start - 1)?.first() {
        start = first_line(row);
    }
    reading.recorder(connection, source)?.reread(connection, source, start..=i64::MAX)
}

/// Removes a last line that is among `lines`, which have proved blank or parts of earlier ones.
/// Says whether there was one.
pub(super) fn drop_vanished(
    connection: &Connection,
    reading: &Reading<'_>,
    source: i64,
    lines: RangeInclusive<i64>,
) -> Result<bool, StoreError> {
    let query = "SELECT unended_line FROM statistician_sources WHERE id = ?1 AND settled_bytes = 0";
    let unended: Option<i64> =
        connection.query_row(query, [source], |row| row.get(0)).optional()?;
    let Some(old) = unended.filter(|line| lines.contains(line)) else { return Ok(false) };
    let row = KeptRow::with(connection, source, old)?;
    let Some(mut row) = row.filter(|row| row.lines.last.cast_signed() == old) else {
        return Ok(false);
    };
    let is_kept = |line: &Line<'_>| line.number.cast_signed() < *lines.start();
    row.lines = row.lines.lines().take_while(is_kept).collect();
    if row.lines.is_empty() {
        Ids::Records.retire(connection)?;
        connection.execute("DELETE FROM statistician_records WHERE id = ?1", [row.id])?;
    } else {
        reading.recorder(connection, source)?.rewrite(connection, row)?;
    }
    note_ended(connection, source, old)?;
    Ok(true)
}

/// Notes the last line of a source if it has no line end.
pub(super) fn note_unended(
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

pub(super) fn note_ended(connection: &Connection, source: i64, line: i64) -> rusqlite::Result<()> {
    let note = "UPDATE statistician_sources SET unended_line = NULL, settled_bytes = NULL
                WHERE id = ?1 AND unended_line = ?2";
    connection.prepare_cached(note)?.execute([source, line]).map(drop)
}
