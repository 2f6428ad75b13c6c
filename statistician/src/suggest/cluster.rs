//! Decides which shapes are the same message with different values.
//!
//! A word is taken for a value when the lines that are otherwise the same have many words in its
//! place, or plain values. Two or three different words are taken for different events.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use super::names::EMPTY_WORDS;
use super::shapes::Shape;
use super::tokens::{PLURAL, Token};

/// This many different words in one place make it a field.
const VARIETY: usize = 4;
/// The first word usually names the event, so it takes more.
const VARIETY_AT_START: usize = 8;
/// The most words that one field replaces, or that an optional phrase has.
const MAX_PHRASE: usize = 4;
/// Each round finds one more field in every template.
const MAX_ROUNDS: usize = 12;

/// Shapes that will share a rule.
#[derive(Clone, Debug)]
pub(super) struct Cluster {
    /// Its words stand, in this order, in each of the shapes.
    pub key: Vec<Token>,
    /// Indexes of shapes.
    pub members: Vec<usize>,
}

/// The index of a cluster, and a stretch of its key.
type Filler = (usize, Range<usize>);

/// The words that have turned out to be values, each after the word that came before it.
type Learnt = BTreeSet<(Token, Vec<Token>)>;

pub(super) fn cluster(shapes: &[Shape]) -> Vec<Cluster> {
    let alone = |(index, shape): (usize, &Shape)| Cluster {
        key: shape.tokens.iter().filter(|token| **token != PLURAL).cloned().collect(),
        members: vec![index],
    };
    let mut clusters: Vec<Cluster> = shapes.iter().enumerate().map(alone).collect();
    unite(&mut clusters);
    let mut learnt = Learnt::new();
    find_fields(&mut clusters, &mut learnt);
    clusters.iter_mut().for_each(|cluster| cluster.key = folded(&cluster.key));
    unite(&mut clusters);
    find_fields(&mut clusters, &mut learnt);
    find_phrases(&mut clusters);
    clusters
}

/// Joins the clusters that have the same key.
fn unite(clusters: &mut Vec<Cluster>) {
    let mut places = HashMap::new();
    for cluster in std::mem::take(clusters) {
        let place = *places.entry(cluster.key.clone()).or_insert(clusters.len());
        match clusters.get_mut(place) {
            Some(first) => first.members.extend(cluster.members),
            None => clusters.push(cluster),
        }
    }
}

/// The key with one value for any list of values, and with a value where an empty one may stand.
fn folded(key: &[Token]) -> Vec<Token> {
    let mut folded = Vec::new();
    for (at, token) in key.iter().enumerate() {
        let is_empty = matches!(
            (folded.last(), token),
            (Some(Token::Mark('(')), Token::Mark(')'))
                | (Some(Token::Mark('"')), Token::Mark('"'))
                | (Some(Token::Mark('=')), Token::Blanks | Token::Mark(','))
        );
        let token = if *token == Token::Mark('-') && is_dash_for_none(key, at) {
            &Token::Value
        } else {
            token
        };
        let previous =
            folded.iter().rposition(|token| matches!(token, Token::Value | Token::Word(_)));
        let list = previous.filter(|at| folded[*at] == Token::Value);
        if *token == Token::Value || is_empty {
            match list {
                Some(at) => folded.truncate(at + 1),
                None => folded.push(Token::Value),
            }
        }
        // A list may end in brackets of its own.
        let is_in_list = folded.last() == Some(&Token::Value)
            && matches!(token, Token::Mark(')' | ']' | '}' | '>' | '"'));
        if *token != Token::Value && !is_in_list {
            folded.push(token.clone());
        }
    }
    folded
}

/// A dash between blanks is how many logs write a value that is missing.
fn is_dash_for_none(key: &[Token], at: usize) -> bool {
    at > 0 && key[at - 1] == Token::Blanks && matches!(key.get(at + 1), None | Some(Token::Blanks))
}

fn is_word(token: &Token) -> bool {
    matches!(token, Token::Word(_))
}

fn words(tokens: &[Token]) -> usize {
    tokens.iter().filter(|token| is_word(token)).count()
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

/// The stretches of words and values, parted by blanks, that one field could replace.
fn stretches(key: &[Token]) -> impl Iterator<Item = Range<usize>> {
    let is_solid = |at: &usize| matches!(key[*at], Token::Word(_) | Token::Value);
    (0..key.len()).filter(is_solid).flat_map(move |start| {
        let lasts = (start..key.len()).step_by(2).take(MAX_PHRASE);
        lasts
            .take_while(move |last| {
                is_solid(last) && (*last == start || key[last - 1] == Token::Blanks)
            })
            .map(move |last| start..last + 1)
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
        key[..stretch.start].iter().rfind(|token| is_word(token))?.clone(),
        key[stretch.clone()].to_vec(),
    ))
}

/// Those of the stretches with one context that are values of one field, if there are such.
fn field_among(
    mut fillers: Vec<Filler>,
    clusters: &[Cluster],
    learnt: &Learnt,
) -> Option<Vec<Filler>> {
    let text = |(index, stretch): &Filler| &clusters[*index].key[stretch.clone()];
    let (first, stretch) = fillers.get(1)?.clone();
    let key = &clusters[first].key;
    let (before, after) = (words(&key[..stretch.start]), words(&key[stretch.end..]));
    let needed = if before == 0 { VARIETY_AT_START } else { VARIETY };
    // Names of several words are told from wording by their capitals.
    let is_name = |tokens: &[Token]| {
        [tokens.first(), tokens.last()].iter().all(
            |end| matches!(end, Some(Token::Word(word)) if word.starts_with(char::is_uppercase)),
        )
    };
    fillers.retain(|filler| text(filler).len() == 1 || is_name(text(filler)));
    let variety = |end: fn(&[Token]) -> Option<&Token>| {
        fillers.iter().filter_map(|filler| end(text(filler))).collect::<BTreeSet<_>>().len()
    };
    let is_varied =
        variety(<[Token]>::first).min(variety(<[Token]>::last)) >= needed && before + after >= 2;
    let has_value =
        fillers.iter().any(|filler| text(filler) == [Token::Value]) && before + after >= 2;
    let is_learnt = fillers.iter().all(|(index, stretch)| {
        lesson(&clusters[*index].key, stretch).is_some_and(|lesson| learnt.contains(&lesson))
    });
    if !is_varied && !is_learnt {
        fillers.retain(|filler| text(filler).len() == 1);
    }
    (fillers.len() > 1 && (is_varied || is_learnt || has_value)).then_some(fillers)
}

/// Joins a cluster with the one that it would be without a short phrase.
fn find_phrases(clusters: &mut Vec<Cluster>) {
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
    key.iter().find(|token| is_word(token)).cloned()
}

/// Whether a phrase adds detail to the rest, rather than making it another event.
///
/// One in brackets or after a preposition does. Another does only if the two are all of the
/// `family` that starts with their word: in a larger one, small differences tend to matter.
fn is_aside(phrase: &[Token], rest: &[Token], family: usize) -> bool {
    let is_among = |token: &Token, list: &[&str]| matches!(token, Token::Word(word) if list.contains(&&*word.to_lowercase()));
    let is_marked =
        matches!(phrase[1], Token::Mark('(' | '[')) || is_among(&phrase[1], &EMPTY_WORDS);
    let is_denial = phrase.iter().any(|token| is_among(token, &["no", "not", "never"]));
    words(phrase) > 0 && words(rest) >= 2 && !is_denial && (is_marked || family == 2)
}
