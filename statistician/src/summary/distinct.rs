//! The number of different values, in bounded memory.

use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use hyperloglockless::HyperLogLog;

/// Up to this many values are counted exactly.
const MAX_EXACT: usize = 4096;
/// 64 KiB of registers give a standard error of 0.4%, a fifth of the 2% that is promised.
const PRECISION: u8 = 16;

#[derive(Clone)]
pub enum Distinct {
    /// Sorted hashes. That two of 4,096 are equal has a chance of 1 in 2^41.
    Exact(Vec<u64>),
    Estimated(Box<HyperLogLog<FixedState>>),
}

/// The same in every run, so that an estimate is too.
#[inline]
pub fn hash(value: &(impl Hash + ?Sized)) -> u64 {
    FixedState::default().hash_one(value)
}

impl Default for Distinct {
    fn default() -> Self {
        Self::Exact(Vec::new())
    }
}

impl Distinct {
    #[inline]
    pub fn add(&mut self, hash: u64) {
        match self {
            Self::Estimated(sketch) => sketch.insert_hash(hash),
            Self::Exact(hashes) => match hashes.binary_search(&hash) {
                Ok(_) => {}
                Err(place) if hashes.len() < MAX_EXACT => hashes.insert(place, hash),
                Err(_) => {
                    let mut sketch = HyperLogLog::with_hasher(PRECISION, FixedState::default());
                    hashes.iter().chain([&hash]).for_each(|hash| sketch.insert_hash(*hash));
                    *self = Self::Estimated(sketch.into());
                }
            },
        }
    }

    pub fn merge(&mut self, other: &Self) {
        match (&mut *self, other) {
            (_, Self::Exact(hashes)) => hashes.iter().for_each(|hash| self.add(*hash)),
            (Self::Exact(_), Self::Estimated(_)) => {
                let own = std::mem::replace(self, other.clone());
                self.merge(&own);
            }
            (Self::Estimated(own), Self::Estimated(other)) => {
                own.union(other).expect("all sketches have one precision");
            }
        }
    }

    pub fn count(&self) -> u64 {
        match self {
            Self::Exact(hashes) => hashes.len() as u64,
            Self::Estimated(sketch) => sketch.count().max(MAX_EXACT + 1) as u64,
        }
    }
}
