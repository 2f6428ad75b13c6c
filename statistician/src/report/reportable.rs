//! The trait that users derive.

use super::kinds::Kinds;
use super::reporter::Reporter;
use crate::convert::SYSTEM_CLOCK;
use crate::derived::{self, FromLine, Record, ToLine, WriteError};
use crate::explain::Mismatch;
use crate::rules::RuleSet;

/// Only the derive implements this, and so only the derive can implement [`Reportable`].
pub trait Derived {}

/// A type with rules. Only `#[derive(Reportable)]` implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no rules",
    note = "give it `#[derive(Reportable)]` and a `#[rule(\"...\")]`"
)]
pub trait Reportable: Derived + Sized {
    /// What a line becomes: the generated record of a unit struct, and otherwise the type itself.
    type Record: Record;

    /// Its rules, compiled on first use.
    #[inline]
    fn rules() -> &'static RuleSet {
        Self::Record::rule_set()
    }

    /// The record of the first of its rules that takes the line.
    ///
    /// # Errors
    ///
    /// If no rule takes the line.
    ///
    /// Generic code calls it with the bound `T: Reportable<Record: FromLine<'line>>`: see
    /// [`FromLine`]. A [`LineParser`](crate::LineParser) can be given a date and a zone.
    #[inline]
    fn parse<'line>(line: &'line str) -> Result<Self::Record, Mismatch>
    where
        Self::Record: FromLine<'line>,
    {
        parse_record(line)
    }

    /// The record as a line that is certain to be read back as the same record.
    ///
    /// It needs `#[reportable(display)]`, and gives the text of `Display`, with no line end. That
    /// text is parsed, and each field is compared: with `==` if its type has that and borrows
    /// nothing, and otherwise by the values that it writes.
    ///
    /// ```
    /// use statistician::Reportable;
    ///
    /// #[derive(Reportable)]
    /// #[reportable(display)]
    /// #[rule("<who> says <what>")]
    /// struct Chat<'a> { who: &'a str, what: &'a str }
    ///
    /// assert_eq!(Chat { who: "ada", what: "hi" }.try_to_line()?, "ada says hi");
    /// assert_eq!(Chat { who: "ada says", what: "hi" }.try_to_line().unwrap_err().field(), Some("who"));
    /// assert!(Chat { who: "ada", what: "hi\nbo says no" }.try_to_line().is_err());
    /// # Ok::<(), statistician::WriteError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text does not parse, gives another record, or has a line break. The text of a type
    /// with `record` may have line breaks, if they do not start another record.
    fn try_to_line(&self) -> Result<String, WriteError>
    where
        Self: ToLine,
    {
        let line = self.to_string();
        self.check_line(&line).map(|()| line)
    }

    /// Its records in a reporter, in the order of their lines.
    fn records<K: Holds<Self, Index>, Index>(reporter: &Reporter<K>) -> &[Self::Record] {
        reporter.records.slot()
    }

    /// Takes its records out of a reporter.
    fn take_records<K: Holds<Self, Index>, Index>(reporter: &mut Reporter<K>) -> Vec<Self::Record> {
        std::mem::take(reporter.records.slot_mut())
    }
}

/// [`Kinds`] that include `T`, at an `Index` that the compiler infers. This trait is sealed.
#[diagnostic::on_unimplemented(
    message = "this `Reporter` does not hold `{T}`",
    label = "it holds `{Self}`",
    note = "add `{T}` to the types of the reporter"
)]
pub trait Holds<T: Reportable, Index>: Kinds<Records: HoldsRecord<T::Record, Index>> {}

/// Vectors of records that include one of `R`.
///
/// A unit struct with `borrow` has no lifetime, so it finds its records by their type instead.
#[diagnostic::on_unimplemented(
    message = "this `Reporter` does not hold `{R}`",
    label = "add `{R}` to the types of this reporter"
)]
#[doc(hidden)]
pub trait HoldsRecord<R, Index> {
    fn slot(&self) -> &Vec<R>;
    fn slot_mut(&mut self) -> &mut Vec<R>;
}

#[inline]
#[doc(hidden)]
pub fn parse_record<'line, R: FromLine<'line>>(line: &'line str) -> Result<R, Mismatch> {
    derived::parse(line, &SYSTEM_CLOCK)
}

#[doc(hidden)]
pub fn records_of<R, K: Kinds<Records: HoldsRecord<R, Index>>, Index>(
    reporter: &Reporter<K>,
) -> &[R] {
    reporter.records.slot()
}

#[doc(hidden)]
pub fn take_records_of<R, K: Kinds<Records: HoldsRecord<R, Index>>, Index>(
    reporter: &mut Reporter<K>,
) -> Vec<R> {
    std::mem::take(reporter.records.slot_mut())
}
