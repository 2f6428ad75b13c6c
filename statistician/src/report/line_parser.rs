//! `parse` with a date and a zone.

use std::fmt;
use std::marker::PhantomData;

use super::reportable::Reportable;
use crate::convert::Clock;
use crate::derived::{self, FromLine};
use crate::explain::Mismatch;

/// Parses lines as [`T::parse`](Reportable::parse) does, but can be told what stamps leave out.
///
/// ```
/// # #[cfg(feature = "time")] {
/// use statistician::jiff::civil::date;
/// use statistician::{LineParser, Reportable};
///
/// #[derive(Reportable)]
/// #[rule("<day:time(%b %e)> up")]
/// struct Up;
///
/// let parser = LineParser::<Up>::new().as_of(date(2001, 1, 1));
/// assert_eq!(parser.parse("Jul 1 up").unwrap().day, date(2000, 7, 1));
/// # }
/// ```
pub struct LineParser<T> {
    clock: Clock,
    kind: PhantomData<fn() -> T>,
}

impl<T: Reportable> LineParser<T> {
    /// A parser for which today is the system's date, and the zone is UTC.
    pub fn new() -> Self {
        Self { clock: Clock::default(), kind: PhantomData }
    }

    /// Takes `today` for the current date, from which stamps without a year get theirs.
    #[cfg(feature = "time")]
    #[must_use]
    pub fn as_of(mut self, today: jiff::civil::Date) -> Self {
        self.clock.as_of = Some(today);
        self
    }

    /// Names the zone of stamps that need one to become instants, as [`RuleSet::zone`](crate::RuleSet::zone) does.
    #[cfg(feature = "time")]
    #[must_use]
    pub fn zone(mut self, zone: jiff::tz::TimeZone) -> Self {
        self.clock.zone = Some(zone);
        self
    }

    /// The record of the first of the type's rules that takes the line.
    ///
    /// # Errors
    ///
    /// If no rule takes the line.
    #[inline]
    pub fn parse<'line>(&self, line: &'line str) -> Result<T::Record, Mismatch>
    where
        T::Record: FromLine<'line>,
    {
        derived::parse(line, &self.clock)
    }
}

impl<T: Reportable> Default for LineParser<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for LineParser<T> {
    fn clone(&self) -> Self {
        Self { clock: self.clock.clone(), kind: PhantomData }
    }
}

impl<T> fmt::Debug for LineParser<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LineParser").field("clock", &self.clock).finish()
    }
}
