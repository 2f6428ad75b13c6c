//! One order for values of every sort.

use std::cmp::Ordering;
use std::net::IpAddr;

use jiff::civil;
use jiff::tz::TimeZone;

use super::amount::Amount;
use crate::book::common::{is_level_key, level_under};
use crate::convert::Time;
use crate::filter::test::in_order;
use crate::schema::{Level, Value};

/// Text counts as the number, the duration, the time or the address that it stands for. Values of
/// different sorts are in the order of these variants.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SortKey {
    Text(Box<str>),
    Address(IpAddr),
    /// A duration is its seconds. The second part orders whole numbers that a float would round.
    Number(Float, i128),
    Level(Level),
    /// In nanoseconds.
    Time(i128),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Float(f64);

impl SortKey {
    /// `name` is the expression that has given the value. No value has no key.
    pub fn of(value: &Value<'_>, name: &str, zone: &TimeZone) -> Option<Self> {
        if value.is_null() {
            return None;
        } else if let Some(level) = is_level_key(name).then(|| level_under(name, value)).flatten() {
            return Some(Self::Level(level));
        }
        Some(match Amount::of(value) {
            Some(Amount::Whole(number)) => Self::Number(Float(number as f64), number),
            Some(Amount::Real(number)) => Self::Number(Float(number), number as i128),
            Some(Amount::Duration(span)) => {
                Self::Number(Float(span.as_secs_f64()), span.as_secs().into())
            }
            Some(Amount::Time(Time::OfDay(time))) => {
                Self::Time(time.duration_since(civil::Time::MIN).as_nanos())
            }
            Some(Amount::Time(time)) => Self::Time(time.instant(zone)?.as_nanosecond()),
            None => {
                let text = value.to_string();
                text.parse().map_or_else(|_| Self::Text(in_order(&text).into()), Self::Address)
            }
        })
    }

    /// The order of a sorted list: largest first unless it is reversed, and no value always last.
    pub fn order(left: Option<&Self>, right: Option<&Self>, is_reversed: bool) -> Ordering {
        match (left, right) {
            (Some(left), Some(right)) if is_reversed => left.cmp(right),
            _ => right.cmp(&left),
        }
    }

    /// Whether it takes the place of the least or the greatest so far. Among numbers, a word such
    /// as `n/a` is neither.
    pub fn replaces(&self, best: &Self, wants_least: bool) -> bool {
        let is_same_sort = std::mem::discriminant(self) == std::mem::discriminant(best);
        if wants_least && is_same_sort { self < best } else { self > best }
    }
}

impl Ord for Float {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Float {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Float {}
