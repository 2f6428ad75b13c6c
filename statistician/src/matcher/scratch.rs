//! The working storage of a thread, kept apart from the compiled rules that threads share.

use std::cell::Cell;

use super::RuleMatch;
use super::captures::Captures;
use super::interpreter::workspace::{Engine, Workspace};
use super::prefilter::Candidates;
use super::prefilter::forecast::Forecasts;
use super::search::haystack::Buffer;

/// Types that nest deeper than this take new storage for each line.
const MAX_KEPT: usize = 16;

thread_local! {
    static KEPT: Cell<Option<Box<Scratch>>> = const { Cell::new(None) };
}

#[derive(Default)]
pub(crate) struct Scratch {
    /// For the padded copy of a line.
    pub(super) buffer: Buffer,
    pub(super) candidates: Candidates,
    pub(super) forecasts: Forecasts,
    pub(super) workspace: Workspace,
    /// Nested types use several at once, so the kept ones form a stack.
    below: Option<Box<Self>>,
}

/// Storage is taken for one line. Taking and keeping fail only while the thread ends, and then cost an allocation.
impl Scratch {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take() -> Box<Self> {
        let mut scratch = KEPT.try_with(Cell::take).ok().flatten().unwrap_or_default();
        if scratch.below.is_some() {
            scratch.unstack();
        }
        scratch.candidates.is_known = false;
        scratch
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep(self: Box<Self>) {
        if let Ok(Some(displaced)) = KEPT.try_with(|kept| kept.replace(Some(self))) {
            displaced.stack();
        }
    }

    /// The last rule that has matched, which has this index, with its line.
    #[inline(always)]
    pub(crate) fn last_match<'l>(&self, rule: usize, line: &'l str) -> RuleMatch<'l, '_> {
        let Captures { slots, scanned } = &self.workspace.captures;
        RuleMatch { rule, line, captures: slots, scanned }
    }

    /// The slowest engine that this thread has needed since the last call.
    pub fn take_slowest_engine() -> Engine {
        let mut scratch = Self::take();
        let engine = std::mem::take(&mut scratch.workspace.slowest_engine);
        scratch.keep();
        engine
    }

    #[cold]
    fn unstack(&mut self) {
        KEPT.set(self.below.take());
    }

    /// Puts a displaced stack under the storage that took its place.
    #[cold]
    fn stack(self: Box<Self>) {
        let depth = std::iter::successors(Some(&self), |scratch| scratch.below.as_ref()).count();
        match KEPT.take() {
            Some(mut top) if depth < MAX_KEPT => {
                top.below = Some(self);
                KEPT.set(Some(top));
            }
            _ => KEPT.set(Some(self)),
        }
    }
}
