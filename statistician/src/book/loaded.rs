//! A loaded book.

#[cfg(feature = "time")]
use std::convert::Infallible;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use super::assemble::Assembly;
use super::framing::Framing;
use super::outline::Outline;
use super::path::FieldPath;
use crate::input::{Boundary, Warning};
use crate::rules::{Converter, RuleSet};
use crate::schema::{Field, Kind, Value};

/// The rules of a rule file or a rule book: named kinds, and perhaps an envelope around them.
///
/// ```
/// use statistician::Book;
///
/// let book = Book::from_toml(r#"
///     envelope = '\[<level>\] <message>'
///
///     [[kind]]
///     name = "Login"
///     rules = ['<user> logged in from <client:ip>']
/// "#)?;
/// let row = book.parse("[info] ada logged in from 192.0.2.7")?;
/// assert_eq!(row.kind(), Some("Login"));
/// assert_eq!(row.keys().collect::<Vec<_>>(), ["level", "user", "client"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Book {
    pub(crate) outline: Arc<Outline>,
    /// The file that it was loaded from.
    pub(crate) path: Option<PathBuf>,
    pub(super) warnings: Vec<Warning>,
    pub(super) envelope: Option<RuleSet>,
    pub(crate) rules: RuleSet,
    /// `None` where each line is a record.
    pub(crate) boundary: Option<Boundary>,
    pub(crate) has_container_fields: bool,
    pub(super) envelope_fields: Vec<Field>,
    pub(super) kinds: Vec<Kind>,
    pub(super) envelope_converter: Option<Converter>,
    /// The slots of the envelope that may hold its last field.
    pub(super) message_slots: Vec<usize>,
    /// For each rule, the index of its kind and the converter of the kind's own fields.
    pub(super) kind_of_rule: Vec<(usize, Converter)>,
    /// The two books that make it, if it is one within another. They then do the reading.
    pub(super) layers: Option<Arc<Layers>>,
    /// What its headings and details add, if it has any.
    pub(super) shapes: Option<Arc<Shapes>>,
    /// The fields of its one kind, if it is a table's.
    pub(super) columns: Option<Arc<Columns>>,
    /// The books that read its logs, if it is made of several or has added fields.
    pub(super) parts: Option<Arc<Parts>>,
    /// The name of its stock format, or of that which it is within.
    pub(crate) format: Option<&'static str>,
    /// What holds the time of its records, whatever its key `time` says.
    pub(crate) time_path: Option<String>,
    /// If its first rule is one field of JSON, the parts of that which are read. A line of sound
    /// JSON then needs no matching.
    #[cfg(feature = "json")]
    pub(super) json: Option<crate::convert::json::Wanted>,
}

#[derive(Clone)]
pub(super) struct Parts {
    pub parts: Vec<Part>,
    /// For each log, the index of its part. Others have the first.
    #[cfg_attr(not(feature = "logs"), expect(dead_code))]
    pub of_log: Vec<usize>,
    /// Books of one rule, whose fields end every record.
    pub extracts: Vec<Book>,
}

#[derive(Clone)]
pub(super) struct Part {
    pub book: Book,
    /// Whether its records have the field `_source`.
    pub has_source: bool,
    /// Where its rules and its kinds start among those of the whole.
    pub first: Match,
}

#[cfg_attr(not(feature = "logs"), expect(dead_code))]
pub(super) struct Shapes {
    pub kinds: Vec<Shape>,
    /// The fields of all headings, and their rules.
    pub headings: Vec<Field>,
    pub heading_rules: RuleSet,
}

/// How the values that a kind's rule gives become those of its record.
pub(super) struct Shape {
    /// The number of the headings' fields, which come before them.
    pub gap: usize,
    /// Those that are the first item of a list.
    pub wrapped: Vec<usize>,
    /// The fields after them, which only details fill.
    pub blanks: Vec<Value<'static>>,
    /// A kind for each detail.
    pub details: Option<Book>,
}

#[derive(Clone)]
pub(super) struct Columns {
    /// The name of each and, unless it is text, the book that reads its cells.
    pub types: Vec<(String, Option<Arc<Book>>)>,
    pub text: Field,
    /// Empty where all are.
    pub is_wanted: Vec<bool>,
}

#[derive(Clone)]
pub(super) struct Layers {
    pub outer: Book,
    pub inner: Book,
    /// For each outer kind that the inner ones may take, the paths that may hold its message.
    pub messages: Vec<Option<Vec<FieldPath>>>,
    /// For each kind of the two, where its fields stand in a record that both have read.
    pub outer_places: Vec<Vec<usize>>,
    pub inner_places: Vec<Vec<usize>>,
}

/// Which rule of a [`Book`] took a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Match {
    /// An index into [`Book::rules`].
    pub rule: usize,
    /// An index into [`Book::kinds`].
    pub kind: usize,
}

impl Book {
    /// The book of what is sound in `assembly`.
    pub(super) fn new(outline: Outline, assembly: &Assembly) -> Self {
        let header = match assembly.envelope.as_ref().map(|rule| &rule.owner.kind.fields[..]) {
            Some([header @ .., _message]) => header,
            _ => &[],
        };
        let (mut kinds, mut kind_of_rule) = (Vec::new(), Vec::new());
        for (index, (written, rules)) in outline.kinds.iter().zip(&assembly.kinds).enumerate() {
            let own = rules.first().map_or(&[][..], |rule| &rule.owner.kind.fields);
            kinds.push(Kind::new(&written.name.text, header.iter().chain(own)));
            kind_of_rule.extend(rules.iter().map(|rule| (index, Converter::new(rule, own.len()))));
        }
        Self {
            #[cfg(feature = "json")]
            json: starts_with_json(assembly).then_some(crate::convert::json::Wanted::All),
            outline: Arc::new(outline),
            path: None,
            warnings: Vec::new(),
            envelope: assembly.envelope.clone().map(|rule| RuleSet::of(vec![rule])),
            rules: RuleSet::of(assembly.kinds.concat()),
            boundary: assembly.boundary.clone(),
            has_container_fields: false,
            envelope_fields: header.iter().map(Field::new).collect(),
            envelope_converter: assembly
                .envelope
                .as_ref()
                .map(|rule| Converter::new(rule, header.len())),
            message_slots: assembly
                .envelope
                .iter()
                .flat_map(|rule| rule.slots_of(header.len()))
                .collect(),
            kinds,
            kind_of_rule,
            layers: None,
            shapes: None,
            columns: None,
            parts: None,
            format: None,
            time_path: None,
        }
    }

    /// Takes `today` for the current date, from which stamps without a year get theirs.
    #[cfg(feature = "time")]
    #[must_use]
    pub fn as_of(mut self, today: jiff::civil::Date) -> Self {
        self.rules = self.rules.as_of(today);
        let Ok(book) =
            self.map_parts(|part, _| Ok::<_, Infallible>(part.as_of(today))).unwrap_or(Ok(self));
        book
    }

    /// Names the zone of stamps that need one to become instants, as [`RuleSet::zone`] does.
    #[cfg(feature = "time")]
    #[must_use]
    pub fn zone(mut self, zone: jiff::tz::TimeZone) -> Self {
        self.rules = self.rules.zone(zone.clone());
        let Ok(book) = self
            .map_parts(|part, _| Ok::<_, Infallible>(part.zone(zone.clone())))
            .unwrap_or(Ok(self));
        book
    }

    /// The zone that [`zone`](Self::zone) has named, or else UTC.
    #[cfg(feature = "time")]
    pub fn time_zone(&self) -> jiff::tz::TimeZone {
        self.rules.clock.time_zone()
    }

    /// What was wrong with the encoding of its file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Where its records start. [`Lines::framed_by`](crate::Lines::framed_by) reads them.
    pub fn framing(&self) -> &Framing {
        self.layers.as_ref().map_or(&self.outline.framing, |layers| layers.outer.framing())
    }

    /// The text of the envelope.
    pub fn envelope(&self) -> Option<&str> {
        self.envelope.as_ref()?.iter().next()
    }

    /// The fields that lead every record: those of a container if they were asked for, and those
    /// of the envelope but its last.
    pub fn envelope_fields(&self) -> &[Field] {
        &self.envelope_fields
    }

    /// The rules of all kinds, in order. Those of a book that it is `within` come last.
    pub fn rules(&self) -> &RuleSet {
        &self.rules
    }

    /// The kinds, in order. Those of a book that it is `within` come last.
    pub fn kinds(&self) -> &[Kind] {
        &self.kinds
    }

    /// Whether the kind with this index is a heading, which gives its fields to the records after
    /// it, and no record of its own.
    pub fn is_heading(&self, kind: usize) -> bool {
        let (book, kind) = self.part_of_kind(kind);
        book.outline.kinds.get(kind).is_some_and(|kind| kind.is_heading)
    }

    /// The name of the [stock format](crate::formats) that has the kind with this index, or that
    /// the kind's book is within.
    pub fn format_of(&self, kind: usize) -> Option<&'static str> {
        self.part_of_kind(kind).0.format
    }

    /// The index of the kind that a rule belongs to.
    pub(super) fn kind_of(&self, rule: usize) -> Option<usize> {
        match &self.layers {
            Some(layers) if rule >= layers.inner.rules.len() => Some(
                layers.inner.kinds.len() + layers.outer.kind_of(rule - layers.inner.rules.len())?,
            ),
            _ if self.is_table() => Some(0),
            _ => Some(self.kind_of_rule.get(rule)?.0),
        }
    }

    /// Whether it has headings, blocks, carried fields or a table. [`parse`](Self::parse) sees one
    /// line and so leaves those without values: such a book is for `Logs`.
    pub fn has_context(&self) -> bool {
        self.shapes.is_some() || self.is_table()
    }

    /// Whether a header line names its fields.
    pub fn is_table(&self) -> bool {
        self.columns.is_some()
    }

    /// The positions in its kind of the fields that a rule fills, in the order that the envelope
    /// and then the rule write them. It is empty where there is no such rule.
    pub fn field_order(&self, rule: usize) -> Vec<usize> {
        if let Some(parts) = &self.parts {
            return parts.field_order(self, rule);
        } else if let Some(layers) = &self.layers {
            return layers.field_order(rule);
        }
        let Some(compiled) = self.rules.compiled().get(rule) else {
            return Vec::new();
        };
        if self.shapes.is_some() {
            return (0..self.kinds[self.kind_of_rule[rule].0].fields().len()).collect();
        }
        let header = self.envelope_fields.len();
        let own = compiled.places().filter(|place| place.slot == place.field);
        (0..header).chain(own.map(|place| header + place.field)).collect()
    }
}

#[cfg(feature = "json")]
fn starts_with_json(assembly: &Assembly) -> bool {
    let Some(first) = assembly.kinds.first().and_then(|rules| rules.first()) else { return false };
    let (rule, fields) = (first.rule(), &first.owner.kind.fields);
    assembly.envelope.is_none()
        && matches!(&fields[..], [only] if only.ty.name() == "json" && rule.text == format!("<{}:json>", only.name))
}

impl fmt::Debug for Book {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut book = f.debug_struct("Book");
        book.field("envelope", &self.envelope()).field("rules", &self.rules).finish_non_exhaustive()
    }
}
