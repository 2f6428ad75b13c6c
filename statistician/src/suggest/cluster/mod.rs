//! Decides which shapes are the same message with different values.
//!
//! A word is taken for a value when the lines that are otherwise the same have many words in its
//! place, or plain values. Two or three different words are taken for different events, and so are
//! any number of verbs.

mod keys;
mod phrases;
pub(super) mod template;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use super::tokens::Token;
use super::tokens::shapes::Shape;
use super::tokens::words::is_numbered_word;
use super::vocabulary::is_verb;
use keys::{bare, folded, singular, words};
use phrases::find_phrases;

/// This many different words in one place make it a field.
const VARIETY: usize = 4;
/// It takes more for the first word, which usually names the event, or where there is little context.
const VARIETY_IN_DOUBT: usize = 8;
/// The words that must be the same around a value, for a word or for a phrase to be one too.
const CONTEXT: usize = 2;
const CONTEXT_OF_PHRASE: usize = 3;
/// The most words that one field replaces, or that an optional phrase has.
pub(super) const MAX_PHRASE: usize = 4;
/// Each round finds one more field in every template.
pub(super) const MAX_ROUNDS: usize = 12;

/// Shapes that will share a rule.
#[derive(Clone, Debug)]
pub(super) struct Cluster {
    /// Its words stand, in this order, in each of the shapes.
    pub key: Vec<Token>,
    /// Indexes of shapes.
    pub members: Vec<usize>,
    pub lines: u64,
    /// The words that are values, though its lines agree on them.
    pub constants: Vec<Token>,
}

/// The index of a cluster, and a stretch of its key.
type Filler = (usize, Range<usize>);

/// The words that have turned out to be values, each after the word that came before it.
type Learnt = BTreeSet<(Token, Vec<Token>)>;

/// What becomes of messages that differ by a short phrase, such as `with 3 errors`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Asides {
    /// They share a cluster, whose rule tells them apart by an optional part.
    Optional,
    /// A pattern has no optional parts, so it would hide the phrase.
    #[cfg(feature = "insight")]
    Apart,
}

pub(super) fn cluster(shapes: &[Shape], asides: Asides) -> Vec<Cluster> {
    let alone = |(index, shape): (usize, &Shape)| Cluster {
        key: singular(&shape.message.tokens),
        members: vec![index],
        lines: shape.sample.count,
        constants: Vec::new(),
    };
    let mut clusters: Vec<Cluster> = shapes.iter().enumerate().map(alone).collect();
    let mut learnt = Learnt::new();
    let mut simplify = |clusters: &mut Vec<Cluster>, simpler: fn(&[Token]) -> Vec<Token>| {
        clusters.iter_mut().for_each(|cluster| cluster.key = simpler(&cluster.key));
        unite(clusters);
        find_fields(clusters, &mut learnt);
    };
    simplify(&mut clusters, <[Token]>::to_vec);
    simplify(&mut clusters, folded);
    if asides == Asides::Optional {
        find_phrases(&mut clusters);
    }
    simplify(&mut clusters, bare);
    find_constants(&mut clusters);
    clusters
}

/// Joins the clusters that have the same key.
pub(super) fn unite(clusters: &mut Vec<Cluster>) {
    let mut places = HashMap::new();
    for cluster in std::mem::take(clusters) {
        let place = *places.entry(cluster.key.clone()).or_insert(clusters.len());
        match clusters.get_mut(place) {
            Some(first) => {
                first.members.extend(cluster.members);
                first.lines += cluster.lines;
            }
            None => clusters.push(cluster),
        }
    }
}

/// The hash of each start and of each end of a key, by its length.
fn hashes(key: &[Token]) -> [Vec<u64>; 2] {
    fn running<'t>(tokens: impl Iterator<Item = &'t Token>) -> Vec<u64> {
        let mut hasher = DefaultHasher::new();
        let next = |token: &Token| {
            token.hash(&mut hasher);
            hasher.finish()
        };
        [0].into_iter().chain(tokens.map(next)).collect()
    }
    [running(key.iter()), running(key.iter().rev())]
}

/// The stretches of words and values, parted by blanks, that one field could replace, and
/// each name with a port.
fn stretches(key: &[Token]) -> impl Iterator<Item = Range<usize>> {
    let is_solid = |at: &usize| key[*at].is_solid();
    (0..key.len()).filter(is_solid).flat_map(move |start| {
        let lasts = (start..key.len()).step_by(2).take(MAX_PHRASE);
        let has_port = matches!(key[start..], [Token::Word(_), Token::Mark(':'), Token::Value, ..]);
        lasts
            .take_while(move |last| {
                is_solid(last) && (*last == start || key[last - 1] == Token::Blanks)
            })
            .map(move |last| start..last + 1)
            .chain(has_port.then_some(start..start + 3))
    })
}

fn find_fields(clusters: &mut Vec<Cluster>, learnt: &mut Learnt) {
    for _ in 0..MAX_ROUNDS {
        // For what stands before and after a stretch: each cluster that has that, and its stretch.
        let mut contexts: BTreeMap<(u64, u64), Vec<Filler>> = BTreeMap::new();
        for (index, Cluster { key, .. }) in clusters.iter().enumerate() {
            let [starts, ends] = hashes(key);
            for stretch in stretches(key) {
                contexts
                    .entry((starts[stretch.start], ends[key.len() - stretch.end]))
                    .or_default()
                    .push((index, stretch));
            }
        }
        let mut fields: Vec<_> = contexts
            .into_values()
            .filter_map(|fillers| field_among(fillers, clusters, learnt))
            .collect();
        if fields.is_empty() {
            return;
        }
        fields.sort_by_key(|fillers| {
            (std::cmp::Reverse(fillers.len()), fillers[0].0, fillers[0].1.start, fillers[0].1.end)
        });
        let mut is_changed = vec![false; clusters.len()];
        for fillers in fields {
            if fillers.iter().all(|(index, _)| !is_changed[*index]) {
                for (index, stretch) in fillers {
                    learnt.extend(lesson(&clusters[index].key, &stretch));
                    clusters[index].key.splice(stretch, [Token::Value]);
                    is_changed[index] = true;
                }
            }
        }
        unite(clusters);
    }
}

fn lesson(key: &[Token], stretch: &Range<usize>) -> Option<(Token, Vec<Token>)> {
    Some((
        key[..stretch.start].iter().rfind(|token| token.word().is_some())?.clone(),
        key[stretch.clone()].to_vec(),
    ))
}

/// Those of the stretches with one context that are values of one field, if there are such.
fn field_among(fillers: Vec<Filler>, clusters: &[Cluster], learnt: &Learnt) -> Option<Vec<Filler>> {
    let text = |(index, stretch): &Filler| &clusters[*index].key[stretch.clone()];
    let those = |test: &dyn Fn(&[Token]) -> bool| -> Vec<Filler> {
        fillers.iter().filter(|filler| test(text(filler))).cloned().collect()
    };
    let (first, stretch) = fillers.get(1)?.clone();
    let key = &clusters[first].key;
    let (before, after) = (words(&key[..stretch.start]), words(&key[stretch.end..]));

    // Names of several words are told from wording by their capitals.
    let is_capital = |end: Option<&Token>| {
        end.and_then(Token::word).is_some_and(|word| word.starts_with(char::is_uppercase))
    };
    let names = those(&|it| it.len() == 1 || is_capital(it.first()) && is_capital(it.last()));
    let variety = |end: fn(&[Token]) -> Option<&Token>| {
        let ends = names.iter().filter_map(|filler| end(text(filler)));
        let (verbs, others): (BTreeSet<_>, BTreeSet<_>) =
            ends.partition(|it| it.word().is_some_and(is_verb));
        if verbs.len() >= others.len() { 0 } else { verbs.len() + others.len() }
    };
    let needed = if before == 0 || before + after < CONTEXT { VARIETY_IN_DOUBT } else { VARIETY };
    let is_varied = variety(<[Token]>::first).min(variety(<[Token]>::last)) >= needed
        && (before > 0 || after >= CONTEXT);
    let is_learnt = names.iter().all(|(index, stretch)| {
        lesson(&clusters[*index].key, stretch).is_some_and(|lesson| learnt.contains(&lesson))
    });
    if names.len() > 1 && (is_varied || is_learnt) {
        return Some(names);
    }

    let has_value = fillers.iter().any(|filler| text(filler) == [Token::Value]);
    let is_address = |it: &[Token]| before == 0 && it.get(1) == Some(&Token::Mark(':'));
    // A phrase is the other form of a value only where it is the one such, as in `limit not set`.
    let is_phrase = |it: &[Token]| it.len() > 1 && !it.contains(&Token::Value);
    let takes_phrase = before + after >= CONTEXT_OF_PHRASE && those(&is_phrase).len() == 1;
    let found = if has_value && before + after >= CONTEXT {
        those(&|it| it.len() == 1 || is_address(it) || takes_phrase && is_phrase(it))
    } else {
        let numbered = those(&|it| matches!(it, [Token::Word(word)] if is_numbered_word(word)));
        let stems: BTreeSet<_> = numbered
            .iter()
            .filter_map(|it| text(it)[0].word())
            .map(|it| it.replace(char::is_numeric, ""))
            .collect();
        // `eth0` and `eth1` are values. `eth0` and `wlan0` are events, if each comes again.
        let are_values =
            stems.len() < numbered.len() || numbered.iter().all(|it| clusters[it.0].lines < 3);
        if has_value {
            those(&|it| it == [Token::Value]).into_iter().chain(numbered).collect()
        } else if are_values {
            numbered
        } else {
            Vec::new()
        }
    };
    (found.len() > 1).then_some(found)
}

/// Takes words such as `eth0` and `true` for values, where they tell no two clusters apart.
fn find_constants(clusters: &mut [Cluster]) {
    let is_constant = |token: &Token| {
        token.word().is_some_and(|word| {
            matches!(word, "true" | "false")
                || is_numbered_word(word) && word.ends_with(char::is_numeric) && word.len() <= 10
        })
    };
    let general = |key: &[Token]| {
        let value = |token: &Token| if is_constant(token) { Token::Value } else { token.clone() };
        bare(&key.iter().map(value).collect::<Vec<_>>())
    };
    let mut counts = HashMap::new();
    clusters.iter().for_each(|cluster| *counts.entry(general(&cluster.key)).or_insert(0) += 1);
    for cluster in clusters {
        let key = general(&cluster.key);
        if counts[&key] == 1 && words(&key) > 0 {
            cluster.constants =
                cluster.key.iter().filter(|token| is_constant(token)).cloned().collect();
            cluster.key = key;
        }
    }
}
