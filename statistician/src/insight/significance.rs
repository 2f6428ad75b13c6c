//! Whether two shares differ by more than chance, and by how much.
//!
//! The test is the G-test on a table of two by two. Half of G is the negative logarithm of Chernoff's
//! bound on the p-value, so it is compared with the logarithm of the number of tests (Bonferroni).
//! Real events come in bursts, so G is first divided by the dispersion of the slots, as in a
//! quasi-binomial model.

use super::tally::{Slot, Tally};

/// A side with fewer occurrences shows nothing about its bursts.
const FEWEST_FOR_DISPERSION: f64 = 8.0;
/// Fewer bursts are an event, and not a habit.
const FEWEST_BURSTS: f64 = 3.0;

/// How many records had something, and how many there were, on the two sides.
#[derive(Clone, Copy, Debug)]
pub struct Shares {
    pub counts: [f64; 2],
    pub totals: [f64; 2],
}

/// The sums over the slots before a split.
#[derive(Clone, Copy, Default)]
pub struct Prefix {
    pub count: f64,
    pub total: f64,
    slots: f64,
    /// The slots that have any.
    bursts: f64,
    /// Of each count squared, over its total.
    squares: f64,
}

impl Shares {
    pub fn share(self, side: usize) -> f64 {
        (self.counts[side] / self.totals[side]).min(1.0)
    }

    pub fn rises(self) -> bool {
        self.share(1) > self.share(0)
    }

    /// The larger share over the smaller.
    pub fn ratio(self) -> f64 {
        self.share(0).max(self.share(1)) / self.share(0).min(self.share(1))
    }

    /// Half of G.
    pub fn evidence(self) -> f64 {
        let [counts, totals] =
            [[0, 1].map(|side| self.counts[side].min(self.totals[side])), self.totals];
        let pooled = (counts[0] + counts[1]) / (totals[0] + totals[1]);
        let term =
            |seen: f64, expected: f64| if seen > 0.0 { seen * (seen / expected).ln() } else { 0.0 };
        let of_side = |side: usize| {
            term(counts[side], totals[side] * pooled)
                + term(totals[side] - counts[side], totals[side] * (1.0 - pooled))
        };
        if totals[0] > 0.0 && totals[1] > 0.0 { of_side(0) + of_side(1) } else { 0.0 }
    }

    /// Cohen's h.
    pub fn effect(self) -> f64 {
        2.0 * (self.share(1).sqrt().asin() - self.share(0).sqrt().asin()).abs()
    }
}

impl Prefix {
    /// Pearson's chi-squared for each degree of freedom, which chance alone keeps near 1.
    pub fn dispersion(self) -> f64 {
        let share = self.count / self.total;
        if self.slots < 2.0 || share >= 1.0 || self.count < FEWEST_FOR_DISPERSION {
            return 1.0;
        }
        ((self.squares - self.count * share) / (share * (1.0 - share)) / (self.slots - 1.0))
            .max(1.0)
    }

    /// The dispersion after these slots, if they have too few occurrences to show their own. A job
    /// that runs every quarter of an hour is not new after the log's first quarter.
    pub fn later_dispersion(self, whole: Self) -> f64 {
        let later = Self {
            count: whole.count - self.count,
            total: whole.total - self.total,
            slots: whole.slots - self.slots,
            bursts: whole.bursts - self.bursts,
            squares: whole.squares - self.squares,
        };
        let is_needed = self.count < FEWEST_FOR_DISPERSION && later.bursts >= FEWEST_BURSTS;
        if is_needed { later.dispersion() } else { 1.0 }
    }

    /// The sums of all the slots from `start` on.
    pub fn whole(tally: &Tally, total: &Tally, start: Slot) -> Self {
        Self::all(tally, total, start).last().map_or_else(Self::default, |it| it.1)
    }

    /// Each slot of `total` from `start` on with the sums before it, and then the sums of all.
    pub fn all<'t>(
        tally: &'t Tally,
        total: &'t Tally,
        start: Slot,
    ) -> impl Iterator<Item = (Slot, Self)> + use<'t> {
        let slots = |of: &'t Tally| of.slots[of.slots.partition_point(|it| it.0 < start)..].iter();
        let (mut own, mut sums) = (slots(tally).peekable(), Self::default());
        slots(total).chain(&[(Slot::MAX, 0)]).map(move |&(slot, all)| {
            let (before, all) = (sums, f64::from(all));
            let count =
                own.next_if(|next| next.0 == slot).map_or(0.0, |found| f64::from(found.1).min(all));
            sums = Self {
                count: sums.count + count,
                total: sums.total + all,
                slots: sums.slots + 1.0,
                bursts: sums.bursts + count.min(1.0),
                squares: sums.squares + count * count / all.max(1.0),
            };
            (slot, before)
        })
    }
}
