//! A value of any of the four time types, as something to order and to count steps in.

use jiff::{Timestamp, civil};

use crate::schema::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Time {
    Instant(Timestamp),
    /// What a clock showed. A date is its midnight.
    Local(civil::DateTime),
    OfDay(civil::Time),
}

#[cfg(any(feature = "filter", feature = "logs"))]
impl Time {
    /// The instant, where one with no offset is in `zone`. A time of day has none.
    #[inline]
    pub fn instant(self, zone: &jiff::tz::TimeZone) -> Option<Timestamp> {
        match self {
            Self::Instant(instant) => Some(instant),
            Self::Local(local) => zone.to_timestamp(local).ok(),
            Self::OfDay(_) => None,
        }
    }
}

impl Value<'_> {
    /// Which of the four types it has.
    #[cfg(feature = "query")]
    #[inline]
    pub(crate) fn time_type(&self) -> Option<crate::schema::FieldType> {
        use crate::schema::FieldType;
        Some(match self.as_time()? {
            Time::Instant(_) => FieldType::Timestamp,
            Time::Local(_) if matches!(self, Self::Date(_)) => FieldType::Date,
            Time::Local(_) => FieldType::DateTime,
            Time::OfDay(_) => FieldType::Time,
        })
    }

    #[inline]
    pub(crate) fn as_time(&self) -> Option<Time> {
        match *self {
            Self::Timestamp(instant) => Some(Time::Instant(instant)),
            Self::DateTime(local) => Some(Time::Local(local)),
            Self::Date(date) => Some(Time::Local(date.into())),
            Self::Time(time) => Some(Time::OfDay(time)),
            Self::Null
            | Self::Text(_)
            | Self::Int(_)
            | Self::LargeInt(_)
            | Self::BigInt(_)
            | Self::Float(_)
            | Self::Bool(_)
            | Self::Ip(_)
            | Self::Duration(_)
            | Self::List(_)
            | Self::Map(_)
            | Self::Record(_) => None,
        }
    }
}

#[cfg(feature = "logs")]
impl super::Clock {
    /// Where a time stands among those of other logs. One with no offset is in the clock's zone.
    pub fn since_epoch(&self, value: &Value<'_>) -> Option<jiff::SignedDuration> {
        Some(match value.as_time()? {
            Time::Instant(instant) => instant.as_duration(),
            Time::Local(local) => self.in_zone(&self.time_zone(), local).ok()?.as_duration(),
            Time::OfDay(time) => time.duration_since(civil::Time::MIN),
        })
    }
}
