//! `#[reportable(record = ...)]`.

use statistician_syntax::{self as syntax, Dialect};

use crate::input::Boundary;
use crate::rules::{RuleSet, first_lines};

/// Where a type's records start.
#[derive(Clone, Copy, Debug)]
pub enum RecordStart {
    Line,
    Matched,
    Indented,
    Paragraph,
    Rules(&'static [&'static str]),
}

impl RecordStart {
    /// What frames the records of the type that has these rules, unless each is one line.
    #[inline]
    pub(crate) fn boundary(self, rules: &RuleSet) -> Option<&Boundary> {
        if matches!(self, Self::Line) { None } else { self.compiled(rules) }
    }

    fn compiled(self, rules: &RuleSet) -> Option<&Boundary> {
        let compile = || match self {
            Self::Line | Self::Matched => {
                Boundary::Matched(first_lines(rules.compiled().iter().map(|rule| rule.rule())))
            }
            Self::Indented => Boundary::Indented,
            Self::Paragraph => Boundary::Paragraph,
            Self::Rules(texts) => {
                let dialect = Dialect { is_multiline: true, ..Dialect::RUNTIME };
                let mut rules = Vec::new();
                for text in texts {
                    rules
                        .append(&mut syntax::ParsedKind::parse([*text], dialect, |_| None).0.rules);
                }
                Boundary::Listed(first_lines(&rules))
            }
        };
        Some(rules.boundary.get_or_init(compile))
    }

    /// That of several types. In a constant, it fails the build where they disagree.
    pub const fn agreed(mut all: &[Self]) -> Self {
        while let [one, other, ..] = all {
            assert!(
                one.equals(other),
                "these types disagree about `record`: give each the same `#[reportable(record = ...)]`"
            );
            all = all.split_at(1).1;
        }
        all[0]
    }

    const fn equals(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::Line, Self::Line)
            | (Self::Matched, Self::Matched)
            | (Self::Indented, Self::Indented)
            | (Self::Paragraph, Self::Paragraph) => true,
            (Self::Rules(mut own), Self::Rules(mut others)) => {
                while let ([one, own_rest @ ..], [other, other_rest @ ..]) = (own, others) {
                    if !same_bytes(one.as_bytes(), other.as_bytes()) {
                        return false;
                    }
                    (own, others) = (own_rest, other_rest);
                }
                own.is_empty() && others.is_empty()
            }
            _ => false,
        }
    }
}

/// `==` cannot be used in a constant.
const fn same_bytes(one: &[u8], other: &[u8]) -> bool {
    let mut at = 0;
    while at < one.len() && at < other.len() && one[at] == other[at] {
        at += 1;
    }
    at == one.len() && at == other.len()
}
