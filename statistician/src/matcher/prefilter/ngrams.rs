//! Finds rules by four rare bytes of a word that they require, in one pass over a line.
//!
//! With `stride` overlapping grams of the word in the table, the pass can skip to every
//! `stride`-th place of the line and still meet one of them: with stride 2, `timeout` is
//! found by `time` or by `imeo`.

use std::collections::HashMap;
use std::sync::Arc;

use crate::matcher::compiled::CompiledRule;
use crate::matcher::search::haystack::{Haystack, Padded};
use crate::matcher::search::simd::BLOCK;

const GRAM: usize = 4;
/// A gram that no more rules than this require counts as rare.
const RARE: usize = 8;
/// This many rules may be left without a key for the sake of a longer stride.
const SPARED: usize = 4;

#[derive(Clone, Debug)]
pub(super) struct NgramIndex {
    stride: usize,
    /// For each bucket, the bits that no hash in it has. It is small, so that it stays in cache.
    absent_bits: Vec<u32>,
    /// Where each bucket starts in `entries`, and where the last ends.
    starts: Vec<u32>,
    /// Grams with their rules, sorted by bucket.
    entries: Vec<(u32, u32)>,
    /// The first rule in the table.
    pub first_rule: u32,
}

/// The rules that the words of a line point to.
#[derive(Default)]
pub(crate) struct Candidates {
    rules: Vec<u32>,
    /// Whether they are those of this line. Thousands may refuse it, and must not each sort them.
    pub is_known: bool,
}

/// A stretch of a rule's word, and how many rules require the commonest of its grams.
#[derive(Clone, Copy)]
struct Key<'w> {
    rule: usize,
    bytes: &'w [u8],
    frequency: usize,
}

impl NgramIndex {
    /// Indexes those of the `wanted` rules that have a usable word, and marks them in `is_keyed`.
    pub fn new(rules: &[Arc<CompiledRule>], wanted: &[usize], is_keyed: &mut [bool]) -> Self {
        let (stride, keys) = choose_keys(rules, wanted);
        let mut entries = Vec::new();
        for key in &keys {
            is_keyed[key.rule] = true;
            for gram in grams(key.bytes) {
                entries.push((gram, key.rule as u32));
            }
        }
        let size = (entries.len() * 4).next_power_of_two();
        statistician_syntax::sort::by_key(&mut entries, |&(gram, rule)| {
            (hash(gram, size - 1).0, rule)
        });
        let (mut absent_bits, mut starts) = (vec![u32::MAX; size], vec![0; size + 1]);
        for &(gram, _) in &entries {
            let (bucket, bits) = hash(gram, size - 1);
            absent_bits[bucket] &= !bits;
            starts[bucket + 1] += 1;
        }
        for bucket in 0..size {
            starts[bucket + 1] += starts[bucket];
        }
        let first_rule = keys.first().map_or(u32::MAX, |key| key.rule as u32);
        Self { stride, absent_bits, starts, entries, first_rule }
    }

    /// The `known` rules and those of which the line holds a gram, in order.
    #[inline(never)]
    pub fn merge<'s>(
        &self,
        line: Padded<'_>,
        known: &'s [u32],
        Candidates { rules, is_known }: &'s mut Candidates,
    ) -> &'s [u32] {
        if std::mem::replace(is_known, true) {
            return if rules.is_empty() { known } else { rules };
        }
        rules.clear();
        let mut at = 0;
        while let Some(hit) = self.next_hit(line, at) {
            // A long line may repeat a word without end.
            if rules.len() > 2 * self.entries.len() + 64 {
                rules.sort_unstable();
                rules.dedup();
            }
            let gram = gram_at(line.bytes(), hit);
            let bucket = hash(gram, self.absent_bits.len() - 1).0;
            let entries =
                &self.entries[self.starts[bucket] as usize..self.starts[bucket + 1] as usize];
            rules.extend(entries.iter().filter(|entry| entry.0 == gram).map(|entry| entry.1));
            at = hit + self.stride;
        }
        if rules.is_empty() {
            return known;
        }
        rules.extend(known);
        rules.sort_unstable();
        rules.dedup();
        rules
    }

    /// The next place from `at` on, by strides, whose gram may be in the table.
    #[inline(never)]
    fn next_hit(&self, line: Padded<'_>, mut at: usize) -> Option<usize> {
        let (stride, mask) = (self.stride.min(GRAM), self.absent_bits.len().checked_sub(1)?);
        while at < line.len() {
            let window = line.window(at);
            for offset in (0..BLOCK / GRAM).map(|index| index * stride) {
                let (bucket, bits) = hash(gram_at(window, offset), mask);
                if self.absent_bits[bucket] & bits == 0 {
                    return Some(at + offset).filter(|hit| hit + GRAM <= line.len());
                }
            }
            at += BLOCK / GRAM * stride;
        }
        None
    }
}

/// The bucket of a gram, which `mask` keeps in range, and other bits of its hash.
#[inline(always)]
fn hash(gram: u32, mask: usize) -> (usize, u32) {
    let hash = u64::from(gram).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((hash >> 40) as usize & mask, hash as u32)
}

#[inline(always)]
fn gram_at(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(*bytes[at..].first_chunk().expect("a whole gram is left"))
}

fn grams(word: &[u8]) -> impl Iterator<Item = u32> {
    word.array_windows::<GRAM>().map(|gram| u32::from_le_bytes(*gram))
}

/// The longest stride at which nearly all rules have a key about as rare as their rarest gram.
fn choose_keys<'r>(rules: &'r [Arc<CompiledRule>], wanted: &[usize]) -> (usize, Vec<Key<'r>>) {
    let words = |rule: usize| rules[rule].rule().properties.required_words();
    // How many rules require a gram is the best guess at how many lines hold it.
    let mut counts: HashMap<u32, usize> = HashMap::new();
    for rule in 0..rules.len() {
        for word in words(rule) {
            for gram in grams(word.as_bytes()) {
                *counts.entry(gram).or_insert(0) += 1;
            }
        }
    }
    let rarest = |rule: usize, stride: usize| {
        let mut rarest: Option<Key<'r>> = None;
        for word in words(rule) {
            for bytes in word.as_bytes().windows(GRAM + stride - 1) {
                let frequency = grams(bytes).fold(0, |most, gram| counts[&gram].max(most));
                if rarest.is_none_or(|key| frequency < key.frequency) {
                    rarest = Some(Key { rule, bytes, frequency });
                }
            }
        }
        rarest
    };
    let finest: Vec<_> = wanted.iter().filter_map(|&rule| rarest(rule, 1)).collect();
    for stride in [4, 3, 2] {
        let mut keys = Vec::new();
        for fine in &finest {
            if let Some(key) = rarest(fine.rule, stride)
                && key.frequency <= RARE.max(fine.frequency * 2)
            {
                keys.push(key);
            }
        }
        if finest.len() - keys.len() <= SPARED {
            return (stride, keys);
        }
    }
    (1, finest)
}
