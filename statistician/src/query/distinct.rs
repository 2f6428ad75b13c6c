//! The number of different values, in bounded memory.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use hyperloglockless::HyperLogLog;

use super::figures::Count;

/// Up to this many values are counted exactly.
const MAX_EXACT: usize = 4096;
/// 64 KiB of registers give a standard error of 0.4%, a fifth of the 2% that is promised.
const PRECISION: u8 = 16;

pub enum Distinct {
    /// Sorted hashes. That two of 4,096 are equal has a chance of 1 in 2^41.
    Exact(Vec<u64>),
    Estimated(Box<HyperLogLog<FixedState>>),
}

/// The same in every run, so that an estimate is too.
#[inline]
pub fn hash(bytes: &[u8]) -> u64 {
    FixedState::default().hash_one(bytes)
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

    pub fn count(&self) -> Count {
        match self {
            Self::Exact(hashes) => Count { value: hashes.len() as u64, is_estimate: false },
            Self::Estimated(sketch) => {
                Count { value: sketch.count().max(MAX_EXACT + 1) as u64, is_estimate: true }
            }
        }
    }
}
