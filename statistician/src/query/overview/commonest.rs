//! The commonest values of a field, in bounded memory.
//!
//! When the table is full its rarer half goes. A value that enters after that may have been there
//! before, so its count is only a lower bound.
//!
//! A log may have hundreds of fields, whose tables do not stay in the cache. So a new value is
//! written after the last one, and touches only a small index besides.

use std::cmp::Reverse;
use std::ops::Range;

use hashbrown::HashTable;

use crate::query::figures::Count;
use crate::summary::distinct::{self, Distinct};

const CAPACITY: usize = 4096;
/// Of a longer value only the start is kept, and its hash tells it from others.
const MAX_BYTES: usize = 200;

#[derive(Default)]
pub struct Commonest {
    /// In the order of their entry, with their texts one after another.
    counters: Vec<Counter>,
    texts: String,
    /// The places of the counters, by their hash.
    places: HashTable<u16>,
    /// The most times that a value which is not in the table can have occurred.
    most_missed: u64,
    pub distinct: Distinct,
}

struct Counter {
    hash: u64,
    text: Range<u32>,
    seen: u64,
    /// The most times that it can have occurred before it was counted.
    missed: u64,
}

impl Counter {
    fn text_in<'t>(&self, texts: &'t str) -> &'t str {
        &texts[self.text.start as usize..self.text.end as usize]
    }

    fn bound(&self) -> u64 {
        self.seen + self.missed
    }
}

impl Commonest {
    pub fn add(&mut self, value: &str) {
        let (hash, kept) =
            (distinct::hash(value.as_bytes()), &value[..value.floor_char_boundary(MAX_BYTES)]);
        let is_own = |place: &u16| {
            let counter = &self.counters[usize::from(*place)];
            counter.hash == hash && counter.text_in(&self.texts).starts_with(kept)
        };
        if let Some(place) = self.places.find(hash, is_own) {
            self.counters[usize::from(*place)].seen += 1;
            return;
        }
        if self.counters.len() == CAPACITY {
            self.drop_rarer_half();
        }
        self.distinct.add(hash);
        let start = self.texts.len() as u32;
        self.texts.extend([kept, if kept.len() < value.len() { "…" } else { "" }]);
        self.enter(Counter {
            hash,
            text: start..self.texts.len() as u32,
            seen: 1,
            missed: self.most_missed,
        });
    }

    fn enter(&mut self, counter: Counter) {
        let hash_at = |place: &u16| self.counters[usize::from(*place)].hash;
        self.places.insert_unique(counter.hash, self.counters.len() as u16, hash_at);
        self.counters.push(counter);
    }

    fn drop_rarer_half(&mut self) {
        let mut bounds: Vec<u64> = self.counters.iter().map(Counter::bound).collect();
        self.most_missed = *bounds.select_nth_unstable(CAPACITY / 2).1;
        let kept: Vec<Counter> =
            self.counters.drain(..).filter(|it| it.bound() > self.most_missed).collect();
        let texts: String = kept.iter().map(|counter| counter.text_in(&self.texts)).collect();
        self.texts.clone_from(&texts);
        self.places.clear();
        let mut start = 0;
        for counter in kept {
            let text = start..start + counter.text.len() as u32;
            start = text.end;
            self.enter(Counter { text, ..counter });
        }
    }

    pub fn top(&self, most: usize) -> Vec<(&str, Count)> {
        let mut counters: Vec<&Counter> = self.counters.iter().collect();
        counters.sort_by_key(|counter| Reverse(counter.seen));
        let count = |it: &Counter| Count { value: it.seen, is_estimate: it.missed > 0 };
        counters.into_iter().take(most).map(|it| (it.text_in(&self.texts), count(it))).collect()
    }
}
