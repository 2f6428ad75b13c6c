//! Finding the rows of an imported log by their lines.
//!
//! A row starts after the end of the one before, unless the two streams of a container have written
//! into each other's records. Two that overlap start within `MAX_LINES_APART` of each other.
//!
//! A bound on `line` is written `+?`. Without the sign, SQLite plans the query anew for each value.

use jiff::civil::Date;
use rusqlite::types::Type;
use rusqlite::{Connection, Error, OptionalExtension, Row};

use super::joined::Joined;
use crate::input::framing::streams::MAX_LINES_APART;

/// The start of a query for [`KeptRow::of`], on the source `?1`.
macro_rules! select_rows {
    ($rest:literal) => {
        concat!(
            "SELECT line, id, last_line, text, container, kind NOT NULL, read_on
             FROM statistician_records WHERE source = ?1 AND ",
            $rest
        )
    };
}
pub(super) use select_rows;

/// A row of an imported log.
pub(super) struct KeptRow {
    pub id: i64,
    pub lines: Joined,
    /// Whether it is a record that more lines could have joined.
    pub is_framed: bool,
    pub is_matched: bool,
    /// The date from which stamps without a year get one.
    pub read_on: Date,
}

impl KeptRow {
    pub fn of(row: &Row<'_>) -> rusqlite::Result<Self> {
        let (first, last): (i64, Option<i64>) = (row.get(0)?, row.get(2)?);
        let [from, to] = [first, last.unwrap_or(first)].map(i64::cast_unsigned);
        let lines = Joined::of(from, to, row.get(3)?, row.get_ref(4)?.as_str_or_null()?);
        let read_on = row.get_ref(6)?.as_str()?.parse::<Date>();
        Ok(Self {
            id: row.get(1)?,
            lines: lines.map_err(|it| Error::FromSqlConversionFailure(4, Type::Text, it.into()))?,
            is_framed: last.is_some(),
            is_matched: row.get(5)?,
            read_on: read_on
                .map_err(|it| Error::FromSqlConversionFailure(6, Type::Text, it.into()))?,
        })
    }

    /// The last row of `source` that starts on the line `line` or before.
    pub fn up_to(
        connection: &Connection,
        source: i64,
        line: i64,
    ) -> rusqlite::Result<Option<Self>> {
        let query = select_rows!("line <= +?2 ORDER BY line DESC LIMIT 1");
        connection.prepare_cached(query)?.query_row([source, line], Self::of).optional()
    }

    /// The rows that start on the line `line` or before, and end after it.
    pub fn across(connection: &Connection, source: i64, line: i64) -> rusqlite::Result<Vec<Self>> {
        let query = select_rows!(
            "line <= +?2 AND last_line > ?2 AND line >= (
                 SELECT line - iif(container NOT NULL AND (last_line NOT NULL OR kind IS NULL), ?3, 0)
                 FROM statistician_records WHERE source = ?1 AND line <= +?2 ORDER BY line DESC LIMIT 1
             ) ORDER BY line"
        );
        let values = [source, line, MAX_LINES_APART.cast_signed()];
        connection.prepare_cached(query)?.query_map(values, Self::of)?.collect()
    }

    /// The row that has the line `line`.
    pub fn with(connection: &Connection, source: i64, line: i64) -> rusqlite::Result<Option<Self>> {
        let has_it = |row: &Self| row.lines.lines().any(|it| it.number.cast_signed() == line);
        match Self::across(connection, source, line - 1)?.into_iter().find(has_it) {
            Some(row) => Ok(Some(row)),
            None => Ok(Self::up_to(connection, source, line)?.filter(has_it)),
        }
    }

    /// The rows that a line after `line` may continue: the last, and the last of the other stream
    /// unless that is too old.
    pub fn open_at(connection: &Connection, source: i64, line: i64) -> rusqlite::Result<Vec<Self>> {
        let mut query =
            connection.prepare_cached(select_rows!("line <= +?2 ORDER BY line DESC"))?;
        let mut rows = query.query_map([source, line], Self::of)?;
        let Some(last) = rows.next().transpose()? else { return Ok(Vec::new()) };
        let (start, own) = (last.lines.whole(), last.lines.track().0);
        if start.origin.is_none() {
            return Ok(vec![last]);
        }
        let mut other = Self::across(connection, source, last.lines.first.cast_signed() - 1)?.pop();
        while other.is_none()
            && let Some(row) = rows.next().transpose()?
            && let (index, track) = row.lines.track()
            && !track.is_over_at(start)
        {
            other = Some(row).filter(|_| index != own);
        }
        Ok(other.into_iter().chain([last]).collect())
    }
}
