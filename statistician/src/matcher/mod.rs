//! From a line to the rule that fits it and the places of its fields.
//!
//! An index picks the few rules that can fit, and a literal search runs each under a step budget.
//! Where that runs out, or a rule holds a `/regex/`, the rule's regex answers instead.

mod compiled;
mod index;
mod mark;
mod phrase;
mod program;
mod search;
mod stop;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use compiled::{CompiledRule, numbered_kind};
use index::Index;
use mark::Mark;

/// The most fields for which each size of mark array is used. All three are on the stack.
const FEW: usize = 16;
const SOME: usize = 48;
const MANY: usize = 288;

/// Rules in their order of trial.
#[derive(Debug)]
pub(crate) struct Matcher {
    rules: Vec<Arc<CompiledRule>>,
    index: Index,
    /// The most marks that a rule needs.
    width: usize,
    /// Replaces the step budget, so that tests can make it run out.
    fixed_budget: Option<isize>,
}

/// A rule whose shape fits a line, with the places of its fields.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit<'l, 'm> {
    /// The index of the rule.
    pub rule: usize,
    line: &'l str,
    marks: &'m [Mark],
}

impl<'l> Fit<'l, '_> {
    /// The place of the kind's field with this index, unless it has no value.
    #[inline(always)]
    pub fn range(&self, field: usize) -> Option<Range<usize>> {
        self.marks[field].range()
    }

    /// The text of the kind's field with this index, unless it has no value.
    #[inline(always)]
    pub fn text(&self, field: usize) -> Option<&'l str> {
        self.range(field).map(|range| &self.line[range])
    }
}

impl Matcher {
    pub fn new(rules: Vec<Arc<CompiledRule>>, fixed_budget: Option<isize>) -> Self {
        let index = Index::new(&rules.iter().map(|rule| rule.rule()).collect::<Vec<_>>());
        let width = rules.iter().map(|rule| rule.width()).max().unwrap_or(0);
        Self { rules, index, width, fixed_budget }
    }

    pub fn rules(&self) -> &[Arc<CompiledRule>] {
        &self.rules
    }

    /// Offers `take` each rule that fits the trimmed line, in order, until it takes one.
    #[inline(always)]
    pub fn first<'l, T>(
        &self,
        line: &'l str,
        mut take: impl FnMut(Fit<'l, '_>) -> Option<T>,
    ) -> Option<T> {
        let (mut few, mut some, mut many, mut heap);
        let marks: &mut [Mark] = if self.width <= FEW {
            few = [Mark::ABSENT; FEW];
            &mut few
        } else if self.width <= SOME {
            some = [Mark::ABSENT; SOME];
            &mut some
        } else if self.width <= MANY {
            many = [Mark::ABSENT; MANY];
            &mut many
        } else {
            heap = vec![Mark::ABSENT; self.width];
            &mut heap
        };
        let mut from = 0;
        loop {
            let rule = self.next_fit(line, from, marks)?;
            if let Some(taken) = take(Fit { rule, line, marks }) {
                return Some(taken);
            }
            marks.fill(Mark::ABSENT);
            from = rule + 1;
        }
    }

    /// The first rule from `from` on that fits. `marks` start absent.
    fn next_fit(&self, line: &str, from: usize, marks: &mut [Mark]) -> Option<usize> {
        if line.len() > mark::MAX_LINE {
            return None;
        }
        // Linear in the line, as the regex engine that takes over is.
        let fuel = self.fixed_budget.unwrap_or((line.len() as isize).saturating_mul(8) + 512);
        self.index.find(line.as_bytes(), from, |rule| {
            let fits = self.rules[rule].fits(line, marks, fuel);
            if !fits {
                marks.fill(Mark::ABSENT);
            }
            fits
        })
    }
}
