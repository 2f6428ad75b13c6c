//! One value as plain text or JSON, several times as fast as `Display` and serde would write it.

use std::borrow::Cow;
use std::io::Write;
use std::net::{IpAddr, Ipv4Addr};

use statistician_syntax::caret::{is_unprintable, printable};

use crate::schema::Value;

/// Whether no byte needs a closer look.
#[inline]
fn is_plain(text: &str, is_special: impl Fn(u8) -> bool) -> bool {
    let needs_look = |byte: u8| !(b' '..=b'~').contains(&byte) | is_special(byte);
    // With no early exit and no ragged end, a block is a few vector instructions.
    let is_plain =
        |block: &[u8; 16]| !block.iter().fold(false, |found, byte| found | needs_look(*byte));
    match text.as_bytes().last_chunk() {
        Some(last) => is_plain(last) && text.as_bytes().as_chunks().0.iter().all(is_plain),
        None => !text.bytes().any(needs_look),
    }
}

/// Appends text with the characters that a terminal would act on spelt out. Tabs stay.
#[inline]
pub fn push_printable(text: &str, out: &mut Vec<u8>) {
    match is_plain(text, |_| false) {
        true => out.extend_from_slice(text.as_bytes()),
        false => {
            out.extend(text.split('\t').map(printable).collect::<Vec<_>>().join("\t").as_bytes())
        }
    }
}

#[inline]
fn push_number(number: u64, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

fn push_address(address: Ipv4Addr, out: &mut Vec<u8>) {
    for octet in address.octets() {
        if octet >= 100 {
            out.push(b'0' + octet / 100);
        }
        if octet >= 10 {
            out.push(b'0' + octet / 10 % 10);
        }
        out.extend_from_slice(&[b'0' + octet % 10, b'.']);
    }
    out.pop();
}

/// Appends a value as its `Display` gives it, but printable. In the JSON of a list or a map, what
/// is not printable is escaped.
#[inline]
pub fn push_text(value: &Value<'_>, out: &mut Vec<u8>) {
    match value {
        Value::Text(text) => push_printable(text, out),
        Value::Int(_) if let Some(number) = value.as_u64() => push_number(number, out),
        Value::Ip(IpAddr::V4(address)) => push_address(*address, out),
        Value::List(_) | Value::Map(_) | Value::Record(_) => {
            out.extend_from_slice(terminal_safe(&value.to_string()).as_bytes())
        }
        // Writing to memory cannot fail.
        Value::Null
        | Value::Int(_)
        | Value::LargeInt(_)
        | Value::BigInt(_)
        | Value::Float(_)
        | Value::Bool(_)
        | Value::Ip(_)
        | Value::Timestamp(_)
        | Value::DateTime(_)
        | Value::Date(_)
        | Value::Time(_)
        | Value::Duration(_) => drop(write!(out, "{value}")),
    }
}

/// Appends a value as JSON that is safe for a terminal. Whole numbers keep every digit.
pub fn push_json(value: &Value<'_>, out: &mut Vec<u8>) {
    match value {
        Value::Text(text) => push_json_string(text, out),
        Value::Int(_) | Value::LargeInt(_) | Value::BigInt(_) | Value::Bool(_) => {
            push_text(value, out)
        }
        Value::Ip(_)
        | Value::Timestamp(_)
        | Value::DateTime(_)
        | Value::Date(_)
        | Value::Time(_) => {
            out.push(b'"');
            push_text(value, out);
            out.push(b'"');
        }
        Value::List(items) => {
            out.push(b'[');
            for (index, item) in items.iter().enumerate() {
                out.extend((index > 0).then_some(b','));
                push_json(item, out);
            }
            out.push(b']');
        }
        Value::Map(_) | Value::Record(_) => {
            out.push(b'{');
            value.entries().enumerate().for_each(|(index, (key, value))| {
                out.extend((index > 0).then_some(b','));
                push_json_string(key, out);
                out.push(b':');
                push_json(value, out);
            });
            out.push(b'}');
        }
        Value::Null | Value::Float(_) | Value::Duration(_) => {
            drop(serde_json::to_writer(out, value))
        }
    }
}

#[inline]
fn push_json_string(text: &str, out: &mut Vec<u8>) {
    if is_plain(text, |byte| (byte == b'"') | (byte == b'\\')) {
        out.push(b'"');
        out.extend_from_slice(text.as_bytes());
        out.push(b'"');
    } else {
        out.extend(terminal_safe(&serde_json::Value::from(text).to_string()).as_bytes());
    }
}

/// Escapes what JSON allows in a string, but a terminal would act on.
fn terminal_safe(json: &str) -> Cow<'_, str> {
    let is_raw = |character| character != '\n' && is_unprintable(character);
    if !json.contains(is_raw) {
        return json.into();
    }
    json.chars()
        .map(|character| {
            if is_raw(character) {
                format!("\\u{:04x}", u32::from(character))
            } else {
                character.into()
            }
        })
        .collect()
}
