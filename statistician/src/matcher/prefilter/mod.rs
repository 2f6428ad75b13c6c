//! Picks the rules that can match a line, so that the cost barely grows with the number of rules.
//!
//! A rule that starts with text is found by that text. Any other is found by a rare word that it
//! requires. Where rules that are picked so often fail late, a DFA picks them instead.

pub(super) mod dfa;
pub(super) mod forecast;
mod ngrams;
mod prefix_trie;
mod required;

use std::collections::HashMap;
use std::sync::Arc;

use super::compiled::CompiledRule;
use crate::matcher::search::haystack::Padded;
pub(super) use ngrams::Candidates;
use ngrams::NgramIndex;
use prefix_trie::PrefixTrie;
use required::RequiredText;

/// More rules than this with the same start are told apart by their words instead.
const MAX_SHARING: usize = 8;
/// For up to this many rules, a search for each one's word beats one scan for them all.
const FEW_SEARCHES: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Prefilter {
    trie: PrefixTrie,
    ngrams: Option<NgramIndex>,
    /// One for each rule. It has a word where the rule's start does not single it out.
    required: Vec<RequiredText>,
}

impl Prefilter {
    pub fn new(rules: &[Arc<CompiledRule>]) -> Self {
        let mut sharing: HashMap<&[u8], usize> = HashMap::new();
        for rule in rules {
            for start in &rule.prefixes {
                *sharing.entry(start).or_insert(0) += 1;
            }
        }
        let (mut vague, mut required) = (Vec::new(), Vec::new());
        for (index, rule) in rules.iter().enumerate() {
            let mut starts = rule.prefixes.iter();
            let is_vague =
                starts.any(|start| start.is_empty() || sharing[&start[..]] > MAX_SHARING);
            if is_vague {
                vague.push(index);
            }
            required.push(RequiredText::new(&rule.rule().properties, rules.len() > 1 && is_vague));
        }
        let mut is_keyed = vec![false; rules.len()];
        let ngrams =
            (vague.len() > FEW_SEARCHES).then(|| NgramIndex::new(rules, &vague, &mut is_keyed));
        let mut keys = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            if !is_keyed[index] {
                for start in &rule.prefixes {
                    keys.push((&start[..], index));
                }
            }
        }
        Self { trie: PrefixTrie::new(keys), ngrams, required }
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
