//! What a summary can take in.

use std::time::Duration;

use super::number::Number;
use crate::schema::Value;

/// A number of any of Rust's types, a `Duration`, a [`Value`], an `Option` of one or a reference to one.
///
/// A duration counts as its seconds. `None`, a value that is no number, NaN and the infinities count as missing. This trait is sealed.
pub trait Observation: Sealed {}

impl<T: Sealed> Observation for T {}

pub trait Sealed {
    fn number(&self) -> Option<Number>;
}

macro_rules! observations {
    ($($ty:ty),*) => {$(
        impl Sealed for $ty {
            #[inline]
            fn number(&self) -> Option<Number> {
                Some(Number::from(*self)).filter(|number| number.is_integer() || number.to_f64().is_finite())
            }
        }
    )*};
}

observations!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64, Number);

impl Sealed for Value<'_> {
    #[inline]
    fn number(&self) -> Option<Number> {
        if let Self::Int(number) = self {
            number.number()
        } else if let Self::LargeInt(number) = self {
            number.number()
        } else {
            self.as_f64().number()
        }
    }
}

#[cfg(feature = "query")]
impl Number {
    /// The number that a summary takes a value for.
    #[inline]
    pub(crate) fn of(value: &Value<'_>) -> Option<Self> {
        value.number()
    }
}

impl Sealed for Duration {
    fn number(&self) -> Option<Number> {
        Value::Duration(*self).number()
    }
}

impl<T: Sealed> Sealed for Option<T> {
    fn number(&self) -> Option<Number> {
        self.as_ref()?.number()
    }
}

impl<T: Sealed> Sealed for &T {
    fn number(&self) -> Option<Number> {
        T::number(self)
    }
}
