//! The traits of the list of types that a reporter holds.

use crate::derived::{FromLine, RecordStart};
use crate::rules::RuleSet;

pub trait Sealed {}

/// A line that is offered to each of a reporter's types in turn.
pub trait Offer<'text> {
    /// Says whether the line belongs to this type, and if so adds any record that it gives.
    fn offer_to<R: FromLine<'text>>(&mut self, records: &mut Vec<R>) -> bool;
}

/// The types of a [`Reporter`](crate::Reporter): one [`Reportable`](crate::Reportable), or a tuple
/// of up to 16. This trait is sealed.
#[diagnostic::on_unimplemented(
    message = "a `Reporter` cannot hold `{Self}`",
    note = "it holds one `Reportable` type, or a tuple of up to 16; an enum holds more"
)]
pub trait Kinds: Sealed {
    /// One `Vec` of records for each type, in a tuple if the types are.
    type Records;

    #[doc(hidden)]
    const RECORD_START: RecordStart;
    #[doc(hidden)]
    const RULE_COUNT: usize;
    #[doc(hidden)]
    const TRIAL_COST: usize;
    #[doc(hidden)]
    fn all_rules() -> &'static RuleSet;
    #[doc(hidden)]
    fn no_records() -> Self::Records;
    #[cfg(feature = "threads")]
    #[doc(hidden)]
    fn append(records: &mut Self::Records, more: &mut Self::Records);
}

/// [`Kinds`] whose records can be built from text with the lifetime `'text`. This trait is sealed.
pub trait KindsFrom<'text>: Kinds {
    /// Offers the line to each type in turn, and says whether it belongs to one.
    #[doc(hidden)]
    fn offer(records: &mut Self::Records, line: &mut impl Offer<'text>) -> bool;
}

/// [`Kinds`] whose records borrow nothing, and so can be read from a file. This trait is sealed.
#[diagnostic::on_unimplemented(
    message = "records that borrow from their line cannot be read from a file",
    label = "a type in `{Self}` borrows, and a file's line is gone when the next is read",
    note = "give the record `String` fields, read the text first and call `Reporter::parse`, or take one line at a time from `Lines`"
)]
pub trait OwnedKinds: for<'text> KindsFrom<'text> {}
