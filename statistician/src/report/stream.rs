//! A stream of owned records.

use std::fmt;
use std::io::Read;
use std::marker::PhantomData;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};

use super::reportable::Reportable;
use super::staged::Staged;
use crate::convert::{Clock, Timeline};
use crate::derived::stage::Outcome;
use crate::derived::{self, FromLine, OwnedRecord, Record};
use crate::explain::Mismatch;
use crate::input::{Flaw, InputError, Line, Lines, Warning, write_place};

impl<R: Read> Lines<R> {
    /// The records of its lines, one at a time and in flat memory. Blank lines are skipped.
    ///
    /// ```
    /// use statistician::{Lines, Reportable};
    ///
    /// #[derive(Reportable)]
    /// #[rule("<0>,<1>")]
    /// struct Point(i32, i32);
    ///
    /// let mut points = Lines::new(&b"1,2\n\n3;4\n"[..]).parse::<Point>();
    /// assert!(matches!(points.next(), Some(Ok(Point(1, 2)))));
    /// assert_eq!(points.next().unwrap().err().unwrap().line(), Some(3));
    /// ```
    pub fn parse<T: Reportable<Record: OwnedRecord>>(mut self) -> Records<R, T> {
        self.frame(T::Record::RECORD_START.boundary(T::rules()));
        Records {
            staged: Staged::new(T::rules(), &self, |fields| {
                T::Record::from_fields(fields.found.rule, fields).map(drop)
            })
            .map(AssertUnwindSafe),
            failure: None,
            lines: self,
            timeline: Timeline::new(&Clock::default()),
            line: 0,
            kind: PhantomData,
        }
    }
}

/// The iterator of [`Lines::parse`]. It goes on after a mismatch, and ends after a failed read.
#[must_use = "it reads nothing until it is iterated"]
pub struct Records<R, T> {
    lines: Lines<R>,
    /// For a type whose records depend on more than one line.
    staged: Option<AssertUnwindSafe<Box<Staged>>>,
    /// What ended the input of such a type. It is given after the last record.
    failure: Option<InputError>,
    timeline: Timeline,
    line: u64,
    kind: PhantomData<fn() -> T>,
}

impl<R: Read, T: Reportable> Records<R, T> {
    /// Takes `today` for the current date, from which stamps without a year get theirs.
    #[cfg(feature = "time")]
    pub fn as_of(mut self, today: jiff::civil::Date) -> Self {
        self.timeline.clock.as_of = Some(today);
        self
    }

    /// Names the zone of stamps that need one to become instants, as [`RuleSet::zone`](crate::RuleSet::zone) does.
    #[cfg(feature = "time")]
    pub fn zone(mut self, zone: jiff::tz::TimeZone) -> Self {
        self.timeline.clock.zone = Some(zone);
        self
    }

    /// The number of the line that the last item came from.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The warnings about the input since the last call.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        let mut warnings = self.lines.take_warnings();
        self.staged.iter_mut().for_each(|staged| warnings.append(&mut staged.warnings));
        warnings.append(&mut self.timeline.take_warnings(self.lines.path()));
        warnings
    }
}

impl<R: Read, T: Reportable<Record: OwnedRecord>> Iterator for Records<R, T> {
    type Item = Result<T::Record, RecordError>;

    fn next(&mut self) -> Option<Self::Item> {
        let parsed = loop {
            if self.staged.is_some() {
                match self.next_staged()? {
                    Ok(parsed) => break parsed,
                    Err(error) => return Some(Err(error.into())),
                }
            }
            match self.lines.next_line().transpose()? {
                Ok(line) if line.is_blank() => {}
                Ok(line) => {
                    self.line = line.number();
                    break record_of_line(line, &mut self.timeline);
                }
                Err(error) => return Some(Err(error.into())),
            }
        };
        let (path, line) = (self.lines.path(), self.line);
        Some(parsed.map_err(|reason| RecordError::unmatched(path, line, reason)))
    }
}

/// For a line that is not blank, and a type whose records depend on no other line.
#[inline]
pub(super) fn record_of_line<R: OwnedRecord>(
    line: Line<'_>,
    timeline: &mut Timeline,
) -> Result<R, Reason> {
    if line.is_too_long() {
        return Err(Reason::Flaw(Flaw::TooLong));
    }
    let parsed = derived::parse(line.text(), &timeline.clock);
    timeline.end_line(line.number(), parsed.is_ok() && line.flaw.is_none());
    match (parsed, line.flaw) {
        (Ok(_), Some(flaw)) => Err(Reason::Flaw(flaw)),
        (parsed, _) => parsed.map_err(Reason::Mismatch),
    }
}

/// For the other types: the item that some lines give, if any, with the number of the first.
pub(super) fn record_of_outcome<R: OwnedRecord>(
    outcome: Outcome<'_>,
) -> Option<(u64, Result<R, Reason>)> {
    match outcome {
        Outcome::Blank { .. } | Outcome::Passed { .. } => None,
        Outcome::Record(parts) => {
            let mut record = None;
            let built = parts.build(|text| text, &mut |fields| {
                R::from_fields(fields.found.rule, fields).map(|it| record = Some(it))
            });
            let parsed = built.map(|()| record).map_err(Reason::Mismatch).transpose()?;
            Some((parts.lines().next()?.number, parsed))
        }
        Outcome::Unmatched(kept, mismatch) => {
            let reason = mismatch.map(Reason::Mismatch).or(kept.line().flaw.map(Reason::Flaw))?;
            Some((kept.line().number, Err(reason)))
        }
    }
}

impl<R: Read, T: Reportable<Record: OwnedRecord>> Records<R, T> {
    #[inline(never)]
    fn next_staged(&mut self) -> Option<Result<Result<T::Record, Reason>, InputError>> {
        let staged = self.staged.as_mut()?;
        loop {
            match staged.stage.outcomes.pop_front() {
                Some(outcome) => {
                    if let Some((line, parsed)) = record_of_outcome(outcome) {
                        self.line = line;
                        return Some(Ok(parsed));
                    }
                }
                None if self.failure.is_some() => return self.failure.take().map(Err),
                None => match staged.advance(&mut self.lines, &mut self.timeline) {
                    Ok(false) if staged.stage.outcomes.is_empty() => return None,
                    arrival => self.failure = arrival.err(),
                },
            }
        }
    }
}

impl<R, T> fmt::Debug for Records<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records").field("lines", &self.lines).finish_non_exhaustive()
    }
}

/// A line of a stream gave no record: it could not be read, was too long, or did not match.
pub struct RecordError(Cause);

enum Cause {
    Input(InputError),
    Unmatched { path: Option<PathBuf>, line: u64, reason: Reason },
}

pub(super) enum Reason {
    Mismatch(Mismatch),
    Flaw(Flaw),
}

impl RecordError {
    pub(super) fn unmatched(path: Option<&Path>, line: u64, reason: Reason) -> Self {
        Self(Cause::Unmatched { path: path.map(Path::to_owned), line, reason })
    }

    /// The number of the line, unless reading failed before the first.
    pub fn line(&self) -> Option<u64> {
        match &self.0 {
            Cause::Input(error) => error.line(),
            Cause::Unmatched { line, .. } => Some(*line),
        }
    }

    /// The file, where it is known.
    pub fn path(&self) -> Option<&Path> {
        match &self.0 {
            Cause::Input(error) => error.path(),
            Cause::Unmatched { path, .. } => path.as_deref(),
        }
    }

    /// Why no rule took the line, if that is the cause.
    pub fn mismatch(&self) -> Option<&Mismatch> {
        match &self.0 {
            Cause::Unmatched { reason: Reason::Mismatch(mismatch), .. } => Some(mismatch),
            _ => None,
        }
    }

    /// Why reading failed, if that is the cause.
    pub fn input_error(&self) -> Option<&InputError> {
        if let Cause::Input(error) = &self.0 { Some(error) } else { None }
    }
}

impl From<InputError> for RecordError {
    fn from(error: InputError) -> Self {
        Self(Cause::Input(error))
    }
}

impl fmt::Display for RecordError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match &self.0 {
            Cause::Input(error) => return error.fmt(f),
            Cause::Unmatched { reason, .. } => reason,
        };
        write_place(f, self.path(), self.line())?;
        match reason {
            Reason::Mismatch(mismatch) => mismatch.fmt(f),
            Reason::Flaw(Flaw::OutsideRecord) => {
                f.write_str("the line starts no record, and continues none")
            }
            Reason::Flaw(Flaw::TooLong) => {
                f.write_str("the line is too long; `InputOptions::max_line` raises the limit")
            }
        }
    }
}

/// As `Display`, so that `unwrap` and `main` say what is wrong.
impl fmt::Debug for RecordError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RecordError").field(&format_args!("{self}")).finish()
    }
}

impl std::error::Error for RecordError {}
