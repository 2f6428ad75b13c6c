//! The conversions that need another crate: stamps to jiff's types, and JSON to values.

#[cfg(feature = "time")]
mod calendar;
#[cfg(feature = "json")]
pub(crate) mod json;
#[cfg(feature = "time")]
mod memory;
#[cfg(any(feature = "filter", feature = "logs"))]
pub(crate) mod stamps;
#[cfg(any(feature = "filter", feature = "logs", all(feature = "summary", feature = "time")))]
mod time;
mod timeline;
#[cfg(feature = "time")]
mod zones;

#[cfg(any(feature = "filter", feature = "logs", all(feature = "summary", feature = "time")))]
pub(crate) use time::Time;
pub(crate) use timeline::Timeline;

/// What a stamp may leave out: its year, and its zone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clock {
    /// Stands in for today.
    #[cfg(feature = "time")]
    pub as_of: Option<jiff::civil::Date>,
    /// `None` is UTC.
    #[cfg(feature = "time")]
    pub zone: Option<jiff::tz::TimeZone>,
    /// What earlier lines have shown, in the clock of a [`Timeline`].
    #[cfg(feature = "time")]
    memory: Option<memory::Memory>,
}

/// Today is the system's date, and the zone UTC.
pub(crate) static SYSTEM_CLOCK: Clock = Clock {
    #[cfg(feature = "time")]
    as_of: None,
    #[cfg(feature = "time")]
    zone: None,
    #[cfg(feature = "time")]
    memory: None,
};
