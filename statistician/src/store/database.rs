//! An open store, and its transactions.

use std::path::{Path, PathBuf};
use std::time::Duration;

use rusqlite::{Connection, OpenFlags};
use serde_json::Value as Json;

use super::error::StoreError;
use super::schema;

const WAIT_FOR_WRITER: Duration = Duration::from_secs(10);

/// Checks a branch of attributes, and fails with the path inside it and the reason.
pub(super) type Validator = fn(Json) -> Result<(), (Option<String>, serde_json::Error)>;

/// Records, their lines and their attributes in one SQLite file.
///
/// Every method that writes does so in transactions, and waits ten seconds for another writer.
#[derive(Debug)]
pub struct Store {
    pub(super) connection: Connection,
    path: PathBuf,
    /// The branches of attributes that must fit a type.
    pub(super) required: Vec<(String, Validator)>,
}

impl Store {
    /// Opens a store, or creates it. `:memory:` is one that has no file.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, belongs to another program, or has a newer format.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, StoreError> {
        let path = path.as_ref();
        let open = || {
            let flags = OpenFlags::default() - OpenFlags::SQLITE_OPEN_URI;
            // The bundled SQLite would take a relative `file:...` for a URI whatever the flags.
            let is_plain = path.is_absolute() || path == ":memory:";
            let connection = Connection::open_with_flags(
                if is_plain { path.into() } else { Path::new(".").join(path) },
                flags,
            )?;
            connection.busy_timeout(WAIT_FOR_WRITER)?;
            connection.pragma_update(None, "foreign_keys", true)?;
            let mut store = Self { connection, path: path.to_owned(), required: Vec::new() };
            if !schema::exists(&store.connection)? {
                store.write(|store| schema::create(&store.connection))?;
            }
            Ok(store)
        };
        open().map_err(|error: StoreError| error.in_database(path))
    }

    /// The connection, for SQL on the views and for tables of your own.
    pub fn connection(&self) -> &Connection {
        &self.connection
    }

    /// Runs `work` in one transaction, which is kept only if it succeeds. Transactions may nest.
    ///
    /// Many calls of [`save`](Self::save) are far quicker inside one.
    ///
    /// # Errors
    ///
    /// That of `work`, or if the transaction cannot start or be kept.
    pub fn transaction<T, E: From<StoreError>>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let [begin, keep, undo] = match self.connection.is_autocommit() {
            true => ["BEGIN IMMEDIATE", "COMMIT", "ROLLBACK"],
            false => ["SAVEPOINT nested", "RELEASE nested", "ROLLBACK TO nested; RELEASE nested"],
        };
        self.run(begin)?;
        let mut open = Open { store: self, undo: Some(undo) };
        let result = work(open.store)?;
        open.store.run(keep)?;
        open.undo = None;
        Ok(result)
    }

    /// A transaction whose errors name the database.
    pub(super) fn write<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, StoreError>,
    ) -> Result<T, StoreError> {
        self.transaction(work).map_err(|error| self.named(error))
    }

    pub(super) fn named(&self, error: impl Into<StoreError>) -> StoreError {
        error.into().in_database(&self.path)
    }

    fn run(&self, statement: &str) -> Result<(), StoreError> {
        self.connection.execute_batch(statement).map_err(|error| self.named(error))
    }
}

/// Undoes a transaction that an error or a panic leaves open.
struct Open<'s> {
    store: &'s mut Store,
    undo: Option<&'static str>,
}

impl Drop for Open<'_> {
    fn drop(&mut self) {
        // This fails where SQLite has already undone it, as after a full disk.
        let _ = self.undo.map(|undo| self.store.run(undo));
    }
}
