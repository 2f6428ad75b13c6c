//! What a thread notes of a batch's records, for the groups to take in afterwards.

use super::keys;
use super::plan::{KindPlan, Plan, Source};
use crate::filter::without_percent;
use crate::query::units::UnitsSeen;
use crate::schema::{FieldType, Value};
use crate::summary::Number;
use crate::summary::distinct;

/// The most entries that the items of several lists in one record may combine to.
pub const MAX_COMBINATIONS: usize = 1 << 16;

#[derive(Default)]
pub struct Entries {
    pub entries: Vec<Entry>,
    /// The keys of the records, one after the other.
    pub keys: Vec<u8>,
    pub large_numbers: Vec<Number>,
    pub units: UnitsSeen,
    /// The records of kinds that take no part.
    pub left_out: u64,
    /// The place of the first record that has too many combinations, to lead a message.
    pub overflow: Option<String>,
    scratch: Vec<u8>,
}

/// A record, or a value of the record before it.
#[derive(Clone, Copy)]
pub enum Entry {
    Record {
        key_end: usize,
        passes: bool,
        time_type: Option<FieldType>,
    },
    Missing,
    Integer(i64),
    Float(f64),
    /// An index into the large numbers.
    Large(usize),
    /// The hash of a value.
    Distinct(u64),
}

#[derive(Clone, Copy)]
pub struct Record<'r> {
    pub file: Option<&'r str>,
    pub line: u64,
    pub kind: usize,
    pub values: &'r [Value<'r>],
}

impl Source {
    #[inline]
    fn for_each(&self, record: &Record<'_>, mut visit: impl FnMut(&Value<'_>)) {
        match self {
            Self::Plain(field) => visit(&record.values[*field]),
            Self::Path(path) => path.for_each(record.values, visit),
            Self::Kind(name) => visit(&name.as_str().into()),
            Self::File => visit(&record.file.into()),
        }
    }

    fn count(&self, record: &Record<'_>) -> usize {
        let mut count = 0;
        self.for_each(record, |_| count += 1);
        count
    }
}

impl Entries {
    #[inline]
    pub fn add(&mut self, query: &Plan, record: &Record<'_>) {
        if !query.filter.passes(record.kind, record.values) {
            return;
        }
        let Some(plan) = &query.kinds[record.kind] else {
            self.left_out += 1;
            return;
        };
        let passes = query.rate.as_ref().is_some_and(|it| it.passes(record.kind, record.values));
        let start = self.keys.len();
        if let (Some(steps), Some((field, _))) = (&query.steps, plan.time) {
            keys::push_step(steps.start_of(&record.values[field]), &mut self.keys);
        }
        if !plan.has_lists {
            for source in &plan.by {
                match source {
                    Source::Plain(field) => keys::push(&record.values[*field], &mut self.keys),
                    _ => source.for_each(record, |value| keys::push(value, &mut self.keys)),
                }
            }
            self.end_key(plan, record, passes);
        } else {
            self.add_combinations(plan, record, passes, start);
        }
    }

    /// The keys from `start` on lead each combination.
    #[inline(never)]
    fn add_combinations(
        &mut self,
        plan: &KindPlan,
        record: &Record<'_>,
        passes: bool,
        start: usize,
    ) {
        let mut key = self.keys.split_off(start);
        if has_too_many_combinations(plan, record) {
            let place = record.file.map(|file| format!("{file}:{}: ", record.line));
            self.overflow.get_or_insert(place.unwrap_or_default());
        } else {
            for_each_key(&plan.by, record, &mut key, &mut |key| {
                self.keys.extend_from_slice(key);
                self.end_key(plan, record, passes);
            });
        }
    }

    /// Notes the record under the key that was written last.
    #[inline(always)]
    fn end_key(&mut self, plan: &KindPlan, record: &Record<'_>, passes: bool) {
        let (key_end, time_type) = (self.keys.len(), plan.time.map(|time| time.1));
        self.entries.push(Entry::Record { key_end, passes, time_type });
        match &plan.of {
            None => {}
            Some(Source::Plain(field)) => self.add_number(&record.values[*field]),
            Some(Source::Path(path)) if path.item_type().is_none() => {
                path.for_each(record.values, |value| {
                    let cell = value.as_str().filter(|_| path.is_column).map(without_percent);
                    let number = self.units.read(cell.map(Value::from).as_ref().unwrap_or(value));
                    self.add_number(&number);
                })
            }
            Some(source) => source.for_each(record, |value| self.add_number(value)),
        }
        if let Some(source) = &plan.distinct {
            source.for_each(record, |value| self.add_distinct(value));
        }
    }

    #[inline(always)]
    fn add_number(&mut self, value: &Value<'_>) {
        let entry = value.as_i64().map_or_else(|| self.other_number(value), Entry::Integer);
        self.entries.push(entry);
    }

    fn other_number(&mut self, value: &Value<'_>) -> Entry {
        match Number::of(value) {
            None => Entry::Missing,
            Some(number) if !number.is_integer() => Entry::Float(number.to_f64()),
            Some(large) => {
                self.large_numbers.push(large);
                Entry::Large(self.large_numbers.len() - 1)
            }
        }
    }

    fn add_distinct(&mut self, value: &Value<'_>) {
        if !value.is_null() {
            self.scratch.clear();
            keys::push(value, &mut self.scratch);
            self.entries.push(Entry::Distinct(distinct::hash(&self.scratch)));
        }
    }

    /// Keeps the memory.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.keys.clear();
        self.large_numbers.clear();
        (self.left_out, self.overflow) = (0, None);
    }
}

/// One list alone has never too many: it takes memory in proportion to its line.
fn has_too_many_combinations(plan: &KindPlan, record: &Record<'_>) -> bool {
    let values: usize = plan.of.iter().chain(&plan.distinct).map(|it| it.count(record)).sum();
    let counts = || plan.by.iter().map(|source| source.count(record)).chain([values.max(1)]);
    let combinations = counts().fold(1, usize::saturating_mul);
    combinations > MAX_COMBINATIONS && combinations > 2 * counts().max().unwrap_or(0)
}

/// Visits `key` followed by each combination of the sources' items.
fn for_each_key(
    sources: &[Source],
    record: &Record<'_>,
    key: &mut Vec<u8>,
    visit: &mut dyn FnMut(&[u8]),
) {
    let Some((first, rest)) = sources.split_first() else { return visit(key) };
    let length = key.len();
    first.for_each(record, |item| {
        key.truncate(length);
        keys::push(item, key);
        for_each_key(rest, record, key, visit);
    });
}
