//! The sections of a report that show single records.

use statistician::insight::{Chapter, Excerpt};
use statistician::text::{counted, truncate};

use super::chart::stamp;
use super::layout::{Body, Cell, Section, Table};
use super::writer::{FOLD_AT, Writer};
use crate::render::units::rounded;

impl Writer<'_> {
    pub fn slowest(&self, chapter: &Chapter) -> Option<Section> {
        let latency = chapter.latency.as_ref().filter(|it| it.slowest.len() > 1)?;
        let row = |(duration, record): &(f64, Excerpt)| {
            [Cell::Number(rounded(*duration, latency.unit), *duration)]
                .into_iter()
                .chain(self.cells(chapter, record))
                .collect()
        };
        let head = [vec![("Duration", "number")], head(chapter)].concat();
        let body = Body::Table(Table { head, rows: latency.slowest.iter().map(row).collect() });
        let options = ["--sort", &latency.field, "--top", "10", "--format", "lines"];
        Some(self.section(
            "Slowest records",
            Some(chapter),
            format!("By {}.", Self::duration_name(latency)),
            body,
            ("parse", &options),
        ))
    }

    pub fn failing(&self, chapter: &Chapter) -> Option<Section> {
        let (test, count) = chapter.failures.filter(|it| it.1 > 0)?;
        let rows = chapter.failing.iter().map(|record| self.cells(chapter, record)).collect();
        let (lead, body) = (
            first_of(chapter.failing.len(), count, "record"),
            Body::Table(Table { head: head(chapter), rows }),
        );
        let options = ["--where", test, "--top", "10", "--format", "lines"];
        Some(self.section("Failing records", Some(chapter), lead, body, ("parse", &options)))
    }

    pub fn unread(&self) -> Option<Section> {
        let (lines, count) = (self.subject.unmatched, self.subject.counts.unmatched);
        let rows = lines
            .iter()
            .map(|(log, line, text)| vec![self.folded(text, text), self.place(*log, *line)])
            .collect();
        let body = Body::Table(Table { head: vec![("Text", "text"), ("Line", "number")], rows });
        let shown = lines.iter().map(|it| it.2.lines().count()).sum();
        let lead =
            first_of(shown, count, "line") + " What no rule takes is in none of the figures.";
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

    fn cells(&self, chapter: &Chapter, record: &Excerpt) -> Vec<Cell> {
        let time = chapter
            .span
            .as_ref()
            .map(|_| Cell::Tag(stamp(&record.time, &self.subject.zone), "time"));
        time.into_iter()
            .chain([
                self.folded(&record.message, &record.text),
                self.place(record.log, record.line),
            ])
            .collect()
    }

    /// The start of a message, under which the whole text unfolds.
    fn folded(&self, message: &str, text: &str) -> Cell {
        let (start, whole) = (truncate(&message.replace('\n', " "), FOLD_AT), self.excerpt(text));
        Cell::Text(vec![start.clone()], None, (start != whole).then_some(whole))
    }

    fn place(&self, log: usize, line: u64) -> Cell {
        let file =
            self.subject.files[log].rsplit('/').next().filter(|_| self.subject.files.len() > 1);
        Cell::Number(
            format!("{}{line}", file.map_or(String::new(), |it| truncate(it, 30) + ":")),
            line as f64,
        )
    }
}

fn head(chapter: &Chapter) -> Vec<(&'static str, &'static str)> {
    chapter
        .span
        .iter()
        .map(|_| ("Time", ""))
        .chain([("Record", "text"), ("Line", "number")])
        .collect()
}

fn first_of(shown: usize, all: u64, noun: &str) -> String {
    if (shown as u64) < all {
        format!("The first {shown} of {}.", counted(all, noun))
    } else {
        format!("{}.", counted(all, noun))
    }
}
