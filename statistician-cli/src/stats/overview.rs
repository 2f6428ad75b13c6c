//! What `stats` gathers with no options: the count of each kind, and a profile of each field.

use std::cmp::Reverse;

use statistician::{Book, Field, Kind, Summary, Value};

use super::buckets::position;
use super::commonest::Commonest;
use crate::cells::push_text;

/// A number field with no more values than this is a code, such as a status, rather than a measure.
const MAX_CODES: usize = 12;

pub struct Overview<'o> {
    pub envelope: Section<'o>,
    /// For each kind of the book that was chosen.
    kinds: Vec<Option<Section<'o>>>,
    text: Vec<u8>,
}

/// The records of one kind with its own fields, or all records with the envelope's.
pub struct Section<'o> {
    pub kind: Option<&'o str>,
    pub count: u64,
    pub profiles: Vec<Profile<'o>>,
}

pub struct Profile<'o> {
    pub field: &'o Field,
    pub missing: u64,
    /// For a number.
    pub summary: Option<Summary>,
    /// For a time: the earliest and the latest.
    pub range: Option<[Value<'static>; 2]>,
    /// For any other field, and for a number while it has few values.
    pub commonest: Option<Commonest>,
}

impl<'o> Overview<'o> {
    pub fn new(book: &'o Book, chosen: &[(usize, &'o Kind)]) -> Self {
        let header = book.envelope_fields();
        let mut kinds: Vec<_> = book.kinds().iter().map(|_| None).collect();
        for (index, kind) in chosen {
            kinds[*index] = Some(Section::new(Some(kind.name()), &kind.fields()[header.len()..]));
        }
        Self { envelope: Section::new(None, header), kinds, text: Vec::new() }
    }

    pub fn add(&mut self, kind: usize, values: &[Value<'_>]) {
        let mut values = values.iter();
        for section in [&mut self.envelope].into_iter().chain(&mut self.kinds[kind]) {
            section.count += 1;
            section
                .profiles
                .iter_mut()
                .zip(&mut values)
                .for_each(|(profile, value)| profile.add(value, &mut self.text));
        }
    }

    /// The chosen kinds, commonest first.
    pub fn kinds(&self) -> Vec<&Section<'o>> {
        let mut kinds: Vec<_> = self.kinds.iter().flatten().collect();
        kinds.sort_by_key(|section| Reverse(section.count));
        kinds
    }
}

impl<'o> Section<'o> {
    fn new(kind: Option<&'o str>, fields: &'o [Field]) -> Self {
        let profile = |field: &'o Field| Profile {
            field,
            missing: 0,
            summary: field.field_type().is_number().then(Summary::new),
            range: None,
            commonest: (!field.field_type().is_time()).then(Commonest::default),
        };
        Self { kind, count: 0, profiles: fields.iter().map(profile).collect() }
    }
}

impl Profile<'_> {
    fn add(&mut self, value: &Value<'_>, text: &mut Vec<u8>) {
        self.summary.iter_mut().for_each(|summary| summary.add(value));
        if value.is_null() {
            self.missing += 1;
        } else if let Some(commonest) = &mut self.commonest {
            commonest.add(value.as_str().unwrap_or_else(|| {
                text.clear();
                push_text(value, text);
                str::from_utf8(text).unwrap_or_default()
            }));
            self.commonest
                .take_if(|commonest| self.summary.is_some() && commonest.distinct().0 > MAX_CODES);
        } else if let Some(at) = position(value) {
            let owned = || value.clone().into_owned();
            let [first, last] = self.range.get_or_insert_with(|| [owned(), owned()]);
            if Some(at) < position(first) {
                *first = owned();
            } else if Some(at) > position(last) {
                *last = owned();
            }
        }
    }
}
