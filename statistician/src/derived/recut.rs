//! The second pass: later cuts of a line, for fields whose own type has refused the first.
//!
//! With `<from> to <to>` on `a to b to c`, the first cut gives `from` the text `a`. If its type
//! refuses that, the next gives it `a to b`.

use std::ops::ControlFlow;

use super::context::Context;
use super::fields::Fields;
use crate::explain::ConversionError;
use crate::matcher::{NextCut, RuleMatch, Scratch};
use crate::rules::{Attempts, RuleSet};

type Build<'b, 'l> = &'b mut dyn FnMut(&Fields<'l, '_>) -> Result<(), ConversionError>;

/// Whether `build` takes the line, which no rule has taken at its first cut.
#[cold]
pub(crate) fn recut<'l>(
    rules: &'static RuleSet,
    line: &'l str,
    context: &Context<'_>,
    build: Build<'_, 'l>,
) -> bool {
    let mut build = |found: RuleMatch<'l, '_>| build(&Fields::new(found, rules, context));
    if !context.is_second_pass() {
        if !context.is_outermost() {
            context.has_nested_recut.set(true);
            return false;
        }
        context.start_second_pass();
        if context.has_nested_recut.get() && rules.find(line, &mut build).is_some() {
            return true;
        }
    }
    let (mut scratch, mut attempts, mut is_taken) = (Scratch::take(), Attempts::default(), false);
    while !is_taken
        && let Some(RuleMatch { rule, line, .. }) =
            attempts.next_match(rules.matcher(), line, &mut scratch)
    {
        let mut is_first_cut = true;
        rules.matcher().each_cut(rule, line, &mut scratch, |found| {
            if std::mem::take(&mut is_first_cut) {
                return ControlFlow::Continue(NextCut::Any);
            }
            match build(found) {
                Err(error) if error.may_recut() && context.has_budget() => ControlFlow::Continue(
                    error.slot.map_or(NextCut::Any, |slot| NextCut::Changing { slot }),
                ),
                outcome => {
                    is_taken = outcome.is_ok();
                    ControlFlow::Break(())
                }
            }
        });
        attempts.skip(rule);
    }
    scratch.keep();
    is_taken
}
