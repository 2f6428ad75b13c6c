//! Arithmetic on numbers, durations and times, and their order.

use std::cmp::Ordering;

use jiff::SignedDuration;
use jiff::tz::TimeZone;
use statistician_syntax::quantity::Quantity;

use crate::convert::Time;
use crate::filter::operand::{address, quantity, without_percent};
use crate::filter::test::Type;
use crate::schema::{FieldType, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// What arithmetic works on. A size is a whole number.
#[derive(Clone, Copy, Debug)]
pub(super) enum Amount {
    Whole(i128),
    Real(f64),
    Duration(SignedDuration),
    Time(Time),
}

impl Amount {
    /// What a value is or, if it is text, stands for.
    #[inline]
    pub fn of(value: &Value<'_>) -> Option<Self> {
        if let Value::Int(number) = value {
            Some(Self::Whole(*number))
        } else if let Some(duration) = value.as_duration() {
            duration.try_into().ok().map(Self::Duration)
        } else if let Some(read) = value.as_str().map(without_percent).and_then(Quantity::read) {
            Self::of(&quantity(read))
        } else {
            value.as_f64().map(Self::Real).or_else(|| value.read_time().map(Self::Time))
        }
    }

    /// A value has no negative duration, so that is its seconds.
    pub fn into_value(self) -> Value<'static> {
        match self {
            Self::Whole(number) => number.into(),
            Self::Real(number) => number.into(),
            Self::Duration(span) if span.is_negative() => span.as_secs_f64().into(),
            Self::Duration(span) => span.unsigned_abs().into(),
            Self::Time(Time::Instant(time)) => time.into(),
            Self::Time(Time::Local(time)) => time.into(),
            Self::Time(Time::OfDay(time)) => time.into(),
        }
    }

    fn number(self) -> Option<f64> {
        match self {
            Self::Whole(number) => Some(number as f64),
            Self::Real(number) => Some(number),
            Self::Duration(_) | Self::Time(_) => None,
        }
    }

    /// Beside a time, a number is a Unix time. Zero needs no unit.
    fn beside(self, other: Self) -> Self {
        match (self, other) {
            (Self::Whole(0), Self::Duration(_)) => Self::Duration(SignedDuration::ZERO),
            (Self::Whole(_) | Self::Real(_), Self::Time(_)) => {
                self.into_value().read_time().map_or(self, Self::Time)
            }
            _ => self,
        }
    }

    pub fn order(self, other: Self, zone: &TimeZone) -> Option<Ordering> {
        match (self.beside(other), other.beside(self)) {
            (Self::Whole(left), Self::Whole(right)) => Some(left.cmp(&right)),
            (Self::Duration(left), Self::Duration(right)) => Some(left.cmp(&right)),
            (Self::Time(left), Self::Time(right)) => {
                Some(between(left, right, zone)?.cmp(&SignedDuration::ZERO))
            }
            (left, right) => left.number()?.partial_cmp(&right.number()?),
        }
    }
}

/// The order of two values that are no amounts.
pub(super) fn order_of_others(left: &Value<'_>, right: &Value<'_>) -> Option<Ordering> {
    let (left_text, right_text) = (left.to_string(), right.to_string());
    match (address(&left_text), address(&right_text)) {
        (Some(left), Some(right)) => Some(left.cmp(&right).then(left_text.cmp(&right_text))),
        _ => (left.as_f64().or(right.as_f64()).is_none()).then(|| left_text.cmp(&right_text)),
    }
}

fn between(later: Time, earlier: Time, zone: &TimeZone) -> Option<SignedDuration> {
    match (later, earlier) {
        (Time::OfDay(later), Time::OfDay(earlier)) => Some(later.duration_since(earlier)),
        _ => Some(later.instant(zone)?.duration_since(earlier.instant(zone)?)),
    }
}

fn moved(time: Time, by: SignedDuration) -> Option<Amount> {
    Some(Amount::Time(match time {
        Time::Instant(time) => Time::Instant(time.checked_add(by).ok()?),
        Time::Local(time) => Time::Local(time.checked_add(by).ok()?),
        Time::OfDay(time) => Time::OfDay(time.wrapping_add(by)),
    }))
}

impl Operation {
    /// `None` where the units do not fit, and for a division by zero.
    pub(super) fn apply(self, left: Amount, right: Amount, zone: &TimeZone) -> Option<Amount> {
        use Amount::{Duration, Time, Whole};
        let (left, right) = match self {
            Self::Add | Self::Subtract => (left.beside(right), right.beside(left)),
            Self::Multiply | Self::Divide => (left, right),
        };
        let real = |number: f64| number.is_finite().then_some(Amount::Real(number));
        let seconds = |number: f64| SignedDuration::try_from_secs_f64(number).ok().map(Duration);
        match (left, self, right) {
            (Whole(left), _, Whole(right)) if let Some(exact) = self.exact(left, right) => {
                Some(Whole(exact))
            }
            (Duration(left), Self::Add, Duration(right)) => left.checked_add(right).map(Duration),
            (Duration(left), Self::Subtract, Duration(right)) => {
                left.checked_sub(right).map(Duration)
            }
            (Duration(left), Self::Divide, Duration(right)) => real(left.div_duration_f64(right)),
            (Duration(span), Self::Multiply, factor) | (factor, Self::Multiply, Duration(span)) => {
                seconds(span.as_secs_f64() * factor.number()?)
            }
            (Duration(span), Self::Divide, divisor) => {
                seconds(span.as_secs_f64() / divisor.number()?)
            }
            // So many a second, as in `count/(max(_time)-min(_time))`.
            (number, Self::Divide, Duration(span)) => real(number.number()? / span.as_secs_f64()),
            (Time(time), Self::Add, Duration(by)) | (Duration(by), Self::Add, Time(time)) => {
                moved(time, by)
            }
            (Time(time), Self::Subtract, Duration(by)) => moved(time, by.checked_neg()?),
            (Time(later), Self::Subtract, Time(earlier)) => {
                between(later, earlier, zone).map(Duration)
            }
            (left, Self::Add, right) => real(left.number()? + right.number()?),
            (left, Self::Subtract, right) => real(left.number()? - right.number()?),
            (left, Self::Multiply, right) => real(left.number()? * right.number()?),
            (left, Self::Divide, right) => real(left.number()? / right.number()?),
        }
    }

    fn exact(self, left: i128, right: i128) -> Option<i128> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right).filter(|quotient| quotient * right == left),
        }
    }

    /// The type of its results, if it has any for these types.
    pub(super) fn result_type(self, left: Type, right: Type) -> Option<Type> {
        let (left_example, right_example) = match (example(left)?, example(right)?) {
            _ if left == Type::Absent || right == Type::Absent => return Some(Type::Absent),
            (Some(left), Some(right)) => (left, right),
            _ => return Some(Type::Open),
        };
        let size = Type::Declared(FieldType::Size);
        Some(match self.apply(left_example, right_example, &TimeZone::UTC)? {
            Amount::Duration(_) => Type::Declared(FieldType::Duration),
            Amount::Time(Time::Instant(_)) => Type::Declared(FieldType::Timestamp),
            Amount::Time(Time::Local(_)) => Type::Declared(FieldType::DateTime),
            Amount::Time(Time::OfDay(_)) => Type::Declared(FieldType::Time),
            _ if self == Self::Divide && (left != size || right == size) => Type::Ratio,
            _ if left == size || right == size => size,
            Amount::Whole(_) => Type::Declared(FieldType::I64),
            Amount::Real(_) if left == Type::Ratio && right == Type::Ratio => Type::Ratio,
            Amount::Real(_) => Type::Declared(FieldType::F64),
        })
    }
}

/// An amount of a type. It is `Some(None)` for a type that may hold any.
fn example(ty: Type) -> Option<Option<Amount>> {
    use FieldType::*;
    // Large enough for a Unix time.
    const NUMBER: i32 = 1_000_000_000;
    Some(Some(match ty {
        Type::Open | Type::Column | Type::Absent | Type::Declared(Text) => return Some(None),
        Type::Level | Type::Declared(Bool | Ip | List | Pairs | Json | Record) => return None,
        Type::Ratio | Type::Declared(F32 | F64) => Amount::Real(NUMBER.into()),
        Type::Declared(U8 | U16 | U32 | U64 | U128 | I8 | I16 | I32 | I64 | I128 | Size) => {
            Amount::Whole(NUMBER.into())
        }
        Type::Declared(Duration) => Amount::Duration(SignedDuration::from_secs(1)),
        Type::Declared(Timestamp) => {
            Amount::Time(crate::convert::Time::Instant(Default::default()))
        }
        Type::Declared(DateTime | Date) => {
            Amount::Time(crate::convert::Time::Local(Default::default()))
        }
        Type::Declared(Time) => Amount::Time(crate::convert::Time::OfDay(Default::default())),
    }))
}
