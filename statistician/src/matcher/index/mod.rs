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
    grams: Option<Grams>,
    /// One for each rule. It has a word where the rule's start does not single it out.
    guards: Vec<Guard>,
}

impl Index {
    pub fn new(rules: &[&Rule]) -> Self {
        let starts: Vec<Vec<Vec<u8>>> = rules.iter().map(|rule| starts(rule)).collect();
        let words: Vec<Vec<&str>> = rules
            .iter()
            .map(|rule| rule.required_literals().map(|word| word.1).collect())
            .collect();
        let mut sharing = HashMap::new();
        for start in starts.iter().flatten() {
            *sharing.entry(start).or_insert(0) += 1;
        }
        let is_vague = |rule: &usize| {
            starts[*rule].iter().any(|start| start.is_empty() || sharing[start] > CROWD)
        };
        let vague: Vec<usize> = (0..rules.len()).filter(is_vague).collect();
        let (grams, keyed) =
            (vague.len() > FEW_SEARCHES).then(|| Grams::new(&words, &vague)).unzip();
        let keyed = keyed.unwrap_or_default();
        let by_start = || (0..rules.len()).filter(|rule| keyed.binary_search(rule).is_err());
        let guard = |rule: usize| Guard::new(rules[rule], rules.len() > 1 && is_vague(&rule));
        let guards = (0..rules.len()).map(guard).collect();
        let keys = by_start().flat_map(|rule| starts[rule].iter().map(move |key| (&key[..], rule)));
        Self { heads: Heads::new(keys.collect()), grams, guards }
    }

    /// The first rule from `from` on that can fit the line and passes `fits`.
    #[inline(always)]
    pub fn find(
        &self,
        text: &str,
        line: Padded<'_>,
        from: usize,
        storage: &mut Vec<u32>,
        mut fits: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let text = text.as_bytes();
        let mut rules = if self.guards.len() == 1 { &[0] } else { self.heads.rules(text, line) };
        // The line is only scanned for words once a rule that they point to could be next.
        let mut unscanned = self.grams.as_ref().map(|grams| {
            let later;
            (rules, later) = rules.split_at(rules.partition_point(|rule| *rule < grams.first_rule));
            (grams, later, storage)
        });
        let ending = guard::ending(text);
        loop {
            if from > 0 {
                std::hint::cold_path();
                rules = &rules[rules.partition_point(|rule| (*rule as usize) < from)..];
            }
            for &rule in rules {
                if self.guards[rule as usize].passes(line, ending) && fits(rule as usize) {
                    return Some(rule as usize);
                }
            }
            let (grams, later, storage) = unscanned.take()?;
            rules = grams.merge(line, later, storage);
        }
    }
}

/// The texts that a line which fits the rule can start with.
fn starts(rule: &Rule) -> Vec<Vec<u8>> {
    let edges = Program::start_of(rule);
    let mut keys: Vec<&[u8]> = edges.iter().map(|edge| edge.phrase.spelling.key()).collect();
    keys.sort_unstable();
    keys.dedup_by(|longer, shorter| longer.starts_with(shorter));
    keys.into_iter().map(Vec::from).collect()
}
