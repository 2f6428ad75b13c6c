//! What can go wrong in the store, and with which record.

use std::fmt;
use std::path::{Path, PathBuf};

use rusqlite::ErrorCode;
use serde::de::{Deserialize, Deserializer};
use statistician_syntax::caret::printable;

use crate::input::{InputError, InputErrorKind};

/// The id of a stored record, which is `_id` in SQL. It stays when the record's line is read again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RecordId(pub i64);

impl fmt::Display for RecordId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The store cannot do what it was asked.
pub struct StoreError {
    kind: StoreErrorKind,
    input: Option<InputErrorKind>,
    message: String,
    database: Option<PathBuf>,
    /// Whether the file or its folder cannot be written.
    pub(super) is_read_only: bool,
}

/// Why the store cannot do what it was asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StoreErrorKind {
    /// The file is not a store.
    Foreign,
    /// A later release wrote the file.
    Newer,
    /// Another writer kept the file for longer than this one waits.
    Busy,
    /// There is no record with that id.
    NoSuchRecord,
    /// A name, a path or a value is not valid, or does not fit its type.
    BadValue,
    /// The input of an import cannot be read.
    Input,
    /// SQLite failed in another way.
    Database,
    /// An import would turn a stored log's records into unmatched lines: all of them or, with a book
    /// from another file, over nine in ten. See [`Store::set_force_imports`](super::Store::set_force_imports).
    WrongBook,
}

impl StoreError {
    pub(super) fn new(kind: StoreErrorKind, message: impl fmt::Display) -> Self {
        let message = printable(&message.to_string()).into_owned();
        Self { kind, input: None, message, database: None, is_read_only: false }
    }

    pub(super) fn bad_value(message: impl fmt::Display) -> Self {
        Self::new(StoreErrorKind::BadValue, message)
    }

    pub(super) fn no_record(id: RecordId) -> Self {
        Self::new(StoreErrorKind::NoSuchRecord, format_args!("there is no record {id}"))
    }

    pub(super) fn not_a_database() -> Self {
        Self::new(StoreErrorKind::Foreign, "the file is not a SQLite database")
    }

    /// Names the database, unless the fault lies elsewhere.
    pub(super) fn in_database(mut self, path: &Path) -> Self {
        use StoreErrorKind::{BadValue, Input, WrongBook};
        if !matches!(self.kind, Input | BadValue | WrongBook) {
            self.database = Some(path.to_owned());
        }
        self
    }

    /// Why it failed.
    pub fn kind(&self) -> StoreErrorKind {
        self.kind
    }

    /// Why the input of an import cannot be read, if that is the cause.
    #[doc(hidden)]
    pub fn input_error_kind(&self) -> Option<InputErrorKind> {
        self.input
    }
}

/// Deserializes, or fails with the path to the value at fault, if any, and the reason.
pub(super) fn decode<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    json: D,
) -> Result<T, (Option<String>, D::Error)> {
    serde_path_to_error::deserialize(json).map_err(|error| {
        (error.path().iter().next().map(|_| error.path().to_string()), error.into_inner())
    })
}

impl From<rusqlite::Error> for StoreError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => Self::new(
                StoreErrorKind::Busy,
                "another program is using the database; try again when it has finished",
            ),
            Some(ErrorCode::NotADatabase) => Self::not_a_database(),
            Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen) => {
                Self { is_read_only: true, ..Self::new(StoreErrorKind::Database, error) }
            }
            _ => Self::new(StoreErrorKind::Database, error),
        }
    }
}

impl From<InputError> for StoreError {
    fn from(error: InputError) -> Self {
        Self { input: Some(error.kind()), ..Self::new(StoreErrorKind::Input, error) }
    }
}

impl fmt::Display for StoreError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.database {
            write!(f, "{}: ", printable(&path.to_string_lossy()))?;
        }
        f.write_str(&self.message)
    }
}

impl fmt::Debug for StoreError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("StoreError").field(&self.kind).field(&format_args!("{self}")).finish()
    }
}

impl std::error::Error for StoreError {}
