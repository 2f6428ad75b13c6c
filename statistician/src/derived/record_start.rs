//! `#[reportable(record = ...)]`.

use statistician_syntax::{Dialect, ParsedKind};

use super::compile::{PhraseTexts, define};
use crate::input::Boundary;
use crate::rules::{RuleSet, first_lines};

/// Where a type's records start.
#[derive(Clone, Copy, Debug)]
pub enum RecordStart {
    Line,
    Matched,
    Stamped,
    Indented,
    Paragraph,
    /// The table finds its own rows.
    Table,
    /// The rules, and the phrases of the type if they use any.
    Rules(&'static [&'static str], PhraseTexts),
}

impl RecordStart {
    /// In a constant, it fails the build where tables cannot be read.
    #[expect(clippy::assertions_on_constants, reason = "it is evaluated for the user's type")]
    pub const fn table() -> Self {
        assert!(cfg!(feature = "table"), "`table` needs statistician's `table` feature");
        Self::Table
    }

    /// What frames the records of the type that has these rules, unless each is one line.
    #[inline]
    pub(crate) fn boundary(self, rules: &RuleSet) -> Option<&Boundary> {
        if matches!(self, Self::Line | Self::Table) { None } else { self.compiled(rules) }
    }

    fn compiled(self, rules: &RuleSet) -> Option<&Boundary> {
        let compile = || match self {
            Self::Line | Self::Table | Self::Matched => {
                Boundary::Matched(first_lines(rules.compiled().iter().map(|rule| rule.rule())))
            }
            Self::Stamped => {
                Boundary::Stamped(first_lines(rules.compiled().iter().map(|rule| rule.rule())))
            }
            Self::Indented => Boundary::Indented,
            Self::Paragraph => Boundary::Paragraph,
            Self::Rules(texts, phrases) => {
                let dialect = Dialect { is_multiline: true, ..Dialect::RUNTIME };
                let (mut rules, phrases) = (Vec::new(), define(phrases));
                for text in texts {
                    let (mut kind, _) = ParsedKind::parse_with(
                        &mut [*text].into_iter(),
                        dialect,
                        &phrases,
                        &|_| None,
                    );
                    rules.append(&mut kind.rules);
                }
                Boundary::Listed(first_lines(&rules))
            }
        };
        Some(rules.boundary.get_or_init(compile))
    }

    /// That of several types. In a constant, it fails the build where they disagree.
    pub const fn agreed(mut all: &[Self]) -> Self {
        assert!(
            !matches!(all[0], Self::Table),
            "a type with `table` cannot share its lines with another, or be a variant"
        );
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
            | (Self::Stamped, Self::Stamped)
            | (Self::Indented, Self::Indented)
            | (Self::Paragraph, Self::Paragraph) => true,
            (Self::Rules(mut own, own_phrases), Self::Rules(mut others, other_phrases)) => {
                while let ([one, own_rest @ ..], [other, other_rest @ ..]) = (own, others) {
                    if !same_bytes(one.as_bytes(), other.as_bytes()) {
                        return false;
                    }
                    (own, others) = (own_rest, other_rest);
                }
                own.is_empty() && others.is_empty() && phrases_agree(own_phrases, other_phrases)
            }
            _ => false,
        }
    }
}

/// Whether no name has two texts.
const fn phrases_agree(mut own: PhraseTexts, others: PhraseTexts) -> bool {
    while let [(name, text), rest @ ..] = own {
        let mut at = 0;
        while at < others.len() {
            if same_bytes(name.as_bytes(), others[at].0.as_bytes())
                && !same_bytes(text.as_bytes(), others[at].1.as_bytes())
            {
                return false;
            }
            at += 1;
        }
        own = rest;
    }
    true
}

/// `==` cannot be used in a constant.
const fn same_bytes(one: &[u8], other: &[u8]) -> bool {
    let mut at = 0;
    while at < one.len() && at < other.len() && one[at] == other[at] {
        at += 1;
    }
    at == one.len() && at == other.len()
}
