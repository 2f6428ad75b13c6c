//! What a log says: its messages, grouped into patterns.

use std::cmp::Reverse;

use super::axis::Stamp;
use super::population::Population;
use super::shapes::Shape;
use crate::schema::{Level, Value};

/// The steps of [`Pattern::timeline`].
const STEPS: usize = 24;

/// The messages that have the same words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pattern {
    /// The words, with a `*` for each part that varies. The exception of a stack trace follows a `|`.
    pub text: String,
    /// The number of its records.
    pub count: u64,
    /// The worst level among them.
    pub level: Option<Level>,
    /// The earliest of their times, or `Null`.
    pub first: Value<'static>,
    /// The latest.
    pub last: Value<'static>,
    /// The first of its messages.
    pub example: String,
    /// Its counts in 24 equal steps of the whole log's time, or of its lines where it has no times.
    pub timeline: Vec<u64>,
}

/// Commonest first.
pub(super) fn patterns(populations: &[(&Population, Vec<Shape>)]) -> Vec<Pattern> {
    let ends = |it: &Population| {
        Some([
            it.axis.start(it.total.slots.first()?.0),
            it.axis.start(it.total.slots.last()?.0) + it.axis.width,
        ])
    };
    let mut patterns: Vec<Pattern> = Vec::new();
    for (population, shapes) in populations {
        let axis = &population.axis;
        let alike = populations
            .iter()
            .filter(|it| it.0.axis.time_type == axis.time_type)
            .filter_map(|it| ends(it.0));
        let [start, end] =
            alike.reduce(|all, own| [all[0].min(own[0]), all[1].max(own[1])]).unwrap_or([0, 1]);
        for shape in shapes {
            let mut timeline = vec![0; STEPS];
            for (slot, count) in &shape.tally.slots {
                let step = (axis.start(*slot) - start) as f64 / (end - start) as f64 * STEPS as f64;
                timeline[(step as usize).min(STEPS - 1)] += u64::from(*count);
            }
            let [first, last] =
                shape.span.map_or([Value::Null, Value::Null], |span| span.map(Stamp::value));
            let Shape { text, example, .. } = shape.clone();
            patterns.push(Pattern {
                count: shape.tally.count,
                level: shape.worst,
                text,
                first,
                last,
                example,
                timeline,
            });
        }
    }
    patterns.sort_by_key(|pattern| Reverse(pattern.count));
    patterns
}
