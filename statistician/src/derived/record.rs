//! The traits of records. Only the derive implements them.

use std::borrow::Borrow;

use statistician_syntax::program::FirstBytes;

use super::context::Context;
use super::fallback::Fallback;
use super::fields::Fields;
use super::record_start::RecordStart;
use super::recut::recut;
use crate::convert::Clock;
use crate::explain::{ConversionError, Mismatch};
use crate::matcher::{Capture, RuleMatch};
use crate::rules::{Attempts, RuleSet};

/// The rules of a record, whatever line it is built from.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the type of a record",
    label = "no line can become a value of this type",
    note = "if it is a unit struct with rules, name the record that is generated for it: `{Self}Record`, unless `name` gives another",
    note = "otherwise derive `Reportable` for it"
)]
pub trait Record: Sized {
    const RULE_COUNT: usize;
    /// What its generated code takes to find a rule, by the measure of `MAX_TRIAL_COST`.
    const TRIAL_COST: usize = 0;
    const FIRST_BYTES: FirstBytes = [u32::MAX; 3];
    /// Whether it is an enum of words, whose texts are the shape of a field that has its type.
    const IS_WORDS: bool = false;
    const RECORD_START: RecordStart = RecordStart::Line;

    fn rule_set() -> &'static RuleSet;

    /// The record of a row of a table, whose cells live no longer than this call.
    fn from_row(fields: &Fields<'_, '_>) -> Result<Self, ConversionError> {
        Err(ConversionError::incomplete(fields.found.rule, "", "the type is no table"))
    }
}

/// A record that can be built from a line with the lifetime `'line`, and may borrow from it.
///
/// The derive implements this; it is only for bounds in generic code, as serde's
/// `Deserialize<'de>` is.
///
/// ```
/// use statistician::{FromLine, Reportable};
///
/// fn records<'a, T: Reportable<Record: FromLine<'a>>>(text: &'a str) -> Vec<T::Record> {
///     text.lines().filter_map(|line| T::parse(line).ok()).collect()
/// }
///
/// #[derive(Reportable)]
/// #[rule("<0> left")]
/// struct Exit<'a>(&'a str);
///
/// assert_eq!(records::<Exit>("ada left\nbo waved")[0].0, "ada");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the type of a record",
    label = "no line can become a value of this type",
    note = "if it is a unit struct with rules, name the record that is generated for it: `{Self}Record`, unless `name` gives another",
    note = "otherwise derive `Reportable` for it"
)]
pub trait FromLine<'line>: Record {
    /// `rule` counts among the rules of this type.
    #[doc(hidden)]
    fn from_fields(rule: usize, fields: &Fields<'line, '_>) -> Result<Self, ConversionError>;

    /// The generated matcher, for a trimmed line. `first` is the index of the type's first rule.
    #[doc(hidden)]
    #[inline]
    fn by_first_choices(
        _line: &'line str,
        first: usize,
        fallback: &mut Fallback<'_>,
    ) -> Option<Self> {
        fallback.resume_at(first);
        None
    }
}

/// A record that borrows nothing from its line, and so can be read from a file.
///
/// The derive implements this for records without lifetimes; it is only for bounds.
#[diagnostic::on_unimplemented(
    message = "`{Self}` borrows from its line, so it cannot be read from a stream",
    label = "each line is gone when the next is read",
    note = "give the record `String` fields, or take one line at a time with `Lines::next_line` and call `parse` on its text"
)]
pub trait OwnedRecord: for<'line> FromLine<'line> {}

#[diagnostic::do_not_recommend]
impl<R: Record> Record for Box<R> {
    const RULE_COUNT: usize = R::RULE_COUNT;
    const TRIAL_COST: usize = R::TRIAL_COST;
    const FIRST_BYTES: FirstBytes = R::FIRST_BYTES;
    const IS_WORDS: bool = R::IS_WORDS;
    const RECORD_START: RecordStart = R::RECORD_START;

    fn rule_set() -> &'static RuleSet {
        R::rule_set()
    }

    fn from_row(fields: &Fields<'_, '_>) -> Result<Self, ConversionError> {
        R::from_row(fields).map(Self::new)
    }
}

#[diagnostic::do_not_recommend]
impl<'line, R: FromLine<'line>> FromLine<'line> for Box<R> {
    fn from_fields(rule: usize, fields: &Fields<'line, '_>) -> Result<Self, ConversionError> {
        R::from_fields(rule, fields).map(Self::new)
    }

    fn by_first_choices(
        line: &'line str,
        first: usize,
        fallback: &mut Fallback<'_>,
    ) -> Option<Self> {
        R::by_first_choices(line, first, fallback).map(Self::new)
    }
}

impl Fallback<'_> {
    /// The record of a rule that matches. `own` is its index among those of the type.
    ///
    /// If a value does not convert, the run-time matcher goes on with the next rule, so the user's
    /// code is not run twice.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn build<'l, R: FromLine<'l>>(
        &mut self,
        rule: usize,
        own: usize,
        line: &'l str,
        captures: &[Capture],
    ) -> Option<R> {
        let fields =
            Fields::new(RuleMatch::new(rule, line, captures), (self.rules)(), self.context);
        match R::from_fields(own, &fields) {
            Ok(record) => Some(record),
            Err(error) => {
                self.resume_after(error);
                None
            }
        }
    }
}

/// The record of the first of its rules that takes the line.
#[inline]
pub(crate) fn parse<'line, R: FromLine<'line>>(
    line: &'line str,
    clock: &Clock,
) -> Result<R, Mismatch> {
    parse_in(line, Context::new(clock, line))
}

/// The same, also for a nested type.
///
/// The slow path is given the context by value, if that is owned, and a place of its own for its
/// record. So nothing of the quick path has to be in memory.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn parse_in<'line, 'c, R: FromLine<'line>>(
    line: &'line str,
    context: impl Borrow<Context<'c>>,
) -> Result<R, Mismatch> {
    let mut fallback = Fallback::new(R::rule_set, context.borrow());
    if let Some(trimmed) = fallback.admit(R::RULE_COUNT, R::TRIAL_COST, line)
        && let Some(record) = R::by_first_choices(trimmed, 0, &mut fallback)
    {
        return Ok(record);
    }
    let Some(attempts) = fallback.into_attempts() else {
        return Err(R::rule_set().static_mismatch(line, None));
    };
    // Each generic call adds to the debug build of every type, where none of that matters.
    if cfg!(debug_assertions) {
        return parse_at_run_time(line, context.borrow(), attempts);
    }
    let mut record = None;
    parse_undecided(line, (context, attempts), &mut record)?;
    Ok(record.expect("there is a record where there is no mismatch"))
}

#[inline(never)]
fn parse_undecided<'line, 'c, R: FromLine<'line>>(
    line: &'line str,
    (context, attempts): (impl Borrow<Context<'c>>, Attempts),
    record: &mut Option<R>,
) -> Result<(), Mismatch> {
    *record = Some(parse_at_run_time(line, context.borrow(), attempts)?);
    Ok(())
}

#[inline(never)]
pub(crate) fn parse_at_run_time<'line, R: FromLine<'line>>(
    line: &'line str,
    context: &Context<'_>,
    attempts: Attempts,
) -> Result<R, Mismatch> {
    let rules = R::rule_set();
    let build = |found: RuleMatch<'line, '_>| {
        R::from_fields(found.rule, &Fields::new(found, rules, context))
    };
    let mut attempts = match rules.first_or(line, attempts, build, std::convert::identity) {
        Ok(record) => return Ok(record),
        Err(attempts) => attempts,
    };
    let mut record = None;
    if attempts.may_recut {
        recut(rules, line, context, &mut attempts.first_error, &mut |fields| {
            record = Some(R::from_fields(fields.found.rule, fields)?);
            Ok(())
        });
    }
    match record {
        Some(record) => Ok(record),
        None => Err(rules.static_mismatch(line, attempts.first_error)),
    }
}
