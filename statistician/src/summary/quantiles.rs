//! Quantiles in bounded memory.

use sketches_ddsketch::{Config, DDSketch};

/// Half of the 1% that is promised.
const RELATIVE_ERROR: f64 = 0.005;
/// Enough for the whole range of `f64`, so that no bins are ever folded together.
const MAX_BINS: u32 = 150_000;
/// Up to this many values are kept as they are: that is exact, and smaller than a sketch.
pub(super) const MAX_KEPT: usize = 128;

#[derive(Clone)]
pub(super) enum Quantiles {
    Kept(Vec<f64>),
    Sketched(Box<DDSketch>),
}

pub(super) fn nth_least(values: &[f64], position: u64) -> f64 {
    *values.to_vec().select_nth_unstable_by(position as usize, f64::total_cmp).1
}

impl Quantiles {
    #[inline]
    pub fn add(&mut self, value: f64) {
        match self {
            Self::Sketched(sketch) => sketch.add(value),
            Self::Kept(_) => self.add_to_kept(value),
        }
    }

    #[inline(never)]
    fn add_to_kept(&mut self, value: f64) {
        let Self::Kept(values) = self else { return };
        if values.len() < MAX_KEPT {
            return values.push(value);
        }
        let mut sketch = DDSketch::new(Config::new(RELATIVE_ERROR, MAX_BINS, f64::MIN_POSITIVE));
        values.iter().chain([&value]).for_each(|value| sketch.add(*value));
        *self = Self::Sketched(sketch.into());
    }

    pub fn merge(&mut self, other: &Self) {
        match (&mut *self, other) {
            (_, Self::Kept(values)) => values.iter().for_each(|value| self.add(*value)),
            (Self::Kept(_), Self::Sketched(_)) => {
                let own = std::mem::replace(self, other.clone());
                self.merge(&own);
            }
            (Self::Sketched(own), Self::Sketched(other)) => {
                own.merge(other).expect("all sketches have one configuration")
            }
        }
    }

    /// The value at a position, from zero, among all in order.
    pub fn at(&self, position: u64) -> Option<f64> {
        match self {
            Self::Kept(values) => Some(nth_least(values, position)),
            Self::Sketched(sketch) => {
                // The sketch rounds a position down, so aim between two.
                let quantile = (position as f64 + 0.5) / (sketch.count() - 1) as f64;
                sketch.quantile(quantile.min(1.0)).ok()?
            }
        }
    }
}
