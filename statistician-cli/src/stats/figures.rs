//! The figures of a summary, as JSON and CSV have them.

use statistician::{Number, Summary, Value};

use super::units::Unit;

pub const FIGURES: [&str; 8] = ["sum", "min", "max", "mean", "stddev", "p50", "p90", "p99"];

/// In the order of [`FIGURES`]. A figure that has overflowed is absent.
pub fn of(summary: &Summary, unit: Unit) -> impl Iterator<Item = Option<Number>> + use<> {
    let floats = [
        summary.mean(),
        summary.stddev(),
        summary.quantile(0.5),
        summary.quantile(0.9),
        summary.quantile(0.99),
    ];
    let all = [Some(unit.sum(summary)), summary.min(), summary.max()]
        .into_iter()
        .chain(floats.map(|float| float.map(Number::from)));
    all.map(|figure| figure.filter(|figure| figure.to_f64().is_finite()))
}

/// As text, which CSV does not tell from a number.
pub fn cell<'v>(figure: Option<Number>) -> Value<'v> {
    figure.map(|figure| figure.to_string()).into()
}
