//! From a line to the rule that fits it and the places of its fields.
//!
//! An index picks the few rules that can fit, and each is tried along its first choices. If that
//! settles nothing, a full search runs under a step budget. Where that runs out, or a rule holds a
//! `/regex/`, the rule's regex answers instead.

mod compiled;
mod index;
mod lanes;
mod mark;
mod padded;
mod phrase;
mod program;
mod scratch;
mod search;
mod spelling;
mod sprint;
mod stop;
mod track;

use std::ops::Range;
use std::sync::Arc;

use statistician_syntax::number::Whole;

pub(crate) use compiled::{CompiledRule, numbered_kind};
use index::Index;
use mark::{Mark, Marks};
use padded::{Near, Padded};
pub(crate) use scratch::Scratch;
use track::{Halt, Track};

/// Rules in their order of trial.
#[derive(Debug)]
pub(crate) struct Matcher {
    rules: Vec<Arc<CompiledRule>>,
    index: Index,
    /// One for each rule. They are side by side, because most lines need no more of a rule.
    tracks: Vec<Option<Track>>,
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

    /// The text of the kind's field with this index, which has a value.
    #[inline(always)]
    pub fn present_text(&self, field: usize) -> &'l str {
        &self.line[self.marks[field].raw_range()]
    }

    /// The text of each of the kind's first fields, unless it has no value.
    #[inline(always)]
    pub fn texts(&self, count: usize) -> impl Iterator<Item = Option<&'l str>> {
        let line = self.line;
        self.marks[..count].iter().map(move |mark| line.get(mark.raw_range()))
    }

    /// The text of the kind's field with this index, unless it has no value.
    #[cfg(feature = "book")]
    #[inline(always)]
    pub fn text(&self, field: usize) -> Option<&'l str> {
        self.line.get(self.marks[field].raw_range())
    }
}

impl Matcher {
    pub fn new(rules: Vec<Arc<CompiledRule>>) -> Self {
        let index = Index::new(&rules.iter().map(|rule| rule.rule()).collect::<Vec<_>>());
        let tracks = rules.iter().map(|rule| rule.track()).collect();
        Self { rules, index, tracks }
    }

    pub fn rules(&self) -> &[Arc<CompiledRule>] {
        &self.rules
    }

    /// The first rule from `from` on that fits the trimmed line.
    #[inline(always)]
    pub fn next_fit<'l, 's>(
        &self,
        line: &'l str,
        from: usize,
        scratch: &'s mut Scratch,
    ) -> Option<Fit<'l, 's>> {
        let rule = self.next_rule(line, from, scratch)?;
        Some(Fit { rule, line, marks: scratch.marks.all() })
    }

    fn next_rule(&self, line: &str, from: usize, scratch: &mut Scratch) -> Option<usize> {
        let Scratch { room, candidates, marks, .. } = scratch;
        let Some(near) = room.copy(line) else {
            return self.next_rule_for_long(line, from, candidates, marks);
        };
        self.index.find(
            line,
            near.padded(),
            from,
            candidates,
            #[inline(always)]
            |rule| self.fits(rule, line, near, marks),
        )
    }

    #[cold]
    #[inline(never)]
    fn next_rule_for_long(
        &self,
        line: &str,
        from: usize,
        candidates: &mut Vec<u32>,
        marks: &mut Marks,
    ) -> Option<usize> {
        if line.len() > mark::MAX_LINE {
            return None;
        }
        let mut storage = Vec::new();
        let padded = Padded::new(line, &mut storage);
        self.index
            .find(line, padded, from, candidates, |rule| self.rules[rule].fits(line, padded, marks))
    }

    #[inline(always)]
    fn fits(&self, rule: usize, text: &str, line: Near<'_>, marks: &mut Marks) -> bool {
        let Some(track) = &self.tracks[rule] else {
            return self.rules[rule].fits(text, line.padded(), marks);
        };
        match track.start(line, marks) {
            Halt::Fit => true,
            halt => self.rules[rule].fits_after(track, halt, text, line, marks),
        }
    }
}
