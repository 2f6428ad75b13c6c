//! Times in steps of equal length.

use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use jiff::{SignedDuration, Timestamp, civil};

use crate::convert::Time;
use crate::schema::{FieldType, Value};

/// Steps are counted from a Monday's midnight, so that weeks start on Mondays.
const ORIGIN: civil::DateTime = civil::date(1970, 1, 5).at(0, 0, 0, 0);
const EPOCH_TO_ORIGIN: SignedDuration = SignedDuration::from_hours(4 * 24);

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

pub struct Steps {
    pub length: SignedDuration,
    /// Whose clocks the steps of instants follow. `None` is UTC.
    pub zone: Option<TimeZone>,
}

impl Steps {
    /// The position at which the step of a time starts.
    #[inline]
    pub fn start(&self, time: &Value<'_>) -> Option<SignedDuration> {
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
    pub fn count_between(&self, from: SignedDuration, to: SignedDuration, ty: FieldType) -> usize {
        // A step below a day cannot show in a date.
        if ty == FieldType::Date && self.length.as_hours() < 24 {
            return 0;
        }
        let length = self.length.as_nanos();
        let count = ((to - from).as_nanos() + length / 2) / length - 1;
        count.max(0).try_into().unwrap_or(usize::MAX)
    }

    /// The start of the step after the one that starts at a position.
    pub fn next(&self, start: SignedDuration, ty: FieldType) -> SignedDuration {
        let next = start + self.length;
        let middle = time_at(next + self.length / 2, ty);
        self.start(&middle).filter(|_| ty == FieldType::Timestamp).unwrap_or(next)
    }
}
