//! What an answer does not show by itself.

use std::fmt;

use statistician_syntax::caret::{printable, quote};

use super::error::QueryError;
use crate::logs::{Event, LogWarning, Logs};
use crate::text::counted;

/// What the reader of an answer should know beside it. The library prints nothing itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum QueryWarning {
    /// What [`Query::run`](super::Query::run) came upon in a log.
    Log(LogWarning),
    /// [`Query::run`](super::Query::run) read so many lines that no rule took.
    Unmatched(u64),
    /// So many records are of kinds that lack a field which the query names.
    LeftOut(u64),
    /// In the values of this expression, durations have been added as seconds to numbers that are none.
    MixedUnits(String),
    /// So many values of this expression are no numbers, and are left out of its figures.
    NotNumbers(String, u64),
    /// No record has this key. Some have the second, which is close to it.
    UnknownKey(String, Option<String>),
    /// No record has a value for this expression, so its figures have none.
    NoValue(String),
    /// This time of day was taken on the log's first day, where it is long before the first record.
    BeforeStart(String),
    /// This test could be applied to no record, for the reason beside it.
    Inapplicable(String, String),
    /// The answer is empty, for this reason.
    Empty(String),
    /// So many records have no time, and are left out of what needs one.
    Untimed(u64),
    /// So many records came too late for their session, and have started one of their own.
    OutOfOrder(u64),
    /// There are too many steps with no record to give each a row.
    TooManySteps,
    /// A survey has met more fields and keys than the 100 that it looks at.
    TooManyFields,
}

impl QueryWarning {
    /// For a reading that has nobody to tell at once.
    pub(crate) fn collect(event: Event<'_>, warnings: &mut Vec<Self>) -> Result<(), QueryError> {
        if let Event::Warning(warning) = event {
            warnings.push(Self::Log(warning));
        }
        Ok(())
    }

    pub(crate) fn of_unmatched(logs: &Logs) -> Option<Self> {
        Some(logs.counts().unmatched).filter(|lines| *lines > 0).map(Self::Unmatched)
    }
}

impl fmt::Display for QueryWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let records = |count: &u64| counted(*count, "record");
        match self {
            Self::Log(warning) => warning.fmt(f),
            Self::Unmatched(lines) => write!(f, "{} unmatched", counted(*lines, "line")),
            Self::LeftOut(count) => {
                write!(f, "{} left out, of kinds that lack a named field", records(count))
            }
            Self::MixedUnits(name) => {
                write!(
                    f,
                    "{} has durations, which are added as seconds to numbers that are none",
                    quote(name)
                )
            }
            Self::NotNumbers(name, count) => {
                write!(
                    f,
                    "{} of {} left out, which cannot be read as numbers",
                    counted(*count, "value"),
                    quote(name)
                )
            }
            Self::UnknownKey(key, near) => {
                write!(f, "no record has {}", quote(key))?;
                near.iter().try_for_each(|near| write!(f, "; did you mean {}?", quote(near)))
            }
            Self::NoValue(name) => write!(f, "no record has a value for {}", quote(name)),
            Self::BeforeStart(time) => write!(
                f,
                "a time of day is on the day of the log's first record, so it means {time}; for a later day, write the date"
            ),
            Self::Inapplicable(test, reason) => {
                write!(f, "{} could be applied to no record: {}", quote(test), printable(reason))
            }
            Self::Empty(reason) => f.write_str(&printable(reason)),
            Self::Untimed(count) => write!(f, "{} left out, with no time", records(count)),
            Self::OutOfOrder(count) => {
                write!(
                    f,
                    "{} out of order by more than the gap, so some sessions are split",
                    records(count)
                )
            }
            Self::TooManyFields => f.write_str("only the first 100 fields and keys were looked at"),
            Self::TooManySteps => f.write_str("the steps with no record are too many to get rows"),
        }
    }
}
