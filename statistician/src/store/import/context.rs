//! Makes the records of a book with headings, blocks, carried fields or a table.
//!
//! Such a record depends on other lines than its own. So its rows are first stored without a kind,
//! and then shown to the book's [`Context`] in order, from the start of the source. At the end of a
//! turn, a copy of the context finishes as if the log ended there. What that gives is written too,
//! and is replaced if more lines come.

use std::collections::VecDeque;
use std::sync::Arc;

use jiff::tz::TimeZone;
use rusqlite::Connection;
use serde::Serializer;

use super::recorder::Changes;
use super::rows::{KeptRow, select_rows};
use crate::book::Book;
use crate::book::context::{Context, Mapping, Outcome};
use crate::input::{Flaw, Line};
use crate::schema::Value;
use crate::store::db::catalog::{self, Declared};
use crate::store::db::json::Exact;
use crate::store::db::schema::PASSED;
use crate::store::db::views;
use crate::store::error::StoreError;

/// The most rows, and about the most bytes, that are held at a time.
const PAGE_ROWS: usize = 512;
const PAGE_BYTES: usize = 256 * 1024;

/// The context of one source, after some of its rows.
#[derive(Clone)]
pub(super) struct InContext<'b> {
    book: &'b Book,
    /// The ids of the book and the source.
    book_id: i64,
    source: i64,
    pub context: Context,
    /// The first line of the last row that it has been shown.
    through: i64,
    /// The number of the line after that row.
    next: u64,
    /// The rows of which it has said nothing: the first line of each, and whether it was matched.
    untold: VecDeque<(u64, bool)>,
    /// The last header whose columns have been declared.
    declared: Option<Arc<Mapping>>,
}

/// What a row has proved to be: its first line, and its kind and fields.
type Told<'b> = (u64, Option<&'b str>, Option<String>);

impl<'b> InContext<'b> {
    pub fn new(
        book: &'b Book,
        [book_id, source]: [i64; 2],
        zone: Option<TimeZone>,
        limit: usize,
    ) -> Self {
        let mut context = Context::new(book, limit);
        context.timeline.clock.zone = zone;
        Self {
            book,
            book_id,
            source,
            context,
            through: 0,
            next: 1,
            untold: VecDeque::new(),
            declared: None,
        }
    }

    /// Brings the kinds and fields of the later rows up to date.
    pub fn catch_up(
        &mut self,
        connection: &Connection,
        changes: &mut Changes,
    ) -> Result<(), StoreError> {
        // These may yet gain lines, or be mended.
        let open = KeptRow::open_at(connection, self.source, i64::MAX)?;
        let first_open = open.iter().map(|row| row.lines.first.cast_signed()).min().unwrap_or(0);
        self.read_before(connection, first_open, changes)?;
        let mut ending = self.clone();
        ending.read_before(connection, i64::MAX, changes)?;
        ending.show(connection, &[], true, changes)?;
        let passed: Vec<_> = ending.untold.iter().map(|row| (row.0, Some(PASSED), None)).collect();
        passed.into_iter().try_for_each(|told| ending.write(connection, told, changes))
    }

    fn read_before(
        &mut self,
        connection: &Connection,
        end: i64,
        changes: &mut Changes,
    ) -> Result<(), StoreError> {
        loop {
            let mut query = connection
                .prepare_cached(select_rows!("line > +?2 AND line < +?3 ORDER BY line"))?;
            let (mut page, mut bytes) = (Vec::<KeptRow>::new(), 0);
            for row in query.query_map([self.source, self.through, end], KeptRow::of)? {
                let row = row?;
                let is_apart = page.last().is_some_and(|last| last.read_on != row.read_on);
                if is_apart || page.len() == PAGE_ROWS || bytes > PAGE_BYTES {
                    break;
                }
                bytes += row.lines.text.len();
                page.push(row);
            }
            let Some(last) = page.last() else { return Ok(()) };
            let (after, last) = (self.through, last.lines.first.cast_signed());
            let deleted = "SELECT line FROM statistician_deleted WHERE source = ?1 AND line > +?2 AND line < +?3";
            let mut deleted = connection.prepare_cached(deleted)?;
            let mut rest = &page[..];
            // The details of a deleted block must join no other.
            for line in deleted.query_map([self.source, after, last], |row| row.get::<_, i64>(0))? {
                let line = line?.cast_unsigned();
                let before;
                (before, rest) = rest.split_at(rest.partition_point(|row| row.lines.first < line));
                self.show(connection, before, !self.book.is_table(), changes)?;
                self.next = self.next.max(line + 1);
            }
            self.show(connection, rest, false, changes)?;
            self.through = last;
        }
    }

    /// Shows the context rows of one date, and writes what it tells.
    fn show(
        &mut self,
        connection: &Connection,
        rows: &[KeptRow],
        then_ends: bool,
        changes: &mut Changes,
    ) -> Result<(), StoreError> {
        let (book, next) = (self.book, &mut self.next);
        self.untold.extend(rows.iter().map(|row| (row.lines.first, row.is_matched)));
        // Stamps without a year must not move to a later one because time has passed.
        let clock = &mut self.context.timeline.clock;
        clock.as_of = rows.first().map(|row| row.read_on).or(clock.as_of);
        let lines = rows.iter().flat_map(|row| {
            // Blank lines are not kept, but they part tables.
            let blanks = if book.is_table() { *next..row.lines.first } else { 0..0 };
            let first = row.lines.lines().next();
            *next = row.lines.first.max(*next) + first.map_or(1, |line| line.count);
            let is_outside = book.boundary.is_some() && !row.is_framed;
            let flaw =
                first.and_then(|line| line.flaw).or(is_outside.then_some(Flaw::OutsideRecord));
            blanks.map(|number| Line::new(number, "")).chain([Line { flaw, ..row.lines.whole() }])
        });
        let (mut told, mut columns, declared) = (Vec::new(), Vec::new(), &mut self.declared);
        let mut take = |line: Line<'_>, outcome: Outcome<'_>| match outcome {
            Outcome::Blank => {}
            Outcome::Unmatched => told.push((line.number, None, None)),
            Outcome::Passed => told.push((line.number, Some(PASSED), None)),
            Outcome::Record(found, values, None) => {
                let kind = &book.kinds()[found.kind];
                told.push((line.number, Some(kind.name()), json(kind.names().iter().zip(values))));
            }
            Outcome::Record(found, values, Some(mapping)) => {
                let cells = || mapping.columns.iter().map(|(name, at)| (&**name, &values[*at]));
                if declared.replace(mapping.clone()).is_none_or(|last| !Arc::ptr_eq(&last, mapping))
                {
                    columns.extend(cells().map(column));
                }
                told.push((line.number, Some(book.kinds()[found.kind].name()), json(cells())));
            }
        };
        self.context.read(book, lines, &mut take);
        if then_ends {
            self.context.flush(book, true, &mut take);
        }
        if !columns.is_empty() {
            let kind = book.kinds()[0].name();
            if catalog::declare_more(connection, Some(self.book_id), kind, columns)? {
                catalog::check_width(connection, kind)?;
                views::refresh(connection)?;
            }
        }
        for told in told {
            // An earlier row that it has said nothing of is part of a block, or of a row of a table.
            while told.1.is_some()
                && let Some((earlier, _)) = self.untold.front().filter(|row| row.0 < told.0)
            {
                self.write(connection, (*earlier, Some(PASSED), None), changes)?;
            }
            self.write(connection, told, changes)?;
        }
        Ok(())
    }

    fn write(
        &mut self,
        connection: &Connection,
        (line, kind, fields): Told<'_>,
        changes: &mut Changes,
    ) -> Result<(), StoreError> {
        let place = self.untold.binary_search_by_key(&line, |row| row.0).ok();
        let was_matched =
            place.and_then(|place| self.untold.remove(place)).is_some_and(|row| row.1);
        let update = "UPDATE statistician_records SET kind = ?3, fields = ?4
                      WHERE source = ?1 AND line = +?2 AND (kind, fields) IS NOT (?3, ?4)";
        let values = (self.source, line.cast_signed(), kind, fields);
        changes.changed += connection.prepare_cached(update)?.execute(values)? as u64;
        changes.records_after += u64::from(kind.is_some());
        changes.records_kept += u64::from(kind.is_some() && was_matched);
        Ok(())
    }
}

fn json<'v>(fields: impl Iterator<Item = (&'v str, &'v Value<'v>)>) -> Option<String> {
    let mut json = Vec::with_capacity(128);
    serde_json::Serializer::new(&mut json)
        .collect_map(fields.map(|it| (it.0, Exact(it.1))))
        .ok()?;
    String::from_utf8(json).ok()
}

/// A column of a table, as far as its first cell tells.
fn column((name, value): (&str, &Value<'_>)) -> Declared {
    Declared {
        name: Some(name.into()),
        variant: None,
        is_wide: matches!(value, Value::Int(_) | Value::LargeInt(_)),
        has_fraction: matches!(value, Value::Timestamp(_)),
    }
}
