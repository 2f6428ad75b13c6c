//! The derived types of one book.

use std::collections::{BTreeMap, BTreeSet};

use statistician_syntax::spelling::pascal_case;
use statistician_syntax::value::{RustType, ValueType};
use statistician_syntax::{ParsedField, ParsedKind, Rule};

use super::rules::{Rules, all_fields};
use super::spelling::{declaration, identifier, literal};
use crate::book::Framing;
use crate::matcher::regexes;
use crate::suggest::names::{Namer, kind_name};

const DERIVE: &str = "#[derive(Clone, Debug, PartialEq, Reportable)]\n";
pub(super) const PLAIN_DERIVE: &str = "#[derive(Clone, Debug, PartialEq)]\n";
/// That of rustfmt.
const LINE_WIDTH: usize = 100;

/// What is to be written.
#[derive(Default)]
pub(super) struct Source<'b> {
    pub framing: Framing,
    pub envelope: Option<&'b str>,
    pub phrases: Vec<(String, String)>,
    pub variants: Vec<Variant<'b>>,
}

pub(super) struct Variant<'b> {
    pub name: &'b str,
    pub comment: Option<String>,
    pub rules: Vec<&'b str>,
    /// Messages, without their envelope.
    pub examples: Vec<&'b str>,
}

/// The same, parsed and named as in Rust.
pub(super) struct Types<'b> {
    source: Source<'b>,
    rules: Rules,
    /// The rules of `record`, if it lists any.
    starts: Vec<String>,
    pub envelope: Option<ParsedKind>,
    /// Each variant's name, and its kind.
    pub kinds: Vec<(String, ParsedKind)>,
}

impl<'b> Types<'b> {
    pub fn of(source: Source<'b>) -> Self {
        let owned = |texts: &[&str]| texts.iter().map(|text| (*text).to_owned()).collect();
        let mut kinds: Vec<Vec<String>> =
            source.variants.iter().map(|it| owned(&it.rules)).collect();
        kinds.extend(source.envelope.map(|envelope| owned(&[envelope])));
        kinds.push(if let Framing::Rules(starts) = &source.framing {
            starts.clone()
        } else {
            Vec::new()
        });
        let is_multiline = source.framing != Framing::Line;
        let mut rules = Rules { kinds, phrases: source.phrases.clone(), is_multiline };
        rules.rename_phrases();
        let starts = rules.kinds.pop().unwrap_or_default();
        rules.rewrite_placeholders();
        let mut kinds = rules.parse();
        let envelope = source.envelope.and_then(|_| kinds.pop());
        let mut names = Namer::avoiding(std::iter::empty());
        let kinds =
            source.variants.iter().map(|it| names.unique(&it.rust_name())).zip(kinds).collect();
        Self { source, rules, starts, envelope, kinds }
    }

    /// The features of the library that its types need.
    pub fn features(&self) -> BTreeSet<&'static str> {
        let items = self.fields().into_iter().filter_map(|field| field.items.as_deref());
        let rules = self.all_kinds().chain(items).flat_map(|kind| &kind.rules);
        let types = rules.flat_map(|rule| &rule.placeholders).map(|it| it.ty.value_type());
        let feature = |ty: ValueType| match item(&ty).rust_type() {
            RustType::Library(path) => {
                Some(if path.starts_with("jiff") { "`time`" } else { "`json`" })
            }
            RustType::Primitive(_) | RustType::Std { .. } | RustType::Pairs => None,
            RustType::Vec { .. } | RustType::Record(_) | RustType::Written(_) => None,
        };
        types.filter_map(feature).collect()
    }

    pub fn write(&self) -> String {
        let variants = self.source.variants.iter().zip(&self.kinds);
        let variants: Vec<_> = variants.map(|(it, (name, kind))| it.write(name, kind)).collect();
        let kinds = || self.kinds.iter().map(|kind| &kind.1);
        format!(
            "use statistician::Reportable;\n\n{}{DERIVE}{}{}pub enum Event {{\n{}}}\n{}",
            self.envelope.as_ref().map(|envelope| self.entry(envelope)).unwrap_or_default(),
            allowance(kinds().flat_map(|kind| &kind.fields)),
            self.attributes(kinds().flat_map(|kind| &kind.rules)),
            variants.join("\n"),
            self.records()
        )
    }

    /// The envelope's last field, and whether it is declared as an `Option`.
    pub fn message(&self) -> Option<(&ParsedField, bool)> {
        let envelope = self.envelope.as_ref()?;
        let name = envelope.rules[0].named().filter(|named| named.1.mark.is_none()).last()?.0;
        let field = envelope.fields.iter().find(|field| field.name == name)?;
        // A book gives its kinds an empty text where the message is missing.
        let mut rules = self.kinds.iter().flat_map(|kind| &kind.1.rules);
        Some((
            field,
            field.absence.is_some() && !rules.any(|rule| regexes::of_rule(rule).is_match("")),
        ))
    }

    fn all_kinds(&self) -> impl Iterator<Item = &ParsedKind> {
        self.envelope.iter().chain(self.kinds.iter().map(|kind| &kind.1))
    }

    /// Those of every kind, and of every record within.
    pub fn fields(&self) -> Vec<&ParsedField> {
        self.all_kinds().flat_map(|kind| all_fields(&kind.fields)).collect()
    }

    fn entry(&self, envelope: &ParsedKind) -> String {
        let Some((message, is_optional)) = self.message() else { return String::new() };
        let header = envelope.fields.iter().filter(|field| field.name != message.name);
        let mut lines: Vec<_> = header.map(|it| format!("pub {},", declaration(it))).collect();
        let (name, mut check, mut function) = (identifier(&message.name), "", String::new());
        if is_optional {
            lines.push(format!("pub {name}: Option<Event>,"));
            check = "#[reportable(check = has_message)]\n";
            function = format!(
                "fn has_message(entry: &Entry) -> Result<(), &'static str> {{\n    \
                 entry.{name}.as_ref().map(drop).ok_or(\"the message is missing\")\n}}\n\n"
            );
        } else {
            let default = r#"#[reportable(default = "".parse().expect("a rule takes it"))]"#;
            lines.extend(message.absence.as_ref().map(|_| default.into()));
            lines.push(format!("pub {name}: Event,"));
        }
        format!(
            "{DERIVE}{}{}{check}#[rule({})]\npub struct Entry {{\n    {}\n}}\n\n{function}",
            allowance(envelope.fields.iter()),
            self.attributes(envelope.rules.iter()),
            literal(&envelope.rules[0].text),
            lines.join("\n    ")
        )
    }

    /// The `record` and the phrases of a type with these rules. `Event` needs `record` beside an
    /// envelope too, where it makes `\n` a line break.
    fn attributes<'r>(&'r self, rules: impl Iterator<Item = &'r Rule>) -> String {
        let record = match &self.source.framing {
            Framing::Line => None,
            Framing::Rules(_) => Some(format!(
                "[{}]",
                self.starts.iter().map(|it| literal(it)).collect::<Vec<_>>().join(", ")
            )),
            named => named.name().map(literal),
        };
        let phrases = self.rules.phrases_of(rules.map(|rule| &rule.text).chain(&self.starts));
        let phrase = |(name, text): &(String, String)| {
            format!("#[phrase({} = {})]\n", identifier(name), literal(text))
        };
        let record = record.map(|value| format!("#[reportable(record = {value})]\n"));
        record.into_iter().chain(phrases.into_iter().map(phrase)).collect()
    }

    /// A struct for each phrase that is a field's type.
    fn records(&self) -> String {
        let mut records = BTreeMap::new();
        for field in self.fields() {
            if let ValueType::Record(phrase) = item(&field.ty.value_type()) {
                records.entry(pascal_case(phrase)).or_insert(field.inner_fields());
            }
        }
        let record = |(name, fields): (String, &[ParsedField])| {
            let lines: String =
                fields.iter().map(|it| format!("    pub {},\n", declaration(it))).collect();
            format!("\n{PLAIN_DERIVE}{}pub struct {name} {{\n{lines}}}\n", allowance(fields.iter()))
        };
        records.into_iter().map(record).collect()
    }
}

impl Variant<'_> {
    fn rust_name(&self) -> String {
        let is_usable = self.name.starts_with(|first: char| first.is_ascii_uppercase())
            && self.name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if is_usable { self.name.into() } else { kind_name([self.name].into_iter()) }
    }

    fn write(&self, name: &str, kind: &ParsedKind) -> String {
        let mut lines: Vec<_> = self.comment.iter().map(|text| format!("/// {text}")).collect();
        lines.extend(kind.rules.iter().map(|rule| format!("#[rule({})]", literal(&rule.text))));
        lines.extend(self.examples.iter().map(|text| format!("#[example({})]", literal(text))));
        let fields: Vec<String> = kind.fields.iter().map(declaration).collect();
        let on_one_line = format!("{name} {{ {} }},", fields.join(", "));
        if fields.is_empty() {
            lines.push(format!("{name},"));
        } else if on_one_line.len() + 4 <= LINE_WIDTH {
            lines.push(on_one_line);
        } else {
            lines.push(format!("{name} {{"));
            lines.extend(fields.iter().map(|field| format!("    {field},")));
            lines.push("},".into());
        }
        lines.iter().map(|line| format!("    {line}\n")).collect()
    }
}

/// The type of a list's items, or else the type itself.
fn item(ty: &ValueType) -> &ValueType {
    if let ValueType::List { item, .. } = ty { item } else { ty }
}

/// A book's fields keep their names, in whatever case.
fn allowance<'f>(mut fields: impl Iterator<Item = &'f ParsedField>) -> &'static str {
    let is_odd = |it: &ParsedField| it.name.contains(char::is_uppercase) || it.name.contains("__");
    if fields.any(is_odd) { "#[allow(non_snake_case)]\n" } else { "" }
}
