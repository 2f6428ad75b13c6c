//! From a line to the rule that matches it and the places of its fields.
//!
//! The prefilter picks the few rules that can match, and each is tried on its fast path. If that
//! settles nothing, the backtracker searches, under a budget of steps. Where that runs out, the
//! rule's regex answers instead.

mod backtrack;
mod captures;
mod compiled;
mod delimiter;
mod fast_path;
mod graph;
mod haystack;
mod literal;
mod prefilter;
mod scratch;
mod simd;

use std::sync::Arc;

use captures::Capture;
pub(crate) use compiled::{CompiledRule, numbered_kind};
use fast_path::FastPath;
use haystack::Padded;
use prefilter::Prefilter;
pub use scratch::Engine;
pub(crate) use scratch::Scratch;

/// Rules in their order of trial.
#[derive(Debug)]
pub(crate) struct Matcher {
    rules: Vec<Arc<CompiledRule>>,
    prefilter: Prefilter,
    /// One for each rule. They are side by side, because most lines need no more of a rule.
    fast_paths: Vec<Option<FastPath>>,
}

/// A rule whose shape matches a line, with the places of its fields.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RuleMatch<'l, 'c> {
    /// The index of the rule.
    pub rule: usize,
    pub line: &'l str,
    pub captures: &'c [Capture],
}

impl<'l> RuleMatch<'l, '_> {
    /// The text of the field in this slot, unless it has no value.
    #[inline(always)]
    pub fn text(&self, slot: usize) -> Option<&'l str> {
        self.line.get(self.captures[slot].span())
    }
}

impl Matcher {
    pub fn new(rules: Vec<Arc<CompiledRule>>) -> Self {
        let fast_paths = rules.iter().map(|rule| rule.fast_path()).collect();
        Self { prefilter: Prefilter::new(&rules), rules, fast_paths }
    }

    pub fn rules(&self) -> &[Arc<CompiledRule>] {
        &self.rules
    }

    /// The first rule from `from` on that matches the trimmed line.
    #[inline(always)]
    pub fn next_match<'l, 's>(
        &self,
        line: &'l str,
        from: usize,
        scratch: &'s mut Scratch,
    ) -> Option<RuleMatch<'l, 's>> {
        let rule = self.next_rule(line, from, scratch)?;
        Some(RuleMatch { rule, line, captures: &scratch.workspace.captures.0 })
    }

    fn next_rule(&self, text: &str, from: usize, scratch: &mut Scratch) -> Option<usize> {
        let Scratch { buffer, candidates, workspace, .. } = scratch;
        let Some(line) = buffer.copy(text) else {
            return self.next_rule_for_long(text, from, scratch);
        };
        self.prefilter.find(
            text,
            line.padded(),
            from,
            candidates,
            #[inline(always)]
            |rule| match &self.fast_paths[rule] {
                Some(fast_path) => match fast_path.run(line, &mut workspace.captures) {
                    Ok(()) => true,
                    Err(exit) => {
                        self.rules[rule].matches_after(fast_path, exit, text, line, workspace)
                    }
                },
                None => self.rules[rule].matches(text, line.padded(), workspace),
            },
        )
    }

    #[cold]
    #[inline(never)]
    fn next_rule_for_long(&self, text: &str, from: usize, scratch: &mut Scratch) -> Option<usize> {
        let (Scratch { candidates, workspace, .. }, mut storage) = (scratch, Vec::new());
        let line = (text.len() <= captures::MAX_LINE).then(|| Padded::new(text, &mut storage))?;
        let matches = |rule: usize| self.rules[rule].matches(text, line, workspace);
        self.prefilter.find(text, line, from, candidates, matches)
    }
}
