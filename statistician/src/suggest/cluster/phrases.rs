//! Finds the short phrases that a message may have or lack.

use std::collections::HashMap;
use std::ops::Range;

use super::keys::words;
use super::{Cluster, MAX_PHRASE, MAX_ROUNDS, unite};
use crate::suggest::tokens::Token;
use crate::suggest::vocabulary::{is_among, is_empty_word};

/// Joins a cluster with the one that it would be without a short phrase.
pub(super) fn find_phrases(clusters: &mut Vec<Cluster>) {
    for _ in 0..MAX_ROUNDS {
        let places: HashMap<&[Token], usize> =
            clusters.iter().enumerate().map(|(index, cluster)| (&cluster.key[..], index)).collect();
        let mut openings = HashMap::new();
        clusters
            .iter()
            .for_each(|cluster| *openings.entry(opening(&cluster.key)).or_insert(0) += 1);
        let shorter = |key: &[Token]| {
            phrases(key).find_map(|phrase| {
                let rest = [&key[..phrase.start], &key[phrase.end..]].concat();
                (places.contains_key(&rest[..])
                    && is_aside(&key[phrase], &rest, openings[&opening(key)]))
                .then_some(rest)
            })
        };
        let keys: Vec<_> = clusters.iter().map(|cluster| shorter(&cluster.key)).collect();
        if keys.iter().all(Option::is_none) {
            return;
        }
        for (cluster, key) in clusters.iter_mut().zip(keys) {
            cluster.key = key.unwrap_or_else(|| std::mem::take(&mut cluster.key));
        }
        unite(clusters);
    }
}

/// The stretches that start with blanks, and end before blanks, a last mark or the end.
fn phrases(key: &[Token]) -> impl Iterator<Item = Range<usize>> {
    let is_end = |end: &usize| matches!(key[*end..], [] | [Token::Mark(_)] | [Token::Blanks, ..]);
    let starts = (0..key.len()).filter(|start| key[*start] == Token::Blanks);
    starts.flat_map(move |start| {
        (start + 2..=key.len()).filter(is_end).take(MAX_PHRASE).map(move |end| start..end)
    })
}

fn opening(key: &[Token]) -> Option<Token> {
    key.iter().find(|token| token.word().is_some()).cloned()
}

/// Whether a phrase adds detail to the rest, rather than making it another event.
///
/// One in brackets or after a preposition does. Another does only if the two are all of the
/// `family` that starts with their word: in a larger one, small differences tend to matter. One that has
/// more words than the rest never does.
fn is_aside(phrase: &[Token], rest: &[Token], family: usize) -> bool {
    let is_marked =
        matches!(phrase[1], Token::Mark('(' | '[')) || phrase[1].word().is_some_and(is_empty_word);
    let is_denial = phrase.iter().filter_map(Token::word).any(|it| is_among(it, "no not never"));
    (1..=words(rest)).contains(&words(phrase))
        && words(rest) >= 2
        && !is_denial
        && (is_marked || family == 2)
}
