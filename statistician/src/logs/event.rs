//! What the reader of [`Logs`](super::Logs) is told.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use statistician_syntax::caret::printable;

use crate::book::Match;
use crate::input::{InputError, Line, Warning};
use crate::report::LineCounts;
use crate::schema::Value;

/// A line or a record of a log, and what the book made of it.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'e> {
    pub(super) log: usize,
    pub(super) line: Line<'e>,
    pub(super) record: Option<(Match, &'e [Value<'e>])>,
}

/// What [`Logs::read`](super::Logs::read) has to tell, one thing at a time and in order.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event<'e, Part = ()> {
    /// What has been made of the next entries. It must be left empty, and is then used again.
    Part(&'e mut Part),
    /// Lines of the log with this index that no rule has taken.
    Unmatched(usize, &'e [Line<'e>]),
    /// Something about a log that its reader should know.
    Warning(LogWarning),
    /// How far the reading has got. It comes after each part, and while followed logs are quiet.
    Progress(Progress),
}

/// How much of the logs has been read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The bytes, before any unpacking.
    pub bytes: u64,
    /// What became of the lines.
    pub counts: LineCounts,
}

/// Something about a log that does not end the reading. The library prints nothing itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum LogWarning {
    /// Something was wrong with some lines.
    Input(Warning),
    /// A file of a folder is no text, and was left out.
    Skipped(Arc<InputError>),
    /// This is a container's log, and its lines were not unwrapped.
    Wrapped(PathBuf),
    /// The first file was taken for a rotated file of the second, and so is not followed. The
    /// number in their names may mean something else.
    NotFollowed(PathBuf, PathBuf),
    /// The first records of this log have no time, so merging puts them first.
    Untimed(PathBuf),
    /// This pipe was stopped inside a line, which was left out since it may be cut anywhere.
    Unended(PathBuf),
}

impl<'e> Entry<'e> {
    /// The index of its log among the [paths](super::Logs::paths).
    #[inline]
    pub fn log(&self) -> usize {
        self.log
    }

    /// Its text and its number.
    #[inline]
    pub fn line(&self) -> Line<'e> {
        self.line
    }

    /// The rule that took it, and a value for each field of that rule's kind. A blank or an
    /// unmatched line has none.
    #[inline]
    pub fn record(&self) -> Option<(Match, &'e [Value<'e>])> {
        self.record
    }

    /// Whether it has text that no rule took.
    #[inline]
    pub fn is_unmatched(&self) -> bool {
        self.record.is_none() && !self.line.is_blank()
    }
}

impl<'e, Part> Event<'e, Part> {
    /// The part, or else the same event for a reader that has no use for parts.
    ///
    /// # Errors
    ///
    /// For any event but a part.
    pub fn into_part(self) -> Result<&'e mut Part, Event<'e>> {
        match self {
            Self::Part(part) => Ok(part),
            Self::Unmatched(log, lines) => Err(Event::Unmatched(log, lines)),
            Self::Warning(warning) => Err(Event::Warning(warning)),
            Self::Progress(progress) => Err(Event::Progress(progress)),
        }
    }
}

impl fmt::Display for LogWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |path: &Path| printable(&path.to_string_lossy()).into_owned();
        match self {
            Self::Input(warning) => warning.fmt(f),
            Self::Skipped(error) => write!(f, "skipped {error}"),
            Self::Wrapped(log) => {
                write!(f, "{} is a container's log: add --container to unwrap its lines", name(log))
            }
            Self::NotFollowed(older, log) => {
                write!(f, "{} is read only once, as a rotated file of {}", name(older), name(log))
            }
            Self::Untimed(log) => {
                write!(f, "{}: its first records have no time, so they come first", name(log))
            }
            Self::Unended(log) => {
                write!(f, "{}: reading was stopped inside a line, which is left out", name(log))
            }
        }
    }
}
