//! The Rust type of each sort of value, and the maps that pairs can fill.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};
use std::net::IpAddr;
use std::time::Duration;

use statistician_syntax::caret::quote;
use statistician_syntax::types::integer::ungrouped;
use statistician_syntax::value::{Integer, Invalid, RawValue};

use super::context::Context;
use crate::rows::Pairs;

/// The Rust type of a sort of value.
pub trait FromValue<'l>: Sized {
    fn from_value(value: RawValue<'l>, context: &Context<'_>) -> Result<Self, Invalid>;
}

/// A field's type, which is that of its placeholder's value, perhaps by another name.
#[diagnostic::on_unimplemented(
    message = "this placeholder gives a `{V}`, and cannot fill a field of type `{Self}`",
    label = "declare this as `{V}`",
    note = "for another library's type, convert the text with `#[reportable(with = function)]`"
)]
pub trait Gives<V> {
    fn from(value: V) -> Self;
}

#[diagnostic::do_not_recommend]
impl<V> Gives<V> for V {
    #[inline(always)]
    fn from(value: V) -> V {
        value
    }
}

/// The derive only asks a field for the type that it gives.
fn other_type() -> Invalid {
    Invalid::because("the field has another type")
}

/// Gives each sort of value its Rust type. A sort that is not listed fails the build.
macro_rules! from_values {
    ($($variant:ident($bound:pat) => $value:expr, $ty:ty;)* [$($other:ident),*]) => {
        $(impl<'l> FromValue<'l> for $ty {
            #[inline]
            fn from_value(value: RawValue<'l>, _: &Context<'_>) -> Result<Self, Invalid> {
                if let RawValue::$variant($bound, ..) = value { Ok($value) } else { Err(other_type()) }
            }
        })*
        const _: fn(RawValue<'_>) = |($(RawValue::$variant(..))|* | $(RawValue::$other(..))|*)| ();
    };
}

from_values! {
    Text(text) => text, Cow<'l, str>;
    Integer(number) => number, Integer;
    F32(number) => number, f32;
    F64(number) => number, f64;
    Bool(value) => value, bool;
    Ip(address) => address, IpAddr;
    Duration(duration) => duration, Duration;
    Pairs(pairs) => Pairs(pairs), Pairs<'l>;
    // These need the clock, a conversion for each part, or serde.
    [Time, List, Json, Record]
}

#[cfg(feature = "time")]
macro_rules! from_stamps {
    ($($variant:ident $ty:ty),*) => {$(
        impl FromValue<'_> for $ty {
            #[inline]
            fn from_value(value: RawValue<'_>, context: &Context<'_>) -> Result<Self, Invalid> {
                let RawValue::Time(stamp) = value else { return Err(other_type()) };
                if let crate::Value::$variant(time) = context.clock.time(&stamp)? { Ok(time) } else { Err(other_type()) }
            }
        }
    )*};
}

#[cfg(feature = "time")]
from_stamps!(Timestamp jiff::Timestamp, DateTime jiff::civil::DateTime, Date jiff::civil::Date, Time jiff::civil::Time);

/// A type that pairs can fill without serde.
#[diagnostic::on_unimplemented(
    message = "`pairs` cannot fill a field of type `{Self}`",
    label = "this is neither `Pairs` nor a map of text, numbers or `bool`",
    note = "any type that has `serde::Deserialize` will do too, with statistician's `serde` feature"
)]
pub trait FromPairs<'l>: Sized {
    fn from_pairs(pairs: Pairs<'l>) -> Result<Self, Invalid>;
}

/// A key or a value of a map.
pub trait FromPairText<'l>: Sized {
    fn from_text(text: Option<Cow<'l, str>>) -> Option<Self>;
}

fn entries<'l, K: FromPairText<'l>, V: FromPairText<'l>, M: FromIterator<(K, V)>>(
    pairs: Pairs<'l>,
) -> Result<M, Invalid> {
    let entry = |(key, value): (Cow<'l, str>, _)| {
        K::from_text(Some(key.clone())).zip(V::from_text(value)).ok_or_else(|| {
            Invalid::because(format!(
                "the pair {} does not fit `{}`",
                quote(&key),
                std::any::type_name::<(K, V)>()
            ))
        })
    };
    pairs.0.into_iter().map(entry).collect()
}

#[diagnostic::do_not_recommend]
impl<'l, K: FromPairText<'l> + Ord, V: FromPairText<'l>> FromPairs<'l> for BTreeMap<K, V> {
    fn from_pairs(pairs: Pairs<'l>) -> Result<Self, Invalid> {
        entries(pairs)
    }
}

#[diagnostic::do_not_recommend]
impl<'l, K: FromPairText<'l> + Eq + Hash, V: FromPairText<'l>, S: BuildHasher + Default>
    FromPairs<'l> for HashMap<K, V, S>
{
    fn from_pairs(pairs: Pairs<'l>) -> Result<Self, Invalid> {
        entries(pairs)
    }
}

impl<'l: 'a, 'a> FromPairText<'l> for Cow<'a, str> {
    fn from_text(text: Option<Cow<'l, str>>) -> Option<Self> {
        Some(text.unwrap_or_default())
    }
}

impl<'l: 'a, 'a> FromPairText<'l> for &'a str {
    /// Text with escapes cannot be borrowed.
    fn from_text(text: Option<Cow<'l, str>>) -> Option<Self> {
        if let Cow::Borrowed(text) = text.unwrap_or(Cow::Borrowed("")) { Some(text) } else { None }
    }
}

impl FromPairText<'_> for String {
    fn from_text(text: Option<Cow<'_, str>>) -> Option<Self> {
        Some(text.unwrap_or_default().into())
    }
}

impl<'l, T: FromPairText<'l>> FromPairText<'l> for Option<T> {
    fn from_text(text: Option<Cow<'l, str>>) -> Option<Self> {
        if text.is_some() { T::from_text(text).map(Some) } else { Some(None) }
    }
}

macro_rules! parsed_pair_texts {
    ($($ty:ty),*) => {$(
        impl FromPairText<'_> for $ty {
            fn from_text(text: Option<Cow<'_, str>>) -> Option<Self> {
                ungrouped(&text?).to_ascii_lowercase().parse().ok()
            }
        }
    )*};
}

impl FromPairText<'_> for char {
    fn from_text(text: Option<Cow<'_, str>>) -> Option<Self> {
        text?.parse().ok()
    }
}

parsed_pair_texts!(
    u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64, bool, IpAddr
);
