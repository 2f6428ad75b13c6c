//! An open store, and its transactions.

use std::path::{Path, PathBuf};
use std::time::Duration;

use rusqlite::types::FromSql;
use rusqlite::{Connection, OpenFlags, Params};
use serde_json::Value as Json;

use super::locking;
use super::schema;
use crate::store::error::StoreError;

const WAIT_FOR_WRITER: Duration = Duration::from_secs(10);

/// WAL mode writes each page twice. With SQLite's 4 KiB, an import takes a third longer.
const PAGE_BYTES: u32 = 16 * 1024;

/// Checks a branch of attributes, and fails with the path inside it and the reason.
pub(in crate::store) type Validator = fn(Json) -> Result<(), (Option<String>, serde_json::Error)>;

/// Records, their lines and their attributes in one SQLite file.
///
/// Every method that writes does so in transactions, and waits ten seconds for another writer to
/// commit. From its first write until it is dropped, the file is in SQLite's WAL mode.
#[derive(Debug)]
pub struct Store {
    pub(in crate::store) connection: Connection,
    path: PathBuf,
    /// The branches of attributes that must fit a type.
    pub(in crate::store) required: Vec<(String, Validator)>,
    pub(in crate::store) is_forced: bool,
    pub(in crate::store) reports_unmatched: bool,
    /// Whether the file could not be migrated, because it is read-only.
    pub(in crate::store) is_version_1: bool,
    has_written: bool,
}

impl Store {
    /// Opens a store, or creates it. `:memory:` is one that has no file.
    ///
    /// An older format is migrated in one transaction or, if the file is read-only, read as it is.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, belongs to another program, or has a newer format.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, StoreError> {
        let path = path.as_ref();
        let open = || {
            // SQLite takes a file of one byte for an empty one.
            if path.metadata().is_ok_and(|file| file.len() == 1) {
                return Err(StoreError::not_a_database());
            }
            let flags = OpenFlags::default() - OpenFlags::SQLITE_OPEN_URI;
            // The bundled SQLite would take a relative `file:...` for a URI whatever the flags.
            let is_plain = path.is_absolute() || path == ":memory:";
            let connection = Connection::open_with_flags(
                if is_plain { path.into() } else { Path::new(".").join(path) },
                flags,
            )?;
            connection.busy_timeout(WAIT_FOR_WRITER)?;
            connection.pragma_update(None, "foreign_keys", true)?;
            connection.set_prepared_statement_cache_capacity(64);
            let version = schema::version(&*connection.unchecked_transaction()?)?;
            if version == 0 && path != ":memory:" {
                connection.pragma_update(None, "page_size", PAGE_BYTES)?;
            }
            let mut store = Self {
                connection,
                path: path.to_owned(),
                required: Vec::new(),
                is_forced: false,
                reports_unmatched: false,
                is_version_1: false,
                has_written: false,
            };
            if version < schema::VERSION {
                match store.atomically(|store| schema::upgrade(&store.connection)) {
                    Err(error) if error.is_read_only && version == 1 => store.is_version_1 = true,
                    upgraded => upgraded?,
                }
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
        if self.is_version_1 {
            // This fails with the reason, unless the file can be written by now.
            self.atomically(|store| schema::upgrade(&store.connection))
                .map_err(|error| self.named(error))?;
            self.is_version_1 = false;
        }
        if !self.has_written && self.connection.is_autocommit() {
            locking::enter_wal(&self.connection).map_err(|error| self.named(error))?;
            self.has_written = true;
        }
        self.atomically(work)
    }

    fn atomically<T, E: From<StoreError>>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let [keep, undo] = if self.connection.is_autocommit() {
            locking::begin(&self.connection).map_err(|error| self.named(error))?;
            ["COMMIT", "ROLLBACK"]
        } else {
            self.run("SAVEPOINT nested")?;
            ["RELEASE nested", "ROLLBACK TO nested; RELEASE nested"]
        };
        let mut open = Open { store: self, undo: Some(undo) };
        let result = work(open.store)?;
        open.store.run(keep)?;
        open.undo = None;
        Ok(result)
    }

    /// A transaction whose errors name the database.
    pub(in crate::store) fn write<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, StoreError>,
    ) -> Result<T, StoreError> {
        self.transaction(work).map_err(|error| self.named(error))
    }

    /// The first column of a query.
    pub(in crate::store) fn column<T: FromSql>(
        &self,
        sql: &str,
        values: impl Params,
    ) -> Result<Vec<T>, StoreError> {
        let query = || -> rusqlite::Result<_> {
            self.connection.prepare_cached(sql)?.query_map(values, |row| row.get(0))?.collect()
        };
        query().map_err(|error| self.named(error))
    }

    pub(in crate::store) fn named(&self, error: impl Into<StoreError>) -> StoreError {
        error.into().in_database(&self.path)
    }

    fn run(&self, statement: &str) -> Result<(), StoreError> {
        self.connection.execute_batch(statement).map_err(|error| self.named(error))
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if self.has_written
            && let Ok(stand_in) = Connection::open_in_memory()
        {
            locking::leave_wal(std::mem::replace(&mut self.connection, stand_in));
        }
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
