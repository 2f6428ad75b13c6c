//! The keys of a group as bytes, which are small to keep and quick to look up.
//!
//! Each value is a tag and its contents. Values that print alike in JSON have the same bytes, so an
//! address or a time is text, and joins the same text in a field of another kind.

use std::time::Duration;

use jiff::SignedDuration;

use crate::schema::Value;
use crate::text::push_text;

const NULL: u8 = 0;
const TEXT: u8 = 1;
const SMALL_INT: u8 = 2;
const INT: u8 = 3;
const LARGE_INT: u8 = 4;
const FLOAT: u8 = 5;
const BOOL: u8 = 6;
const DURATION: u8 = 7;
const LIST: u8 = 8;
const MAP: u8 = 9;
const STEP: u8 = 10;
const BIG_INT: u8 = 11;
/// Ends a text, a list or a map. No UTF-8 has it.
const END: u8 = 0xff;

#[inline(always)]
pub fn push(value: &Value<'_>, out: &mut Vec<u8>) {
    if let Value::Int(number) = value
        && let Ok(small) = u32::try_from(*number)
    {
        let [a, b, c, d] = small.to_le_bytes();
        out.extend_from_slice(&[SMALL_INT, a, b, c, d]);
    } else if let Value::Text(text) = value {
        push_str(TEXT, text, out);
    } else {
        push_other(value, out);
    }
}

#[inline]
fn push_str(tag: u8, text: &str, out: &mut Vec<u8>) {
    out.push(tag);
    out.extend_from_slice(text.as_bytes());
    out.push(END);
}

fn push_other(value: &Value<'_>, out: &mut Vec<u8>) {
    let mut tagged = |tag: u8, bytes: &[u8]| {
        out.push(tag);
        out.extend_from_slice(bytes);
    };
    match value {
        Value::Null => tagged(NULL, &[]),
        Value::Int(number) => tagged(INT, &number.to_le_bytes()),
        Value::LargeInt(number) => tagged(LARGE_INT, &number.to_le_bytes()),
        Value::BigInt(digits) => push_str(BIG_INT, digits, out),
        Value::Float(number) => tagged(FLOAT, &number.to_le_bytes()),
        Value::Bool(value) => tagged(BOOL, &[u8::from(*value)]),
        Value::Duration(duration) => tagged(DURATION, &duration.as_nanos().to_le_bytes()),
        Value::List(items) => {
            out.push(LIST);
            items.iter().for_each(|item| push(item, out));
            out.push(END);
        }
        Value::Map(_) | Value::Record(_) => {
            out.push(MAP);
            for (key, value) in value.entries() {
                push_str(TEXT, key, out);
                push(value, out);
            }
            out.push(END);
        }
        Value::Text(text) => push_str(TEXT, text, out),
        Value::Ip(_)
        | Value::Timestamp(_)
        | Value::DateTime(_)
        | Value::Date(_)
        | Value::Time(_) => {
            out.push(TEXT);
            push_text(value, out);
            out.push(END);
        }
    }
}

/// Appends where a step of `--every` starts, or that the record has no time.
#[inline]
pub fn push_step(start: Option<SignedDuration>, out: &mut Vec<u8>) {
    out.push(if start.is_some() { STEP } else { NULL });
    if let Some(start) = start {
        out.extend_from_slice(&start.as_secs().to_le_bytes());
        out.extend_from_slice(&start.subsec_nanos().to_le_bytes());
    }
}

/// Gives back what was pushed.
pub struct Reader<'k>(pub &'k [u8]);

impl<'k> Reader<'k> {
    pub fn step(&mut self) -> Option<SignedDuration> {
        self.take().filter(|tag| *tag == [STEP])?;
        let seconds = i64::from_le_bytes(self.take()?);
        Some(SignedDuration::new(seconds, i32::from_le_bytes(self.take()?)))
    }

    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    fn text(&mut self) -> Option<&'k str> {
        let (text, rest) = self.0.split_at(self.0.iter().position(|byte| *byte == END)?);
        self.0 = &rest[1..];
        str::from_utf8(text).ok()
    }

    fn entry(&mut self) -> Option<(std::borrow::Cow<'k, str>, Value<'k>)> {
        let Value::Text(key) = self.next()? else { return None };
        Some((key, self.next()?))
    }
}

impl<'k> Iterator for Reader<'k> {
    type Item = Value<'k>;

    fn next(&mut self) -> Option<Value<'k>> {
        let [tag] = self.take()?;
        Some(match tag {
            NULL => Value::Null,
            TEXT => self.text()?.into(),
            SMALL_INT => u32::from_le_bytes(self.take()?).into(),
            INT => i128::from_le_bytes(self.take()?).into(),
            LARGE_INT => u128::from_le_bytes(self.take()?).into(),
            BIG_INT => Value::BigInt(self.text()?.into()),
            FLOAT => f64::from_le_bytes(self.take()?).into(),
            BOOL => (self.take()? == [1]).into(),
            DURATION => Duration::from_nanos_u128(u128::from_le_bytes(self.take()?)).into(),
            LIST => Value::List(self.by_ref().collect()),
            MAP => Value::Map(std::iter::from_fn(|| self.entry()).collect()),
            _ => return None,
        })
    }
}
