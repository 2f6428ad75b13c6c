//! What a rule expected and what it found, in words.

use std::collections::HashSet;

use super::trace::{Atom, Stop};
use crate::ast::{Node, NodeKind, Placeholder};
use crate::caret::{self, invisible_name, quote};
use crate::lint::lints;
use crate::rule::Rule;
use crate::text::Span;
use crate::types::Form;

/// What a field takes.
pub fn value_of(field: &Placeholder) -> String {
    let description = field.ty.description();
    if field.name.is_some() { format!("{description} for {}", name_of(field)) } else { description }
}

fn name_of(field: &Placeholder) -> String {
    format!("<{}>", field.name.as_deref().unwrap_or("_"))
}

fn describe(atom: &Atom<'_>) -> String {
    match atom {
        Atom::Text(text) if text == "\t" => "a tab".into(),
        Atom::Text(text) if text == " " => "a space".into(),
        Atom::Text(text) => {
            text.chars().next().and_then(invisible_name).unwrap_or_else(|| quote(text))
        }
        Atom::Blanks => "a space".into(),
        Atom::LineBreak => "a line break".into(),
        Atom::Field(field) => value_of(field),
        Atom::End => "the end of the line".into(),
    }
}

/// Where something else was expected, and what. `stops` are those of all the rules.
pub(super) fn expected(stop: &Stop<'_>, stops: &[Stop<'_>], line: &str) -> (usize, String) {
    if let (Atom::Field(field), []) = (&stop.atom, &stop.other_branches[..])
        && let Some((length, expected)) = field.ty.divergence(&line[stop.at..])
    {
        return (stop.at + length, format!("{expected} for {}", name_of(field)));
    }
    if let Some(field) = stop.open_field {
        return (stop.at, format!("{} after {}", describe(&stop.atom), name_of(field)));
    }
    let (mut things, mut seen) = (Vec::new(), HashSet::new());
    let mut add = |atom| {
        let words = describe(atom);
        if seen.insert(words.clone()) {
            things.push(words);
        }
    };
    // Rules that get just as far would each have done, as the words of an enum would.
    for tied in stops {
        if (tied.likeness, tied.at) == (stop.likeness, stop.at) && tied.open_field.is_none() {
            for atom in &tied.other_branches {
                add(atom);
            }
            add(&tied.atom);
        }
    }
    (stop.at, caret::one_of(things))
}

/// The word at `at`, or the blanks there and the word after them, with its place.
pub(super) fn found(line: &str, at: usize) -> (String, Span) {
    let rest = line[at..].trim_start_matches([' ', '\t']);
    let end = line.len() - rest.len() + rest.find([' ', '\t', '\r', '\n']).unwrap_or(rest.len());
    match line[at..].chars().next() {
        None => ("the end of the line".into(), at..at),
        Some('\r' | '\n') => ("a line break".into(), at..at),
        Some(first) => match invisible_name(first) {
            Some(name) => (name, at..at + first.len_utf8()),
            None => (quote(&line[at..end]), at..end),
        },
    }
}

/// A likely cause, where the place at which the rule stops suggests one.
pub(super) fn hint(stop: &Stop<'_>, parsed: &Rule, line: &str, found: &Span) -> Option<String> {
    let ((rule, place), rest) = (parsed.source(&stop.rule_span), &line[stop.at..]);
    let before = &rule[..place.start];
    let missing = match &stop.atom {
        Atom::Text(text) if rest.is_empty() => match text.as_str() {
            quote @ ("\"" | "'") if before.matches(quote).count() % 2 == 1 => Some("quote"),
            "]" | ")" | "}" | ">" => Some("bracket"),
            _ => None,
        },
        Atom::Field(field) if matches!(field.ty.form(), Form::Quoted(quote) if rest.as_bytes().first() == Some(&quote)) => {
            Some("quote")
        }
        Atom::Text(_) | Atom::Blanks | Atom::LineBreak | Atom::Field(_) | Atom::End => None,
    };
    let stops_at = |escape: &str| {
        matches!(stop.atom, Atom::Text(_)) && rule[place.start..].starts_with(escape)
    };
    if stops_at(r"\n") || line.contains(['\r', '\n']) && has_plain_backslash_n(&parsed.nodes) {
        return Some(
            r#"`\n` is a line break only where `record` says how lines are joined, as in `#[reportable(record = "matched")]` or a book's `record = "matched"`"#.into(),
        );
    }
    if stops_at(r"\t") && line.contains('\t') {
        return Some(
            r"`\t` is a backslash and a `t`; write the tab itself, or a space for any blanks"
                .into(),
        );
    }
    // One that starts what was found has been named already.
    let searched = if stop.open_field.is_some() { line } else { &line[found.clone()] };
    if let Some((1.., name)) =
        searched.char_indices().find_map(|(at, it)| Some((at, invisible_name(it)?)))
    {
        return Some(format!("the line has {name}, which only that character matches"));
    }
    if let Atom::Field(field) = stop.atom
        && let Some(hint) = field.ty.hint(rest)
    {
        return Some(hint);
    }
    if let Some(closer) = missing {
        return Some(format!("the closing {closer} is missing; the line may have been cut short"));
    }
    if matches!(&stop.atom, Atom::Text(word) if rest.get(..word.len()).is_some_and(|found| found.eq_ignore_ascii_case(word)))
    {
        return Some("rules are case-sensitive".into());
    }
    let has_optional = rule.match_indices('[').any(|(at, _)| !rule[..at].ends_with('\\'));
    (has_optional && rest.starts_with(['[', ']']))
        .then(|| r"in a rule, `[...]` is an optional part; write `\[` and `\]` for brackets".into())
        .or_else(|| {
            lints(parsed)
                .next()
                .map(|lint| format!("{}; {}", lint.message, caret::printable(&lint.help)))
        })
}

/// Whether `\n` stands in the rule as two characters of text.
fn has_plain_backslash_n(nodes: &[Node]) -> bool {
    nodes.iter().any(|node| match &node.kind {
        NodeKind::Literal(text) => text.contains(r"\n"),
        NodeKind::Alternatives(branches) => branches.iter().any(|it| has_plain_backslash_n(it)),
        NodeKind::Blanks | NodeKind::LineBreak | NodeKind::Field(_) | NodeKind::Mark(_) => false,
    })
}
