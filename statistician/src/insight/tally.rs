//! How often something occurred in each slot of a log, and a sample of the records that had it.

const SAMPLE: usize = 64;

/// A step of time or of lines, or else 0 and 1 for the two sides of a comparison.
pub type Slot = i32;

/// Where a record stands.
#[derive(Clone, Copy)]
pub struct Place {
    pub slot: Slot,
    /// A hash of the record's number, which decides the samples that it is in.
    pub hash: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub count: u64,
    /// In order, without the slots that have none.
    pub slots: Vec<(Slot, u32)>,
    /// The least hashes of its records, in order: a bottom-k sketch.
    sample: Vec<u32>,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, place: Place) {
        self.add_to_slot(place.slot, 1);
        if self.sample.get(SAMPLE - 1).is_none_or(|last| place.hash < *last) {
            self.add_to_sample(place.hash);
        }
    }

    #[inline]
    pub fn add_to_slot(&mut self, slot: Slot, count: u32) {
        self.count += u64::from(count);
        let index = match self.slots.last() {
            Some(last) if last.0 == slot => Ok(self.slots.len() - 1),
            _ => self.slots.binary_search_by_key(&slot, |known| known.0),
        };
        match index {
            Ok(index) => self.slots[index].1 = self.slots[index].1.saturating_add(count),
            Err(index) => self.slots.insert(index, (slot, count)),
        }
    }

    fn add_to_sample(&mut self, hash: u32) {
        if let Err(index @ ..SAMPLE) = self.sample.binary_search(&hash) {
            self.sample.truncate(SAMPLE - 1);
            self.sample.insert(index, hash);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        other.slots.iter().for_each(|(slot, count)| self.add_to_slot(*slot, *count));
        other.sample.iter().for_each(|hash| self.add_to_sample(*hash));
    }

    /// Makes one slot of every so many.
    pub fn coarsen(&mut self, factor: i32) {
        self.slots.iter_mut().for_each(|slot| slot.0 = slot.0.div_euclid(factor));
        self.slots.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            earlier.1 = earlier.1.saturating_add(if is_same { later.1 } else { 0 });
            is_same
        });
    }

    /// Its counts before a slot, and from there on.
    pub fn sides(&self, split: Slot) -> [u64; 2] {
        let earlier = self.slots.iter().take_while(|slot| slot.0 < split);
        let before: u64 = earlier.map(|slot| u64::from(slot.1)).sum();
        [before, self.count - before]
    }

    /// The estimated part of its records that are also among those of another. It is zero where the
    /// other is so much larger that the samples cannot tell.
    pub fn part_within(&self, other: &Self) -> f64 {
        const FEWEST: usize = 5;
        let limit = other.sample.get(SAMPLE - 1).copied().unwrap_or(u32::MAX);
        let known = &self.sample[..self.sample.partition_point(|hash| *hash <= limit)];
        let shared = known.iter().filter(|hash| other.sample.binary_search(hash).is_ok()).count();
        if known.len() < FEWEST { 0.0 } else { shared as f64 / known.len() as f64 }
    }
}
