//! The checked form of a type: everything that emitting needs.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote_spanned};
use statistician_syntax::shadowing::{self, Entry};
use statistician_syntax::types::Form;
use statistician_syntax::{
    self as syntax, Declared, Dialect, ErrorKind, NodeKind, Phrases, SharedType, caret,
};
use syn::Type;
use syn::spanned::Spanned;

use super::conversion::{Conversion, Source, all_filled};
use super::examples::{self, Candidate};
use super::fields::Checker;
use super::model::{Case, Field, Item, Ruled};
use super::record::Record;
use super::record_start;
use crate::errors::{Errors, drawn};
use crate::tokens::generated_at;

pub struct Plan<'i> {
    /// For a unit struct.
    pub record: Option<Record>,
    pub arms: Vec<Arm<'i>>,
    /// Where a record starts, if the type says.
    pub record_start: Option<TokenStream>,
    /// Whether a function of the user's may refuse any record.
    has_check: bool,
    pub has_errors: bool,
}

pub enum Arm<'i> {
    Ruled(Checked<'i>),
    Wrapping { variant: &'i Ident, ty: &'i Type },
}

pub struct Checked<'i> {
    pub ruled: &'i Ruled<'i>,
    pub kind: syntax::ParsedKind,
    pub fields: Vec<(Field, Source)>,
    /// Whether each rule is free of faults.
    is_sound: Vec<bool>,
    /// Whether no error was reported for it.
    is_valid: bool,
}

impl<'i> Plan<'i> {
    pub fn check(item: &'i Item<'i>, errors: &mut Errors) -> Self {
        let mut phrases = Phrases::default();
        for (name, text) in &item.phrases {
            phrases.define(name, &text.value());
        }
        let record_start = item
            .options
            .record
            .as_ref()
            .map(|option| record_start::check(option, &phrases, errors));
        let mut plan = Self {
            record: None,
            arms: Vec::new(),
            record_start,
            has_check: item.options.check.is_some(),
            has_errors: false,
        };
        for case in &item.cases {
            let arm = match case {
                Case::Ruled(ruled) => Arm::Ruled(plan.check_ruled(item, ruled, &phrases, errors)),
                Case::Wrapping { variant, ty } => Arm::Wrapping { variant, ty },
            };
            plan.arms.push(arm);
        }
        for (name, rule, error) in phrases.faults_of_unused(item.dialect()) {
            if let Some((_, literal)) = item.phrases.iter().find(|phrase| phrase.0 == name) {
                errors.add_syntax(literal, &rule, &error);
            }
        }
        let hidden = plan.report_unreachable(errors);
        let candidates: Vec<_> =
            plan.checked().map(|checked| checked.candidate(&hidden, plan.has_check)).collect();
        examples::check(item, &candidates, errors);
        if let Some(option) = item.options.display.as_ref().filter(|_| plan.has_roles()) {
            errors.add(
                option,
                "`display` cannot write a record that depends on several lines",
                "implement `Display` by hand",
            );
        } else if item.options.display.is_some() {
            report_unwritable(&plan, errors);
        }
        match &item.options.missing {
            Some(text) if item.options.display.is_none() => {
                errors.add(
                    text,
                    "`missing` is for writing, and the type has no `display`",
                    "add `display`",
                );
            }
            Some(text) if !matches!(&*text.value(), "" | "-") => {
                errors.add(
                    text,
                    "a rule could not read this back as a missing value",
                    r#"write `""` or `"-"`"#,
                );
            }
            Some(_) | None => {}
        }
        plan.has_errors = errors.len() > 0;
        plan
    }

    pub fn checked(&self) -> impl Iterator<Item = &Checked<'i>> {
        self.arms
            .iter()
            .filter_map(|arm| if let Arm::Ruled(checked) = arm { Some(checked) } else { None })
    }

    pub fn has_roles(&self) -> bool {
        self.checked().any(|checked| checked.ruled.has_roles())
    }

    fn check_ruled(
        &mut self,
        item: &Item<'_>,
        ruled: &'i Ruled<'i>,
        phrases: &Phrases,
        errors: &mut Errors,
    ) -> Checked<'i> {
        let errors_before = errors.len();
        let (kind, is_sound) = parse_rules(ruled, item.dialect(), phrases, errors);
        let (fields, sources) = if item.is_unit {
            let record = self.record.insert(Record::new(item, ruled, &kind, errors));
            let sources = Checker { item, ruled, kind: &kind, is_sound: &is_sound, errors }
                .generated(&record.fields);
            (record.fields.clone(), sources)
        } else {
            (
                ruled.fields.clone(),
                Checker { item, ruled, kind: &kind, is_sound: &is_sound, errors }.declared(),
            )
        };
        let is_valid = !ruled.lacks_rules && errors.len() == errors_before;
        Checked {
            ruled,
            kind,
            fields: fields.into_iter().zip(sources).collect(),
            is_sound,
            is_valid,
        }
    }

    /// Returns the structs and variants that have such a rule.
    fn report_unreachable(&self, errors: &mut Errors) -> Vec<&'i Ident> {
        let (mut entries, mut places) = (Vec::new(), Vec::new());
        for (number, checked) in self.checked().enumerate() {
            for (index, rule) in checked.kind.rules.iter().enumerate().filter(|rule| {
                checked.is_sound[rule.0] && checked.ruled.own_rules().contains(&rule.0)
            }) {
                let is_opaque = !checked.is_valid
                    || self.has_check
                    || rule.named().any(|(name, _)| checked.is_opaque(name));
                entries.push(Entry { rule, converter: is_opaque.then_some(number) });
                places.push((checked.ruled, index));
            }
        }
        let report = |(later, earlier): (usize, usize)| {
            let ((ruled, index), shadower) = (places[later], places[earlier].0.ident);
            let rule = entries[later].rule;
            let message = format_args!(
                "unreachable rule: an earlier rule of `{shadower}` takes all its lines"
            );
            let after = caret::head(&entries[earlier].rule.text, 68);
            let message =
                format_args!("{}\n  after: {after}", drawn(message, rule, &(0..rule.text.len())));
            errors.add(
                &ruled.rules[index],
                message,
                "the first rule that takes a line wins: move this one up, or remove it",
            );
            ruled.ident
        };
        shadowing::unreachable(&entries).into_iter().map(report).collect()
    }
}

impl Arm<'_> {
    /// An expression for the number of its rules.
    pub fn rule_count(&self) -> TokenStream {
        match self {
            Self::Ruled(checked) => checked.kind.rules.len().to_token_stream(),
            Self::Wrapping { ty, .. } => {
                quote_spanned!(generated_at(ty.span())=> <#ty as __bounds::Record>::RULE_COUNT)
            }
        }
    }
}

impl Checked<'_> {
    /// What the declarations of its fields add to its rules.
    pub fn declarations(&self) -> impl Iterator<Item = (&str, Declared<String>)> {
        self.kind
            .fields
            .iter()
            .filter_map(|field| Some((&*field.name, declaration(self.ruled, field)?)))
    }

    /// The fields that are cut as text unless the compiler finds their type to be an enum of words,
    /// by their index among the kind's flat fields.
    pub fn may_be_words(&self, is_generic: &dyn Fn(&Type) -> bool) -> Vec<(usize, Type)> {
        let candidates = all_filled(&self.fields).into_iter().filter_map(|(field, filled)| {
            let one_line = field.collect.as_ref().and_then(|_| field.of_one_line(&filled.ty));
            let field = one_line.as_ref().unwrap_or(field);
            let (conversion, ty) = filled.conversion.of_one(field.value_type());
            let is_text = filled.ty.form() == Form::Text && filled.ty.phrase().is_none();
            (matches!(conversion, Conversion::Probe) && is_text && !is_generic(ty))
                .then(|| (filled.index, ty.clone()))
        });
        candidates.collect()
    }

    fn is_opaque(&self, name: &str) -> bool {
        self.fields.iter().any(|(field, source)| {
            matches!(source, Source::Placeholder(filled) if filled.conversion.is_opaque())
                && name.split('.').next() == Some(&field.name)
        })
    }

    fn candidate(&self, hidden: &[&Ident], has_check: bool) -> Candidate<'_> {
        let opaque =
            self.kind.fields.iter().map(|field| &*field.name).filter(|name| self.is_opaque(name));
        Candidate {
            ruled: self.ruled,
            kind: self.is_valid.then_some(&self.kind),
            opaque: opaque.collect(),
            has_check,
            is_hidden: hidden.contains(&self.ruled.ident),
        }
    }
}

/// Reports the rules that `display` cannot write.
fn report_unwritable(plan: &Plan<'_>, errors: &mut Errors) {
    for Checked { ruled, kind, .. } in plan.checked().filter(|checked| checked.ruled.word.is_none())
    {
        for (literal, rule) in ruled.rules.iter().zip(&kind.rules) {
            if let Some(span) = required_drop(rule, &rule.nodes) {
                let message = drawn("`display` cannot write a dropped field", rule, &span);
                errors.add(literal, message, "give the field a name, or put it in `[...]`");
            }
        }
    }
}

/// The first `<_>` outside `[...]`.
fn required_drop(rule: &syntax::Rule, nodes: &[syntax::Node]) -> Option<syntax::Span> {
    nodes.iter().find_map(|node| match &node.kind {
        NodeKind::Field(index) => {
            rule.placeholders[*index].name.is_none().then(|| node.span.clone())
        }
        NodeKind::Alternatives(branches) if branches.iter().any(Vec::is_empty) => None,
        NodeKind::Alternatives(branches) => {
            branches.iter().find_map(|branch| required_drop(rule, branch))
        }
        NodeKind::Literal(_) | NodeKind::Blanks | NodeKind::LineBreak | NodeKind::Mark(_) => None,
    })
}

/// The kind, and whether each of its rules is free of faults.
fn parse_rules(
    ruled: &Ruled<'_>,
    dialect: Dialect,
    phrases: &Phrases,
    errors: &mut Errors,
) -> (syntax::ParsedKind, Vec<bool>) {
    let texts: Vec<String> = ruled.rules.iter().map(syn::LitStr::value).collect();
    let declared = |field: &syntax::ParsedField| {
        declaration(ruled, field)?.try_map(|name| SharedType::named(name))
    };
    let (mut kind, faults) = syntax::ParsedKind::parse_with(
        &mut texts.iter().map(String::as_str),
        dialect,
        phrases,
        &declared,
    );
    let mut is_sound = vec![true; texts.len()];
    for (rule, fault) in faults {
        if let ErrorKind::TwoTypes { name, .. } = &fault.kind
            && ruled.fields.iter().any(|field| field.name == *name && field.collect.is_some())
            && let Some((index, list)) = kind.position(name).zip(common_list(&kind, name))
        {
            kind.fields[index].ty = list;
            continue;
        }
        errors.add_syntax(&ruled.rules[rule], &kind.rules[rule], &fault);
        is_sound[rule] = false;
    }
    (kind, is_sound)
}

/// A list of a type with a shape, if every typed place of a field has that type or a list of it.
fn common_list(kind: &syntax::ParsedKind, name: &str) -> Option<SharedType> {
    let places =
        kind.rules.iter().flat_map(|rule| rule.named()).filter(|it| it.0 == name && it.1.is_typed);
    let types: Vec<_> = places.map(|place| &place.1.ty).collect();
    let list = *types.iter().find(|ty| ty.as_list().is_some() && ty.form() != Form::Text)?;
    let item = |ty: &SharedType| ty.as_list().map_or(ty.name(), |list| list.item.name());
    let is_alike = |ty: &&SharedType| {
        item(ty) == item(list) && (ty.as_list().is_none() || ty.value_type() == list.value_type())
    };
    types.iter().all(is_alike).then(|| list.clone())
}

fn declaration(ruled: &Ruled<'_>, placeholder: &syntax::ParsedField) -> Option<Declared<String>> {
    ruled.fields.iter().find(|field| field.name == placeholder.name)?.declaration(placeholder)
}
