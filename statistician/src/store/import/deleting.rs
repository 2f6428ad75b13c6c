//! Deleting records and sources.

use rusqlite::OptionalExtension;

use super::kept::KeptLines;
use super::rows::KeptRow;
use crate::store::db::database::Store;
use crate::store::db::schema::Ids;
use crate::store::error::{RecordId, StoreError};

impl Store {
    /// Deletes a record or an unmatched line, with its attributes. Its id is not used again.
    ///
    /// Of an imported line a digest stays, so that its log is still recognised and the next import
    /// does not bring the line back.
    ///
    /// # Errors
    ///
    /// If there is no such record, or SQLite fails.
    pub fn delete(&mut self, id: RecordId) -> Result<(), StoreError> {
        self.write(|Store { connection, .. }| {
            let mut place = connection.prepare_cached(
                "SELECT source, line, book NOT NULL FROM statistician_records r
                 JOIN statistician_sources s ON s.id = r.source WHERE r.id = ?1",
            )?;
            let place = place.query_row([id.0], |row| row.try_into()).optional()?;
            let (source, line, is_imported): (i64, i64, bool) =
                place.ok_or_else(|| StoreError::no_record(id))?;
            if is_imported && let Some(row) = KeptRow::up_to(connection, source, line)? {
                let mut lines = KeptLines::of(source);
                for line in row.lines.lines().filter(|line| !line.is_blank()) {
                    let Some(kept) = lines.after(connection, line.number.cast_signed() - 1)? else {
                        break;
                    };
                    let note = "INSERT OR IGNORE INTO statistician_deleted VALUES (?1, ?2, ?3)";
                    connection.prepare_cached(note)?.execute([
                        source,
                        kept.number,
                        kept.digest(),
                    ])?;
                }
            }
            Ids::Records.retire(connection)?;
            let delete = "DELETE FROM statistician_records WHERE id = ?1";
            Ok(connection.prepare_cached(delete)?.execute([id.0]).map(drop)?)
        })
    }

    /// Deletes every source that has this [name](crate::store::Stored::source), with its records, its
    /// unmatched lines and their attributes. Counts the records and lines.
    ///
    /// The store forgets the log, so the next import of it stores it anew.
    ///
    /// # Errors
    ///
    /// If SQLite fails.
    pub fn delete_source(&mut self, source: &str) -> Result<u64, StoreError> {
        self.write(|Store { connection, .. }| {
            Ids::Records.retire(connection)?;
            Ids::Sources.retire(connection)?;
            let deleted = connection.execute(
                "DELETE FROM statistician_records
                 WHERE source IN (SELECT id FROM statistician_sources WHERE path = ?1)",
                [source],
            )?;
            connection.execute("DELETE FROM statistician_sources WHERE path = ?1", [source])?;
            Ok(deleted as u64)
        })
    }
}
