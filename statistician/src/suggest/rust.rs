//! A draft as Rust types.

use statistician_syntax::caret::is_unprintable;
use statistician_syntax::value::{TimeKind, ValueType};
use statistician_syntax::{self as syntax, Dialect, FieldType};

use super::draft::Draft;
use super::header::rename;
use super::names::{Namer, RESERVED, kind_name};

const DERIVE: &str = "#[derive(Clone, Debug, PartialEq, Reportable)]";
const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

impl Draft {
    /// A module with the enum `Event`, which has a variant for each kind, old and new. With an
    /// envelope, the struct `Entry` parses whole lines, and its last field is the `Event`.
    pub fn to_rust(&self) -> String {
        let mut names = Namer::avoiding(std::iter::empty());
        let mut variants = Vec::new();
        for kind in self.base.iter().flat_map(|book| &book.outline.kinds) {
            let rules: Vec<&str> = kind.rules.iter().map(|rule| &*rule.text).collect();
            let written = &kind.name.text;
            let is_usable = written.starts_with(|first: char| first.is_ascii_uppercase())
                && written.bytes().all(|byte| byte.is_ascii_alphanumeric());
            let name = names.unique(&if is_usable {
                written.clone()
            } else {
                kind_name([&**written].into_iter())
            });
            variants.push(variant(&name, &rules, None));
        }
        for kind in &self.kinds {
            let example = kind.sample.example.as_ref().map(|example| &*example.1);
            variants.push(format!(
                "    /// {}\n{}",
                kind.sample.lines(),
                variant(&names.unique(&kind.name), &[&kind.rule], example)
            ));
        }
        if variants.is_empty() {
            return "// There were no lines to draft types for.\n".into();
        }
        let entry = self.envelope.as_deref().map(entry).unwrap_or_default();
        let types = format!("{entry}{DERIVE}\npub enum Event {{\n{}}}\n", variants.join("\n"));
        let note = if types.contains("statistician::jiff::") {
            "// This needs statistician's `time` feature.\n"
        } else {
            ""
        };
        format!("{note}use statistician::Reportable;\n\n{types}")
    }
}

/// The rules, with names that Rust allows, and their fields.
fn parse(rules: &[&str]) -> syntax::Kind {
    let allowed = |name: &str, rest: &str| {
        format!("<{name}{}{rest}>", if RESERVED.contains(&name) { "_" } else { "" })
    };
    let rules: Vec<String> = rules.iter().map(|rule| rename(syntax::trim(rule), allowed)).collect();
    syntax::Kind::parse(rules.iter().map(String::as_str), Dialect::RUNTIME, |_| None).0
}

fn entry(envelope: &str) -> String {
    let mut kind = parse(&[envelope]);
    if let Some(message) = kind.fields.last_mut() {
        message.ty = FieldType::rust("Event");
    }
    let fields: String =
        kind.fields.iter().map(|field| format!("    pub {},\n", declaration(field))).collect();
    format!(
        "{DERIVE}\n#[rule({})]\npub struct Entry {{\n{fields}}}\n\n",
        literal(&kind.rules[0].text)
    )
}

fn variant(name: &str, rules: &[&str], example: Option<&str>) -> String {
    let kind = parse(rules);
    let mut lines: Vec<String> =
        kind.rules.iter().map(|rule| format!("#[rule({})]", literal(&rule.text))).collect();
    lines.extend(example.map(|example| format!("#[example({})]", literal(example))));
    let fields: Vec<String> = kind.fields.iter().map(declaration).collect();
    lines.push(if fields.is_empty() {
        format!("{name},")
    } else {
        format!("{name} {{ {} }},", fields.join(", "))
    });
    lines.iter().map(|line| format!("    {line}\n")).collect()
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
        ValueType::Rust(source) => source.replace("::core::primitive::", ""),
    }
}

fn declaration(field: &syntax::Field) -> String {
    let ty = rust_type(field.ty.value_type());
    let raw = if KEYWORDS.contains(&&*field.name) { "r#" } else { "" };
    if field.absence.is_some() && field.ty.as_list().is_none() {
        format!("{raw}{}: Option<{ty}>", field.name)
    } else {
        format!("{raw}{}: {ty}", field.name)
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
