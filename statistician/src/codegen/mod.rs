//! A book or a draft as Rust types.

use statistician_syntax::caret::is_unprintable;
use statistician_syntax::value::{TimeKind, ValueType};
use statistician_syntax::{self as syntax, Dialect, FieldType};

use crate::book::{Book, Framing, KindOutline};
use crate::matcher::regexes;
use crate::suggest::Draft;
use crate::suggest::names::{Namer, RESERVED, kind_name};

const DERIVE: &str = "#[derive(Clone, Debug, PartialEq, Reportable)]\n";
/// That of rustfmt.
const LINE_WIDTH: usize = 100;
const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

impl Book {
    /// A Rust module whose derived types give the same records as the book.
    ///
    /// The enum `Event` has a variant for each kind. With an envelope, the struct `Entry` parses
    /// whole lines, and its last field is the `Event`. What [`check`](Self::check) finds in the
    /// rules is a compile error there.
    ///
    /// ```
    /// let book = statistician::Book::from_lines("<who> paid <sums:u32,...>")?;
    /// assert!(book.to_rust().contains("Rule0 { who: String, sums: Vec<u32> },"));
    /// # Ok::<(), statistician::RulesError>(())
    /// ```
    pub fn to_rust(&self) -> String {
        Module::of(self).write()
    }
}

impl Draft {
    /// The kinds, old and new, as [`Book::to_rust`] writes them.
    pub fn to_rust(&self) -> String {
        let mut module = self.base.as_ref().map(Module::of).unwrap_or_default();
        (module.envelope, module.framing) = (self.envelope.as_deref(), self.framing.clone());
        module.variants.extend(self.kinds.iter().map(|kind| Variant {
            name: &kind.name,
            comment: Some(kind.sample.lines()),
            rules: vec![&kind.rule],
            examples: kind.sample.example.iter().map(|example| &*example.1).collect(),
        }));
        module.write()
    }
}

#[derive(Default)]
struct Module<'b> {
    framing: Framing,
    envelope: Option<&'b str>,
    variants: Vec<Variant<'b>>,
}

struct Variant<'b> {
    name: &'b str,
    comment: Option<String>,
    rules: Vec<&'b str>,
    /// Messages, without their envelope.
    examples: Vec<&'b str>,
}

impl<'b> Module<'b> {
    fn of(book: &'b Book) -> Self {
        let variant = |(index, kind): (usize, &'b KindOutline)| {
            let lands_here = |line: &&str| {
                book.parse_into(line, &mut Vec::new()).is_some_and(|found| found.kind == index)
            };
            let examples = kind.examples.iter().map(|example| &*example.text).filter(lands_here);
            Variant {
                name: &kind.name.text,
                comment: None,
                rules: kind.rules.iter().map(|rule| &*rule.text).collect(),
                examples: examples.filter_map(|line| book.message(line)).collect(),
            }
        };
        let variants = book.outline.kinds.iter().enumerate().map(variant).collect();
        Self { framing: book.framing().clone(), envelope: book.envelope(), variants }
    }

    fn write(&self) -> String {
        if self.variants.is_empty() {
            return "// There are no kinds to write types for.\n".into();
        }
        let dialect = Dialect { is_multiline: self.framing != Framing::Line, ..Dialect::RUNTIME };
        let record = record_attribute(&self.framing);
        let mut names = Namer::avoiding(std::iter::empty());
        let kinds: Vec<_> =
            self.variants.iter().map(|variant| parse(&variant.rules, dialect)).collect();
        let variants: Vec<_> = (self.variants.iter().zip(&kinds))
            .map(|(variant, kind)| variant.write(kind, &mut names))
            .collect();
        let envelope = self.envelope.map(|envelope| parse(&[envelope], dialect));
        let entry = envelope.as_ref().map(|it| entry(it, &kinds, &record)).unwrap_or_default();
        format!(
            "{}use statistician::Reportable;\n\n{entry}{DERIVE}{}{record}pub enum Event {{\n{}}}\n",
            needed_features(envelope.iter().chain(&kinds)),
            allowance(&kinds),
            variants.join("\n")
        )
    }
}

impl Variant<'_> {
    fn write(&self, kind: &syntax::Kind, names: &mut Namer) -> String {
        let is_usable = self.name.starts_with(|first: char| first.is_ascii_uppercase())
            && self.name.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let name = if is_usable { self.name.into() } else { kind_name([self.name].into_iter()) };
        let name = names.unique(&name);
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

/// The rules of a kind and their fields, less what the derive would refuse or read otherwise.
fn parse(rules: &[&str], dialect: Dialect) -> syntax::Kind {
    let parse = |rules: &[&str]| syntax::Kind::parse(rules.iter().copied(), dialect, |_| None).0;
    let written = parse(rules);
    let allowed = |name: &str| {
        let mut allowed = name.to_owned();
        while RESERVED.contains(&&*allowed)
            || allowed != name && written.position(&allowed).is_some()
        {
            allowed.push('_');
        }
        allowed
    };
    let rewrite = |rule: &syntax::Rule| {
        let mut text = rule.text.clone();
        for placeholder in rule.placeholders.iter().rev() {
            let (name, span) = (placeholder.name.as_deref().unwrap_or("_"), &placeholder.span);
            let mut rest = text[span.start + 1 + name.len()..span.end].to_owned();
            // The derive cuts a `char` as text, where a book takes exactly one character.
            if placeholder.ty.name() == "char" {
                rest = rest.replacen("char", "/(?s)./", 1);
            }
            text.replace_range(span.clone(), &format!("<{}{rest}", allowed(name)));
        }
        text
    };
    let rules: Vec<String> = written.rules.iter().map(rewrite).collect();
    parse(&rules.iter().map(String::as_str).collect::<Vec<_>>())
}

fn entry(envelope: &syntax::Kind, kinds: &[syntax::Kind], record: &str) -> String {
    let rule = &envelope.rules[0];
    let message = rule.named().last().map_or("", |named| named.0);
    let (messages, header): (Vec<_>, Vec<_>) =
        envelope.fields.iter().partition(|field| field.name == message);
    let mut lines: Vec<_> = header.iter().map(|it| format!("pub {},", declaration(it))).collect();
    let (name, mut check, mut function) = (identifier(message), "", String::new());
    // A book gives its kinds an empty text where the message is missing.
    let takes_nothing = |rule: &syntax::Rule| regexes::of_rule(rule).is_match("");
    if messages.iter().all(|field| field.absence.is_none()) {
        lines.push(format!("pub {name}: Event,"));
    } else if kinds.iter().flat_map(|kind| &kind.rules).any(takes_nothing) {
        lines.push(r#"#[reportable(default = "".parse().expect("a rule takes it"))]"#.into());
        lines.push(format!("pub {name}: Event,"));
    } else {
        lines.push(format!("pub {name}: Option<Event>,"));
        check = "#[reportable(check = has_message)]\n";
        function = format!(
            "fn has_message(entry: &Entry) -> Result<(), &'static str> {{\n    \
             entry.{name}.as_ref().map(drop).ok_or(\"the message is missing\")\n}}\n\n"
        );
    }
    format!(
        "{DERIVE}{}{record}{check}#[rule({})]\npub struct Entry {{\n    {}\n}}\n\n{function}",
        allowance(std::slice::from_ref(envelope)),
        literal(&rule.text),
        lines.join("\n    ")
    )
}

/// `Event` needs it too, where it makes `\n` a line break.
fn record_attribute(framing: &Framing) -> String {
    let value = match framing {
        Framing::Line => return String::new(),
        Framing::Rules(rules) => {
            format!("[{}]", rules.iter().map(|rule| literal(rule)).collect::<Vec<_>>().join(", "))
        }
        named => literal(named.name().unwrap_or_default()),
    };
    format!("#[reportable(record = {value})]\n")
}

/// A book's fields keep their names, in whatever case.
fn allowance(kinds: &[syntax::Kind]) -> &'static str {
    let mut names = kinds.iter().flat_map(|kind| &kind.fields).map(|field| &field.name);
    let is_odd = |name: &String| name.contains(char::is_uppercase) || name.contains("__");
    if names.any(is_odd) { "#[allow(non_snake_case)]\n" } else { "" }
}

/// A comment on the features that the rules' types need.
fn needed_features<'k>(kinds: impl Iterator<Item = &'k syntax::Kind>) -> String {
    let feature = |ty: &FieldType| match ty.as_list().map_or(ty, |list| &list.item).value_type() {
        ValueType::Time(_) => Some("`time`"),
        ValueType::Json => Some("`json`"),
        _ => None,
    };
    let placeholders = kinds.flat_map(|kind| &kind.rules).flat_map(|rule| &rule.placeholders);
    let features: std::collections::BTreeSet<_> =
        placeholders.filter_map(|placeholder| feature(&placeholder.ty)).collect();
    match Vec::from_iter(features)[..] {
        [] => String::new(),
        [one] => format!("// This needs statistician's {one} feature.\n"),
        ref several => {
            format!("// This needs statistician's {} features.\n", several.join(" and "))
        }
    }
}

fn rust_type(value: ValueType) -> String {
    match value {
        ValueType::Text { .. } => "String".into(),
        ValueType::Integer(int) => int.name().into(),
        ValueType::Size => "u64".into(),
        ValueType::F32 => "f32".into(),
        ValueType::F64 => "f64".into(),
        ValueType::Bool => "bool".into(),
        ValueType::Ip => "std::net::IpAddr".into(),
        ValueType::Time(TimeKind::Timestamp) => "statistician::jiff::Timestamp".into(),
        ValueType::Time(kind) => format!("statistician::jiff::civil::{kind:?}"),
        ValueType::Duration => "std::time::Duration".into(),
        ValueType::List { item, items_may_be_missing: false } => {
            format!("Vec<{}>", rust_type(*item))
        }
        ValueType::List { item, items_may_be_missing: true } => {
            format!("Vec<Option<{}>>", rust_type(*item))
        }
        ValueType::Pairs => "statistician::Pairs<'static>".into(),
        ValueType::Json => "statistician::serde_json::Value".into(),
        ValueType::Record(phrase) => phrase,
        ValueType::Rust(source) => source.replace("::core::primitive::", ""),
    }
}

fn identifier(name: &str) -> String {
    format!("{}{name}", if KEYWORDS.contains(&name) { "r#" } else { "" })
}

fn declaration(field: &syntax::Field) -> String {
    let (name, ty) = (identifier(&field.name), rust_type(field.ty.value_type()));
    if field.absence.is_some() && field.ty.as_list().is_none() {
        format!("{name}: Option<{ty}>")
    } else {
        format!("{name}: {ty}")
    }
}

/// The plainest string literal that holds the text.
fn literal(text: &str) -> String {
    match (text.contains('\\'), text.contains('"')) {
        _ if text.contains(is_unprintable) || text.contains("\"#") => format!("{text:?}"),
        (_, true) => format!("r#\"{text}\"#"),
        (true, false) => format!("r\"{text}\""),
        (false, false) => format!("\"{text}\""),
    }
}
