//! What stands between the items of a list: `, ...`, `...[, ][; ]`, or nothing.

use crate::caret;
use crate::rule_text::{Piece, RuleText};
use crate::text::Span;

#[derive(Clone, Debug)]
pub(crate) struct Separators {
    /// With the `...`.
    pub written: String,
    /// There is none if the items touch.
    pub all: Vec<RuleText>,
}

impl Separators {
    /// `None` for a text that does not end a list.
    pub fn parse(written: &str) -> Option<Self> {
        let all = match written.strip_suffix("...") {
            Some("") => Vec::new(),
            Some(only) => vec![RuleText::separator(only)],
            None => bracketed(written.strip_prefix("...")?)?,
        };
        Some(Self { written: written.into(), all })
    }

    /// The pieces of the separator, if there is exactly one.
    pub fn only(&self) -> Option<&[Piece]> {
        if let [only] = &self.all[..] { Some(&only.0) } else { None }
    }

    /// The one that is written.
    pub fn plain(&self) -> String {
        self.all.first().map(RuleText::plain).unwrap_or_default()
    }

    pub fn regex(&self) -> String {
        match &self.all[..] {
            [only] => only.regex(),
            all => format!("(?:{})", Vec::from_iter(all.iter().map(RuleText::regex)).join("|")),
        }
    }

    pub fn description(&self) -> String {
        let describe = |separator: &RuleText| match separator.0[..] {
            [Piece::Blanks] => "spaces".into(),
            [Piece::LineBreak] => "line breaks".into(),
            _ => caret::quote(&separator.plain()),
        };
        match self.all.len() {
            0 => "nothing".into(),
            _ => Vec::from_iter(self.all.iter().map(describe)).join(" or "),
        }
    }

    /// Where the longest one ends that starts at `at`.
    pub fn end(&self, text: &str, at: usize) -> Option<usize> {
        self.all.iter().filter_map(|separator| separator.end(text, at)).max()
    }

    /// The first place of one from `from` on.
    pub fn find(&self, text: &str, from: usize) -> Option<Span> {
        if let [only] = &self.all[..] {
            return only.find(text, from);
        }
        let may_start = |at: &usize| self.all.iter().any(|it| it.may_start(text, from, *at));
        (from..text.len()).filter(may_start).find_map(|at| Some(at..self.end(text, at)?))
    }
}

/// `[, ][; ]`. With a bar in it, the whole type is a choice.
fn bracketed(mut rest: &str) -> Option<Vec<RuleText>> {
    let mut all = Vec::new();
    while let Some(inside) = rest.strip_prefix('[') {
        let mut is_escaped = false;
        let end = inside.find(|character| {
            let was_escaped = is_escaped;
            is_escaped = character == '\\' && !was_escaped;
            matches!(character, ']' | '|') && !was_escaped
        })?;
        rest = inside[end..].strip_prefix(']').filter(|_| end > 0)?;
        all.push(RuleText::separator(&inside[..end]));
    }
    (rest.is_empty() && !all.is_empty()).then_some(all)
}
