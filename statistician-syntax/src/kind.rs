//! A group of rules that fill the same fields.

use std::collections::HashMap;

use crate::ast::Placeholder;
use crate::error::{Dialect, Error, ErrorKind};
use crate::parse::Rule;
use crate::properties::Absence;
use crate::types::{FieldType, Form};

/// Rules with the union of their fields.
#[derive(Clone, Debug)]
pub struct Kind {
    /// The rules. Each named placeholder has the type of its field.
    pub rules: Vec<Rule>,
    /// The fields, in order of first appearance.
    pub fields: Vec<Field>,
}

/// A field of a [`Kind`].
#[derive(Clone, Debug)]
pub struct Field {
    /// Its name.
    pub name: String,
    /// Its one type.
    pub ty: FieldType,
    /// The rule that writes its type, or else the first that has it.
    pub rule: usize,
    /// The first rule that can leave it without a value, and how.
    pub absence: Option<(usize, Absence)>,
}

impl Kind {
    /// Parses the rules of one kind, and lists their faults, each with the index of its rule.
    ///
    /// `declared` gives the type of a field for which no rule writes one. A kind with faults must
    /// not be matched, but still has the fields that could be made out.
    pub fn parse<'t>(
        texts: impl IntoIterator<Item = &'t str>,
        dialect: Dialect,
        declared: impl Fn(&str) -> Option<FieldType>,
    ) -> (Self, Vec<(usize, Error)>) {
        let (rules, own): (Vec<_>, Vec<_>) =
            texts.into_iter().map(|text| Rule::parse(text, dialect)).unzip();
        let (kind, mut errors) = Self::join(rules, declared);
        // What was guessed from a bad rule is no ground for another fault.
        errors.retain(|(rule, error)| {
            let typed_by = match &error.kind {
                ErrorKind::TwoTypes { name, .. } => {
                    kind.position(name).map(|at| kind.fields[at].rule)
                }
                _ => None,
            };
            own[*rule].is_empty() && typed_by.is_none_or(|rule| own[rule].is_empty())
        });
        for (rule, faults) in own.into_iter().enumerate() {
            errors.extend(faults.into_iter().map(|fault| (rule, fault)));
        }
        errors.sort_by_key(|error| error.0);
        (kind, errors)
    }

    fn join(
        mut rules: Vec<Rule>,
        declared: impl Fn(&str) -> Option<FieldType>,
    ) -> (Self, Vec<(usize, Error)>) {
        let mut errors = Vec::new();
        let mut fields: Vec<Field> = Vec::new();
        let mut positions = HashMap::new();
        for (index, rule) in rules.iter().enumerate() {
            for (name, placeholder) in rule.named() {
                let position = *positions.entry(name.to_owned()).or_insert(fields.len());
                if position == fields.len() {
                    let absence = absence(&rules, name);
                    fields.push(Field {
                        name: name.into(),
                        ty: FieldType::text(),
                        rule: index,
                        absence,
                    });
                }
                errors.extend(fields[position].adopt(placeholder, index).map(|e| (index, e)));
            }
        }
        for field in fields.iter_mut().filter(|field| field.ty.is_plain_text()) {
            field.ty = declared(&field.name).unwrap_or_else(FieldType::text);
        }
        for (index, rule) in rules.iter_mut().enumerate() {
            for placeholder in &mut rule.placeholders {
                if let Some(name) = &placeholder.name {
                    placeholder.ty = fields[positions[name]].ty.clone();
                }
            }
            errors.extend(adjacent_text(rule).map(|error| (index, error)));
        }
        (Self { rules, fields }, errors)
    }

    /// The index of the field called `name`.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == name)
    }
}

impl Field {
    /// Takes the type that `placeholder` writes, unless the field has another.
    fn adopt(&mut self, placeholder: &Placeholder, rule: usize) -> Option<Error> {
        if placeholder.ty.is_plain_text() || placeholder.ty == self.ty {
            return None;
        }
        if self.ty.is_plain_text() {
            (self.ty, self.rule) = (placeholder.ty.clone(), rule);
            return None;
        }
        let (here, earlier) = (placeholder.ty.to_string(), self.ty.to_string());
        let kind = ErrorKind::TwoTypes { name: self.name.clone(), here, earlier };
        Some(Error::new(kind, placeholder.span.clone()))
    }
}

fn absence(rules: &[Rule], name: &str) -> Option<(usize, Absence)> {
    rules.iter().enumerate().find_map(|(index, rule)| {
        let place = rule.placeholders.iter().position(|field| field.name.as_deref() == Some(name));
        Some((index, place.map_or(Some(Absence::NotInRule), |at| rule.properties.absences[at])?))
    })
}

/// The first two shapeless fields that have nothing but brackets between them.
fn adjacent_text(rule: &Rule) -> Option<Error> {
    rule.properties.neighbours.iter().find_map(|&(left, right)| {
        let [left, right] = [left, right].map(|index| &rule.placeholders[index]);
        (left.ty.form() == Form::Text && right.ty.form() == Form::Text)
            .then(|| Error::new(ErrorKind::AdjacentText, left.span.start..right.span.end))
    })
}
