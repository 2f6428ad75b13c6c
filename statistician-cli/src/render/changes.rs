//! The changes of a diff, each in a plain line with its figures, and as Markdown, JSON and CSV.

use statistician::Value;
use statistician::insight::{Change, Diff, Split};
use statistician::jiff::tz::TimeZone;
use statistician::text::{counted, grouped, width};

use super::answer_table::{rest_note, time_label};
use super::canvas::{Canvas, FAINT, PLAIN, STRONG, level_style, percent};
use super::csv::{Csv, CsvStyle};
use super::units::rounded;
use super::{json, markdown};

const NAMES: [&str; 5] = ["change", "field", "value", "before", "after"];

pub struct Changes<'c> {
    diff: &'c Diff,
    pub shown: &'c [Change],
    /// A sentence that says what was compared.
    pub summary: String,
    /// The headings of the two sides.
    pub sides: [&'static str; 2],
    has_several_formats: bool,
}

impl<'c> Changes<'c> {
    pub fn of(diff: &'c Diff, split: &Split, top: usize, zone: &TimeZone) -> Self {
        let [before, after] = diff.records.map(|count| counted(count, "record"));
        let moment = diff
            .line
            .map_or_else(|| time_label(&diff.at, zone), |line| format!("line {}", grouped(line)));
        let (compared, sides) = match split {
            Split::When(test) => (
                format!("Compared the {after} with {test} to the other {before}."),
                ["others", "these"],
            ),
            Split::FromLog(_) => (
                format!("Compared the first log's {before} to the second's {after}."),
                ["first", "second"],
            ),
            Split::At(_) => (
                format!("Compared the {before} before {moment} to the {after} after."),
                ["before", "after"],
            ),
            _ if diff.changes.is_empty() => (
                format!(
                    "Searched {} for a moment of change.",
                    counted(diff.records.iter().sum(), "record")
                ),
                ["before", "after"],
            ),
            _ => (
                format!(
                    "The greatest change is at {moment}, with {before} before and {after} after."
                ),
                ["before", "after"],
            ),
        };
        let verdict = if diff.changes.is_empty() {
            " There are no changes beyond what chance explains."
        } else {
            ""
        };
        Self {
            shown: &diff.changes[..diff.changes.len().min(top)],
            summary: compared + verdict,
            has_several_formats: diff.changes.iter().any(|it| it.format != diff.changes[0].format),
            diff,
            sides,
        }
    }

    /// What has changed, and what else the same records have.
    pub fn subject(&self, change: &Change) -> (String, Option<String>) {
        let name = |field: &str, value: &str| match field {
            "_pattern" => format!("\"{value}\""),
            _ if change.direction.is_of_number() => format!("{value} of {field}"),
            _ => format!("{field}={value}"),
        };
        let format = change
            .format
            .filter(|_| self.has_several_formats)
            .map_or(String::new(), |it| format!("{it}: "));
        let with: Vec<String> = change.with.iter().take(4).map(|it| name(&it.0, &it.1)).collect();
        (
            format + &name(&change.field, &change.value),
            (!with.is_empty()).then(|| format!("with {}", with.join(", "))),
        )
    }

    pub fn figures(change: &Change) -> [String; 2] {
        [0, 1].map(|side| match change.figures[side] {
            figure if change.direction.is_of_number() => rounded(figure, change.unit),
            0.0 => "0".into(),
            count => {
                format!("{} ({})", grouped(count), percent(count as u64, change.records[side]))
            }
        })
    }

    pub fn rest_note(&self) -> Option<String> {
        rest_note(self.diff.changes.len() - self.shown.len(), "change")
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        canvas.wrapped("", "", PLAIN, &self.summary);
        let figures: Vec<[String; 2]> = self.shown.iter().map(Self::figures).collect();
        let [left, right] =
            [0, 1].map(|side| figures.iter().map(|it| width(&it[side])).max().unwrap_or(0).max(6));
        let columns = |[before, after]: [&str; 2]| format!("{before:>left$}  {after:>right$}  ");
        if !self.shown.is_empty() {
            canvas.line(&[]);
            canvas.line(&[(STRONG, &format!("change  {}what", columns(self.sides)))]);
        }
        for (change, [before, after]) in self.shown.iter().zip(&figures) {
            let (direction, figures) =
                (format!("{:8}", change.direction.name()), columns([before, after]));
            let (start, (what, with)) = (8 + width(&figures), self.subject(change));
            let indent = " ".repeat(if 2 * start > canvas.width { 10 } else { start + 2 });
            let mut lead =
                vec![(change.level.map_or(STRONG, level_style), &*direction), (PLAIN, &*figures)];
            let mut lines = Vec::from_iter(
                canvas.fold(&what, start, indent.len()).into_iter().map(|it| (PLAIN, it)),
            );
            lines.extend(
                with.iter()
                    .flat_map(|it| canvas.fold(it, indent.len(), indent.len()))
                    .map(|it| (FAINT, it)),
            );
            for (style, line) in &lines {
                canvas.line(
                    &[
                        std::mem::replace(&mut lead, vec![(PLAIN, &indent)]),
                        vec![(*style, &**line)],
                    ]
                    .concat(),
                );
            }
        }
        self.rest_note().inspect(|note| canvas.note(note));
    }

    pub fn markdown(&self) -> String {
        let row = |change: &Change| {
            let ([before, after], (what, with)) = (Self::figures(change), self.subject(change));
            markdown::row([
                change.direction.name(),
                &with.map_or(what.clone(), |it| format!("{what}, {it}")),
                &before,
                &after,
            ])
        };
        let head = markdown::head(
            [("change", false), ("what", false), (self.sides[0], true), (self.sides[1], true)]
                .into_iter(),
        );
        let table = (!self.shown.is_empty())
            .then(|| format!("\n{head}"))
            .into_iter()
            .chain(self.shown.iter().map(row));
        markdown::escaped(&self.summary) + "\n" + &String::from_iter(table)
    }

    pub fn json(&self) -> Vec<u8> {
        let mut out = b"{".to_vec();
        json::member(
            "at",
            self.diff.line.map_or_else(|| self.diff.at.clone(), Value::from),
            &mut out,
        );
        json::key("changes", &mut out);
        json::objects(self.shown, &mut out, |change, out| {
            NAMES
                .into_iter()
                .zip(&values(change))
                .for_each(|(name, value)| json::figure(name, value, out));
        });
        out.extend(b"}\n");
        out
    }

    pub fn csv(&self, style: CsvStyle) -> Vec<u8> {
        let mut csv = Csv::default();
        csv.row(&NAMES.map(Value::from), style);
        self.shown.iter().for_each(|change| csv.row(&values(change), style));
        csv.into_bytes()
    }
}

fn values(it: &Change) -> [Value<'_>; 5] {
    // The figure of a number has only three sound digits.
    let figure = |figure: f64| {
        if it.direction.is_of_number() {
            format!("{figure:.2e}").parse().unwrap_or(figure)
        } else {
            figure
        }
    };
    [
        it.direction.name().into(),
        (&*it.field).into(),
        (&*it.value).into(),
        figure(it.figures[0]).into(),
        figure(it.figures[1]).into(),
    ]
}
