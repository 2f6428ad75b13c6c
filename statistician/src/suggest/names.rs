//! Names for kinds and fields, from the words around them.

use std::collections::HashSet;

use super::vocabulary::is_empty_word;

/// Names that no Rust field or variant can have, even as a raw identifier.
pub(crate) const RESERVED: [&str; 4] = ["self", "Self", "super", "crate"];
const MAX_KIND_WORDS: usize = 4;
const MAX_FIELD_WORDS: usize = 3;

/// Hands out names that differ by more than case, which SQL ignores.
#[derive(Clone, Debug)]
pub(crate) struct Namer(HashSet<String>);

impl Namer {
    pub fn avoiding<'t>(taken: impl Iterator<Item = &'t str>) -> Self {
        Self(taken.chain(RESERVED).map(str::to_lowercase).collect())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// The first of some lowercase names that is free, or else the first with a number.
    pub fn first_free(&mut self, names: &[impl AsRef<str>]) -> String {
        let mut free = names.iter().filter(|name| !self.has(name.as_ref()));
        let name = free.next().or(names.first()).map_or("value", AsRef::as_ref);
        self.unique(name)
    }

    pub fn unique(&mut self, name: &str) -> String {
        let separator = if name.starts_with(char::is_lowercase) { "_" } else { "" };
        let mut names = [name.to_owned()]
            .into_iter()
            .chain((2..).map(|number| format!("{name}{separator}{number}")));
        names.find(|name| self.0.insert(name.to_lowercase())).unwrap_or_default()
    }
}

/// The lowercase ASCII words of text in any style, such as `camelCase` or `dotted.names`.
pub(super) fn pieces(text: &str) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    let mut previous = ' ';
    for character in text.chars() {
        let goes_on = previous.is_ascii_alphanumeric()
            && !(previous.is_ascii_lowercase() && character.is_ascii_uppercase());
        match pieces.last_mut() {
            Some(piece) if goes_on && character.is_ascii_alphanumeric() => {
                piece.push(character.to_ascii_lowercase())
            }
            _ if character.is_ascii_alphabetic() => {
                pieces.push(character.to_ascii_lowercase().into())
            }
            _ => {
                previous = ' ';
                continue;
            }
        }
        previous = character;
    }
    pieces
}

/// A name in `UpperCamelCase` from the first telling words.
pub(crate) fn kind_name<'w>(words: impl Iterator<Item = &'w str>) -> String {
    let telling = words.flat_map(pieces).filter(|piece| piece == "not" || !is_empty_word(piece));
    let name: String = telling
        .take(MAX_KIND_WORDS)
        .map(|piece| piece[..1].to_ascii_uppercase() + &piece[1..])
        .collect();
    if name.is_empty() { "Line".into() } else { name }
}

/// A name in `snake_case` from a word beside a value, if it tells anything.
pub(super) fn field_name(word: &str) -> Option<String> {
    let pieces = pieces(word);
    let name = pieces[pieces.len().saturating_sub(MAX_FIELD_WORDS)..].join("_");
    (!name.is_empty() && !is_empty_word(&name)).then_some(name)
}
