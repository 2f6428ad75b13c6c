//! Tells from its content whether an input has been imported before.
//!
//! The input is compared with one source, line by line. Only where they differ is an index asked
//! for a rival that has the line, so the work does not grow with the number of sources.

use std::collections::HashSet;

use rusqlite::Connection;

use super::compare::{Incoming, Likeness, compare};
use super::kept::KeptLines;
use super::rivals::each_rival;

#[derive(Default)]
pub(super) struct Recogniser {
    /// Sources that have had every line of the input so far.
    candidates: Vec<KeptLines>,
    /// The number of the last line that they all have.
    pub matched_through: i64,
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

impl Recogniser {
    /// Goes on after the line `through` of a source.
    pub fn within(source: i64, through: i64) -> Self {
        Self { candidates: vec![KeptLines::of(source)], matched_through: through }
    }

    /// The source that has every line so far, if there have been lines.
    pub fn source(&self) -> Option<i64> {
        self.candidates.first().map(|lines| lines.source)
    }

    /// The lines that it has read ahead.
    pub fn lines_ahead(&self) -> usize {
        self.candidates.iter().map(|lines| lines.ahead.len()).sum()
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
        if let [only] = &mut self.candidates[..]
            && likeness(connection, only, through, incoming)? == Likeness::Same
            && !incoming.line.is_too_long()
        {
            self.matched_through = incoming.line.number().cast_signed();
            return Ok(Verdict::Known);
        }
        let compare = |mut lines: KeptLines| {
            likeness(connection, &mut lines, through, incoming).map(|likeness| (likeness, lines))
        };
        let mut found: Vec<_> =
            self.candidates.drain(..).map(compare).collect::<rusqlite::Result<_>>()?;
        // A line that was skipped fits many sources, and all of them must stay in the running.
        let decides = |likeness| {
            matches!(likeness, Likeness::Same | Likeness::Beyond) && !incoming.line.is_too_long()
        };
        if !found.iter().any(|found| decides(found.0)) {
            let mut seen: HashSet<_> = found.iter().map(|found| found.1.source).collect();
            each_rival(connection, through, incoming, |rival| {
                if !seen.insert(rival) {
                    return Ok(false);
                }
                let (likeness, lines) = compare(KeptLines::of(rival))?;
                let agree = |source| KeptLines::agree(connection, [source, rival], through);
                let fits = likeness < Likeness::Beyond && source.map_or(Ok(true), agree)?;
                found.extend(fits.then_some((likeness, lines)));
                Ok(fits && decides(likeness))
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
}

/// Compares a line with the first of a source after the line `through`.
fn likeness(
    connection: &Connection,
    lines: &mut KeptLines,
    through: i64,
    incoming: Incoming<'_>,
) -> rusqlite::Result<Likeness> {
    let source = lines.source;
    let Some(kept) = lines.after(connection, through)? else { return Ok(Likeness::Beyond) };
    // Something must agree: earlier lines, or the path.
    let has_path = "SELECT 1 FROM statistician_sources WHERE id = ?1 AND path = ?2";
    let is_trusted =
        through > 0 || connection.prepare_cached(has_path)?.exists((source, incoming.path))?;
    Ok(compare(kept, incoming, is_trusted))
}
