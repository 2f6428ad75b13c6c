//! Starting a source, perhaps with the lines that its log has in common with another.

use rusqlite::{Connection, params};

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
    let deleted = connection.execute(
        "INSERT INTO statistician_deleted
         SELECT ?1, line, digest FROM statistician_deleted WHERE source = ?2 AND line <= +?3",
        params![source, lookalike, in_common],
    )?;
    let named = &reading.book.rules().clock;
    set_clock(connection, source, named)?;
    if let Some(lookalike) = lookalike {
        let mut recorder = reading.recorder(connection, source)?;
        recorder.reread(connection, lookalike, 1..=in_common)?;
        // The copies have the date of their originals, unless one is named.
        reading.reread(connection, source, named)?;
    }
    Ok((source, deleted as u64))
}
