//! An answer as a table that fits the terminal, with bars.

use statistician::Value;
use statistician::jiff::tz::TimeZone;
use statistician::query::{Answer, AnswerRow, Heading, Role, Unit};
use statistician::text::{counted, grouped, time_in};

use super::canvas::{ACCENT, Canvas, FAINT, PLAIN, STRONG, bar, cell, percent};
use super::markdown;
use super::units::{exact, label, rounded};

/// A longer run of empty steps is one line of the timeline.
const MAX_EMPTY_STEPS: usize = 3;
/// Figures give way until the keys have this many columns.
const KEY_ROOM: usize = 30;
const MIN_BAR: usize = 10;
const MAX_BAR: usize = 80;

/// The figures of `--of` in the order of the table. Those of lower rank go first where the line is too short.
const RANKS: [(Role, u8); 14] = [
    (Role::Start, 13),
    (Role::End, 12),
    (Role::Count, u8::MAX),
    (Role::Missing, 5),
    (Role::Sum, 9),
    (Role::Min, 3),
    (Role::Mean, 8),
    (Role::Stddev, 1),
    (Role::Quantile(0.5), 6),
    (Role::Quantile(0.9), 2),
    (Role::Quantile(0.99), 4),
    (Role::Max, 7),
    (Role::Distinct, 10),
    (Role::Rate, 11),
];

/// The rows that are shown, with their columns.
struct Shown<'a> {
    columns: Vec<Heading>,
    rows: Vec<AnswerRow<'a>>,
    zone: TimeZone,
}

impl<'a> Shown<'a> {
    fn of(answer: &'a Answer) -> Self {
        Self { columns: answer.columns(), rows: answer.rows().collect(), zone: answer.zone() }
    }

    fn position(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|column| column.role == role)
    }

    fn number(&self, row: &AnswerRow<'_>, role: Role) -> Option<f64> {
        row.values()[self.position(role)?].as_f64()
    }

    /// Whether `--of` has chosen the figures, and not `--show`.
    fn is_summary(&self) -> bool {
        self.position(Role::Missing).is_some() && self.position(Role::Stddev).is_some()
    }

    /// A bar draws the rate, or else the different values, or else the count, or the only figure.
    fn bar_column(&self) -> Option<usize> {
        let is_counting = |it: &Heading| {
            it.role.is_key() || matches!(it.role, Role::Count | Role::Rate | Role::Distinct)
        };
        let figures = self.figures();
        let has_steps = self.position(Role::Step).is_some();
        let counting = [Role::Rate, Role::Distinct, Role::Count]
            .into_iter()
            .find_map(|role| self.position(role));
        match figures[..] {
            [(only, _)] => Some(only),
            _ => counting.filter(|_| has_steps || self.columns.iter().all(is_counting)),
        }
    }

    /// The index of each figure in the order of the table, with its rank.
    fn figures(&self) -> Vec<(usize, u8)> {
        let all = (0..self.columns.len()).filter(|at| !self.columns[*at].role.is_key());
        if !self.is_summary() {
            return all.zip((0..=u8::MAX).rev().chain(std::iter::repeat(0))).collect();
        }
        let has_missing = self.rows.iter().any(|row| self.number(row, Role::Missing) > Some(0.0));
        let ranks = RANKS.into_iter().filter(|it| it.0 != Role::Missing || has_missing);
        ranks.filter_map(|(role, rank)| Some((self.position(role)?, rank))).collect()
    }

    fn cell(&self, row: &AnswerRow<'_>, index: usize) -> String {
        let (column, value) = (&self.columns[index], &row.values()[index]);
        let text = match (column.role, value) {
            (Role::Step, _) | (_, Value::Timestamp(_)) => Some(time_label(value, &self.zone)),
            (Role::Key, _) => Some(label(value, column.unit)),
            (Role::Sum, _) if self.is_summary() => {
                self.number(row, Role::Min).and(exact(value, column.unit))
            }
            (Role::Mean | Role::Stddev | Role::Quantile(_), _) => {
                value.as_f64().map(|it| rounded(it, column.unit))
            }
            (Role::Distinct, _) if row.is_estimate(index) => Some(format!("~{}", grouped(value))),
            (Role::Rate, _) => value
                .as_f64()
                .map(|it| percent((it * row.count() as f64).round() as u64, row.count())),
            (_, Value::Duration(_)) => exact(value, Unit::Seconds),
            _ => {
                exact(value, column.unit).or_else(|| (!value.is_null()).then(|| value.to_string()))
            }
        };
        text.unwrap_or("-".into())
    }

    fn cells(&self, index: usize) -> impl Iterator<Item = String> {
        self.rows.iter().map(move |row| self.cell(row, index))
    }
}

/// A heading, and under it a cell for each row.
struct Column {
    cells: Vec<String>,
    width: usize,
    rank: u8,
}

impl Column {
    fn new(heading: &str, rank: u8, cells: impl Iterator<Item = String>, canvas: &Canvas) -> Self {
        let cells: Vec<String> = [heading.to_owned()].into_iter().chain(cells).collect();
        Self {
            width: cells.iter().map(|cell| canvas.width_of(cell)).max().unwrap_or(0),
            cells,
            rank,
        }
    }
}

fn total_width(columns: &[Column]) -> usize {
    columns.iter().map(|column| column.width + 2).sum()
}

fn headings(columns: &[Column]) -> Vec<String> {
    columns.iter().map(|column| column.cells[0].clone()).collect()
}

/// With `keeps_figures`, the table grows wider rather than leave one out.
pub fn draw(answer: &Answer, keeps_figures: bool, canvas: &mut Canvas) {
    let shown = Shown::of(answer);
    let (rows, group_count) = (&shown.rows, answer.group_count());
    let mut figures = figures(&shown, answer.total(), canvas);
    let mut left_out = headings(&figures);
    let mut keys = keys(&shown, &left_out, canvas);
    let bar_column = shown.bar_column().filter(|_| !keys.is_empty());
    let has_bars = bar_column.is_some();
    let bar_figure = |row: &AnswerRow<'_>| {
        bar_column.and_then(|at| row.values()[at].as_f64()).unwrap_or_default()
    };
    let is_timeline = rows.len() == group_count && answer.is_timeline();
    if keeps_figures {
        let bar = if has_bars { MIN_BAR } else { 0 };
        canvas.width =
            canvas.width.max(total_width(&keys).min(KEY_ROOM) + total_width(&figures) + bar);
    }
    // Without bars, the last column needs no gap after it.
    let room =
        if has_bars { canvas.width - MIN_BAR.min(canvas.width / 8) } else { canvas.width + 2 };
    fit(&mut keys, &mut figures, room);
    left_out.retain(|heading| !headings(&figures).contains(heading));
    let bar_room = usize::from(has_bars)
        * canvas.width.saturating_sub(total_width(&keys) + total_width(&figures)).min(MAX_BAR);

    let line = |row: usize| -> String {
        let keys = keys.iter().map(|key| cell(&key.cells[row], key.width) + "  ");
        keys.chain(
            figures.iter().map(|figure| format!("{:>1$}  ", figure.cells[row], figure.width)),
        )
        .collect()
    };
    canvas.line(&[(STRONG, &line(0))]);
    let most = rows.iter().map(&bar_figure).fold(0.0, f64::max);
    for (index, row) in rows.iter().enumerate() {
        if index > 0 && is_timeline {
            draw_gap(&rows[index - 1], row, &shown.zone, canvas);
        }
        let bar = bar(bar_figure(row), most, bar_room);
        canvas.line(&[(PLAIN, &line(index + 1)), (ACCENT, &bar)]);
    }
    rest_note(group_count - rows.len(), "group").inspect(|note| canvas.note(note));
    if !left_out.is_empty() {
        canvas.note(&format!("no room for {}; --format csv has all figures", left_out.join(", ")));
    }
}

pub fn rest_note(more: usize, noun: &str) -> Option<String> {
    (more > 0)
        .then(|| format!("and {} more; --top sets how many are shown", counted(more as u64, noun)))
}

pub fn markdown(answer: &Answer) -> String {
    let shown = Shown::of(answer);
    let keys = (0..shown.columns.len()).filter(|at| shown.columns[*at].role.is_key());
    let order: Vec<usize> = keys.chain(shown.figures().into_iter().map(|it| it.0)).collect();
    let mut text = markdown::head(
        order.iter().map(|at| (&*shown.columns[*at].label, !shown.columns[*at].role.is_key())),
    );
    text.extend(
        shown.rows.iter().map(|row| markdown::row(order.iter().map(|at| shown.cell(row, *at)))),
    );
    text.extend(
        rest_note(answer.group_count() - shown.rows.len(), "group")
            .map(|note| format!("\n{note}\n")),
    );
    text
}

fn keys(shown: &Shown<'_>, figures: &[String], canvas: &Canvas) -> Vec<Column> {
    let column = |(index, column): (usize, &Heading)| {
        let is_taken = figures.iter().any(|figure| figure.eq_ignore_ascii_case(&column.name));
        let heading = if is_taken { format!("group.{}", column.name) } else { column.name.clone() };
        Column::new(&heading, 0, shown.cells(index), canvas)
    };
    shown.columns.iter().enumerate().filter(|it| it.1.role.is_key()).map(column).collect()
}

/// An instant has the offset of the zone.
pub fn time_label(start: &Value<'_>, zone: &TimeZone) -> String {
    match start {
        Value::Timestamp(instant) => time_in(*instant, zone),
        other => label(other, Default::default()),
    }
}

fn figures(shown: &Shown<'_>, total: u64, canvas: &Canvas) -> Vec<Column> {
    let column = |(index, rank): (usize, u8)| {
        Column::new(&shown.columns[index].name, rank, shown.cells(index), canvas)
    };
    let mut columns: Vec<Column> = shown.figures().into_iter().map(column).collect();
    if matches!(&columns[..], [only] if only.cells[0] == "count") {
        let shares = shown.rows.iter().map(|row| percent(row.count(), total));
        columns.push(Column::new("share", 1, shares, canvas));
    }
    columns
}

/// Drops figures, and then narrows the widest keys, until all fit `room`.
fn fit(keys: &mut [Column], figures: &mut Vec<Column>, room: usize) {
    while figures.len() > 1 && total_width(keys).min(KEY_ROOM) + total_width(figures) > room {
        let least = figures.iter().map(|figure| figure.rank).min();
        figures.retain(|figure| Some(figure.rank) != least);
    }
    while total_width(keys) + total_width(figures) > room
        && let Some(widest) =
            keys.iter_mut().filter(|key| key.width > 1).max_by_key(|key| key.width)
    {
        widest.width -= 1;
    }
}

/// Shows the steps without records between two rows of a timeline.
fn draw_gap(before: &AnswerRow<'_>, after: &AnswerRow<'_>, zone: &TimeZone, canvas: &mut Canvas) {
    let steps = before.steps_until(after);
    match steps.len() {
        ..=MAX_EMPTY_STEPS => {
            steps.for_each(|start| canvas.line(&[(FAINT, &time_label(&start, zone))]))
        }
        count => canvas.note(&format!("({} steps with no records)", grouped(count))),
    }
}
