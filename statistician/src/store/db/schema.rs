//! The file format. A released version must open for good: change it only through a migration.

use rusqlite::Connection;

use super::migration;
use crate::store::error::{StoreError, StoreErrorKind};

/// `STAT` in ASCII.
const APPLICATION_ID: i32 = 0x5354_4154;
pub(in crate::store) const VERSION: i32 = 2;

/// The lines at the start of each log that `statistician_records_by_head` holds.
pub(in crate::store) const HEAD_LINES: i64 = 64;

/// The kind of a line that is matched and gives no record of its own, such as a heading.
pub(in crate::store) const PASSED: &str = "statistician_passed";

const VERSION_1: &str = "
CREATE TABLE statistician_books (
    id INTEGER PRIMARY KEY,
    rules TEXT NOT NULL UNIQUE
);
CREATE TABLE statistician_sources (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL,
    book INTEGER REFERENCES statistician_books,
    book_path TEXT,
    unended_line INTEGER
);
CREATE TABLE statistician_records (
    id INTEGER PRIMARY KEY,
    source INTEGER NOT NULL REFERENCES statistician_sources,
    line INTEGER NOT NULL,
    kind TEXT,
    fields TEXT,
    text TEXT NOT NULL,
    read_on TEXT,
    UNIQUE (source, line)
);
CREATE INDEX statistician_records_by_kind ON statistician_records (kind);
CREATE TABLE statistician_fields (
    book INTEGER REFERENCES statistician_books ON DELETE CASCADE,
    kind TEXT NOT NULL,
    name TEXT,
    is_wide INTEGER NOT NULL
);
CREATE TABLE statistician_attributes (
    record INTEGER NOT NULL REFERENCES statistician_records ON DELETE CASCADE,
    path TEXT NOT NULL,
    position INTEGER NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (record, path, position)
) WITHOUT ROWID;
CREATE INDEX statistician_attributes_by_value ON statistician_attributes (path, value);
";

const VERSION_2: &str = "
ALTER TABLE statistician_sources ADD COLUMN settled_bytes INTEGER;
ALTER TABLE statistician_sources ADD COLUMN zone TEXT;
ALTER TABLE statistician_records ADD COLUMN last_line INTEGER;
ALTER TABLE statistician_records ADD COLUMN container TEXT;
ALTER TABLE statistician_fields ADD COLUMN variant TEXT;
ALTER TABLE statistician_fields ADD COLUMN has_fraction INTEGER NOT NULL DEFAULT 0;
CREATE TABLE statistician_deleted (
    source INTEGER NOT NULL REFERENCES statistician_sources ON DELETE CASCADE,
    line INTEGER NOT NULL,
    digest INTEGER NOT NULL,
    PRIMARY KEY (source, line)
) WITHOUT ROWID;
CREATE TABLE statistician_state (
    name TEXT PRIMARY KEY,
    value NOT NULL
) WITHOUT ROWID;
CREATE INDEX statistician_sources_by_path ON statistician_sources (path, book);
CREATE INDEX statistician_sources_by_book ON statistician_sources (book, book_path);
CREATE INDEX statistician_sources_unended ON statistician_sources (unended_line);
CREATE INDEX statistician_records_by_head ON statistician_records (line, text) WHERE line <= 64;
CREATE INDEX statistician_records_across_head ON statistician_records (last_line)
    WHERE line <= 64 AND last_line > line;
CREATE INDEX statistician_records_unmatched ON statistician_records (source, line) WHERE kind IS NULL;
CREATE INDEX statistician_fields_by_name ON statistician_fields (kind, name);
CREATE INDEX statistician_deleted_by_line ON statistician_deleted (line);
";

/// The version of a store, or 0 for an empty database. Anything else is refused.
///
/// Must run in a transaction, because another program may be creating the store.
pub(in crate::store) fn version(connection: &Connection) -> Result<i32, StoreError> {
    // Not through the functions such as `pragma_user_version`, which a kind's view can hide.
    let number = |sql| connection.query_row(sql, [], |row| row.get::<_, i32>(0));
    let objects = number("SELECT EXISTS (SELECT * FROM sqlite_schema)")?;
    match (number("PRAGMA application_id")?, number("PRAGMA user_version")?, objects) {
        (0, 0, 0) => Ok(0),
        (APPLICATION_ID, version @ 1..=VERSION, _) => Ok(version),
        (APPLICATION_ID, version, _) if version > VERSION => Err(StoreError::new(
            StoreErrorKind::Newer,
            format_args!(
                "the database has the newer format {version}, and this release reads up to {VERSION}: upgrade statistician"
            ),
        )),
        _ => Err(StoreError::new(
            StoreErrorKind::Foreign,
            "the database belongs to another program, and is left as it is",
        )),
    }
}

/// Brings an empty or older database to this version. Must run in a transaction.
pub(in crate::store) fn upgrade(connection: &Connection) -> Result<(), StoreError> {
    let found = version(connection)?;
    if found < 1 {
        connection.execute_batch(VERSION_1)?;
        connection.pragma_update(None, "application_id", APPLICATION_ID)?;
    }
    if found < 2 {
        connection.execute_batch(VERSION_2)?;
    }
    if found == 1 {
        migration::fill_version_2(connection)?;
    }
    Ok(connection.pragma_update(None, "user_version", VERSION)?)
}

/// A table whose ids are never given twice, though its rows can be deleted.
#[derive(Clone, Copy)]
pub(in crate::store) enum Ids {
    Records,
    Sources,
}

impl Ids {
    fn table(self) -> &'static str {
        match self {
            Self::Records => "statistician_records",
            Self::Sources => "statistician_sources",
        }
    }

    /// The id for the next row.
    pub fn next(self, connection: &Connection) -> rusqlite::Result<i64> {
        let sql = format!(
            "SELECT 1 + max(coalesce((SELECT max(id) FROM {}), 0),
                            coalesce((SELECT value FROM statistician_state WHERE name = ?1), 0))",
            self.table()
        );
        connection.prepare_cached(&sql)?.query_row([self.table()], |row| row.get(0))
    }

    /// Notes the highest id so far, before rows are deleted.
    pub fn retire(self, connection: &Connection) -> rusqlite::Result<()> {
        let note = "INSERT OR REPLACE INTO statistician_state VALUES (?1, ?2)";
        connection
            .prepare_cached(note)?
            .execute((self.table(), self.next(connection)? - 1))
            .map(drop)
    }
}
