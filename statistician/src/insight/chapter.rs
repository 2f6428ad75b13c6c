//! The figures of a report. Each is one that a [`Query`](crate::Query) would give too.

use std::cmp::Reverse;
use std::time::Duration;

use super::axis::Stamp;
use super::field::{Counted, Field, Values};
use super::population::{Excerpt, Population};
use super::tally::{Slot, Tally};
use crate::query::Unit;
use crate::schema::{Level, Value};
use crate::summary::Summary;

const MAX_STEPS: i64 = 130;
const MAX_SERIES: usize = 8;
const VALUES_SHOWN: usize = 8;
/// The lengths of steps that a reader knows, in seconds.
const ROUND_STEPS: [i64; 20] = [
    1, 2, 5, 10, 15, 30, 60, 120, 240, 300, 600, 720, 900, 1200, 1800, 3600, 7200, 14_400, 43_200,
    86_400,
];

/// What a report says about the records of one format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Chapter {
    /// The stock format.
    pub format: Option<&'static str>,
    /// The number of records.
    pub records: u64,
    /// The earliest and the latest time.
    pub span: Option<[Value<'static>; 2]>,
    /// The test that tells a failure, where the records have a level or a status, and the number
    /// that pass it.
    pub failures: Option<(&'static str, u64)>,
    /// The first ten of those.
    pub failing: Vec<Excerpt>,
    /// The records over time.
    pub timeline: Option<Timeline>,
    /// The durations, if a field has some.
    pub latency: Option<Latency>,
    /// The fields that have something to show. Ids have not.
    pub fields: Vec<FieldFigures>,
}

/// The number of records in each step of time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Timeline {
    /// The length of a step.
    pub step: Duration,
    /// Where each step starts. Those with no records are among them.
    pub starts: Vec<Value<'static>>,
    /// The field that parts the records: `_level`, `status` or `_kind`.
    pub by: Option<&'static str>,
    /// The commonest values of that, each with a count for each step. The other records are under no value.
    pub series: Vec<(Option<String>, Vec<u64>)>,
}

/// The durations of records.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Latency {
    /// The field that has them.
    pub field: String,
    /// What they are measured in, if the log says so.
    pub unit: Unit,
    /// Their summary in each step of the timeline.
    pub steps: Vec<Summary>,
    /// The ten longest, with their records.
    pub slowest: Vec<(f64, Excerpt)>,
}

/// The commonest values of a field, or the summary of its numbers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FieldFigures {
    /// The field, or the key.
    pub name: String,
    /// Whether the values are masked, since there are very many.
    pub is_masked: bool,
    /// Each with its exact count.
    pub commonest: Vec<(String, u64)>,
    /// The number of different values, unless there were too many to keep.
    pub distinct: Option<usize>,
    /// The summary, if the values are amounts.
    pub summary: Option<Summary>,
    /// What those are measured in.
    pub unit: Unit,
}

impl Chapter {
    pub(super) fn of(population: &Population) -> Option<Self> {
        let examples = population.examples.as_ref()?;
        let field = |name: &str| {
            population.fields.iter().find(|it| it.name == name && it.values.is_whole())
        };
        let is_status = |it: &&Field| {
            it.values.counted.iter().any(|it| matches!(it.text.parse(), Ok(100..600_u16)))
        };
        let (level, status) = (field("_level"), field("status").filter(is_status));
        let count = |field: &Field, fails: fn(&str) -> bool| {
            field.values.counted.iter().filter(|it| fails(&it.text)).map(|it| it.tally.count).sum()
        };
        let by_level = level.map(|it| {
            (
                "_level>=error",
                count(it, |text| text.parse().is_ok_and(|it: Level| it >= Level::Error)),
            )
        });
        let by_status = status.map(|it| {
            (
                "status>=500 and status<600",
                count(it, |text| matches!(text.parse(), Ok(500..600_u16))),
            )
        });
        let parted = [("_level", level), ("status", status), ("_kind", field("_kind"))];
        let steps = steps(population);
        let latency = examples.duration.map(|index| {
            let summaries = steps.as_ref().map(|it| (examples.latency_by(it.0), it.1.clone()));
            Latency {
                field: population.fields[index].name.clone(),
                unit: population.fields[index].unit(),
                steps: summaries.map_or(Vec::new(), |(mut all, slots)| {
                    slots.map(|it| all.remove(&it).unwrap_or_default()).collect()
                }),
                slowest: examples.slowest.clone(),
            }
        });
        Some(Self {
            format: population.format,
            records: population.total.count,
            span: population.span.map(|span| span.map(Stamp::value)),
            failures: by_level.or(by_status),
            failing: examples.failing[usize::from(level.is_none())].clone(),
            timeline: steps.map(|it| {
                timeline(population, it, parted.into_iter().find_map(|it| Some((it.0, it.1?))))
            }),
            fields: population
                .fields
                .iter()
                .filter(|it| it.name != "_level")
                .filter_map(FieldFigures::of)
                .collect(),
            latency,
        })
    }
}

/// How many slots make a step, and the steps.
type Steps = (i32, std::ops::RangeInclusive<Slot>);

fn steps(population: &Population) -> Option<Steps> {
    let (axis, slots) = (&population.axis, &population.total.slots);
    let (first, last) = axis
        .time_type
        .and(slots.first().zip(slots.last()))
        .map(|it| (it.0.0, it.1.0))
        .filter(|it| it.0 < it.1)?;
    let lengths = ROUND_STEPS.into_iter().chain((0..24).map(|doublings| (7 * 86_400) << doublings));
    let factors = lengths
        .filter(|it| it % axis.width == 0)
        .filter_map(|it| i32::try_from(it / axis.width).ok());
    let mut all =
        factors.map(|factor| (factor, first.div_euclid(factor)..=last.div_euclid(factor)));
    all.find(|(_, steps)| i64::from(*steps.end()) - i64::from(*steps.start()) < MAX_STEPS)
}

fn timeline(
    population: &Population,
    (factor, steps): Steps,
    by: Option<(&'static str, &Field)>,
) -> Timeline {
    let counts = |tally: &Tally| {
        let mut counts = vec![0; steps.clone().count()];
        tally.slots.iter().for_each(|(slot, count)| {
            counts[(slot.div_euclid(factor) - steps.start()) as usize] += u64::from(*count)
        });
        counts
    };
    let commonest = by.into_iter().flat_map(|by| commonest(&by.1.values)).take(MAX_SERIES);
    let mut series: Vec<_> =
        commonest.map(|it| (Some(it.text.clone()), counts(&it.tally))).collect();
    let mut rest = counts(&population.total);
    for (_, own) in &series {
        rest.iter_mut().zip(own).for_each(|(rest, own)| *rest = rest.saturating_sub(*own));
    }
    series.extend(rest.iter().any(|count| *count > 0).then_some((None, rest)));
    let axis = &population.axis;
    let start =
        |step: Slot| axis.time(axis.start(0) + i64::from(step) * i64::from(factor) * axis.width);
    Timeline {
        step: Duration::from_secs(axis.width.unsigned_abs() * factor as u64),
        starts: steps.clone().filter_map(start).map(Stamp::value).collect(),
        by: by.map(|by| by.0),
        series,
    }
}

/// Those whose counts are exact.
fn commonest(values: &Values) -> Vec<&Counted> {
    let mut all: Vec<&Counted> = values.counted.iter().filter(|it| it.missed == 0).collect();
    all.sort_by_key(|it| Reverse(it.tally.count));
    all
}

impl FieldFigures {
    fn of(field: &Field) -> Option<Self> {
        let (name, unit) = (field.name.clone(), field.unit());
        if field.is_measure() {
            return Some(Self {
                name,
                is_masked: false,
                commonest: Vec::new(),
                distinct: None,
                summary: field.summary.clone(),
                unit,
            });
        }
        let has_words = |it: &&Values| {
            it.counted.iter().filter(|it| it.text.contains(char::is_alphabetic)).count() > 1
        };
        let masks = field
            .masks
            .as_ref()
            .filter(has_words)
            .filter(|it| 2 * it.entered < field.values.entered);
        let values = masks.unwrap_or(&field.values);
        let top: Vec<_> = commonest(values)
            .into_iter()
            .take(VALUES_SHOWN)
            .map(|it| (it.text.clone(), it.tally.count))
            .collect();
        // Where even the commonest value is hardly repeated, the values are ids.
        let is_repeated = top.first().is_some_and(|it| it.1 > 2 || values.entered <= VALUES_SHOWN)
            && (values.is_whole() || 200 * top[0].1 > field.present.count);
        let distinct = values.is_whole().then_some(values.entered);
        (field.has_categories() && is_repeated).then_some(Self {
            name,
            is_masked: masks.is_some(),
            commonest: top,
            distinct,
            summary: None,
            unit,
        })
    }
}
