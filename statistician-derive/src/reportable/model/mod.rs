//! What the user wrote.

mod table;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use statistician_syntax::Dialect;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Fields, LitStr, Member, Meta, Path, Token, Type};

use super::words::Style;
use crate::errors::Errors;
use crate::options::{Options, RecordOption};
use crate::tokens::plain;

pub struct Item<'i> {
    pub input: &'i DeriveInput,
    pub options: Options,
    /// Whether it is a unit struct, which gets a generated record.
    pub is_unit: bool,
    /// Whether `scan!` has made it.
    pub is_hidden: bool,
    /// The variants that are never parsed.
    pub skipped: Vec<&'i Ident>,
    /// The struct, or the variants of the enum that make sense.
    pub cases: Vec<Case<'i>>,
    /// The name and the text of each phrase.
    pub phrases: Vec<(String, LitStr)>,
    /// The examples on an enum itself.
    pub examples: Vec<LitStr>,
    /// Whether a variant had to be left out.
    pub is_partial: bool,
}

pub enum Case<'i> {
    Ruled(Ruled<'i>),
    Wrapping { variant: &'i Ident, ty: &'i Type },
}

/// A struct or a variant with rules of its own.
pub struct Ruled<'i> {
    pub ident: &'i Ident,
    pub is_variant: bool,
    /// Its headings, then its own rules, and then its details.
    pub rules: Vec<LitStr>,
    pub headings: usize,
    /// How many of the headings stand on the enum.
    pub shared_headings: usize,
    pub details: usize,
    /// How its table is written, and the column of each rule.
    pub table: Option<(String, Vec<String>)>,
    pub examples: Vec<LitStr>,
    pub fields: Vec<Field>,
    /// Whether a rule is missing or could not be read, which has been reported.
    pub lacks_rules: bool,
    /// Its name as a line has it, if its rule is made from that.
    pub word: Option<String>,
}

#[derive(Clone)]
pub struct Field {
    pub member: Member,
    /// As rules spell it, which rustc may normalise in `member`.
    pub name: String,
    pub ty: Type,
    /// An empty stream stands for `Default::default()`.
    pub default: Option<TokenStream>,
    pub with: Option<Path>,
    pub carry: Option<Ident>,
    pub collect: Option<Ident>,
    /// Whether one of its options could not be read, which has been reported.
    pub is_incomplete: bool,
}

impl<'i> Item<'i> {
    pub fn read(input: &'i DeriveInput, is_hidden: bool, errors: &mut Errors) -> Self {
        let is_unit =
            matches!(&input.data, Data::Struct(data) if matches!(data.fields, Fields::Unit));
        let own: &[&str] = match &input.data {
            _ if is_unit => &["name", "derive", "attr", "borrow"],
            Data::Enum(_) => &["words"],
            Data::Struct(data) if matches!(data.fields, Fields::Named(_)) => &["table"],
            Data::Struct(_) | Data::Union(_) => &[],
        };
        let allowed = [own, &["display", "missing", "check", "record", "crate"]].concat();
        let options = Options::read(&input.attrs, "reportable", &allowed, errors);
        let mut item = Self {
            input,
            options,
            is_unit,
            is_hidden,
            skipped: Vec::new(),
            cases: Vec::new(),
            phrases: phrases(&input.attrs, errors),
            examples: Vec::new(),
            is_partial: false,
        };
        match &input.data {
            Data::Struct(data) if let Some(format) = &item.options.table => {
                let ruled = table::read(input, &data.fields, format, &item.options, errors);
                item.cases.push(Case::Ruled(ruled));
            }
            Data::Struct(data) => {
                let ruled = Ruled::read(&input.ident, &input.attrs, &data.fields, false, errors);
                for attribute in ["heading", "detail"].into_iter().filter(|_| is_unit) {
                    let help =
                        "declare the fields, so that their types say which may have no value";
                    forbid(&input.attrs, attribute, "a unit struct", help, errors);
                }
                item.cases.push(Case::Ruled(ruled));
            }
            Data::Enum(data) => item.read_enum(data, errors),
            Data::Union(data) => {
                errors.add(
                    data.union_token,
                    "a union cannot be `Reportable`",
                    "use an enum, with a variant for each kind of line",
                );
            }
        }
        item
    }

    pub fn dialect(&self) -> Dialect {
        let is_one_line = |record: &RecordOption| matches!(record, RecordOption::Mode(mode) if mode.value() == "line");
        Dialect { is_multiline: !self.options.record.iter().all(is_one_line), ..Dialect::DERIVE }
    }

    fn read_enum(&mut self, data: &'i syn::DataEnum, errors: &mut Errors) {
        let DeriveInput { ident, attrs, .. } = self.input;
        let misplaced =
            forbid(attrs, "rule", "an enum", "put it on the variant that it makes", errors);
        self.examples = literals(attrs, "example", errors);
        if data.variants.is_empty() && !misplaced {
            errors.add(
                ident,
                format_args!("`{ident}` has no variants, and so no rules"),
                "add a variant with a `#[rule(\"...\")]`",
            );
        }
        forbid(
            attrs,
            "detail",
            "an enum",
            "put it on the variant whose records it adds to",
            errors,
        );
        let headings = literals(attrs, "heading", errors);
        if !data.variants.iter().any(|variant| named(&variant.attrs, "rule").next().is_some()) {
            forbid(
                attrs,
                "heading",
                "an enum whose variants have no rules",
                "put it on the types that they wrap",
                errors,
            );
        }
        let style = self.options.words.as_ref().map(|literal| Style::read(literal, errors));
        for syn::Variant { ident, attrs, fields, .. } in &data.variants {
            forbid(
                attrs,
                "phrase",
                "a variant",
                "put it on the enum, whose variants all share it",
                errors,
            );
            if Options::read(attrs, "reportable", &["skip"], errors).skip.is_some() {
                for attribute in ["rule", "example"] {
                    forbid(
                        attrs,
                        attribute,
                        "a skipped variant",
                        "remove it, or the `skip`",
                        errors,
                    );
                }
                self.skipped.push(ident);
                continue;
            }
            let has_rules = named(attrs, "rule").next().is_some();
            let case = match fields {
                Fields::Unnamed(wrapped) if wrapped.unnamed.len() == 1 && !has_rules => {
                    let help = "its rules cannot be seen from here: put the example on the type that has them";
                    forbid(attrs, "example", "a variant that wraps a record", help, errors);
                    Options::read(&wrapped.unnamed[0].attrs, "reportable", &[], errors);
                    Some(Case::Wrapping { variant: ident, ty: &wrapped.unnamed[0].ty })
                }
                Fields::Unit if let (Some(style), false) = (style, has_rules) => {
                    Some(Case::Ruled(Ruled::word(ident, attrs, style, errors)))
                }
                _ if misplaced && !has_rules => None,
                _ => {
                    let mut ruled = Ruled::read(ident, attrs, fields, true, errors);
                    ruled.rules.splice(..0, headings.iter().cloned());
                    (ruled.headings, ruled.shared_headings) =
                        (ruled.headings + headings.len(), headings.len());
                    Some(Case::Ruled(ruled))
                }
            };
            if !has_rules && !matches!(case, Some(Case::Ruled(Ruled { word: None, .. }))) {
                for attribute in ["heading", "detail"] {
                    forbid(
                        attrs,
                        attribute,
                        "a variant with no rule",
                        "put it on the type that has the rules",
                        errors,
                    );
                }
            }
            self.is_partial |= case.is_none();
            self.cases.extend(case);
        }
    }
}

impl<'i> Ruled<'i> {
    /// Whether its records depend on more than one line.
    pub fn has_roles(&self) -> bool {
        self.headings + self.details > 0
            || self.fields.iter().any(|field| field.carry.is_some() || field.collect.is_some())
    }

    /// The indexes of the rules that start a record.
    pub fn own_rules(&self) -> std::ops::Range<usize> {
        self.headings..self.rules.len() - self.details
    }

    fn read(
        ident: &'i Ident,
        attrs: &[Attribute],
        fields: &Fields,
        is_variant: bool,
        errors: &mut Errors,
    ) -> Self {
        let errors_before = errors.len();
        if named(attrs, "rule").next().is_none() {
            let help = match fields {
                Fields::Unnamed(_) => "add one above it, as in `#[rule(\"<0>,<1>\")]`",
                Fields::Unit if is_variant => {
                    "add one above it, as in `#[rule(\"logged in\")]`, or match names with `#[reportable(words = \"lowercase\")]` on the enum"
                }
                Fields::Unit | Fields::Named(_) => {
                    "add one above it, as in `#[rule(\"<user> logged in\")]`"
                }
            };
            errors.add(ident, format_args!("`{ident}` has no rule"), help);
        }
        let [mut rules, mut own, mut details] =
            ["heading", "rule", "detail"].map(|name| literals(attrs, name, errors));
        let (headings, detail_count) = (rules.len(), details.len());
        rules.append(&mut own);
        rules.append(&mut details);
        let lacks_rules = errors.len() > errors_before;
        let examples = literals(attrs, "example", errors);
        let fields = fields
            .iter()
            .enumerate()
            .map(|(index, field)| Field::read(index, field, &["carry", "collect"], errors).0)
            .collect();
        Self {
            ident,
            is_variant,
            rules,
            headings,
            shared_headings: 0,
            details: detail_count,
            table: None,
            examples,
            fields,
            lacks_rules,
            word: None,
        }
    }

    fn word(ident: &'i Ident, attrs: &[Attribute], style: Style, errors: &mut Errors) -> Self {
        let word = style.word(&plain(ident));
        let (rules, examples) = (
            vec![LitStr::new(&style.rule(&word), ident.span())],
            literals(attrs, "example", errors),
        );
        Self {
            ident,
            is_variant: true,
            rules,
            headings: 0,
            shared_headings: 0,
            details: 0,
            table: None,
            examples,
            fields: Vec::new(),
            lacks_rules: false,
            word: Some(word),
        }
    }
}

impl Field {
    /// Also gives its options, among which `more` are allowed.
    fn read(
        index: usize,
        field: &syn::Field,
        more: &[&str],
        errors: &mut Errors,
    ) -> (Self, Options) {
        for attribute in ["rule", "example"] {
            forbid(
                &field.attrs,
                attribute,
                "a field",
                "put it on the struct or the variant",
                errors,
            );
        }
        for attribute in ["phrase", "heading", "detail"] {
            forbid(&field.attrs, attribute, "a field", "put it on the type", errors);
        }
        let options = Options::read(
            &field.attrs,
            "reportable",
            &[&["default", "with"], more].concat(),
            errors,
        );
        let (default, with, is_incomplete) =
            (options.default.clone(), options.with.clone(), options.is_incomplete);
        let (carry, collect) = (options.carry.clone(), options.collect.clone());
        let (name, member) = match &field.ident {
            Some(ident) => (plain(ident), ident.clone().into()),
            None => (
                index.to_string(),
                syn::Index { index: index as u32, span: field.ty.span() }.into(),
            ),
        };
        (
            Self {
                name,
                member,
                ty: field.ty.clone(),
                default,
                with,
                carry,
                collect,
                is_incomplete,
            },
            options,
        )
    }
}

fn named<'a>(attrs: &'a [Attribute], name: &'a str) -> impl Iterator<Item = &'a Attribute> {
    attrs.iter().filter(move |attr| attr.path().is_ident(name))
}

/// Reports the attributes called `name`, and says whether there were any.
fn forbid(attrs: &[Attribute], name: &str, place: &str, help: &str, errors: &mut Errors) -> bool {
    let report = |attr| errors.add(attr, format_args!("`#[{name}]` cannot stand on {place}"), help);
    named(attrs, name).map(report).count() > 0
}

/// What each `#[phrase(name = "...")]` defines.
fn phrases(attrs: &[Attribute], errors: &mut Errors) -> Vec<(String, LitStr)> {
    let mut found: Vec<(String, LitStr)> = Vec::new();
    for attr in named(attrs, "phrase") {
        let mut twice = Vec::new();
        let read = attr.parse_args_with(|input: ParseStream<'_>| {
            loop {
                let (ident, _): (_, Token![=]) = (input.call(Ident::parse_any)?, input.parse()?);
                match (plain(&ident), input.parse()?) {
                    (name, _) if found.iter().any(|known| known.0 == name) => twice.push(ident),
                    phrase => found.push(phrase),
                }
                if input.parse::<Option<Token![,]>>()?.is_none() || input.is_empty() {
                    return Ok(());
                }
            }
        });
        if read.is_err() {
            let help = "write `#[phrase(endpoint = \"<address:ip>:<port:u16>\")]`";
            errors.add(attr, "`#[phrase]` takes a name and a string literal", help);
        }
        for ident in twice {
            errors.add(
                &ident,
                format_args!("the phrase `{}` is defined twice", plain(&ident)),
                "rename one of them",
            );
        }
    }
    found
}

/// The strings of the attributes called `name`, also of those that are reported as malformed.
fn literals(attrs: &[Attribute], name: &str, errors: &mut Errors) -> Vec<LitStr> {
    let mut found = Vec::new();
    for attr in named(attrs, name) {
        if let Ok(literal) = attr.parse_args() {
            found.push(literal);
            continue;
        }
        let help = format_args!("write `#[{name}(\"...\")]`, and repeat the attribute for more");
        errors.add(attr, format_args!("`#[{name}]` takes one string literal"), help);
        let tokens = match &attr.meta {
            Meta::List(list) => list.tokens.clone(),
            other => other.to_token_stream(),
        };
        found.extend(
            tokens.into_iter().filter_map(|token: TokenTree| syn::parse2(token.into()).ok()),
        );
    }
    found
}
