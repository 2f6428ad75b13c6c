//! From the text of rules to their trees.

use statistician_syntax::{Dialect, ParsedKind, Phrases};

use super::fault::Fault;

/// Parses the rules of one kind. Each fault comes with the index of its rule among `texts`.
pub(crate) fn parse_kind_with<'t>(
    mut texts: impl Iterator<Item = &'t str>,
    dialect: Dialect,
    phrases: &Phrases,
) -> (ParsedKind, Vec<(usize, Fault)>) {
    let (kind, errors) = ParsedKind::parse_with(&mut texts, dialect, phrases, &|_| None);
    let fault = |(rule, error): (usize, _)| (rule, Fault::in_rule(&error, &kind.rules[rule]));
    let faults = errors.into_iter().map(fault).collect();
    (kind, faults)
}

/// The faults of the phrases that no rule has used.
pub(crate) fn faults_of_unused(phrases: &Phrases, dialect: Dialect) -> Vec<Fault> {
    let mut faults = Vec::new();
    for (name, rule, error) in phrases.faults_of_unused(dialect) {
        let mut fault = Fault::in_rule(&error, &rule);
        fault.phrase.get_or_insert_with(|| name.into());
        faults.push(fault);
    }
    faults
}
