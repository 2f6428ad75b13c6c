//! What the order of a log's lines says about its stamps.
//!
//! When summer time ends, the clocks show `02:10` twice. After a line of `02:50` it can only be
//! the second. Matching has no state, so this is the one place that remembers earlier lines.
//!
//! A thread that matches the middle of a log starts with no memory. Afterwards, in the order of
//! the input, [`Timeline::continue_from`] says whether that made a difference. Only then are its
//! lines matched again, which is for one hour a year.

use std::path::Path;

use super::Clock;
#[cfg(feature = "time")]
use super::memory::{History, Memory};
use crate::input::Warning;

/// A clock that is shown the lines of one log in order.
#[derive(Clone, Debug)]
pub(crate) struct Timeline {
    pub clock: Clock,
    #[cfg(feature = "time")]
    history: History,
}

#[cfg(feature = "time")]
impl Timeline {
    pub fn new(clock: &Clock) -> Self {
        let clock = Clock { memory: Some(Memory::default()), ..clock.clone() };
        Self { clock, history: History::default() }
    }

    /// Follows each line that has been matched with its clock. Only a record's stamps are remembered.
    #[inline(always)]
    pub fn end_line(&mut self, number: u64, is_record: bool) {
        if let Some(memory) = &mut self.clock.memory
            && memory.has_stamp()
        {
            self.history.add(memory, number, is_record);
        }
    }

    /// Makes its lines the continuation of those of `earlier`.
    ///
    /// # Errors
    ///
    /// If they would then have been read otherwise. They are to be read again with `earlier`.
    #[cfg(feature = "threads")]
    #[expect(clippy::result_large_err, reason = "it is called once for many lines")]
    pub fn continue_from(&mut self, earlier: Self) -> Result<(), Self> {
        if !self.history.continue_from(&earlier.history) {
            return Err(earlier);
        }
        self.clock.memory.iter_mut().for_each(|memory| memory.recall(&self.history));
        Ok(())
    }

    /// Whether earlier lines could have changed its first stamp with no offset, once it has had one.
    #[cfg(feature = "store")]
    pub fn starts_in_doubt(&self) -> Option<bool> {
        self.history.last_instant.map(|_| self.history.starts_in_doubt)
    }

    /// What was in doubt since the last call.
    pub fn take_warnings(&mut self, path: Option<&Path>) -> Vec<Warning> {
        let warning = |(line, kind)| Warning::new(kind, path, line);
        self.history.warnings.drain(..).map(warning).collect()
    }
}

/// Without times there is nothing to remember.
#[cfg(not(feature = "time"))]
impl Timeline {
    pub fn new(clock: &Clock) -> Self {
        Self { clock: clock.clone() }
    }

    #[inline(always)]
    pub fn end_line(&mut self, _: u64, _: bool) {}

    #[cfg(feature = "threads")]
    pub fn continue_from(&mut self, _: Self) -> Result<(), Self> {
        Ok(())
    }

    pub fn take_warnings(&mut self, _: Option<&Path>) -> Vec<Warning> {
        Vec::new()
    }
}
