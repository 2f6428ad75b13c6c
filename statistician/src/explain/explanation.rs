//! The full account of a mismatch.

use std::fmt;

use statistician_syntax::caret;
use statistician_syntax::divergence::Divergence;

/// The nearest rule to a line that did not match, how far it got, and what it expected there.
///
/// Through nested types and envelopes, the accessors speak of the innermost rule. `Display` draws
/// the rule and the line with carets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub(super) headline: String,
    /// The fields that lead to the innermost rule, outermost first.
    pub(super) through: Vec<String>,
    /// Its span is in the whole line. `None` where there are no rules.
    pub(super) divergence: Option<Divergence>,
    pub(super) line: String,
}

impl Explanation {
    /// The index of the rule in its own set, or `None` where the set is empty.
    pub fn rule(&self) -> Option<usize> {
        self.divergence.as_ref().map(|divergence| divergence.rule)
    }

    /// The text of the rule.
    pub fn rule_text(&self) -> Option<&str> {
        self.divergence.as_ref().map(|divergence| &*divergence.rule_text)
    }

    /// How far the rule got: a byte offset into the whole line.
    pub fn offset(&self) -> usize {
        self.divergence.as_ref().map_or(0, |divergence| divergence.line_span.start)
    }

    /// What the rule expected there, in words that may change between releases.
    pub fn expected(&self) -> &str {
        self.divergence.as_ref().map_or("", |divergence| &divergence.expected)
    }

    /// What the line has there, in words that may change between releases.
    pub fn found(&self) -> &str {
        self.divergence.as_ref().map_or("", |divergence| &divergence.found)
    }

    /// The account in one line, without the drawing.
    pub(super) fn summary(&self) -> String {
        let Some(divergence @ Divergence { expected, found, note, .. }) = &self.divergence else {
            return self.headline.clone();
        };
        let (number, own) = divergence.line_in(&self.line);
        let place = number.map_or(String::new(), |number| format!("line {number} of the record, "));
        let column = self.line[own.start..self.offset()].chars().count() + 1;
        let note = note.as_ref().map_or(String::new(), |note| format!(" ({note})"));
        let line = caret::head(self.line[own].trim_end_matches(['\r', '\n']), 200);
        format!(
            "{}: at {place}column {column}, expected {expected}, found {found}{note}; the line is `{line}`",
            self.headline
        )
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline)?;
        for field in &self.through {
            write!(f, "\n  inside {field}")?;
        }
        self.divergence
            .iter()
            .try_for_each(|divergence| write!(f, "\n{}", divergence.draw(&self.line)))
    }
}
