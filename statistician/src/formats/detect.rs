//! Which stock format a log is in.
//!
//! Every book reads the sample. Of those that take most of it, the most specific wins: HAProxy's
//! lines are syslog too, but its own book finds three times as many values in them.

use std::cmp::Reverse;

use super::score::Score;
use super::{Format, tables};

/// The most lines that [`detect`] looks at.
pub const SAMPLE_LINES: usize = 200;

/// The format that is only tried where no other fits.
const GENERIC: &str = "generic";

/// Finds the stock format of a log from its first 200 lines, if one takes most of them.
pub fn detect(lines: impl IntoIterator<Item: AsRef<str>>) -> Option<Format> {
    let lines: Vec<_> = lines.into_iter().take(SAMPLE_LINES).collect();
    let lines: Vec<&str> = lines.iter().map(AsRef::as_ref).collect();
    if let Some(name) = tables::by_directive(&lines) {
        return name.parse().ok();
    }
    let sample = Sample::new(&lines);
    let best: Option<(Format, Score)> = sample.best_fit();
    // A row of a table may well pass for a record, but its header does not.
    let may_have_header: bool = best.as_ref().is_none_or(|best| !best.1.takes_first_line);
    let table = may_have_header.then(|| tables::by_header(&lines)?.parse().ok()).flatten();
    let generic =
        || GENERIC.parse().ok().filter(|it| sample.score(*it).is_some_and(|it| it.fits()));
    table.or(best.map(|best| best.0)).or_else(generic)
}

/// Whether a format takes nearly all of a sample.
#[cfg(feature = "logs")]
pub(crate) fn fits(format: Format, lines: &[String]) -> bool {
    let score = Sample::new(&Vec::from_iter(lines.iter().map(String::as_str))).score(format);
    format.name() != GENERIC && score.is_some_and(|it| it.fits() && 10 * it.taken >= 9 * it.total)
}

struct Sample {
    text: String,
    /// The number of its lines that are not blank.
    total: usize,
}

impl Sample {
    fn new(lines: &[&str]) -> Self {
        let total: usize = lines.iter().filter(|line| !line.trim().is_empty()).count();
        Self { text: lines.join("\n"), total }
    }

    fn score(&self, format: Format) -> Option<Score> {
        Score::of(format.loaded(), &self.text, self.total, 0)
    }

    fn best_fit(&self) -> Option<(Format, Score)> {
        let formats = Format::all().iter().filter(|it| it.name() != GENERIC && !it.is_table());
        // Once a format fits, the others are read only for as long as they may come near it.
        let mut least: usize = 0;
        let scored = formats.filter_map(|format| {
            let score = Score::of(format.loaded(), &self.text, self.total, least)?;
            least = least.max(if score.fits() { 9 * score.certain() / 10 } else { 0 });
            Some((*format, score))
        });
        let (mut fitting, partial): (Vec<_>, Vec<_>) = scored.partition(|it| it.1.fits());
        // A container's log often has two formats, such as nginx's requests and its errors.
        if fitting.is_empty() && Score::fit_together(partial.iter().map(|it| &it.1)) {
            fitting = partial.into_iter().filter(|it| it.1.has_share()).collect();
        }
        // Being specific is worth a few stray lines, but not a large part of the log.
        let most: usize = fitting.iter().map(|(_, score)| score.certain()).max()?;
        fitting.retain(|(_, score)| 10 * score.certain() >= 9 * most);
        fitting.into_iter().min_by_key(|(_, score)| Reverse(score.detail()))
    }
}
