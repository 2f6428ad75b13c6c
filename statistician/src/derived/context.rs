//! What the nested types of one line share: the clock, and the limits on their work.

use std::cell::Cell;

use statistician_syntax::value::Invalid;

use crate::convert::Clock;

/// The most levels of records inside records.
const MAX_DEPTH: usize = 64;
/// Below this depth, types can only be recursive, and their rules may multiply the work.
const PLAIN_DEPTH: usize = 12;
/// The bytes that may be converted below that depth, for each byte of the line.
const DEEP_BUDGET: usize = 1024;
/// The same for all levels of the second pass.
const RECUT_BUDGET: usize = 32;
/// The same for matching a text without converting it, which is quicker and runs no code of the user's.
const LOOK_BUDGET: usize = 1024;

#[derive(Debug)]
pub struct Context<'c> {
    pub(crate) clock: &'c Clock,
    line_length: usize,
    depth: Cell<usize>,
    /// The bytes converted that count against a budget.
    spent: Cell<usize>,
    /// The bytes that have been matched without being converted.
    looked_at: Cell<usize>,
    /// Whether later cuts are tried, which is once no rule has taken the line at its first.
    is_second_pass: Cell<bool>,
    /// Whether a nested type has failed that might take its text by a later cut.
    pub(super) has_nested_recut: Cell<bool>,
}

impl<'c> Context<'c> {
    #[inline(always)]
    pub(crate) fn new(clock: &'c Clock, line: &str) -> Self {
        let (depth, spent, looked_at, is_second_pass, has_nested_recut) = Default::default();
        Self {
            clock,
            line_length: line.len(),
            depth,
            spent,
            looked_at,
            is_second_pass,
            has_nested_recut,
        }
    }

    pub(super) fn is_outermost(&self) -> bool {
        self.depth.get() == 0
    }

    pub(super) fn is_second_pass(&self) -> bool {
        self.is_second_pass.get()
    }

    pub(super) fn start_second_pass(&self) {
        self.is_second_pass.set(true);
        self.spent.set(0);
    }

    pub(super) fn has_budget(&self) -> bool {
        let budget = if self.is_second_pass() { RECUT_BUDGET } else { DEEP_BUDGET };
        self.spent.get() <= self.line_length.saturating_mul(budget)
            && self.looked_at.get() <= self.line_length.saturating_mul(LOOK_BUDGET)
    }

    /// Accounts for a text that is about to be matched, but not converted.
    pub(super) fn look_at(&self, text: &str) {
        self.looked_at.update(|bytes| bytes.saturating_add(text.len()));
    }

    /// Accounts for a text that the user's code, or a nested type, is about to convert.
    #[inline]
    pub(super) fn spend(&self, text: &str) -> Result<(), Invalid> {
        if !self.is_second_pass() && self.depth.get() < PLAIN_DEPTH {
            return Ok(());
        }
        self.spent.set(self.spent.get() + text.len().max(1));
        if self.has_budget() {
            Ok(())
        } else {
            Err(Invalid::because("there are too many ways to cut the line"))
        }
    }

    /// Runs the conversion of a nested type.
    #[inline]
    pub(super) fn nested<T>(&self, text: &str, convert: impl FnOnce() -> T) -> Result<T, Invalid> {
        self.spend(text)?;
        if self.depth.get() == MAX_DEPTH {
            return Err(Invalid::because(format!("records nest at most {MAX_DEPTH} levels deep")));
        }
        self.depth.update(|depth| depth + 1);
        let converted = convert();
        self.depth.update(|depth| depth - 1);
        Ok(converted)
    }
}
