//! Checks declared fields against the placeholders of their rules.

use quote::ToTokens;
use statistician_syntax::types::Form;
use statistician_syntax::value::ValueType;
use statistician_syntax::{self as syntax, Absence, FieldType, spelling};
use syn::Type;

use super::conversion::{Class, Conversion};
use super::model::{Field, Ruled};
use super::record::parse_type;
use crate::errors::{Errors, drawn};
use crate::tokens::{inside, written};

/// Where a field's value comes from.
pub enum Source {
    Placeholder {
        /// The index of the field in the kind.
        index: usize,
        /// Whether a rule can leave it without a value.
        may_be_absent: bool,
        conversion: Conversion,
    },
    Default,
    /// An error has been reported for it.
    Unknown,
}

impl Field {
    /// The type that its text converts to: its own, or what it is an `Option` of.
    pub fn value_type(&self) -> &Type {
        inside(&self.ty, "Option").unwrap_or(&self.ty)
    }

    pub fn is_option(&self) -> bool {
        inside(&self.ty, "Option").is_some()
    }

    /// The shape that its type gives a placeholder which has none.
    pub fn shape(&self) -> Option<FieldType> {
        match Class::of(self.value_type()) {
            Class::Shaped(shape) if self.with.is_none() => Some(shape),
            _ => None,
        }
    }
}

pub struct Checker<'c> {
    pub ruled: &'c Ruled<'c>,
    pub kind: &'c syntax::Kind,
    /// Whether each rule is free of faults. What was guessed from the others is no ground for more.
    pub is_sound: &'c [bool],
    pub errors: &'c mut Errors,
}

impl Checker<'_> {
    /// The source of each declared field.
    pub fn declared(&mut self) -> Vec<Source> {
        let misspelt = self.report_stray_placeholders();
        let is_valid = !self.ruled.lacks_rules && !self.is_sound.contains(&false);
        let fields = &self.ruled.fields;
        let source = |field: &Field| match self.kind.position(&field.name) {
            _ if misspelt.contains(&field.name) => Source::Unknown,
            Some(index) => self.filled(field, index, is_valid),
            None if field.default.is_some() => Source::Default,
            None => {
                if is_valid {
                    let (name, owner) = (&field.name, self.ruled.ident);
                    let message = format_args!(
                        "no rule of `{owner}` has a placeholder for the field `{name}`"
                    );
                    let help = format_args!(
                        "add `<{name}>` to a rule, or give the field `#[reportable(default)]`"
                    );
                    self.errors.add(&field.ident, message, help);
                }
                Source::Unknown
            }
        };
        fields.iter().map(source).collect()
    }

    /// The source of each field of a generated record.
    pub fn generated(&mut self, fields: &[Field]) -> Vec<Source> {
        let source = |field: &Field| {
            self.kind
                .position(&field.name)
                .map_or(Source::Unknown, |index| self.filled(field, index, false))
        };
        fields.iter().map(source).collect()
    }

    /// Reports the placeholders that have no field, and returns the fields that they misspell.
    fn report_stray_placeholders(&mut self) -> Vec<String> {
        let names: Vec<String> = self.ruled.fields.iter().map(|field| field.name.clone()).collect();
        let mut misspelt = Vec::new();
        for stray in self.kind.fields.iter().filter(|field| !names.contains(&field.name)) {
            let (name, rule) = (&stray.name, &self.kind.rules[stray.rule]);
            let unused =
                names.iter().map(String::as_str).filter(|name| rule.placeholder(name).is_none());
            let meant = spelling::nearest(name, unused);
            let help = match meant {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("declare a field `{name}`, or drop the text with `<_>`"),
            };
            misspelt.extend(meant.map(String::from));
            if self.is_sound[stray.rule] {
                let message = format_args!(
                    "`{}` has no field for the placeholder `<{name}>`",
                    self.ruled.ident
                );
                self.add_drawn(&self.ruled.rules[stray.rule], message, stray.rule, name, &help);
            }
        }
        misspelt
    }

    fn filled(&mut self, field: &Field, index: usize, checks_absence: bool) -> Source {
        let placeholder = &self.kind.fields[index];
        let conversion = self.conversion(field, placeholder);
        let absence = placeholder.absence.filter(|_| !field.is_option() && field.default.is_none());
        if let Some((rule, absence)) = absence.filter(|_| checks_absence) {
            self.report_absence(field, rule, absence);
        }
        match conversion {
            Some(conversion) if absence.is_none() => Source::Placeholder {
                index,
                may_be_absent: placeholder.absence.is_some(),
                conversion,
            },
            _ => Source::Unknown,
        }
    }

    fn conversion(&mut self, field: &Field, placeholder: &syntax::Field) -> Option<Conversion> {
        let (name, ty, rule) = (&placeholder.name, &placeholder.ty, placeholder.rule);
        if let Some(function) = field.with.clone() {
            return Some(Conversion::With { function, placeholder: ty.clone() });
        }
        let (declared, literal) = (field.value_type(), &self.ruled.rules[rule]);
        let class = Class::of(declared);
        let agrees = match ty.value_type() {
            ValueType::Rust(source) => match parse_type(&source, literal.span()) {
                Ok(named) => {
                    class == Class::of(&named)
                        || class.is_unknown() && Class::of(&named).is_unknown()
                }
                Err((message, help)) => {
                    self.add_drawn(literal, message, rule, name, help);
                    return None;
                }
            },
            _ => true,
        };
        let conversion = Conversion::choose(ty, &class).filter(|_| agrees);
        if conversion.is_none() && self.is_sound[rule] {
            let (message, help) = disagreement(name, ty, &class, &written(declared));
            self.add_drawn(declared, message, rule, name, &help);
        }
        conversion
    }

    fn report_absence(&mut self, field: &Field, rule: usize, absence: Absence) {
        let (name, ty) = (&field.name, written(&field.ty));
        let reason = match absence {
            Absence::Marked => "its placeholder has a `?`",
            Absence::InBrackets => "it stands inside `[...]`, which is optional",
            Absence::NotInRule => "this rule has no placeholder for it",
        };
        let mut help = format!("declare it as `Option<{ty}>`, or give it `#[reportable(default)]`");
        if absence == Absence::InBrackets {
            help += "\n  help: if the brackets are text in the log, escape them in a raw string: r\"\\[...\\]\"";
        }
        self.add_drawn(
            &field.ty,
            format_args!("`{name}` must be an `Option`: {reason}"),
            rule,
            name,
            &help,
        );
    }

    /// Reports a mistake in `place`, and draws a rule with its placeholder `name`, or all of it.
    fn add_drawn(
        &mut self,
        place: impl ToTokens,
        message: impl std::fmt::Display,
        rule: usize,
        name: &str,
        help: &str,
    ) {
        let rule = &self.kind.rules[rule];
        let span = rule.placeholder(name).map_or(0..rule.text.len(), |found| found.span.clone());
        self.errors.add(place, drawn(message, rule, &span), help);
    }
}

/// The message and the help for a field whose declared type its placeholder cannot give.
fn disagreement(
    name: &str,
    placeholder: &FieldType,
    class: &Class,
    declared: &str,
) -> (String, String) {
    let message =
        format!("`{name}` has two types: `{declared}` here, and `{placeholder}` in its rule");
    match placeholder.value_type() {
        ValueType::Text { has_escapes: true } if *class == Class::Str => (
            format!("`{name}` cannot be a `&str`: `quoted` text may have escapes to undo"),
            "declare it as `Cow<str>`, which borrows where it can, or as `String`".into(),
        ),
        ValueType::Time(kind) => {
            (message, format!("this format gives a jiff `{kind:?}`: declare that"))
        }
        ValueType::Integer(_) if placeholder.form() != Form::Decimal => {
            (message, "declare it as an integer type".into())
        }
        _ => (
            message,
            format!("make them agree, or write just `<{name}>` and let the field give the type"),
        ),
    }
}
