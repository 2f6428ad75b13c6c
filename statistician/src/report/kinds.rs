//! The traits of the list of types that a reporter holds.

use crate::convert::Clock;
use crate::derived::{Context, Fallback, Fields, RecordStart, recut};
use crate::explain::ConversionError;
use crate::rules::{Attempts, RuleSet};

pub trait Sealed {}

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
    fn all_rules() -> &'static RuleSet;
    #[doc(hidden)]
    fn no_records() -> Self::Records;
    #[doc(hidden)]
    fn append(records: &mut Self::Records, more: &mut Self::Records);
}

/// [`Kinds`] whose records can be built from text with the lifetime `'text`. This trait is sealed.
pub trait KindsFrom<'text>: Kinds {
    #[doc(hidden)]
    fn push_by_first_choices(
        records: &mut Self::Records,
        line: &'text str,
        fallback: &mut Fallback<'_>,
    ) -> bool;
    #[doc(hidden)]
    fn push(records: &mut Self::Records, fields: &Fields<'text, '_>)
    -> Result<(), ConversionError>;
}

/// [`Kinds`] whose records borrow nothing, and so can be read from a file. This trait is sealed.
#[diagnostic::on_unimplemented(
    message = "records that borrow from their line cannot be read from a file",
    label = "a type in `{Self}` borrows, and a file's line is gone when the next is read",
    note = "give the record `String` fields, read the text first and call `Reporter::parse`, or take one line at a time from `Lines`"
)]
pub trait OwnedKinds: for<'text> KindsFrom<'text> {}

/// Adds the record of the first type that takes the line.
#[inline]
pub(super) fn push_line<'text, K: KindsFrom<'text>>(
    records: &mut K::Records,
    line: &'text str,
    clock: &Clock,
) -> Result<(), Attempts> {
    let context = &Context::new(clock, line);
    let mut fallback = Fallback::new(K::all_rules, context);
    if let Some(trimmed) = fallback.admit(K::RULE_COUNT, line)
        && K::push_by_first_choices(records, trimmed, &mut fallback)
    {
        return Ok(());
    }
    match fallback.into_attempts() {
        Some(attempts) => push_at_run_time::<K>(records, line, context, attempts),
        None => Err(Attempts::default()),
    }
}

#[inline(never)]
fn push_at_run_time<'text, K: KindsFrom<'text>>(
    records: &mut K::Records,
    line: &'text str,
    context: &Context<'_>,
    attempts: Attempts,
) -> Result<(), Attempts> {
    let rules = K::all_rules();
    let Err(attempts) = rules.first_or(
        line,
        attempts,
        |found| K::push(records, &Fields { found, rules, context }),
        |attempts| attempts,
    ) else {
        return Ok(());
    };
    let is_taken =
        attempts.may_recut && recut(rules, line, context, &mut |fields| K::push(records, fields));
    if is_taken { Ok(()) } else { Err(attempts) }
}
