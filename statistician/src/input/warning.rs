//! What was wrong with input that could still be read.

use std::fmt;
use std::path::{Path, PathBuf};

use super::error::write_place;

/// Something about the input that its reader should know. The library prints nothing itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub(super) kind: WarningKind,
    pub(super) path: Option<PathBuf>,
    pub(crate) line: u64,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Bytes that are not UTF-8 were read as Windows-1252. It is given once an input.
    NotUtf8,
    /// Bytes that are invalid in the input's encoding became U+FFFD. It is given once an input.
    Undecodable,
    /// A line was longer than the limit, and was skipped.
    #[non_exhaustive]
    LineTooLong {
        /// The limit, in bytes.
        limit: usize,
    },
    /// Lines of UTF-8 stand in a UTF-16 input, and were read as UTF-8. It is given once an input.
    MixedEncodings,
    /// A record of several lines reached the limit on a line. Its other lines are unmatched.
    #[non_exhaustive]
    RecordTooLong {
        /// The limit, in bytes.
        limit: usize,
        /// The line on which the record starts.
        start: u64,
    },
    /// Stamps with no offset are in no order within the hour that the clocks repeat, so they may
    /// have been given the wrong pass of it. It is given once an input.
    RepeatedHour,
    /// Stamps with no year go back by a month or more, so some have most likely been given the
    /// wrong year. It is given once an input.
    YearUnknown,
}

impl Warning {
    #[cfg(feature = "time")]
    pub(crate) fn new(kind: WarningKind, path: Option<&Path>, line: u64) -> Self {
        Self { kind, path: path.map(Path::to_owned), line }
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The file, where it is known.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The first line that it applies to, counting from 1.
    pub fn line(&self) -> u64 {
        self.line
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_place(f, self.path(), Some(self.line))?;
        match self.kind {
            WarningKind::RecordTooLong { limit, start } => write!(
                f,
                "the record from line {start} is longer than {limit} bytes, so its lines from here \
                 on are unmatched; --max-line raises the limit"
            ),
            WarningKind::NotUtf8 => f.write_str(
                "bytes that are not UTF-8 are read as Windows-1252, here and below; \
                 if that is wrong, name the encoding with --encoding",
            ),
            WarningKind::Undecodable => f.write_str(
                "bytes that are invalid in this encoding are read as U+FFFD, here and below; \
                 name another encoding with --encoding",
            ),
            WarningKind::MixedEncodings => f.write_str(
                "the input changes from UTF-16 to UTF-8 here; each line is read as what it seems to be",
            ),
            WarningKind::RepeatedHour => f.write_str(
                "the clocks repeat this hour and its stamps are out of order, so some may be an hour off",
            ),
            WarningKind::YearUnknown => f.write_str(
                "the stamps have no year and go back by months here, so some have the wrong year; \
                 give --as-of the date of the last line, and cut a log of more than a year into parts",
            ),
            WarningKind::LineTooLong { limit } => {
                write!(f, "skipped a line of more than {limit} bytes; --max-line raises the limit")
            }
        }
    }
}
