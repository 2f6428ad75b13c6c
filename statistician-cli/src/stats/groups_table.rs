//! The table of `stats` with `--by` or `--of`, and the timeline of `--every`.

use statistician::{FieldType, Summary};

use super::draw::{ACCENT, Canvas, FAINT, PLAIN, STRONG, bar, cell, percent};
use super::groups::{Group, Groups};
use super::query::Query;
use super::units::Unit;
use crate::counts::{counted, grouped};

const GROUPS_SHOWN: usize = 20;
/// A longer run of empty steps is one line of the timeline.
const MAX_EMPTY_STEPS: i128 = 3;
/// Figures give way until the keys have this many columns.
const KEY_ROOM: usize = 30;
const MIN_BAR: usize = 10;
const MAX_BAR: usize = 80;

/// A column of figures. Those of lower rank go first where the line is too short.
struct Figure {
    name: &'static str,
    rank: u8,
    show: fn(&Summary, Unit) -> Option<String>,
}

const FIGURES: [Figure; 9] = [
    Figure { name: "missing", rank: 5, show: |of, _| Some(grouped(of.missing())) },
    Figure { name: "sum", rank: 9, show: |of, unit| of.min().map(|_| unit.exact(of.sum())) },
    Figure { name: "min", rank: 3, show: |of, unit| Some(unit.exact(of.min()?)) },
    Figure { name: "mean", rank: 8, show: |of, unit| Some(unit.short(of.mean()?)) },
    Figure { name: "stddev", rank: 1, show: |of, unit| Some(unit.short(of.stddev()?)) },
    Figure { name: "p50", rank: 6, show: |of, unit| Some(unit.short(of.quantile(0.5)?)) },
    Figure { name: "p90", rank: 2, show: |of, unit| Some(unit.short(of.quantile(0.9)?)) },
    Figure { name: "p99", rank: 4, show: |of, unit| Some(unit.short(of.quantile(0.99)?)) },
    Figure { name: "max", rank: 7, show: |of, unit| Some(unit.exact(of.max()?)) },
];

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

pub fn draw(groups: &Groups<'_>, top: Option<usize>, canvas: &mut Canvas) {
    let query = groups.query;
    let rows: Vec<_> = groups.rows(top.or(query.steps.is_none().then_some(GROUPS_SHOWN))).collect();
    let mut figures = figures(groups, &rows, canvas);
    let mut left_out = headings(&figures);
    let mut keys = keys(query, &rows, &left_out, canvas);
    let has_bars = !keys.is_empty() && (query.of.is_none() || query.steps.is_some());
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
    let most = rows.iter().copied().map(bar_figure).fold(0.0, f64::max);
    for (index, row) in rows.iter().enumerate() {
        if index > 0 && rows.len() == groups.len() {
            draw_gap(query, rows[index - 1], *row, canvas);
        }
        canvas.line(&[(PLAIN, &line(index + 1)), (ACCENT, &bar(bar_figure(*row), most, bar_room))]);
    }
    if let more @ 1.. = groups.len() - rows.len() {
        let more = counted(more as u64, "group");
        canvas.note(&format!("and {more} more; --top sets how many are shown"));
    }
    if !left_out.is_empty() {
        canvas.note(&format!("no room for {}; --format csv has all figures", left_out.join(", ")));
    }
}

/// A bar draws the rate, or else the different values, or else the count.
fn bar_figure(row: Group<'_>) -> f64 {
    row.rate().unwrap_or(row.distinct().map_or(row.count(), |distinct| distinct.count()) as f64)
}

fn keys(query: &Query, rows: &[Group<'_>], figures: &[String], canvas: &Canvas) -> Vec<Column> {
    let label = |row: &Group<'_>, index: usize| match (&query.steps, row.step()) {
        (Some(steps), Some((start, ty))) if index == 0 => steps.label(start, ty),
        _ => query.keys[index].1.label(&row.keys().nth(index).unwrap_or_default()),
    };
    let column = |(index, heading): (usize, String)| {
        Column::new(&heading, 0, rows.iter().map(|row| label(row, index)), canvas)
    };
    let figures: Vec<_> = figures.iter().map(String::as_str).collect();
    query.key_headings(&figures).enumerate().map(column).collect()
}

fn figures(groups: &Groups<'_>, rows: &[Group<'_>], canvas: &Canvas) -> Vec<Column> {
    let (query, total, unit) = (groups.query, groups.total(), groups.units.unit());
    let mut columns = Vec::new();
    let mut add = |heading, rank, show: &dyn Fn(Group<'_>) -> Option<String>| {
        let cells = rows.iter().map(|row| show(*row).unwrap_or("-".into()));
        columns.push(Column::new(heading, rank, cells, canvas));
    };
    add("count", u8::MAX, &|row| Some(grouped(row.count())));
    if query.of.is_some() {
        let has_missing = rows.iter().filter_map(|row| row.summary()).any(|of| of.missing() > 0);
        for Figure { name, rank, show } in &FIGURES[usize::from(!has_missing)..] {
            add(name, *rank, &|row| show(row.summary()?, unit));
        }
    } else if !query.has_distinct && query.rate.is_none() {
        add("share", 1, &|row| Some(percent(row.count(), total)));
    }
    if query.has_distinct {
        add("distinct", 10, &|row| {
            let distinct = row.distinct()?;
            Some(
                if distinct.is_estimate() { "~" } else { "" }.to_owned()
                    + &grouped(distinct.count()),
            )
        });
    }
    if query.rate.is_some() {
        add("rate", 11, &|row| Some(percent(row.passed()?, row.count())));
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
fn draw_gap(query: &Query, before: Group<'_>, after: Group<'_>, canvas: &mut Canvas) {
    let (Some(steps), Some((mut start, ty)), Some((to, _))) =
        (&query.steps, before.step(), after.step())
    else {
        return;
    };
    // A step below a day cannot show in a date.
    if ty == FieldType::Date && steps.length.as_hours() < 24 {
        return;
    }
    match steps.count_between(start, to) {
        count @ ..=MAX_EMPTY_STEPS => {
            for _ in 0..count {
                start = steps.next(start, ty);
                canvas.line(&[(FAINT, &steps.label(start, ty))]);
            }
        }
        count => canvas.note(&format!("({} steps with no records)", grouped(count))),
    }
}
