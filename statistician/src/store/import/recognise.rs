//! Tells from its content whether an input has been imported before.
//!
//! The input is compared with one source, line by line. Only where they differ is an index asked
//! for a rival that has the line, so the work does not grow with the number of sources.

use rusqlite::{Connection, params};

use super::joined::is_skip_note;
use super::kept::{Kept, KeptLines, digest_of};
use crate::input::line::SKIP_NOTE;
use crate::input::{Batch, Line};
use crate::store::db::schema::HEAD_LINES;

#[derive(Default)]
pub(super) struct Recogniser {
    /// Sources that have had every line of the input so far.
    candidates: Vec<KeptLines>,
    /// The number of the last line that they all have.
    pub matched_through: i64,
}

/// A line of the input that is not blank.
#[derive(Clone, Copy)]
pub(super) struct Incoming<'l> {
    pub line: Line<'l>,
    /// If it has no line end, the start of it that the rest cannot change.
    pub settled: Option<&'l str>,
    /// The path of the input.
    pub path: &'l str,
}

impl<'l> Incoming<'l> {
    pub fn of(batch: &Batch, line: Line<'l>, path: &'l str) -> Self {
        let unended = batch.unended.as_ref().filter(|unended| unended.0 == line.number);
        let settled = unended.map(|(_, start)| {
            match line.text.get(..start.trim_start_matches('\u{feff}').len()) {
                _ if line.is_too_long() => line.text,
                // The line may yet prove blank.
                Some(start) if statistician_syntax::trim(start).is_empty() => "",
                start => start.unwrap_or(line.text),
            }
        });
        Self { line, settled, path }
    }
}

/// What a line of the input turns out to be.
pub(super) enum Verdict {
    /// A source has it.
    Known,
    /// It comes after the last line of this source.
    Grown(i64),
    /// It replaces a line of this source that was not whole. Any lines after it are still open.
    Mends { source: i64, line: i64 },
    /// No source has it, though this one, if any, has every line before it.
    Diverges(Option<i64>),
}

/// How a line of the input compares with the next of a source, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Same,
    /// It is the whole of the line with this number.
    Completes(i64),
    /// The source has no more lines.
    Beyond,
    Different,
}

impl Recogniser {
    /// Goes on after the line `through` of a source.
    pub fn within(source: i64, through: i64) -> Self {
        Self { candidates: vec![KeptLines::of(source)], matched_through: through }
    }

    /// The source that has every line so far, if there have been lines.
    pub fn source(&self) -> Option<i64> {
        self.candidates.first().map(|lines| lines.source)
    }

    /// Forgets what it has read ahead, for another program may have changed that.
    pub fn refresh(&mut self) {
        self.candidates.iter_mut().for_each(|lines| *lines = KeptLines::of(lines.source));
    }

    /// Judges the next line.
    pub fn judge(
        &mut self,
        connection: &Connection,
        incoming: Incoming<'_>,
    ) -> rusqlite::Result<Verdict> {
        let (through, source) = (self.matched_through, self.source());
        let compare = |mut lines: KeptLines| {
            compare(connection, &mut lines, through, incoming).map(|likeness| (likeness, lines))
        };
        let mut found: Vec<_> =
            self.candidates.drain(..).map(compare).collect::<rusqlite::Result<_>>()?;
        // A line that was skipped fits many sources, and all of them must stay in the running.
        let is_skipped = incoming.line.is_too_long();
        let is_decided = |found: &(Likeness, KeptLines)| {
            matches!(found.0, Likeness::Same | Likeness::Beyond) && !is_skipped
        };
        if !found.iter().any(is_decided) {
            self.each_rival(connection, incoming, |rival| {
                if found.iter().any(|found| found.1.source == rival) {
                    return Ok(false);
                }
                let compared = compare(KeptLines::of(rival))?;
                let is_fit = compared.0 < Likeness::Beyond
                    && source.map_or(Ok(true), |source| {
                        Kept::agree(connection, [source, rival], through)
                    })?;
                let is_enough = is_fit && is_decided(&compared);
                found.extend(is_fit.then_some(compared));
                Ok(is_enough)
            })?;
        }
        found.sort_unstable_by_key(|found| (found.0, found.1.source));
        let verdict = match found.first().map(|found| (found.0, found.1.source)) {
            Some((Likeness::Same, _)) => {
                found.retain(|found| found.0 == Likeness::Same);
                Verdict::Known
            }
            Some((Likeness::Completes(line), source)) => {
                found.truncate(1);
                Verdict::Mends { source, line }
            }
            Some((Likeness::Beyond, source)) => return Ok(Verdict::Grown(source)),
            _ => return Ok(Verdict::Diverges(source)),
        };
        self.candidates = found.into_iter().map(|found| found.1).collect();
        self.matched_through = incoming.line.number().cast_signed();
        Ok(verdict)
    }

    /// Visits the other sources that may have this line, until `visit` says that it has enough.
    fn each_rival(
        &self,
        connection: &Connection,
        Incoming { line, settled, .. }: Incoming<'_>,
        mut visit: impl FnMut(i64) -> rusqlite::Result<bool>,
    ) -> rusqlite::Result<()> {
        const ALL: &str = "SELECT id FROM statistician_sources WHERE book NOT NULL";
        // No text holds the byte FF, so it ends the range of those with one start. The byte 0B
        // does so for the records with one first line.
        const LIKELY: &str = "SELECT s.id FROM (
                SELECT source FROM statistician_records WHERE line <= 64 AND line = ?1
                    AND text >= ?2 AND text <= ?2 || CASE WHEN ?3 THEN x'ff' ELSE x'0b' END
                UNION ALL SELECT source FROM statistician_records INDEXED BY statistician_records_across_head
                    WHERE line <= 64 AND last_line > line AND last_line >= ?1 AND +line < ?1 AND ?1 > 1
                UNION ALL SELECT source FROM statistician_records WHERE line <= 64 AND line = ?1
                    AND text >= ?4 AND text <= ?4 || x'ff'
                UNION ALL SELECT source FROM statistician_deleted WHERE line = ?1
                UNION ALL SELECT id FROM statistician_sources WHERE unended_line > ?5 AND unended_line <= ?1
            ) CROSS JOIN statistician_sources s ON s.id = source WHERE s.book NOT NULL";
        let (number, start) = (line.number().cast_signed(), settled.unwrap_or(line.text()));
        let likely = params![number, start, settled.is_some(), SKIP_NOTE, self.matched_through];
        let is_indexed = number <= HEAD_LINES
            && !line.is_too_long()
            && !start.is_empty()
            && line.origin.is_none();
        let (sql, values) = if is_indexed { (LIKELY, likely) } else { (ALL, params![]) };
        for rival in connection.prepare_cached(sql)?.query_map(values, |row| row.get(0))? {
            if visit(rival?)? {
                break;
            }
        }
        Ok(())
    }
}

/// Compares a line with the first of a source after the line `through`.
fn compare(
    connection: &Connection,
    lines: &mut KeptLines,
    through: i64,
    Incoming { line, settled, path }: Incoming<'_>,
) -> rusqlite::Result<Likeness> {
    let source = lines.source;
    let Some(kept) = lines.after(connection, through)? else {
        return Ok(Likeness::Beyond);
    };
    let number = line.number().cast_signed();
    let is_aligned = kept.number == number;
    if is_aligned && kept.is(line) {
        return Ok(Likeness::Same);
    }
    if let (true, Some(own), Some(other)) = (is_aligned, line.origin, kept.origin) {
        let is_shorter = kept.text().is_some_and(|text| line.text.len() < text.len());
        if kept.digest() != digest_of(line, None) {
            return Ok(Likeness::Different);
        } else if own.is_partial && (!other.is_partial || is_shorter) {
            return Ok(Likeness::Same);
        } else if other.is_partial {
            return Ok(Likeness::Completes(number));
        }
    }
    // A line that cannot be compared is taken on trust only where something else agrees.
    let is_trusted = through > 0
        || connection
            .prepare_cached("SELECT 1 FROM statistician_sources WHERE id = ?1 AND path = ?2")?
            .exists((source, path))?;
    // Half a character or control sequence alone may turn out to be a blank line.
    let completes = match kept.settled_bytes {
        Some(0) => is_trusted && kept.number <= number,
        _ => is_aligned && kept.is_start_of(settled.unwrap_or(line.text())),
    };
    let is_older_copy = match (settled, kept.text()) {
        (None, _) => false,
        (Some(""), _) => is_trusted && kept.number >= number,
        (Some(start), Some(text)) => is_aligned && text.starts_with(start),
        (Some(_), None) => is_aligned && is_trusted,
    };
    let was_skipped = kept.text().is_some_and(is_skip_note);
    Ok(if is_aligned && is_trusted && line.is_too_long() {
        Likeness::Same
    } else if completes || is_aligned && is_trusted && was_skipped && !is_older_copy {
        Likeness::Completes(kept.number)
    } else if is_older_copy {
        Likeness::Same
    } else {
        Likeness::Different
    })
}
