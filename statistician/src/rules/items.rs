//! Reads the items of a list of phrases, each with the phrase's own rule.

use std::cell::Cell;
use std::sync::Arc;

use statistician_syntax::shape::fuel_for;
use statistician_syntax::types::{List, Verdict};
use statistician_syntax::{ParsedKind, Span};

use crate::explain::{Cause, ConversionError, MatcherRef, Mismatch, MismatchKind};
use crate::matcher::{CompiledRule, Matcher, RuleMatch, Scratch};

thread_local! {
    /// The bytes that may yet be tried again as a longer item, while a list is being read.
    ///
    /// Lists within lists share them, or the work would multiply at each level.
    static RETRIES: Cell<Option<isize>> = const { Cell::new(None) };
}

/// Held by the outermost list.
struct Retries;

impl Retries {
    fn start(list: &str) -> Option<Self> {
        RETRIES.get().is_none().then(|| {
            RETRIES.set(Some(fuel_for(list)));
            Self
        })
    }

    /// Whether there is more to spend.
    fn spend(item: &str) -> bool {
        let left = RETRIES.get().unwrap_or(0) - item.len() as isize;
        RETRIES.set(Some(left));
        left >= 0
    }
}

impl Drop for Retries {
    fn drop(&mut self) {
        RETRIES.set(None);
    }
}

/// The one rule of the items.
pub(crate) fn compile(items: &ParsedKind) -> Vec<Arc<CompiledRule>> {
    CompiledRule::all_of(None, items.clone())
}

/// Calls `take` with the match of each item, or with `None` for one that has no value.
///
/// An item runs on to a later separator if its shape does not fit, but not because of a bad value.
/// An error has its place in `text`.
pub(crate) fn read<'l>(
    list: &List,
    matcher: &Arc<Matcher>,
    text: &'l str,
    take: &mut dyn FnMut(Option<RuleMatch<'l, '_>>) -> Result<(), ConversionError>,
) -> Result<(), (Span, Cause)> {
    let (_retries, mut scratch) = (Retries::start(text), Scratch::take());
    let mut failure = (0..0, None);
    let mut is_retry = false;
    let outcome = list.offer_items(text, &mut |span| {
        let (has_value, span) = (span.is_some(), span.unwrap_or_default());
        let item = &text[span.clone()];
        let error = if has_value && !matcher.rule_matches(0, item, &mut scratch) {
            None
        } else if let Err(error) = take(has_value.then(|| scratch.last_match(0, item))) {
            Some(error)
        } else {
            is_retry = false;
            return Verdict::Taken;
        };
        let is_bad_value = error.as_ref().is_some_and(|error| {
            !matches!(&error.cause, Cause::Item(inner) if inner.kind() == MismatchKind::NoRuleFits)
        });
        if !is_retry || is_bad_value {
            failure = (span, error);
        }
        is_retry = true;
        if !is_bad_value && Retries::spend(item) { Verdict::Longer } else { Verdict::Failed }
    });
    scratch.keep();
    match outcome {
        Ok(true) => Ok(()),
        Ok(false) => {
            let (span, error) = failure;
            let mismatch =
                Mismatch::new(MatcherRef::Counted(matcher.clone()), &text[span.clone()], error);
            Err((span, Cause::Item(mismatch)))
        }
        Err(invalid) => Err((0..text.len(), invalid.into())),
    }
}
