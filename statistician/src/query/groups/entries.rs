//! What a thread notes of a batch's records, for the groups to take in afterwards.

use jiff::SignedDuration;

use super::keys;
use super::measure::{Measure, Method};
use super::plan::Plan;
use crate::filter::expression::{Node, Program, Record, SortKey};
use crate::filter::{Type, without_percent};
use crate::query::units::UnitsSeen;
use crate::schema::{FieldType, Value};
use crate::summary::steps::position;
use crate::summary::{Number, distinct};

/// The most entries that the items of several lists in one record may combine to.
pub const MAX_COMBINATIONS: usize = 1 << 16;

#[derive(Default)]
pub struct Entries {
    pub entries: Vec<Entry>,
    /// The keys of the records, one after the other.
    pub keys: Vec<u8>,
    /// The time of each record, if there are sessions.
    pub times: Vec<SignedDuration>,
    pub large_numbers: Vec<Number>,
    /// For each [`Entry::Value`] in turn.
    pub values: Vec<(Value<'static>, Option<SortKey>)>,
    /// One for each measure.
    pub readings: Vec<Reading>,
    /// The records of kinds that take no part, and those that lack the time for a session.
    pub left_out: u64,
    pub untimed: u64,
    /// The place of the first record that has too many combinations, to lead a message.
    pub overflow: Option<String>,
    scratch: Vec<u8>,
}

/// What reading values as numbers has come upon.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    pub units: UnitsSeen,
    pub not_numbers: u64,
}

/// A record, or a value of the record before it for the measure with some index.
#[derive(Clone, Copy)]
pub enum Entry {
    Record {
        key_end: usize,
        time_type: Option<FieldType>,
    },
    Passed(u32),
    Missing(u32),
    Integer(u32, i64),
    Float(u32, f64),
    /// With an index into the large numbers.
    Large(u32, usize),
    /// With the hash of a value.
    Distinct(u32, u64),
    Value(u32),
}

/// The type of a record's time, and for sessions its position.
type Timing = (Option<FieldType>, Option<SignedDuration>);

impl Entries {
    #[inline]
    pub fn add(&mut self, plan: &Plan, record: &Record<'_>) {
        if !plan.selection.keeps(record) {
            return;
        } else if !plan.takes_part[record.kind] {
            self.left_out += 1;
            return;
        }
        let start = self.keys.len();
        let timing = match &plan.time {
            None => (None, None),
            Some((_, time)) if let Some(timing) = self.add_time(plan, time, record) => timing,
            Some(_) => return,
        };
        if plan.has_lists[record.kind] && plan.by.iter().any(|key| count(&key.1, record) > 1) {
            return self.add_combinations(plan, record, timing, start);
        }
        for (_, key) in &plan.by {
            key.nodes[record.kind].for_each(record, |value| keys::push(value, &mut self.keys));
        }
        self.end_key(plan, record, timing);
    }

    fn add_time(&mut self, plan: &Plan, time: &Program, record: &Record<'_>) -> Option<Timing> {
        let time = time.nodes[record.kind].value(record);
        let ty = time.time_type().unwrap_or(FieldType::Timestamp);
        if let Some(steps) = &plan.steps {
            keys::push_step(steps.start_of(&time), &mut self.keys);
            return Some((Some(ty), None));
        }
        self.untimed += u64::from(time.is_null());
        Some((Some(ty), Some(position(&time)?)))
    }

    /// The keys from `start` on lead each combination.
    #[inline(never)]
    fn add_combinations(&mut self, plan: &Plan, record: &Record<'_>, timing: Timing, start: usize) {
        let mut key = self.keys.split_off(start);
        if has_too_many_combinations(plan, record) {
            let place = record.file.zip(record.line).map(|(file, line)| format!("{file}:{line}: "));
            self.overflow.get_or_insert(place.unwrap_or_default());
        } else {
            for_each_key(&plan.by, record, &mut key, &mut |key| {
                self.keys.extend_from_slice(key);
                self.end_key(plan, record, timing);
            });
        }
    }

    /// Notes the record under the key that was written last.
    #[inline(always)]
    fn end_key(&mut self, plan: &Plan, record: &Record<'_>, (time_type, time): Timing) {
        self.entries.push(Entry::Record { key_end: self.keys.len(), time_type });
        self.times.extend(time);
        for (index, measure) in (0..).zip(&plan.measures) {
            let (node, ty) =
                (&measure.program.nodes[record.kind], measure.program.types[record.kind]);
            match (measure.method, node, ty) {
                (Method::Passing, ..) => {
                    self.entries.extend(node.holds(record).then_some(Entry::Passed(index)))
                }
                (Method::Summary, Node::Field(field), Type::Declared(ty))
                    if ty != FieldType::Text =>
                {
                    self.add_number(index, &record.values[*field]);
                }
                _ => node.for_each(record, |value| self.add_value(plan, index, measure, value, ty)),
            }
        }
    }

    fn add_value(
        &mut self,
        plan: &Plan,
        index: u32,
        measure: &Measure,
        value: &Value<'_>,
        ty: Type,
    ) {
        let owned = || value.borrowed().into_owned();
        let kept = match measure.method {
            Method::Summary => {
                let number = self.read(index, value, ty);
                self.readings[index as usize].not_numbers +=
                    u64::from(number.is_null() && !is_blank(value));
                return self.add_number(index, &number);
            }
            _ if value.is_null() => return,
            Method::Distinct => {
                self.scratch.clear();
                keys::push(value, &mut self.scratch);
                return self
                    .entries
                    .push(Entry::Distinct(index, distinct::hash(&self.scratch[..])));
            }
            Method::Least | Method::Greatest => {
                let key =
                    SortKey::of(value, &measure.program.text, plan.selection.fields().now.zone());
                let number =
                    matches!(key, Some(SortKey::Number(..))).then(|| self.read(index, value, ty));
                (number.filter(|it| !it.is_null()).unwrap_or_else(owned), key)
            }
            Method::First | Method::Last | Method::Passing => (owned(), None),
        };
        self.values.push(kept);
        self.entries.push(Entry::Value(index));
    }

    #[inline]
    fn read(&mut self, index: u32, value: &Value<'_>, ty: Type) -> Value<'static> {
        if self.readings.len() <= index as usize {
            self.readings.resize(index as usize + 1, Reading::default());
        }
        let units = &mut self.readings[index as usize].units;
        match value.as_str() {
            Some(cell) if ty == Type::Column => units.read(&without_percent(cell).into()),
            // Its unit is known already.
            None if matches!(ty, Type::Declared(ty) if ty.is_number()) => {
                value.clone().into_owned()
            }
            _ => units.read(value),
        }
    }

    #[inline(always)]
    fn add_number(&mut self, index: u32, value: &Value<'_>) {
        let entry = value
            .as_i64()
            .map_or_else(|| self.other_number(index, value), |it| Entry::Integer(index, it));
        self.entries.push(entry);
    }

    fn other_number(&mut self, index: u32, value: &Value<'_>) -> Entry {
        match Number::of(value) {
            None => Entry::Missing(index),
            Some(number) if !number.is_integer() => Entry::Float(index, number.to_f64()),
            Some(large) => {
                self.large_numbers.push(large);
                Entry::Large(index, self.large_numbers.len() - 1)
            }
        }
    }

    /// Keeps the memory.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.keys.clear();
        self.times.clear();
        self.large_numbers.clear();
        self.values.clear();
        self.readings.clear();
        (self.left_out, self.untimed, self.overflow) = (0, 0, None);
    }
}

/// How logs write that there is no value.
fn is_blank(value: &Value<'_>) -> bool {
    value.is_null() || matches!(value.as_str(), Some("" | "-"))
}

#[inline]
fn count(program: &Program, record: &Record<'_>) -> usize {
    let mut count = 0;
    program.nodes[record.kind].for_each(record, |_| count += 1);
    count
}

/// One list alone has never too many: it takes memory in proportion to its line.
fn has_too_many_combinations(plan: &Plan, record: &Record<'_>) -> bool {
    let values: usize = plan.measures.iter().map(|it| count(&it.program, record)).sum();
    let counts = || plan.by.iter().map(|key| count(&key.1, record)).chain([values.max(1)]);
    let combinations = counts().fold(1, usize::saturating_mul);
    combinations > MAX_COMBINATIONS
        && combinations > plan.measures.len().max(2) * counts().max().unwrap_or(0)
}

/// Visits `key` followed by each combination of the items of some keys.
fn for_each_key(
    by: &[(String, Program)],
    record: &Record<'_>,
    key: &mut Vec<u8>,
    visit: &mut dyn FnMut(&[u8]),
) {
    let Some(((_, first), rest)) = by.split_first() else { return visit(key) };
    let length = key.len();
    first.nodes[record.kind].for_each(record, |item| {
        key.truncate(length);
        keys::push(item, key);
        for_each_key(rest, record, key, visit);
    });
}
