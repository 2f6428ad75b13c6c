//! What a thread has learnt from the last lines of a matcher. It decides how a line is searched, and
//! never what is found.

use std::sync::atomic::{AtomicU32, Ordering};

/// The DFA is taken up once lines on which a rule failed slowly outnumber the others by so many.
/// Building it costs about as much as they have.
const PATIENCE: u32 = 500;
/// It is given up after so many lines, in case the log has changed.
const TRIAL: u32 = 200_000;
/// The goal is lowered after so many lines in a row have matched an earlier rule.
const STREAK: u8 = 16;
/// A thread keeps the forecasts of so many matchers.
const KEPT: usize = 16;

/// Tells a matcher from the others.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Owner(u32);

impl Owner {
    pub fn new() -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

#[derive(Default)]
pub(crate) struct Forecasts([Forecast; KEPT]);

#[derive(Clone, Copy, Default)]
pub(crate) struct Forecast {
    owner: Owner,
    /// Up to [`PATIENCE`] the excess of slow lines, and from there on it counts all lines.
    count: u32,
    /// The last rule that a recent line has needed.
    goal: u8,
    streak: u8,
}

impl Forecasts {
    #[inline(always)]
    pub fn of(&mut self, owner: Owner) -> &mut Forecast {
        let forecast: &mut Forecast = &mut self.0[owner.0 as usize % KEPT];
        if forecast.owner != owner {
            *forecast = Forecast { owner, ..Forecast::default() };
        }
        forecast
    }
}

impl Forecast {
    /// The rule up to which the DFA should read, if it is worth its cost.
    #[inline(always)]
    pub fn goal(&self) -> Option<usize> {
        (self.count >= PATIENCE).then_some(self.goal.into())
    }

    /// Whether so many lines in a row have matched the first rule that it needs no prefilter.
    #[inline(always)]
    pub fn expects_first_rule(&self) -> bool {
        self.streak == STREAK
    }

    /// For tests: the next line takes the DFA, with this goal.
    pub fn force(&mut self, goal: u8) {
        (self.count, self.goal) = (PATIENCE, goal);
    }

    /// Notes a line that was searched without the DFA.
    #[inline(always)]
    pub fn note_search(&mut self, is_first_rule: bool, has_failed_slowly: bool) {
        self.streak = if is_first_rule { STREAK.min(self.streak + 1) } else { 0 };
        self.count = if has_failed_slowly { self.count + 1 } else { self.count.saturating_sub(1) };
    }

    /// Notes the rule that the DFA has led to, or the number of rules for none.
    ///
    /// Reading too far costs less than trying a rule in vain, so the goal rises at once.
    #[inline]
    pub fn note_rule(&mut self, rule: usize) {
        self.streak = if rule < self.goal.into() { self.streak + 1 } else { 0 };
        if self.streak == 0 || self.streak >= STREAK {
            (self.goal, self.streak) = (rule as u8, 0);
        }
        self.count = (self.count + 1) % TRIAL;
    }
}
