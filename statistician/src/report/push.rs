//! Adds the record of a line to those of the type that takes it.

use super::kinds::{KindsFrom, Offer};
use crate::convert::Clock;
use crate::derived::{Context, Fallback, Fields, FromLine, recut};
use crate::explain::ConversionError;
use crate::matcher::dispatch::among;
use crate::rules::Attempts;

/// A trimmed line for generated code.
struct ByFirstChoices<'text, 'f, 'c> {
    line: &'text str,
    /// The index of the next type's first rule.
    first: usize,
    /// The rules of all the types.
    total: usize,
    fallback: &'f mut Fallback<'c>,
}

impl<'text> Offer<'text> for ByFirstChoices<'text, '_, '_> {
    #[inline(always)]
    fn offer_to<R: FromLine<'text>>(&mut self, records: &mut Vec<R>) -> bool {
        let Self { line, first, total, .. } = *self;
        let fallback = &mut *self.fallback;
        let record = match fallback.is_needed() {
            true => None,
            false => among(
                total,
                line,
                R::FIRST_BYTES,
                #[inline(always)]
                move || R::by_first_choices(line, first, fallback),
            ),
        };
        self.first += R::RULE_COUNT;
        record.map(|record| records.push(record)).is_some()
    }
}

/// A line that the run-time matcher has matched.
struct Matched<'text, 'f, 'c> {
    fields: &'f Fields<'text, 'c>,
    /// The index of its rule, counted from the next type's first.
    rule: usize,
    /// What came of it in the type that has the rule.
    result: Option<Result<(), ConversionError>>,
}

impl<'text> Offer<'text> for Matched<'text, '_, '_> {
    #[inline]
    fn offer_to<R: FromLine<'text>>(&mut self, records: &mut Vec<R>) -> bool {
        if self.rule >= R::RULE_COUNT {
            self.rule -= R::RULE_COUNT;
            return false;
        }
        self.result =
            Some(R::from_fields(self.rule, self.fields).map(|record| records.push(record)));
        true
    }
}

/// Adds the record of the first type that takes the line.
#[inline]
pub(super) fn push_line<'text, K: KindsFrom<'text>>(
    records: &mut K::Records,
    line: &'text str,
    clock: &Clock,
) -> Result<(), Attempts> {
    let context = &Context::new(clock, line);
    let mut fallback = Fallback::new(K::all_rules, context);
    if let Some(line) = fallback.admit(K::RULE_COUNT, K::TRIAL_COST, line)
        && K::offer(
            records,
            &mut ByFirstChoices { line, first: 0, total: K::RULE_COUNT, fallback: &mut fallback },
        )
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
    let Err(mut attempts) = rules.first_or(
        line,
        attempts,
        |found| push_matched::<K>(records, &Fields::new(found, rules, context)),
        |attempts| attempts,
    ) else {
        return Ok(());
    };
    let is_taken = attempts.may_recut
        && recut(rules, line, context, &mut attempts.first_error, &mut |fields| {
            push_matched::<K>(records, fields)
        });
    if is_taken { Ok(()) } else { Err(attempts) }
}

#[inline]
pub(super) fn push_matched<'text, K: KindsFrom<'text>>(
    records: &mut K::Records,
    fields: &Fields<'text, '_>,
) -> Result<(), ConversionError> {
    let mut line = Matched { fields, rule: fields.found.rule, result: None };
    K::offer(records, &mut line);
    line.result.expect("each rule belongs to a type")
}

/// A row of a table, which only a type that stands alone can be.
struct Row<'l, 'f, 'c> {
    fields: &'f Fields<'l, 'c>,
    result: Result<(), ConversionError>,
}

impl<'text> Offer<'text> for Row<'_, '_, '_> {
    fn offer_to<R: FromLine<'text>>(&mut self, records: &mut Vec<R>) -> bool {
        self.result = R::from_row(self.fields).map(|record| records.push(record));
        true
    }
}

pub(super) fn push_row<'text, K: KindsFrom<'text>>(
    records: &mut K::Records,
    fields: &Fields<'_, '_>,
) -> Result<(), ConversionError> {
    let mut row = Row { fields, result: Ok(()) };
    K::offer(records, &mut row);
    row.result
}
