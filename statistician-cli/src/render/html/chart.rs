//! Charts as the coordinates of inline SVG. Marks are in a box of 1,000 by 100 that is stretched to
//! the page, and labels at percentages of it, so that text keeps its size on a phone.

use statistician::insight::{Latency, Timeline};
use statistician::jiff::civil;
use statistician::jiff::tz::TimeZone;
use statistician::query::Unit;
use statistician::text::grouped;
use statistician::{Level, Value};

use crate::render::units::rounded;

const TIME_LABELS: usize = 6;

pub struct Chart {
    pub marks: Vec<Mark>,
    pub is_lines: bool,
    /// Each with its distance from the top, or from the left, in percent.
    pub heights: Vec<(f64, String)>,
    pub times: Vec<(f64, String)>,
    /// For each step, where it starts and what the pointer shows there.
    pub hovers: Vec<(f64, String)>,
    pub step_width: f64,
    /// Where the moment of change is.
    pub change: Option<f64>,
}

/// The bars or the line of one series.
pub struct Mark {
    pub name: String,
    pub class: String,
    pub path: String,
    pub total: Option<String>,
}

/// The class that colours a level or a status, and a rank that puts the worst first.
pub fn tone(value: &str) -> Option<(&'static str, u8)> {
    Some(match (value.parse::<Level>(), value.parse::<u16>()) {
        (Ok(level), _) => (level.name(), Level::Fatal as u8 - level as u8),
        (_, Ok(500..600)) => ("error", 1),
        (_, Ok(400..500)) => ("warn", 2),
        (_, Ok(300..400)) => ("notice", 3),
        (_, Ok(100..300)) => ("info", 4),
        _ => return None,
    })
}

/// What the clocks of the zone showed. A time of day is put on some day.
pub fn local(time: &Value<'_>, zone: &TimeZone) -> Option<civil::DateTime> {
    match time {
        Value::Timestamp(instant) => Some(zone.to_datetime(*instant)),
        Value::DateTime(local) => Some(*local),
        Value::Date(date) => Some((*date).into()),
        Value::Time(time) => Some(civil::Date::ZERO.to_datetime(*time)),
        _ => None,
    }
}

pub fn stamp(time: &Value<'_>, zone: &TimeZone) -> String {
    let layout = match time {
        Value::Time(_) => "%T",
        Value::Date(_) => "%F",
        _ => "%F %T",
    };
    local(time, zone).map_or(String::new(), |it| it.strftime(layout).to_string())
}

/// The least round number from `most` on whose half is round too.
fn ceiling(most: f64) -> f64 {
    let power = 10_f64.powf(most.max(f64::MIN_POSITIVE).log10().floor());
    [1.0, 2.0, 3.0, 4.0, 6.0, 8.0]
        .into_iter()
        .map(|it| it * power)
        .find(|it| *it >= most)
        .unwrap_or(10.0 * power)
}

/// Bars from the bottom up, for a small chart with no axes.
pub fn bars(counts: &[u64]) -> String {
    let most = counts.iter().copied().max().unwrap_or(0);
    stacked(counts, &mut vec![0; counts.len()], most as f64, 6.0)
}

/// Bars on top of those that are `below` them, each at least `least` tall so that it shows.
fn stacked(counts: &[u64], below: &mut [u64], top: f64, least: f64) -> String {
    let width = 1000.0 / counts.len() as f64;
    let bar = |(step, (count, below)): (usize, (&u64, &mut u64))| {
        let base = 100.0 - std::mem::replace(below, *below + count) as f64 / top * 100.0;
        let height = (*count as f64 / top * 100.0).max(least);
        (*count > 0).then(|| {
            format!(
                "M{:.1} {base:.1}v-{height:.1}h{:.1}v{height:.1}z",
                step as f64 * width,
                width * 0.86
            )
        })
    };
    counts.iter().zip(below).enumerate().filter_map(bar).collect()
}

impl Chart {
    fn frame(
        timeline: &Timeline,
        top: f64,
        unit: Unit,
        change: &Value<'_>,
        zone: &TimeZone,
    ) -> Self {
        let starts: Vec<civil::DateTime> =
            timeline.starts.iter().filter_map(|it| local(it, zone)).collect();
        let (step, step_width) = (timeline.step.as_secs().max(1), 100.0 / starts.len() as f64);
        let rounds = [1, 5, 15, 30, 60, 300, 600, 1200, 1800, 3600, 7200, 14_400, 43_200, 86_400];
        let fewest = starts.len().div_ceil(TIME_LABELS) as u64;
        let apart = rounds.into_iter().find(|it| it % step == 0 && it / step >= fewest);
        let layout = match (apart, starts[0].date() == starts[starts.len() - 1].date()) {
            (Some(..60), _) => "%T",
            (Some(86_400) | None, _) if step * starts.len() as u64 > 300 * 86_400 => "%F",
            (Some(86_400) | None, _) => "%b %-d",
            (Some(_), true) => "%R",
            (Some(_), false) => "%b %-d %R",
        };
        let is_labelled = |(index, start): &(usize, &civil::DateTime)| match apart {
            Some(apart) => (start.time().duration_since(civil::Time::MIN).as_secs() as u64)
                .is_multiple_of(apart),
            None => (*index as u64).is_multiple_of(fewest),
        };
        let labelled = starts
            .iter()
            .enumerate()
            .filter(is_labelled)
            .filter(|it| (it.0 as f64 * step_width) < 95.0);
        let since_start = local(change, zone).map(|it| it.duration_since(starts[0]).as_secs_f64());
        Self {
            heights: [0.0, 50.0, 100.0]
                .map(|at| (at, rounded(top * (100.0 - at) / 100.0, unit)))
                .into(),
            times: labelled
                .map(|(index, start)| {
                    (index as f64 * step_width, start.strftime(layout).to_string())
                })
                .collect(),
            hovers: timeline
                .starts
                .iter()
                .enumerate()
                .map(|(at, start)| (at as f64 * step_width, stamp(start, zone)))
                .collect(),
            change: since_start
                .map(|it| it / step as f64 * step_width)
                .filter(|it| (0.0..=100.0).contains(it)),
            marks: Vec::new(),
            is_lines: false,
            step_width,
        }
    }

    /// The worst level is at the bottom, where its height is easiest to read.
    pub fn of_records(timeline: &Timeline, change: &Value<'_>, zone: &TimeZone) -> Self {
        let totals = (0..timeline.starts.len())
            .map(|step| timeline.series.iter().map(|it| it.1[step]).sum::<u64>());
        let top = ceiling(totals.max().unwrap_or(0).max(2) as f64);
        let (mut chart, mut below) =
            (Self::frame(timeline, top, Unit::None, change, zone), vec![0; timeline.starts.len()]);
        let tone_of = |value: &Option<String>| {
            tone(value.as_deref().filter(|_| timeline.by != Some("_kind"))?)
        };
        let mut series = Vec::from_iter(&timeline.series);
        series.sort_by_key(|it| tone_of(&it.0).map_or(u8::MAX, |tone| tone.1));
        for (index, (value, counts)) in series.iter().enumerate() {
            let (own, name) = (
                tone_of(value),
                value.as_deref().unwrap_or(if index == 0 { "records" } else { "others" }),
            );
            let alike = series[..index].iter().filter(|it| tone_of(&it.0) == own).count();
            let class = match (own, value) {
                (Some((class, _)), _) => format!("{class} shade{}", alike.min(2)),
                (None, Some(_)) => format!("kind{index}"),
                (None, None) => if index == 0 { "info" } else { "debug" }.into(),
            };
            for (hover, count) in chart.hovers.iter_mut().zip(counts).filter(|it| *it.1 > 0) {
                hover.1 += &format!("\n{name}: {}", grouped(count));
            }
            let total = Some(grouped(counts.iter().sum::<u64>()));
            chart.marks.push(Mark {
                name: name.into(),
                path: stacked(counts, &mut below, top, 0.6),
                class,
                total,
            });
        }
        chart
    }

    pub fn of_latency(
        timeline: &Timeline,
        latency: &Latency,
        change: &Value<'_>,
        zone: &TimeZone,
    ) -> Self {
        let top =
            ceiling(latency.steps.iter().filter_map(|it| it.quantile(0.95)).fold(1e-9, f64::max));
        let mut chart =
            Self { is_lines: true, ..Self::frame(timeline, top, latency.unit, change, zone) };
        for (name, class, part) in [("p95", "kind1", 0.95), ("p50", "kind0", 0.5)] {
            let (mut path, mut is_drawing) = (String::new(), false);
            for ((left, hover), summary) in chart.hovers.iter_mut().zip(&latency.steps) {
                let figure = summary.quantile(part);
                if let Some(figure) = figure {
                    let (x, y) = (
                        10.0 * (*left + chart.step_width / 2.0),
                        (100.0 - figure / top * 100.0).min(100.0),
                    );
                    path += &if is_drawing {
                        format!("L{x:.1} {y:.1}")
                    } else {
                        format!("M{x:.1} {y:.1}h1")
                    };
                    *hover += &format!("\n{name}: {}", rounded(figure, latency.unit));
                }
                is_drawing = figure.is_some();
            }
            chart.marks.push(Mark { name: name.into(), class: class.into(), path, total: None });
        }
        chart
    }
}
