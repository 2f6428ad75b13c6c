//! From a line to the rule that fits it and the places of its fields.
//!
//! An index picks the few rules that can fit, and a literal search runs each under a step budget.
//! Where that runs out, or a rule holds a `/regex/`, the rule's regex answers instead.

mod compiled;
mod index;
mod mark;
mod padded;
mod phrase;
mod program;
mod scratch;
mod search;
mod sprint;
mod stop;

use std::ops::Range;
use std::sync::Arc;

use statistician_syntax::number::Whole;

pub(crate) use compiled::{CompiledRule, numbered_kind};
use index::Index;
use mark::Mark;
use padded::Padded;
use scratch::Scratch;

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

    /// The number in the kind's field with this index, which has the shape of an integer.
    #[inline(always)]
    pub fn whole(&self, field: usize) -> Option<Whole> {
        Whole::decimal_in(self.line.as_bytes(), self.marks[field].raw_range())
    }

    /// The text of the kind's field with this index, unless it has no value.
    #[inline(always)]
    pub fn text(&self, field: usize) -> Option<&'l str> {
        self.line.get(self.marks[field].raw_range())
    }
}

impl Matcher {
    pub fn new(rules: Vec<Arc<CompiledRule>>) -> Self {
        let index = Index::new(&rules.iter().map(|rule| rule.rule()).collect::<Vec<_>>());
        let width = rules.iter().map(|rule| rule.width()).max().unwrap_or(0);
        Self { rules, index, width }
    }

    pub fn rules(&self) -> &[Arc<CompiledRule>] {
        &self.rules
    }

    /// What `build` makes of the first rule that fits the trimmed line and that it does not
    /// refuse, or else what `fail` makes of the first refusal.
    #[inline(always)]
    pub fn first<'l, T, R, E>(
        &self,
        line: &'l str,
        mut build: impl FnMut(Fit<'l, '_>) -> Result<T, R>,
        fail: impl FnOnce(Option<R>) -> E,
    ) -> Result<T, E> {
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
        let (mut from, mut refusal) = (0, None);
        while let Some(rule) = self.next_fit(line, from, marks) {
            match build(Fit { rule, line, marks }) {
                Ok(built) => return Ok(built),
                Err(refused) => refusal = refusal.or(Some(refused)),
            }
            marks.fill(Mark::ABSENT);
            from = rule + 1;
        }
        Err(fail(refusal))
    }

    /// The first rule from `from` on that fits. `marks` start absent.
    fn next_fit(&self, line: &str, from: usize, marks: &mut [Mark]) -> Option<usize> {
        if line.len() > mark::MAX_LINE {
            return None;
        }
        let mut scratch = Scratch::take();
        let padded = Padded::new(line, &mut scratch.text);
        let found = self.index.find(
            padded,
            &mut scratch.candidates,
            #[inline(always)]
            |rule| rule >= from && self.rules[rule].fits(line, padded, marks),
        );
        scratch.keep();
        found
    }
}
