//! From the text of rules to their trees.

use statistician_syntax::{self as syntax, Dialect};

use super::fault::Fault;

/// Parses the rules of one kind. Each fault comes with the index of its rule among `texts`.
pub(crate) fn parse_kind<'t>(
    texts: impl Iterator<Item = &'t str>,
    dialect: Dialect,
) -> (syntax::ParsedKind, Vec<(usize, Fault)>) {
    let (kind, errors) = syntax::ParsedKind::parse(texts, dialect, |_| None);
    let fault = |(rule, error): (usize, _)| (rule, Fault::in_rule(&error, &kind.rules[rule].text));
    let faults = errors.into_iter().map(fault).collect();
    (kind, faults)
}
