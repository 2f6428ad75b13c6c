//! The lines that a source has kept, or has had until they were deleted.

use rusqlite::{Connection, OptionalExtension};

/// FNV-1a. It is part of the file format.
pub(super) fn digest(text: &str) -> i64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    text.bytes().fold(0xcbf2_9ce4_8422_2325, step).cast_signed()
}

/// A line of a source.
pub(super) struct Kept {
    pub number: i64,
    pub content: Content,
    /// If it had no line end, the bytes at its start that the rest of it cannot change.
    pub settled_bytes: Option<usize>,
}

pub(super) enum Content {
    Text(String),
    /// The digest of the text, or of its settled start if it had no line end.
    Deleted(i64),
}

impl Kept {
    /// The first line of `source` after the line `after`.
    pub fn next(
        connection: &Connection,
        source: i64,
        after: i64,
    ) -> rusqlite::Result<Option<Self>> {
        let mut query = connection.prepare_cached(
            "SELECT line, text, NULL, (SELECT settled_bytes FROM statistician_sources WHERE id = ?1 AND unended_line = line)
             FROM statistician_records WHERE source = ?1 AND line > ?2
             UNION ALL
             SELECT line, NULL, digest, (SELECT settled_bytes FROM statistician_sources WHERE id = ?1 AND unended_line = line)
             FROM statistician_deleted WHERE source = ?1 AND line > ?2
             ORDER BY line LIMIT 1",
        )?;
        let kept = query.query_row([source, after], |row| {
            let content = match row.get(1)? {
                Some(text) => Content::Text(text),
                None => Content::Deleted(row.get(2)?),
            };
            let settled_bytes = row.get::<_, Option<u32>>(3)?.map(|bytes| bytes as usize);
            Ok(Self { number: row.get(0)?, content, settled_bytes })
        });
        kept.optional()
    }

    /// Whether two sources have the same lines up to the line `through`.
    pub fn agree(
        connection: &Connection,
        sources: [i64; 2],
        through: i64,
    ) -> rusqlite::Result<bool> {
        let mut after = 0;
        while after < through {
            let [one, other] = sources.map(|source| Self::next(connection, source, after));
            match (one?, other?) {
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
                digest(self.settled_bytes.and_then(|bytes| text.get(..bytes)).unwrap_or(text))
            }
            Content::Deleted(digest) => *digest,
        }
    }

    pub fn is(&self, text: &str) -> bool {
        match &self.content {
            Content::Text(kept) => kept == text,
            Content::Deleted(kept) => *kept == digest(text),
        }
    }

    /// Whether it had no line end, and may have become `text` when the rest of it was written.
    pub fn is_start_of(&self, text: &str) -> bool {
        let start = self.settled_bytes.and_then(|bytes| text.get(..bytes));
        start.is_some_and(|start| digest(start) == self.digest())
    }
}
