//! Finds the messages that end in `key=value` pairs whose keys come and go, or change places.
//!
//! Keys that keep their order are better served by a typed field each.

use std::collections::HashMap;

use super::values::Values;
use super::{Token, Tokens, quoted_length};
use crate::suggest::vocabulary::is_message_key;

/// Each separator, with the type that takes it.
const SEPARATORS: [(&str, &str); 3] =
    [(", ", "pairs(k=v, ...)"), ("; ", "pairs(k=v; ...)"), (" ", "pairs")];
/// Two sets of keys in one order are taken for two events, and this many for one.
const VARIETY: usize = 3;
const MAX_OPENINGS: usize = 20_000;
const MAX_KEYS: usize = 64;

/// The pairs that a message ends in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ending {
    /// The index of their first token.
    start: usize,
    ty: &'static str,
}

/// For the tokens before some pairs, and their type: the lists of keys that have been seen.
#[derive(Clone, Debug, Default)]
pub(super) struct Orders(HashMap<(Vec<Token>, &'static str), Keys>);

#[derive(Clone, Debug)]
enum Keys {
    Few(Vec<Vec<Box<str>>>),
    Free,
}

impl Orders {
    /// Takes note of the pairs that a message ends in. `starts` has the offset of each token.
    pub fn add(&mut self, message: &str, tokens: &[Token], starts: &[usize]) -> Option<Ending> {
        let is_first_key = |at: &usize| {
            tokens.get(at + 1) == Some(&Token::Mark('='))
                && (*at == 0 || tokens[at - 1] == Token::Blanks)
        };
        let (ending, keys) = (0..tokens.len()).filter(is_first_key).find_map(|start| {
            let readings = SEPARATORS.iter().filter_map(|(separator, ty)| {
                Some((Ending { start, ty }, keys(&message[starts[start]..], separator)?))
            });
            readings.into_iter().find(|(_, keys)| keys.len() > 1)
        })?;
        let opening = (tokens[..ending.start].to_vec(), ending.ty);
        if self.0.len() < MAX_OPENINGS || self.0.contains_key(&opening) {
            let known = self.0.entry(opening).or_insert(Keys::Few(Vec::new()));
            known.add(keys.into_iter().take(MAX_KEYS).map(Box::from).collect());
        }
        Some(ending)
    }

    /// Makes one value of a message's pairs, if their keys are free.
    pub fn collapse(&self, message: &mut Tokens, ending: &mut Option<Ending>) {
        let is_free = |ending: &mut Ending| {
            let opening = (message.tokens[..ending.start].to_vec(), ending.ty);
            matches!(self.0.get(&opening), Some(Keys::Free))
        };
        if let Some(Ending { start, ty }) = ending.take_if(is_free) {
            message.collapse(start..message.tokens.len(), Values::of_pairs(ty));
        }
    }
}

impl Keys {
    fn add(&mut self, new: Vec<Box<str>>) {
        let Self::Few(lists) = self else { return };
        if lists.contains(&new) {
            return;
        }
        let places = |list: &[Box<str>]| -> Vec<usize> {
            list.iter().filter_map(|key| new.iter().position(|own| own == key)).collect()
        };
        let related = lists.iter().filter(|list| !places(list).is_empty()).count();
        let is_reordered = lists.iter().any(|list| !places(list).is_sorted());
        if is_reordered || related + 1 >= VARIETY || lists.len() == MAX_KEYS {
            *self = Self::Free;
        } else {
            lists.push(new);
        }
    }
}

/// The keys of a text that is nothing but pairs. One that holds the wording is none.
fn keys<'t>(mut text: &'t str, separator: &str) -> Option<Vec<&'t str>> {
    let mut keys = Vec::new();
    loop {
        let (key, value) = text.split_once('=')?;
        let is_name = key.starts_with(char::is_alphabetic)
            && key.chars().all(|it| it.is_alphanumeric() || "_.-".contains(it));
        let length = match value.strip_prefix('"') {
            Some(inside) => quoted_length(inside)? + 2,
            None => value.find(separator).unwrap_or(value.len()),
        };
        let is_plain = value.starts_with('"')
            || !value[..length].contains(['\t', '\r', '\n'])
                && (separator == " " || !value[..length].contains('='));
        if !is_name || !is_plain || is_message_key(key) && keys.is_empty() {
            return None;
        }
        keys.push(key);
        if length == value.len() {
            return Some(keys);
        }
        text = value[length..].strip_prefix(separator)?.trim_start_matches(' ');
    }
}
