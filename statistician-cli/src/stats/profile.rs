//! What the default report knows of one field, or of one part of pairs or JSON.

use std::time::Duration;

use statistician::jiff::Timestamp;
use statistician::{Field, FieldType, Summary, Value};

use super::buckets::position;
use super::commonest::Commonest;
use super::units::{Unit, UnitsSeen};
use crate::cells::push_text;

/// A number field with no more values than this is a code, such as a status, rather than a measure.
const MAX_CODES: u64 = 12;

pub struct Profile {
    pub name: String,
    /// A part has none. It is a number or a time until a value shows otherwise.
    field: Option<Field>,
    /// The records that have a value, and the number of the last one.
    records: u64,
    last_record: u64,
    /// Each item of a list is one.
    values: u64,
    units: UnitsSeen,
    summary: Option<Summary>,
    is_time: bool,
    range: Option<[Value<'static>; 2]>,
    commonest: Option<Commonest>,
}

impl Profile {
    pub fn of_field(field: &Field) -> Self {
        let (ty, mut units) =
            (field.item_type().unwrap_or(field.field_type()), UnitsSeen::default());
        units.add(Unit::of(ty));
        let is_counted = !ty.is_time() && !matches!(ty, FieldType::Pairs | FieldType::Json);
        Self {
            field: Some(field.clone()),
            units,
            summary: ty.is_number().then(Summary::new),
            is_time: ty.is_time(),
            commonest: is_counted.then(Commonest::default),
            ..Self::of_part(field.name())
        }
    }

    pub fn of_part(path: &str) -> Self {
        Self {
            name: path.into(),
            field: None,
            records: 0,
            last_record: 0,
            values: 0,
            units: UnitsSeen::default(),
            summary: Some(Summary::new()),
            is_time: true,
            range: None,
            commonest: Some(Commonest::default()),
        }
    }

    /// Takes in a value of the record with this number, from 1.
    pub fn add(&mut self, value: &Value<'_>, record: u64, text: &mut Vec<u8>) {
        match value {
            Value::Null => return,
            Value::List(items) => return items.iter().for_each(|it| self.add(it, record, text)),
            _ => {}
        }
        self.values += 1;
        self.records += u64::from(self.last_record != record);
        self.last_record = record;
        if let Some(commonest) = &mut self.commonest {
            commonest.add(value.as_str().unwrap_or_else(|| {
                text.clear();
                push_text(value, text);
                str::from_utf8(text).unwrap_or_default()
            }));
        }
        if self.field.is_none() {
            self.add_untyped(value);
        } else if let Some(summary) = &mut self.summary {
            summary.add(value);
            self.commonest.take_if(|commonest| commonest.distinct.count() > MAX_CODES);
        } else if self.is_time {
            self.widen_range(value);
        }
    }

    fn add_untyped(&mut self, value: &Value<'_>) {
        if let Some(summary) = &mut self.summary {
            summary.add(self.units.read(value));
            self.summary.take_if(|summary| summary.missing() > 0 || self.units.are_mixed());
        }
        match value.as_str().filter(|_| self.is_time).map(str::parse::<Timestamp>) {
            Some(Ok(instant)) => self.widen_range(&instant.into()),
            _ => (self.is_time, self.range) = (false, None),
        }
    }

    fn widen_range(&mut self, time: &Value<'_>) {
        let (at, owned) = (position(time), || time.clone().into_owned());
        let [first, last] = self.range.get_or_insert_with(|| [owned(), owned()]);
        if at < position(first) {
            *first = owned();
        } else if at > position(last) {
            *last = owned();
        }
    }

    /// That of its rule or, for a part, what all its values look like.
    pub fn type_name(&self) -> String {
        match &self.field {
            Some(field) if let Some(item) = field.item_type() => format!("list of {item}"),
            Some(field) => field.field_type().to_string(),
            None if self.range.is_some() => FieldType::Timestamp.to_string(),
            None => match self.summary().map(|_| self.unit()) {
                Some(Unit::Seconds) => FieldType::Duration.to_string(),
                Some(Unit::Bytes) => FieldType::Size.to_string(),
                Some(Unit::None) => "number".into(),
                None => FieldType::Text.to_string(),
            },
        }
    }

    /// How many of its section's records have no value.
    pub fn missing(&self, records: u64) -> u64 {
        records - self.records
    }

    /// What the count of a value is a share of: all values, and the records that have none.
    pub fn total(&self, records: u64) -> u64 {
        self.values + self.missing(records)
    }

    pub fn unit(&self) -> Unit {
        self.units.unit()
    }

    /// For a number.
    pub fn summary(&self) -> Option<&Summary> {
        self.summary.as_ref().filter(|_| self.field.is_some() || self.values > 0)
    }

    /// For a time: the earliest and the latest.
    pub fn range(&self) -> Option<&[Value<'static>; 2]> {
        self.range.as_ref()
    }

    /// For any other field, and for a number while it has few values.
    pub fn commonest(&self) -> Option<&Commonest> {
        let is_measure = |it: &Commonest| self.summary.is_some() && it.distinct.count() > MAX_CODES;
        self.commonest.as_ref().filter(|commonest| self.range.is_none() && !is_measure(commonest))
    }

    /// One of the commonest values, in its unit.
    pub fn label(&self, text: &str) -> String {
        let value = match self.field.as_ref().map(|_| self.unit()) {
            Some(Unit::Bytes) => text.parse::<u64>().ok().map(Value::from),
            Some(Unit::Seconds) => text
                .parse()
                .ok()
                .and_then(|it| Duration::try_from_secs_f64(it).ok())
                .map(Value::from),
            _ => None,
        };
        value.map_or(text.into(), |value| self.unit().label(&value))
    }
}
