//! Cuts a log into slots of time, which grow longer as it does. A log with no times is cut by lines.

use jiff::SignedDuration;
use jiff::tz::TimeZone;

use super::tally::Slot;
use crate::schema::{FieldType, Value};
use crate::summary::steps::{position, time_at};

/// Only slots with records count, so one stray stamp from 1970 does not make the others long.
pub const MAX_SLOTS: usize = 500;

const WEEK: i64 = 7 * 86_400;
/// Each divides the next. Longer slots are multiples of a week.
const WIDTHS: [i64; 14] =
    [1, 5, 15, 30, 60, 120, 240, 720, 3600, 7200, 14_400, 43_200, 86_400, WEEK];

/// A time of any type, as something to count in.
#[derive(Clone, Copy, Debug)]
pub struct Stamp {
    pub position: SignedDuration,
    pub ty: FieldType,
}

#[derive(Clone, Debug)]
pub struct Axis {
    /// The type of its times. With none, its units are lines and not seconds.
    pub time_type: Option<FieldType>,
    /// Where slot 0 starts.
    origin: i64,
    pub width: i64,
}

impl Stamp {
    #[inline]
    pub fn of(time: &Value<'_>) -> Option<Self> {
        Some(Self { position: position(time)?, ty: time.time_type()? })
    }

    pub fn value(self) -> Value<'static> {
        time_at(self.position, self.ty)
    }
}

impl Axis {
    /// Its slots are the steps of `--every`, on the clocks that the zone has at the first time.
    pub fn new(first: Option<Stamp>, zone: &TimeZone) -> Self {
        let ahead = match first.map(Stamp::value) {
            Some(Value::Timestamp(instant)) => zone.to_offset(instant).seconds().into(),
            _ => 0,
        };
        let week = first.map_or(0, |it| it.position.as_secs().div_euclid(WEEK) * WEEK);
        Self { time_type: first.map(|it| it.ty), origin: week - ahead, width: 1 }
    }

    #[inline]
    pub fn slot(&self, unit: i64) -> Slot {
        (unit - self.origin).div_euclid(self.width).clamp(Slot::MIN.into(), Slot::MAX.into())
            as Slot
    }

    pub fn start(&self, slot: Slot) -> i64 {
        self.origin + i64::from(slot) * self.width
    }

    pub fn time(&self, unit: i64) -> Option<Stamp> {
        self.time_type.map(|ty| Stamp { position: SignedDuration::from_secs(unit), ty })
    }

    /// Gives how many of the old slots make a new one.
    pub fn widen(&mut self) -> i32 {
        let wider = WIDTHS.into_iter().find(|width| *width > self.width).unwrap_or(2 * self.width);
        (wider / std::mem::replace(&mut self.width, wider)) as i32
    }
}
