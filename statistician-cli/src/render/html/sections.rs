//! The sections of a report, as text and coordinates for the template.

use std::cmp::Reverse;

use statistician::insight::{Chapter, Diff, Excerpt, FieldFigures, Pattern, Split};
use statistician::jiff::tz::TimeZone;
use statistician::query::Unit;
use statistician::text::{counted, grouped, printable, truncate};
use statistician::{Level, Summary, Value};

use super::Subject;
use super::chart::{Chart, bars, local, stamp, tone};
use crate::render::canvas::{percent, spread};
use crate::render::changes::Changes;
use crate::render::patterns::Commonest;
use crate::render::units::{exact, label, rounded};

const CHANGES_SHOWN: usize = 8;
/// Longer text is folded.
const FOLD_AT: usize = 150;
/// Longer arguments are left out of the printed commands.
const MAX_ARGUMENTS: usize = 400;

pub struct Tile {
    pub name: &'static str,
    pub figure: String,
    pub detail: String,
    pub class: &'static str,
}

pub struct Section {
    pub title: String,
    /// Its format, where there are several.
    pub format: Option<&'static str>,
    pub lead: String,
    pub body: Body,
    pub note: Option<String>,
    pub command: Option<String>,
}

pub enum Body {
    None,
    Chart(Box<Chart>),
    Table(Table),
    Fields(Vec<Card>),
}

pub struct Table {
    /// The name and the class of each column.
    pub head: Vec<(&'static str, &'static str)>,
    pub rows: Vec<Vec<Cell>>,
}

pub enum Cell {
    /// With what it is sorted by.
    Number(String, f64),
    /// With its class.
    Tag(String, &'static str),
    Bars(String),
    /// The pieces of a text between its stars, a remark, and what unfolds under it.
    Text(Vec<String>, Option<String>, Option<String>),
}

/// One field.
pub struct Card {
    pub name: String,
    pub remark: String,
    /// Each with its count, its share, the length of its bar in percent, and its class.
    pub values: Vec<(String, String, String, f64, &'static str)>,
    pub figures: Vec<(&'static str, String)>,
    /// The bars, and the labels at their left, middle and right.
    pub spread: Option<(String, [String; 3])>,
    pub command: String,
}

pub struct Sections<'s> {
    subject: &'s Subject<'s>,
    chapters: Vec<Chapter>,
    patterns: Vec<Pattern>,
    diff: Diff,
    /// How much of everything is shown, from 32 down to 1.
    room: usize,
}

fn number(count: u64) -> Cell {
    Cell::Number(grouped(count), count as f64)
}

/// An argument as a shell needs it.
fn quoted(argument: &str) -> String {
    let is_plain = !argument.is_empty()
        && argument.chars().all(|it| it.is_alphanumeric() || "@%+=:,./_-".contains(it));
    if is_plain {
        argument.into()
    } else {
        format!("'{}'", printable(argument).replace('\'', r"'\''"))
    }
}

impl<'s> Sections<'s> {
    pub fn new(subject: &'s Subject<'s>) -> Self {
        let (survey, mut chapters) = (subject.survey, subject.survey.chapters());
        chapters.sort_by_key(|chapter| Reverse(chapter.records));
        Self { patterns: survey.patterns(), diff: survey.diff(), room: 32, subject, chapters }
    }

    /// Gives whether there was anything left to leave out.
    pub fn shorten(&mut self) -> bool {
        self.room /= 2;
        self.room > 0
    }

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

    pub fn all(&self) -> Vec<Section> {
        let chapters = || self.chapters.iter().take(self.room);
        let charts = chapters().flat_map(|it| [self.records_over_time(it), self.latency(it)]);
        let details =
            chapters().flat_map(|it| [self.fields(it), self.slowest(it), self.failing(it)]);
        [self.changes()]
            .into_iter()
            .chain(charts)
            .chain([self.patterns()])
            .chain(details)
            .chain([self.unread()])
            .flatten()
            .collect()
    }

    fn command(&self, name: &str, chapter: Option<&Chapter>, options: &[&str]) -> String {
        let shared = Vec::from_iter(self.subject.arguments.iter().map(|it| quoted(it))).join(" ");
        let shared = if shared.len() > MAX_ARGUMENTS { "LOGS".into() } else { shared };
        let format =
            chapter.and_then(|it| self.format_of(it)).map(|it| format!("--where _format={it}"));
        let words = ["statistician".into(), name.into(), shared]
            .into_iter()
            .chain(format)
            .chain(options.iter().map(|it| quoted(it)));
        Vec::from_iter(words.filter(|word: &String| !word.is_empty())).join(" ")
    }

    fn format_of(&self, chapter: &Chapter) -> Option<&'static str> {
        chapter.format.filter(|_| self.chapters.len() > 1)
    }

    fn section(
        &self,
        title: &str,
        chapter: Option<&Chapter>,
        lead: String,
        body: Body,
        command: (&str, &[&str]),
    ) -> Section {
        let can_run = self.subject.has_fields || chapter.is_none();
        let command = can_run.then(|| self.command(command.0, chapter, command.1));
        Section {
            title: title.into(),
            format: chapter.and_then(|it| self.format_of(it)),
            note: None,
            lead,
            body,
            command,
        }
    }

    /// Text of several lines stays so, and nothing in it can turn the page around it.
    fn excerpt(&self, text: &str) -> String {
        let start = &text[..text.floor_char_boundary(64 * self.room)];
        Vec::from_iter(start.lines().map(printable)).join("\n")
            + if start.len() < text.len() { "…" } else { "" }
    }

    fn folded(&self, text: &str) -> Cell {
        let (first, whole) =
            (truncate(text.lines().next().unwrap_or_default(), FOLD_AT), self.excerpt(text));
        Cell::Text(vec![first.clone()], None, (first != whole).then_some(whole))
    }

    fn starred(&self, text: &str, remark: Option<String>, below: Option<String>) -> Cell {
        Cell::Text(
            truncate(text, 12 * self.room).split('*').map(String::from).collect(),
            remark,
            below,
        )
    }

    fn place(&self, log: usize, line: u64) -> Cell {
        let file =
            self.subject.files[log].rsplit('/').next().filter(|_| self.subject.files.len() > 1);
        Cell::Number(
            format!("{}{line}", file.map_or(String::new(), |it| truncate(it, 30) + ":")),
            line as f64,
        )
    }

    fn changes(&self) -> Option<Section> {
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

    fn records_over_time(&self, chapter: &Chapter) -> Option<Section> {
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

    fn latency(&self, chapter: &Chapter) -> Option<Section> {
        let (timeline, latency) = chapter.timeline.as_ref().zip(chapter.latency.as_ref())?;
        let (step, field) = (step_name(timeline.step), &latency.field);
        let chart = Chart::of_latency(timeline, latency, &self.diff.at, &self.subject.zone);
        let unit = if latency.unit == Unit::None { ", in the log's own unit" } else { "" };
        let lead = format!(
            "The median and the 95th percentile of {} in each {step}{unit}.",
            truncate(field, FOLD_AT)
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

    fn patterns(&self) -> Option<Section> {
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
                Some(number(it.count)),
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

    fn fields(&self, chapter: &Chapter) -> Option<Section> {
        // A field with one value needs no card.
        let is_constant =
            |it: &&FieldFigures| matches!(&it.commonest[..], [only] if only.1 == chapter.records);
        let (constant, varied): (Vec<_>, Vec<_>) = chapter.fields.iter().partition(is_constant);
        let cards: Vec<Card> =
            varied.iter().take(self.room).map(|it| self.card(chapter, it)).collect();
        let pair = |it: &&FieldFigures| truncate(&format!("{}={}", it.name, it.commonest[0].0), 60);
        let pairs = Vec::from_iter(constant.iter().take(self.room).map(pair)).join(", ");
        let lead =
            if pairs.is_empty() { String::new() } else { format!("Every record has {pairs}.") };
        let note = (varied.len() > cards.len()).then(|| {
            format!("And {}.", counted((varied.len() - cards.len()) as u64, "more field"))
        });
        let section =
            self.section("Fields", Some(chapter), lead, Body::Fields(cards), ("stats", &[]));
        (!chapter.fields.is_empty()).then_some(Section {
            note,
            command: section.command.filter(|_| varied.is_empty()),
            ..section
        })
    }

    fn card(&self, chapter: &Chapter, field: &FieldFigures) -> Card {
        let (name, most) =
            (truncate(&field.name, FOLD_AT), field.commonest.first().map_or(1, |it| it.1));
        let has_tones = ["status", "level", "severity"].iter().any(|it| field.name.ends_with(it));
        let value = |(text, count): &(String, u64)| {
            let class = tone(text).filter(|_| has_tones).map_or("plain", |it| it.0);
            let text =
                if text.is_empty() { "(empty)".into() } else { truncate(text, 4 * self.room) };
            (
                text,
                grouped(count),
                percent(*count, chapter.records),
                *count as f64 / most as f64 * 100.0,
                class,
            )
        };
        let key =
            if field.is_masked { format!("mask({})", field.name) } else { field.name.clone() };
        let options =
            [if field.summary.is_some() { "--of" } else { "--by" }, &truncate(&key, 2 * FOLD_AT)];
        let remark = match (&field.summary, field.distinct) {
            (Some(summary), _) => counted(summary.count(), "value"),
            (None, Some(count)) => {
                counted(count as u64, if field.is_masked { "shape" } else { "different value" })
            }
            (None, None) => "the commonest of many".into(),
        };
        Card {
            values: field.commonest.iter().map(value).collect(),
            figures: field
                .summary
                .iter()
                .flat_map(|summary| figures(summary, field.unit))
                .collect(),
            spread: field.summary.as_ref().and_then(|summary| {
                let (heights, is_logarithmic) = spread(summary, 40)?;
                let [min, max] =
                    [summary.min()?, summary.max()?].map(|it| rounded(it.to_f64(), field.unit));
                Some((
                    bars(&heights),
                    [min, if is_logarithmic { "log scale" } else { "" }.into(), max],
                ))
            }),
            command: self.command("stats", Some(chapter), &options),
            name,
            remark,
        }
    }

    fn slowest(&self, chapter: &Chapter) -> Option<Section> {
        let latency = chapter.latency.as_ref().filter(|it| it.slowest.len() > 1)?;
        let row = |(duration, it): &(f64, Excerpt)| {
            vec![
                Cell::Number(rounded(*duration, latency.unit), *duration),
                self.place(it.log, it.line),
                self.folded(&it.text),
            ]
        };
        let head = vec![("Duration", "number"), ("Line", "number"), ("Record", "text")];
        let body = Body::Table(Table { head, rows: latency.slowest.iter().map(row).collect() });
        let options = ["--sort", &latency.field, "--top", "10", "--format", "lines"];
        Some(self.section(
            "Slowest records",
            Some(chapter),
            format!("By {}.", truncate(&latency.field, FOLD_AT)),
            body,
            ("parse", &options),
        ))
    }

    fn lines<'l>(&self, lines: impl Iterator<Item = (usize, u64, &'l str)>) -> Body {
        let rows =
            lines.map(|(log, line, text)| vec![self.place(log, line), self.folded(text)]).collect();
        Body::Table(Table { head: vec![("Line", "number"), ("Text", "text")], rows })
    }

    fn failing(&self, chapter: &Chapter) -> Option<Section> {
        let (test, count) = chapter.failures.filter(|it| it.1 > 0)?;
        let body = self.lines(chapter.failing.iter().map(|it| (it.log, it.line, &*it.text)));
        let options = ["--where", test, "--top", "10", "--format", "lines"];
        Some(self.section(
            "Failing records",
            Some(chapter),
            first_of(chapter.failing.len(), count, "record"),
            body,
            ("parse", &options),
        ))
    }

    fn unread(&self) -> Option<Section> {
        let (lines, count) = (self.subject.unmatched, self.subject.counts.unmatched);
        let body = self.lines(lines.iter().map(|it| (it.0, it.1, &*it.2)));
        let shown = lines.iter().map(|it| it.2.lines().count()).sum();
        let lead = first_of(shown, count, "line")
            + " No rule takes them, so they are in none of the figures.";
        (count > 0).then(|| {
            self.section(
                "Lines that were not read",
                None,
                lead,
                body,
                ("stats", &["--unmatched", "unread.log"]),
            )
        })
    }
}

fn first_of(shown: usize, all: u64, noun: &str) -> String {
    if (shown as u64) < all {
        format!("The first {shown} of {}.", counted(all, noun))
    } else {
        format!("{}.", counted(all, noun))
    }
}

/// As `--every` takes it.
fn step_name(step: std::time::Duration) -> String {
    match step.as_secs() {
        seconds if seconds % 86_400 == 0 => format!("{}d", seconds / 86_400),
        _ => label(&step.into(), Unit::None),
    }
}

fn figures(summary: &Summary, unit: Unit) -> Vec<(&'static str, String)> {
    let near = [
        ("p50", summary.quantile(0.5)),
        ("mean", summary.mean()),
        ("p90", summary.quantile(0.9)),
        ("p99", summary.quantile(0.99)),
    ];
    let near = near.into_iter().filter_map(|(name, figure)| Some((name, rounded(figure?, unit))));
    near.chain(
        summary.max().and_then(|max| exact(&max.to_f64().into(), unit)).map(|max| ("max", max)),
    )
    .collect()
}
