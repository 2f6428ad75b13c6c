//! A line of Docker's `json-file` driver: `{"log":"TEXT\n","stream":"stdout","time":"TIME"}`.
//!
//! It is read here because the default build has no JSON library. All its values are strings, but
//! for `attrs`, which is an object of strings.

use std::borrow::Cow;

use super::Part;
use crate::input::origin::Origin;

pub(super) fn part(line: &str) -> Option<Part<'_>> {
    let (mut json, mut log, mut stream, mut time) = (Json(line), None, None, None);
    json.object(|json, key| {
        match key {
            "log" => log = Some(json.string()?),
            "stream" => stream = Some(json.string()?),
            "time" => time = Some(json.string()?),
            "attrs" => json.object(|json, _| json.string().map(drop))?,
            _ => drop(json.string()?),
        }
        Some(())
    })?;
    let mut text = log.filter(|_| json.0.trim_ascii().is_empty())?;
    let is_partial = !text.ends_with('\n');
    if !is_partial {
        text.to_mut().pop();
    }
    Some(Part { text, origin: Origin::new(&time?, &stream?, is_partial)? })
}

/// The text that has not been read.
struct Json<'l>(&'l str);

impl<'l> Json<'l> {
    fn take(&mut self, mark: char) -> Option<()> {
        self.0 = self.0.trim_ascii_start().strip_prefix(mark)?;
        Some(())
    }

    /// `value` reads what follows each key.
    fn object(&mut self, mut value: impl FnMut(&mut Self, &str) -> Option<()>) -> Option<()> {
        self.take('{')?;
        let mut is_first = true;
        while self.take('}').is_none() {
            if !std::mem::take(&mut is_first) {
                self.take(',')?;
            }
            let key = self.string()?;
            self.take(':')?;
            value(self, &key)?;
        }
        Some(())
    }

    fn string(&mut self) -> Option<Cow<'l, str>> {
        self.take('"')?;
        let mut text = String::new();
        loop {
            let (plain, rest) = self.0.split_at(memchr::memchr2(b'"', b'\\', self.0.as_bytes())?);
            self.0 = &rest[1..];
            if rest.starts_with('"') {
                return Some(if text.is_empty() { plain.into() } else { (text + plain).into() });
            }
            text.reserve(plain.len() + self.0.len());
            text += plain;
            text.push(self.escaped()?);
        }
    }

    /// What follows a backslash. Half a surrogate pair is U+FFFD.
    fn escaped(&mut self) -> Option<char> {
        let (letter, rest) = self.0.split_at_checked(1)?;
        let Some(first) = unit(self.0) else {
            self.0 = rest;
            return Some(b"\"\\/\x08\x0c\n\r\t"[r#""\/bfnrt"#.find(letter)?].into());
        };
        self.0 = &self.0[5..];
        let second = self.0.strip_prefix('\\').and_then(unit);
        let character = char::decode_utf16([first, second.unwrap_or(0)]).next()?;
        let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
        self.0 = &self.0[(character.len_utf16() - 1) * 6..];
        Some(character)
    }
}

/// The code unit of a text that starts as `u00e9` does.
fn unit(text: &str) -> Option<u16> {
    let digits = text.strip_prefix('u')?.get(..4).filter(|digits| !digits.starts_with('+'))?;
    u16::from_str_radix(digits, 16).ok()
}
