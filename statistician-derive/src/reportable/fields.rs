//! Checks declared fields against the placeholders of their rules.

use quote::ToTokens;
use statistician_syntax::types::Form;
use statistician_syntax::value::ValueType;
use statistician_syntax::{
    self as syntax, Absence, Declared, FlatField, Gap, SharedType, spelling,
};
use syn::{Type, parse_quote};

use super::class::{Class, Items, is_static, shape_of};
use super::conversion::{Conversion, Filled, Source};
use super::model::{Field, Item, Ruled};
use super::record::{make_field, parse_type};
use crate::errors::{Errors, drawn};
use crate::tokens::{inside, written};

impl Field {
    /// The type that its text converts to: its own, or what it is an `Option` of.
    pub fn value_type(&self) -> &Type {
        inside(&self.ty, "Option").unwrap_or(&self.ty)
    }

    pub fn is_option(&self) -> bool {
        inside(&self.ty, "Option").is_some()
    }

    /// For a field that collects: the field that one line fills. That is an item, or a list of them.
    pub fn of_one_line(&self, placeholder: &SharedType) -> Option<Self> {
        let Items { ty, are_optional, .. } = Items::of(&self.ty)
            .filter(|items| items.array_length.is_none() && !self.is_option())?;
        let item = if are_optional { parse_quote!(::core::option::Option<#ty>) } else { ty };
        let ty = if placeholder.as_list().is_some() {
            parse_quote!(::std::vec::Vec<#item>)
        } else {
            item
        };
        Some(Self { ty, ..self.clone() })
    }

    /// Whether it has a value of its own where its placeholder gives none. A list is then empty.
    pub fn may_be_absent(&self, placeholder: &SharedType) -> bool {
        let is_list = placeholder.as_list().is_some() && self.with.is_none();
        self.is_option()
            || self.default.is_some()
            || is_list && Items::of(&self.ty).is_none_or(|items| items.array_length.is_none())
    }

    /// What it adds to its placeholder, with types by their names in rules.
    pub fn declaration(&self, placeholder: &syntax::ParsedField) -> Option<Declared<String>> {
        match placeholder.ty.as_list() {
            _ if self.with.is_some() => Some(Declared::Converter),
            Some(_) => shape_of(&Items::of(self.value_type())?.ty),
            None if self.collect.is_some() => shape_of(&Items::of(&self.ty)?.ty),
            None => shape_of(self.value_type()),
        }
    }
}

pub struct Checker<'c> {
    pub item: &'c Item<'c>,
    pub ruled: &'c Ruled<'c>,
    pub kind: &'c syntax::ParsedKind,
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
                if is_valid && !field.is_incomplete {
                    self.report_unfilled(field);
                }
                Source::Unknown
            }
        };
        fields.iter().map(source).collect()
    }

    fn report_unfilled(&mut self, field: &Field) {
        let (name, owner) = (&field.name, self.ruled.ident);
        let braces = self.kind.rules.iter().enumerate().find_map(|(index, rule)| {
            let start = [format!("{{{name}}}"), format!("{{{name}:"), "{}".into()]
                .iter()
                .find_map(|it| rule.text.find(it))?;
            Some((index, start..start + rule.text[start..].find('}')? + 1))
        });
        if let Some((rule, span)) = braces {
            let message = drawn(
                "braces are plain text in a rule, and make no field",
                &self.kind.rules[rule],
                &span,
            );
            return self.errors.add(
                &self.ruled.rules[rule],
                message,
                format_args!("write `<{name}>`"),
            );
        }
        let message = format_args!("no rule of `{owner}` has a placeholder for the field `{name}`");
        let help =
            format_args!("add `<{name}>` to a rule, or give the field `#[reportable(default)]`");
        self.errors.add(&field.member, message, help);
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
            // A variant need not have the fields of the enum's headings.
            if self.kind.rules[self.ruled.shared_headings..]
                .iter()
                .all(|it| it.placeholder(name).is_none())
            {
                continue;
            }
            let unused =
                names.iter().map(String::as_str).filter(|name| rule.placeholder(name).is_none());
            let meant = spelling::nearest(name, unused);
            let help = match meant {
                Some(meant) => format!("did you mean `{meant}`?"),
                None if names.first().is_some_and(|first| first == "0") => {
                    // The field that it was meant for would be a second error.
                    misspelt.extend(
                        names.iter().filter(|name| rule.placeholder(name).is_none()).cloned(),
                    );
                    "the fields of a tuple are `<0>`, `<1>` and so on".into()
                }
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
        if !self.has_sound_options(field, placeholder) {
            return Source::Unknown;
        }
        let one_line = field.collect.as_ref().and_then(|_| field.of_one_line(&placeholder.ty));
        let conversion = self.conversion(one_line.as_ref().unwrap_or(field), index);
        let (own, rules) = (self.ruled.own_rules(), &self.kind.rules);
        let mut others = rules[..own.start].iter().chain(&rules[own.end..]);
        let has_other_lines = field.carry.is_some()
            || one_line.is_some()
            || others.any(|rule| rule.placeholder(&field.name).is_some());
        let absence =
            own.into_iter().find_map(|rule| Some((rule, rules[rule].absence(&field.name)?)));
        let absence = absence.filter(|_| {
            !has_other_lines && !placeholder.is_flag && !field.may_be_absent(&placeholder.ty)
        });
        if let Some((rule, absence)) = absence.filter(|_| checks_absence) {
            self.report_absence(field, rule, absence);
        }
        let (Some(conversion), None) = (conversion, absence) else { return Source::Unknown };
        let has_thousands =
            !matches!(conversion, Conversion::Probe) || !self.has_comma_to_number(field);
        let filled = Filled::new(self.kind, &self.kind.flat_fields(), index, conversion);
        Source::Placeholder(Filled { has_thousands, ..filled })
    }

    /// Reports a `carry` or a `collect` that makes no sense, and says whether there was none.
    fn has_sound_options(&mut self, field: &Field, placeholder: &syntax::ParsedField) -> bool {
        let name = &field.name;
        let is_in_heading = self.kind.rules[..self.ruled.headings]
            .iter()
            .any(|rule| rule.placeholder(name).is_some());
        let (option, message, help) = match (&field.carry, &field.collect) {
            (Some(option), Some(_)) => (
                option,
                format!("`{name}` cannot both be carried and collect"),
                "remove one of them",
            ),
            (Some(option), _) | (_, Some(option)) if is_in_heading => (
                option,
                format!("`{option}` does not apply to `{name}`, which a heading gives"),
                "remove it",
            ),
            (_, Some(option)) if field.of_one_line(&placeholder.ty).is_none() => (
                option,
                format!("`{name}` cannot collect values"),
                "declare it as a `Vec`, or another collection",
            ),
            _ => return true,
        };
        self.errors.add(option, message, help);
        false
    }

    /// Whether only a comma parts the field from a number, or from another field of its own type.
    fn has_comma_to_number(&self, field: &Field) -> bool {
        let declared = |name: &String| {
            self.ruled
                .fields
                .iter()
                .find(|field| field.name == *name)
                .map(|it| written(it.value_type()))
        };
        self.kind.rules.iter().any(|rule| {
            let pairs = rule.properties.neighbours.iter().filter(|pair| pair.1 == Gap::Comma);
            pairs.flat_map(|pair| [(pair.0, pair.2), (pair.2, pair.0)]).any(|(own, other)| {
                let other = &rule.placeholders[other];
                rule.placeholders[own].name.as_ref() == Some(&field.name)
                    && (other.ty.without_thousands().is_some()
                        || other.name.as_ref().and_then(declared) == declared(&field.name))
            })
        })
    }

    fn conversion(&mut self, field: &Field, index: usize) -> Option<Conversion> {
        let placeholder = &self.kind.fields[index];
        let (name, ty, rule) = (&placeholder.name, &placeholder.ty, placeholder.rule);
        if field.is_incomplete {
            return None;
        }
        if let Some(function) = field.with.clone() {
            if !placeholder.fields.is_empty() {
                let message = format_args!("`{name}` is a record, which `with` cannot convert");
                self.add_drawn(
                    function,
                    message,
                    rule,
                    name,
                    "declare a struct with the fields of the phrase",
                );
                return None;
            }
            return Some(Conversion::With { function, placeholder: ty.clone() });
        }
        let (declared, literal) = (field.value_type(), &self.ruled.rules[rule]);
        // A list is checked by its items.
        let items = ty.as_list().zip(Items::of(declared));
        let (one, declared_one) =
            items.as_ref().map_or((ty, declared), |(list, items)| (&list.item, &items.ty));
        let class = Class::of(declared_one);
        if matches!(class, Class::Str | Class::Cow) && is_static(declared_one) {
            let message =
                format_args!("`{name}` cannot be `'static`: its text comes from the line");
            self.errors.add(
                declared_one,
                message,
                "give the type a lifetime `'a` and declare `&'a str`, or declare a `String`",
            );
            return None;
        }
        let mut agrees = true;
        if let ValueType::Rust(source) = one.value_type() {
            let named = parse_type(&source, literal.span()).map(|named| Class::of(&named));
            let named = named
                .map_err(|(message, help)| self.add_drawn(literal, message, rule, name, help))
                .ok()?;
            agrees = class == named || class.is_unknown() && named.is_unknown();
        }
        let inner = self.inner_fields(self.kind, &self.kind.flat_fields(), index, rule)?;
        let conversion = Conversion::choose(ty, declared, inner).filter(|_| agrees);
        if conversion.is_none() && self.is_sound[rule] {
            let (message, help) = match &items {
                Some((list, items)) if list.items_may_be_missing && !items.are_optional => (
                    format!("the items of `{name}` must be `Option`s: they have a `?`"),
                    format!("declare each as `Option<{}>`", written(declared_one)),
                ),
                _ => disagreement(name, one, &class, &written(declared_one)),
            };
            self.add_drawn(declared_one, message, rule, name, &help);
        }
        conversion
    }

    /// The fields of the record, or of the records in the list, that is the flat field `index`.
    ///
    /// The macro cannot see a struct of the user's, so they have the types that it would generate.
    fn inner_fields(
        &mut self,
        kind: &syntax::ParsedKind,
        flat: &[FlatField<'_>],
        index: usize,
        rule: usize,
    ) -> Option<Vec<(Field, Source)>> {
        let items = flat[index].field.items.as_deref().map(|items| (items, items.flat_fields()));
        let (kind, flat, inner) = match &items {
            Some((items, flat)) => (*items, &flat[..], 0..items.fields.len()),
            None => (kind, flat, flat[index].inner.clone()),
        };
        let (literal, mut fields) = (&self.ruled.rules[rule], Vec::new());
        for index in inner {
            let FlatField { path, field: parsed, .. } = &flat[index];
            let made = make_field(self.item, index, parsed, literal).map_err(|(message, help)| {
                let place =
                    kind.rules.iter().find_map(|rule| Some((rule, rule.placeholder(path)?)));
                if let Some((rule, placeholder)) = place {
                    self.errors.add(literal, drawn(message, rule, &placeholder.span), help);
                }
            });
            let (field, inner) = (made.ok()?, self.inner_fields(kind, flat, index, rule)?);
            let conversion = Conversion::choose(&parsed.ty, field.value_type(), inner)?;
            fields.push((field, Source::Placeholder(Filled::new(kind, flat, index, conversion))));
        }
        Some(fields)
    }

    fn report_absence(&mut self, field: &Field, rule: usize, absence: Absence) {
        let (name, ty) = (&field.name, written(&field.ty));
        let reason = match absence {
            Absence::Marked => "its placeholder has a `?`",
            Absence::InBrackets => "it stands inside `[...]`, which is optional",
            Absence::InOneBranch => "another branch of its group has no placeholder for it",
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
    placeholder: &SharedType,
    class: &Class,
    declared: &str,
) -> (String, String) {
    let message = format!(
        "`{name}` has two types: `{declared}` here, and `{}` in its rule",
        placeholder.name().replace("::core::primitive::", "")
    );
    let help = match placeholder.value_type() {
        ValueType::Text { has_escapes: true } if *class == Class::Str => {
            let help = "declare it as `Cow<str>`, which borrows where it can, or as `String`";
            return (
                format!("`{name}` cannot be a `&str`: `quoted` text may have escapes to undo"),
                help.into(),
            );
        }
        ValueType::Time(kind) => format!("this format gives a jiff `{kind:?}`: declare that"),
        ValueType::Integer(_) | ValueType::Size
            if !matches!(placeholder.form(), Form::Decimal { .. }) =>
        {
            "declare it as an integer type".into()
        }
        ValueType::Duration => "declare it as `std::time::Duration`".into(),
        ValueType::List { .. } => "declare it as a `Vec`, another collection or an array".into(),
        ValueType::Record(_) => {
            "declare a struct with the fields of the phrase, and name that here".into()
        }
        ValueType::Pairs => {
            "declare it as `Pairs`, as a map, or as a type that has `Deserialize`".into()
        }
        ValueType::Json => {
            "declare it as `serde_json::Value`, or as a type that has `Deserialize`".into()
        }
        ValueType::Text { .. }
        | ValueType::Integer(_)
        | ValueType::Size
        | ValueType::F32
        | ValueType::F64
        | ValueType::Bool
        | ValueType::Ip
        | ValueType::Rust(_) => {
            format!("make them agree, or write just `<{name}>` and let the field give the type")
        }
    };
    (message, help)
}
