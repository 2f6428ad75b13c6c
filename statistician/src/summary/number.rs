//! A sum, a minimum or a maximum.

use std::cmp::Ordering;
use std::fmt;

use crate::schema::Value;

/// An exact whole number, however large a sum grows, or else a float.
///
/// `Display` gives every digit of a whole number. It compares with Rust's own numbers.
#[derive(Clone, Copy)]
pub struct Number(pub(super) Repr);

#[derive(Clone, Copy)]
pub(super) enum Repr {
    Whole(Wide),
    Float(f64),
}

/// A 256-bit integer, which holds the sum of as many 128-bit ones as can be counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wide {
    high: i128,
    low: u128,
}

impl Wide {
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        let (low, carry) = self.low.overflowing_add(other.low);
        Self { high: self.high + other.high + i128::from(carry), low }
    }

    #[inline]
    fn negated(self) -> Self {
        Self { high: !self.high, low: !self.low }.plus(Self { high: 0, low: 1 })
    }

    #[inline]
    fn to_i128(self) -> Option<i128> {
        let low = self.low.cast_signed();
        (self.high == low >> 127).then_some(low)
    }

    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.to_i128().map(i64::try_from) {
            Some(Ok(small)) => small as f64,
            _ if self.high < 0 => -self.negated().large_to_f64(),
            _ => self.large_to_f64(),
        }
    }

    fn large_to_f64(self) -> f64 {
        self.high as f64 * 2_f64.powi(128) + self.low as f64
    }

    /// The decimal digits of a number that is not negative.
    fn digits(self) -> String {
        const BASE: u128 = 10_u128.pow(19);
        if self.high == 0 {
            return self.low.to_string();
        }
        let high = self.high.cast_unsigned();
        let upper = ((high % BASE) << 64) | (self.low >> 64);
        let lower = ((upper % BASE) << 64) | (self.low & u128::from(u64::MAX));
        let quotient = Self {
            high: (high / BASE).cast_signed(),
            low: ((upper / BASE) << 64) | (lower / BASE),
        };
        format!("{}{:019}", quotient.digits(), lower % BASE)
    }
}

impl Number {
    #[inline]
    pub(super) fn signed(number: i128) -> Self {
        Self(Repr::Whole(Wide { high: number >> 127, low: number.cast_unsigned() }))
    }

    #[inline]
    pub(super) fn unsigned(low: u128) -> Self {
        Self(Repr::Whole(Wide { high: 0, low }))
    }

    /// Whether it is a whole number, and so exact.
    pub fn is_integer(self) -> bool {
        matches!(self.0, Repr::Whole(_))
    }

    /// The number, if it is a whole one that an `i128` holds.
    pub fn as_i128(self) -> Option<i128> {
        if let Repr::Whole(whole) = self.0 { whole.to_i128() } else { None }
    }

    /// The nearest `f64`.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.0 {
            Repr::Whole(whole) => whole.to_f64(),
            Repr::Float(float) => float,
        }
    }

    /// The same number as an `f64`, if all up to its size are one.
    #[inline(always)]
    pub(super) fn to_exact_f64(self) -> Option<f64> {
        const LIMIT: i128 = 1 << f64::MANTISSA_DIGITS;
        match self.0 {
            Repr::Whole(whole) => {
                let small = whole.to_i128().filter(|it| (-LIMIT + 1..LIMIT).contains(it))?;
                Some(small as i64 as f64)
            }
            Repr::Float(float) => Some(float),
        }
    }

    /// `self - other`, which is rounded only after the subtraction where both are whole.
    #[inline]
    pub(super) fn above(self, other: Self) -> f64 {
        match (self.0, other.0) {
            (Repr::Whole(own), Repr::Whole(other)) => own.plus(other.negated()).to_f64(),
            _ => self.to_f64() - other.to_f64(),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self.0, other.0) {
            (Repr::Whole(own), Repr::Whole(other)) => Some(own.cmp(&other)),
            _ => self.to_f64().partial_cmp(&other.to_f64()),
        }
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

macro_rules! numbers_from {
    ($make:expr => $($ty:ty),*) => {$(
        impl From<$ty> for Number {
            #[inline]
            fn from(number: $ty) -> Self {
                $make(number as _)
            }
        }

        impl PartialEq<$ty> for Number {
            fn eq(&self, other: &$ty) -> bool {
                *self == Self::from(*other)
            }
        }
    )*};
}

numbers_from!(Number::unsigned => u8, u16, u32, u64, u128, usize);
numbers_from!(Number::signed => i8, i16, i32, i64, i128, isize);
numbers_from!(|float: f64| Number(Repr::Float(float)) => f32, f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Repr::Whole(whole) if whole.high < 0 => {
                f.pad_integral(false, "", &whole.negated().digits())
            }
            Repr::Whole(whole) => f.pad_integral(true, "", &whole.digits()),
            Repr::Float(float) => Value::Float(float).fmt(f),
        }
    }
}

/// A whole number keeps every digit.
impl From<Number> for Value<'_> {
    fn from(number: Number) -> Self {
        match number.0 {
            Repr::Float(float) => Self::Float(float),
            Repr::Whole(Wide { high: 0, low }) => low.into(),
            Repr::Whole(whole) => {
                whole.to_i128().map_or_else(|| Self::BigInt(number.to_string().into()), Self::Int)
            }
        }
    }
}

/// As an integer where 128 bits hold it, and otherwise as a float.
#[cfg(feature = "serde")]
impl serde::Serialize for Number {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let value = Value::from(*self);
        let value = if let Value::BigInt(_) = value { Value::Float(self.to_f64()) } else { value };
        value.serialize(serializer)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
