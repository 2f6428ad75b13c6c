//! Finds rules by four rare bytes of a word that they require, in one pass over a line.
//!
//! With `stride` overlapping grams of the word in the table, the pass can skip to every
//! `stride`-th place of the line and still meet one of them.

use std::collections::HashMap;

const GRAM: usize = 4;
/// A gram that no more rules than this require counts as rare.
const RARE: usize = 8;
/// This many rules may be left without a key for the sake of a longer stride.
const SPARED: usize = 4;

#[derive(Debug)]
pub(super) struct Grams {
    stride: usize,
    /// What to shift a hash by to get an index into `buckets`.
    shift: u32,
    /// For each hash, one more than the index of its first entry, or zero.
    buckets: Vec<u32>,
    /// Grams with their rules, sorted by hash and then by rule.
    entries: Vec<(u32, u32)>,
    first_rule: Option<u32>,
}

/// A stretch of a word, and how many rules require the commonest of its grams.
#[derive(Clone, Copy)]
struct Key<'w> {
    bytes: &'w [u8],
    crowd: usize,
}

impl Grams {
    /// Indexes those of the `wanted` rules that have a usable word, and lists them in order.
    pub fn new(words: &[Vec<&str>], wanted: &[usize]) -> (Self, Vec<usize>) {
        let (stride, keys) = choose_keys(words, wanted);
        let mut entries: Vec<(u32, u32)> = keys
            .iter()
            .flat_map(|(rule, key)| grams(key.bytes).map(|gram| (gram, *rule as u32)))
            .collect();
        // Sparse, because each false hit costs a mispredicted branch.
        let size = (entries.len() * 32).next_power_of_two().clamp(2, 1 << 18);
        let shift = 32 - size.ilog2();
        entries.sort_unstable_by_key(|&(gram, rule)| (bucket(gram, shift), rule));
        let mut buckets = vec![0; size];
        for (index, (gram, _)) in entries.iter().enumerate().rev() {
            buckets[bucket(*gram, shift)] = index as u32 + 1;
        }
        let keyed: Vec<usize> = keys.iter().map(|key| key.0).collect();
        let first_rule = keyed.first().map(|rule| *rule as u32);
        (Self { stride, shift, buckets, entries, first_rule }, keyed)
    }

    /// The first rule in the table.
    #[inline(always)]
    pub fn first_rule(&self) -> Option<u32> {
        self.first_rule
    }

    /// The `known` rules and those of which the line holds a gram, in order.
    #[inline(never)]
    pub fn merge<'s>(&self, line: &[u8], known: &[u32], rules: &'s mut Vec<u32>) -> &'s [u32] {
        rules.clear();
        rules.extend(known);
        let mut rest = line;
        while let Some(gram) = rest.first_chunk().map(|gram| u32::from_le_bytes(*gram)) {
            let entry = self.buckets[bucket(gram, self.shift)];
            if entry != 0 {
                self.add_rules(gram, entry as usize - 1, rules);
            }
            rest = &rest[self.stride.min(GRAM)..];
        }
        rules.sort_unstable();
        rules.dedup();
        rules
    }

    #[inline(never)]
    fn add_rules(&self, gram: u32, first: usize, rules: &mut Vec<u32>) {
        let own = bucket(gram, self.shift);
        let entries =
            self.entries[first..].iter().take_while(|entry| bucket(entry.0, self.shift) == own);
        // A long line may repeat a word without end.
        if rules.len() > 2 * self.entries.len() + 64 {
            rules.sort_unstable();
            rules.dedup();
        }
        rules.extend(entries.filter(|entry| entry.0 == gram).map(|entry| entry.1));
    }
}

#[inline(always)]
fn bucket(gram: u32, shift: u32) -> usize {
    (gram.wrapping_mul(0x9e37_79b1) >> shift) as usize
}

fn grams(word: &[u8]) -> impl Iterator<Item = u32> {
    word.array_windows::<GRAM>().map(|gram| u32::from_le_bytes(*gram))
}

/// The longest stride at which nearly all rules have a key about as rare as their rarest gram.
fn choose_keys<'w>(words: &[Vec<&'w str>], wanted: &[usize]) -> (usize, Vec<(usize, Key<'w>)>) {
    if wanted.is_empty() {
        return (1, Vec::new());
    }
    // How many rules require a gram is the best guess at how many lines hold it.
    let mut counts: HashMap<u32, usize> = HashMap::new();
    for gram in words.iter().flatten().flat_map(|word| grams(word.as_bytes())) {
        *counts.entry(gram).or_default() += 1;
    }
    let rarest = |rule: usize, stride: usize| {
        let stretches =
            words[rule].iter().flat_map(|word| word.as_bytes().windows(GRAM + stride - 1));
        let key = |bytes| Key {
            bytes,
            crowd: grams(bytes).map(|gram| counts[&gram]).fold(0, usize::max),
        };
        stretches.map(key).min_by_key(|key| key.crowd)
    };
    let finest: Vec<_> = wanted.iter().filter_map(|&rule| Some((rule, rarest(rule, 1)?))).collect();
    for stride in [4, 3, 2] {
        let coarser = |&(rule, fine): &(usize, Key<'w>)| {
            let key = rarest(rule, stride).filter(|key| key.crowd <= RARE.max(fine.crowd * 2))?;
            Some((rule, key))
        };
        let keys: Vec<_> = finest.iter().filter_map(coarser).collect();
        if finest.len() - keys.len() <= SPARED {
            return (stride, keys);
        }
    }
    (1, finest)
}
