//! The derived types of one book.

use std::collections::{BTreeMap, BTreeSet};

use statistician_syntax::spelling::pascal_case;
use statistician_syntax::value::{RustType, ValueType};
use statistician_syntax::{ParsedField, ParsedKind, Rule};

use super::rules::{Rules, all_fields};
use super::spelling::{declaration, identifier, literal, optional_declaration};
use super::variant::Variant;
use crate::book::Framing;
use crate::matcher::regexes;
use crate::suggest::names::Namer;

const DERIVE: &str = "#[derive(Clone, Debug, PartialEq, Reportable)]\n";
pub(super) const PLAIN_DERIVE: &str = "#[derive(Clone, Debug, PartialEq)]\n";

/// What is to be written.
#[derive(Default)]
pub(super) struct Source<'b> {
    pub framing: Framing,
    pub envelope: Option<&'b str>,
    pub phrases: Vec<(String, String)>,
    /// The rules of all headings, the outer ones first.
    pub headings: Vec<&'b str>,
    pub variants: Vec<Variant<'b>>,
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
    /// The details of each variant, and all headings, as if they were kinds.
    details: Vec<ParsedKind>,
    headings: ParsedKind,
}

impl<'b> Types<'b> {
    pub fn of(source: Source<'b>) -> Self {
        let owned = |texts: &[&str]| texts.iter().map(|text| (*text).to_owned()).collect();
        let mut kinds: Vec<Vec<String>> =
            source.variants.iter().map(|it| owned(&it.rules)).collect();
        kinds.extend(source.variants.iter().map(|it| owned(&it.details)));
        kinds.push(owned(&source.headings));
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
        let headings = kinds.remove(2 * source.variants.len());
        let details = kinds.split_off(source.variants.len());
        let mut names = Namer::avoiding(std::iter::empty());
        let kinds =
            source.variants.iter().map(|it| names.unique(&it.rust_name())).zip(kinds).collect();
        Self { source, rules, starts, envelope, kinds, details, headings }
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
        let variants = self.source.variants.iter().zip(&self.kinds).zip(&self.details);
        let variants: Vec<_> = variants
            .map(|((it, (name, kind)), details)| it.write(name, [kind, details, &self.headings]))
            .collect();
        let heading = |rule: &Rule| format!("#[heading({})]\n", literal(&rule.text));
        format!(
            "use statistician::Reportable;\n\n{}{DERIVE}{}{}{}pub enum Event {{\n{}}}\n{}",
            self.envelope.as_ref().map(|envelope| self.entry(envelope)).unwrap_or_default(),
            allowance(self.of_event().flat_map(|kind| &kind.fields)),
            self.attributes(self.of_event().flat_map(|kind| &kind.rules)),
            self.headings.rules.iter().map(heading).collect::<String>(),
            variants.join("\n"),
            self.records()
        )
    }

    /// The struct `Row`, where each variant stands for a column, with a rule for its cells if it has a type.
    pub fn write_table(&self, format: &str) -> String {
        let mut names = Namer::avoiding(std::iter::empty());
        let column = |(column, (_, kind)): (&Variant<'_>, &(String, ParsedKind))| {
            let is_plain = column.name.is_ascii() && !column.name.starts_with(char::is_numeric);
            let stem: String = column.name.chars().filter(char::is_ascii).collect();
            let name = names.unique(&if is_plain {
                stem
            } else {
                format!("column_{stem}").replace("__", "_")
            });
            let header =
                (name != column.name).then(|| format!("column = {}", literal(column.name)));
            let ty =
                kind.rules[0].text.strip_prefix("<cell:").and_then(|rest| rest.strip_suffix('>'));
            let options =
                header.into_iter().chain(ty.map(|ty| format!("column_type = {}", literal(ty))));
            let attributes: String =
                options.map(|it| format!("    #[reportable({it})]\n")).collect();
            format!("{attributes}    pub {},\n", optional_declaration(&name, &kind.fields[0]))
        };
        format!(
            "use statistician::Reportable;\n\n{DERIVE}#[reportable(table = {})]\n{}pub struct Row {{\n{}}}\n{}",
            literal(format),
            self.attributes(self.of_event().flat_map(|kind| &kind.rules)),
            self.source.variants.iter().zip(&self.kinds).map(column).collect::<String>(),
            self.records()
        )
    }

    /// Whether a record depends on other lines than its own.
    pub fn has_context(&self) -> bool {
        let has_it = |it: &Variant<'_>| !it.details.is_empty() || !it.carry.is_empty();
        !self.source.headings.is_empty() || self.source.variants.iter().any(has_it)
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
        self.envelope.iter().chain(self.of_event())
    }

    fn of_event(&self) -> impl Iterator<Item = &ParsedKind> {
        self.kinds.iter().map(|kind| &kind.1).chain(&self.details).chain([&self.headings])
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

/// The type of a list's items, or else the type itself.
fn item(ty: &ValueType) -> &ValueType {
    if let ValueType::List { item, .. } = ty { item } else { ty }
}

/// A book's fields keep their names, in whatever case.
fn allowance<'f>(mut fields: impl Iterator<Item = &'f ParsedField>) -> &'static str {
    let is_odd = |it: &ParsedField| it.name.contains(char::is_uppercase) || it.name.contains("__");
    if fields.any(is_odd) { "#[allow(non_snake_case)]\n" } else { "" }
}
