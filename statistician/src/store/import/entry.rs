//! A book as `statistician_books` has it: all that decides what it makes of a line.

use serde_json::{Value, json};

use crate::book::{Book, Framing, Located, Outline};
use crate::table;

pub(super) fn entry(book: &Book) -> Value {
    let mut reader = &*book.outline;
    while let Some(outer) = &reader.outer {
        reader = &outer.outline;
    }
    let mut others = Value::Null;
    if let Some(record) = record(reader).filter(|_| reader.framing_line.is_none()) {
        others["options"]["record"] = record;
    }
    if book.has_container_fields {
        others["options"]["container"] = true.into();
    }
    written(&book.outline, others)
}

/// The third member is left out where it would be empty, as it is for a book of version 1.
fn written(outline: &Outline, mut others: Value) -> Value {
    let kinds = outline.kinds.iter().map(|kind| {
        json!([kind.name.text, kind.rules.iter().map(|rule| &rule.text).collect::<Vec<_>>()])
    });
    if let Some(record) = record(outline).filter(|_| outline.framing_line.is_some()) {
        others["record"] = record;
    }
    for phrase in &outline.phrases {
        others["phrases"][&phrase.name] = json!(phrase.text.text);
    }
    if let Some(outer) = &outline.outer {
        others["within"] = written(&outer.outline, Value::Null);
    }
    for kind in outline.kinds.iter().filter(|kind| kind.has_context()) {
        let texts = |all: &[Located]| all.iter().map(|it| json!(it.text)).collect::<Value>();
        others["context"][&kind.name.text] = json!({
            "heading": kind.is_heading,
            "details": texts(&kind.details),
            "carry": texts(&kind.carry),
            "collect": texts(&kind.collect),
        });
    }
    if let Some((name, _)) = table::FORMATS.iter().find(|it| Some(it.1) == outline.table) {
        others["table"] = json!(name);
    }
    for (name, ty) in &outline.columns {
        others["columns"][name] = json!(ty.text);
    }
    if let Some(message) = &outline.message {
        others["message"] = json!(message.text);
    }
    let envelope = json!(outline.envelope.as_ref().map(|envelope| &envelope.text));
    [envelope, kinds.collect()].into_iter().chain(Some(others).filter(Value::is_object)).collect()
}

fn record(outline: &Outline) -> Option<Value> {
    match &outline.framing {
        Framing::Line => None,
        Framing::Rules(rules) => Some(json!(rules)),
        named => Some(json!(named.name())),
    }
}
