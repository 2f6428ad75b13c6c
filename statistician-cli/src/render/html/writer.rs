//! What all sections of a report are written from, and the commands under them.

use std::cmp::Reverse;

use statistician::LineCounts;
use statistician::insight::{Chapter, Diff, Latency, Pattern, Survey};
use statistician::jiff::tz::TimeZone;
use statistician::query::Unit;
use statistician::text::{printable, truncate};

use super::layout::{Body, Cell, Section};

/// Longer text is folded.
pub const FOLD_AT: usize = 150;
/// Longer arguments are left out of the printed commands.
const MAX_ARGUMENTS: usize = 400;

/// What a report is about.
pub struct Subject<'s> {
    pub survey: &'s Survey,
    pub zone: TimeZone,
    /// The logs as they were named, and each file among them.
    pub names: Vec<String>,
    pub files: &'s [String],
    pub counts: LineCounts,
    /// The first unmatched lines, each with the index of its file and its number.
    pub unmatched: &'s [(usize, u64, String)],
    /// Those that make another command read the same records.
    pub arguments: Vec<String>,
    /// Whether rules or a format have read the lines, as `stats` needs.
    pub has_fields: bool,
}

pub struct Writer<'s> {
    pub subject: &'s Subject<'s>,
    pub chapters: Vec<Chapter>,
    pub patterns: Vec<Pattern>,
    pub diff: Diff,
    /// How much of everything is shown, from 32 down to 1.
    pub room: usize,
}

impl<'s> Writer<'s> {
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

    pub fn command(&self, name: &str, chapter: Option<&Chapter>, options: &[&str]) -> String {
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

    pub fn section(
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
    pub fn excerpt(&self, text: &str) -> String {
        let start = &text[..text.floor_char_boundary(64 * self.room)];
        Vec::from_iter(start.lines().map(printable)).join("\n")
            + if start.len() < text.len() { "…" } else { "" }
    }

    pub fn starred(&self, text: &str, remark: Option<String>, below: Option<String>) -> Cell {
        Cell::Text(
            truncate(text, 12 * self.room).split('*').map(String::from).collect(),
            remark,
            below,
        )
    }

    /// The field, and the unit that its name gives to bare numbers.
    pub fn duration_name(latency: &Latency) -> String {
        let units = [
            ("ms", "milliseconds"),
            ("_us", "microseconds"),
            ("_ns", "nanoseconds"),
            ("_s", "seconds"),
            ("seconds", "seconds"),
        ];
        let unit = units
            .iter()
            .find(|it| latency.field.to_lowercase().ends_with(it.0))
            .map_or("the log's own unit", |it| it.1);
        truncate(&latency.field, FOLD_AT)
            + &if latency.unit == Unit::None { format!(", in {unit}") } else { String::new() }
    }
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
