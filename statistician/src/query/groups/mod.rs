//! The figures of each combination of keys.
//!
//! There may be millions of groups, so each measure is a column of its own.

mod entries;
mod group;
mod key_set;
mod keys;
mod measure;
mod plan;

use jiff::SignedDuration;

use super::error::QueryError;
use super::units::UnitsSeen;
use crate::filter::expression::SortKey;
use crate::schema::{FieldType, Value};
use crate::summary::Summary;
use crate::summary::distinct::Distinct;
use crate::text::{counted, grouped};
pub use entries::Entries;
use entries::{Entry, MAX_COMBINATIONS, Reading};
pub use group::Group;
use key_set::KeySet;
use measure::Method;
pub use plan::Plan;

const FEWER_GROUPS: &str =
    "group by fewer fields, keep fewer records with --where, or use `import` and SQL";

/// The columns are in order of first appearance.
pub struct Groups {
    keys: KeySet,
    counts: Vec<u64>,
    time_types: Vec<FieldType>,
    /// One for each measure.
    columns: Vec<Column>,
    pub readings: Vec<Reading>,
    /// If there are sessions, each group is one, and each key has a latest.
    sessions: Vec<Session>,
    latest_sessions: Vec<usize>,
    pub left_out: u64,
    pub untimed: u64,
    pub out_of_order: u64,
}

/// Only the list that the measure needs has anything.
#[derive(Default)]
struct Column {
    passed: Vec<u64>,
    summaries: Vec<Summary>,
    distincts: Vec<Distinct>,
    values: Vec<(Value<'static>, Option<SortKey>)>,
}

struct Session {
    /// The place of its key.
    key: usize,
    start: SignedDuration,
    end: SignedDuration,
}

impl Groups {
    pub fn new(plan: &Plan) -> Self {
        let reading = |it: &measure::Measure| Reading {
            units: UnitsSeen::declared(&it.program),
            not_numbers: 0,
        };
        Self {
            keys: KeySet::new(),
            counts: Vec::new(),
            time_types: Vec::new(),
            columns: plan.measures.iter().map(|_| Column::default()).collect(),
            readings: plan.measures.iter().map(reading).collect(),
            sessions: Vec::new(),
            latest_sessions: Vec::new(),
            left_out: 0,
            untimed: 0,
            out_of_order: 0,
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
        let (mut times, mut values) = (batch.times.iter(), batch.values.drain(..));
        for entry in &batch.entries {
            let columns = &mut self.columns;
            match *entry {
                Entry::Record { key_end, time_type } => {
                    let (known, key) = (
                        self.keys.find(&batch.keys[key_start..], key_end - key_start),
                        key_start..key_end,
                    );
                    place = match (known, times.next()) {
                        (Some(place), None) => place,
                        (None, None) => self.open(plan, Some(&batch.keys[key]), time_type)?,
                        (_, Some(time)) => {
                            self.session(plan, known.ok_or(&batch.keys[key]), *time, time_type)?
                        }
                    };
                    key_start = key_end;
                    self.counts[place] += 1;
                }
                Entry::Passed(at) => columns[at as usize].passed[place] += 1,
                Entry::Missing(at) => columns[at as usize].summaries[place].add(None::<i64>),
                Entry::Integer(at, number) => columns[at as usize].summaries[place].add(number),
                Entry::Float(at, number) => columns[at as usize].summaries[place].add(number),
                Entry::Large(at, index) => {
                    columns[at as usize].summaries[place].add(batch.large_numbers[index])
                }
                Entry::Distinct(at, hash) => columns[at as usize].distincts[place].add(hash),
                Entry::Value(at) => {
                    let (kept, new) = (
                        &mut columns[at as usize].values[place],
                        values.next().unwrap_or_default(),
                    );
                    let replaces = match (plan.measures[at as usize].method, &new.1, &kept.1) {
                        (Method::First, ..) => kept.0.is_null(),
                        (method, Some(new), Some(best)) => {
                            new.replaces(best, method == Method::Least)
                        }
                        _ => true,
                    };
                    if replaces {
                        *kept = new;
                    }
                }
            }
        }
        drop(values);
        for (all, own) in self.readings.iter_mut().zip(&batch.readings) {
            all.units.merge(own.units);
            all.not_numbers += own.not_numbers;
        }
        self.left_out += batch.left_out;
        self.untimed += batch.untimed;
        batch.clear();
        Ok(())
    }

    /// The place of the session that a record belongs to, given the place of its key or a new key.
    fn session(
        &mut self,
        plan: &Plan,
        key: Result<usize, &[u8]>,
        time: SignedDuration,
        time_type: Option<FieldType>,
    ) -> Result<usize, QueryError> {
        let gap = plan.gap.unwrap_or_default();
        if let Ok(place) = key.map(|key| self.latest_sessions[key]) {
            let Session { start, end, .. } = &mut self.sessions[place];
            if *start - time >= gap {
                self.out_of_order += 1;
            } else if time - *end < gap {
                (*start, *end) = (time.min(*start), time.max(*end));
                return Ok(place);
            }
        }
        let place = self.open(plan, key.err(), time_type)?;
        self.latest_sessions.extend(key.is_err().then_some(place));
        let key = key.unwrap_or(self.latest_sessions.len() - 1);
        self.latest_sessions[key] = place;
        self.sessions.push(Session { key, start: time, end: time });
        Ok(place)
    }

    /// The place of a new group.
    #[cold]
    fn open(
        &mut self,
        plan: &Plan,
        new_key: Option<&[u8]>,
        time_type: Option<FieldType>,
    ) -> Result<usize, QueryError> {
        let place = self.counts.len();
        if place == plan.max_groups as usize {
            return Err(QueryError::with_help(
                format_args!("there are more than {}", counted(place as u64, "group")),
                format_args!("{FEWER_GROUPS}; --max-groups raises the limit"),
            ));
        }
        self.try_open(plan, new_key, time_type).map(|()| place).ok_or_else(|| {
            QueryError::with_help(
                format_args!("there is no memory for more than {}", counted(place as u64, "group")),
                FEWER_GROUPS,
            )
        })
    }

    fn try_open(
        &mut self,
        plan: &Plan,
        new_key: Option<&[u8]>,
        time_type: Option<FieldType>,
    ) -> Option<()> {
        fn grow<T: Default>(column: &mut Vec<T>) -> Option<()> {
            column.try_reserve(1).ok().map(|()| column.push(T::default()))
        }
        grow(&mut self.counts)?;
        self.time_types.extend(time_type);
        for (column, measure) in self.columns.iter_mut().zip(&plan.measures) {
            match measure.method {
                Method::Passing => grow(&mut column.passed),
                Method::Summary => grow(&mut column.summaries),
                Method::Distinct => grow(&mut column.distincts),
                Method::First | Method::Last | Method::Least | Method::Greatest => {
                    grow(&mut column.values)
                }
            }?;
        }
        new_key.map_or(Some(()), |key| self.keys.insert(key))
    }

    /// The sum of their counts.
    pub fn total(&self) -> u64 {
        self.counts.iter().sum()
    }
}
