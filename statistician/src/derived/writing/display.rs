//! From the fields of a record to what its rules write.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Display};
use std::path::Path;
use std::time::Duration;

use statistician_syntax::value::{Integer, RawValue};
use statistician_syntax::writer;

use crate::rows::Pairs;
use crate::rules::RuleSet;

/// A field's value. `None` where it has none.
pub type Written = Option<RawValue<'static>>;

/// Writes the fields of the kind that has the rule with this index, in the kind's order.
pub fn write_record(
    f: &mut fmt::Formatter<'_>,
    rules: &RuleSet,
    rule: usize,
    fields: &[Written],
    missing: Option<&str>,
) -> fmt::Result {
    f.pad(&writer::write_with(&rules.compiled()[rule].owner.kind, fields, missing))
}

pub fn write_text(f: &mut fmt::Formatter<'_>, text: Written) -> fmt::Result {
    f.pad(if let Some(RawValue::Text(text)) = &text { text } else { "" })
}

pub fn written_list(items: impl Iterator<Item = Written>) -> Written {
    let items: Vec<_> = items.map(|item| (item, 0..0)).collect();
    (!items.is_empty()).then_some(RawValue::List(items))
}

pub fn written_record<const N: usize>(fields: [Written; N]) -> Written {
    Some(RawValue::Record(fields.into()))
}

/// A value that its placeholder's type writes in a notation of its own.
pub trait ToValue {
    fn to_value(&self) -> Written;
}

macro_rules! integers {
    ($($int:ty),*) => {$(
        impl ToValue for $int {
            fn to_value(&self) -> Written {
                let signed = i128::try_from(*self).ok().filter(|number| *number < 0);
                let magnitude = signed.map_or(*self as u128, i128::unsigned_abs);
                Some(RawValue::Integer(Integer { negative: signed.is_some(), magnitude }))
            }
        }
    )*};
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

impl ToValue for Duration {
    fn to_value(&self) -> Written {
        Some(RawValue::Duration(*self))
    }
}

#[cfg(feature = "time")]
mod times {
    use jiff::civil::{Date, DateTime, Time};
    use statistician_syntax::value::Stamp;

    use super::{RawValue, ToValue, Written};

    fn stamp(time: DateTime) -> Stamp<'static> {
        Stamp {
            year: Some(time.year()),
            month: Some(time.month()),
            day: Some(time.day()),
            day_of_year: Some(time.day_of_year()),
            weekday: Some(time.weekday().to_monday_one_offset()),
            hour: time.hour(),
            minute: time.minute(),
            second: time.second(),
            nanosecond: time.subsec_nanosecond(),
            ..Stamp::default()
        }
    }

    impl ToValue for jiff::Timestamp {
        fn to_value(&self) -> Written {
            let utc = stamp(jiff::tz::Offset::UTC.to_datetime(*self));
            Some(RawValue::Time(Stamp {
                unix_second: Some(self.as_second()),
                is_before_1970: self.as_nanosecond() < 0,
                ..utc
            }))
        }
    }

    impl ToValue for DateTime {
        fn to_value(&self) -> Written {
            Some(RawValue::Time(stamp(*self)))
        }
    }

    impl ToValue for Date {
        fn to_value(&self) -> Written {
            self.to_datetime(Time::midnight()).to_value()
        }
    }

    impl ToValue for Time {
        fn to_value(&self) -> Written {
            Date::ZERO.to_datetime(*self).to_value()
        }
    }
}

/// As a `Probe`: the first of these traits that applies to `&&&Shown` writes the field.
#[derive(Debug)]
pub struct Shown<'s, T: ?Sized>(pub &'s T);

pub trait AsDisplay {
    fn __text(&self) -> Written;
}

impl<T: Display + ?Sized> AsDisplay for &&Shown<'_, T> {
    fn __text(&self) -> Written {
        Some(RawValue::Text(self.0.to_string().into()))
    }
}

pub trait AsPath {
    fn __text(&self) -> Written;
}

impl<T: AsRef<Path> + ?Sized> AsPath for &Shown<'_, T> {
    fn __text(&self) -> Written {
        (&&&Shown(&self.0.as_ref().display())).__text()
    }
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written back to a line",
    label = "`display` needs this type to have `Display`",
    note = "give a nested record `#[reportable(display)]` too; `pairs` and `json` need a map or `serde::Serialize`"
)]
pub trait Writable {}

pub trait AsNothing<T: ?Sized> {
    fn __text(&self) -> Written
    where
        T: Writable,
    {
        None
    }

    fn __entries(&self) -> Written
    where
        T: Writable,
    {
        None
    }
}

impl<T: ?Sized> AsNothing<T> for Shown<'_, T> {}

/// A value of a map.
pub trait PairText {
    fn text(&self) -> Option<String>;
}

impl<T: PairText> PairText for Option<T> {
    fn text(&self) -> Option<String> {
        self.as_ref()?.text()
    }
}

macro_rules! pair_texts {
    ($($ty:ty),*) => {$(
        impl PairText for $ty {
            fn text(&self) -> Option<String> {
                Some(self.to_string())
            }
        }
    )*};
}

pair_texts!(&str, Cow<'_, str>, String, char, bool, f32, f64, std::net::IpAddr);
pair_texts!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

fn written_pairs(pairs: impl Iterator<Item = (String, Option<String>)>) -> Written {
    Some(Pairs::from_iter(pairs).0).filter(|pairs| !pairs.is_empty()).map(RawValue::Pairs)
}

pub trait AsEntries {
    fn __entries(&self) -> Written;
}

impl AsEntries for &&Shown<'_, Pairs<'_>> {
    fn __entries(&self) -> Written {
        written_pairs(self.0.iter().map(|(key, value)| (key.into(), value.map(String::from))))
    }
}

impl<K: Display, V: PairText> AsEntries for &&Shown<'_, BTreeMap<K, V>> {
    fn __entries(&self) -> Written {
        written_pairs(self.0.iter().map(|(key, value)| (key.to_string(), value.text())))
    }
}

/// In the order of the keys, so that equal maps are written alike.
impl<K: Display, V: PairText, S> AsEntries for &&Shown<'_, HashMap<K, V, S>> {
    fn __entries(&self) -> Written {
        let sorted: BTreeMap<_, _> =
            self.0.iter().map(|(key, value)| (key.to_string(), value.text())).collect();
        written_pairs(sorted.into_iter())
    }
}

#[cfg(feature = "json")]
pub trait AsSerialize {
    fn __json(&self) -> Written;

    fn __entries(&self) -> Written {
        let Some(RawValue::Text(text)) = self.__json() else { return None };
        let crate::Value::Map(entries) = crate::convert::json::value(&text).ok()? else {
            return None;
        };
        written_pairs(
            entries.iter().map(|(key, value)| {
                (key.to_string(), (!value.is_null()).then(|| value.to_string()))
            }),
        )
    }
}

#[cfg(feature = "json")]
impl<T: serde::Serialize + ?Sized> AsSerialize for &Shown<'_, T> {
    fn __json(&self) -> Written {
        serde_json::to_string(self.0).ok().map(|text| RawValue::Text(text.into()))
    }
}

pub trait AsNoJson<T: ?Sized> {
    fn __json(&self) -> Written
    where
        T: Writable,
    {
        None
    }
}

impl<T: ?Sized> AsNoJson<T> for Shown<'_, T> {}
