//! What the reader of [`Logs`](super::Logs) is told.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use statistician_syntax::caret::{printable, quote};

use crate::book::Match;
use crate::book::context::Outcome;
use crate::input::{InputError, Line, Warning};
use crate::report::LineCounts;
use crate::schema::Value;

/// A line or a record of a log, and what the book made of it.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'e> {
    pub(super) log: usize,
    pub(super) file: &'e str,
    pub(super) line: Line<'e>,
    pub(super) outcome: Outcome<'e>,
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
    /// Whether the logs are followed, and all have been read to their ends for now.
    pub is_quiet: bool,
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
    /// No stock format fits this log, though one fits another of the run.
    Unrecognised(PathBuf),
    /// The first records of this log have no time, so merging puts them first.
    Untimed(PathBuf),
    /// This pipe was stopped inside a line, which was left out since it may be cut anywhere.
    Unended(PathBuf),
    /// The header on this line of a table has columns that the book has no fields for. Only
    /// [`Entry::cells`] gives their values.
    NewColumns(PathBuf, u64, Vec<String>),
    /// The header on this line lacks columns that the book gives a type.
    MissingColumns(PathBuf, u64, Vec<String>),
}

impl<'e> Entry<'e> {
    /// The index of its log among the [paths](super::Logs::paths).
    #[inline]
    pub fn log(&self) -> usize {
        self.log
    }

    /// The name of its log.
    #[inline]
    pub fn file(&self) -> &'e str {
        self.file
    }

    /// Its text and its number.
    #[inline]
    pub fn line(&self) -> Line<'e> {
        self.line
    }

    /// The rule that took it, and a value for each field of that rule's kind. A blank line, an
    /// unmatched one, a heading and a table's header have none.
    #[inline]
    pub fn record(&self) -> Option<(Match, &'e [Value<'e>])> {
        if let Outcome::Record(found, values, _) = self.outcome {
            Some((found, values))
        } else {
            None
        }
    }

    /// For a row of a table, the name and the value of each column of its own header. A later header
    /// may have columns that the kind lacks, whose values then follow the kind's in the record.
    pub fn cells(&self) -> Option<impl Iterator<Item = (&'e str, &'e Value<'e>)> + use<'e>> {
        let Outcome::Record(_, values, Some(mapping)) = self.outcome else { return None };
        Some(mapping.columns.iter().map(|(name, position)| (&**name, &values[*position])))
    }

    /// Whether it has text that no rule took.
    #[inline]
    pub fn is_unmatched(&self) -> bool {
        matches!(self.outcome, Outcome::Unmatched)
    }
}

/// An [`Entry`] that outlives its batch.
#[cfg(feature = "query")]
#[derive(Clone, Debug)]
pub(crate) struct OwnedEntry {
    pub log: usize,
    line: Line<'static>,
    text: String,
    record: Option<(Match, Vec<Value<'static>>, Option<Arc<crate::book::context::Mapping>>)>,
}

#[cfg(feature = "query")]
impl OwnedEntry {
    /// For a record or an unmatched line.
    pub fn of(entry: &Entry<'_>) -> Self {
        let record = match entry.outcome {
            Outcome::Record(found, values, mapping) => Some((
                found,
                values.iter().map(|it| it.borrowed().into_owned()).collect(),
                mapping.cloned(),
            )),
            Outcome::Blank | Outcome::Unmatched | Outcome::Passed => None,
        };
        let line = Line { count: entry.line.count, ..Line::new(entry.line.number, "") };
        Self { log: entry.log, line, text: entry.line.text.into(), record }
    }

    pub fn is_record(&self) -> bool {
        self.record.is_some()
    }

    pub fn entry<'e>(&'e self, files: &'e [String]) -> Entry<'e> {
        let record = self.record.as_ref().map(|it| Outcome::Record(it.0, &it.1, it.2.as_ref()));
        let line = Line { text: &self.text, ..self.line };
        Entry {
            log: self.log,
            file: &files[self.log],
            line,
            outcome: record.unwrap_or(Outcome::Unmatched),
        }
    }
}

impl<'e, Part> Event<'e, Part> {
    /// The part, or else the same event for a reader that has no use for parts.
    ///
    /// # Errors
    ///
    /// For any event but a part.
    pub fn into_part(self) -> Result<&'e mut Part, Event<'e>> {
        self.split()
    }

    /// The same, for a reader that has parts of another type.
    pub(crate) fn split<Other>(self) -> Result<&'e mut Part, Event<'e, Other>> {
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
        let list =
            |names: &[String]| names.iter().map(|it| quote(it)).collect::<Vec<_>>().join(", ");
        match self {
            Self::NewColumns(log, line, names) => {
                write!(
                    f,
                    "{}:{line}: this header has columns that the first has not: {}",
                    name(log),
                    list(names)
                )
            }
            Self::MissingColumns(log, line, names) => {
                write!(
                    f,
                    "{}:{line}: this header lacks columns of the book: {}",
                    name(log),
                    list(names)
                )
            }
            Self::Input(warning) => warning.fmt(f),
            Self::Skipped(error) => write!(f, "skipped {error}"),
            Self::Wrapped(log) => {
                write!(f, "{} is a container's log: add --container to unwrap its lines", name(log))
            }
            Self::NotFollowed(older, log) => {
                write!(f, "{} is read only once, as a rotated file of {}", name(older), name(log))
            }
            Self::Unrecognised(log) => {
                write!(
                    f,
                    "no stock format fits {}, so most of its lines will be unmatched",
                    name(log)
                )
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
