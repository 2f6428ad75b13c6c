//! The file format. A released version must open for good: change it only through a migration.

use rusqlite::Connection;

use super::error::{StoreError, StoreErrorKind};

/// `STAT` in ASCII.
const APPLICATION_ID: i32 = 0x5354_4154;
const VERSION: i32 = 1;

const TABLES: &str = "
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

/// Whether the database is a store already, rather than empty. Anything else is refused.
pub(super) fn exists(connection: &Connection) -> Result<bool, StoreError> {
    let query = "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
                 FROM pragma_application_id, pragma_user_version";
    match connection.query_row(query, [], |row| <(i32, i32, i64)>::try_from(row))? {
        (0, 0, 0) => Ok(false),
        (APPLICATION_ID, VERSION, _) => Ok(true),
        (APPLICATION_ID, version @ VERSION.., _) => Err(StoreError::new(
            StoreErrorKind::Newer,
            format_args!(
                "the database has the newer format {version}, and this release reads {VERSION}: upgrade statistician"
            ),
        )),
        _ => Err(StoreError::new(
            StoreErrorKind::Foreign,
            "the database belongs to another program, and is left as it is",
        )),
    }
}

/// Must run in a transaction, because another writer may have come first.
pub(super) fn create(connection: &Connection) -> Result<(), StoreError> {
    if !exists(connection)? {
        connection.execute_batch(TABLES)?;
        connection.pragma_update(None, "application_id", APPLICATION_ID)?;
        connection.pragma_update(None, "user_version", VERSION)?;
    }
    Ok(())
}
