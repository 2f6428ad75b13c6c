//! The fields of a rule that fits, as generated code reads them.
//!
//! Inlining is only forced in release builds. In a debug build it would slow the compiling of each rule.

use std::borrow::Cow;
use std::net::IpAddr;
use std::str::FromStr;

use statistician_syntax::IntType;
use statistician_syntax::number::{self, Whole};

use crate::convert::{self, Clock, Invalid};
use crate::explain::{Cause, Refusal};
use crate::matcher::Fit;
use crate::rules::RuleSet;

/// A rule that fits a line.
#[derive(Clone, Copy, Debug)]
pub struct Fields<'l, 'm> {
    pub(crate) fit: Fit<'l, 'm>,
    #[cfg_attr(not(feature = "time"), expect(dead_code))]
    pub(crate) rules: &'static RuleSet,
    pub(crate) clock: Clock,
}

/// The text of one field.
#[derive(Clone, Copy, Debug)]
pub struct Slot<'l, 'f> {
    fields: &'f Fields<'l, 'f>,
    index: usize,
}

impl<'l> Fields<'l, '_> {
    /// The field with this index in the kind, unless it has no value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn optional(&self, index: usize) -> Option<Slot<'l, '_>> {
        self.fit.range(index).map(|_| self.required(index))
    }

    /// A field that every rule of the kind fills.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn required(&self, index: usize) -> Slot<'l, '_> {
        Slot { fields: self, index }
    }
}

macro_rules! integers {
    ($($variant:ident $int:ident),*) => {
        $(impl Integer for $int {
            const TYPE: IntType = IntType::$variant;
        })*
    };
}

#[diagnostic::on_unimplemented(
    message = "a `hex` placeholder cannot fill a field of type `{Self}`",
    label = "this must be an integer type"
)]
pub trait Integer: TryFrom<u128> + TryFrom<i128> {
    const TYPE: IntType;
}

integers!(
    U8 u8, U16 u16, U32 u32, U64 u64, U128 u128, Usize usize,
    I8 i8, I16 i16, I32 i32, I64 i64, I128 i128, Isize isize
);

impl<'l> Slot<'l, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(self) -> &'l str {
        self.fields.fit.present_text(self.index)
    }

    pub fn unquoted(self) -> Cow<'l, str> {
        convert::unquoted(self.text())
    }

    pub fn ungrouped(self) -> Cow<'l, str> {
        number::ungrouped(self.text())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn integer<T: Integer>(self) -> Result<T, Refusal> {
        self.whole(self.fields.fit.whole(self.index))
    }

    pub fn hex<T: Integer>(self) -> Result<T, Refusal> {
        self.whole(Whole::hex(self.text()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn whole<T: Integer>(self, whole: Option<Whole>) -> Result<T, Refusal> {
        whole.and_then(Whole::to).ok_or_else(|| self.refuse(Invalid::OutOfRange(T::TYPE)))
    }

    pub fn float<T: FromStr + Into<f64> + Copy>(self) -> Result<T, Refusal> {
        convert::float(self.text()).map_err(|invalid| self.refuse(invalid))
    }

    pub fn boolean(self) -> bool {
        convert::boolean(self.text())
    }

    pub fn ip(self) -> Result<IpAddr, Refusal> {
        convert::ip(self.text()).map_err(|invalid| self.refuse(invalid))
    }

    /// The refusal of a user's converter.
    pub fn because(self, reason: String) -> Refusal {
        self.refuse(Invalid::Other(reason))
    }

    pub(super) fn clock(self) -> Clock {
        self.fields.clock
    }

    #[inline]
    pub(super) fn refuse(self, cause: impl Into<Cause>) -> Refusal {
        Refusal::new(self.fields.fit, self.index, cause.into())
    }
}

#[cfg(feature = "time")]
macro_rules! times {
    ($($method:ident $variant:ident $ty:ty),*) => {
        impl Slot<'_, '_> {
            $(pub fn $method(self) -> Result<$ty, Refusal> {
                match self.moment() {
                    Some(Ok(convert::Moment::$variant(time))) => Ok(time),
                    Some(Err(error)) => Err(self.refuse(Invalid::because(error))),
                    _ => Err(self.refuse(Invalid::because("the field has another type"))),
                }
            })*

            fn moment(self) -> Option<Result<convert::Moment, jiff::Error>> {
                let Fields { fit, rules, clock } = *self.fields;
                match &rules.compiled()[fit.rule].owner.kind.fields[self.index].ty {
                    statistician_syntax::FieldType::Time(format) => Some(convert::moment(self.text(), format, clock)),
                    _ => None,
                }
            }
        }
    };
}

#[cfg(feature = "time")]
times!(
    timestamp Timestamp jiff::Timestamp,
    date_time DateTime jiff::civil::DateTime,
    date Date jiff::civil::Date,
    time Time jiff::civil::Time
);
