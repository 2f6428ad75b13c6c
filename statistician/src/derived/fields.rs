//! The fields of a rule that matches, as generated code reads them.
//!
//! Inlining is only forced in release builds. In a debug build it would slow the compiling of each rule.

use std::borrow::Cow;
use std::net::IpAddr;

use statistician_syntax::types::integer::{decimal_in, ungrouped};
use statistician_syntax::value::{self, Integer, Invalid, Primitive};

use crate::convert::Clock;
use crate::explain::{Cause, ConversionError};
use crate::matcher::RuleMatch;
use crate::rules::RuleSet;

/// A rule that matches a line.
#[derive(Clone, Copy, Debug)]
pub struct Fields<'l, 'f> {
    pub(crate) found: RuleMatch<'l, 'f>,
    pub(crate) rules: &'static RuleSet,
    pub(crate) clock: &'f Clock,
}

/// The text of one field.
#[derive(Clone, Copy, Debug)]
pub struct Slot<'l, 'f> {
    pub(super) fields: &'f Fields<'l, 'f>,
    index: usize,
}

impl<'l> Fields<'l, '_> {
    /// The field with this index in the kind, unless it has no value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn optional(&self, index: usize) -> Option<Slot<'l, '_>> {
        self.found.captures[index].is_present().then(|| self.required(index))
    }

    /// A field that every rule of the kind fills.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn required(&self, index: usize) -> Slot<'l, '_> {
        Slot { fields: self, index }
    }
}

impl<'l> Slot<'l, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(self) -> &'l str {
        &self.fields.found.line[self.fields.found.captures[self.index].span()]
    }

    pub fn ungrouped(self) -> Cow<'l, str> {
        ungrouped(self.text())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decimal<T: Primitive>(self) -> Result<T, ConversionError> {
        let RuleMatch { line, captures, .. } = self.fields.found;
        self.narrow(decimal_in(line.as_bytes(), captures[self.index].span()))
    }

    /// An integer in any other notation.
    pub fn integer<T: Primitive>(self) -> Result<T, ConversionError> {
        self.narrow(Some(self.value()?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn narrow<T: Primitive>(self, number: Option<Integer>) -> Result<T, ConversionError> {
        number.and_then(Integer::to).ok_or_else(|| self.error(Invalid::OutOfRange(T::TYPE)))
    }

    /// What the type of its placeholder gives.
    pub fn value<T: FromValue<'l>>(self) -> Result<T, ConversionError> {
        let Fields { found, rules, clock } = self.fields;
        let value = rules.compiled()[found.rule].placeholder(self.index).ty.read(self.text());
        value.and_then(|value| T::from_value(value, clock)).map_err(|invalid| self.error(invalid))
    }

    /// The error of a user's converter.
    pub fn because(self, reason: String) -> ConversionError {
        self.error(Invalid::because(reason))
    }

    #[inline]
    pub(super) fn error(self, cause: impl Into<Cause>) -> ConversionError {
        ConversionError::new(self.fields.found, self.index, cause.into())
    }
}

/// The Rust type of a sort of value.
#[expect(private_interfaces, reason = "only `Slot` calls it")]
pub trait FromValue<'l>: Sized {
    fn from_value(value: value::Value<'l>, clock: &Clock) -> Result<Self, Invalid>;
}

/// The derive only asks a field for the type that it gives.
const OTHER_TYPE: Invalid = Invalid::Because(Cow::Borrowed("the field has another type"), None);

macro_rules! from_values {
    ($($variant:ident $ty:ty),*) => {$(
        #[expect(private_interfaces)]
        impl<'l> FromValue<'l> for $ty {
            fn from_value(value: value::Value<'l>, _: &Clock) -> Result<Self, Invalid> {
                if let value::Value::$variant(value, ..) = value { Ok(value) } else { Err(OTHER_TYPE) }
            }
        }
    )*};
}

from_values!(Text Cow<'l, str>, Integer Integer, F32 f32, F64 f64, Bool bool, Ip IpAddr);

#[cfg(feature = "time")]
macro_rules! from_stamps {
    ($($variant:ident $ty:ty),*) => {$(
        #[expect(private_interfaces)]
        impl FromValue<'_> for $ty {
            fn from_value(value: value::Value<'_>, clock: &Clock) -> Result<Self, Invalid> {
                let value::Value::Time(stamp) = value else { return Err(OTHER_TYPE) };
                if let crate::Value::$variant(time) = clock.time(&stamp)? { Ok(time) } else { Err(OTHER_TYPE) }
            }
        }
    )*};
}

#[cfg(feature = "time")]
from_stamps!(Timestamp jiff::Timestamp, DateTime jiff::civil::DateTime, Date jiff::civil::Date, Time jiff::civil::Time);
