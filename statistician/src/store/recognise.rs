//! Tells from its content whether an input has been imported before.
//!
//! The kept lines are the only state: the input is compared with them line by line.

use rusqlite::{Connection, OptionalExtension, params};

use crate::input::{Line, is_skip_note};

/// An imported source that has had every line of the input so far.
#[derive(Clone, Copy)]
struct Candidate {
    id: i64,
    /// Its last line, if that had no line end when it was read.
    unended_line: Option<i64>,
    has_same_path: bool,
}

pub(super) struct Recogniser {
    candidates: Vec<Candidate>,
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
    Mends(i64),
    /// No source has it, though this one, if any, has every line before it.
    Diverges(Option<i64>),
}

impl Recogniser {
    pub fn new(connection: &Connection, path: &str) -> rusqlite::Result<Self> {
        let mut query = connection.prepare(
            "SELECT id, unended_line, path = ?1 FROM statistician_sources WHERE book NOT NULL",
        )?;
        let candidates = query.query_map([path], |row| {
            Ok(Candidate { id: row.get(0)?, unended_line: row.get(1)?, has_same_path: row.get(2)? })
        })?;
        Ok(Self { candidates: candidates.collect::<Result<_, _>>()?, matched_through: 0 })
    }

    /// The source that has every line so far, if there have been lines.
    pub fn source(&self) -> Option<i64> {
        self.candidates.first().filter(|_| self.matched_through > 0).map(|candidate| candidate.id)
    }

    /// Judges the next line that is not blank.
    pub fn judge(
        &mut self,
        connection: &Connection,
        line: Line<'_>,
        is_unended: bool,
    ) -> rusqlite::Result<Verdict> {
        let mut query = connection.prepare_cached("SELECT line, text FROM statistician_records WHERE source = ?1 AND line > ?2 ORDER BY line LIMIT 1")?;
        let number = line.number().cast_signed();
        let (mut same, mut mendable, mut exhausted) = (Vec::new(), None, None);
        for &candidate in &self.candidates {
            let next = query.query_row(params![candidate.id, self.matched_through], |row| {
                <(i64, String)>::try_from(row)
            });
            // A line that cannot be compared is taken on trust only where something else agrees.
            let is_trusted = self.matched_through > 0 || candidate.has_same_path;
            let is_start_of = |part, whole| is_start_of(part, whole, is_trusted);
            let next = next.optional()?;
            match &next {
                None => exhausted = Some(candidate.id),
                Some((kept_number, _)) if *kept_number != number => {}
                Some((_, kept)) if kept == line.text() => same.push(candidate),
                Some((_, kept)) if is_unended && is_start_of(line.text(), kept) => {
                    same.push(candidate)
                }
                Some(_) if line.is_too_long() && is_trusted => same.push(candidate),
                Some((_, kept)) if is_skip_note(kept) && is_trusted => mendable = Some(candidate),
                Some((_, kept))
                    if candidate.unended_line == Some(number) && is_start_of(kept, line.text()) =>
                {
                    mendable = Some(candidate)
                }
                Some(_) => {}
            }
        }
        let verdict = match (mendable, exhausted) {
            _ if !same.is_empty() => Verdict::Known,
            (Some(candidate), _) => {
                same.push(candidate);
                Verdict::Mends(candidate.id)
            }
            (None, Some(source)) => return Ok(Verdict::Grown(source)),
            (None, None) => return Ok(Verdict::Diverges(self.source())),
        };
        (self.candidates, self.matched_through) = (same, number);
        Ok(verdict)
    }
}

/// Whether `whole` can be what `part` became when the rest of it was written.
fn is_start_of(part: &str, whole: &str, may_have_debris: bool) -> bool {
    // A cut inside a character or a colour sequence leaves up to a few characters of debris.
    let character =
        part.char_indices().rev().take(3).take_while(|(_, last)| !last.is_ascii()).last();
    let without_character = character.map(|(at, _)| &part[..at]);
    let without_sequence =
        part.trim_end_matches(|last: char| last.is_ascii_digit() || last == ';').strip_suffix('[');
    let goes_on = |start: &str| whole.strip_prefix(start).is_some_and(|rest| !rest.is_empty());
    let has_debris = without_sequence.is_some_and(|start| whole.starts_with(start))
        || without_character.is_some_and(goes_on);
    whole.starts_with(part) || may_have_debris && has_debris
}
