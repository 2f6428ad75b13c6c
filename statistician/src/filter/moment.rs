//! A point in time as a person writes it.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use jiff::tz::TimeZone;
use jiff::{Span, Timestamp, ZonedDateTime, civil};

use crate::convert::Time;
use crate::convert::stamps::iso;
use crate::schema::Value;

/// What `2h`, `today` and `14:07` are counted from.
#[derive(Clone, Debug)]
pub(crate) struct Now {
    /// It is in the zone of times that have no offset.
    time: ZonedDateTime,
    /// The time of the log's first record. Until it is named, the first to be compared decides.
    start: Arc<OnceLock<civil::DateTime>>,
}

/// An instant, and what the clocks of the zone showed then, for stamps that have no offset.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moment {
    pub instant: Timestamp,
    local: civil::DateTime,
}

impl Now {
    pub fn new(zone: TimeZone) -> Self {
        Self { time: Timestamp::now().to_zoned_datetime(zone), start: Arc::default() }
    }

    pub fn zone(&self) -> &TimeZone {
        self.time.time_zone()
    }

    #[cfg(feature = "query")]
    pub fn start_log_at(&self, first: Timestamp) {
        self.start.get_or_init(|| self.zone().to_datetime(first));
    }

    /// Whether the same time on the next day is nearer to the log's start, as `00:10` is to `23:20`.
    #[cfg(feature = "query")]
    pub fn is_long_before_start(&self, time: Timestamp) -> bool {
        let local = self.zone().to_datetime(time);
        self.start.get().is_some_and(|start| start.duration_since(local).as_hours() >= 12)
    }

    #[cfg(feature = "query")]
    pub fn instant(&self) -> Timestamp {
        self.time.timestamp()
    }

    #[cfg(feature = "query")]
    pub(super) fn on_first_day(&self, time: civil::Time) -> Option<Timestamp> {
        self.zone().to_timestamp(self.start.get()?.date().to_datetime(time)).ok()
    }

    /// How a time compares to a time of day, which for a dated one is on the log's first day.
    pub(super) fn order_on_first_day(&self, own: Time, other: civil::Time) -> Ordering {
        let local = match own {
            Time::OfDay(own) => return own.cmp(&other),
            Time::Local(local) => local,
            Time::Instant(instant) => self.zone().to_datetime(instant),
        };
        local.cmp(&self.start.get_or_init(|| local).date().to_datetime(other))
    }
}

impl Moment {
    /// A date, or a stamp with or without an offset.
    pub fn read(text: &str, zone: &TimeZone) -> Option<Self> {
        match iso(text)? {
            Time::Instant(instant) => Some(Self { instant, local: zone.to_datetime(instant) }),
            Time::Local(local) => {
                // The last day of 9999 is past the last instant.
                let nearest = if local.year() > 0 { Timestamp::MAX } else { Timestamp::MIN };
                Some(Self { instant: zone.to_timestamp(local).unwrap_or(nearest), local })
            }
            Time::OfDay(_) => None,
        }
    }

    /// `2h` for two hours ago, or the start of `today` or `yesterday`.
    pub fn ago(text: &str, now: &Now) -> Option<Self> {
        let then = match text {
            "today" => now.time.start_of_day().ok()?,
            "yesterday" => now.time.yesterday().ok()?.start_of_day().ok()?,
            // jiff would take `10:00:00` for ten hours.
            _ if text.contains(':') => return None,
            _ => now.time.checked_sub(text.parse::<Span>().ok()?.abs()).ok()?,
        };
        Some(Self { instant: then.timestamp(), local: then.datetime() })
    }

    /// The same for a field of dates, which are compared as their midnights.
    pub fn start_of_day(self) -> Self {
        Self { local: self.local.start_of_day(), ..self }
    }

    /// How a time compares to it, or a text or a number that stands for one.
    #[inline]
    pub fn order_of(self, value: &Value<'_>) -> Option<Ordering> {
        match value.read_time()? {
            Time::Instant(instant) => Some(instant.cmp(&self.instant)),
            Time::Local(local) => Some(local.cmp(&self.local)),
            Time::OfDay(_) => None,
        }
    }
}

/// `9:30` or `14:07:15`.
pub(super) fn time_of_day(text: &str) -> Option<civil::Time> {
    match text.find(':')? {
        1 => format!("0{text}").parse().ok(),
        2 => text.parse().ok(),
        _ => None,
    }
}
