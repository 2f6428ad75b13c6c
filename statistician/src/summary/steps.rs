//! Times in steps of equal length.

use std::time::Duration;

use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use jiff::{SignedDuration, Timestamp, civil};

use crate::convert::Time;
use crate::schema::{FieldType, Value};

/// Steps are counted from a Monday's midnight, so that weeks start on Mondays.
const ORIGIN: civil::DateTime = civil::date(1970, 1, 5).at(0, 0, 0, 0);
const EPOCH_TO_ORIGIN: SignedDuration = SignedDuration::from_hours(4 * 24);
/// More than lies between any two times, and little enough to add up without overflow.
const LONGEST: SignedDuration = SignedDuration::from_hours(24 * 366 * 20_000);

/// The time from the origin, in UTC, or for a time of day from midnight.
#[inline]
pub fn position(time: &Value<'_>) -> Option<SignedDuration> {
    Some(match time.as_time()? {
        Time::Instant(time) => time.as_duration() - EPOCH_TO_ORIGIN,
        Time::Local(time) => time.duration_since(ORIGIN),
        Time::OfDay(time) => time.duration_since(ORIGIN.time()),
    })
}

/// The time of a type that has this position.
pub fn time_at(position: SignedDuration, ty: FieldType) -> Value<'static> {
    let time = ORIGIN.checked_add(position).unwrap_or(civil::DateTime::MIN);
    if ty == FieldType::Timestamp {
        Offset::UTC.to_timestamp(time).ok().into()
    } else if ty == FieldType::Date {
        time.date().into()
    } else if ty == FieldType::Time {
        time.time().into()
    } else {
        time.into()
    }
}

/// One of jiff's four types of time. No other crate can name this trait, or implement it.
pub trait Stepped: Copy + Ord + Into<Value<'static>> {
    const TYPE: FieldType;

    fn from_value(value: Value<'_>) -> Option<Self>;
}

macro_rules! stepped {
    ($($variant:ident $ty:ty),*) => {$(
        impl Stepped for $ty {
            const TYPE: FieldType = FieldType::$variant;

            fn from_value(value: Value<'_>) -> Option<Self> {
                if let Value::$variant(time) = value { Some(time) } else { None }
            }
        }
    )*};
}

stepped!(Timestamp Timestamp, DateTime civil::DateTime, Date civil::Date, Time civil::Time);

/// Steps of time of one length, for the keys of a [`Grouped`](super::Grouped).
///
/// They are those of the command's `--every`: hours start on the hour, days at midnight and weeks
/// on Mondays.
///
/// ```
/// use std::time::Duration;
/// use statistician::jiff::civil::time;
/// use statistician::{Grouped, Steps};
///
/// let steps = Steps::every(Duration::from_mins(5));
/// let mut sizes = Grouped::new();
/// for (at, size) in [(time(9, 1, 0, 0), 10), (time(9, 4, 0, 0), 30), (time(9, 12, 0, 0), 5)] {
///     sizes.add(steps.start(at), size);
/// }
/// let rows = sizes.by_step(&steps).map(|(at, sizes)| (at.minute(), sizes.map(|it| it.count())));
/// assert!(rows.eq([(0, Some(2)), (5, None), (10, Some(1))]));
/// ```
#[derive(Clone, Debug)]
pub struct Steps {
    pub(crate) length: SignedDuration,
    /// Whose clocks the steps of instants follow. `None` is UTC.
    pub(crate) zone: Option<TimeZone>,
}

impl Steps {
    /// Steps of this length, in UTC. A length of zero counts as one nanosecond.
    pub fn every(length: Duration) -> Self {
        let length = SignedDuration::try_from(length).unwrap_or(LONGEST);
        Self { length: length.clamp(SignedDuration::from_nanos(1), LONGEST), zone: None }
    }

    /// Makes the steps of instants follow the clocks of a zone, so that a day may have 23 or 25 hours.
    #[must_use]
    pub fn zone(self, zone: TimeZone) -> Self {
        Self { zone: Some(zone), ..self }
    }

    /// The start of the step that holds a `Timestamp`, or a civil `DateTime`, `Date` or `Time`.
    ///
    /// It is the time itself where the step would start before the least value of the type.
    #[inline]
    pub fn start<T: Stepped>(&self, time: T) -> T {
        let start = self.start_of(&time.into());
        start.and_then(|start| T::from_value(time_at(start, T::TYPE))).unwrap_or(time)
    }

    /// The starts of the steps that lie between two others.
    pub(super) fn between<T: Stepped>(&self, from: T, to: T) -> impl Iterator<Item = T> {
        let [from, to] = [from, to].map(|time| self.start_of(&time.into()).unwrap_or_default());
        std::iter::successors(Some(from), |start| Some(self.next(*start, T::TYPE)))
            .skip(1)
            .take(self.count_between(from, to, T::TYPE))
            .filter_map(|start| T::from_value(time_at(start, T::TYPE)))
    }

    /// The position at which the step of a time starts.
    #[inline]
    pub(crate) fn start_of(&self, time: &Value<'_>) -> Option<SignedDuration> {
        match (time, &self.zone) {
            (Value::Timestamp(instant), Some(zone)) => Some(self.start_in(zone, *instant)),
            _ => position(time).map(|position| self.round_down(position)),
        }
    }

    #[inline]
    fn round_down(&self, position: SignedDuration) -> SignedDuration {
        // A division in 128 bits would take longer than all else that a record needs.
        if self.length.subsec_nanos() == 0 && !position.is_negative() {
            let seconds = position.as_secs();
            return SignedDuration::from_secs(seconds - seconds % self.length.as_secs());
        }
        let nanos = position.as_nanos();
        SignedDuration::try_from_nanos_i128(nanos - nanos.rem_euclid(self.length.as_nanos()))
            .unwrap_or(position)
    }

    fn start_in(&self, zone: &TimeZone, instant: Timestamp) -> SignedDuration {
        let own = zone.to_offset(instant);
        let ahead = |offset: Offset| offset.duration_since(Offset::UTC);
        let start = self.round_down(instant.as_duration() - EPOCH_TO_ORIGIN + ahead(own));
        let local = ORIGIN.checked_add(start).unwrap_or(civil::DateTime::MIN);
        let offset = match zone.to_ambiguous_timestamp(local).offset() {
            AmbiguousOffset::Unambiguous { offset } => offset,
            // An hour that the clocks repeat is two steps, but its day is one.
            AmbiguousOffset::Fold { before, after }
                if own == after && self.length <= before.duration_since(after) =>
            {
                after
            }
            AmbiguousOffset::Fold { before, .. } | AmbiguousOffset::Gap { before, .. } => before,
        };
        start - ahead(offset)
    }

    /// The number of steps between those that start at two positions. Some days are not 24 hours.
    pub(crate) fn count_between(
        &self,
        from: SignedDuration,
        to: SignedDuration,
        ty: FieldType,
    ) -> usize {
        // A step below a day cannot show in a date.
        if ty == FieldType::Date && self.length.as_hours() < 24 {
            return 0;
        }
        let length = self.length.as_nanos();
        let count = ((to - from).as_nanos() + length / 2) / length - 1;
        count.max(0).try_into().unwrap_or(usize::MAX)
    }

    /// The start of the step after the one that starts at a position.
    pub(crate) fn next(&self, start: SignedDuration, ty: FieldType) -> SignedDuration {
        let next = start + self.length;
        let middle = time_at(next + self.length / 2, ty);
        self.start_of(&middle).filter(|_| ty == FieldType::Timestamp).unwrap_or(next)
    }
}
