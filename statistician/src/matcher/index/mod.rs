//! Picks the rules that can fit a line, so that the cost barely grows with the number of rules.
//!
//! A rule that starts with text is found by that text. Any other is found by a rare word that it
//! requires.

mod grams;
mod heads;

use std::collections::HashMap;

use memchr::memmem::Finder;
use statistician_syntax::Rule;

use super::program::Program;
use grams::Grams;
use heads::Heads;

/// More rules than this with the same start are told apart by their words instead.
const CROWD: usize = 8;
/// For up to this many rules, a search for each one's word beats one scan for them all.
const FEW_SEARCHES: usize = 4;

#[derive(Debug)]
pub(super) struct Index {
    heads: Heads,
    grams: Grams,
    /// For a rule that neither table singles out: a word that every line it fits holds.
    guards: Vec<Option<Box<Finder<'static>>>>,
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
        let mut guards = vec![None; rules.len()];
        for rule in by_start().filter(|rule| rules.len() > 1 && is_vague(rule)) {
            let longest = words[rule].iter().max_by_key(|word| word.len());
            guards[rule] = longest.map(|word| Box::new(Finder::new(word).into_owned()));
        }
        let keys = by_start().flat_map(|rule| starts[rule].iter().map(move |key| (&key[..], rule)));
        Self { heads: Heads::new(keys.collect()), grams, guards }
    }

    /// The first rule from `from` on that can fit the line and passes `fits`.
    #[inline(always)]
    pub fn find(
        &self,
        line: &[u8],
        mut from: usize,
        mut fits: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let mut by_start = self.heads.rules(line);
        // No rule below this is in the gram table and can fit. It is only scanned for when needed.
        let (mut by_word, mut is_scanned) = (self.grams.first_rule(), false);
        loop {
            let next = by_start.first().map_or(usize::MAX, |rule| *rule as usize);
            let rule = if next < by_word {
                by_start = &by_start[1..];
                let lacks = |word: &Finder<'_>| word.find(line).is_none();
                if next < from || self.guards[next].as_deref().is_some_and(lacks) {
                    continue;
                }
                next
            } else if by_word == usize::MAX {
                return None;
            } else if is_scanned {
                is_scanned = false;
                by_word
            } else {
                (by_word, is_scanned) = (self.grams.first_in(line, from), true);
                continue;
            };
            if fits(rule) {
                return Some(rule);
            }
            from = rule + 1;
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
