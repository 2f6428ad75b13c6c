//! Input that cannot be read.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use statistician_syntax::caret::printable;

/// Input cannot be read, or not to its end.
pub struct InputError {
    kind: InputErrorKind,
    cause: io::Error,
    path: Option<PathBuf>,
    line: Option<u64>,
}

/// Why input cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InputErrorKind {
    /// Opening or reading failed.
    Io,
    /// An archive is cut short or damaged.
    BadArchive,
    /// The input is not text, or is in a form that this build cannot read.
    Unsupported,
    /// No encoding has the name that was given.
    UnknownEncoding,
}

impl InputError {
    pub(super) fn new(kind: InputErrorKind, reason: String) -> Self {
        Self { kind, ..io::Error::new(io::ErrorKind::InvalidData, reason).into() }
    }

    pub(crate) fn in_file(self, path: Option<&Path>) -> Self {
        Self { path: path.map(Path::to_owned), ..self }
    }

    pub(super) fn after_line(self, last: u64) -> Self {
        Self { line: (last > 0).then_some(last + 1), ..self }
    }

    /// Why it cannot be read.
    pub fn kind(&self) -> InputErrorKind {
        self.kind
    }

    /// The kind of the reader's own error, or `InvalidData` where the content is at fault.
    pub fn io_error_kind(&self) -> io::ErrorKind {
        self.cause.kind()
    }

    /// The file, where it is known.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The line at which reading stopped, where earlier lines were read.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The message without the place.
    pub(crate) fn reason(&self) -> String {
        self.cause.to_string()
    }
}

/// Writes `path:line: ` as far as they are known.
pub(crate) fn write_place(
    f: &mut fmt::Formatter<'_>,
    path: Option<&Path>,
    line: Option<u64>,
) -> fmt::Result {
    match (path.map(Path::to_string_lossy), line) {
        (Some(path), Some(line)) => write!(f, "{}:{line}: ", printable(&path)),
        (Some(path), None) => write!(f, "{}: ", printable(&path)),
        (None, Some(line)) => write!(f, "line {line}: "),
        (None, None) => Ok(()),
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_place(f, self.path(), self.line)?;
        f.write_str(&self.reason())
    }
}

impl fmt::Debug for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("InputError").field(&self.kind).field(&format_args!("{self}")).finish()
    }
}

impl std::error::Error for InputError {}

impl From<io::Error> for InputError {
    fn from(cause: io::Error) -> Self {
        // A stage that is read through `Read` passes its own errors inside an `io::Error`.
        cause.downcast().unwrap_or_else(|cause| Self {
            kind: InputErrorKind::Io,
            cause,
            path: None,
            line: None,
        })
    }
}

impl From<InputError> for io::Error {
    fn from(error: InputError) -> Self {
        Self::new(error.io_error_kind(), error)
    }
}
