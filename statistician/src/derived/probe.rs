//! Picks how a field of a Rust type is converted: through its own rules, or else `FromStr`.
//!
//! One blanket impl cannot cover both, so generated code calls a method on `&&&Probe<T>`, and the
//! first of these traits that applies, with the most references, provides it.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::path::PathBuf;
use std::str::FromStr;

use statistician_syntax::number::ungrouped;

use super::fields::{Fields, Slot};
use super::record::{FromLine, parse};
use crate::convert::Invalid;
use crate::explain::{Cause, Refusal};

/// What a type parameter without a `FromStr` bound may stand for.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be parsed from a line",
    label = "this type has neither rules nor `FromStr`",
    note = "derive `Reportable` or implement `FromStr` for it, or convert it with `#[reportable(with = function)]`",
    note = "for a unit struct with rules, name its record; for a type parameter, write the bound `T: FromStr`"
)]
pub trait FromField<'l>: Sized {
    fn from_field(slot: Slot<'l, '_>) -> Result<Self, Refusal>;
}

#[diagnostic::do_not_recommend]
impl<'l, T: FromLine<'l>> FromField<'l> for T {
    #[inline]
    fn from_field(slot: Slot<'l, '_>) -> Result<Self, Refusal> {
        parse(slot.text(), slot.clock()).map_err(|mismatch| slot.refuse(Cause::Nested(mismatch)))
    }
}

#[diagnostic::do_not_recommend]
impl<'l: 'a, 'a> FromField<'l> for &'a str {
    fn from_field(slot: Slot<'l, '_>) -> Result<Self, Refusal> {
        Ok(slot.text())
    }
}

#[diagnostic::do_not_recommend]
impl<'l: 'a, 'a> FromField<'l> for Cow<'a, str> {
    fn from_field(slot: Slot<'l, '_>) -> Result<Self, Refusal> {
        Ok(slot.text().into())
    }
}

/// Drops commas where they group thousands, and leaves any others to fail the conversion.
fn without_grouping(text: &str) -> Cow<'_, str> {
    let whole = text.trim_start_matches(['+', '-']).split(['.', 'e', 'E']).next().unwrap_or(text);
    let mut groups = whole.split(',').map(str::len);
    let is_grouped = matches!(groups.next(), Some(1..=3)) && groups.all(|length| length == 3);
    let has_others = text.matches(',').count() > whole.matches(',').count();
    if is_grouped && !has_others { ungrouped(text) } else { text.into() }
}

macro_rules! from_str_fields {
    ($prepare:path: $($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl FromField<'_> for $ty {
            fn from_field(slot: Slot<'_, '_>) -> Result<Self, Refusal> {
                $prepare(slot.text()).parse().map_err(|error| slot.refuse(Invalid::because(error)))
            }
        }
    )*};
}

from_str_fields!(without_grouping: u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
from_str_fields!(str::to_ascii_lowercase: bool);
from_str_fields!(std::convert::identity: String, char, PathBuf, IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr);

macro_rules! float_fields {
    ($($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl FromField<'_> for $ty {
            fn from_field(slot: Slot<'_, '_>) -> Result<Self, Refusal> {
                let float = without_grouping(slot.text()).parse::<Self>().ok().filter(|float| float.is_finite());
                float.ok_or_else(|| slot.refuse(Invalid::because("it is not a finite number")))
            }
        }
    )*};
}

float_fields!(f32, f64);

#[derive(Debug)]
pub struct Probe<T>(pub PhantomData<T>);

/// The error of a user's converter, which need not implement anything.
#[derive(Debug)]
pub struct Failure<E>(pub E);

/// `convert` gives a refusal, or else the result of `FromStr`, whose error is worded by the caller.
pub trait ByFromField<'l, T> {
    fn __convert(&self, slot: Slot<'l, '_>)
    -> Result<Result<T, std::convert::Infallible>, Refusal>;
}

impl<'l, T: FromField<'l>> ByFromField<'l, T> for &&Probe<T> {
    #[inline]
    fn __convert(
        &self,
        slot: Slot<'l, '_>,
    ) -> Result<Result<T, std::convert::Infallible>, Refusal> {
        T::from_field(slot).map(Ok)
    }
}

pub trait ByFromStr<T: FromStr> {
    fn __convert(&self, slot: Slot<'_, '_>) -> Result<Result<T, T::Err>, Refusal>;
}

impl<T: FromStr> ByFromStr<T> for &Probe<T> {
    #[inline]
    fn __convert(&self, slot: Slot<'_, '_>) -> Result<Result<T, T::Err>, Refusal> {
        Ok(slot.text().parse())
    }
}

/// Applies to every other type, so that the error is the message of [`FromField`].
pub trait ByNothing<T> {
    fn __convert<'l>(
        &self,
        slot: Slot<'l, '_>,
    ) -> Result<Result<T, std::convert::Infallible>, Refusal>
    where
        T: FromField<'l>,
    {
        T::from_field(slot).map(Ok)
    }
}

impl<T> ByNothing<T> for Probe<T> {}

/// Builds the record that a variant wraps.
pub trait ByFromLine<'l, T> {
    fn __build(&self, rule: usize, fields: &Fields<'l, '_>) -> Result<T, Refusal>;
}

impl<'l, T: FromLine<'l>> ByFromLine<'l, T> for &Probe<T> {
    #[inline]
    fn __build(&self, rule: usize, fields: &Fields<'l, '_>) -> Result<T, Refusal> {
        T::from_fields(rule, fields)
    }
}

/// Applies where the variant wraps something else, which fails the build once, where its rules
/// are asked for.
pub trait ByNoRules<T> {
    fn __build(&self, _: usize, _: &Fields<'_, '_>) -> Result<T, Refusal> {
        unreachable!("a type without rules fits no line")
    }
}

impl<T> ByNoRules<T> for Probe<T> {}

pub trait ByDisplay {
    fn __reason(&self) -> String;
}

impl<E: Display> ByDisplay for &&Failure<E> {
    fn __reason(&self) -> String {
        self.0.to_string()
    }
}

pub trait ByDebug {
    fn __reason(&self) -> String;
}

impl<E: Debug> ByDebug for &Failure<E> {
    fn __reason(&self) -> String {
        format!("its conversion failed with {:?}", self.0)
    }
}

pub trait ByName {
    fn __reason(&self) -> String;
}

impl<E> ByName for Failure<E> {
    fn __reason(&self) -> String {
        "its conversion failed".into()
    }
}
