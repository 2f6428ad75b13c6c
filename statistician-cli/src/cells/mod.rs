//! One value as plain text, JSON or a CSV cell. Text from a log stays text in each.

mod csv;

use std::borrow::Cow;
use std::io::Write;
use std::net::{IpAddr, Ipv4Addr};

use statistician::Value;
use statistician_syntax::caret::{is_unprintable, printable};

pub use csv::{Csv, CsvStyle};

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
pub fn push_printable(text: &str, out: &mut Vec<u8>) {
    match is_plain(text, |_| false) {
        true => out.extend_from_slice(text.as_bytes()),
        false => {
            out.extend(text.split('\t').map(printable).collect::<Vec<_>>().join("\t").as_bytes())
        }
    }
}

pub fn push_number(number: u64, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// Several times as fast as `Display`.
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

pub fn push_text(value: &Value<'_>, out: &mut Vec<u8>) {
    match (value, value.as_u64()) {
        (Value::Text(text), _) => push_printable(text, out),
        (_, Some(number)) => push_number(number, out),
        (Value::Ip(IpAddr::V4(address)), _) => push_address(*address, out),
        (Value::List(_) | Value::Map(_), _) => {
            out.extend_from_slice(terminal_safe(&value.to_string()).as_bytes())
        }
        // Writing to memory cannot fail.
        _ => drop(write!(out, "{value}")),
    }
}

pub fn push_json(value: &Value<'_>, out: &mut Vec<u8>) {
    match value {
        Value::Text(text) => push_json_string(text, out),
        Value::Ip(_) => {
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
        Value::Map(entries) => {
            out.push(b'{');
            for (index, (key, value)) in entries.iter().enumerate() {
                out.extend((index > 0).then_some(b','));
                push_json_string(key, out);
                out.push(b':');
                push_json(value, out);
            }
            out.push(b'}');
        }
        _ if let Some(number) = value.as_u64() => push_number(number, out),
        _ => drop(serde_json::to_writer(out, value)),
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
pub fn terminal_safe(json: &str) -> Cow<'_, str> {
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
