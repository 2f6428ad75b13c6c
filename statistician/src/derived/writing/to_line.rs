//! The check behind `try_to_line`.

use std::fmt;

use statistician_syntax::caret::head;

use super::snapshot::{Compared, Difference, Snapshot};
use crate::convert::SYSTEM_CLOCK;
use crate::derived::record::{FromLine, parse};
use crate::derived::record_start::RecordStart;
use crate::explain::Mismatch;

/// A record that has `#[reportable(display)]`, and so [`try_to_line`](crate::Reportable::try_to_line).
///
/// The derive implements this; it is only for bounds in generic code.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as a line",
    note = "give the type `#[reportable(display)]`"
)]
pub trait ToLine: fmt::Display {
    #[doc(hidden)]
    const FRAMING: RecordStart;

    /// Whether the line is read as this record.
    #[doc(hidden)]
    fn check_line(&self, line: &str) -> Result<(), WriteError>;
}

#[diagnostic::do_not_recommend]
impl<T: ToLine + ?Sized> ToLine for &T {
    const FRAMING: RecordStart = T::FRAMING;

    fn check_line(&self, line: &str) -> Result<(), WriteError> {
        T::check_line(self, line)
    }
}

/// A record has no line, because the text that `Display` gives would not be read back as that record.
#[derive(Clone, PartialEq, Eq)]
pub struct WriteError {
    text: String,
    reason: Reason,
}

#[derive(Clone, PartialEq, Eq)]
enum Reason {
    LineBreak,
    SeveralRecords,
    Mismatch(Mismatch),
    OtherVariant(&'static str),
    OtherValue(&'static str),
}

pub fn check_line<'l, R: FromLine<'l> + Compared>(
    record: &dyn Compared,
    line: &'l str,
) -> Result<(), WriteError> {
    let refuse = |reason| WriteError { text: line.into(), reason };
    match R::RECORD_START.boundary(R::rule_set()) {
        None if line.contains(['\r', '\n']) => return Err(refuse(Reason::LineBreak)),
        Some(boundary)
            if boundary
                .records(line)
                .next()
                .is_some_and(|it| it.text != line || it.flaw.is_some()) =>
        {
            return Err(refuse(Reason::SeveralRecords));
        }
        Some(_) | None => {}
    }
    let read: R =
        parse(line, &SYSTEM_CLOCK).map_err(|mismatch| refuse(Reason::Mismatch(mismatch)))?;
    match Snapshot::of(record).difference(&Snapshot::of(&read)) {
        Some(Difference::Variant(name)) => Err(refuse(Reason::OtherVariant(name))),
        Some(Difference::Field(name)) => Err(refuse(Reason::OtherValue(name))),
        None => Ok(()),
    }
}

impl WriteError {
    /// The text that `Display` gives for the record.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The first field that would be read back with another value, or not at all, if one is at fault.
    pub fn field(&self) -> Option<&str> {
        match &self.reason {
            Reason::OtherValue(name) => Some(*name).filter(|name| !name.is_empty()),
            Reason::Mismatch(mismatch) => mismatch.field(),
            Reason::LineBreak | Reason::SeveralRecords | Reason::OtherVariant(_) => None,
        }
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the record is written as `{}`, which ", head(&self.text, 200))?;
        match &self.reason {
            Reason::LineBreak => f.write_str("has a line break"),
            Reason::SeveralRecords => f.write_str("its `record` would not take for one record"),
            Reason::Mismatch(mismatch) => write!(f, "cannot be read back: {mismatch}"),
            Reason::OtherVariant(name) => write!(f, "is read back as `{name}`"),
            Reason::OtherValue("") => f.write_str("is read back as another record"),
            Reason::OtherValue(name) => write!(f, "is read back with another value in `{name}`"),
        }
    }
}

/// As `Display`, so that `unwrap` and `main` say what is wrong.
impl fmt::Debug for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("WriteError").field(&format_args!("{self}")).finish()
    }
}

impl std::error::Error for WriteError {}
