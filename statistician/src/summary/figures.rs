//! The summary of one stream of numbers.

use std::fmt;
use std::hash::Hash;

use super::distinct::{self, Distinct};
use super::number::Number;
use super::observation::Observation;
use super::quantiles::{MAX_KEPT, Quantiles, nth_least};
use super::totals::{Spread, Totals};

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
    values: Values,
    distinct: Option<Box<Distinct>>,
}

#[derive(Clone)]
enum Values {
    /// The values themselves, while quantiles need them anyway. Either all are
    /// floats, or all are integers that a float holds exactly.
    Few {
        values: Vec<f64>,
        are_integers: bool,
    },
    Many(Box<Many>),
}

#[derive(Clone)]
struct Many {
    totals: Totals,
    quantiles: Quantiles,
}

impl Default for Values {
    fn default() -> Self {
        Self::Few { values: Vec::new(), are_integers: true }
    }
}

fn numbers(values: &[f64], are_integers: bool) -> impl Iterator<Item = Number> {
    values
        .iter()
        .map(move |value| if are_integers { (*value as i64).into() } else { (*value).into() })
}

impl Summary {
    /// The summary of nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes in a number, or a missing value.
    #[inline]
    pub fn add(&mut self, value: impl Observation) {
        match (value.number(), &mut self.values) {
            (None, _) => self.missing += 1,
            (Some(number), Values::Many(many)) => {
                many.totals.add(number);
                many.quantiles.add(number.to_f64());
            }
            (Some(number), Values::Few { .. }) => self.add_to_few(number),
        }
    }

    /// Takes in a value of any type for [`distinct`](Self::distinct). No other figure counts it.
    ///
    /// ```
    /// let mut sizes = statistician::Summary::new();
    /// for (client, size) in [("ada", 10), ("bo", 20), ("ada", 60)] {
    ///     sizes.add(size);
    ///     sizes.add_distinct(client);
    /// }
    /// assert_eq!((sizes.count(), sizes.distinct(), sizes.mean()), (3, 2, Some(30.0)));
    /// ```
    #[inline]
    pub fn add_distinct(&mut self, value: impl Hash) {
        self.distinct.get_or_insert_default().add(distinct::hash(&value));
    }

    fn add_to_few(&mut self, number: Number) {
        let is_integer = number.is_integer();
        if let Values::Few { values, are_integers } = &mut self.values
            && values.len() < MAX_KEPT
            && (values.is_empty() || *are_integers == is_integer)
            && let Some(float) = number.to_exact_f64()
        {
            *are_integers = is_integer;
            values.push(float);
        } else {
            self.outgrow_few();
            self.add(number);
        }
    }

    fn outgrow_few(&mut self) {
        let totals = self.totals();
        if let Values::Few { values, .. } = &mut self.values {
            let quantiles = Quantiles::Kept(std::mem::take(values));
            self.values = Values::Many(Box::new(Many { totals, quantiles }));
        }
    }

    fn totals(&self) -> Totals {
        match &self.values {
            Values::Few { values, are_integers } => {
                let mut totals = Totals::default();
                numbers(values, *are_integers).for_each(|number| totals.add(number));
                totals
            }
            Values::Many(many) => many.totals,
        }
    }

    /// Takes in everything that `other` has.
    pub fn merge(&mut self, other: &Self) {
        self.missing += other.missing;
        if let Some(other) = &other.distinct {
            self.distinct.get_or_insert_default().merge(other);
        }
        match &other.values {
            Values::Few { values, are_integers } => self.extend(numbers(values, *are_integers)),
            Values::Many(other) => {
                self.outgrow_few();
                if let Values::Many(own) = &mut self.values {
                    own.totals.merge(&other.totals);
                    own.quantiles.merge(&other.quantiles);
                }
            }
        }
    }

    /// The number of values, missing ones included.
    pub fn count(&self) -> u64 {
        let present = match &self.values {
            Values::Few { values, .. } => values.len() as u64,
            Values::Many(many) => many.totals.spread.map_or(0, |spread| spread.count),
        };
        present + self.missing
    }

    /// The number of missing values.
    pub fn missing(&self) -> u64 {
        self.missing
    }

    /// The number of different values that [`add_distinct`](Self::add_distinct) was given.
    ///
    /// It is exact up to 4,096. Beyond that it is an estimate within 2%, which takes 64 KiB.
    pub fn distinct(&self) -> u64 {
        self.distinct.as_ref().map_or(0, |distinct| distinct.count())
    }

    /// The sum, which is exact where all values are integers.
    pub fn sum(&self) -> Number {
        self.totals().sum()
    }

    /// The least value.
    pub fn min(&self) -> Option<Number> {
        Some(self.totals().spread?.min)
    }

    /// The greatest value.
    pub fn max(&self) -> Option<Number> {
        Some(self.totals().spread?.max)
    }

    /// The arithmetic mean.
    pub fn mean(&self) -> Option<f64> {
        self.totals().mean()
    }

    /// The sample standard deviation, which takes two values.
    pub fn stddev(&self) -> Option<f64> {
        self.totals().stddev()
    }

    /// Within 1%, the least value that this share of the values does not exceed.
    ///
    /// It is `None` where there are no values, or `quantile` is not from 0 to 1.
    pub fn quantile(&self, quantile: f64) -> Option<f64> {
        let count = self.count() - self.missing;
        if count == 0 || !(0.0..=1.0).contains(&quantile) {
            return None;
        }
        // Without the margin, 0.07 of 100 would be more than 7.
        let rank = (quantile * count as f64 * (1.0 - f64::EPSILON)).ceil() as u64;
        let position = rank.clamp(1, count) - 1;
        match &self.values {
            Values::Few { values, .. } => Some(nth_least(values, position)),
            Values::Many(many) => {
                let Spread { min, max, .. } = many.totals.spread?;
                let (min, max) = (min.to_f64(), max.to_f64());
                Some(if position == 0 { min } else { many.quantiles.at(position)?.clamp(min, max) })
            }
        }
    }

    /// What `Display` and `Serialize` give, in order.
    fn named_figures(&self) -> Vec<(&'static str, Option<Number>)> {
        let float = |figure: Option<f64>| figure.map(Number::from);
        let mut figures = vec![
            ("count", Some(self.count().into())),
            ("missing", Some(self.missing.into())),
            ("sum", Some(self.sum())),
            ("min", self.min()),
            ("max", self.max()),
            ("mean", float(self.mean())),
            ("stddev", float(self.stddev())),
            ("p50", float(self.quantile(0.5))),
            ("p90", float(self.quantile(0.9))),
            ("p99", float(self.quantile(0.99))),
        ];
        figures.extend(self.distinct.as_ref().map(|it| ("distinct", Some(it.count().into()))));
        figures
    }
}

/// The figures that it has, on one line. A precision, as in `{:.1}`, rounds those that are floats.
impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (name, figure)) in self.named_figures().into_iter().enumerate() {
            let Some(figure) = figure else { continue };
            write!(f, "{}{name} ", if index == 0 { "" } else { ", " })?;
            match f.precision().filter(|_| !figure.is_integer()) {
                Some(digits) => write!(f, "{figure:.digits$}")?,
                None => write!(f, "{figure}")?,
            }
        }
        Ok(())
    }
}

/// As a struct of `count`, `missing`, `sum`, `min`, `max`, `mean`, `stddev`, `p50`, `p90` and `p99`,
/// and then `distinct` if it was given any such value.
#[cfg(feature = "serde")]
impl serde::Serialize for Summary {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;

        let figures = self.named_figures();
        let mut fields = serializer.serialize_struct("Summary", figures.len())?;
        figures.iter().try_for_each(|(name, figure)| fields.serialize_field(name, figure))?;
        fields.end()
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
