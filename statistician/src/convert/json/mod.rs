//! From JSON text to values.
//!
//! serde_json rounds an integer beyond 64 bits, and refuses half a surrogate pair. The feature that
//! keeps digits would change the user's own code too. So a text with either is parsed from a copy of
//! the same length in which they are replaced, and the digits are taken from the original.

mod scanner;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::{fmt, vec};

use serde::de::{Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use statistician_syntax::types::quoted_end;
use statistician_syntax::value::{Invalid, keep_last_values};

use crate::rows::ValueDeserializer;
use crate::schema::Value;
pub(crate) use scanner::{Wanted, scan};

/// The digits of the least integer that 64 bits may not hold.
const WIDE_DIGITS: usize = 19;

/// A value that borrows what it can from its text.
pub(crate) fn value(text: &str) -> Result<Value<'_>, Invalid> {
    let mut scanned = Value::Null;
    if scan(text, &Wanted::All, &mut scanned).is_some() {
        return Ok(scanned);
    }
    let reading = Reading::of(text, text, Vec::new());
    match reading.run() {
        Ok(value) if !reading.may_have_rounded.get() => Ok(value),
        plain => exact(text, integer).unwrap_or(plain).map_err(|error| invalid(text, &error)),
    }
}

/// Any type. A wide integer is a number where the type asks for one. Where it takes whatever comes,
/// as `serde_json::Value` does, it gets the digits as text.
pub(crate) fn parse<'l, T: Deserialize<'l>>(text: &'l str) -> Result<T, Invalid> {
    deserialize(text).map_err(|error| invalid(text, &error))
}

/// As [`parse`], with serde_json's own error.
pub(crate) fn deserialize<'l, T: Deserialize<'l>>(text: &'l str) -> serde_json::Result<T> {
    let plain = serde_json::from_str(text);
    if plain.is_ok() && !has_long_number(text) {
        return plain;
    }
    match exact(text, |digits| Value::BigInt(digits.into())) {
        Some(value) => T::deserialize(ValueDeserializer::new(value?))
            .or_else(|error| plain.map_err(|_| serde::de::Error::custom(error))),
        None => plain,
    }
}

fn has_long_number(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_long = |at: usize| {
        let before = bytes[..at].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        before + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count() >= WIDE_DIGITS
    };
    (0..bytes.len()).step_by(WIDE_DIGITS).any(is_long)
}

fn integer(digits: &str) -> Value<'_> {
    let large = || digits.parse().map_or(Value::BigInt(digits.into()), Value::LargeInt);
    digits.parse().map_or_else(|_| large(), Value::Int)
}

/// `None` if serde_json can read the text as it is.
fn exact<'l>(
    text: &'l str,
    wide: fn(&'l str) -> Value<'l>,
) -> Option<serde_json::Result<Value<'l>>> {
    let (bytes, mut copy, mut numbers, mut at) = (text.as_bytes(), Cow::from(text), Vec::new(), 0);
    while let Some(byte) = bytes.get(at) {
        let start = at;
        match byte {
            b'"' => {
                at = quoted_end(bytes, at, b'"').unwrap_or(text.len());
                for lone in lone_surrogates(&text[start..at]) {
                    copy.to_mut().replace_range(start + lone..start + lone + 6, r"\ufffd");
                }
            }
            b'-' | b'0'..=b'9' => {
                at +=
                    bytes[at..].iter().take_while(|byte| b"+-.0123456789Ee".contains(byte)).count();
                let number = &text[start..at];
                numbers.push(is_wide(number).then(|| wide(number)));
                if is_wide(number) {
                    copy.to_mut().replace_range(
                        start..at,
                        &("0".to_owned() + &" ".repeat(number.len() - 1)),
                    );
                }
            }
            _ => at += 1,
        }
    }
    matches!(copy, Cow::Owned(_)).then(|| Reading::of(text, &copy, numbers).run())
}

fn is_wide(number: &str) -> bool {
    let digits = number.strip_prefix('-').unwrap_or(number);
    digits.len() >= WIDE_DIGITS
        && !digits.starts_with('0')
        && digits.bytes().all(|byte| byte.is_ascii_digit())
        && number.parse::<u64>().is_err()
        && number.parse::<i64>().is_err()
}

/// The places of the escapes in a string that are half a surrogate pair.
fn lone_surrogates(string: &str) -> Vec<usize> {
    let unit =
        |at: usize| u16::from_str_radix(string.get(at..at + 6)?.strip_prefix(r"\u")?, 16).ok();
    let (mut lone, mut next) = (Vec::new(), 0);
    while let Some(length) =
        string.as_bytes().get(next..).and_then(|rest| memchr::memchr(b'\\', rest))
    {
        let at = next + length;
        next = at + 2;
        match (unit(at), unit(at + 6)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => next = at + 12,
            (Some(0xd800..0xe000), _) => lone.push(at),
            _ => {}
        }
    }
    lone
}

fn invalid(text: &str, error: &serde_json::Error) -> Invalid {
    let message = error.to_string();
    if error.line() == 0 {
        return Invalid::because(format!("in this JSON: {message}"));
    }
    let before: usize =
        text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = text.floor_char_boundary((before + error.column()).saturating_sub(1));
    let reason = message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0);
    Invalid::at(at..text.ceil_char_boundary(at + 1), format!("in this JSON: {reason}"))
}

/// One pass over `parsed`, which is `original` or its copy.
struct Reading<'l, 'p> {
    original: &'l str,
    parsed: &'p str,
    /// For each number of the copy that is still to come, what it stands for if it is not itself.
    numbers: RefCell<vec::IntoIter<Option<Value<'l>>>>,
    may_have_rounded: Cell<bool>,
}

impl<'l, 'p> Reading<'l, 'p> {
    fn of(original: &'l str, parsed: &'p str, numbers: Vec<Option<Value<'l>>>) -> Self {
        Self {
            original,
            parsed,
            numbers: numbers.into_iter().into(),
            may_have_rounded: false.into(),
        }
    }

    fn run(&self) -> serde_json::Result<Value<'l>> {
        let mut json = serde_json::Deserializer::from_str(self.parsed);
        let value = self.deserialize(&mut json)?;
        json.end().map(|()| value)
    }

    #[inline]
    fn number(&self, read: Value<'l>) -> Value<'l> {
        self.numbers.borrow_mut().next().flatten().unwrap_or(read)
    }
}

impl<'l, 'p> DeserializeSeed<'p> for &Reading<'l, 'p> {
    type Value = Value<'l>;

    fn deserialize<D: Deserializer<'p>>(self, deserializer: D) -> Result<Value<'l>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'l, 'p> Visitor<'p> for &Reading<'l, 'p> {
    type Value = Value<'l>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value<'l>, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value<'l>, E> {
        Ok(self.number(number.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value<'l>, E> {
        Ok(self.number(number.into()))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value<'l>, E> {
        self.may_have_rounded.update(|before| before || number.abs() >= i64::MAX as f64);
        Ok(self.number(number.into()))
    }

    fn visit_borrowed_str<E>(self, text: &'p str) -> Result<Value<'l>, E> {
        let start = text.as_ptr().addr() - self.parsed.as_ptr().addr();
        Ok(self.original[start..start + text.len()].into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value<'l>, E> {
        Ok(text.to_owned().into())
    }

    fn visit_unit<E>(self) -> Result<Value<'l>, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'p>>(self, mut array: A) -> Result<Value<'l>, A::Error> {
        let items = std::iter::from_fn(|| array.next_element_seed(self).transpose());
        items.collect::<Result<_, _>>().map(Value::List)
    }

    fn visit_map<A: MapAccess<'p>>(self, mut object: A) -> Result<Value<'l>, A::Error> {
        let mut entries = Vec::new();
        while let Some((Value::Text(key), value)) = object.next_entry_seed(self, self)? {
            entries.push((key, value));
        }
        keep_last_values(&mut entries);
        Ok(Value::Map(entries))
    }
}
