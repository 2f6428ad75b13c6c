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

use statistician_syntax::types::integer::ungrouped;
use statistician_syntax::value::Invalid;

use super::fields::{Fields, Slot};
use super::record::{FromLine, parse};
use crate::explain::{Cause, ConversionError};

/// What a type parameter without a `FromStr` bound may stand for.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be parsed from a line",
    label = "this type has neither rules nor `FromStr`",
    note = "derive `Reportable` or implement `FromStr` for it, or convert it with `#[reportable(with = function)]`",
    note = "for a unit struct with rules, name its record; for a type parameter, write the bound `T: FromStr`"
)]
pub trait FromField<'l>: Sized {
    fn from_field(slot: Slot<'l, '_>) -> Result<Self, ConversionError>;
}

#[diagnostic::do_not_recommend]
impl<'l, T: FromLine<'l>> FromField<'l> for T {
    #[inline]
    fn from_field(slot: Slot<'l, '_>) -> Result<Self, ConversionError> {
        parse(slot.text(), slot.fields.clock)
            .map_err(|mismatch| slot.error(Cause::Nested(mismatch)))
    }
}

#[diagnostic::do_not_recommend]
impl<'l: 'a, 'a> FromField<'l> for &'a str {
    fn from_field(slot: Slot<'l, '_>) -> Result<Self, ConversionError> {
        Ok(slot.text())
    }
}

#[diagnostic::do_not_recommend]
impl<'l: 'a, 'a> FromField<'l> for Cow<'a, str> {
    fn from_field(slot: Slot<'l, '_>) -> Result<Self, ConversionError> {
        Ok(slot.text().into())
    }
}

macro_rules! from_str_fields {
    ($prepare:path: $($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl FromField<'_> for $ty {
            fn from_field(slot: Slot<'_, '_>) -> Result<Self, ConversionError> {
                $prepare(slot.text()).parse().map_err(|error: <$ty as FromStr>::Err| slot.because(error.to_string()))
            }
        }
    )*};
}

from_str_fields!(ungrouped: u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
from_str_fields!(str::to_ascii_lowercase: bool);
from_str_fields!(std::convert::identity: String, char, PathBuf, IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr);

macro_rules! float_fields {
    ($($ty:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl FromField<'_> for $ty {
            fn from_field(slot: Slot<'_, '_>) -> Result<Self, ConversionError> {
                let float = ungrouped(slot.text()).parse::<Self>().ok().filter(|float| float.is_finite());
                float.ok_or_else(|| slot.error(Invalid::because("it is not a finite number")))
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

/// `convert` gives a conversion error, or else the result of `FromStr`, whose error is worded by the caller.
pub trait ByFromField<'l, T> {
    fn __convert(
        &self,
        slot: Slot<'l, '_>,
    ) -> Result<Result<T, std::convert::Infallible>, ConversionError>;
}

impl<'l, T: FromField<'l>> ByFromField<'l, T> for &&Probe<T> {
    #[inline]
    fn __convert(
        &self,
        slot: Slot<'l, '_>,
    ) -> Result<Result<T, std::convert::Infallible>, ConversionError> {
        T::from_field(slot).map(Ok)
    }
}

pub trait ByFromStr<T: FromStr> {
    fn __convert(&self, slot: Slot<'_, '_>) -> Result<Result<T, T::Err>, ConversionError>;
}

impl<T: FromStr> ByFromStr<T> for &Probe<T> {
    #[inline]
    fn __convert(&self, slot: Slot<'_, '_>) -> Result<Result<T, T::Err>, ConversionError> {
        Ok(slot.text().parse())
    }
}

/// Applies to every other type, so that the error is the message of [`FromField`].
pub trait ByNothing<T> {
    fn __convert<'l>(
        &self,
        slot: Slot<'l, '_>,
    ) -> Result<Result<T, std::convert::Infallible>, ConversionError>
    where
        T: FromField<'l>,
    {
        T::from_field(slot).map(Ok)
    }
}

impl<T> ByNothing<T> for Probe<T> {}

/// Builds the record that a variant wraps.
pub trait ByFromLine<'l, T> {
    fn __build(&self, rule: usize, fields: &Fields<'l, '_>) -> Result<T, ConversionError>;
}

impl<'l, T: FromLine<'l>> ByFromLine<'l, T> for &Probe<T> {
    #[inline]
    fn __build(&self, rule: usize, fields: &Fields<'l, '_>) -> Result<T, ConversionError> {
        T::from_fields(rule, fields)
    }
}

/// Applies where the variant wraps something else, which fails the build once, where its rules
/// are asked for.
pub trait ByNoRules<T> {
    fn __build(&self, _: usize, _: &Fields<'_, '_>) -> Result<T, ConversionError> {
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
