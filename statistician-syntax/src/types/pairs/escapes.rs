//! The escapes of keys and values in pairs.
//!
//! A text with an escape that its notation lacks, such as `C:\Users\alice`, was not written in that
//! notation. So what only looks like an escape in it stays as it is.

use std::borrow::Cow;

use crate::types::quoted::{json_escape, json_unescaped};

/// The inside of a string of Go or, failing that, of JSON.
pub(super) fn go(inner: &str) -> Cow<'_, str> {
    match json_unescaped(inner) {
        (text, None) => text,
        (text, Some(_)) => go_bytes(inner).map_or(text, |bytes| text_of(&bytes).into()),
    }
}

fn go_bytes(mut rest: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some(at) = rest.find('\\') {
        bytes.extend(rest[..at].bytes());
        rest = &rest[at..];
        let number = |from, to, radix| {
            let digits = rest.get(from..to).filter(|digits: &&str| !digits.starts_with('+'))?;
            u32::from_str_radix(digits, radix).ok()
        };
        let (byte, character, length) = match rest.as_bytes().get(1)? {
            b'a' => (Some(7), None, 2),
            b'v' => (Some(11), None, 2),
            b'x' => (Some(number(2, 4, 16)?), None, 4),
            b'0'..=b'3' => (Some(number(1, 4, 8)?), None, 4),
            b'U' => (None, Some(char::from_u32(number(2, 10, 16)?)?), 10),
            _ => json_escape(rest).map(|(character, length)| (None, Some(character), length))?,
        };
        bytes.extend(byte.map(|byte| byte as u8));
        character.into_iter().for_each(|it| bytes.extend(it.encode_utf8(&mut [0; 4]).bytes()));
        rest = &rest[length..];
    }
    bytes.extend(rest.bytes());
    Some(bytes)
}

/// A byte that is not UTF-8 is Latin-1, so that different texts stay different.
fn text_of(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}

/// A value that runs to the next key. As in CEF, it may escape the sign, a backslash and a line break.
pub(super) fn spaced(text: &str, sign: char) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let (mut plain, mut characters) = (String::with_capacity(text.len()), text.chars());
    while let Some(character) = characters.next() {
        plain.push(match (character == '\\').then(|| characters.next()) {
            None => character,
            Some(Some('n')) => '\n',
            Some(Some('r')) => '\r',
            Some(Some(next)) if next == sign || next == '\\' => next,
            Some(_) => return text.into(),
        });
    }
    plain.into()
}
