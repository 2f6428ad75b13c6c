//! From a line to the rule that matches it and the places of its fields.
//!
//! The prefilter picks the few rules that can match, and each is tried on its fast path. If that
//! settles nothing, the backtracker searches, under a budget of steps. Where that runs out, the
//! rule's regex answers instead.

mod captures;
mod compiled;
mod generated;
mod interpreter;
mod prefilter;
pub(crate) mod regexes;
mod scratch;
mod search;

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

pub use captures::Capture;
use captures::Scanned;
pub(crate) use captures::ScannedValue;
pub use compiled::Roles;
pub(crate) use compiled::{CompiledRule, NextCut, Place, Role, numbered_kind};
pub use generated::{Cursor, dispatch};
use interpreter::fast_path::FastPath;
#[cfg(feature = "book")]
pub(crate) use interpreter::scanned::Check;
pub use interpreter::workspace::Engine;
use interpreter::workspace::Workspace;
use prefilter::Prefilter;
use prefilter::dfa::{self, Dfa, Walk};
use prefilter::forecast::Owner;
pub(crate) use scratch::Scratch;
use search::haystack::{Padded, Short};
pub use search::unpadded::Start;

/// Rules in their order of trial.
#[derive(Debug)]
pub(crate) struct Matcher {
    rules: Vec<Arc<CompiledRule>>,
    prefilter: Prefilter,
    /// It is built when a thread's forecast first asks for it.
    dfa: Arc<OnceLock<Dfa>>,
    owner: Owner,
    /// One for each rule. They are side by side, because most lines need no more of a rule.
    fast_paths: Vec<Option<FastPath>>,
    /// Whether any rule sees the blanks at an end of the line, as it does for an empty column.
    pub keeps_tabs: bool,
    /// Whether the records of any rule depend on more than one line.
    pub has_roles: bool,
}

/// A rule whose shape matches a line, with the places of its fields.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RuleMatch<'l, 'c> {
    /// The index of the rule.
    pub rule: usize,
    pub line: &'l str,
    pub captures: &'c [Capture],
    scanned: &'c [Scanned],
}

impl<'l, 'c> RuleMatch<'l, 'c> {
    #[inline(always)]
    pub fn new(rule: usize, line: &'l str, captures: &'c [Capture]) -> Self {
        Self { rule, line, captures, scanned: &[] }
    }

    /// The value of the field in this slot, if matching has read it.
    #[inline(always)]
    pub fn scanned(&self, slot: usize) -> Option<&'c ScannedValue> {
        let own = self.scanned.iter().find(|scanned| scanned.slot == slot)?;
        (own.capture == self.captures[slot]).then_some(&own.value)
    }

    /// The text of the field in this slot, unless it has no value.
    #[inline(always)]
    pub fn text(&self, slot: usize) -> Option<&'l str> {
        self.line.get(self.captures[slot].span())
    }
}

impl Matcher {
    pub fn new(rules: Vec<Arc<CompiledRule>>) -> Self {
        let fast_paths = rules.iter().map(|rule| rule.fast_path(&|_| true)).collect();
        let mut properties = rules.iter().map(|rule| &rule.rule().properties);
        let keeps_tabs = properties.any(|rule| rule.keeps_blanks());
        let has_roles = rules.iter().any(|rule| rule.owner.roles.is_some());
        let (dfa, owner) = (Arc::default(), Owner::new());
        Self {
            prefilter: Prefilter::new(&rules),
            dfa,
            owner,
            rules,
            fast_paths,
            keeps_tabs,
            has_roles,
        }
    }

    /// A copy that need not capture a good value of a field that is not read. `is_read` is given
    /// the index of a rule, and that of a field in its kind.
    #[cfg(feature = "book")]
    pub fn reading(&self, is_read: &dyn Fn(usize, usize) -> bool) -> Self {
        let fast_path = |index: usize| self.rules[index].fast_path(&|field| is_read(index, field));
        Self {
            rules: self.rules.clone(),
            prefilter: self.prefilter.clone(),
            dfa: self.dfa.clone(),
            owner: self.owner,
            fast_paths: (0..self.rules.len()).map(fast_path).collect(),
            keeps_tabs: self.keeps_tabs,
            has_roles: self.has_roles,
        }
    }

    /// For tests: this thread's next line takes the DFA, with this goal.
    pub fn force_dfa(&self, goal: u8) {
        let mut scratch = Scratch::take();
        scratch.forecasts.of(self.owner).force(goal.min(dfa::MAX_RULES as u8));
        scratch.keep();
    }

    pub fn rules(&self) -> &[Arc<CompiledRule>] {
        &self.rules
    }

    /// The first rule from `from` on that matches the trimmed line. Its fields are captured.
    pub fn next_rule(&self, text: &str, from: usize, scratch: &mut Scratch) -> Option<usize> {
        let Scratch { buffer, candidates, forecasts, workspace, .. } = scratch;
        workspace.slowest_engine = Engine::FastPath.max(workspace.slowest_engine);
        let Some(line) = buffer.copy(text) else {
            return self.next_rule_for_long(text, from, scratch);
        };
        // An envelope is one rule, and so are many books.
        if let [_] = self.fast_paths[..] {
            let is_candidate = from == 0 && self.prefilter.has_suffix(0, text);
            return (is_candidate && self.matches(0, text, line, workspace)).then_some(0);
        }
        let forecast = forecasts.of(self.owner);
        if let Some(goal) = forecast.goal() {
            let found = self.next_rule_by_dfa(text, line, from, goal, workspace);
            forecast.note_rule(found.unwrap_or(self.rules.len()));
            return found;
        }
        workspace.has_failed_slowly = false;
        let tries_first: bool = from == 0 && forecast.expects_first_rule();
        if tries_first && self.matches(0, text, line, workspace) {
            return Some(0);
        }
        let found = self.prefilter.find(
            text,
            line.padded(),
            from + usize::from(tries_first),
            candidates,
            #[inline(always)]
            |rule| self.matches(rule, text, line, workspace),
        );
        forecast.note_search(
            found == Some(0),
            workspace.has_failed_slowly && self.rules.len() <= dfa::MAX_RULES,
        );
        found
    }

    /// As [`next_rule`](Self::next_rule). The DFA reads until only rules from `goal` on are left.
    #[inline(never)]
    fn next_rule_by_dfa(
        &self,
        text: &str,
        line: Short<'_>,
        mut from: usize,
        goal: usize,
        workspace: &mut Workspace,
    ) -> Option<usize> {
        let (dfa, mut walk) = (self.dfa.get_or_init(|| Dfa::new(&self.rules)), Walk::START);
        loop {
            let rule: usize =
                dfa.first_possible(text.as_bytes(), &mut walk, goal.max(from)).max(from);
            if rule >= self.rules.len() {
                return None;
            } else if self.prefilter.has_suffix(rule, text)
                && self.matches(rule, text, line, workspace)
            {
                return Some(rule);
            }
            from = rule + 1;
        }
    }

    #[cold]
    #[inline(never)]
    fn next_rule_for_long(&self, text: &str, from: usize, scratch: &mut Scratch) -> Option<usize> {
        let (Scratch { candidates, workspace, .. }, mut storage) = (scratch, Vec::new());
        let line = Padded::new(text, &mut storage)?;
        self.prefilter.find(text, line, from, candidates, |rule| {
            self.rules[rule].matches(text, line, workspace)
        })
    }

    /// Whether one rule matches the line, as that rule trims it. If so, its fields are captured.
    pub fn rule_matches(&self, rule: usize, text: &str, scratch: &mut Scratch) -> bool {
        let Scratch { buffer, workspace, .. } = scratch;
        match buffer.copy(text) {
            Some(line) => self.matches(rule, text, line, workspace),
            None => Padded::new(text, &mut Vec::new())
                .is_some_and(|line| self.rules[rule].matches(text, line, workspace)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn matches(&self, rule: usize, text: &str, line: Short<'_>, workspace: &mut Workspace) -> bool {
        let Some(fast_path) = &self.fast_paths[rule] else {
            return self.rules[rule].matches(text, line.padded(), workspace);
        };
        match fast_path.run(line, &mut workspace.captures) {
            Ok(()) => true,
            Err(exit) => self.rules[rule].matches_after(fast_path, exit, text, line, workspace),
        }
    }

    /// Offers `take` each way in which a rule cuts a trimmed line, in order, until it breaks.
    ///
    /// Returns false if the search has run out of steps first.
    pub fn each_cut<'l>(
        &self,
        rule: usize,
        text: &'l str,
        scratch: &mut Scratch,
        mut take: impl FnMut(RuleMatch<'l, '_>) -> ControlFlow<(), NextCut>,
    ) -> bool {
        let (Scratch { buffer, workspace, .. }, mut storage) = (scratch, Vec::new());
        let line = buffer.copy(text).map(Short::padded).or_else(|| Padded::new(text, &mut storage));
        line.is_some_and(|line| {
            self.rules[rule].each_cut(text, line, workspace, |captures| {
                take(RuleMatch::new(rule, text, captures))
            })
        })
    }
}
