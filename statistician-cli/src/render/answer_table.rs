//! An answer as a table that fits the terminal, with bars.

use statistician::Value;
use statistician::jiff::tz::TimeZone;
use statistician::query::{Answer, AnswerColumn, AnswerRow, Role};
use statistician::text::{counted, grouped};

use super::canvas::{ACCENT, Canvas, FAINT, PLAIN, STRONG, bar, cell, percent};
use super::units::{exact, label, rounded};

/// A longer run of empty steps is one line of the timeline.
const MAX_EMPTY_STEPS: usize = 3;
/// Figures give way until the keys have this many columns.
const KEY_ROOM: usize = 30;
const MIN_BAR: usize = 10;
const MAX_BAR: usize = 80;

/// The figures in the order of the table. Those of lower rank go first where the line is too short.
const RANKS: [(Role, u8); 12] = [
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
    columns: Vec<AnswerColumn>,
    rows: Vec<AnswerRow<'a>>,
}

impl Shown<'_> {
    fn position(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|column| column.role == role)
    }

    fn number(&self, row: &AnswerRow<'_>, role: Role) -> Option<f64> {
        row.values()[self.position(role)?].as_f64()
    }

    /// A bar draws the rate, or else the different values, or else the count.
    fn bar_figure(&self, row: &AnswerRow<'_>) -> f64 {
        let roles = [Role::Rate, Role::Distinct, Role::Count];
        roles.into_iter().find_map(|role| self.number(row, role)).unwrap_or_default()
    }

    fn figure(&self, row: &AnswerRow<'_>, index: usize) -> Option<String> {
        let (column, value) = (&self.columns[index], &row.values()[index]);
        match column.role {
            Role::Sum => self.number(row, Role::Min).and(exact(value, column.unit)),
            Role::Mean | Role::Stddev | Role::Quantile(_) => {
                Some(rounded(value.as_f64()?, column.unit))
            }
            Role::Distinct if row.is_estimate(column) => Some(format!("~{}", grouped(value))),
            Role::Rate => {
                let count = self.number(row, Role::Count)?;
                Some(percent((value.as_f64()? * count).round() as u64, count as u64))
            }
            _ => exact(value, column.unit),
        }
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

pub fn draw(answer: &Answer, canvas: &mut Canvas) {
    let (shown, zone) =
        (Shown { columns: answer.columns(), rows: answer.rows().collect() }, answer.zone());
    let (rows, has) = (&shown.rows, |role: Role| shown.position(role).is_some());
    let mut figures = figures(&shown, answer.total(), canvas);
    let mut left_out = headings(&figures);
    let mut keys = keys(&shown, &left_out, &zone, canvas);
    let has_bars = !keys.is_empty() && (!has(Role::Sum) || has(Role::Step));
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
    let most = rows.iter().map(|row| shown.bar_figure(row)).fold(0.0, f64::max);
    for (index, row) in rows.iter().enumerate() {
        if index > 0 && rows.len() == answer.group_count() {
            draw_gap(&rows[index - 1], row, &zone, canvas);
        }
        let bar = bar(shown.bar_figure(row), most, bar_room);
        canvas.line(&[(PLAIN, &line(index + 1)), (ACCENT, &bar)]);
    }
    if let more @ 1.. = answer.group_count() - rows.len() {
        let more = counted(more as u64, "group");
        canvas.note(&format!("and {more} more; --top sets how many are shown"));
    }
    if !left_out.is_empty() {
        canvas.note(&format!("no room for {}; --format csv has all figures", left_out.join(", ")));
    }
}

fn keys(shown: &Shown<'_>, figures: &[String], zone: &TimeZone, canvas: &Canvas) -> Vec<Column> {
    let column = |(index, column): (usize, &AnswerColumn)| {
        let cells = shown.rows.iter().map(|row| match column.role {
            Role::Step => step_label(&row.values()[index], zone),
            _ => label(&row.values()[index], column.unit),
        });
        let is_taken = figures.iter().any(|figure| figure.eq_ignore_ascii_case(&column.name));
        let heading = if is_taken { format!("group.{}", column.name) } else { column.name.clone() };
        Column::new(&heading, 0, cells, canvas)
    };
    shown.columns.iter().enumerate().filter(|it| it.1.role.is_key()).map(column).collect()
}

/// The start of a step, with the offset of the zone.
fn step_label(start: &Value<'_>, zone: &TimeZone) -> String {
    match start {
        Value::Timestamp(instant) if *zone != TimeZone::UTC => {
            instant.display_with_offset(zone.to_offset(*instant)).to_string()
        }
        other => label(other, Default::default()),
    }
}

fn figures(shown: &Shown<'_>, total: u64, canvas: &Canvas) -> Vec<Column> {
    let has_missing = shown.rows.iter().any(|row| shown.number(row, Role::Missing) > Some(0.0));
    let column = |(role, rank): (Role, u8)| {
        let index = shown.position(role).filter(|_| role != Role::Missing || has_missing)?;
        let cells = shown.rows.iter().map(|row| shown.figure(row, index).unwrap_or("-".into()));
        Some(Column::new(&shown.columns[index].name, rank, cells, canvas))
    };
    let mut columns: Vec<Column> = RANKS.into_iter().filter_map(column).collect();
    if columns.len() == 1 {
        let count = |row| shown.number(row, Role::Count).unwrap_or_default() as u64;
        let shares = shown.rows.iter().map(|row| percent(count(row), total));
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
            steps.for_each(|start| canvas.line(&[(FAINT, &step_label(&start, zone))]))
        }
        count => canvas.note(&format!("({} steps with no records)", grouped(count))),
    }
}
