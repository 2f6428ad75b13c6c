//! Patterns as a table with a small chart for each, and as Markdown, JSON and CSV.

use statistician::insight::Pattern;
use statistician::text::{grouped, width};
use statistician::{Level, Value};

use super::answer_table::rest_note;
use super::canvas::{ACCENT, Canvas, PLAIN, STRONG, blocks, level_style, percent};
use super::csv::{Csv, CsvStyle};
use super::{json, markdown};

const NAMES: [&str; 6] = ["pattern", "count", "level", "first", "last", "example"];

/// The first few patterns, and the numbers of all patterns and all their records.
pub struct Commonest<'c> {
    pub shown: &'c [Pattern],
    pub patterns: usize,
    pub records: u64,
}

impl<'c> Commonest<'c> {
    pub fn of(all: &'c [Pattern], top: usize) -> Self {
        Self {
            shown: &all[..all.len().min(top)],
            patterns: all.len(),
            records: all.iter().map(|it| it.count).sum(),
        }
    }

    pub fn rest_note(&self) -> Option<String> {
        rest_note(self.patterns - self.shown.len(), "pattern")
    }

    /// A long pattern goes on in further lines, since its end often tells it from others.
    pub fn draw(&self, canvas: &mut Canvas) {
        let count_width =
            self.shown.first().map_or(0, |first| grouped(first.count).len()).max("count".len());
        let level_width = if self.shown.iter().any(|it| it.level.is_some()) { 8 } else { 0 };
        let steps: usize = match canvas.width {
            ..70 => 0,
            70..120 => 12,
            _ => 24,
        };
        let head = format!(
            "{:>count_width$}   share  {:level_width$.level_width$}{:gap$.gap$}",
            "count",
            "level",
            "over time",
            gap = steps + steps.min(2)
        );
        canvas.line(&[(STRONG, &format!("{head}pattern"))]);
        for pattern in self.shown {
            let figures = format!(
                "{:>count_width$}  {:>6}  ",
                grouped(pattern.count),
                percent(pattern.count, self.records)
            );
            let level = format!("{:level_width$}", pattern.level.map_or("", Level::name));
            let counts = pattern
                .timeline
                .chunks(pattern.timeline.len() / steps.max(1))
                .take(steps)
                .map(|it| it.iter().sum());
            let chart = format!("{:1$}", blocks(&Vec::from_iter(counts)), steps + steps.min(2));
            let mut lead = vec![
                (PLAIN, &*figures),
                (pattern.level.map_or(PLAIN, level_style), &*level),
                (ACCENT, &*chart),
            ];
            let indent = " ".repeat(width(&head) + 2);
            for line in canvas.fold(&pattern.text, width(&head), indent.len()) {
                let mut parts = std::mem::replace(&mut lead, vec![(PLAIN, &indent)]);
                parts.extend(
                    line.split('*').flat_map(|words| [(PLAIN, words), (ACCENT.bold(), "*")]),
                );
                canvas.line(&parts[..parts.len() - 1]);
            }
        }
        self.rest_note().inspect(|note| canvas.note(note));
    }

    pub fn markdown(&self) -> String {
        let row = |it: &Pattern| {
            markdown::row([
                &*grouped(it.count),
                &percent(it.count, self.records),
                it.level.map_or("", Level::name),
                &it.text,
            ])
        };
        let head = markdown::head(
            [("count", true), ("share", true), ("level", false), ("pattern", false)].into_iter(),
        );
        head + &String::from_iter(
            self.shown.iter().map(row).chain(self.rest_note().map(|note| format!("\n{note}\n"))),
        )
    }

    pub fn json(&self) -> Vec<u8> {
        let mut out = Vec::new();
        json::objects(self.shown, &mut out, |pattern, out| {
            NAMES
                .into_iter()
                .zip(values(pattern))
                .for_each(|(name, value)| json::member(name, value, out));
        });
        out.push(b'\n');
        out
    }

    pub fn csv(&self, style: CsvStyle) -> Vec<u8> {
        let mut csv = Csv::default();
        csv.row(&NAMES.map(Value::from), style);
        self.shown.iter().for_each(|pattern| csv.row(&values(pattern), style));
        csv.into_bytes()
    }
}

fn values(it: &Pattern) -> [Value<'_>; 6] {
    [
        (&*it.text).into(),
        it.count.into(),
        it.level.map(Level::name).into(),
        it.first.clone(),
        it.last.clone(),
        (&*it.example).into(),
    ]
}
