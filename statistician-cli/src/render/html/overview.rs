//! The head of a report, and its sections on changes, time and patterns.

use statistician::insight::{Chapter, Pattern, Split};
use statistician::jiff::tz::TimeZone;
use statistician::query::Unit;
use statistician::text::{counted, grouped, truncate};
use statistician::{Level, Value};

use super::chart::{Chart, bars, local, stamp};
use super::layout::{Body, Cell, Section, Table, Tile};
use super::writer::{FOLD_AT, Writer};
use crate::render::canvas::percent;
use crate::render::changes::Changes;
use crate::render::patterns::Commonest;
use crate::render::units::{label, rounded};

const CHANGES_SHOWN: usize = 8;
impl Writer<'_> {
    pub fn title(&self) -> String {
        match &self.subject.names[..] {
            [] => "Standard input".into(),
            [only] => truncate(only, 200),
            [first, rest @ ..] => {
                format!("{} and {}", truncate(first, 200), counted(rest.len() as u64, "other log"))
            }
        }
    }

    pub fn subtitle(&self) -> String {
        let formats: Vec<&str> = self.chapters.iter().filter_map(|it| it.format).collect();
        let zone = self.subject.zone.iana_name().filter(|_| self.subject.zone != TimeZone::UTC);
        let zone = zone.map(String::from).or(self
            .subject
            .zone
            .to_fixed_offset()
            .ok()
            .filter(|it| !it.is_zero())
            .map(|it| format!("UTC{it}")));
        let has_instants =
            self.chapters.iter().any(|it| matches!(it.span, Some([Value::Timestamp(_), _])));
        let sentences = [
            Some(format!(
                "{} in {}.",
                counted(self.subject.counts.total(), "line"),
                counted(self.subject.files.len() as u64, "file")
            )),
            (!formats.is_empty()).then(|| format!("Read as {}.", formats.join(", "))),
            has_instants.then(|| format!("Times are in {}.", zone.as_deref().unwrap_or("UTC"))),
        ];
        Vec::from_iter(sentences.into_iter().flatten()).join(" ")
    }

    pub fn warnings(&self) -> Vec<String> {
        let left_out = self.chapters.len().saturating_sub(self.room);
        let own = (left_out > 0).then(|| {
            format!("there is no room for {}", counted(left_out as u64, "smaller format"))
        });
        self.subject
            .survey
            .warnings()
            .iter()
            .take(self.room)
            .map(ToString::to_string)
            .chain(own)
            .collect()
    }

    pub fn tiles(&self) -> Vec<Tile> {
        let (zone, records, counts) =
            (&self.subject.zone, self.subject.survey.records(), self.subject.counts);
        let tile = |name, figure: String, detail: String| Tile { name, figure, detail, class: "" };
        let ends = || {
            self.chapters
                .iter()
                .flat_map(|it| it.span.iter().flatten())
                .filter_map(|it| Some((local(it, zone)?, it)))
        };
        let span =
            ends().min_by_key(|it| it.0).zip(ends().max_by_key(|it| it.0)).map(|(first, last)| {
                let length = last.0.duration_since(first.0).as_secs_f64();
                let [from, to] = [first.1, last.1].map(|it| stamp(it, zone));
                let to = if first.0.date() == last.0.date() {
                    to.rsplit(' ').next().unwrap_or(&to)
                } else {
                    &to
                };
                match length > 0.0 {
                    true => tile("Span", rounded(length, Unit::Seconds), format!("{from} to {to}")),
                    false => tile("Time", to.into(), from),
                }
            });
        let judged = || self.chapters.iter().filter_map(|it| Some((it.failures?.1, it.records)));
        let failures =
            judged().reduce(|all, own| (all.0 + own.0, all.1 + own.1)).map(|(failed, all)| Tile {
                class: if failed > 0 { "error" } else { "" },
                ..tile(
                    "Errors",
                    percent(failed, all),
                    format!("{} of {}", grouped(failed), counted(all, "record")),
                )
            });
        let unread = (counts.unmatched > 0).then(|| Tile {
            class: "warn",
            ..tile(
                "Not read",
                percent(counts.unmatched, counts.total()),
                counted(counts.unmatched, "line"),
            )
        });
        let detail = if records == 0 {
            "There is nothing to report.".into()
        } else {
            format!("in {}", counted(self.patterns.len() as u64, "pattern"))
        };
        [span, Some(tile("Records", grouped(records), detail)), failures, unread]
            .into_iter()
            .flatten()
            .collect()
    }

    pub fn changes(&self) -> Option<Section> {
        let mut changes =
            Changes::of(&self.diff, &Split::Greatest, CHANGES_SHOWN, &self.subject.zone);
        if !self.diff.at.is_null() {
            let [before, after] = self.diff.records.map(grouped);
            let moment = stamp(&self.diff.at, &self.subject.zone);
            changes.summary = format!(
                "The greatest change is at {moment}, with {before} records before and {after} after."
            );
        }
        let row = |change| {
            let ([before, after], (what, with)) =
                (Changes::figures(change), changes.subject(change));
            vec![
                Cell::Tag(
                    change.direction.name().into(),
                    change.level.filter(|it| *it >= Level::Warn).map_or("plain", Level::name),
                ),
                self.starred(&what, with.map(|it| truncate(&it, FOLD_AT)), None),
                Cell::Number(before, change.figures[0]),
                Cell::Number(after, change.figures[1]),
            ]
        };
        let head =
            vec![("Change", ""), ("What", "text"), ("Before", "number"), ("After", "number")];
        let body = if changes.shown.is_empty() {
            Body::None
        } else {
            Body::Table(Table { head, rows: changes.shown.iter().map(row).collect() })
        };
        let mut section =
            self.section("What changed", None, changes.summary.clone(), body, ("diff", &[]));
        // Two logs by themselves would be compared with each other.
        if self.subject.names.len() == 2 {
            section.command = (!self.diff.at.is_null())
                .then(|| self.command("diff", None, &["--at", &self.diff.at.to_string()]));
        }
        section.note = Some(self.diff.changes.len() - changes.shown.len())
            .filter(|more| *more > 0)
            .map(|more| format!("And {}.", counted(more as u64, "smaller change")));
        (self.subject.survey.records() >= 20).then_some(section)
    }

    pub fn records_over_time(&self, chapter: &Chapter) -> Option<Section> {
        let timeline = chapter.timeline.as_ref()?;
        let (step, chart) = (
            step_name(timeline.step),
            Chart::of_records(timeline, &self.diff.at, &self.subject.zone),
        );
        let by =
            timeline.by.map_or(String::new(), |by| format!(", by {}", by.trim_start_matches('_')));
        let options =
            [vec!["--every", &step], timeline.by.map_or(Vec::new(), |by| vec!["--by", by])]
                .concat();
        Some(self.section(
            "Records over time",
            Some(chapter),
            format!("Records in each {step}{by}."),
            Body::Chart(chart.into()),
            ("stats", &options),
        ))
    }

    pub fn latency(&self, chapter: &Chapter) -> Option<Section> {
        let (timeline, latency) = chapter.timeline.as_ref().zip(chapter.latency.as_ref())?;
        let (step, field) = (step_name(timeline.step), &latency.field);
        let chart = Chart::of_latency(timeline, latency, &self.diff.at, &self.subject.zone);
        let lead = format!(
            "The median and the 95th percentile of {}, in each {step}.",
            Self::duration_name(latency)
        );
        let options = ["--every", &step, "--show", &format!("p50({field}), p95({field})")];
        Some(self.section(
            "Latency over time",
            Some(chapter),
            lead,
            Body::Chart(chart.into()),
            ("stats", &options),
        ))
    }

    pub fn patterns(&self) -> Option<Section> {
        let commonest = Commonest::of(&self.patterns, self.room.min(20));
        let (has_levels, has_chart) =
            (commonest.shown.iter().any(|it| it.level.is_some()), commonest.records >= 20);
        let row = |it: &Pattern| {
            let share = Cell::Number(percent(it.count, commonest.records), it.count as f64);
            let level = has_levels.then(|| {
                Cell::Tag(it.level.map_or("", Level::name).into(), it.level.map_or("", Level::name))
            });
            let text = self.starred(
                &it.text,
                None,
                (it.example != it.text).then(|| self.excerpt(&it.example)),
            );
            let cells = [
                Some(text),
                level,
                Some(Cell::Number(grouped(it.count), it.count as f64)),
                Some(share),
                has_chart.then(|| Cell::Bars(bars(&it.timeline))),
            ];
            cells.into_iter().flatten().collect()
        };
        let has_times = self.chapters.iter().any(|it| it.span.is_some());
        let chart =
            has_chart.then_some((if has_times { "Over time" } else { "Over the log" }, "bars"));
        let head = [
            Some(("Pattern", "text")),
            has_levels.then_some(("Level", "")),
            Some(("Count", "number")),
            Some(("Share", "number")),
            chart,
        ];
        let table = Table {
            head: head.into_iter().flatten().collect(),
            rows: commonest.shown.iter().map(row).collect(),
        };
        let lead = "What the log says, commonest first. A star is a part that varies.".into();
        let note = Some(commonest.patterns - commonest.shown.len())
            .filter(|more| *more > 0)
            .map(|more| format!("And {}.", counted(more as u64, "rarer pattern")));
        (commonest.patterns > 0).then(|| Section {
            note,
            ..self.section("Patterns", None, lead, Body::Table(table), ("patterns", &[]))
        })
    }
}

/// As `--every` takes it.
fn step_name(step: std::time::Duration) -> String {
    match step.as_secs() {
        seconds if seconds % 86_400 == 0 => format!("{}d", seconds / 86_400),
        _ => label(&step.into(), Unit::None),
    }
}
