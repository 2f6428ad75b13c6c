//! The table of `stats` with `--by` or `--of`, and the timeline of `--every`.

use statistician::{Summary, Value};

use super::buckets;
use super::draw::{
    Canvas, FAINT, INK, PLAIN, STRONG, WIDTH, bar, cell, exact, percent, short, width,
};
use super::groups::{Group, Groups};
use super::query::Query;
use crate::failure::{counted, grouped};

const GROUPS_SHOWN: usize = 20;
/// A longer run of empty steps is one line of the timeline.
const MAX_EMPTY_STEPS: i128 = 3;
/// Figures give way until the keys have this many columns.
const KEY_ROOM: usize = 30;
const MIN_BAR: usize = 10;

/// A column of figures. Those of lower rank go first where the line is too short.
struct Figure {
    name: &'static str,
    rank: u8,
    show: fn(&Summary) -> Option<String>,
}

const FIGURES: [Figure; 9] = [
    Figure { name: "missing", rank: 5, show: |summary| Some(grouped(summary.missing())) },
    Figure { name: "sum", rank: 9, show: |summary| summary.min().map(|_| exact(summary.sum())) },
    Figure { name: "min", rank: 3, show: |summary| summary.min().map(exact) },
    Figure { name: "mean", rank: 8, show: |summary| summary.mean().map(short) },
    Figure { name: "stddev", rank: 1, show: |summary| summary.stddev().map(short) },
    Figure { name: "p50", rank: 6, show: |summary| summary.quantile(0.5).map(short) },
    Figure { name: "p90", rank: 2, show: |summary| summary.quantile(0.9).map(short) },
    Figure { name: "p99", rank: 4, show: |summary| summary.quantile(0.99).map(short) },
    Figure { name: "max", rank: 7, show: |summary| summary.max().map(exact) },
];

/// A heading, and under it a cell for each row.
struct Column {
    cells: Vec<String>,
    width: usize,
    rank: u8,
}

impl Column {
    fn new(heading: &str, rank: u8, cells: impl Iterator<Item = String>) -> Self {
        let cells: Vec<String> = [heading.to_owned()].into_iter().chain(cells).collect();
        Self { width: cells.iter().map(|cell| width(cell)).max().unwrap_or(0), cells, rank }
    }
}

fn total_width(columns: &[Column]) -> usize {
    columns.iter().map(|column| column.width + 2).sum()
}

pub fn draw(
    query: &Query,
    groups: &Groups<'_>,
    top: Option<usize>,
    canvas: &mut Canvas,
) -> Vec<u8> {
    let rows = groups.rows(top.or(query.step().is_none().then_some(GROUPS_SHOWN)));
    let label =
        |value: &Value<'_>| if value.is_null() { "(none)".into() } else { value.to_string() };
    let mut figures =
        figures(query, &rows, groups.groups.iter().map(|group| group.summary.count()).sum());
    let key = |(index, heading): (usize, String)| {
        Column::new(&heading, 0, rows.iter().map(|row| label(&row.keys[index])))
    };
    let headings: Vec<_> = figures.iter().map(|figure| &*figure.cells[0]).collect();
    let mut keys: Vec<Column> = query.key_headings(&headings).enumerate().map(key).collect();
    let has_bars = query.of.is_none() || query.step().is_some();
    // Without bars, the last column needs no gap after it.
    fit(&mut keys, &mut figures, if has_bars { WIDTH - MIN_BAR } else { WIDTH + 2 });
    let bar_room =
        usize::from(has_bars) * WIDTH.saturating_sub(total_width(&keys) + total_width(&figures));

    let line = |row: usize| -> String {
        let keys = keys.iter().map(|key| cell(&key.cells[row], key.width) + "  ");
        keys.chain(
            figures.iter().map(|figure| format!("{:>1$}  ", figure.cells[row], figure.width)),
        )
        .collect()
    };
    canvas.line(&[(STRONG, &line(0))]);
    let most = rows.iter().map(|row| row.summary.count()).max().unwrap_or(0);
    for (index, row) in rows.iter().enumerate() {
        if index > 0 && rows.len() == groups.groups.len() {
            draw_gap(query, rows[index - 1], row, canvas);
        }
        canvas.line(&[(PLAIN, &line(index + 1)), (INK, &bar(row.summary.count(), most, bar_room))]);
    }
    if let more @ 1.. = groups.groups.len() - rows.len() {
        canvas.line(&[(
            FAINT,
            &format!("and {} more; --top sets how many are shown", counted(more as u64, "group")),
        )]);
    }
    canvas.take()
}

fn figures(query: &Query, rows: &[&Group], total: u64) -> Vec<Column> {
    let summaries = || rows.iter().map(|row| &row.summary);
    let mut columns =
        vec![Column::new("count", u8::MAX, summaries().map(|summary| grouped(summary.count())))];
    if query.of.is_none() {
        columns.push(Column::new(
            "share",
            1,
            summaries().map(|summary| percent(summary.count(), total)),
        ));
        return columns;
    }
    let has_missing = summaries().any(|summary| summary.missing() > 0);
    let column = |figure: &Figure| {
        Column::new(
            figure.name,
            figure.rank,
            summaries().map(|summary| (figure.show)(summary).unwrap_or("-".into())),
        )
    };
    columns.extend(FIGURES[usize::from(!has_missing)..].iter().map(column));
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
fn draw_gap(query: &Query, before: &Group, after: &Group, canvas: &mut Canvas) {
    let (Some(step), Some(from), Some(to)) = (query.step(), before.bucket, after.bucket) else {
        return;
    };
    // A step below a day cannot show in a date.
    if matches!(before.keys[0], Value::Date(_)) && step.as_hours() < 24 {
        return;
    }
    match to - from - 1 {
        ..=MAX_EMPTY_STEPS => (from + 1..to).for_each(|bucket| {
            canvas.line(&[(FAINT, &buckets::start(bucket, step, &before.keys[0]).to_string())])
        }),
        steps => canvas.line(&[(FAINT, &format!("({} steps with no records)", grouped(steps)))]),
    }
}
