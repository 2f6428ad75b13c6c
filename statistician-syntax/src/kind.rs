//! A group of rules that fill the same fields.

use std::collections::HashMap;

use crate::ast::Placeholder;
use crate::error::{Dialect, Error, ErrorKind};
use crate::parse::Rule;
use crate::properties::{Absence, Gap};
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
    /// Whether a rule writes its type.
    is_typed: bool,
    pub(crate) has_several_shapes: bool,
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
        Self::parse_each(&mut texts.into_iter(), dialect, &declared)
    }

    /// Not generic, so that it is compiled once.
    fn parse_each(
        texts: &mut dyn Iterator<Item = &str>,
        dialect: Dialect,
        declared: &dyn Fn(&ParsedField) -> Option<Declared>,
    ) -> (Self, Vec<(usize, Error)>) {
        let (mut rules, mut own) = (Vec::new(), Vec::new());
        for text in texts {
            let (rule, faults) = Rule::parse(text, dialect);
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

    /// The index of the field of each of a rule's placeholders.
    pub fn fields_of(&self, rule: &Rule) -> Vec<Option<usize>> {
        rule.placeholders
            .iter()
            .map(|placeholder| self.position(placeholder.name.as_ref()?))
            .collect()
    }

    /// The capture of each: its field's index, or a spare one for `<_>` and a field's later places.
    pub fn slots_of(&self, rule: &Rule) -> Vec<usize> {
        let (fields, mut spare) = (self.fields_of(rule), self.fields.len()..);
        let first_place = |at: usize| fields[at].filter(|_| !fields[..at].contains(&fields[at]));
        (0..fields.len()).filter_map(|at| first_place(at).or_else(|| spare.next())).collect()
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
            note(index, part_neighbours(rule, tight_shape));
        }
        errors
    }
}

impl ParsedField {
    fn new(name: &str, rule: usize, rules: &[Rule]) -> Self {
        let absence = rules
            .iter()
            .enumerate()
            .find_map(|(index, rule)| Some((index, absence_in(rule, name)?)));
        let (has_fraction, is_typed, has_several_shapes) = Default::default();
        Self {
            name: name.into(),
            ty: SharedType::text(),
            rule,
            absence,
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
        let name = self.ty.name();
        let is_one_word = name.chars().all(char::is_alphanumeric)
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

    /// Gives one of the field's places its final type.
    fn settle(&self, placeholder: &mut Placeholder, is_loose: bool) -> Result<(), Error> {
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

/// How a rule can leave the field called `name` without a value.
fn absence_in(rule: &Rule, name: &str) -> Option<Absence> {
    let mut otherwise = Some(Absence::NotInRule);
    for (placeholder, absence) in rule.placeholders.iter().zip(&rule.properties.absences) {
        if placeholder.name.as_deref() == Some(name) {
            if absence.is_some() {
                return *absence;
            }
            otherwise = None;
        }
    }
    otherwise
}

/// Makes sure that it shows where a field ends and the next starts.
fn part_neighbours(
    rule: &mut Rule,
    tight_shape: impl Fn(&Placeholder) -> Option<SharedType>,
) -> Result<(), Error> {
    let Rule { placeholders, properties, .. } = rule;
    let is_text = |placeholder: &Placeholder| placeholder.ty.form() == Form::Text;
    for &(left, gap, right) in &properties.neighbours {
        let Ok([left, right]) = placeholders.get_disjoint_mut([left, right]) else { continue };
        match gap {
            Gap::Comma => {
                // A field that is cut as text may yet be a number.
                let plain = |it: &Placeholder| {
                    it.ty.without_thousands().or(tight_shape(it)
                        .and_then(|ty| ty.without_thousands().map(|_| it.ty.clone())))
                };
                if let (Some(one), Some(other)) = (plain(left), plain(right)) {
                    (left.ty, right.ty) = (one, other);
                }
            }
            Gap::Nothing if is_text(left) && is_text(right) => {
                for side in [&mut *left, &mut *right] {
                    side.ty = tight_shape(side).unwrap_or_else(|| side.ty.clone());
                }
                if is_text(left) && is_text(right) {
                    return Err(Error::new(
                        ErrorKind::AdjacentText,
                        left.span.start..right.span.end,
                    ));
                }
            }
            Gap::Nothing => {}
        }
    }
    Ok(())
}
