//! The distinct sequences of tokens in a stream of messages. This is all that is kept of it.

use foldhash::HashMap;

use super::numbers::most_digits;
use super::pairs::{Ending, Orders};
use super::records::{More, Record};
use super::values::Values;
use super::{Token, Tokens, tokenize};
use crate::suggest::vocabulary::is_outcome;

const MAX_SHAPES: usize = 20_000;
/// These bound memory where the shapes are long.
const MAX_TOKENS: usize = 1_000_000;
const MAX_EXAMPLE_BYTES: usize = 16 * 1024;
const MAX_BYTES_OF_EXAMPLES: usize = 32 * 1024 * 1024;
/// More different sentences in one pair of quotes than this are values, not events.
const MAX_SENTENCES: usize = 8;
/// A word that is this many times as common as the only other in its place is wording, and no name.
const OVERWHELMING: u64 = 100;

/// The records whose messages have one sequence of tokens.
#[derive(Clone, Debug)]
pub(in crate::suggest) struct Shape {
    pub message: Tokens,
    pub most_digits: usize,
    pub more: More,
    pub sample: Sample,
    pairs: Option<Ending>,
}

/// A number of lines, and the first that is short enough to show.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sample {
    pub count: u64,
    /// The whole line, and its message.
    pub example: Option<(String, String)>,
}

#[derive(Clone, Debug, Default)]
pub(in crate::suggest) struct Shapes {
    /// In order of first appearance.
    pub shapes: Vec<Shape>,
    /// The lines that are empty inside their envelope, or came after the caps were reached.
    pub rest: Sample,
    /// Whether a word such as `failed` stays one where it is the value of a key.
    pub keeps_outcomes: bool,
    /// For each sequence of tokens, its shape. If it has a guess, the first two words in that place
    /// have a shape each, and all others share a third.
    places: HashMap<Vec<Token>, Vec<usize>>,
    orders: Orders,
    tokens: usize,
    bytes_of_examples: usize,
}

impl Shapes {
    /// Gives the index of the record's shape, unless it is among the `rest`.
    pub fn add(&mut self, record: &Record<'_>) -> Option<usize> {
        let (mut message, starts) = tokenize(record.message);
        for (at, start) in starts.iter().enumerate().filter(|_| self.keeps_outcomes) {
            let text = &record.message
                [*start..starts.get(at + 1).copied().unwrap_or(record.message.len())];
            if message.tokens[at] == Token::Value && is_outcome(text) {
                message.spell_out(at, text);
            }
        }
        let has_room = self.shapes.len() < MAX_SHAPES && self.tokens < MAX_TOKENS;
        let mut pairs =
            has_room.then(|| self.orders.add(record.message, &message.tokens, &starts)).flatten();
        self.orders.collapse(&mut message, &mut pairs);
        let digits = most_digits(record.message).max(most_digits(record.more));
        let known = self.places.get(&message.tokens).map_or(&[][..], Vec::as_slice);
        let has_guess = |place: &&usize| self.shapes[**place].message.guess == message.guess;
        let last = known.last().filter(|_| known.len() > 2 || !has_room);
        let mut place = known.iter().find(has_guess).or(last).copied();
        let sample = match place {
            Some(place) => {
                let shape = &mut self.shapes[place];
                shape
                    .message
                    .values
                    .iter_mut()
                    .zip(&message.values)
                    .for_each(|(known, new)| known.merge(new));
                shape.most_digits = shape.most_digits.max(digits);
                shape.more = shape.more.max(More::of(record.more));
                shape.pairs.take_if(|known| Some(*known) != pairs);
                &mut shape.sample
            }
            None if has_room && !message.tokens.is_empty() => {
                place = Some(self.shapes.len());
                self.tokens += message.tokens.len();
                self.places.entry(message.tokens.clone()).or_default().push(self.shapes.len());
                let (more, sample) = (More::of(record.more), Sample::default());
                let shape = Shape { message, most_digits: digits, more, sample, pairs };
                &mut self.shapes.push_mut(shape).sample
            }
            None => &mut self.rest,
        };
        sample.count += record.lines;
        if sample.example.is_none()
            && let Some(line) = record.example
            && line.len() <= MAX_EXAMPLE_BYTES
            && self.bytes_of_examples < MAX_BYTES_OF_EXAMPLES
        {
            self.bytes_of_examples += line.len() + record.message.len();
            sample.example = Some((line.to_owned(), record.message.to_owned()));
        }
        place
    }

    /// Makes one value of what only all the lines together show to be one.
    pub fn finish(&mut self) {
        self.take_back_guesses();
        for shape in &mut self.shapes {
            self.orders.collapse(&mut shape.message, &mut shape.pairs);
        }
        if self.shapes.iter().all(|shape| shape.message.sentences.is_empty()) {
            return;
        }
        // The shapes that are the same but for their sentences in quotes.
        let mut groups: HashMap<Vec<Token>, Vec<(usize, Tokens)>> = HashMap::default();
        for (index, shape) in self.shapes.iter().enumerate() {
            let mut closed = shape.message.clone();
            while let Some(sentence) = closed.sentences.pop() {
                closed.collapse(sentence, Values::any());
            }
            groups.entry(closed.tokens.clone()).or_default().push((index, closed));
        }
        for group in groups.into_values() {
            // A few sentences that each come again are events.
            let recurs = |(index, _): &(usize, Tokens)| {
                let shape = &self.shapes[*index];
                !shape.message.sentences.is_empty() && shape.sample.count > 1
            };
            let recurring = group.iter().filter(|member| recurs(member)).count();
            let has_value = group.iter().any(|it| self.shapes[it.0].message.sentences.is_empty());
            if has_value
                || recurring < 2
                || recurring * 2 < group.len()
                || group.len() > MAX_SENTENCES
            {
                group.into_iter().for_each(|(index, closed)| self.shapes[index].message = closed);
            }
        }
    }

    fn take_back_guesses(&mut self) {
        for places in self.places.values() {
            let [one, other] = places[..] else { continue };
            let [first, second] = [one, other].map(|place| self.shapes[place].sample.count);
            if first.max(second) >= first.min(second).saturating_mul(OVERWHELMING) {
                for place in [one, other] {
                    let message = &mut self.shapes[place].message;
                    message
                        .guess
                        .take()
                        .into_iter()
                        .for_each(|(at, word)| message.spell_out(at, &word));
                }
            }
        }
    }
}

impl Sample {
    /// The count, as a comment gives it.
    pub fn lines(&self) -> String {
        format!("{} line{}", self.count, if self.count == 1 { "" } else { "s" })
    }
}
