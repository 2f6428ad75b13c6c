//! Decides which shapes are the same message with different values.
//!
//! A word is taken for a value when the lines that are otherwise the same have many words in its
//! place, or plain values. Two or three different words are taken for different events, and so are
//! any number of verbs.

mod contexts;
mod free_text;
mod keys;
mod phrases;
pub(super) mod template;

use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

use super::tokens::Token;
use super::tokens::shapes::Shape;
use super::tokens::words::is_numbered_word;
use super::vocabulary::{is_outcome, is_verb};
use contexts::shared_contexts;
use free_text::broaden;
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
    /// If its shapes end in free text, the number of tokens before that.
    pub free_from: Option<usize>,
}

/// The index of a cluster, and a stretch of its key.
type Filler = (usize, Range<usize>);

/// The words that have turned out to be values, each after the word that came before it.
type Learnt = BTreeSet<(Token, Vec<Token>)>;

/// What clusters are for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// A rule tells its lines apart by its optional parts and its fields.
    Rules,
    /// A pattern has only stars, which must hide neither a phrase nor a word such as `failed`.
    #[cfg(feature = "insight")]
    Patterns,
}

pub(super) fn cluster(shapes: &[Shape], purpose: Purpose) -> Vec<Cluster> {
    let alone = |(index, shape): (usize, &Shape)| Cluster {
        key: singular(&shape.message.tokens),
        members: vec![index],
        lines: shape.sample.count,
        constants: Vec::new(),
        free_from: None,
    };
    let mut clusters: Vec<Cluster> = shapes.iter().enumerate().map(alone).collect();
    let mut learnt = Learnt::new();
    let mut simplify = |clusters: &mut Vec<Cluster>, simpler: fn(&[Token]) -> Vec<Token>| {
        clusters.iter_mut().for_each(|cluster| cluster.key = simpler(&cluster.key));
        unite(clusters);
        find_fields(clusters, &mut learnt, purpose);
    };
    simplify(&mut clusters, <[Token]>::to_vec);
    simplify(&mut clusters, folded);
    if purpose == Purpose::Rules {
        find_phrases(&mut clusters);
    }
    simplify(&mut clusters, bare);
    find_constants(&mut clusters);
    broaden(&mut clusters, shapes);
    clusters
}

/// Joins the clusters that have the same key.
pub(super) fn unite(clusters: &mut Vec<Cluster>) {
    let mut known: HashMap<&[Token], usize> = HashMap::with_capacity(clusters.len());
    let mut places = Vec::with_capacity(clusters.len());
    for cluster in clusters.iter() {
        let next = known.len();
        places.push(*known.entry(&cluster.key).or_insert(next));
    }
    for (cluster, place) in std::mem::take(clusters).into_iter().zip(places) {
        match clusters.get_mut(place) {
            Some(first) => {
                first.members.extend(cluster.members);
                first.lines += cluster.lines;
            }
            None => clusters.push(cluster),
        }
    }
}

fn find_fields(clusters: &mut Vec<Cluster>, learnt: &mut Learnt, purpose: Purpose) {
    for _ in 0..MAX_ROUNDS {
        let mut fields: Vec<_> = shared_contexts(clusters)
            .into_iter()
            .filter_map(|mut fillers| {
                if purpose != Purpose::Rules {
                    fillers.retain(|(index, stretch)| {
                        !clusters[*index].key[stretch.clone()]
                            .iter()
                            .filter_map(Token::word)
                            .any(is_outcome)
                    });
                }
                field_among(fillers, clusters, learnt)
            })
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
    // Such as `LOCAL(0)` where other lines have an address.
    let is_indexed = |it: &[Token]| it.get(1) == Some(&Token::Mark('('));
    // A phrase is the other form of a value only where it is the one such, as in `limit not set`.
    let is_phrase = |it: &[Token]| it.len() > 1 && !it.contains(&Token::Value);
    let takes_phrase = before + after >= CONTEXT_OF_PHRASE && those(&is_phrase).len() == 1;
    let found = if has_value && before + after >= CONTEXT {
        those(&|it| {
            it.len() == 1 || is_address(it) || is_indexed(it) || takes_phrase && is_phrase(it)
        })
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
