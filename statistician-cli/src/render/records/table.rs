//! `--format table` and `--format markdown`: a row for each record, written as the records come.

use statistician::Value;
use statistician::jiff::tz::TimeZone;
use statistician::query::Heading;
use statistician::text::{printable, time_in, width};

use crate::failure::Outcome;
use crate::render::canvas::{Canvas, PLAIN, STRONG, cell};
use crate::render::markdown;
use crate::render::output::Output;
use crate::render::units::label;

/// The widths are those of the first rows.
const FIRST_ROWS: usize = 1000;
/// A column is not narrowed below this to fit a terminal.
const MIN_WIDTH: usize = 12;
/// One long cell does not push all later columns of a file so far.
const MAX_PADDED: usize = 100;

/// The text of each cell of a row, and whether it is a number. No value is neither.
pub type Cells = Vec<(String, Option<bool>)>;

pub struct RecordTable {
    columns: Vec<Heading>,
    is_markdown: bool,
    /// Whether more rows may be long in coming, so that the first must not wait for them.
    is_live: bool,
    waiting: Vec<Cells>,
    /// The width of each column and whether it is aligned right, once the head is written.
    layout: Option<Vec<(usize, bool)>>,
}

impl RecordTable {
    pub fn new(columns: Vec<Heading>, is_markdown: bool, is_live: bool) -> Self {
        Self { columns, is_markdown, is_live, waiting: Vec::new(), layout: None }
    }

    pub fn cells<'v>(
        columns: &[Heading],
        values: impl Iterator<Item = Value<'v>>,
        zone: &TimeZone,
    ) -> Cells {
        let cell = |(column, value): (&Heading, Value<'_>)| match value {
            Value::Null => ("-".into(), None),
            Value::Timestamp(instant) => (time_in(instant, zone), Some(false)),
            _ => {
                let is_number = value.as_f64().is_some()
                    || value.as_str().is_some_and(|it| it.parse::<f64>().is_ok());
                (printable(&label(&value, column.unit)).into(), Some(is_number))
            }
        };
        columns.iter().zip(values).map(cell).collect()
    }

    /// Leaves the rows empty.
    pub fn send(&mut self, rows: &mut Vec<Cells>, output: &mut Output) -> Outcome<()> {
        self.waiting.append(rows);
        let is_due = self.is_live || self.layout.is_some() || self.waiting.len() >= FIRST_ROWS;
        if is_due { self.flush(output) } else { Ok(()) }
    }

    pub fn flush(&mut self, output: &mut Output) -> Outcome<()> {
        if self.waiting.is_empty() {
            return Ok(());
        }
        let (canvas, mut text) = (Canvas::new(output.is_terminal), String::new());
        let is_first = self.layout.is_none();
        let layout = self
            .layout
            .take()
            .unwrap_or_else(|| self.lay_out(output.is_terminal.then_some(canvas.width)));
        let line = |cells: &mut dyn Iterator<Item = &str>| {
            let padded = cells.zip(&layout).enumerate().map(|(at, (text, (columns, is_right)))| {
                let padding = " ".repeat(columns.saturating_sub(width(text)));
                match is_right {
                    true => padding + text,
                    false
                        if output.is_terminal && at + 1 < layout.len() && *columns >= MIN_WIDTH =>
                    {
                        cell(text, *columns)
                    }
                    false => text.to_owned() + &padding,
                }
            });
            padded.collect::<Vec<_>>().join("  ").trim_end().to_owned()
        };
        let names = || self.columns.iter().map(|column| &*column.name);
        if is_first && self.is_markdown {
            text = markdown::head(names().zip(layout.iter().map(|column| column.1)));
        } else if is_first {
            let style = if canvas.has_colour() { STRONG } else { PLAIN };
            text = format!("{style}{}{style:#}\n", printable(&line(&mut names())));
        }
        for row in self.waiting.drain(..) {
            let mut cells = row.iter().map(|cell| &*cell.0);
            text += &if self.is_markdown { markdown::row(cells) } else { line(&mut cells) + "\n" };
        }
        self.layout = Some(layout);
        output.send(text.as_bytes())
    }

    /// On a terminal the widest columns of text give way, but the last runs on.
    fn lay_out(&self, room: Option<usize>) -> Vec<(usize, bool)> {
        let column = |(at, heading): (usize, &Heading)| {
            let cells = || self.waiting.iter().take(FIRST_ROWS).map(|row| &row[at]);
            let widest = cells().map(|cell| width(&cell.0)).max().unwrap_or(0).min(MAX_PADDED);
            (widest.max(width(&heading.name)), cells().all(|cell| cell.1 != Some(false)))
        };
        let mut layout: Vec<(usize, bool)> = self.columns.iter().enumerate().map(column).collect();
        while layout.iter().map(|it| it.0 + 2).sum::<usize>()
            > room.map_or(usize::MAX, |room| room + 2)
            && let Some(widest) =
                layout.iter_mut().filter(|it| !it.1 && it.0 > 2 * MIN_WIDTH).max_by_key(|it| it.0)
        {
            widest.0 -= 1;
        }
        layout
    }
}
