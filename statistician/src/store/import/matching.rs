//! Matches the rows of one source in order, wherever in the source that begins.
//!
//! A stamp in the hour that repeats in autumn depends on the records before it. Only when the first
//! stamp is such a one are those read again, back to the last whose stamp is not.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use rusqlite::Connection;
use serde::Serializer;

use super::rows::{KeptRow, select_rows};
use crate::book::Book;
use crate::convert::Timeline;
use crate::input::Line;
use crate::schema::{Kind, Value};
use crate::store::db::json::Exact;

pub(super) struct Matching<'b> {
    pub book: &'b Book,
    pub source: i64,
    pub timeline: Timeline,
    /// Whether the timeline knows all that it needs of the earlier rows.
    is_caught_up: bool,
}

impl<'b> Matching<'b> {
    pub fn new(book: &'b Book, source: i64, zone: Option<TimeZone>) -> Self {
        let mut timeline = book.timeline();
        timeline.clock.zone = zone;
        Self { book, source, timeline, is_caught_up: false }
    }

    /// The kind of a row and its fields as JSON, if a rule takes it.
    pub fn record<'j>(
        &mut self,
        connection: &Connection,
        line: Line<'_>,
        read_on: Date,
        json: &'j mut Vec<u8>,
    ) -> rusqlite::Result<Option<(&'b str, &'j str)>> {
        let mut values = Vec::with_capacity(16);
        let mut kind = self.parse(line, read_on, &mut values);
        if !self.is_caught_up
            && let Some(is_in_doubt) = self.timeline.starts_in_doubt()
        {
            self.is_caught_up = true;
            if is_in_doubt {
                self.catch_up(connection, line.number.cast_signed())?;
                kind = self.parse(line, read_on, &mut values);
            }
        }
        Ok(kind.and_then(|kind| {
            json.clear();
            let fields = kind.names().iter().zip(values.iter().map(Exact));
            serde_json::Serializer::new(&mut *json).collect_map(fields).ok()?;
            Some((kind.name(), str::from_utf8(json).ok()?))
        }))
    }

    fn parse<'l>(
        &mut self,
        line: Line<'l>,
        read_on: Date,
        values: &mut Vec<Value<'l>>,
    ) -> Option<&'b Kind> {
        // Stamps without a year must not move to a later one because time has passed.
        self.timeline.clock.as_of = Some(read_on);
        let found = self.book.parse_with(line, values, &self.timeline.clock);
        self.timeline.end_line(line.number, found.is_some());
        Some(&self.book.kinds()[found?.kind])
    }

    /// Starts the timeline anew, and shows it the records that matter to the line `before`.
    fn catch_up(&mut self, connection: &Connection, before: i64) -> rusqlite::Result<()> {
        let (source, zone) = (self.source, self.timeline.clock.zone.clone());
        let fresh = || Self::new(self.book, source, zone.clone());
        let show = |to: &mut Self, row: &KeptRow| {
            _ = to.parse(row.lines.whole(), row.read_on, &mut Vec::new())
        };
        let mut backwards =
            connection.prepare(select_rows!("line < +?2 AND kind NOT NULL ORDER BY line DESC"))?;
        let mut start = 1;
        for row in backwards.query_map([source, before], KeptRow::of)? {
            let (row, mut alone) = (row?, fresh());
            show(&mut alone, &row);
            if alone.timeline.starts_in_doubt() == Some(false) {
                start = row.lines.first.cast_signed();
                break;
            }
        }
        let mut replayed = fresh();
        let mut forwards = connection
            .prepare(select_rows!("line >= +?2 AND line < +?3 AND kind NOT NULL ORDER BY line"))?;
        for row in forwards.query_map([source, start, before], KeptRow::of)? {
            show(&mut replayed, &row?);
        }
        self.timeline = replayed.timeline;
        Ok(())
    }
}
