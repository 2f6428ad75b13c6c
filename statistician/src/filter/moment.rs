//! A point in time as a person writes it.

use std::cmp::Ordering;

use jiff::fmt::temporal::Pieces;
use jiff::tz::TimeZone;
use jiff::{Span, Timestamp, ZonedDateTime, civil};

use crate::convert::Time;
use crate::schema::Value;

/// An instant, and what the clocks of the zone showed then, for stamps that have no offset.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moment {
    instant: Timestamp,
    local: civil::DateTime,
}

impl Moment {
    /// A date, or a stamp with or without an offset.
    pub fn read(text: &str, zone: &TimeZone) -> Option<Self> {
        match stamp(text)? {
            Time::Instant(instant) => Some(Self { instant, local: zone.to_datetime(instant) }),
            Time::Local(local) => {
                // The last day of 9999 is past the last instant.
                let nearest = if local.year() > 0 { Timestamp::MAX } else { Timestamp::MIN };
                Some(Self { instant: zone.to_timestamp(local).unwrap_or(nearest), local })
            }
            Time::OfDay(_) => None,
        }
    }

    /// `2h` for two hours ago.
    pub fn ago(text: &str, now: &ZonedDateTime) -> Option<Self> {
        // jiff would take `10:00:00` for ten hours.
        let span: Span = text.parse().ok().filter(|_| !text.contains(':'))?;
        let then = now.checked_sub(span.abs()).ok()?;
        Some(Self { instant: then.timestamp(), local: then.datetime() })
    }

    /// The same for a field of dates, which are compared as their midnights.
    pub fn start_of_day(self) -> Self {
        Self { local: self.local.start_of_day(), ..self }
    }

    /// How a time compares to it.
    pub fn order_of(self, value: &Value<'_>) -> Option<Ordering> {
        match value.as_time().or_else(|| stamp(value.as_str()?))? {
            Time::Instant(instant) => Some(instant.cmp(&self.instant)),
            Time::Local(local) => Some(local.cmp(&self.local)),
            Time::OfDay(_) => None,
        }
    }
}

/// ISO 8601 as an instant or, with no offset, a local time.
fn stamp(text: &str) -> Option<Time> {
    let pieces = Pieces::parse(text).ok()?;
    let local = pieces.date().to_datetime(pieces.time().unwrap_or_default());
    Some(match (pieces.to_numeric_offset(), pieces.to_time_zone().ok()?) {
        (Some(offset), _) => Time::Instant(offset.to_timestamp(local).ok()?),
        (None, Some(zone)) => Time::Instant(zone.to_timestamp(local).ok()?),
        (None, None) => Time::Local(local),
    })
}
