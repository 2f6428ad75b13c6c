//! A parsed rule, and where its parts are written.
//!
//! The text of each use of a phrase has offsets of its own, after those of the rule. In `<@a> <@a>`
//! with `x` for `a`, the two literals start at 10 and at 12. So one span says both where in the
//! phrase a part stands, and by which use it got there.

mod first_line;

use std::sync::Arc;

use crate::ast::{Node, Placeholder};
use crate::error::{Dialect, Error, ErrorKind};
use crate::properties::{Absence, Properties};
use crate::text::Span;
use crate::{caret, translate};

/// A parsed rule, with its phrases written out.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The rule as written, trimmed.
    pub text: String,
    /// Its parts, in order.
    pub nodes: Vec<Node>,
    /// Its placeholders, in order.
    pub placeholders: Vec<Placeholder>,
    /// What is known about it.
    pub properties: Properties,
    /// All of its text, or that of the phrase if this is the rule for the items of a list.
    pub span: Span,
    /// For each list of phrases, its placeholder and the rule for its items.
    pub(crate) items: Vec<(usize, Rule)>,
    /// In the order of their offsets.
    pub(crate) uses: Arc<[PhraseUse]>,
}

/// One place where a phrase is written out.
#[derive(Debug)]
pub(crate) struct PhraseUse {
    pub name: Arc<str>,
    pub text: Arc<str>,
    /// The offset of its first byte.
    pub start: usize,
    /// The placeholder that names it.
    pub reference: Span,
}

/// The regex for a trimmed line, with one capture group for each named placeholder.
pub fn to_regex(rule: &Rule) -> String {
    format!(r"(?s)\A{}\z", translate::sequence(&rule.nodes, &rule.placeholders))
}

impl Rule {
    /// The named placeholders with their names. They are the regex's capture groups, in order.
    pub fn named(&self) -> impl Iterator<Item = (&str, &Placeholder)> {
        self.placeholders.iter().filter_map(|field| Some((field.name.as_deref()?, field)))
    }

    /// The parts of a line that the rule may have to match, in order.
    ///
    /// That is the trimmed line, unless the rule keeps the blanks at an end, or takes tabs there
    /// for empty columns.
    pub fn trimmings(&self, line: &str) -> impl Iterator<Item = Span> {
        let Properties { keeps_leading_tabs, keeps_trailing_tabs, keeps_start, keeps_end, .. } =
            self.properties;
        let blanks: &[char] = match (keeps_start, keeps_leading_tabs) {
            (true, _) => &[],
            (false, true) => &[' '],
            (false, false) => &[' ', '\t'],
        };
        let last: &[char] = if keeps_end { &['\r', '\n'] } else { &[' ', '\t', '\r', '\n'] };
        let end = line.trim_end_matches(last).len();
        let start = end - line[..end].trim_start_matches(blanks).len();
        let tabs = line[end..].match_indices('\t').map(move |(at, _)| end + at + 1);
        let most = if keeps_trailing_tabs { self.placeholders.len() } else { 0 };
        [end].into_iter().chain(tabs.take(most)).map(move |end| start..end)
    }

    /// The first placeholder called `name`.
    pub fn placeholder(&self, name: &str) -> Option<&Placeholder> {
        self.named().find(|named| named.0 == name).map(|named| named.1)
    }

    /// How it can leave the field called `name` without a value.
    pub fn absence(&self, name: &str) -> Option<Absence> {
        let mut otherwise = Some(Absence::NotInRule);
        for (placeholder, absence) in self.placeholders.iter().zip(&self.properties.absences) {
            if placeholder.name.as_deref() == Some(name) {
                if absence.is_some() {
                    return *absence;
                }
                otherwise = None;
            }
        }
        otherwise
    }

    /// The phrase in which an offset lies, unless that is in the rule's own text.
    pub fn phrase_at(&self, at: usize) -> Option<&str> {
        self.use_at(at).map(|used| &*used.name)
    }

    /// The text of the rule or the phrase in which a span starts, and the span within that.
    pub fn source(&self, span: &Span) -> (&str, Span) {
        let used = self.use_at(span.start);
        let (text, start) = used.map_or((&*self.text, 0), |used| (&*used.text, used.start));
        (text, span.start - start..(span.end.max(span.start) - start).min(text.len()))
    }

    /// The rule with carets under a span. Below it come the phrases that lead to the span.
    pub fn draw(&self, span: &Span) -> String {
        const MOST_PHRASES: usize = 4;
        let (mut drawings, mut span) = (Vec::new(), span);
        while let Some(used) = self.use_at(span.start) {
            let (text, own) = self.source(span);
            drawings.push(caret::draw(
                &format!("  phrase {}: ", caret::head(&used.name, 24)),
                text,
                &own,
            ));
            span = &used.reference;
        }
        if drawings.len() > MOST_PHRASES {
            let skipped = format!("  (through {} more phrases)", drawings.len() - 2);
            drawings.splice(1..drawings.len() - 1, [skipped]);
        }
        // A phrase that no rule uses is checked on its own.
        if !self.text.is_empty() || drawings.is_empty() {
            drawings.push(caret::draw("  rule: ", &self.text, &self.source(span).1));
        }
        drawings.reverse();
        drawings.join("\n")
    }

    /// How to mend one of its errors, a sentence an entry.
    pub fn help(&self, error: &Error, dialect: Dialect) -> Vec<String> {
        let (text, span) = self.source(&error.span);
        let mut help = Error::new(error.kind.clone(), span).help(text, dialect);
        if let (ErrorKind::RepeatedName(_), Some(phrase)) =
            (&error.kind, self.phrase_at(error.span.start))
        {
            help.push(format!(
                "`<name:@{phrase}>` keeps the fields of the phrase in a record of their own"
            ));
        }
        help
    }

    fn use_at(&self, at: usize) -> Option<&PhraseUse> {
        self.uses[..self.uses.partition_point(|used| used.start <= at)].last()
    }
}
