//! Picks the rules that can fit a line, so that the cost barely grows with the number of rules.
//!
//! A rule that starts with text is found by that text. Any other is found by a rare word that it
//! requires.

mod grams;
mod guard;
mod heads;

use std::collections::HashMap;

use statistician_syntax::Rule;

use super::padded::Padded;
use super::program::Program;
use grams::Grams;
use guard::Guard;
use heads::Heads;

/// More rules than this with the same start are told apart by their words instead.
const CROWD: usize = 8;
/// For up to this many rules, a search for each one's word beats one scan for them all.
const FEW_SEARCHES: usize = 8;

#[derive(Debug)]
pub(super) struct Index {
    heads: Heads,
    grams: Grams,
    /// One for each rule. It has a word where the rule's start does not single it out.
    guards: Vec<Guard>,
}

impl Index {
    pub fn new(rules: &[&Rule]) -> Self {
        let starts: Vec<Vec<Vec<u8>>> = rules.iter().map(|rule| starts(rule)).collect();
        let words: Vec<Vec<&str>> = rules.iter().map(|rule| rule.required_words()).collect();
        let mut sharing = HashMap::new();
        for start in starts.iter().flatten() {
            *sharing.entry(start).or_insert(0) += 1;
        }
        let is_vague = |rule: &usize| {
            starts[*rule].iter().any(|start| start.is_empty() || sharing[start] > CROWD)
        };
        let vague: Vec<usize> = (0..rules.len()).filter(is_vague).collect();
        let scanned = if vague.len() > FEW_SEARCHES { &vague[..] } else { &[] };
        let (grams, keyed) = Grams::new(&words, scanned);
        let by_start = || (0..rules.len()).filter(|rule| keyed.binary_search(rule).is_err());
        let guard = |rule: usize| {
            let longest = words[rule].iter().max_by_key(|word| word.len());
            Guard::new(rules[rule], longest.copied().filter(|_| rules.len() > 1 && is_vague(&rule)))
        };
        let guards = (0..rules.len()).map(guard).collect();
        let keys = by_start().flat_map(|rule| starts[rule].iter().map(move |key| (&key[..], rule)));
        Self { heads: Heads::new(keys.collect()), grams, guards }
    }

    /// The first rule that can fit the line and passes `fits`.
    #[inline(always)]
    pub fn find(
        &self,
        line: Padded<'_>,
        storage: &mut Vec<u32>,
        mut fits: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let mut rules = if self.guards.len() == 1 { &[0] } else { self.heads.rules(line) };
        let mut unscanned = self.grams.first_rule().map(|first| (first, storage));
        loop {
            // The line is only scanned for words once a rule that they point to could be next.
            if let Some((_, storage)) =
                unscanned.take_if(|(first, _)| rules.first().is_none_or(|next| next > first))
            {
                rules = self.grams.merge(line.bytes(), rules, storage);
            }
            let rule = *rules.split_off_first()? as usize;
            if self.guards[rule].passes(line) && fits(rule) {
                return Some(rule);
            }
        }
    }
}

/// The texts that a line which fits the rule can start with.
fn starts(rule: &Rule) -> Vec<Vec<u8>> {
    let edges = Program::start_of(rule);
    let mut keys: Vec<&[u8]> = edges.iter().map(|edge| edge.phrase.key()).collect();
    keys.sort_unstable();
    keys.dedup_by(|longer, shorter| longer.starts_with(shorter));
    keys.into_iter().map(Vec::from).collect()
}
