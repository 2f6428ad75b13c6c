//! The commonest values of a field, in bounded memory.
//!
//! When the table is full its rarer half goes. A value that enters after that may have been there
//! before, so its count is only a lower bound.

use std::cmp::Reverse;
use std::hash::{DefaultHasher, Hash, Hasher};

use foldhash::HashMap;

use super::distinct::{self, Distinct};

const CAPACITY: usize = 4096;
/// Of a longer value, only the start and a hash are kept.
const MAX_BYTES: usize = 200;

#[derive(Default)]
pub struct Commonest {
    counts: HashMap<Box<str>, Count>,
    /// The most times that a value which is not in the table can have occurred.
    most_missed: u64,
    entered: u64,
    pub distinct: Distinct,
}

#[derive(Clone, Copy)]
pub struct Count {
    pub seen: u64,
    /// The most times that it can have occurred before it was counted.
    missed: u64,
    order: u64,
}

impl Count {
    pub fn is_estimate(self) -> bool {
        self.missed > 0
    }
}

impl Commonest {
    pub fn add(&mut self, value: &str) {
        let shortened;
        let key = if value.len() > MAX_BYTES {
            let mut hasher = DefaultHasher::new();
            value.hash(&mut hasher);
            shortened = format!(
                "{}…\0{:x}",
                &value[..value.floor_char_boundary(MAX_BYTES)],
                hasher.finish()
            );
            &shortened
        } else {
            value
        };
        if let Some(count) = self.counts.get_mut(key) {
            count.seen += 1;
            return;
        }
        if self.counts.len() == CAPACITY {
            let mut bounds: Vec<u64> =
                self.counts.values().map(|count| count.seen + count.missed).collect();
            self.most_missed = *bounds.select_nth_unstable(CAPACITY / 2).1;
            self.counts.retain(|_, count| count.seen + count.missed > self.most_missed);
        }
        self.distinct.add(distinct::hash(key.as_bytes()));
        self.entered += 1;
        self.counts
            .insert(key.into(), Count { seen: 1, missed: self.most_missed, order: self.entered });
    }

    pub fn top(&self, most: usize) -> Vec<(&str, Count)> {
        let mut values: Vec<_> =
            self.counts.iter().map(|(key, count)| (without_hash(key), *count)).collect();
        values.sort_unstable_by_key(|(_, count)| (Reverse(count.seen), count.order));
        values.truncate(most);
        values
    }
}

fn without_hash(key: &str) -> &str {
    key.rsplit_once('\0').filter(|_| key.len() > MAX_BYTES).map_or(key, |(start, _)| start)
}
