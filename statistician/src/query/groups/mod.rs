//! The figures of each combination of keys.
//!
//! There may be millions of groups, so each figure is a column that stays empty unless it is asked
//! for.

mod entries;
mod key_set;
mod keys;
mod plan;

use std::cmp::Reverse;

use jiff::SignedDuration;

use super::error::QueryError;
use super::figures::{Count, Role};
use super::units::{Unit, UnitsSeen};
use crate::schema::{FieldType, Value};
use crate::summary::Summary;
use crate::summary::distinct::Distinct;
use crate::summary::steps::time_at;
use crate::text::{counted, grouped};
pub use entries::{Entries, Record};
use entries::{Entry, MAX_COMBINATIONS};
use key_set::KeySet;
pub use plan::Plan;

const FEWER_GROUPS: &str =
    "group by fewer fields, keep fewer records with --where, or use `import` and SQL";

/// The columns are in order of first appearance.
pub struct Groups {
    keys: KeySet,
    counts: Vec<u64>,
    time_types: Vec<FieldType>,
    summaries: Vec<Summary>,
    distincts: Vec<Distinct>,
    passed: Vec<u64>,
    pub units: UnitsSeen,
    pub left_out: u64,
}

#[derive(Clone, Copy)]
pub struct Group<'g> {
    groups: &'g Groups,
    place: usize,
}

impl Groups {
    pub fn new(plan: &Plan) -> Self {
        Self {
            keys: KeySet::new(),
            counts: Vec::new(),
            time_types: Vec::new(),
            summaries: Vec::new(),
            distincts: Vec::new(),
            passed: Vec::new(),
            units: plan.of.unwrap_or_default(),
            left_out: 0,
        }
    }

    /// Takes in the entries of a batch, and leaves them empty.
    pub fn take_in(&mut self, plan: &Plan, batch: &mut Entries) -> Result<(), QueryError> {
        if let Some(place) = &batch.overflow {
            return Err(QueryError::with_help(
                format_args!(
                    "{place}the items of its lists make more than {} combinations",
                    grouped(MAX_COMBINATIONS)
                ),
                "name one list at a time",
            ));
        }
        let (mut place, mut key_start) = (0, 0);
        for entry in &batch.entries {
            match *entry {
                Entry::Record { key_end, passes, time_type } => {
                    place = match self.keys.find(&batch.keys[key_start..], key_end - key_start) {
                        Some(place) => place,
                        None => self.open(plan, &batch.keys[key_start..key_end], time_type)?,
                    };
                    key_start = key_end;
                    self.counts[place] += 1;
                    if passes {
                        self.passed[place] += 1;
                    }
                }
                Entry::Missing => self.summaries[place].add(None::<i64>),
                Entry::Integer(integer) => self.summaries[place].add(integer),
                Entry::Float(float) => self.summaries[place].add(float),
                Entry::Large(index) => self.summaries[place].add(batch.large_numbers[index]),
                Entry::Distinct(hash) => self.distincts[place].add(hash),
            }
        }
        self.units.merge(batch.units);
        self.left_out += batch.left_out;
        batch.clear();
        Ok(())
    }

    /// The place of a new group.
    #[cold]
    fn open(
        &mut self,
        plan: &Plan,
        key: &[u8],
        time_type: Option<FieldType>,
    ) -> Result<usize, QueryError> {
        let place = self.len();
        if place == plan.max_groups as usize {
            return Err(QueryError::with_help(
                format_args!("there are more than {}", counted(place as u64, "group")),
                format_args!("{FEWER_GROUPS}; --max-groups raises the limit"),
            ));
        }
        self.try_open(plan, key, time_type).map(|()| place).ok_or_else(|| {
            QueryError::with_help(
                format_args!("there is no memory for more than {}", counted(place as u64, "group")),
                FEWER_GROUPS,
            )
        })
    }

    fn try_open(&mut self, plan: &Plan, key: &[u8], time_type: Option<FieldType>) -> Option<()> {
        fn extend<T>(column: &mut Vec<T>, value: Option<T>) -> Option<()> {
            column.try_reserve(value.iter().len()).ok().map(|()| column.extend(value))
        }
        extend(&mut self.counts, Some(0))?;
        extend(&mut self.time_types, time_type)?;
        extend(&mut self.summaries, plan.of.as_ref().map(|_| Summary::new()))?;
        extend(&mut self.distincts, plan.has_distinct.then(Distinct::default))?;
        extend(&mut self.passed, plan.rate.as_ref().map(|_| 0))?;
        self.keys.insert(key)
    }

    pub fn len(&self) -> usize {
        self.counts.len()
    }

    /// The sum of their counts.
    pub fn total(&self) -> u64 {
        self.counts.iter().sum()
    }

    /// The largest groups: largest first, or in order of time where there are steps.
    pub fn ordered(&self, top: Option<usize>) -> impl ExactSizeIterator<Item = Group<'_>> {
        let group = |place: u32| Group { groups: self, place: place as usize };
        let by_size = |place: &u32| (Reverse(self.counts[*place as usize]), *place);
        let mut places: Vec<u32> = (0..self.len() as u32).collect();
        if let Some(top) = top.filter(|top| *top < places.len()) {
            places.select_nth_unstable_by_key(top, by_size);
            places.truncate(top);
        }
        places.sort_unstable_by_key(|place| {
            let start = group(*place).step().map(|step| step.0);
            (start.is_none(), start, by_size(place))
        });
        places.into_iter().map(group)
    }
}

impl<'g> Group<'g> {
    /// Where its step starts, and the type of its times.
    pub fn step(self) -> Option<(SignedDuration, FieldType)> {
        let ty = *self.groups.time_types.get(self.place)?;
        Some((keys::Reader(self.groups.keys.get(self.place)).step()?, ty))
    }

    pub fn keys(self) -> impl Iterator<Item = Value<'g>> {
        let mut keys = keys::Reader(self.groups.keys.get(self.place));
        let time = self
            .groups
            .time_types
            .get(self.place)
            .map(|ty| keys.step().map_or(Value::Null, |start| time_at(start, *ty)));
        time.into_iter().chain(keys)
    }

    pub fn distinct(self) -> Option<Count> {
        self.groups.distincts.get(self.place).map(Count::of)
    }

    pub fn figure(self, role: Role, unit: Unit) -> Value<'static> {
        let (groups, place) = (self.groups, self.place);
        match role {
            Role::Count => groups.counts[place].into(),
            Role::Distinct => self.distinct().map(|count| count.value).into(),
            Role::Rate => (groups.passed[place] as f64 / groups.counts[place] as f64).into(),
            _ => role.figure_of(&groups.summaries[place], unit),
        }
    }
}
