//! Names the stretches that several rules repeat.

use std::collections::HashMap;

use super::NewKind;
use crate::suggest::names::{Namer, pieces};
use crate::suggest::vocabulary::is_empty_word;

/// A phrase is in this many rules, and has a field and two parts. It is this long, or half as long
/// with two fields: a shorter one is easier to read where it stands.
const MIN_RULES: usize = 3;
const MIN_BYTES: usize = 44;
const MAX_PARTS: usize = 24;
/// Each is found by a pass over all rules.
const MAX_PHRASES: usize = 32;
const MAX_NAME_WORDS: usize = 3;

/// Replaces repeated stretches by phrases, first the one that saves the most text, and lists those.
pub(super) fn extract(kinds: &mut [NewKind]) -> Vec<(String, String)> {
    let (mut phrases, mut names) = (Vec::new(), Namer::avoiding(std::iter::empty()));
    while phrases.len() < MAX_PHRASES
        && let Some((text, places)) = most_repeated(kinds)
    {
        let name = names.unique(&name_of(&text));
        for (kind, start) in places {
            kinds[kind].rule.replace_range(start..start + text.len(), &format!("<@{name}>"));
        }
        phrases.push((name, text));
    }
    phrases
}

/// A stretch, with its kinds and its start in the rule of each. It names a field, so no rule has it twice.
fn most_repeated(kinds: &[NewKind]) -> Option<(String, Vec<(usize, usize)>)> {
    let mut places: HashMap<&str, Vec<(usize, usize)>> = HashMap::new();
    for (kind, NewKind { rule, .. }) in kinds.iter().enumerate() {
        let parts = parts(rule);
        for first in 0..parts.len() {
            let mut fields = 0;
            // One phrase within another would only be harder to read.
            let own = parts[first..].iter().take(MAX_PARTS).take_while(|it| !it.has_phrase);
            for (index, last) in own.enumerate() {
                fields += last.fields;
                let text = &rule[parts[first].start..last.end];
                if index > 0 && text.len() * fields.min(2) >= MIN_BYTES {
                    places.entry(text).or_default().push((kind, parts[first].start));
                }
            }
        }
    }
    let repeated = places.into_iter().filter(|(_, places)| places.len() >= MIN_RULES);
    let best = repeated.max_by_key(|(text, places)| ((places.len() - 1) * text.len(), *text));
    best.map(|(text, places)| (text.to_owned(), places))
}

/// What a rule has between two spaces that are outside all brackets.
#[derive(Default)]
struct Part {
    start: usize,
    end: usize,
    fields: usize,
    has_phrase: bool,
}

fn parts(rule: &str) -> Vec<Part> {
    let (mut parts, mut part) = (Vec::new(), Part::default());
    let (mut depth, mut is_escaped, mut is_in_field) = (0_usize, false, false);
    for (at, character) in rule.char_indices().chain([(rule.len(), ' ')]) {
        match character {
            _ if is_escaped => {}
            '>' if is_in_field => is_in_field = false,
            _ if is_in_field => {}
            '<' => {
                is_in_field = true;
                part.fields += 1;
                part.has_phrase |= rule[at..].starts_with("<@");
            }
            '[' => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            ' ' if depth == 0 => {
                parts.push(Part { end: at, ..part });
                part = Part { start: at + 1, ..Part::default() };
            }
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    parts
}

/// From its first words and the names of its first fields.
fn name_of(text: &str) -> String {
    let mut words: Vec<String> = Vec::new();
    let untyped =
        text.split('<').enumerate().flat_map(|(index, part)| match part.split_once('>') {
            Some((field, rest)) if index > 0 => [field.split(':').next().unwrap_or(field), rest],
            _ => [part, ""],
        });
    for word in untyped.flat_map(pieces) {
        if word.len() > 1 && !is_empty_word(&word) && !words.contains(&word) {
            words.push(word);
        }
    }
    words.truncate(MAX_NAME_WORDS);
    if words.is_empty() { "part".into() } else { words.join("_") }
}
