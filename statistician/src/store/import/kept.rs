//! The lines that a source has kept, or has had until they were deleted.

use std::collections::VecDeque;

use rusqlite::{Connection, OptionalExtension};

use super::joined::KeptRow;
use crate::input::Line;
use crate::input::origin::Origin;
use crate::store::db::digest::digest;

/// A container's line is known by its stamp, which all its parts leave as it is.
pub(super) fn digest_of(line: Line<'_>, settled: Option<&str>) -> i64 {
    match line.origin {
        Some(origin) => digest(&format!("{} {}", origin.time(), origin.stream())),
        None => digest(settled.unwrap_or(line.text)),
    }
}

/// Walks through the lines of a source, however its rows join them.
#[derive(Clone)]
pub(super) struct KeptLines {
    pub source: i64,
    /// The rest of the row that was last read, or `None` before the first.
    ahead: Option<VecDeque<Kept>>,
}

/// A line of a source that is not blank.
#[derive(Clone)]
pub(super) struct Kept {
    pub number: i64,
    pub content: Content,
    pub origin: Option<Origin>,
    /// If it had no line end, the bytes at its start that the rest of it cannot change.
    pub settled_bytes: Option<usize>,
}

#[derive(Clone)]
pub(super) enum Content {
    Text(String),
    /// The digest of the text, or of its settled start if it had no line end.
    Deleted(i64),
}

impl KeptLines {
    pub fn of(source: i64) -> Self {
        Self { source, ahead: None }
    }

    /// The first line after the line `after`, which must not be less than in the last call.
    pub fn after(
        &mut self,
        connection: &Connection,
        after: i64,
    ) -> rusqlite::Result<Option<&Kept>> {
        let source = self.source;
        let ahead = match &mut self.ahead {
            Some(ahead) => ahead,
            none => {
                let row = KeptRow::up_to(connection, source, after)?;
                let row = row.filter(|row| row.lines.last.cast_signed() > after);
                none.insert(Kept::all_of(connection, source, row.as_ref())?)
            }
        };
        while ahead.pop_front_if(|kept| kept.number <= after).is_some() {}
        if ahead.is_empty() {
            let mut next = connection.prepare_cached(
                "SELECT line, iif(last_line > line OR container NOT NULL, NULL, text), NULL,
                     (SELECT settled_bytes FROM statistician_sources WHERE id = ?1 AND unended_line = line)
                 FROM statistician_records WHERE source = ?1 AND line > ?2
                 UNION ALL
                 SELECT line, NULL, digest,
                     (SELECT settled_bytes FROM statistician_sources WHERE id = ?1 AND unended_line = line)
                 FROM statistician_deleted WHERE source = ?1 AND line > ?2
                 ORDER BY line LIMIT 1",
            )?;
            type Columns = (i64, Option<String>, Option<i64>, Option<u32>);
            let next = next.query_row([source, after], |row| Columns::try_from(row)).optional()?;
            let Some((number, text, digest, settled_bytes)) = next else { return Ok(None) };
            let settled_bytes = settled_bytes.map(|bytes| bytes as usize);
            match text.map(Content::Text).or(digest.map(Content::Deleted)) {
                Some(content) => {
                    ahead.push_back(Kept { number, content, origin: None, settled_bytes })
                }
                None => {
                    let row = KeptRow::after(connection, source, after)?;
                    *ahead = Kept::all_of(connection, source, row.as_ref())?;
                }
            }
        }
        Ok(ahead.front())
    }
}

impl Kept {
    /// The lines of a row of `source`.
    pub fn all_of(
        connection: &Connection,
        source: i64,
        row: Option<&KeptRow>,
    ) -> rusqlite::Result<VecDeque<Self>> {
        let Some(row) = row else { return Ok(VecDeque::new()) };
        let (unended, settled_bytes): (Option<i64>, Option<u32>) = connection
            .prepare_cached(
                "SELECT unended_line, settled_bytes FROM statistician_sources WHERE id = ?1",
            )?
            .query_row([source], |row| row.try_into())?;
        let kept = |line: Line<'_>| Self {
            number: line.number.cast_signed(),
            content: Content::Text(line.text.to_owned()),
            origin: line.origin.copied(),
            settled_bytes: settled_bytes
                .filter(|_| unended == Some(line.number.cast_signed()))
                .map(|bytes| bytes as usize),
        };
        Ok(row.lines.lines().filter(|line| !line.is_blank()).map(kept).collect())
    }

    /// Whether `source` has a line after the line `after`.
    pub fn exists_after(
        connection: &Connection,
        source: i64,
        after: i64,
    ) -> rusqlite::Result<bool> {
        let query =
            "SELECT 1 WHERE ?2 < (SELECT max(line) FROM statistician_deleted WHERE source = ?1)
                         OR ?2 < (SELECT coalesce(last_line, line) FROM statistician_records
                                  WHERE source = ?1 ORDER BY line DESC LIMIT 1)";
        connection.prepare_cached(query)?.exists([source, after])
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

    pub fn text(&self) -> Option<&str> {
        if let Content::Text(text) = &self.content { Some(text) } else { None }
    }

    /// What stands for the line once it is deleted.
    pub fn digest(&self) -> i64 {
        match &self.content {
            Content::Text(text) => {
                let line = Line { origin: self.origin.as_ref(), ..Line::new(0, text) };
                digest_of(line, self.settled_bytes.and_then(|bytes| text.get(..bytes)))
            }
            Content::Deleted(digest) => *digest,
        }
    }

    pub fn is(&self, line: Line<'_>) -> bool {
        match &self.content {
            Content::Text(kept) => kept == line.text && self.origin.as_ref() == line.origin,
            Content::Deleted(kept) => *kept == digest_of(line, None),
        }
    }

    /// Whether it had no line end, and may have become `text` when the rest of it was written.
    pub fn is_start_of(&self, text: &str) -> bool {
        let start = self.settled_bytes.and_then(|bytes| text.get(..bytes));
        start.is_some_and(|start| digest(start) == self.digest())
    }
}
