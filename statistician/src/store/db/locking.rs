//! Sharing the file with readers and other writers.
//!
//! Only in WAL mode do readers and a writer not block each other, but a file in that mode does not
//! open from a read-only folder. So the store enters it to write, and leaves it when it closes.

use std::path::PathBuf;
use std::thread::sleep;
use std::time::{Duration, Instant};

use rusqlite::{Connection, ErrorCode, OpenFlags};

use crate::store::error::{StoreError, StoreErrorKind};

const POLL: Duration = Duration::from_millis(2);

/// A pause between transactions in which a waiting writer gets its turn.
pub(in crate::store) const TURN: Duration = POLL.saturating_mul(3);

/// The tries to leave WAL mode, about 10 ms apart. They outlast a short query, but no open program.
const TRIES_TO_LEAVE: u32 = 20;

/// Begins a transaction that writes. The wait starts anew whenever another writer commits.
pub(in crate::store) fn begin(connection: &Connection) -> rusqlite::Result<()> {
    poll(connection, || connection.execute_batch("BEGIN IMMEDIATE"))
}

/// Tries again for as long as the connection's busy timeout. SQLite's own wait looks too seldom
/// to find the gap between two transactions, and keeps new readers out while it waits for old ones.
fn poll<T>(
    connection: &Connection,
    attempt: impl Fn() -> rusqlite::Result<T>,
) -> rusqlite::Result<T> {
    let number = |sql| connection.query_row(sql, [], |row| row.get::<_, i64>(0));
    let patience = Duration::from_millis(number("PRAGMA busy_timeout")?.unsigned_abs());
    connection.busy_timeout(Duration::ZERO)?;
    let (mut since, mut version) = (Instant::now(), None);
    let result = loop {
        match attempt() {
            Err(error) if is_busy(&error) && since.elapsed() < patience => sleep(POLL),
            result => break result,
        }
        if let Ok(now) = number("PRAGMA data_version")
            && version.replace(now) != Some(now)
        {
            since = Instant::now();
        }
    };
    connection.busy_timeout(patience).and(result)
}

fn is_busy(error: &rusqlite::Error) -> bool {
    error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy)
}

/// Puts the file in WAL mode, and notes that this was the store's doing and not the user's.
pub(in crate::store) fn enter_wal(connection: &Connection) -> Result<(), StoreError> {
    let mode = |sql| connection.query_row(sql, [], |row| row.get::<_, String>(0));
    // A read, so that the connection knows the mode that another has set meanwhile.
    connection.execute_batch("SELECT count(*) FROM statistician_state")?;
    if mode("PRAGMA journal_mode")? != "delete" {
        return Ok(());
    }
    match poll(connection, || mode("PRAGMA journal_mode = WAL")) {
        Ok(mode) if mode == "wal" => {
            let note = "INSERT OR REPLACE INTO statistician_state VALUES ('temporary_wal', 1)";
            Ok(poll(connection, || connection.execute_batch(note))?)
        }
        // The file system has no shared memory.
        Ok(_) => Ok(()),
        Err(error) if is_busy(&error) => Err(StoreError::new(
            StoreErrorKind::Busy,
            "another program is using the database; try again when it has finished, or run \
             `PRAGMA journal_mode = WAL` on it once, after which no reader holds up a writer",
        )),
        Err(error) => Err(error.into()),
    }
}

/// Takes the file out of WAL mode, if the store put it there and nobody else has it open.
pub(in crate::store) fn leave_wal(connection: Connection) {
    let Some(path) = connection.path().map(PathBuf::from) else { return };
    let mut outcome = try_to_leave(connection);
    for _ in 1..TRIES_TO_LEAVE {
        if !outcome.as_ref().is_err_and(is_busy) {
            break;
        }
        // With no connection open, and for differing times, or two that close together both fail.
        sleep(Duration::from_millis(6 + u64::from(std::process::id() % 9)));
        outcome = Connection::open_with_flags(&path, OpenFlags::SQLITE_OPEN_READ_WRITE)
            .and_then(try_to_leave);
    }
}

fn try_to_leave(connection: Connection) -> rusqlite::Result<()> {
    const NOTE: &str = "FROM statistician_state WHERE name = 'temporary_wal'";
    connection.busy_timeout(Duration::ZERO)?;
    if connection.prepare(&format!("SELECT 1 {NOTE}"))?.exists([])? {
        // The checkpoint comes first, since it is the slow part and keeps no reader out.
        connection.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |_| Ok(()))?;
        connection.pragma_update(None, "locking_mode", "EXCLUSIVE")?;
        connection.execute(&format!("DELETE {NOTE}"), [])?;
        connection.pragma_update(None, "journal_mode", "DELETE")?;
    }
    Ok(())
}
