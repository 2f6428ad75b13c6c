//! A value whose type is known only at run time.

mod record;

use std::borrow::Cow;
use std::fmt;
use std::net::IpAddr;
use std::time::Duration;

#[cfg(feature = "time")]
use jiff::{Timestamp, civil};
use statistician_syntax::types::json_escaped;

pub use record::RecordValue;

/// The value of a field in a [`Row`](crate::Row). Text borrows from the line where it can.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
// A tag of its own is quicker to test than one that is hidden in the text.
#[repr(u8)]
pub enum Value<'a> {
    /// No value: the field was absent, empty or a lone `-`.
    #[default]
    Null,
    /// Text.
    Text(Cow<'a, str>),
    /// A whole number of any integer type, or the bytes of a `size`.
    Int(i128),
    /// A `u128` that is too large for [`Value::Int`].
    LargeInt(u128),
    /// An `f32` or `f64`.
    Float(f64),
    /// A `bool`.
    Bool(bool),
    /// An `ip`.
    Ip(IpAddr),
    /// An instant.
    #[cfg(feature = "time")]
    Timestamp(Timestamp),
    /// A date and a time of day, with no zone.
    #[cfg(feature = "time")]
    DateTime(civil::DateTime),
    /// A date.
    #[cfg(feature = "time")]
    Date(civil::Date),
    /// A time of day.
    #[cfg(feature = "time")]
    Time(civil::Time),
    /// A `duration`. It is shown and serialized as seconds.
    Duration(Duration),
    /// A list, or an array in JSON.
    List(Vec<Value<'a>>),
    /// Pairs, or an object in JSON: distinct keys with their values, in the order of the line.
    Map(Vec<(Cow<'a, str>, Value<'a>)>),
    /// The fields of a phrase.
    Record(RecordValue<'a>),
    /// The digits of a whole number in JSON that 128 bits do not hold, after a `-` if it is negative.
    BigInt(Cow<'a, str>),
}

const _: () = assert!(size_of::<Value<'_>>() <= 32);

impl<'a> Value<'a> {
    /// Whether this is [`Value::Null`].
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// A copy whose text is borrowed from this one.
    #[cfg(any(feature = "filter", feature = "logs"))]
    #[inline]
    pub(crate) fn borrowed(&self) -> Value<'_> {
        self.as_str().map_or_else(|| self.clone(), Value::from)
    }

    /// The text, if this is text.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// The number, if this is a whole number that an `i64` holds.
    pub fn as_i64(&self) -> Option<i64> {
        if let Self::Int(number) = *self { number.try_into().ok() } else { None }
    }

    /// The number, if this is a whole number that a `u64` holds.
    pub fn as_u64(&self) -> Option<u64> {
        if let Self::Int(number) = *self { number.try_into().ok() } else { None }
    }

    /// The nearest `f64`, if this is any number. A duration gives its seconds.
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::Int(number) => Some(number as f64),
            Self::LargeInt(number) => Some(number as f64),
            Self::BigInt(ref digits) => digits.parse().ok(),
            Self::Float(number) => Some(number),
            Self::Duration(duration) => Some(duration.as_nanos() as f64 / 1e9),
            Self::Null | Self::Text(_) | Self::Bool(_) | Self::Ip(_) => None,
            Self::List(_) | Self::Map(_) | Self::Record(_) => None,
            #[cfg(feature = "time")]
            Self::Timestamp(_) | Self::DateTime(_) | Self::Date(_) | Self::Time(_) => None,
        }
    }

    /// The value, if this is a `bool`.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(value) = *self { Some(value) } else { None }
    }

    /// The duration, if this is one.
    pub fn as_duration(&self) -> Option<Duration> {
        if let Self::Duration(duration) = *self { Some(duration) } else { None }
    }

    /// The items, if this is a list.
    pub fn as_list(&self) -> Option<&[Self]> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    /// The keys with their values, if this is a map.
    pub fn as_map(&self) -> Option<&[(Cow<'a, str>, Self)]> {
        if let Self::Map(entries) = self { Some(entries) } else { None }
    }

    /// The fields, if this is a record.
    pub fn as_record(&self) -> Option<&RecordValue<'a>> {
        if let Self::Record(record) = self { Some(record) } else { None }
    }

    /// The value of a key, if this is a map or a record that has it.
    pub fn get(&self, key: &str) -> Option<&Self> {
        if let Self::Record(record) = self {
            return record.get(key);
        }
        self.as_map()?.iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
    }

    /// As an assignment, which would make a call to drop any value, because values nest.
    #[inline(always)]
    pub(crate) fn set(&mut self, value: Self) {
        match self {
            Self::Text(Cow::Owned(_))
            | Self::List(_)
            | Self::Map(_)
            | Self::Record(_)
            | Self::BigInt(_) => {
                std::hint::cold_path();
                *self = value;
            }
            Self::Null
            | Self::Text(Cow::Borrowed(_))
            | Self::Int(_)
            | Self::LargeInt(_)
            | Self::Float(_)
            | Self::Bool(_)
            | Self::Ip(_)
            | Self::Duration(_) => std::mem::forget(std::mem::replace(self, value)),
            #[cfg(feature = "time")]
            Self::Timestamp(_) | Self::DateTime(_) | Self::Date(_) | Self::Time(_) => {
                std::mem::forget(std::mem::replace(self, value))
            }
        }
    }

    fn to_json(&self) -> String {
        let joined = |parts: Vec<String>| parts.join(",");
        let entry = |key: &str, value: &Self| format!("{}:{}", json_escaped(key), value.to_json());
        match self {
            Self::Null => "null".into(),
            Self::Float(number) if !number.is_finite() => "null".into(),
            Self::Float(number) => format!("{number:?}"),
            Self::Int(_)
            | Self::LargeInt(_)
            | Self::BigInt(_)
            | Self::Bool(_)
            | Self::Duration(_) => self.to_string(),
            Self::List(items) => format!("[{}]", joined(items.iter().map(Self::to_json).collect())),
            Self::Map(entries) => {
                format!("{{{}}}", joined(entries.iter().map(|it| entry(&it.0, &it.1)).collect()))
            }
            Self::Record(record) => {
                format!("{{{}}}", joined(record.iter().map(|it| entry(it.0, it.1)).collect()))
            }
            Self::Text(_) | Self::Ip(_) => json_escaped(&self.to_string()),
            #[cfg(feature = "time")]
            Self::Timestamp(_) | Self::DateTime(_) | Self::Date(_) | Self::Time(_) => {
                json_escaped(&self.to_string())
            }
        }
    }

    /// Copies borrowed text, so that the value outlives its line.
    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Null => Value::Null,
            Self::BigInt(digits) => Value::BigInt(digits.into_owned().into()),
            Self::Record(record) => Value::Record(record.into_owned()),
            Self::Text(text) => Value::Text(text.into_owned().into()),
            Self::Int(number) => Value::Int(number),
            Self::LargeInt(number) => Value::LargeInt(number),
            Self::Float(number) => Value::Float(number),
            Self::Bool(value) => Value::Bool(value),
            Self::Ip(address) => Value::Ip(address),
            #[cfg(feature = "time")]
            Self::Timestamp(time) => Value::Timestamp(time),
            #[cfg(feature = "time")]
            Self::DateTime(time) => Value::DateTime(time),
            #[cfg(feature = "time")]
            Self::Date(date) => Value::Date(date),
            #[cfg(feature = "time")]
            Self::Time(time) => Value::Time(time),
            Self::Duration(duration) => Value::Duration(duration),
            Self::List(items) => Value::List(items.into_iter().map(Self::into_owned).collect()),
            Self::Map(entries) => Value::Map(
                entries
                    .into_iter()
                    .map(|(key, value)| (key.into_owned().into(), value.into_owned()))
                    .collect(),
            ),
        }
    }
}

/// Nothing for `Null`, ISO 8601 for times, seconds for durations, and JSON for lists, maps and records.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.pad(""),
            Self::Text(text) | Self::BigInt(text) => text.fmt(f),
            Self::Int(number) => number.fmt(f),
            Self::LargeInt(number) => number.fmt(f),
            // Written out, `1e300` would take 301 digits.
            Self::Float(number) if *number != 0.0 && !(1e-7..1e21).contains(&number.abs()) => {
                fmt::LowerExp::fmt(number, f)
            }
            Self::Float(number) => number.fmt(f),
            Self::Bool(value) => value.fmt(f),
            Self::Ip(address) => address.fmt(f),
            #[cfg(feature = "time")]
            Self::Timestamp(time) => time.fmt(f),
            #[cfg(feature = "time")]
            Self::DateTime(time) => time.fmt(f),
            #[cfg(feature = "time")]
            Self::Date(date) => date.fmt(f),
            #[cfg(feature = "time")]
            Self::Time(time) => time.fmt(f),
            Self::Duration(_) => self.as_f64().unwrap_or_default().fmt(f),
            Self::List(_) | Self::Map(_) | Self::Record(_) => f.pad(&self.to_json()),
        }
    }
}

/// Numbers as numbers, durations as seconds, `Null` as none, and addresses and times as their text.
/// serde has no number beyond 128 bits, so a [`Value::BigInt`] is its digits as text.
#[cfg(feature = "serde")]
impl serde::Serialize for Value<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Null => serializer.serialize_none(),
            Self::Text(ref text) | Self::BigInt(ref text) => serializer.serialize_str(text),
            // Many formats have no 128-bit numbers.
            Self::Int(number) => match (self.as_i64(), self.as_u64()) {
                (Some(number), _) => serializer.serialize_i64(number),
                (_, Some(number)) => serializer.serialize_u64(number),
                _ => serializer.serialize_i128(number),
            },
            Self::LargeInt(number) => serializer.serialize_u128(number),
            Self::Float(number) => serializer.serialize_f64(number),
            Self::Bool(value) => serializer.serialize_bool(value),
            Self::Duration(_) => serializer.serialize_f64(self.as_f64().unwrap_or_default()),
            Self::List(ref items) => serializer.collect_seq(items),
            Self::Map(ref entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (&**key, value)))
            }
            Self::Record(ref record) => serializer.collect_map(record.iter()),
            Self::Ip(_) => serializer.collect_str(self),
            #[cfg(feature = "time")]
            Self::Timestamp(_) | Self::DateTime(_) | Self::Date(_) | Self::Time(_) => {
                serializer.collect_str(self)
            }
        }
    }
}

macro_rules! values_from {
    ($($variant:ident: $($source:ty),*;)*) => {$($(
        impl<'a> From<$source> for Value<'a> {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*)*};
}

values_from! {
    Text: &'a str, String, Cow<'a, str>;
    Int: u8, u16, u32, u64, i8, i16, i32, i64, i128;
    Float: f32, f64;
    Bool: bool;
    Ip: IpAddr;
    Record: RecordValue<'a>;
    Duration: Duration;
}

#[cfg(feature = "time")]
values_from! {
    Timestamp: Timestamp;
    DateTime: civil::DateTime;
    Date: civil::Date;
    Time: civil::Time;
}

impl From<u128> for Value<'_> {
    fn from(number: u128) -> Self {
        number.try_into().map_or(Self::LargeInt(number), Self::Int)
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

macro_rules! equal_to_text {
    ($($text:ty),*) => {$(
        impl PartialEq<$text> for Value<'_> {
            fn eq(&self, other: &$text) -> bool {
                self.as_str() == Some(other)
            }
        }
    )*};
}

equal_to_text!(str, &str, String);
