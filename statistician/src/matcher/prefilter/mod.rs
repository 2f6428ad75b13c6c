//! Picks the rules that can match a line, so that the cost barely grows with the number of rules.
//!
//! A rule that starts with text is found by that text. Any other is found by a rare word that it
//! requires.

mod ngrams;
mod prefix_trie;
mod required;

use std::collections::HashMap;
use std::sync::Arc;

use super::compiled::CompiledRule;
use super::haystack::Padded;
pub(super) use ngrams::Candidates;
use ngrams::NgramIndex;
use prefix_trie::PrefixTrie;
use required::RequiredText;

/// More rules than this with the same start are told apart by their words instead.
const MAX_SHARING: usize = 8;
/// For up to this many rules, a search for each one's word beats one scan for them all.
const FEW_SEARCHES: usize = 8;

#[derive(Debug)]
pub(super) struct Prefilter {
    trie: PrefixTrie,
    ngrams: Option<NgramIndex>,
    /// One for each rule. It has a word where the rule's start does not single it out.
    required: Vec<RequiredText>,
}

impl Prefilter {
    pub fn new(rules: &[Arc<CompiledRule>]) -> Self {
        let prefixes: Vec<_> = rules.iter().map(|rule| &rule.prefixes).collect();
        let words: Vec<_> =
            rules.iter().map(|rule| rule.rule().properties.required_words().collect()).collect();
        let mut sharing = HashMap::new();
        for start in prefixes.iter().copied().flatten() {
            *sharing.entry(start).or_insert(0) += 1;
        }
        let is_vague = |rule: &usize| {
            prefixes[*rule].iter().any(|start| start.is_empty() || sharing[start] > MAX_SHARING)
        };
        let vague: Vec<usize> = (0..rules.len()).filter(is_vague).collect();
        let (ngrams, keyed) =
            (vague.len() > FEW_SEARCHES).then(|| NgramIndex::new(&words, &vague)).unzip();
        let keyed = keyed.unwrap_or_default();
        let by_start = || (0..rules.len()).filter(|rule| keyed.binary_search(rule).is_err());
        let required_text = |rule: usize| {
            RequiredText::new(&rules[rule].rule().properties, rules.len() > 1 && is_vague(&rule))
        };
        let required = (0..rules.len()).map(required_text).collect();
        let keys =
            by_start().flat_map(|rule| prefixes[rule].iter().map(move |key| (&key[..], rule)));
        Self { trie: PrefixTrie::new(keys.collect()), ngrams, required }
    }

    /// Whether a line ends as a rule does.
    #[inline(always)]
    pub fn has_suffix(&self, rule: usize, text: &str) -> bool {
        self.required[rule].has_suffix(required::suffix(text.as_bytes()))
    }

    /// The first rule from `from` on that can match the line and passes `matches`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(
        &self,
        text: &str,
        line: Padded<'_>,
        from: usize,
        storage: &mut Candidates,
        mut matches: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let text = text.as_bytes();
        let mut rules = self.trie.rules(text, line);
        // The line is only scanned for words once a rule that they point to could be next.
        let mut unscanned = self.ngrams.as_ref().map(|ngrams| {
            let later;
            (rules, later) =
                rules.split_at(rules.partition_point(|rule| *rule < ngrams.first_rule));
            (ngrams, later, storage)
        });
        let suffix = required::suffix(text);
        loop {
            if from > 0 {
                std::hint::cold_path();
                rules = &rules[rules.partition_point(|rule| (*rule as usize) < from)..];
            }
            for &rule in rules {
                if self.required[rule as usize].may_be_in(line, suffix) && matches(rule as usize) {
                    return Some(rule as usize);
                }
            }
            let (ngrams, later, storage) = unscanned.take()?;
            rules = ngrams.merge(line, later, storage);
        }
    }
}
