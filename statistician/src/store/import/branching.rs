//! Starting a source, perhaps with the lines that its log has in common with another.

use rusqlite::{Connection, params};

use super::joined::KeptRow;
use super::reading::{Reading, set_clock};
use crate::store::db::schema::Ids;
use crate::store::error::StoreError;

/// Returns the new source, and how many of the lines `in_common`, such as a banner, are deleted.
pub(super) fn branch(
    connection: &Connection,
    reading: &Reading<'_>,
    path: &str,
    lookalike: Option<i64>,
    in_common: i64,
) -> Result<(i64, u64), StoreError> {
    let source = Ids::Sources.next(connection)?;
    connection.execute(
        "INSERT INTO statistician_sources (id, path, book, book_path) VALUES (?1, ?2, ?3, ?4)",
        params![source, path, reading.id, reading.path],
    )?;
    connection.execute(
        "INSERT INTO statistician_records (id, source, line, kind, fields, text, read_on, last_line, container)
         SELECT ?4 - 1 + row_number() OVER (ORDER BY line), ?1, line, kind, fields, text, read_on, last_line, container
         FROM statistician_records WHERE source = ?2 AND line <= ?3",
        params![source, lookalike, in_common, Ids::Records.next(connection)?],
    )?;
    let deleted = connection.execute(
        "INSERT INTO statistician_deleted
         SELECT ?1, line, digest FROM statistician_deleted WHERE source = ?2 AND line <= ?3",
        params![source, lookalike, in_common],
    )?;
    set_clock(connection, source, &reading.book.rules().clock)?;
    // The logs may part within a record. The other keeps its own, whatever becomes of these copies.
    if let Some(mut last) = KeptRow::up_to(connection, source, in_common)? {
        let lines = last.lines.lines();
        last.lines = lines.take_while(|line| line.number.cast_signed() <= in_common).collect();
        let mut recorder = reading.recorder(connection, source)?;
        recorder.rewrite(connection, last)?;
        recorder.reread(connection, 0)?;
    }
    Ok((source, deleted as u64))
}
