//! The distinct sequences of tokens in a stream of messages. This is all that is kept of it.

use std::collections::HashMap;

use super::tokens::{Token, tokenize};
use super::values::{Values, most_digits};

const MAX_SHAPES: usize = 20_000;
/// These bound memory where the shapes are long.
const MAX_TOKENS: usize = 1_000_000;
const MAX_EXAMPLE_BYTES: usize = 16 * 1024;
const MAX_BYTES_OF_EXAMPLES: usize = 32 * 1024 * 1024;

/// The lines that have one sequence of tokens.
#[derive(Clone, Debug)]
pub(super) struct Shape {
    pub tokens: Vec<Token>,
    /// One for each [`Token::Value`].
    pub values: Vec<Values>,
    pub most_digits: usize,
    pub sample: Sample,
}

/// A number of lines, and the first that is short enough to show.
#[derive(Clone, Debug, Default)]
pub(super) struct Sample {
    pub count: u64,
    /// The whole line, and its message.
    pub example: Option<(String, String)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Shapes {
    /// In order of first appearance.
    pub shapes: Vec<Shape>,
    /// The lines that are empty inside their envelope, or came after the caps were reached.
    pub rest: Sample,
    places: HashMap<Vec<Token>, usize>,
    tokens: usize,
    bytes_of_examples: usize,
}

impl Shapes {
    pub fn add(&mut self, line: &str, message: &str) {
        let (tokens, texts) = tokenize(message);
        let values = texts.into_iter().map(|(text, stamp)| Values::of(text, stamp));
        let has_room = self.shapes.len() < MAX_SHAPES && self.tokens < MAX_TOKENS;
        let sample = match self.places.get(&tokens) {
            Some(&place) => {
                let shape = &mut self.shapes[place];
                shape.values.iter_mut().zip(values).for_each(|(known, new)| known.merge(&new));
                shape.most_digits = shape.most_digits.max(most_digits(message));
                &mut shape.sample
            }
            None if has_room && !tokens.is_empty() => {
                self.tokens += tokens.len();
                self.places.insert(tokens.clone(), self.shapes.len());
                let shape = Shape {
                    tokens,
                    values: values.collect(),
                    most_digits: most_digits(message),
                    sample: Sample::default(),
                };
                &mut self.shapes.push_mut(shape).sample
            }
            None => &mut self.rest,
        };
        sample.count += 1;
        if sample.example.is_none()
            && line.len() <= MAX_EXAMPLE_BYTES
            && self.bytes_of_examples < MAX_BYTES_OF_EXAMPLES
        {
            self.bytes_of_examples += line.len() + message.len();
            sample.example = Some((line.to_owned(), message.to_owned()));
        }
    }
}

impl Sample {
    /// The count, as a comment gives it.
    pub fn lines(&self) -> String {
        format!("{} line{}", self.count, if self.count == 1 { "" } else { "s" })
    }
}
