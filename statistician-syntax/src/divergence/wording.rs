//! What a rule expected and what it found, in words.

use super::trace::{Atom, Stop};
use crate::ast::Placeholder;
use crate::caret;
use crate::text::Span;
use crate::types::Form;

/// Text from a line, short and safe for a terminal.
pub fn quote(text: &str) -> String {
    format!("`{}`", caret::head(text, 40))
}

/// What a field takes.
pub fn value_of(field: &Placeholder) -> String {
    format!("{} for {}", field.ty.description(), name_of(field))
}

fn name_of(field: &Placeholder) -> String {
    format!("<{}>", field.name.as_deref().unwrap_or("_"))
}

pub(super) fn expected(stop: &Stop<'_>) -> String {
    let expected = match &stop.atom {
        Atom::Text(text) if text == "\t" => "a tab".into(),
        Atom::Text(text) if text == " " => "a space".into(),
        Atom::Text(text) => quote(text),
        Atom::Blanks => "a space".into(),
        Atom::Field(field) => value_of(field),
        Atom::End => "the end of the line".into(),
    };
    match stop.open_field {
        Some(field) => format!("{expected} after {}", name_of(field)),
        None => expected,
    }
}

/// The word at `at`, or the blanks there and the word after them, with its place.
pub(super) fn found(line: &str, at: usize) -> (String, Span) {
    let rest = line[at..].trim_start_matches([' ', '\t']);
    let end = line.len() - rest.len() + rest.find([' ', '\t']).unwrap_or(rest.len());
    (if end == at { "the end of the line".into() } else { quote(&line[at..end]) }, at..end)
}

/// A likely cause, where the place at which the rule stops suggests one.
pub(super) fn hint(stop: &Stop<'_>, rule: &str, line: &str) -> Option<String> {
    let rest = &line[stop.at..];
    let before = &rule[..stop.rule_span.start];
    let missing = match &stop.atom {
        Atom::Text(text) if rest.is_empty() => match text.as_str() {
            quote @ ("\"" | "'") if before.matches(quote).count() % 2 == 1 => Some("quote"),
            "]" | ")" | "}" | ">" => Some("bracket"),
            _ => None,
        },
        Atom::Field(field) if field.ty.form() == Form::Quoted && rest.starts_with('"') => {
            Some("quote")
        }
        _ => None,
    };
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
}
