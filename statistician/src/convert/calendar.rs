//! From the parts of a stamp to one of jiff's types.

use std::cell::Cell;

use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use jiff::{SignedDuration, Timestamp, civil};
use statistician_syntax::value::{Invalid, Stamp, TimeKind};

use super::{Clock, zones};
use crate::schema::Value;

/// On `wasm32-unknown-unknown`, asking for the time panics.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

thread_local! {
    /// The month, day and hour of the last stamp that had no year, and the date when it was read.
    static LAST_READ: Cell<((i8, i8, i8), civil::Date)> = const { Cell::new(((0, 0, 0), civil::Date::ZERO)) };
}

impl Clock {
    #[cfg(feature = "book")]
    pub fn time_zone(&self) -> TimeZone {
        self.zone.clone().unwrap_or(TimeZone::UTC)
    }

    pub fn today(&self) -> civil::Date {
        self.as_of.unwrap_or_else(|| Offset::UTC.to_datetime(Timestamp::now()).date())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn time(&self, stamp: &Stamp<'_>) -> Result<Value<'static>, Invalid> {
        let time = || civil::time(stamp.hour, stamp.minute, stamp.second, stamp.nanosecond);
        Ok(match stamp.kind {
            TimeKind::Time => Value::Time(time()),
            TimeKind::Date => Value::Date(self.date(stamp)?),
            TimeKind::DateTime => Value::DateTime(self.date(stamp)?.to_datetime(time())),
            TimeKind::Timestamp => Value::Timestamp(self.instant(stamp, time())?),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn instant(&self, stamp: &Stamp<'_>, time: civil::Time) -> Result<Timestamp, Invalid> {
        let instant = if let Some(second) = stamp.unix_second {
            let fraction = if stamp.is_before_1970 { -stamp.nanosecond } else { stamp.nanosecond };
            Timestamp::from_duration(SignedDuration::new(
                second.clamp(i64::MIN / 2, i64::MAX / 2),
                fraction,
            ))
        } else {
            let local = self.date(stamp)?.to_datetime(time);
            match (stamp.offset, stamp.zone, &self.zone) {
                (Some(seconds), ..) => {
                    Offset::from_seconds(seconds).and_then(|it| it.to_timestamp(local))
                }
                (None, Some((name, _)), _) if let Some(zone) = zones::named(name) => {
                    self.in_zone(&zone, local)
                }
                (None, Some((name, at)), zone) => zones::offset(name, local, zone.as_ref())
                    .map_err(|reason| Invalid::at(at..at + name.len(), reason))?
                    .to_timestamp(local),
                (None, None, Some(zone)) => self.in_zone(zone, local),
                (None, None, None) => Offset::UTC.to_timestamp(local),
            }
        };
        instant.map_err(|_| Invalid::because("the time is outside the years -9999 to 9999"))
    }

    /// In an hour that the clocks repeat, earlier lines tell which pass is meant. Without them it
    /// is the first.
    pub(super) fn in_zone(
        &self,
        zone: &TimeZone,
        local: civil::DateTime,
    ) -> Result<Timestamp, jiff::Error> {
        let Some(memory) = &self.memory else { return zone.to_timestamp(local) };
        let stamp = zone.to_ambiguous_timestamp(local);
        let instant = match stamp.offset() {
            AmbiguousOffset::Fold { .. } => memory.choose(stamp.earlier()?, stamp.later()?),
            AmbiguousOffset::Unambiguous { .. } | AmbiguousOffset::Gap { .. } => {
                stamp.compatible()?
            }
        };
        memory.note_instant(instant);
        Ok(instant)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn date(&self, stamp: &Stamp<'_>) -> Result<civil::Date, Invalid> {
        let invalid = |reason| Invalid::at(stamp.date_span.clone(), reason);
        let date = match (stamp.month.zip(stamp.day), stamp.year) {
            (Some((month, day)), Some(year)) => civil::Date::new(year, month, day),
            (Some((month, day)), None) => {
                let today = self.today_for((month, day, stamp.hour), HAS_CLOCK).map_err(invalid)?;
                civil::Date::new(latest_year(month, day, today), month, day)
                    .inspect(|date| self.memory.iter().for_each(|memory| memory.note_day(*date)))
            }
            (None, year) => civil::date(year.unwrap_or(0), 1, 1)
                .with()
                .day_of_year(stamp.day_of_year.unwrap_or(1))
                .build(),
        };
        let date = date.map_err(|_| invalid("there is no such date"))?;
        // Where the year is a guess, the weekday is no evidence against the date.
        match stamp.weekday.filter(|_| stamp.year.is_some()) {
            Some(weekday) if weekday != date.weekday().to_monday_one_offset() => {
                Err(invalid("that date has another weekday"))
            }
            _ => Ok(date),
        }
    }

    /// Today, for a stamp with this month, day and hour.
    fn today_for(&self, stamp: (i8, i8, i8), has_clock: bool) -> Result<civil::Date, &'static str> {
        match self.as_of {
            Some(today) => return Ok(today),
            None if !has_clock => {
                return Err(
                    "the stamp has no year, and this platform has no clock; give today's date with `as_of`",
                );
            }
            None => {}
        }
        // The system's clock is read again only when the log's own has moved on by an hour.
        if LAST_READ.get().0 != stamp {
            LAST_READ.set((stamp, self.today()));
        }
        Ok(LAST_READ.get().1)
    }
}

/// The latest year in which the date exists and is at most one day after today.
fn latest_year(month: i8, day: i8, today: civil::Date) -> i16 {
    /// The longest gap between two leap years.
    const LEAP_GAP: i16 = 8;
    let latest = today.tomorrow().unwrap_or(today);
    let is_past = |year: &i16| {
        (*year, month, day) <= (latest.year(), latest.month(), latest.day())
            && civil::Date::new(*year, month, day).is_ok()
    };
    (latest.year() - LEAP_GAP..=latest.year()).rev().find(is_past).unwrap_or(latest.year())
}

#[cfg(test)]
mod tests {
    use super::{Clock, civil};

    #[test]
    fn with_no_clock_a_stamp_without_a_year_needs_as_of() {
        assert!(Clock::default().today_for((7, 1, 9), false).unwrap_err().contains("`as_of`"));
        let today = civil::date(2001, 1, 1);
        let clock = Clock { as_of: Some(today), ..Clock::default() };
        assert_eq!(clock.today_for((7, 1, 9), false), Ok(today));
    }
}
