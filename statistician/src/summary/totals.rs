//! The sums, extremes and moments of a stream of numbers.

use super::number::{Number, Repr, Wide};

#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    pub spread: Option<Spread>,
    whole_sum: Wide,
    /// `None` until there is a float.
    float_sum: Option<FloatSum>,
}

/// The extremes and moments of at least one value.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    pub count: u64,
    pub min: Number,
    pub max: Number,
    /// The first value. Measuring from it keeps small differences between large integers.
    origin: Number,
    /// The origin and the extremes again, so that most values need no arithmetic in 256 bits.
    float_origin: Option<f64>,
    float_range: [f64; 2],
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
    fn move_moments(&mut self, mean_above_origin: f64, count: u64, squares: f64) {
        // By way of `i64`, which processors convert in one step.
        let float = |count: u64| count.cast_signed() as f64;
        let gap = mean_above_origin - self.mean_above_origin;
        let share = float(count) / float(self.count + count);
        self.squares += squares + gap * gap * share * float(self.count);
        self.mean_above_origin += gap * share;
        self.count += count;
    }

    fn join(&mut self, other: &Self) {
        let mean_above_origin = other.origin.above(self.origin) + other.mean_above_origin;
        self.move_moments(mean_above_origin, other.count, other.squares);
        if other.min < self.min {
            self.min = other.min;
        }
        if other.max > self.max {
            self.max = other.max;
        }
        self.float_range = [self.min, self.max].map(Number::to_f64);
    }
}

impl FloatSum {
    #[inline]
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

impl Totals {
    #[inline(always)]
    pub fn add(&mut self, number: Number) {
        match number.0 {
            Repr::Whole(whole) => self.whole_sum = self.whole_sum.plus(whole),
            Repr::Float(float) => self.float_sum.get_or_insert_default().add(float),
        }
        match (&mut self.spread, number.to_exact_f64()) {
            (Some(spread), Some(float))
                if let Some(origin) = spread.float_origin
                    && (spread.float_range[0]..=spread.float_range[1]).contains(&float) =>
            {
                spread.move_moments(float - origin, 1, 0.0)
            }
            _ => self.join_one(number),
        }
    }

    #[inline(never)]
    fn join_one(&mut self, number: Number) {
        self.join(&Spread {
            count: 1,
            min: number,
            max: number,
            origin: number,
            float_origin: number.to_exact_f64(),
            float_range: [number.to_f64(); 2],
            mean_above_origin: 0.0,
            squares: 0.0,
        });
    }

    pub fn merge(&mut self, other: &Self) {
        self.whole_sum = self.whole_sum.plus(other.whole_sum);
        for part in other.float_sum.iter().flat_map(|sum| [sum.rounded, sum.lost]) {
            self.float_sum.get_or_insert_default().add(part);
        }
        other.spread.iter().for_each(|spread| self.join(spread));
    }

    fn join(&mut self, other: &Spread) {
        match &mut self.spread {
            Some(spread) => spread.join(other),
            None => self.spread = Some(*other),
        }
    }

    pub fn sum(&self) -> Number {
        match self.float_sum {
            Some(floats) => (self.whole_sum.to_f64() + floats.rounded + floats.lost).into(),
            None => Number(Repr::Whole(self.whole_sum)),
        }
    }

    pub fn mean(&self) -> Option<f64> {
        let spread = self.spread?;
        let mean = self.sum().to_f64() / spread.count as f64;
        Some(if mean.is_finite() {
            mean
        } else {
            spread.origin.to_f64() + spread.mean_above_origin
        })
    }

    pub fn stddev(&self) -> Option<f64> {
        self.spread
            .filter(|spread| spread.count > 1)
            .map(|spread| (spread.squares / (spread.count - 1) as f64).sqrt())
    }
}
