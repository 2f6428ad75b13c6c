//! How well a book reads a sample of a log.

use std::ops::Range;

use crate::book::Book;
use crate::input::Lines;
use crate::schema::Value;

/// The name of a kind that takes what is left over, and so is no sign of its format.
const CATCH_ALL: &str = "Other";

/// Blank lines count nowhere.
#[derive(Default)]
pub(super) struct Score {
    /// The lines of the sample.
    pub total: usize,
    /// The lines of its records.
    pub taken: usize,
    /// Those of them that ran on unindented in a text field, as any line at all would have.
    run_on: usize,
    pub takes_first_line: bool,
    /// The records that are a sign of the format.
    signs: Vec<Sign>,
}

struct Sign {
    /// Its lines, counted from the first of the sample.
    lines: Range<usize>,
    values: usize,
}

impl Score {
    /// `None` as soon as two thirds of the `total` lines are no sign of the format, or it can no
    /// longer take `least` lines.
    pub fn of(book: &Book, sample: &str, total: usize, least: usize) -> Option<Self> {
        let (mut score, mut seen, mut others) = (Self { total, ..Self::default() }, 0, 0);
        let mut records = Lines::new(sample.as_bytes()).framed_by(book);
        while let Some(record) = records.next_line().ok()? {
            let lines: usize = record.text().lines().filter(|it| !it.trim().is_empty()).count();
            let mut values: Vec<Value<'_>> = Vec::new();
            let found = book.parse_line_into(record, &mut values).filter(|_| lines > 0);
            score.takes_first_line |= found.is_some() && seen == 0;
            score.taken += if found.is_some() { lines } else { 0 };
            seen += lines;
            if !found.is_some_and(|found| is_sign(book, found.kind, &values)) {
                others += lines;
                if 3 * others > 2 * total || seen - score.taken + least > total {
                    return None;
                }
                continue;
            }
            let later_lines = values.iter().filter_map(Value::as_str).map(|it| it.lines().skip(1));
            let is_unindented = |line: &&str| line.starts_with(|c: char| !c.is_whitespace());
            let run_on = later_lines.map(|lines| lines.filter(is_unindented).count()).max();
            score.run_on += run_on.unwrap_or(0).min(lines - 1);
            score.signs.push(Sign { lines: seen - lines..seen, values: count(&values) });
        }
        Some(score)
    }

    /// The lines that show the format. One stamped line before a page of prose has few of them.
    pub fn certain(&self) -> usize {
        self.taken - self.run_on
    }

    /// Whether more than half of the sample is in the format.
    pub fn fits(&self) -> bool {
        2 * self.signed_lines() > self.total && self.has_share()
    }

    /// Whether a third of it is.
    pub fn has_share(&self) -> bool {
        3 * self.signed_lines() >= self.total.max(1) && 5 * self.certain() >= self.total
    }

    /// Whether four fifths of the sample are in one or another of these formats.
    pub fn fit_together<'s>(scores: impl Iterator<Item = &'s Self>) -> bool {
        let mut is_signed: Vec<bool> = Vec::new();
        for score in scores.filter(|score| score.has_share()) {
            is_signed.resize(score.total, false);
            for line in score.signs.iter().flat_map(|sign| sign.lines.clone()) {
                is_signed.get_mut(line).into_iter().for_each(|it| *it = true);
            }
        }
        5 * is_signed.iter().filter(|it| **it).count() >= 4 * is_signed.len().max(1)
    }

    /// The number of values in the median record, and then the number of records.
    pub fn detail(&self) -> (usize, usize) {
        let mut counts: Vec<usize> = self.signs.iter().map(|sign| sign.values).collect();
        counts.sort_unstable();
        (counts.get(counts.len() / 2).copied().unwrap_or(0), counts.len())
    }

    fn signed_lines(&self) -> usize {
        self.signs.iter().map(|sign| sign.lines.len()).sum()
    }
}

/// A book within another has to add two values, since any program may start a message with `error:`.
fn is_sign(book: &Book, kind: usize, values: &[Value<'_>]) -> bool {
    let kind = &book.kinds()[kind];
    let Some(outer) = book.outer() else { return kind.name() != CATCH_ALL };
    let is_own = |name: &str| outer.kinds().iter().all(|it| it.names().position(name).is_none());
    kind.names().iter().zip(values).filter(|it| is_own(it.0) && !it.1.is_null()).count() >= 2
}

fn count(values: &[Value<'_>]) -> usize {
    values.iter().filter(|value| !value.is_null()).count()
}
