//! The keys of all groups, in one buffer and in order of first appearance.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

const CACHE_BITS: u32 = 8;

pub struct KeySet {
    bytes: Vec<u8>,
    /// Where each starts, and then where the last ends.
    bounds: Vec<usize>,
    /// The places of the keys, by their hash.
    places: HashTable<u32>,
    hasher: RandomState,
    /// The places of recent keys that fit a word, as a status or a level does.
    cache: Box<[(u64, usize); 1 << CACHE_BITS]>,
}

fn key_at<'k>(bytes: &'k [u8], bounds: &[usize], place: usize) -> &'k [u8] {
    &bytes[bounds[place]..bounds[place + 1]]
}

impl KeySet {
    pub fn new() -> Self {
        Self {
            bytes: Vec::new(),
            bounds: vec![0],
            places: HashTable::new(),
            hasher: RandomState::default(),
            cache: Box::new([(0, 0); _]),
        }
    }

    pub fn get(&self, place: usize) -> &[u8] {
        key_at(&self.bytes, &self.bounds, place)
    }

    /// The place of the key that is the first `length` of `bytes`. With the others, a short key
    /// is read in one step.
    #[inline]
    pub fn find(&mut self, bytes: &[u8], length: usize) -> Option<usize> {
        let (..8, Some(first)) = (length, bytes.first_chunk()) else {
            return self.look_up(&bytes[..length]);
        };
        // A bit marks the end, so no key is 0.
        let end = 1 << (8 * length);
        let word = u64::from_le_bytes(*first) & (end - 1) | end;
        let slot = (word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - CACHE_BITS)) as usize;
        if self.cache[slot].0 != word {
            self.cache[slot] = (word, self.look_up(&bytes[..length])?);
        }
        Some(self.cache[slot].1)
    }

    fn look_up(&self, key: &[u8]) -> Option<usize> {
        let is_own = |place: &u32| self.get(*place as usize) == key;
        self.places.find(self.hasher.hash_one(key), is_own).map(|place| *place as usize)
    }

    /// Gives a new key the next place. `None` if there is no memory for it.
    pub fn insert(&mut self, key: &[u8]) -> Option<()> {
        let Self { bytes, bounds, places, hasher, .. } = self;
        bytes.try_reserve(key.len()).and(bounds.try_reserve(1)).ok()?;
        bytes.extend_from_slice(key);
        bounds.push(bytes.len());
        let hash_at = |place: &u32| hasher.hash_one(key_at(bytes, bounds, *place as usize));
        places.try_reserve(1, hash_at).ok()?;
        places.insert_unique(hasher.hash_one(key), places.len() as u32, hash_at);
        Some(())
    }
}
