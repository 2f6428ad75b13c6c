//! All that is counted of the records of one format. Shares are of these records alone, so that a
//! busy log in a folder does not make the others seem to change.

use std::collections::BTreeMap;

use foldhash::HashMap;
use jiff::tz::TimeZone;

use super::axis::{Axis, MAX_SLOTS, Stamp};
use super::field::Field;
use super::notes::{Noted, Notes};
use super::shapes::Shapes;
use super::tally::{Place, Slot, Tally};
use crate::query::units::Unit;
use crate::schema::{FieldType, Level, Value};
use crate::summary::Summary;
use crate::summary::distinct::hash;

const MAX_FIELDS: usize = 100;
/// The values that all fields together may keep.
const MAX_VALUES: usize = 24_000;
pub const EXCERPTS: usize = 10;

pub struct Population {
    pub format: Option<&'static str>,
    pub axis: Axis,
    pub total: Tally,
    pub span: Option<[Stamp; 2]>,
    pub shapes: Shapes,
    pub fields: Vec<Field>,
    pub has_more_fields: bool,
    places: HashMap<u64, usize>,
    /// Where the last record stood: in seconds, or in lines of all logs so far.
    unit: i64,
    last_line: (usize, u64),
    masked: String,
    pub examples: Option<Examples>,
}

/// What only a report needs.
#[derive(Default)]
pub struct Examples {
    /// The index of the first field that is, or is called like, a duration.
    pub duration: Option<usize>,
    pub latency: BTreeMap<Slot, Summary>,
    pub slowest: Vec<(f64, Excerpt)>,
    /// The first records with a level of error or worse, and the first with a status from 500.
    pub failing: [Vec<Excerpt>; 2],
}

/// A record that a report shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Excerpt {
    /// The index of its log.
    pub log: usize,
    /// The number of its first line.
    pub line: u64,
    /// Its time, or `Null`.
    pub time: Value<'static>,
    /// The first line of its message or, if it has none, of what its pattern is made from.
    pub message: String,
    /// Up to 2,000 bytes of its text.
    pub text: String,
}

impl Population {
    pub fn new(
        format: Option<&'static str>,
        first: Option<Stamp>,
        zone: &TimeZone,
        has_examples: bool,
    ) -> Self {
        Self {
            axis: Axis::new(first, zone),
            total: Tally::default(),
            span: None,
            shapes: Shapes::default(),
            fields: Vec::new(),
            has_more_fields: false,
            places: HashMap::default(),
            unit: first.map_or(0, |first| first.position.as_secs()),
            last_line: (usize::MAX, 0),
            masked: String::new(),
            examples: has_examples.then(Examples::default),
            format,
        }
    }

    pub fn add(&mut self, notes: &Notes, record: &Noted) {
        let place = Place { slot: self.slot_of(record), hash: hash(&self.total.count) as u32 };
        self.total.add_to_slot(place.slot, 1);
        record
            .message
            .iter()
            .for_each(|message| self.shapes.add(&notes.text, record, message, place));
        let capacity = (MAX_VALUES / self.fields.len().max(1)).clamp(256, 2048);
        let kept = || Excerpt {
            log: record.log,
            line: record.line,
            time: record.time.map_or(Value::Null, Stamp::value),
            message: record
                .message
                .as_ref()
                .map_or("", |it| &notes.text[it.example.clone()])
                .replace('\n', " | "),
            text: notes.text[record.text.clone()].into(),
        };
        for cell in &notes.cells[record.cells.clone()] {
            let (name, text) = (&notes.text[cell.name.clone()], &notes.text[cell.value.clone()]);
            let Some(index) = self
                .places
                .get(&cell.name_hash)
                .copied()
                .or_else(|| self.add_field(cell.name_hash, name, text, cell.number))
            else {
                continue;
            };
            self.fields[index].add(text, cell, place, capacity, &mut self.masked);
            match (&mut self.examples, cell.number) {
                (Some(examples), Some((number, _))) if examples.duration == Some(index) => {
                    examples.add_duration(number, place.slot, kept)
                }
                (Some(examples), Some((500.0..600.0, _))) if name == "status" => {
                    examples.add_failure(1, kept)
                }
                _ => {}
            }
        }
        if let Some(examples) =
            self.examples.as_mut().filter(|_| record.level >= Some(Level::Error))
        {
            examples.add_failure(0, kept);
        }
        while self.total.slots.len() > MAX_SLOTS {
            self.coarsen();
        }
    }

    /// A record with no time stands with the one before it.
    fn slot_of(&mut self, record: &Noted) -> Slot {
        if let Some(time) = record.time {
            let [first, last] = self.span.unwrap_or([time; 2]);
            let by_position = |it: &Stamp| it.position;
            self.span = Some([
                std::cmp::min_by_key(first, time, by_position),
                std::cmp::max_by_key(last, time, by_position),
            ]);
        }
        let (log, line) = std::mem::replace(&mut self.last_line, (record.log, record.line));
        self.unit = match (self.axis.time_type, record.time) {
            (Some(ty), Some(time))
                if (ty == time.ty) || ![ty, time.ty].contains(&FieldType::Time) =>
            {
                time.position.as_secs()
            }
            (Some(_), _) => self.unit,
            (None, _) => {
                self.unit
                    + record.line.saturating_sub(if log == record.log { line } else { 0 }) as i64
            }
        };
        record.is_after.map_or_else(|| self.axis.slot(self.unit), Slot::from)
    }

    #[cold]
    fn add_field(
        &mut self,
        key: u64,
        name: &str,
        first: &str,
        number: Option<(f64, Unit)>,
    ) -> Option<usize> {
        self.has_more_fields = self.fields.len() == MAX_FIELDS;
        let index = (!self.has_more_fields).then_some(self.fields.len())?;
        self.fields.push(Field::new(name, first, self.examples.is_some()));
        self.places.insert(key, index);
        if let Some(examples) = &mut self.examples
            && number.is_some_and(|it| it.1 == Unit::Seconds || is_called_duration(name))
        {
            let is_better = |known: usize| {
                is_called_duration(name) && !is_called_duration(&self.fields[known].name)
            };
            if examples.duration.is_none()
                || self.total.count == 1 && examples.duration.is_some_and(is_better)
            {
                (examples.duration, examples.latency, examples.slowest) =
                    (Some(index), BTreeMap::new(), Vec::new());
            }
        }
        Some(index)
    }

    #[cold]
    fn coarsen(&mut self) {
        let factor = self.axis.widen();
        self.total.coarsen(factor);
        self.shapes.shapes.iter_mut().for_each(|shape| shape.tally.coarsen(factor));
        self.fields.iter_mut().for_each(|field| field.coarsen(factor));
        if let Some(examples) = &mut self.examples {
            examples.latency = examples.latency_by(factor);
        }
    }
}

impl Examples {
    fn add_duration(&mut self, number: f64, slot: Slot, kept: impl Fn() -> Excerpt) {
        self.latency.entry(slot).or_default().add(number);
        if let index @ ..EXCERPTS = self.slowest.partition_point(|known| known.0 >= number) {
            self.slowest.insert(index, (number, kept()));
            self.slowest.truncate(EXCERPTS);
        }
    }

    fn add_failure(&mut self, which: usize, kept: impl Fn() -> Excerpt) {
        let failing = &mut self.failing[which];
        failing.extend((failing.len() < EXCERPTS).then(kept));
    }

    /// With one summary for every so many slots.
    pub fn latency_by(&self, factor: i32) -> BTreeMap<Slot, Summary> {
        let mut coarse: BTreeMap<Slot, Summary> = BTreeMap::new();
        self.latency
            .iter()
            .for_each(|(slot, own)| coarse.entry(slot.div_euclid(factor)).or_default().merge(own));
        coarse
    }
}

fn is_called_duration(name: &str) -> bool {
    let name = name.rsplit('.').next().unwrap_or(name).to_ascii_lowercase().replace(['_', '-'], "");
    let starts =
        ["duration", "latency", "elapsed", "took", "responsetime", "requesttime", "timetaken"];
    ["rt", "ms"].contains(&&*name) || starts.iter().any(|start| name.starts_with(start))
}
