//! What `stats` gathers with no options: the count of each kind, and a profile of each field.

use std::cmp::Reverse;

use foldhash::HashMap;
use statistician::{Book, Field, FieldType, Kind, Value};

use super::profile::Profile;

/// Of the pairs or JSON in one field, the first so many paths have a profile.
const MAX_PARTS: usize = 100;

pub struct Overview<'o> {
    pub envelope: Section<'o>,
    /// For each kind of the book that was chosen.
    kinds: Vec<Option<Section<'o>>>,
    /// The records of the input, chosen or not.
    pub matched: u64,
    /// Whether tests have chosen the records.
    pub is_filtered: bool,
    scratch: Scratch,
}

/// The records of one kind with its own fields, or all records with the envelope's.
pub struct Section<'o> {
    pub kind: Option<&'o str>,
    pub count: u64,
    pub fields: Vec<(Profile, Option<Parts>)>,
}

/// The paths into a field of pairs or JSON.
#[derive(Default)]
pub struct Parts {
    pub profiles: Vec<Profile>,
    places: HashMap<String, usize>,
    pub has_more: bool,
}

#[derive(Default)]
struct Scratch {
    path: String,
    text: Vec<u8>,
}

impl<'o> Overview<'o> {
    pub fn new(book: &'o Book, chosen: &[(usize, &'o Kind)], is_filtered: bool) -> Self {
        let header = book.envelope_fields();
        let mut kinds: Vec<_> = book.kinds().iter().map(|_| None).collect();
        for (index, kind) in chosen {
            kinds[*index] = Some(Section::new(Some(kind.name()), &kind.fields()[header.len()..]));
        }
        Self {
            envelope: Section::new(None, header),
            kinds,
            matched: 0,
            is_filtered,
            scratch: Scratch::default(),
        }
    }

    pub fn add(&mut self, kind: usize, values: &[Value<'_>]) {
        let mut values = values.iter();
        for section in [&mut self.envelope].into_iter().chain(&mut self.kinds[kind]) {
            section.count += 1;
            for ((profile, parts), value) in section.fields.iter_mut().zip(&mut values) {
                profile.add(value, section.count, &mut self.scratch.text);
                if let Some(parts) = parts {
                    self.scratch.path.clone_from(&profile.name);
                    parts.add(value, section.count, &mut self.scratch);
                }
            }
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
    fn new(kind: Option<&'o str>, fields: &[Field]) -> Self {
        let profile = |field: &Field| {
            let ty = field.item_type().unwrap_or(field.field_type());
            let has_parts = matches!(ty, FieldType::Pairs | FieldType::Json);
            (Profile::of_field(field), has_parts.then(Parts::default))
        };
        Self { kind, count: 0, fields: fields.iter().map(profile).collect() }
    }

    /// Each field, followed by its parts.
    pub fn profiles(&self) -> impl Iterator<Item = &Profile> {
        self.fields.iter().flat_map(|(field, parts)| {
            [field].into_iter().chain(parts.iter().flat_map(|parts| &parts.profiles))
        })
    }
}

impl Parts {
    /// Takes in the value at the scratch's path, in the record with this number.
    fn add(&mut self, value: &Value<'_>, record: u64, scratch: &mut Scratch) {
        match value {
            Value::List(items) => items.iter().for_each(|item| self.add(item, record, scratch)),
            Value::Map(entries) => {
                let length = scratch.path.len();
                for (key, value) in entries {
                    scratch.path.extend([".", key]);
                    self.add(value, record, scratch);
                    scratch.path.truncate(length);
                }
            }
            // The field itself has a profile already.
            _ if !scratch.path.contains('.') => {}
            _ => {
                if let Some(place) = self.place(&scratch.path) {
                    self.profiles[place].add(value, record, &mut scratch.text);
                }
            }
        }
    }

    fn place(&mut self, path: &str) -> Option<usize> {
        if let Some(place) = self.places.get(path) {
            return Some(*place);
        }
        self.has_more = self.profiles.len() == MAX_PARTS;
        (!self.has_more).then(|| {
            self.places.insert(path.into(), self.profiles.len());
            self.profiles.push(Profile::of_part(path));
            self.profiles.len() - 1
        })
    }
}
