//! Names, types and text as Rust spells them.

use statistician_syntax::ParsedField;
use statistician_syntax::caret::is_unprintable;
use statistician_syntax::spelling::pascal_case;
use statistician_syntax::value::{RustType, ValueType};

const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

fn rust_type(value: &ValueType) -> String {
    match value.rust_type() {
        RustType::Primitive(name) | RustType::Std { module: "string", name } => name.into(),
        RustType::Std { module, name } => format!("std::{module}::{name}"),
        RustType::Library(path) => format!("statistician::{path}"),
        RustType::Pairs => "statistician::Pairs<'static>".into(),
        RustType::Vec { item, is_optional: false } => format!("Vec<{}>", rust_type(item)),
        RustType::Vec { item, is_optional: true } => format!("Vec<Option<{}>>", rust_type(item)),
        RustType::Record(phrase) => pascal_case(phrase),
        RustType::Written(source) => source.replace("::core::primitive::", ""),
    }
}

pub(super) fn identifier(name: &str) -> String {
    format!("{}{name}", if KEYWORDS.contains(&name) { "r#" } else { "" })
}

/// Whether it is declared as an `Option`. A list with no value is empty instead.
pub(super) fn is_optional(field: &ParsedField) -> bool {
    field.absence.is_some() && field.ty.as_list().is_none()
}

pub(super) fn declaration(field: &ParsedField) -> String {
    let (name, ty) = (identifier(&field.name), rust_type(&field.ty.value_type()));
    if is_optional(field) { format!("{name}: Option<{ty}>") } else { format!("{name}: {ty}") }
}

/// The same for a field that may get no value, whatever its own rules say.
pub(super) fn optional_declaration(name: &str, field: &ParsedField) -> String {
    let (name, ty) = (identifier(name), rust_type(&field.ty.value_type()));
    if field.ty.as_list().is_some() {
        format!("{name}: {ty}")
    } else {
        format!("{name}: Option<{ty}>")
    }
}

/// The same for one that collects its values.
pub(super) fn list_declaration(field: &ParsedField) -> String {
    let (name, ty) = (identifier(&field.name), rust_type(&field.ty.value_type()));
    if field.ty.as_list().is_some() {
        format!("{name}: {ty}")
    } else {
        format!("{name}: Vec<{ty}>")
    }
}

/// The plainest string literal that holds the text.
pub(super) fn literal(text: &str) -> String {
    match (text.contains('\\'), text.contains('"')) {
        _ if text.contains(is_unprintable) || text.contains("\"#") => format!("{text:?}"),
        (_, true) => format!("r#\"{text}\"#"),
        (true, false) => format!("r\"{text}\""),
        (false, false) => format!("\"{text}\""),
    }
}
