//! What a clock remembers of the stamps that lacked an offset or a year.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI32, AtomicI64, AtomicU8};

use jiff::{Timestamp, civil};

use crate::input::WarningKind;

/// Lines that several threads write may be out of order by so many seconds.
const DISORDER: i64 = 60;
/// A step back of up to so many seconds is still likelier than a gap of nearly an hour.
const RARE_DISORDER: i64 = 300;
/// A stamp with no year that is so many days before the last one is most likely of a later year.
const DAYS_BACK: i32 = 28;

/// What the stamps of the line at hand have had.
const INSTANT: u8 = 1;
const DAY: u8 = 2;
const REPEATED: u8 = 4;
const OUT_OF_ORDER: u8 = 8;
const NO_INSTANT: i64 = i64::MIN;

/// The part that conversion sees, through a shared clock. One thread uses it, and it is atomic
/// only because a clock without one has to be `Sync`.
#[derive(Debug)]
pub(crate) struct Memory {
    /// In Unix seconds: the first stamp of the last record that had one with no offset.
    last: AtomicI64,
    /// The same of the line at hand, and the day of its first stamp with no year.
    instant: AtomicI64,
    day: AtomicI32,
    flags: AtomicU8,
}

/// The part that is kept from line to line.
#[derive(Clone, Debug, Default)]
pub(super) struct History {
    pub last_instant: Option<i64>,
    /// Of the first and the last stamp with no year.
    days: Option<(i32, i32)>,
    /// Whether its first stamp was in a repeated hour, with no line before to tell which pass.
    pub starts_in_doubt: bool,
    /// Each kind of warning is given once a log.
    warned: Vec<WarningKind>,
    pub warnings: Vec<(u64, WarningKind)>,
}

impl Memory {
    #[inline]
    pub fn note_instant(&self, instant: Timestamp) {
        if self.raise(INSTANT) {
            self.instant.store(instant.as_second(), Relaxed);
        }
    }

    #[inline]
    pub fn note_day(&self, date: civil::Date) {
        if self.raise(DAY) {
            // Near enough to a count of days for a limit of weeks.
            let months = i32::from(date.year()) * 12 + i32::from(date.month());
            self.day.store(months * 30 + i32::from(date.day()), Relaxed);
        }
    }

    /// Which of its two instants a stamp in a repeated hour means.
    #[cold]
    pub fn choose(&self, first: Timestamp, second: Timestamp) -> Timestamp {
        let [early, late] = [first, second].map(Timestamp::as_second);
        let is_second = if self.flags.load(Relaxed) & INSTANT != 0 {
            // A further stamp of the same line is taken to be near its first.
            let own = self.instant.load(Relaxed);
            own.abs_diff(late) < own.abs_diff(early)
        } else {
            let last = self.last.load(Relaxed);
            let is_second = early < last.saturating_sub(RARE_DISORDER);
            let goes_back = if is_second { late } else { early } < last.saturating_sub(DISORDER);
            self.raise(if goes_back { REPEATED | OUT_OF_ORDER } else { REPEATED });
            is_second
        };
        if is_second { second } else { first }
    }

    /// Says whether the flags are new.
    #[inline]
    fn raise(&self, flags: u8) -> bool {
        let before = self.flags.load(Relaxed);
        self.flags.store(before | flags, Relaxed);
        before & flags == 0
    }

    #[inline(always)]
    pub(super) fn has_stamp(&mut self) -> bool {
        *self.flags.get_mut() != 0
    }

    pub(super) fn recall(&mut self, history: &History) {
        *self.last.get_mut() = history.last_instant.unwrap_or(NO_INSTANT);
    }
}

impl Default for Memory {
    fn default() -> Self {
        Self { last: NO_INSTANT.into(), instant: 0.into(), day: 0.into(), flags: 0.into() }
    }
}

/// Between two lines, only the last instant means anything.
impl Clone for Memory {
    fn clone(&self) -> Self {
        Self { last: self.last.load(Relaxed).into(), ..Self::default() }
    }
}

impl History {
    /// Takes over what `memory` has of the line at hand.
    #[inline]
    pub fn add(&mut self, memory: &mut Memory, line: u64, is_record: bool) {
        let flags = std::mem::take(memory.flags.get_mut());
        if is_record && flags & INSTANT != 0 {
            self.starts_in_doubt |= flags & REPEATED != 0 && self.last_instant.is_none();
            self.last_instant = Some(*memory.instant.get_mut());
            memory.recall(self);
            if flags & OUT_OF_ORDER != 0 {
                self.warn(line, WarningKind::RepeatedHour);
            }
        }
        if is_record && flags & DAY != 0 {
            let day = *memory.day.get_mut();
            let (first, last) = self.days.unwrap_or((day, day));
            self.days = Some((first, day));
            if last - day > DAYS_BACK {
                self.warn(line, WarningKind::YearUnknown);
            }
        }
    }

    #[cold]
    fn warn(&mut self, line: u64, kind: WarningKind) {
        if !self.warned.contains(&kind) {
            self.warned.push(kind);
            self.warnings.push((line, kind));
        }
    }

    /// Takes in what came before, unless that would have changed a value or a warning.
    #[cfg(feature = "threads")]
    pub fn continue_from(&mut self, earlier: &Self) -> bool {
        let is_new = |kind: &WarningKind| !earlier.warned.contains(kind);
        let goes_back =
            earlier.days.zip(self.days).is_some_and(|(it, own)| it.1 - own.0 > DAYS_BACK);
        if self.starts_in_doubt && earlier.last_instant.is_some()
            || goes_back && is_new(&WarningKind::YearUnknown)
        {
            return false;
        }
        self.starts_in_doubt |= earlier.starts_in_doubt;
        self.last_instant = self.last_instant.or(earlier.last_instant);
        self.days = self.days.or(earlier.days);
        self.warnings.retain(|(_, kind)| is_new(kind));
        self.warned.retain(is_new);
        self.warned.extend(&earlier.warned);
        true
    }
}
