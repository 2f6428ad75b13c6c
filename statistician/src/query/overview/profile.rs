//! What an overview knows of one field, or of one part of a field.

use std::fmt;

use foldhash::HashMap;
use jiff::Timestamp;

use super::commonest::Commonest;
use crate::query::figures::{Count, OF_SUMMARY};
use crate::query::units::{Unit, UnitsSeen};
use crate::schema::{Field, FieldType, Value};
use crate::summary::Summary;
use crate::summary::steps::position;
use crate::text::push_text;

/// A number field with no more values than this is a code, such as a status, rather than a measure.
const MAX_CODES: u64 = 12;
/// Of the pairs or JSON in one field, the first so many paths have a profile.
const MAX_PARTS: usize = 100;

/// What the values of a field, or of a part of one, are like. A list is profiled by its items.
pub struct Profile {
    name: String,
    /// A part of pairs or JSON has none. It is a number or a time until a value shows otherwise.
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
    parts: Option<Box<Parts>>,
}

/// The paths into a field of pairs, JSON or records.
#[derive(Default)]
struct Parts {
    profiles: Vec<Profile>,
    places: HashMap<String, usize>,
    has_more: bool,
}

#[derive(Default)]
pub(super) struct Scratch {
    path: String,
    text: Vec<u8>,
}

impl Profile {
    pub(super) fn of_field(path: &str, field: &Field) -> Self {
        if field.is_untyped {
            return Self::of_part(path);
        }
        let (ty, mut units) =
            (field.item_type().unwrap_or(field.field_type()), UnitsSeen::default());
        units.add(Unit::of(ty));
        Self {
            field: Some(field.clone()),
            units,
            summary: ty.is_number().then(Summary::new),
            is_time: ty.is_time(),
            commonest: (!ty.is_time() && !ty.has_parts()).then(Commonest::default),
            parts: ty.has_parts().then(|| {
                let mut parts = Parts::default();
                parts.declare(path, field.fields());
                parts.into()
            }),
            ..Self::of_part(path)
        }
    }

    fn of_part(path: &str) -> Self {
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
            parts: None,
        }
    }

    /// Takes in a field's value in the record with this number, from 1.
    pub(super) fn add(&mut self, value: &Value<'_>, record: u64, scratch: &mut Scratch) {
        self.add_items(value, record, &mut scratch.text);
        if let Some(parts) = &mut self.parts {
            scratch.path.clone_from(&self.name);
            parts.add(value, record, scratch);
        }
    }

    fn add_items(&mut self, value: &Value<'_>, record: u64, text: &mut Vec<u8>) {
        if let Some(items) = value.as_list() {
            return items.iter().for_each(|item| self.add_items(item, record, text));
        } else if value.is_null() {
            return;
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

    /// The name of the field, or the path of the part.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The field that a rule declares. A part of pairs or JSON has none, nor has a column with no type.
    pub fn field(&self) -> Option<&Field> {
        self.field.as_ref()
    }

    /// The type that its rule declares or else, what all its values look like.
    pub fn type_name(&self) -> String {
        match &self.field {
            Some(field) if let Some(item) = field.item_type() => format!("list of {item}"),
            Some(field) => field.field_type().to_string(),
            None if self.range.is_some() => FieldType::Timestamp.to_string(),
            None => match self.summary().map(|_| self.unit()) {
                Some(Unit::Seconds) => FieldType::Duration.to_string(),
                Some(Unit::Bytes) => FieldType::Size.to_string(),
                Some(Unit::None | Unit::Share) => "number".into(),
                None => FieldType::Text.to_string(),
            },
        }
    }

    /// The number of records that have a value for it.
    pub fn records(&self) -> u64 {
        self.records
    }

    /// The number of its values. Each item of a list is one.
    pub fn values(&self) -> u64 {
        self.values
    }

    /// What its numbers are measured in.
    pub fn unit(&self) -> Unit {
        self.units.unit()
    }

    /// The summary of its values, if they are numbers.
    pub fn summary(&self) -> Option<&Summary> {
        self.summary.as_ref().filter(|_| self.field.is_some() || self.values > 0)
    }

    /// The figures of that summary by name, as an [`Answer`](crate::query::Answer) gives them.
    pub fn figures(&self) -> Vec<(&'static str, Value<'static>)> {
        let of =
            |summary| OF_SUMMARY.map(|(name, role)| (name, role.figure_of(summary, self.unit())));
        self.summary().into_iter().flat_map(of).collect()
    }

    /// The earliest and the latest of its values, if they are times.
    pub fn range(&self) -> Option<&[Value<'static>; 2]> {
        self.range.as_ref()
    }

    /// Its commonest values as text, with their counts. They are not kept for times, nor for
    /// numbers that have more than a dozen different values.
    ///
    /// Beyond 4,096 different values, a count may be too low.
    pub fn commonest(&self, most: usize) -> Option<Vec<(&str, Count)>> {
        self.counted().map(|commonest| commonest.top(most))
    }

    /// The number of different values, where the commonest are kept.
    pub fn distinct(&self) -> Option<Count> {
        self.counted().map(|commonest| Count::of(&commonest.distinct))
    }

    fn counted(&self) -> Option<&Commonest> {
        let is_measure = |it: &Commonest| self.summary.is_some() && it.distinct.count() > MAX_CODES;
        self.commonest.as_ref().filter(|commonest| self.range.is_none() && !is_measure(commonest))
    }

    /// The profiles of the first 100 paths into its pairs, JSON or records.
    pub fn parts(&self) -> &[Self] {
        self.parts.as_ref().map_or(&[], |parts| &parts.profiles)
    }

    /// Whether there are more paths than those.
    pub fn has_more_parts(&self) -> bool {
        self.parts.as_ref().is_some_and(|parts| parts.has_more)
    }
}

impl Parts {
    /// Gives the fields of a record their profiles beforehand, so that they keep their types.
    fn declare(&mut self, path: &str, fields: &[Field]) {
        for field in fields {
            let path = format!("{path}.{}", field.name());
            if field.item_type().unwrap_or(field.field_type()).has_parts() {
                self.declare(&path, field.fields());
            } else {
                self.insert(Profile::of_field(&path, field));
            }
        }
    }

    fn insert(&mut self, profile: Profile) -> usize {
        self.places.insert(profile.name.clone(), self.profiles.len());
        self.profiles.push(profile);
        self.profiles.len() - 1
    }

    /// Takes in the value at the scratch's path, in the record with this number.
    fn add(&mut self, value: &Value<'_>, record: u64, scratch: &mut Scratch) {
        if let Some(items) = value.as_list() {
            items.iter().for_each(|item| self.add(item, record, scratch));
        } else if matches!(value, Value::Map(_) | Value::Record(_)) {
            let length = scratch.path.len();
            for (key, value) in value.entries() {
                scratch.path.extend([".", key]);
                self.add(value, record, scratch);
                scratch.path.truncate(length);
            }
        // The field itself has a profile already.
        } else if scratch.path.contains('.')
            && let Some(place) = self.place(&scratch.path)
        {
            self.profiles[place].add_items(value, record, &mut scratch.text);
        }
    }

    fn place(&mut self, path: &str) -> Option<usize> {
        if let Some(place) = self.places.get(path) {
            return Some(*place);
        }
        self.has_more = self.profiles.len() >= MAX_PARTS;
        (!self.has_more).then(|| self.insert(Profile::of_part(path)))
    }
}

impl fmt::Debug for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut profile = f.debug_struct("Profile");
        profile.field("name", &self.name).field("values", &self.values).finish_non_exhaustive()
    }
}
