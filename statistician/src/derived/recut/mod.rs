//! The second pass: later cuts of a line, for fields whose own type has refused the first.
//!
//! With `<from> to <to>` on `a to b to c`, the first cut gives `from` the text `a`. If its type
//! refuses that, the next gives it `a to b`.

mod guide;

use std::ops::ControlFlow;

use super::context::Context;
use super::fields::Fields;
use crate::explain::{Cause, ConversionError, MatcherRef, Mismatch};
use crate::matcher::{NextCut, RuleMatch, Scratch};
use crate::rules::{Attempts, RuleSet};
use guide::{Guide, Verdict, start_length};

type Build<'b, 'l> = &'b mut dyn FnMut(&Fields<'l, '_>) -> Result<(), ConversionError>;

/// Whether `build` takes the line, which no rule has taken at its first cut.
///
/// If not, `error` becomes that of the cut which came nearest.
#[cold]
pub(crate) fn recut<'l>(
    rules: &'static RuleSet,
    line: &'l str,
    context: &Context<'_>,
    error: &mut Option<ConversionError>,
    build: Build<'_, 'l>,
) -> bool {
    if !context.is_second_pass() {
        if !context.is_outermost() {
            context.has_nested_recut.set(true);
            return false;
        }
        context.start_second_pass();
        if context.has_nested_recut.get() {
            let first_cut = |found: RuleMatch<'l, '_>| build(&Fields::new(found, rules, context));
            match rules.first_or(line, Attempts::default(), first_cut, |it| it.first_error) {
                Ok(()) => return true,
                Err(Some(own))
                    if context.has_budget()
                        && Some(own.rule) == error.as_ref().map(|it| it.rule) =>
                {
                    *error = Some(own);
                }
                Err(_) => {}
            }
        }
    }
    let nearness = error.as_ref().map_or(0, nearness);
    let mut search = Search { rules, context, build, guides: Vec::new(), error, nearness };
    let (mut scratch, mut attempts) = (Scratch::take(), Attempts::default());
    let (mut is_taken, mut has_tried_all) = (false, true);
    while !is_taken
        && let Some(RuleMatch { rule, line, .. }) =
            attempts.next_match(rules.matcher(), line, &mut scratch)
    {
        let mut is_first_cut = true;
        search.guides.clear();
        has_tried_all &= rules.matcher().each_cut(rule, line, &mut scratch, |found| {
            match std::mem::take(&mut is_first_cut) {
                true => ControlFlow::Continue(NextCut::Any),
                false => search.try_cut(found).map_break(|takes| is_taken = takes),
            }
        });
        attempts.skip(rule);
    }
    scratch.keep();
    if let Some(error) = error {
        error.has_given_up |= !has_tried_all || !context.has_budget();
    }
    is_taken
}

struct Search<'s, 'l> {
    rules: &'static RuleSet,
    context: &'s Context<'s>,
    build: Build<'s, 'l>,
    /// What the fields of the current rule have turned out to need, by their slots.
    guides: Vec<(usize, Guide)>,
    /// Of the cut that has come nearest, and how near.
    error: &'s mut Option<ConversionError>,
    nearness: usize,
}

impl<'l> Search<'_, 'l> {
    /// It breaks with whether the cut is taken.
    fn try_cut(&mut self, found: RuleMatch<'l, '_>) -> ControlFlow<bool, NextCut> {
        if let Some(next) = self.rule_out(found) {
            let has_budget = self.context.has_budget();
            return if has_budget {
                ControlFlow::Continue(next)
            } else {
                ControlFlow::Break(false)
            };
        }
        let Err(error) = (self.build)(&Fields::new(found, self.rules, self.context)) else {
            return ControlFlow::Break(true);
        };
        if !self.context.has_budget() {
            return ControlFlow::Break(false);
        }
        let next = error.slot.map_or(NextCut::Any, |slot| NextCut::Changing { slot });
        let flow =
            if error.may_recut() { ControlFlow::Continue(next) } else { ControlFlow::Break(false) };
        if let Some(slot) = error.slot.filter(|slot| self.guides.iter().all(|it| it.0 != *slot)) {
            let placeholder = self.rules.compiled()[found.rule].placeholder(slot);
            self.guides.extend(Guide::of(&error.cause, placeholder).map(|guide| (slot, guide)));
        }
        if nearness(&error) > self.nearness {
            (self.nearness, *self.error) = (nearness(&error), Some(error));
        }
        flow
    }

    /// The cut to go on with, if a guide shows that this one would fail.
    fn rule_out(&mut self, found: RuleMatch<'l, '_>) -> Option<NextCut> {
        for &(slot, guide) in &self.guides {
            let Some(text) = found.text(slot) else { continue };
            let span = found.captures[slot].span();
            match guide.judge(text, &found.line[span.start..], self.context) {
                Verdict::MayFit => continue,
                Verdict::WrongStart => return Some(NextCut::Moving { slot }),
                Verdict::WrongText => {}
            }
            if let Guide::Rules(matcher) = guide
                && let Some(length) = start_length(matcher, text).filter(|it| *it > self.nearness)
            {
                let cause = Cause::Nested(Mismatch::new(MatcherRef::Static(matcher), text, None));
                (self.nearness, *self.error) =
                    (length, Some(ConversionError::new(found.rule, slot, span, cause)));
            }
            return Some(NextCut::Changing { slot });
        }
        None
    }
}

/// How near a cut came to a record. A bad value in a text that has the right shape is nearest.
/// Otherwise it is the length of the nested type's first words that the text has.
fn nearness(error: &ConversionError) -> usize {
    match &error.cause {
        Cause::Nested(inner) if inner.error().is_none() => {
            inner.static_matcher().and_then(|it| start_length(it, inner.line())).unwrap_or(0)
        }
        Cause::Nested(inner) => inner.error().map_or(0, nearness),
        Cause::Invalid(_) | Cause::Item(_) => usize::MAX,
        Cause::Refused(_) | Cause::Length(..) | Cause::Incomplete(_) => 0,
    }
}
