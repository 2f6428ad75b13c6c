//! Which stock format a log is in.
//!
//! Every book reads the sample. Of those that take most of it, the most specific wins: HAProxy's
//! lines are syslog too, but its own book finds three times as many values in them.

use std::cmp::Reverse;

use super::Format;
use crate::book::Book;
use crate::input::Lines;
use crate::schema::Value;

/// The most lines that [`detect`] looks at.
pub const SAMPLE_LINES: usize = 200;

/// The name of a kind that takes what is left over, and so is no sign of its format.
const CATCH_ALL: &str = "Other";

/// How a book read the sample. Blank lines count nowhere.
#[derive(Default)]
struct Score {
    /// The lines of its records.
    taken: usize,
    /// Those of them that ran on unindented in a text field, as any line at all would have.
    run_on: usize,
    /// Those of them in the kind that takes what is left over.
    left_over: usize,
    /// For each other record, its number of values and its rule.
    records: Vec<(usize, usize)>,
}

/// Finds the stock format of a log from its first 200 lines, if one takes most of them.
pub fn detect(lines: impl IntoIterator<Item: AsRef<str>>) -> Option<Format> {
    let lines: Vec<_> = lines.into_iter().take(SAMPLE_LINES).collect();
    best_fit(&lines.iter().map(AsRef::as_ref).collect::<Vec<_>>()).map(|(format, ..)| format)
}

/// Whether a format takes nearly all of a sample.
#[cfg(feature = "logs")]
pub(crate) fn fits(format: Format, lines: &[String]) -> bool {
    let score = Score::of(format.loaded(), &lines.join("\n"), lines.len());
    score.is_some_and(|score| score.fits(lines.len()) && 10 * score.taken >= 9 * lines.len())
}

/// The format, with an envelope for a book of this log's own messages: that of the format, or else
/// the rule that took most of the sample, if its last field is the `message`.
#[cfg(feature = "suggest")]
pub(crate) fn detect_with_envelope(lines: &[&str]) -> Option<(Format, Option<String>)> {
    let (format, book, score) = best_fit(&lines[..lines.len().min(SAMPLE_LINES)])?;
    let envelope = book.envelope().map(String::from);
    Some((format, envelope.or_else(|| as_envelope(&book, score.commonest_rule()?))))
}

fn best_fit(lines: &[&str]) -> Option<(Format, Book, Score)> {
    let total = lines.iter().filter(|line| !line.trim().is_empty()).count();
    let sample = lines.join("\n");
    let scored = Format::all().iter().filter_map(|format| {
        let book = format.book();
        let score = Score::of(&book, &sample, total).filter(|score| score.fits(total))?;
        Some((*format, book, score))
    });
    let mut fitting: Vec<_> = scored.collect();
    // Being specific is worth a few stray lines, but not a large part of the log.
    let most = fitting.iter().map(|(.., score)| score.certain()).max()?;
    fitting.retain(|(.., score)| 10 * score.certain() >= 9 * most);
    fitting
        .into_iter()
        .min_by_key(|(.., score)| Reverse((score.median_values(), score.records.len())))
}

impl Score {
    /// `None` as soon as half of the `total` lines are unmatched.
    fn of(book: &Book, sample: &str, total: usize) -> Option<Self> {
        let (mut score, mut unmatched) = (Self::default(), 0);
        let mut records = Lines::new(sample.as_bytes()).framed_by(book);
        while let Some(record) = records.next_line().ok()? {
            let lines = record.text().lines().filter(|line| !line.trim().is_empty()).count();
            let mut values = Vec::new();
            let Some(found) = book.parse_line_into(record, &mut values).filter(|_| lines > 0)
            else {
                unmatched += lines;
                if 2 * unmatched >= total {
                    return None;
                }
                continue;
            };
            score.taken += lines;
            if book.kinds()[found.kind].name() == CATCH_ALL {
                score.left_over += lines;
                continue;
            }
            let texts = values.iter().filter_map(Value::as_str);
            let later_lines = texts.flat_map(|text| text.lines().skip(1));
            let is_unindented = |line: &&str| line.starts_with(|c: char| !c.is_whitespace());
            score.run_on += later_lines.filter(is_unindented).count().min(lines - 1);
            score.records.push((values.iter().filter(|it| !it.is_null()).count(), found.rule));
        }
        Some(score)
    }

    /// The lines that show the format. One stamped line before a page of prose has few of them.
    fn certain(&self) -> usize {
        self.taken - self.run_on
    }

    fn fits(&self, total: usize) -> bool {
        2 * (self.taken - self.left_over) > total && 5 * self.certain() >= total
    }

    fn median_values(&self) -> usize {
        let mut counts: Vec<usize> = self.records.iter().map(|record| record.0).collect();
        counts.sort_unstable();
        counts.get(counts.len() / 2).copied().unwrap_or(0)
    }

    #[cfg(feature = "suggest")]
    fn commonest_rule(&self) -> Option<usize> {
        let rules = || self.records.iter().map(|record| record.1);
        rules().max_by_key(|rule| rules().filter(|other| other == rule).count())
    }
}

/// A rule that ends in its message, with the types that only the other rules of its kind write.
#[cfg(feature = "suggest")]
fn as_envelope(book: &Book, rule: usize) -> Option<String> {
    let rule = book.rules().compiled()[rule].rule();
    rule.named().last().filter(|(name, _)| *name == "message")?;
    let mut text = rule.text.clone();
    for field in rule.placeholders.iter().rev() {
        let (ty, end) = (field.ty.name(), field.span.end - 1);
        if !field.is_typed && ty != "text" {
            text.insert_str(end, &format!(":{ty}"));
        }
    }
    Some(text)
}
