//! A book within another: the outer one reads the log, and the inner one each record's message.
//!
//! The two make one book. Its kinds are the inner ones, led by the fields of the outer record, and
//! then the outer ones as they are, for a record whose message no inner kind takes.

use std::borrow::Cow;
use std::mem;
use std::sync::Arc;

use statistician_syntax::{caret, spelling};

use super::loaded::{Book, Layers, Match};
use super::outline::{Located, Outline};
use super::path::{FieldPath, is_open};
use super::usual_keys;
use crate::convert::Clock;
use crate::explain::Mismatch;
use crate::input::Line;
use crate::rules::{Fault, RuleSet};
use crate::schema::{Field, FieldType, Kind, Value};

impl Book {
    /// The book that the two make, or what keeps them apart.
    pub(super) fn within(inner: Self, outer: Self) -> Result<Self, Vec<Fault>> {
        let outline = inner.outline.clone();
        let messages = messages(&outline, &outer).map_err(|fault| vec![fault])?;
        let has_message = |kind: &(usize, &Kind)| messages[kind.0].is_some();
        let offered: Vec<&Kind> =
            outer.kinds.iter().enumerate().filter(has_message).map(|it| it.1).collect();
        let lead = lead(&offered).map_err(|fault| vec![blame(outline.within.as_ref(), fault)])?;
        let (mut kinds, mut faults) = (Vec::new(), Vec::new());
        for (written, kind) in outline.kinds.iter().zip(&inner.kinds) {
            let fields = led(&lead, kind, &outer).unwrap_or_else(|fault| {
                faults.push(written.name.blame(fault));
                Vec::new()
            });
            kinds.push(Kind::of_fields(kind.name(), fields));
        }
        if !faults.is_empty() {
            return Err(faults);
        }
        let places = |kind: &Kind, whole: &dyn Fn(&str) -> Option<usize>| -> Vec<usize> {
            kind.names().iter().filter_map(whole).collect()
        };
        let in_lead = |name: &str| lead.iter().position(|field| field.name() == name);
        let inner_places = inner.kinds.iter().zip(&kinds);
        let inner_places =
            inner_places.map(|(own, whole)| places(own, &|it| whole.names().position(it)));
        let mut book = Self {
            rules: RuleSet::of([inner.rules.compiled(), outer.rules.compiled()].concat()),
            boundary: outer.boundary.clone(),
            envelope_fields: outer.envelope_fields.clone(),
            has_container_fields: outer.has_container_fields,
            format: outer.format,
            kinds: [&kinds[..], &outer.kinds].concat(),
            ..inner.clone()
        };
        book.layers = Some(Arc::new(Layers {
            outer_places: outer.kinds.iter().map(|kind| places(kind, &in_lead)).collect(),
            inner_places: inner_places.collect(),
            messages,
            inner,
            outer,
        }));
        Ok(book)
    }

    /// The book that it is within.
    #[cfg(feature = "formats")]
    pub(crate) fn outer(&self) -> Option<&Self> {
        Some(&self.layers.as_ref()?.outer)
    }

    /// The fields of that book that may hold the message, each with the keys within it.
    #[cfg(feature = "suggest")]
    pub(crate) fn message_paths(&self) -> impl Iterator<Item = (&str, &str)> {
        let kinds = self.layers.iter().flat_map(|it| it.outer.kinds.iter().zip(&it.messages));
        kinds.flat_map(|(kind, paths)| {
            paths.iter().flatten().map(|path| (kind.fields()[path.field()].name(), path.keys()))
        })
    }

    /// Why none of a book's own kinds takes the message of a line, where the book that it is
    /// `within` has taken the line instead. For any other line or book it is `None`.
    pub fn message_mismatch(&self, line: &str) -> Option<Mismatch> {
        let inner = &self.layers.as_ref()?.inner;
        self.with_message(line, |message| inner.parse_by(message, &self.rules.clock).err())
    }
}

fn blame(key: Option<&Located>, fault: Fault) -> Fault {
    key.into_iter().fold(fault, |fault, key| key.blame(fault))
}

/// For each outer kind that is offered to the inner ones, the paths of which the first with a
/// value is its message. With no path, the message is the record's text.
fn messages(outline: &Outline, outer: &Book) -> Result<Vec<Option<Vec<FieldPath>>>, Fault> {
    let by = |paths: &dyn Fn(&Kind) -> Vec<FieldPath>| {
        let found = outer.kinds.iter().map(|kind| Some(paths(kind)).filter(|it| !it.is_empty()));
        Some(found.collect::<Vec<_>>()).filter(|found| found.iter().any(Option::is_some))
    };
    let named = |name: &str| by(&|kind| text_path(kind, name).into_iter().collect());
    let under_usual_keys = |kind: &Kind| -> Vec<FieldPath> {
        let open = kind.fields().iter().filter(|field| is_open(field.field_type()));
        let paths =
            open.flat_map(|field| usual_keys::MESSAGE.map(|key| format!("{}.{key}", field.name())));
        paths.filter_map(|path| FieldPath::new(kind, &path)).collect()
    };
    if let Some(key) = &outline.message {
        return named(&key.text).ok_or_else(|| key.blame(no_message(&key.text, outer)));
    }
    let usual = named("message").or_else(|| named(&outer.outline.message.as_ref()?.text));
    Ok(usual.or_else(|| by(&under_usual_keys)).unwrap_or(vec![Some(Vec::new()); outer.kinds.len()]))
}

fn text_path(kind: &Kind, path: &str) -> Option<FieldPath> {
    FieldPath::new(kind, path)
        .filter(|path| path.item_type().is_none_or(|ty| ty == FieldType::Text))
}

fn no_message(path: &str, outer: &Book) -> Fault {
    let mut names: Vec<&str> = outer.kinds.iter().flat_map(|kind| kind.names().iter()).collect();
    let mut seen = std::collections::HashSet::new();
    names.retain(|name| seen.insert(*name));
    let help = match outer.kinds.iter().find_map(|kind| FieldPath::new(kind, path)?.item_type()) {
        Some(ty) => format!("it is {ty} there: name a field of text, or a key of pairs or JSON"),
        None => spelling::advice(path, names, "fields"),
    };
    Fault::new(format_args!("the other book has no text {} to read", caret::quote(path)))
        .help(&help)
}

/// The fields of all these kinds, in order of first appearance.
fn lead(kinds: &[&Kind]) -> Result<Vec<Field>, Fault> {
    let mut lead: Vec<Field> = Vec::new();
    for field in kinds.iter().flat_map(|kind| kind.fields()) {
        match lead.iter_mut().find(|known| known.name() == field.name()) {
            Some(known) => {
                *known = known.shared_with(field).ok_or_else(|| {
                    Fault::new(format_args!(
                        "`{}` is {} in one kind of the other book, and {} in another",
                        field.name(),
                        known.field_type(),
                        field.field_type()
                    ))
                    .help("their fields lead this book's, so they need one type")
                })?;
            }
            None => {
                let is_in_all = kinds.iter().all(|it| it.names().position(field.name()).is_some());
                lead.push(field.optional_if(field.is_optional() || !is_in_all));
            }
        }
    }
    Ok(lead)
}

/// The fields of an inner kind after those that lead it. One of the same name takes the outer's place.
fn led(lead: &[Field], kind: &Kind, outer: &Book) -> Result<Vec<Field>, Fault> {
    if outer.kinds.iter().any(|other| other.name() == kind.name()) {
        let fault = Fault::new(format_args!("the other book has a kind `{}` too", kind.name()));
        return Err(fault
            .help("its kinds stay for the records that this book's do not take: rename this one"));
    }
    let mut fields = lead.to_vec();
    for own in kind.fields() {
        let Some(known) = fields[..lead.len()].iter_mut().find(|it| it.name() == own.name()) else {
            fields.push(own.clone());
            continue;
        };
        let shared = known.shared_with(own).ok_or_else(|| {
            let (name, kind, ty, other) = (own.name(), kind.name(), own.field_type(), known.field_type());
            let unlike = if ty == other { "has other parts".into() } else { format!("is {other}") };
            Fault::new(format_args!("`{name}` is {ty} in `{kind}`, but {unlike} in the other book"))
                .help("a field that replaces one of the other book needs its type: change it, or rename the field")
        })?;
        *known = shared.optional_if(known.is_optional() && own.is_optional());
    }
    Ok(fields)
}

impl Layers {
    #[inline(never)]
    pub(super) fn parse<'l>(
        &self,
        book: &Book,
        line: Line<'l>,
        values: &mut Vec<Value<'l>>,
        clock: &Clock,
    ) -> Option<Match> {
        let outer = self.outer.parse_with(line, values, clock)?;
        let count = values.len();
        let inner = match self.message(outer.kind, line.text(), values) {
            None => None,
            Some(Cow::Borrowed(message)) => self.inner.append(message, clock, values),
            // It had escapes, and so is no part of the line.
            Some(Cow::Owned(message)) => {
                let mut own = Vec::new();
                let found = self.inner.append(&message, clock, &mut own);
                own.into_iter().for_each(|value| values.push(value.into_owned()));
                found
            }
        };
        let Some(inner) = inner else {
            let (rules, kinds) = (self.inner.rules.len(), self.inner.kinds.len());
            return Some(Match { rule: rules + outer.rule, kind: kinds + outer.kind });
        };
        let fields = book.kinds[inner.kind].fields();
        let places = self.outer_places[outer.kind].iter().chain(&self.inner_places[inner.kind]);
        if values.len() != fields.len() || !places.clone().copied().eq(0..fields.len()) {
            let start = values.len();
            let empty =
                |field: &Field| field.item_type().map_or(Value::Null, |_| Value::List(Vec::new()));
            values.extend(fields.iter().map(empty));
            for (from, to) in places.enumerate() {
                let value = mem::take(&mut values[from]);
                if from < count || !value.is_null() && value.as_list() != Some(&[]) {
                    values[start + to] = value;
                }
            }
            values.drain(..start);
        }
        Some(inner)
    }

    pub(super) fn message<'l>(
        &self,
        kind: usize,
        text: &'l str,
        values: &[Value<'l>],
    ) -> Option<Cow<'l, str>> {
        let paths = self.messages[kind].as_ref()?;
        let mut message = paths.is_empty().then_some(Cow::Borrowed(text));
        let mut take = |value: &Value<'l>| {
            if let Value::Text(text) = value {
                message = Some(text.clone());
            }
            value.as_str().is_some()
        };
        paths.iter().any(|path| path.any(values, &mut take));
        message
    }

    /// See [`Book::filling_only`].
    pub(super) fn filling_only(&self, is_wanted: &dyn Fn(usize, usize) -> bool) -> Self {
        let count = self.inner.kinds.len();
        let of_outer = |kind: usize, field: usize| {
            let paths = self.messages[kind].as_deref();
            is_wanted(count + kind, field)
                || paths.is_some_and(|paths| {
                    paths.iter().any(|path| path.field() == field)
                        || (0..count).any(|own| is_wanted(own, self.outer_places[kind][field]))
                })
        };
        let of_inner = |kind: usize, field: usize| is_wanted(kind, self.inner_places[kind][field]);
        Self {
            outer: self.outer.clone().fill_only(&of_outer),
            inner: self.inner.clone().fill_only(&of_inner),
            ..self.clone()
        }
    }

    /// See [`Book::field_order`].
    pub(super) fn field_order(&self, rule: usize) -> Vec<usize> {
        let Some((kind, _)) = self.inner.kind_of_rule.get(rule) else {
            return self.outer.field_order(rule - self.inner.rules.len());
        };
        let offered = self.outer_places.iter().zip(&self.messages).filter(|it| it.1.is_some());
        let lead = offered.flat_map(|it| it.0).max().map_or(0, |last| last + 1);
        let own = self.inner.field_order(rule).into_iter().map(|at| self.inner_places[*kind][at]);
        (0..lead).chain(own.filter(|place| *place >= lead)).collect()
    }
}
