//! The summary of one stream of numbers.

use std::fmt;

use super::number::{Number, Repr, Wide};
use super::observation::Observation;
use super::quantiles::Quantiles;

/// Count, sum, extremes, mean, deviation and quantiles of numbers, in one pass and bounded memory.
///
/// Missing values are counted, and left out of every other figure. Summaries of parts can be merged.
///
/// ```
/// use statistician::Summary;
///
/// let sizes: Summary = [Some(10_u64), None, Some(u64::MAX), Some(20)].into_iter().collect();
/// assert_eq!((sizes.count(), sizes.missing()), (4, 1));
/// assert_eq!(sizes.sum().to_string(), "18446744073709551645");
/// assert_eq!(sizes.quantile(0.5), Some(20.0));
/// ```
#[derive(Clone, Default)]
pub struct Summary {
    missing: u64,
    spread: Option<Spread>,
    whole_sum: Wide,
    /// `None` until there is a float.
    float_sum: Option<FloatSum>,
    quantiles: Quantiles,
}

/// The extremes and moments of at least one value.
#[derive(Clone, Copy)]
struct Spread {
    count: u64,
    min: Number,
    max: Number,
    /// The first value. Measuring from it keeps small differences between large integers.
    origin: Number,
    mean_above_origin: f64,
    /// The sum of squared distances from the mean.
    squares: f64,
}

/// A sum, with what rounding has taken from it (Neumaier's method).
#[derive(Clone, Copy, Default)]
struct FloatSum {
    rounded: f64,
    lost: f64,
}

impl Spread {
    /// The update of Chan, Golub and LeVeque, which for one new value is Welford's.
    #[inline(always)]
    fn join(&mut self, other: &Self) {
        let gap =
            other.origin.above(self.origin) + other.mean_above_origin - self.mean_above_origin;
        let share = other.count as f64 / (self.count + other.count) as f64;
        self.squares += other.squares + gap * gap * share * self.count as f64;
        self.mean_above_origin += gap * share;
        self.count += other.count;
        if other.min < self.min {
            self.min = other.min;
        }
        if other.max > self.max {
            self.max = other.max;
        }
    }
}

impl FloatSum {
    fn add(&mut self, value: f64) {
        let rounded = self.rounded + value;
        let (large, small) = if self.rounded.abs() >= value.abs() {
            (self.rounded, value)
        } else {
            (value, self.rounded)
        };
        if rounded.is_finite() {
            self.lost += large - rounded + small;
        }
        self.rounded = rounded;
    }
}

impl Summary {
    /// The summary of nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes in a number, or a missing value.
    #[inline]
    pub fn add(&mut self, value: impl Observation) {
        match value.number() {
            Some(number) => self.add_number(number),
            None => self.missing += 1,
        }
    }

    fn add_number(&mut self, number: Number) {
        match number.0 {
            Repr::Whole(whole) => self.whole_sum = self.whole_sum.plus(whole),
            Repr::Float(float) => self.float_sum.get_or_insert_default().add(float),
        }
        self.quantiles.add(number.to_f64());
        self.join(&Spread {
            count: 1,
            min: number,
            max: number,
            origin: number,
            mean_above_origin: 0.0,
            squares: 0.0,
        });
    }

    #[inline(always)]
    fn join(&mut self, other: &Spread) {
        match &mut self.spread {
            Some(spread) => spread.join(other),
            None => self.spread = Some(*other),
        }
    }

    /// Takes in everything that `other` has.
    pub fn merge(&mut self, other: &Self) {
        self.missing += other.missing;
        self.whole_sum = self.whole_sum.plus(other.whole_sum);
        for part in other.float_sum.iter().flat_map(|sum| [sum.rounded, sum.lost]) {
            self.float_sum.get_or_insert_default().add(part);
        }
        self.quantiles.merge(&other.quantiles);
        other.spread.iter().for_each(|spread| self.join(spread));
    }

    /// The number of values, missing ones included.
    pub fn count(&self) -> u64 {
        self.missing + self.spread.map_or(0, |spread| spread.count)
    }

    /// The number of missing values.
    pub fn missing(&self) -> u64 {
        self.missing
    }

    /// The sum, which is exact where all values are integers.
    pub fn sum(&self) -> Number {
        match self.float_sum {
            Some(floats) => (self.whole_sum.to_f64() + floats.rounded + floats.lost).into(),
            None => Number(Repr::Whole(self.whole_sum)),
        }
    }

    /// The least value.
    pub fn min(&self) -> Option<Number> {
        Some(self.spread?.min)
    }

    /// The greatest value.
    pub fn max(&self) -> Option<Number> {
        Some(self.spread?.max)
    }

    /// The arithmetic mean.
    pub fn mean(&self) -> Option<f64> {
        let spread = self.spread?;
        let mean = self.sum().to_f64() / spread.count as f64;
        Some(if mean.is_finite() {
            mean
        } else {
            spread.origin.to_f64() + spread.mean_above_origin
        })
    }

    /// The sample standard deviation, which takes two values.
    pub fn stddev(&self) -> Option<f64> {
        self.spread
            .filter(|spread| spread.count > 1)
            .map(|spread| (spread.squares / (spread.count - 1) as f64).sqrt())
    }

    /// Within 1%, the least value that this share of the values does not exceed.
    ///
    /// It is `None` where there are no values, or `quantile` is not from 0 to 1.
    pub fn quantile(&self, quantile: f64) -> Option<f64> {
        let Spread { count, min, max, .. } =
            self.spread.filter(|_| (0.0..=1.0).contains(&quantile))?;
        // Without the margin, 0.07 of 100 would be more than 7.
        let rank = (quantile * count as f64 * (1.0 - f64::EPSILON)).ceil() as u64;
        let estimate =
            if rank <= 1 { min.to_f64() } else { self.quantiles.at(rank.min(count) - 1)? };
        Some(estimate.clamp(min.to_f64(), max.to_f64()))
    }
}

impl<T: Observation> Extend<T> for Summary {
    fn extend<I: IntoIterator<Item = T>>(&mut self, values: I) {
        values.into_iter().for_each(|value| self.add(value));
    }
}

impl<T: Observation> FromIterator<T> for Summary {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut summary = Self::new();
        summary.extend(values);
        summary
    }
}

impl fmt::Debug for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Summary")
            .field("count", &self.count())
            .field("missing", &self.missing)
            .field("sum", &self.sum())
            .field("min", &self.min())
            .field("max", &self.max())
            .finish_non_exhaustive()
    }
}
