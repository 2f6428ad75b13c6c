//! JSON objects and arrays, written piece by piece.

use statistician::Value;
use statistician::text::{push_json, push_text};

/// Starts the next member of the object that `out` ends in.
pub fn key(name: &str, out: &mut Vec<u8>) {
    separate(out);
    push_json(&name.into(), out);
    out.push(b':');
}

pub fn member<'v>(name: &str, value: impl Into<Value<'v>>, out: &mut Vec<u8>) {
    key(name, out);
    push_json(&value.into(), out);
}

/// A figure that is whole has no fraction, even if it is a float.
pub fn figure(name: &str, value: &Value<'_>, out: &mut Vec<u8>) {
    key(name, out);
    if value.as_f64().is_some() { push_text(value, out) } else { push_json(value, out) }
}

/// An array with an object for each item, whose members `write` adds.
pub fn objects<T>(
    items: impl IntoIterator<Item = T>,
    out: &mut Vec<u8>,
    mut write: impl FnMut(T, &mut Vec<u8>),
) {
    out.push(b'[');
    for item in items {
        separate(out);
        out.push(b'{');
        write(item, out);
        out.push(b'}');
    }
    out.push(b']');
}

fn separate(out: &mut Vec<u8>) {
    if !matches!(out.last(), Some(b'{' | b'[')) {
        out.push(b',');
    }
}
