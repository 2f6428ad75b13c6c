//! A group of rules that fill the same fields.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use crate::ast::Placeholder;
use crate::error::{Dialect, Error, ErrorKind};
use crate::phrases::Phrases;
use crate::properties::{Absence, part_neighbours};
use crate::rule::Rule;
use crate::sort;
use crate::types::{Form, SharedType};
use crate::value::{TimeKind, ValueType};

/// Rules with the union of their fields.
#[derive(Clone, Debug)]
pub struct ParsedKind {
    /// The rules. A named placeholder that writes no type has that of its field.
    pub rules: Vec<Rule>,
    /// The fields, in order of first appearance.
    pub fields: Vec<ParsedField>,
}

/// A field of a [`ParsedKind`].
#[derive(Clone, Debug)]
pub struct ParsedField {
    /// Its name.
    pub name: String,
    /// Its type. Of several shapes, one whose sort of value holds those of the others.
    pub ty: SharedType,
    /// The rule that writes that type, or else the first that has the field.
    pub rule: usize,
    /// The first rule that can leave it without a value, and how.
    pub absence: Option<(usize, Absence)>,
    /// Whether any of its shapes is a time that can hold a fraction of a second.
    pub has_fraction: bool,
    /// Whether its every place is `<name=true>`, so that it is false where none is reached.
    pub is_flag: bool,
    /// Those of its record, if it is one. They are only absent within that.
    pub fields: Vec<ParsedField>,
    /// If it is a list of phrases, the one rule and the fields of an item.
    pub items: Option<Box<ParsedKind>>,
    /// Whether a rule writes its type.
    is_typed: bool,
    pub(crate) has_several_shapes: bool,
}

/// A field of a kind or of a record within it, in [`ParsedKind::flat_fields`].
#[derive(Clone, Debug)]
pub struct FlatField<'k> {
    /// Its name in placeholders, such as `from.port`.
    pub path: Cow<'k, str>,
    /// The field.
    pub field: &'k ParsedField,
    /// The index of the kind's own field that it is, or is in.
    pub root: usize,
    /// The indexes of the fields of its record.
    pub inner: Range<usize>,
}

/// What the declaration of a field in a derived type adds to its placeholders.
#[derive(Clone, Debug)]
pub enum Declared<T = SharedType> {
    /// The shape of the field, or of a list's items, where no rule writes one.
    Shape(T),
    /// The same, but only next to text. Elsewhere the field is cut as text.
    ShapeNextToText(T),
    /// The texts of its enum, where it would otherwise be cut as text.
    Words(T),
    /// A function converts it. Any type that is more than one word then only counts next to text.
    Converter,
}

impl<T> Declared<T> {
    /// The same with another form of its type.
    pub fn try_map<U>(&self, map: impl FnOnce(&T) -> Option<U>) -> Option<Declared<U>> {
        Some(match self {
            Self::Shape(ty) => Declared::Shape(map(ty)?),
            Self::ShapeNextToText(ty) => Declared::ShapeNextToText(map(ty)?),
            Self::Words(ty) => Declared::Words(map(ty)?),
            Self::Converter => Declared::Converter,
        })
    }
}

impl ParsedKind {
    /// Parses the rules of one kind, and lists their faults, each with the index of its rule.
    ///
    /// A kind with faults must not be matched, but still has the fields that could be made out.
    pub fn parse<'t>(
        texts: impl IntoIterator<Item = &'t str>,
        dialect: Dialect,
        declared: impl Fn(&ParsedField) -> Option<Declared>,
    ) -> (Self, Vec<(usize, Error)>) {
        Self::parse_with(&mut texts.into_iter(), dialect, &Phrases::default(), &declared)
    }

    /// The same for rules that may use phrases.
    pub fn parse_with(
        texts: &mut dyn Iterator<Item = &str>,
        dialect: Dialect,
        phrases: &Phrases,
        declared: &dyn Fn(&ParsedField) -> Option<Declared>,
    ) -> (Self, Vec<(usize, Error)>) {
        let (mut rules, mut own) = (Vec::new(), Vec::new());
        for text in texts {
            let (rule, faults) = Rule::parse(text, dialect, phrases);
            rules.push(rule);
            own.push(faults);
        }
        let mut kind = Self { rules, fields: Vec::new() };
        let mut errors = kind.join(dialect, declared);
        // What was guessed from a bad rule is no ground for another fault.
        errors.retain(|(rule, error)| {
            let field = if let ErrorKind::TwoTypes { name, .. } = &error.kind {
                kind.position(name)
            } else {
                None
            };
            own[*rule].is_empty() && field.is_none_or(|at| own[kind.fields[at].rule].is_empty())
        });
        for (rule, faults) in own.into_iter().enumerate() {
            for fault in faults {
                errors.push((rule, fault));
            }
        }
        sort::by_key(&mut errors, |error| error.0);
        (kind, errors)
    }

    /// The index of the field called `name`.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == name)
    }

    /// Its fields, and then those of the records in it, level by level.
    pub fn flat_fields(&self) -> Vec<FlatField<'_>> {
        let mut flat = Vec::with_capacity(self.fields.len());
        for (root, field) in self.fields.iter().enumerate() {
            flat.push(FlatField { path: (&field.name).into(), field, root, inner: 0..0 });
        }
        let mut next = 0;
        while let Some(&FlatField { field: outer, root, .. }) = flat.get(next) {
            flat[next].inner = flat.len()..flat.len() + outer.fields.len();
            for field in &outer.fields {
                let path = format!("{}.{}", flat[next].path, field.name).into();
                flat.push(FlatField { path, field, root, inner: 0..0 });
            }
            next += 1;
        }
        flat
    }

    fn join(
        &mut self,
        dialect: Dialect,
        declared: &dyn Fn(&ParsedField) -> Option<Declared>,
    ) -> Vec<(usize, Error)> {
        let (mut errors, mut positions) = (Vec::new(), HashMap::new());
        let mut note = |rule: usize, outcome: Result<(), Error>| {
            if let Err(error) = outcome {
                errors.push((rule, error));
            }
        };
        for (index, rule) in self.rules.iter().enumerate() {
            for (name, placeholder) in rule.named() {
                let position = *positions.entry(name.to_owned()).or_insert(self.fields.len());
                if position == self.fields.len() {
                    self.fields.push(ParsedField::new(name, index, &self.rules));
                }
                note(index, self.fields[position].adopt(placeholder, index));
            }
        }
        for (index, rule) in self.rules.iter_mut().enumerate() {
            for (at, item) in std::mem::take(&mut rule.items) {
                let Some(name) = &rule.placeholders[at].name else { continue };
                let mut items = Self { rules: vec![item], fields: Vec::new() };
                for (_, error) in items.join(dialect, &|_| None) {
                    note(index, Err(error));
                }
                let field = &mut self.fields[positions[name]];
                if field.items.is_none() && field.ty.name() == rule.placeholders[at].ty.name() {
                    field.items = Some(items.into());
                }
            }
        }
        let declare = |field: &mut ParsedField| field.declare(declared(field), dialect);
        let tight_shapes: Vec<_> = self.fields.iter_mut().map(declare).collect();
        for (index, rule) in self.rules.iter_mut().enumerate() {
            let field_of =
                |placeholder: &Placeholder| placeholder.name.as_ref().map(|name| positions[name]);
            for placeholder in &mut rule.placeholders {
                let Some(at) = field_of(placeholder) else { continue };
                let is_loose = tight_shapes[at].is_some();
                note(index, self.fields[at].settle(placeholder, is_loose));
            }
            let tight_shape =
                |placeholder: &Placeholder| tight_shapes[field_of(placeholder)?].clone();
            note(index, part_neighbours(&rule.properties, &mut rule.placeholders, &tight_shape));
        }
        if self.fields.iter().any(|field| field.name.contains('.')) {
            for field in std::mem::take(&mut self.fields) {
                nest(field, &mut self.fields);
            }
        }
        errors
    }
}

/// For each placeholder of a rule: the index of its field among the flat fields, and its capture.
///
/// That is the same index, or a spare one for `<_>` and for a field's later places.
pub fn fields_and_slots(rule: &Rule, flat: &[FlatField<'_>]) -> (Vec<Option<usize>>, Vec<usize>) {
    let count = rule.placeholders.len();
    let (mut fields, mut slots, mut spare) =
        (Vec::with_capacity(count), Vec::with_capacity(count), flat.len()..);
    for placeholder in &rule.placeholders {
        let field =
            placeholder.name.as_ref().and_then(|name| flat.iter().position(|it| it.path == **name));
        slots.extend(field.filter(|_| !fields.contains(&field)).or_else(|| spare.next()));
        fields.push(field);
    }
    (fields, slots)
}

/// Puts a field whose name is a path into its record, which has come before it.
fn nest(mut field: ParsedField, fields: &mut Vec<ParsedField>) {
    let Some((outer, rest)) = field.name.split_once('.') else { return fields.push(field) };
    if let Some(record) = fields.iter_mut().find(|record| record.name == outer) {
        field.name = rest.into();
        nest(field, &mut record.fields);
    }
}

impl ParsedField {
    /// The fields of its record, or of each record in its list.
    pub fn inner_fields(&self) -> &[ParsedField] {
        self.items.as_ref().map_or(&self.fields, |items| &items.fields)
    }

    fn new(name: &str, rule: usize, rules: &[Rule]) -> Self {
        // A record has the same phrase in every rule that has it.
        let deciding = if name.contains('.') { rule..rule + 1 } else { 0..rules.len() };
        let is_flag = rules[rule..].iter().all(|rule| {
            rule.named()
                .all(|(own, placeholder)| own != name || placeholder.constant() == Some("true"))
        });
        let absence = deciding
            .filter(|_| !is_flag)
            .find_map(|index| Some((index, rules[index].absence(name)?)));
        let (has_fraction, is_typed, has_several_shapes) = Default::default();
        Self {
            name: name.into(),
            ty: SharedType::text(),
            rule,
            absence,
            is_flag,
            fields: Vec::new(),
            items: None,
            has_fraction,
            is_typed,
            has_several_shapes,
        }
    }

    /// Takes the type that `placeholder` writes, unless the field has one of another sort.
    fn adopt(&mut self, placeholder: &Placeholder, rule: usize) -> Result<(), Error> {
        use TimeKind::{DateTime, Timestamp};
        use ValueType::{Text, Time};
        let ty = &placeholder.ty;
        self.has_fraction |= ty.has_fraction();
        if !placeholder.is_typed || self.is_typed && ty.name() == self.ty.name() {
            return Ok(());
        }
        let is_wider = match (self.ty.value_type(), ty.value_type()) {
            _ if !self.is_typed => true,
            (Text { has_escapes: own }, Text { has_escapes: other }) => other && !own,
            (Time(own), Time(other)) if own == other => false,
            (ValueType::Duration, ValueType::Duration) => false,
            _ if without_digits(&self.ty.name()) == without_digits(&ty.name()) => false,
            (Time(own @ (DateTime | Timestamp)), Time(other @ (DateTime | Timestamp))) => {
                (own, other) == (DateTime, Timestamp)
            }
            _ => {
                let kind = ErrorKind::TwoTypes {
                    name: self.name.clone(),
                    here: ty.name(),
                    earlier: self.ty.name(),
                };
                return Err(Error::new(kind, placeholder.span.clone()));
            }
        };
        (self.has_several_shapes, self.is_typed) = (self.is_typed, true);
        if is_wider {
            (self.ty, self.rule) = (ty.clone(), rule);
        }
        Ok(())
    }

    /// Applies the field's declaration. Returns its shape, if that only counts next to text.
    ///
    /// Those fields have always been cut as text, and a shape could give another record.
    fn declare(&mut self, declared: Option<Declared>, dialect: Dialect) -> Option<SharedType> {
        // Only the phrase says how it cuts a line.
        if self.ty.phrase().is_some() {
            return None;
        }
        let name = self.ty.name();
        let is_one_word = without_digits(&name).chars().all(char::is_alphanumeric)
            || name.starts_with('/')
            || name.starts_with("time(");
        match (declared, self.ty.as_list()) {
            (Some(Declared::Shape(shape) | Declared::ShapeNextToText(shape)), Some(list))
                if !list.is_typed =>
            {
                self.ty = list.of(shape);
            }
            (Some(Declared::Words(shape)), list)
                if self.ty.form() == Form::Text && !self.has_several_shapes =>
            {
                self.ty = list.map_or(shape.clone(), |list| list.of(shape));
            }
            (Some(Declared::Shape(shape)), _) if !self.is_typed => self.ty = shape,
            (Some(Declared::ShapeNextToText(shape)), _) if !self.is_typed => return Some(shape),
            (Some(Declared::Converter), _) if !is_one_word && !self.has_several_shapes => {
                return Some(std::mem::replace(&mut self.ty, SharedType::rust(&name)));
            }
            _ if dialect.is_derive && name == "char" => {
                return Some(std::mem::replace(
                    &mut self.ty,
                    SharedType::rust("::core::primitive::char"),
                ));
            }
            _ => {}
        }
        None
    }

    /// The type in which the text of a constant is read, or why it is no value of the field.
    fn type_of_constant(&self, text: &str) -> Result<SharedType, String> {
        let ty = &self.ty;
        if ty.is_text() {
            return Ok(SharedType::text());
        }
        if ty.phrase().is_some() || !ty.has_shape(text) {
            return Err(format!("`{}` is not {}", crate::caret::head(text, 40), ty.description()));
        }
        ty.read(text).map(|_| ty.clone()).map_err(|invalid| invalid.to_string())
    }

    /// Gives one of the field's places its final type.
    fn settle(&self, placeholder: &mut Placeholder, is_loose: bool) -> Result<(), Error> {
        if !placeholder.is_typed && matches!(self.ty.value_type(), ValueType::Record(_)) {
            let kind = ErrorKind::PlaceWithoutPhrase(self.name.clone());
            return Err(Error::new(kind, placeholder.span.clone()));
        }
        if let Some(text) = placeholder.constant() {
            let invalid =
                |reason| Error::new(ErrorKind::BadConstant(reason), placeholder.span.clone());
            placeholder.ty = self.type_of_constant(text).map_err(invalid)?;
            return Ok(());
        }
        if self.has_several_shapes && !placeholder.is_typed {
            return Err(Error::new(
                ErrorKind::UntypedPlace(self.name.clone()),
                placeholder.span.clone(),
            ));
        }
        let is_declared = !self.has_several_shapes && placeholder.ty.form() == Form::Text;
        if is_declared || is_loose {
            placeholder.ty = self.ty.clone();
        } else if self.ty.value_type() == ValueType::Time(TimeKind::Timestamp) {
            placeholder.ty = placeholder.ty.in_zone().unwrap_or_else(|| placeholder.ty.clone());
        }
        Ok(())
    }
}

/// The name of a number's type without its `(plain)`, its widths or its case.
fn without_digits(name: &str) -> &str {
    let is_digits = |option: &str| {
        let option = option.trim_end_matches("upper").trim_end_matches(", ");
        option == "plain" || option.bytes().all(|it| it.is_ascii_digit() || it == b'.')
    };
    let parts = name.strip_suffix(')').and_then(|name| name.split_once('('));
    parts
        .filter(|(base, option)| SharedType::is_name(base) && is_digits(option))
        .map_or(name, |it| it.0)
}
