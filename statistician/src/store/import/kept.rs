//! The lines that a source has kept, or has had until they were deleted.

use std::collections::VecDeque;

use jiff::civil::Date;
use rusqlite::{Connection, OptionalExtension};

use super::rows::{KeptRow, select_rows};
use crate::input::origin::Origin;
use crate::input::{Flaw, Line};
use crate::store::db::digest::digest;

/// The most rows, and about the most bytes, that are read ahead.
const PAGE_ROWS: usize = 256;
const PAGE_BYTES: usize = 64 * 1024;

/// A container's line is known by its stamp, which all its parts leave as it is.
pub(super) fn digest_of(line: Line<'_>, settled: Option<&str>) -> i64 {
    match line.origin {
        Some(origin) => digest(&origin.to_string()),
        None => digest(settled.unwrap_or(line.text)),
    }
}

/// Walks through the lines of a source in the order of their numbers, however its rows join them.
pub(super) struct KeptLines {
    pub source: i64,
    pub ahead: VecDeque<Kept>,
    /// All rows that start up to this line have been read. `None` before the first.
    read_through: Option<i64>,
    /// The rows for the next read. Most walks end at once, so it starts small.
    page: usize,
    /// The source's line without a line end, and its settled bytes.
    unended: Option<(i64, u32)>,
}

/// A line of a source.
pub(super) struct Kept {
    pub number: i64,
    pub content: Content,
    /// If it had no line end, the bytes at its start that the rest of it cannot change.
    pub settled_bytes: Option<usize>,
}

pub(super) enum Content {
    Text(KeptText),
    /// The digest of the text, or of its settled start if it had no line end.
    Deleted(i64),
}

pub(super) struct KeptText {
    text: String,
    count: u64,
    flaw: Option<Flaw>,
    origin: Option<Origin>,
    pub past: Past,
}

/// What the store has of a line besides its text.
#[derive(Clone, Copy)]
pub(super) struct Past {
    /// The row that it starts, and whether that is matched.
    pub row: Option<(i64, bool)>,
    pub read_on: Date,
}

impl KeptLines {
    pub fn of(source: i64) -> Self {
        Self { source, ahead: VecDeque::new(), read_through: None, page: 1, unended: None }
    }

    /// Whether `source` has a line after the line `after`.
    pub fn exist_after(connection: &Connection, source: i64, after: i64) -> rusqlite::Result<bool> {
        Ok(Self::of(source).after(connection, after)?.is_some())
    }

    /// The first line after the line `after` that is not blank. `after` must not be less than in the
    /// last call.
    pub fn after(
        &mut self,
        connection: &Connection,
        mut after: i64,
    ) -> rusqlite::Result<Option<&Kept>> {
        while let Some(kept) = self.any_after(connection, after)?
            && kept.line().is_some_and(|line| line.is_blank())
        {
            after = kept.number;
        }
        Ok(self.ahead.front())
    }

    /// As [`after`](Self::after), with the blank lines inside records.
    pub fn any_after(
        &mut self,
        connection: &Connection,
        after: i64,
    ) -> rusqlite::Result<Option<&Kept>> {
        loop {
            while self.ahead.pop_front_if(|kept| kept.number <= after).is_some() {}
            let next = self.ahead.front().map_or(i64::MAX, |kept| kept.number);
            match self.read_through {
                Some(through) if next <= through => return Ok(self.ahead.front()),
                Some(through) => self.read_page(connection, through)?,
                None => self.start(connection, after)?,
            }
        }
    }

    fn start(&mut self, connection: &Connection, after: i64) -> rusqlite::Result<()> {
        let query = "SELECT unended_line, settled_bytes FROM statistician_sources
                     WHERE id = ?1 AND unended_line NOT NULL AND settled_bytes NOT NULL";
        let mut query = connection.prepare_cached(query)?;
        self.unended = query.query_row([self.source], |row| row.try_into()).optional()?;
        if after > 0 {
            KeptRow::across(connection, self.source, after)?.iter().for_each(|row| self.add(row));
        }
        self.read_page(connection, after)
    }

    fn read_page(&mut self, connection: &Connection, after: i64) -> rusqlite::Result<()> {
        let mut query = connection.prepare_cached(select_rows!(
            "line > +?2 UNION ALL SELECT line, digest, NULL, NULL, NULL, NULL, NULL
             FROM statistician_deleted WHERE source = ?1 AND line > +?2 ORDER BY line"
        ))?;
        let (mut rows, mut bytes) = (query.query([self.source, after])?, 0);
        for _ in 0..self.page {
            let Some(row) = rows.next()? else {
                self.read_through = Some(i64::MAX);
                break;
            };
            let number = row.get(0)?;
            self.read_through = Some(number);
            match row.get_ref(3)?.as_bytes_or_null()? {
                None => self.push(number, Content::Deleted(row.get(1)?)),
                Some(text) => {
                    bytes += text.len();
                    self.add(&KeptRow::of(row)?);
                }
            }
            if bytes > PAGE_BYTES {
                break;
            }
        }
        self.page = PAGE_ROWS.min(self.page * 4);
        Ok(())
    }

    fn add(&mut self, row: &KeptRow) {
        let mut starts = Some((row.id, row.is_matched));
        for Line { number, text, count, flaw, origin } in row.lines.lines() {
            let past = Past { row: starts.take(), read_on: row.read_on };
            let text = KeptText { text: text.into(), count, flaw, origin: origin.copied(), past };
            self.push(number.cast_signed(), Content::Text(text));
        }
    }

    fn push(&mut self, number: i64, content: Content) {
        let settled_bytes = self.unended.filter(|it| it.0 == number).map(|it| it.1 as usize);
        let place = match self.ahead.back() {
            Some(last) if last.number > number => {
                self.ahead.partition_point(|it| it.number < number)
            }
            _ => self.ahead.len(),
        };
        self.ahead.insert(place, Kept { number, content, settled_bytes });
    }

    /// Whether two sources have the same lines up to the line `through`.
    pub fn agree(
        connection: &Connection,
        sources: [i64; 2],
        through: i64,
    ) -> rusqlite::Result<bool> {
        let (mut after, [mut one, mut other]) = (0, sources.map(KeptLines::of));
        while after < through {
            match (one.after(connection, after)?, other.after(connection, after)?) {
                (Some(one), Some(other))
                    if (one.number, one.digest()) == (other.number, other.digest()) =>
                {
                    after = one.number
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}

impl Kept {
    /// `None` if it has been deleted.
    pub fn line(&self) -> Option<Line<'_>> {
        let Content::Text(KeptText { text, count, flaw, origin, .. }) = &self.content else {
            return None;
        };
        let (number, origin) = (self.number.cast_unsigned(), origin.as_ref());
        Some(Line { number, text, count: *count, flaw: *flaw, origin })
    }

    /// What stands for the line once it is deleted.
    pub fn digest(&self) -> i64 {
        match &self.content {
            Content::Text(KeptText { text, origin, .. }) => {
                let line = Line { origin: origin.as_ref(), ..Line::new(0, text) };
                digest_of(line, self.settled_bytes.and_then(|bytes| text.get(..bytes)))
            }
            Content::Deleted(digest) => *digest,
        }
    }

    pub fn is(&self, line: Line<'_>) -> bool {
        match &self.content {
            Content::Text(kept) => kept.text == line.text && kept.origin.as_ref() == line.origin,
            Content::Deleted(kept) => *kept == digest_of(line, None),
        }
    }

    /// Whether it had no line end, and may have become `text` when the rest of it was written.
    pub fn is_start_of(&self, text: &str) -> bool {
        let start = self.settled_bytes.and_then(|bytes| text.get(..bytes));
        start.is_some_and(|start| digest(start) == self.digest())
    }
}
