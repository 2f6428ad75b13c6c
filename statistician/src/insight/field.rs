//! The values of one field over a log, in bounded memory: as they are, masked, and as numbers.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::nature::Nature;
use super::notes::Cell;
use super::tally::{Place, Tally};
use crate::filter::expression::push_masked;
use crate::query::units::{Unit, UnitsSeen};
use crate::summary::Summary;
use crate::summary::distinct::hash;

/// A field with more values than this is also counted by their masks.
const MANY_VALUES: usize = 100;
/// The same for paths and statements, which hardly repeat even in a short log.
const MANY_LONG_VALUES: usize = 12;
/// Numbers with no more values than this are codes, such as a status, rather than a measure.
const MAX_CODES: usize = 12;
/// A bin is a 32nd of a doubling.
const DROPPED_BITS: u32 = f64::MANTISSA_DIGITS - 1 - 5;
const MAX_BINS: usize = 1500;

pub struct Field {
    pub name: String,
    pub nature: Nature,
    pub present: Tally,
    pub values: Values,
    pub masks: Option<Values>,
    /// By a key that is in the order of the numbers: their sum, and their tally.
    pub bins: BTreeMap<i64, (f64, Tally)>,
    pub summary: Option<Summary>,
    units: UnitsSeen,
    numbers: u64,
    /// The last number, and how often one was less than the one before.
    falls: (f64, u64),
}

/// When the table is full its rarer half goes, as in the Space-Saving method.
#[derive(Default)]
pub struct Values {
    pub counted: Vec<Counted>,
    places: HashMap<u64, usize>,
    most_missed: u64,
    /// How many values have entered, some of them more than once.
    pub entered: usize,
}

pub struct Counted {
    pub text: String,
    pub tally: Tally,
    /// The most times that it can have occurred before it was counted.
    pub missed: u64,
}

impl Values {
    #[inline]
    fn tally(&mut self, text: &str, capacity: usize) -> &mut Tally {
        let key = hash(text);
        let index =
            self.places.get(&key).copied().unwrap_or_else(|| self.enter(key, text, capacity));
        &mut self.counted[index].tally
    }

    fn enter(&mut self, key: u64, text: &str, capacity: usize) -> usize {
        if self.counted.len() >= capacity {
            let bound = |it: &Counted| it.tally.count + it.missed;
            let mut bounds: Vec<u64> = self.counted.iter().map(bound).collect();
            self.most_missed = *bounds.select_nth_unstable(self.counted.len() / 2).1;
            self.counted.retain(|it| bound(it) > self.most_missed);
            self.places.clear();
            self.places.extend(
                self.counted.iter().enumerate().map(|(index, it)| (hash(&*it.text), index)),
            );
        }
        self.entered += 1;
        self.places.insert(key, self.counted.len());
        self.counted.push(Counted {
            text: text.into(),
            tally: Tally::default(),
            missed: self.most_missed,
        });
        self.counted.len() - 1
    }

    /// Whether it has every value, each with its whole count.
    pub fn is_whole(&self) -> bool {
        self.most_missed == 0
    }
}

impl Field {
    pub fn new(name: &str, first: &str, has_summary: bool) -> Self {
        Self {
            name: name.into(),
            nature: Nature::of(name, first),
            present: Tally::default(),
            values: Values::default(),
            masks: None,
            bins: BTreeMap::new(),
            summary: has_summary.then(Summary::new),
            units: UnitsSeen::default(),
            numbers: 0,
            falls: (f64::MIN, 0),
        }
    }

    /// `capacity` is the most values to keep, and `masked` is only for its memory.
    #[inline]
    pub fn add(
        &mut self,
        text: &str,
        cell: &Cell,
        place: Place,
        capacity: usize,
        masked: &mut String,
    ) {
        self.present.add(place);
        if self.nature == Nature::Id {
            return;
        }
        if let Some((number, unit)) = cell.number.filter(|_| self.nature == Nature::Open) {
            self.add_number(number, unit, place);
            if text.is_empty() || self.values.entered > MAX_CODES && self.is_numeric() {
                return;
            }
        }
        let has_many = |entered: usize| {
            entered > MANY_VALUES || entered > MANY_LONG_VALUES && text.contains([' ', '/'])
        };
        if self.masks.is_none() && has_many(self.values.entered) {
            let masks = self.masks.insert(Values::default());
            self.values
                .counted
                .iter()
                .for_each(|it| masks.tally(mask(&it.text, masked), capacity).merge(&it.tally));
        }
        self.values.tally(text, capacity).add(place);
        if let Some(masks) = &mut self.masks {
            masks.tally(mask(text, masked), capacity).add(place);
        }
    }

    fn add_number(&mut self, number: f64, unit: Unit, place: Place) {
        self.numbers += 1;
        self.falls = (number, self.falls.1 + u64::from(number < self.falls.0));
        if number != 0.0 {
            self.units.add(unit);
        }
        self.summary.iter_mut().for_each(|summary| summary.add(number));
        let size = (number.abs().to_bits() >> DROPPED_BITS) as i64;
        let mut key = if number < 0.0 { -size } else { size };
        if self.bins.len() >= MAX_BINS {
            key = self
                .bins
                .range(key..)
                .chain(self.bins.last_key_value())
                .next()
                .map_or(key, |bin| *bin.0);
        }
        let (sum, tally) = self.bins.entry(key).or_default();
        *sum += number;
        tally.add_to_slot(place.slot, 1);
    }

    /// A few of its values may be words, such as `-`.
    fn is_numeric(&self) -> bool {
        2 * self.numbers > self.present.count && !self.units.are_mixed()
    }

    /// Whether its values are amounts, and not names or a counter that only goes up.
    pub fn is_measure(&self) -> bool {
        self.is_numeric() && !self.has_categories() && 100 * self.falls.1 > self.numbers
    }

    pub fn has_categories(&self) -> bool {
        let has_all =
            self.values.counted.iter().map(|it| it.tally.count).sum::<u64>() == self.present.count;
        self.nature != Nature::Id
            && (!self.is_numeric()
                || has_all && self.values.entered <= MAX_CODES && self.unit() == Unit::None)
    }

    pub fn unit(&self) -> Unit {
        self.units.unit()
    }

    pub fn coarsen(&mut self, factor: i32) {
        self.present.coarsen(factor);
        let counted = self
            .values
            .counted
            .iter_mut()
            .chain(self.masks.iter_mut().flat_map(|it| &mut it.counted));
        counted
            .map(|it| &mut it.tally)
            .chain(self.bins.values_mut().map(|bin| &mut bin.1))
            .for_each(|it| it.coarsen(factor));
    }
}

fn mask<'m>(text: &str, masked: &'m mut String) -> &'m str {
    masked.clear();
    push_masked(text, masked);
    masked
}
