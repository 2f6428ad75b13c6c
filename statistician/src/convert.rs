//! The part of a conversion that needs a calendar: from the parts of a stamp to one of jiff's types.

/// What "now" is, for stamps that have no year.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clock {
    /// Stands in for today.
    #[cfg(feature = "time")]
    pub as_of: Option<jiff::civil::Date>,
}

#[cfg(feature = "time")]
mod calendar {
    use jiff::tz::Offset;
    use jiff::{SignedDuration, Timestamp, civil};
    use statistician_syntax::value::{Invalid, Stamp, TimeKind};

    use super::Clock;
    use crate::rows::Value;

    impl Clock {
        pub fn today(&self) -> civil::Date {
            self.as_of.unwrap_or_else(|| Offset::UTC.to_datetime(Timestamp::now()).date())
        }

        pub fn time(&self, stamp: &Stamp) -> Result<Value<'static>, Invalid> {
            let out_of_range = |_| Invalid::because("the time is outside the years -9999 to 9999");
            if let Some(second) = stamp.unix_second {
                let fraction =
                    if stamp.is_before_1970 { -stamp.nanosecond } else { stamp.nanosecond };
                let since = SignedDuration::new(second.clamp(i64::MIN / 2, i64::MAX / 2), fraction);
                return Timestamp::from_duration(since).map(Value::Timestamp).map_err(out_of_range);
            }
            let time = civil::time(stamp.hour, stamp.minute, stamp.second, stamp.nanosecond);
            Ok(match stamp.kind {
                TimeKind::Time => Value::Time(time),
                TimeKind::Date => Value::Date(self.date(stamp)?),
                TimeKind::DateTime => Value::DateTime(self.date(stamp)?.to_datetime(time)),
                TimeKind::Timestamp => {
                    let local = self.date(stamp)?.to_datetime(time);
                    let offset = Offset::from_seconds(stamp.offset.unwrap_or(0));
                    Value::Timestamp(
                        offset.and_then(|it| it.to_timestamp(local)).map_err(out_of_range)?,
                    )
                }
            })
        }

        fn date(&self, stamp: &Stamp) -> Result<civil::Date, Invalid> {
            let invalid = |reason| Invalid::at(stamp.date_span.clone(), reason);
            let date = match (stamp.month.zip(stamp.day), stamp.year) {
                (Some((month, day)), year) => civil::Date::new(
                    year.unwrap_or_else(|| self.latest_year(month, day)),
                    month,
                    day,
                ),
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

        /// The latest year in which the date exists and is at most one day after today.
        fn latest_year(&self, month: i8, day: i8) -> i16 {
            /// The longest gap between two leap years.
            const LEAP_GAP: i16 = 8;
            let today = self.today();
            let latest = today.tomorrow().unwrap_or(today);
            let is_past =
                |year: &i16| civil::Date::new(*year, month, day).is_ok_and(|date| date <= latest);
            (latest.year() - LEAP_GAP..=latest.year()).rev().find(is_past).unwrap_or(latest.year())
        }
    }
}
