//! Finds the rule that comes nearest to a line that none matches, and says where it stops.

mod trace;
mod wording;

pub use wording::value_of;

use crate::caret;
use crate::rule::Rule;
use crate::text::Span;

/// Where a rule and a line first differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Divergence {
    /// The index of the rule.
    pub rule: usize,
    /// Its text.
    pub rule_text: String,
    /// The rule, with carets under the place.
    pub drawn_rule: String,
    /// The place in the line.
    pub line_span: Span,
    /// What the rule expected there.
    pub expected: String,
    /// What the line has there.
    pub found: String,
    /// A likely cause.
    pub note: Option<String>,
}

impl Divergence {
    /// The line of a record that it lies in: its number if there are several, and its place.
    pub fn line_in(&self, record: &str) -> (Option<usize>, Span) {
        if !record.trim_end_matches(['\r', '\n']).contains(['\r', '\n']) {
            return (None, 0..record.len());
        }
        let (before, after) = record.split_at(record.floor_char_boundary(self.line_span.start));
        let start = before.rfind(['\r', '\n']).map_or(0, |end| end + 1);
        let end = before.len() + after.find(['\r', '\n']).unwrap_or(after.len());
        let breaks = before.matches(['\r', '\n']).count() - before.matches("\r\n").count();
        (Some(breaks + 1), start..end)
    }

    /// The rule and the line with carets, and what was expected and found, in indented lines.
    pub fn draw(&self, line: &str) -> String {
        let Self { drawn_rule: rule, expected, found, .. } = self;
        let (number, own) = self.line_in(line);
        let label = number.map_or("  line: ".into(), |number| format!("  line {number}: "));
        let span = self.line_span.start - own.start..self.line_span.end - own.start;
        let line = caret::draw(&label, &line[own], &span);
        let note = self.note.as_ref().map_or(String::new(), |note| format!("\n  note: {note}"));
        format!("{rule}\n{line}\n  expected {expected}, found {found}{note}")
    }
}

/// Compiles the regex of a shape that has no scanner.
pub type Compile = fn(&str) -> MatchEnd;
/// Where a compiled regex ends in a text, if it matches.
pub type MatchEnd = Box<dyn Fn(&str) -> Option<usize>>;

/// The first of the rules that get furthest on a line, or `None` if there are no rules.
pub fn find(
    rules: &mut dyn Iterator<Item = &Rule>,
    line: &str,
    compile: Compile,
) -> Option<Divergence> {
    let (mut stops, mut nearest) = (Vec::new(), None::<(usize, &Rule)>);
    for (index, rule) in rules.enumerate() {
        stops.push(trace::trace(rule, line, compile));
        if nearest.is_none_or(|(best, _)| stops[index].likeness > stops[best].likeness) {
            nearest = Some((index, rule));
        }
    }
    let (index, rule) = nearest?;
    let (stop, line) = (&stops[index], &line[..rule.trimmings(line).next()?.end]);
    let (at, expected) = wording::expected(stop, &stops, line);
    let (found, line_span) = wording::found(line, at);
    Some(Divergence {
        rule: index,
        rule_text: rule.text.clone(),
        drawn_rule: rule.draw(&stop.rule_span),
        note: wording::hint(stop, rule, line, &line_span),
        line_span,
        expected,
        found,
    })
}
