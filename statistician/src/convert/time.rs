//! From a stamp to one of jiff's types.

#[cfg(feature = "time")]
pub(crate) use enabled::{Moment, moment};

/// What "now" is, for stamps that have no year.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Clock {
    /// Stands in for today.
    #[cfg(feature = "time")]
    pub as_of: Option<jiff::civil::Date>,
}

#[cfg(feature = "time")]
mod enabled {
    use jiff::fmt::strtime::BrokenDownTime;
    use jiff::tz::Offset;
    use jiff::{SignedDuration, Timestamp, civil};
    use statistician_syntax::time::{TimeFormat, TimeKind};

    use super::Clock;

    impl Clock {
        pub fn today(self) -> civil::Date {
            self.as_of.unwrap_or_else(|| Offset::UTC.to_datetime(Timestamp::now()).date())
        }
    }

    /// The value of a time field.
    #[derive(Clone, Copy, Debug)]
    pub(crate) enum Moment {
        Timestamp(Timestamp),
        DateTime(civil::DateTime),
        Date(civil::Date),
        Time(civil::Time),
    }

    pub(crate) fn moment(
        text: &str,
        format: &TimeFormat,
        clock: Clock,
    ) -> Result<Moment, jiff::Error> {
        let Some(strftime) = &format.strftime else {
            return text.parse().map(Moment::Timestamp);
        };
        if let Some(instant) = ticks(text, strftime) {
            return instant.map(Moment::Timestamp);
        }
        let mut parts = BrokenDownTime::parse(strftime, text)?;
        if let Some(seconds) = parts.timestamp() {
            let fraction =
                SignedDuration::from_nanos(parts.subsec_nanosecond().unwrap_or(0).into());
            let fraction = if text.contains('-') { -fraction } else { fraction };
            return seconds.checked_add(fraction).map(Moment::Timestamp);
        }
        if let (None, Some(month), Some(day)) = (parts.year(), parts.month(), parts.day()) {
            parts.set_year(Some(latest_year(month, day, clock)))?;
            parts.set_weekday(None);
        }
        Ok(match format.yields {
            TimeKind::Timestamp => Moment::Timestamp(parts.to_timestamp()?),
            TimeKind::DateTime => Moment::DateTime(parts.to_datetime()?),
            TimeKind::Date => Moment::Date(parts.to_date()?),
            TimeKind::Time => Moment::Time(parts.to_time()?),
        })
    }

    /// Unix time in a unit below the second, where jiff's `%s` would take the fraction too.
    fn ticks(text: &str, strftime: &str) -> Option<Result<Timestamp, jiff::Error>> {
        let nanos_per_tick = match strftime {
            "%s%3f" => 1_000_000,
            "%s%6f" => 1_000,
            "%s%9f" => 1,
            _ => return None,
        };
        let nanos = text.parse::<i128>().ok()?.checked_mul(nanos_per_tick)?;
        Some(Timestamp::from_duration(SignedDuration::try_from_nanos_i128(nanos)?))
    }

    /// The latest year in which the date exists and is at most one day after today.
    fn latest_year(month: i8, day: i8, clock: Clock) -> i16 {
        /// The longest gap between two leap years.
        const LEAP_GAP: i16 = 8;
        let today = clock.today();
        let latest = today.tomorrow().unwrap_or(today);
        let is_past =
            |year: &i16| civil::Date::new(*year, month, day).is_ok_and(|date| date <= latest);
        (latest.year() - LEAP_GAP..=latest.year()).rev().find(is_past).unwrap_or(latest.year())
    }
}
