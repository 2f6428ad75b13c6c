//! Picks how a field of a Rust type is converted: through its own rules, or else `FromStr`.
//!
//! One blanket impl cannot cover both, so generated code calls a method on `&&&Probe<T>`, and the
//! first of these traits that applies, with the most references, provides it. The last applies to
//! every type, but its method has a bound that fails with a message of our own.

use std::borrow::Cow;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;

use statistician_syntax::value::Invalid;

use super::fallback::Fallback;
use super::fields::{Fields, Slot};
use super::record::{FromLine, Record, parse_in};
use super::values::FromPairs;
use crate::explain::{Cause, ConversionError};
use crate::rows::Pairs;
use crate::rules::RuleSet;

/// What a type parameter without a `FromStr` bound may stand for.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be parsed from a line",
    label = "this type is no record, and has no `FromStr`",
    note = "derive `Reportable` or implement `FromStr` for it, or convert it with `#[reportable(with = function)]`",
    note = "for a unit struct with rules, name its record, such as `{Self}Record`; for a type parameter, write the bound `T: FromStr`"
)]
pub trait FromField<'l>: Sized {
    fn from_field(slot: Slot<'l, '_>) -> Result<Self, ConversionError>;

    /// Its rules, if it is an enum of words.
    #[inline(always)]
    fn words() -> Option<&'static RuleSet> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<'l, T: FromLine<'l>> FromField<'l> for T {
    #[inline]
    fn from_field(slot: Slot<'l, '_>) -> Result<Self, ConversionError> {
        let context = slot.fields.context;
        let parsed = context
            .nested(slot.text(), || parse_in(slot.text(), context))
            .map_err(|it| slot.error(it))?;
        parsed.map_err(|mismatch| slot.error(Cause::Nested(mismatch)))
    }

    #[inline(always)]
    fn words() -> Option<&'static RuleSet> {
        T::IS_WORDS.then(<T as Record>::rule_set)
    }
}

macro_rules! fields {
    ($(|$slot:ident| $convert:expr => $($ty:ty),*;)*) => {$($(
        #[diagnostic::do_not_recommend]
        impl<'l: 'a, 'a> FromField<'l> for $ty {
            fn from_field($slot: Slot<'l, '_>) -> Result<Self, ConversionError> {
                $convert
            }
        }
    )*)*};
}

fn reason(error: impl ToString) -> String {
    error.to_string()
}

fields! {
    |slot| Ok(slot.text()) => &'a str;
    |slot| Ok(slot.text().into()) => Cow<'a, str>, String, Box<str>, Rc<str>, Arc<str>, PathBuf;
    |slot| Ok(Path::new(slot.text())) => &'a Path;
    |slot| slot.ungrouped().parse().map_err(|error| slot.because(reason(error)))
        => u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize;
    |slot| slot.ungrouped().parse().map_err(|error| slot.refused(reason(error)))
        => NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<u128>, NonZero<usize>,
        NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<i128>, NonZero<isize>;
    |slot| slot.ungrouped().parse::<Self>().ok().filter(|float| float.is_finite())
        .ok_or_else(|| slot.error(Invalid::because("it is not a finite number"))) => f32, f64;
    |slot| slot.text().to_ascii_lowercase().parse().map_err(|error| slot.refused(reason(error))) => bool;
    |slot| slot.spend()?.parse().map_err(|error| slot.refused(reason(error)))
        => char, IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr;
}

/// `Advice` picks the message for a type that cannot be converted.
#[derive(Debug)]
pub struct Probe<T, Advice = ()>(pub PhantomData<(T, Advice)>);

/// An error, or else the result of `FromStr`, whose own error is worded by the caller.
pub(super) type Converted<T, E = Infallible> = Result<Result<T, E>, ConversionError>;

pub trait ByFromField<'l, T: FromField<'l>> {
    #[inline]
    fn __convert(&self, slot: Slot<'l, '_>) -> Converted<T> {
        T::from_field(slot).map(Ok)
    }

    #[inline(always)]
    fn __words(&self) -> Option<&'static RuleSet> {
        T::words()
    }
}

impl<'l, T: FromField<'l>, A> ByFromField<'l, T> for &&Probe<T, A> {}

pub trait ByFromStr<T: FromStr> {
    #[inline]
    fn __convert(&self, slot: Slot<'_, '_>) -> Converted<T, T::Err> {
        Ok(slot.spend()?.parse())
    }
}

impl<T: FromStr, A> ByFromStr<T> for &Probe<T, A> {}

pub trait ByNothing<T> {
    fn __convert<'l>(&self, slot: Slot<'l, '_>) -> Converted<T>
    where
        T: FromField<'l>,
    {
        T::from_field(slot).map(Ok)
    }
}

impl<T> ByNothing<T> for Probe<T> {}

/// Applies to every type that has no rules.
pub trait ByNoWords {
    #[inline(always)]
    fn __words(&self) -> Option<&'static RuleSet> {
        None
    }
}

impl<T, A> ByNoWords for Probe<T, A> {}

/// Fills a field from pairs: as a map, or else through serde.
pub trait ByFromPairs<'l, T: FromPairs<'l>> {
    fn __pairs(&self, slot: Slot<'l, '_>) -> Result<T, ConversionError> {
        T::from_pairs(slot.value::<Pairs<'l>, _>()?).map_err(|invalid| slot.error(invalid))
    }
}

impl<'l, T: FromPairs<'l>> ByFromPairs<'l, T> for &&Probe<T> {}

#[cfg(feature = "serde")]
pub trait ByDeserialize<'l, T: serde::Deserialize<'l>> {
    fn __pairs(&self, slot: Slot<'l, '_>) -> Result<T, ConversionError> {
        let pairs: Pairs<'l> = slot.value::<Pairs<'l>, _>()?;
        T::deserialize(crate::rows::ValueDeserializer::new(pairs.into()))
            .map_err(|error| slot.because(reason(error)))
    }
}

#[cfg(feature = "serde")]
impl<'l, T: serde::Deserialize<'l>> ByDeserialize<'l, T> for &Probe<T> {}

pub trait ByNoPairs<T> {
    fn __pairs<'l>(&self, slot: Slot<'l, '_>) -> Result<T, ConversionError>
    where
        T: FromPairs<'l>,
    {
        (&&&Probe::<T>(PhantomData)).__pairs(slot)
    }
}

impl<T> ByNoPairs<T> for Probe<T> {}

/// A type that JSON can fill.
#[cfg(feature = "json")]
#[diagnostic::on_unimplemented(
    message = "`json` cannot fill a field of type `{Self}`",
    label = "derive `serde::Deserialize` for this type, or declare a `serde_json::Value`"
)]
pub trait FromJson<'l>: Sized {
    fn from_json(slot: Slot<'l, '_>) -> Result<Self, ConversionError>;
}

#[cfg(feature = "json")]
#[diagnostic::do_not_recommend]
impl<'l, T: serde::Deserialize<'l>> FromJson<'l> for T {
    fn from_json(slot: Slot<'l, '_>) -> Result<Self, ConversionError> {
        crate::convert::json::parse(slot.text()).map_err(|invalid| slot.error(invalid))
    }
}

/// Builds the record that a variant wraps.
pub trait ByFromLine<'l, T: FromLine<'l>> {
    #[inline]
    fn __build(&self, rule: usize, fields: &Fields<'l, '_>) -> Result<T, ConversionError> {
        T::from_fields(rule, fields)
    }

    #[inline]
    fn __by_first_choices(
        &self,
        line: &'l str,
        first: usize,
        fallback: &mut Fallback<'_>,
    ) -> Option<T> {
        T::by_first_choices(line, first, fallback)
    }
}

impl<'l, T: FromLine<'l>> ByFromLine<'l, T> for &Probe<T> {}

/// Applies where the variant wraps something else, which fails the build once, where its rules
/// are asked for.
pub trait ByNoRules<T> {
    fn __build(&self, _: usize, _: &Fields<'_, '_>) -> Result<T, ConversionError> {
        unreachable!("a type without rules matches no line")
    }

    fn __by_first_choices(&self, _: &str, _: usize, _: &mut Fallback<'_>) -> Option<T> {
        None
    }
}

impl<T> ByNoRules<T> for Probe<T> {}
