//! The distinct sequences of tokens in a stream of messages. This is all that is kept of it.

use std::collections::HashMap;

use super::numbers::most_digits;
use super::pairs::{Ending, Orders};
use super::records::{More, Record};
use super::values::Values;
use super::{Token, Tokens, tokenize};

const MAX_SHAPES: usize = 20_000;
/// These bound memory where the shapes are long.
const MAX_TOKENS: usize = 1_000_000;
const MAX_EXAMPLE_BYTES: usize = 16 * 1024;
const MAX_BYTES_OF_EXAMPLES: usize = 32 * 1024 * 1024;
/// More different sentences in one pair of quotes than this are values, not events.
const MAX_SENTENCES: usize = 8;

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
    places: HashMap<Vec<Token>, usize>,
    orders: Orders,
    tokens: usize,
    bytes_of_examples: usize,
}

impl Shapes {
    /// Gives the index of the record's shape, unless it is among the `rest`.
    pub fn add(&mut self, record: &Record<'_>) -> Option<usize> {
        let (mut message, starts) = tokenize(record.message);
        let has_room = self.shapes.len() < MAX_SHAPES && self.tokens < MAX_TOKENS;
        let mut pairs =
            has_room.then(|| self.orders.add(record.message, &message.tokens, &starts)).flatten();
        self.orders.collapse(&mut message, &mut pairs);
        let digits = most_digits(record.message).max(most_digits(record.more));
        let mut place = self.places.get(&message.tokens).copied();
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
                self.places.insert(message.tokens.clone(), self.shapes.len());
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
        for shape in &mut self.shapes {
            self.orders.collapse(&mut shape.message, &mut shape.pairs);
        }
        // The shapes that are the same but for their sentences in quotes.
        let mut groups: HashMap<Vec<Token>, Vec<(usize, Tokens)>> = HashMap::new();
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
}

impl Sample {
    /// The count, as a comment gives it.
    pub fn lines(&self) -> String {
        format!("{} line{}", self.count, if self.count == 1 { "" } else { "s" })
    }
}
