//! Rule text to a tree.

mod placeholder;

use std::mem;

use crate::ast::{Node, NodeKind, Placeholder};
use crate::error::{Dialect, Error, ErrorKind, MAX_DEPTH, MAX_FIELDS, MAX_RULE_BYTES};
use crate::properties::Properties;
use crate::text::{Span, trim};
use crate::types::Form;
use crate::types::pattern::MAX_STATES_TIMES_FIELDS;

/// A parsed rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The rule as written, trimmed. Every span points into this.
    pub text: String,
    /// Its parts, in order.
    pub nodes: Vec<Node>,
    /// Its placeholders, in order.
    pub placeholders: Vec<Placeholder>,
    /// What is known about it.
    pub properties: Properties,
}

impl Rule {
    /// Parses one rule, and lists its independent faults in order of position.
    ///
    /// A rule with faults must not be matched. It still holds the placeholders that could be made
    /// out, so that the derive can stand in for its record.
    pub(crate) fn parse(text: &str, dialect: Dialect) -> (Self, Vec<Error>) {
        let text = trim(text);
        let (nodes, placeholders, open, errors) = Default::default();
        let mut parser = Parser { text, dialect, nodes, placeholders, open, errors };
        if let Err(fatal) = parser.run() {
            parser.errors.push(fatal);
        }
        while let Some((_, outer)) = parser.open.pop() {
            parser.nodes.splice(..0, outer);
        }
        let Parser { nodes, placeholders, mut errors, .. } = parser;
        errors.sort_by_key(|error| error.span.start);
        let properties = Properties::new(&nodes, &placeholders);
        (Self { text: text.to_owned(), nodes, placeholders, properties }, errors)
    }

    /// The named placeholders with their names. They are the regex's capture groups, in order.
    pub fn named(&self) -> impl Iterator<Item = (&str, &Placeholder)> {
        self.placeholders.iter().filter_map(|field| Some((field.name.as_deref()?, field)))
    }

    /// The placeholder called `name`.
    pub fn placeholder(&self, name: &str) -> Option<&Placeholder> {
        self.named().find(|named| named.0 == name).map(|named| named.1)
    }
}

struct Parser<'t> {
    text: &'t str,
    dialect: Dialect,
    /// Those since the last bracket that is still open.
    nodes: Vec<Node>,
    placeholders: Vec<Placeholder>,
    /// The place of each open bracket, and the nodes before it.
    open: Vec<(usize, Vec<Node>)>,
    errors: Vec<Error>,
}

impl Parser<'_> {
    /// Fails with a fault after which nothing more is worth reporting.
    fn run(&mut self) -> Result<(), Error> {
        const MAX_ERRORS: usize = 8;
        if self.text.is_empty() {
            return Err(Error::new(ErrorKind::EmptyRule, 0..0));
        }
        if self.text.len() > MAX_RULE_BYTES {
            let limit = self.text.floor_char_boundary(MAX_RULE_BYTES);
            return Err(Error::new(ErrorKind::TooLong, limit..self.text.len()));
        }
        let mut at = 0;
        while let Some(character) = self.text[at..].chars().next() {
            if self.errors.len() >= MAX_ERRORS {
                return Ok(());
            }
            at = match (character, self.text.as_bytes().get(at + 1)) {
                ('\\', Some(b'[' | b']' | b'<' | b'>' | b'\\' | b' ')) => {
                    self.literal(&self.text[at + 1..at + 2], at..at + 2)
                }
                (' ', _) => {
                    let end = self.text.len() - self.text[at..].trim_start_matches(' ').len();
                    self.push(NodeKind::Blanks, at..end)
                }
                ('[', _) => self.open_bracket(at)?,
                (']', _) => self.close_bracket(at),
                ('<', _) => self.placeholder(at)?,
                _ => {
                    let rest = &self.text[at + character.len_utf8()..];
                    let end =
                        self.text.len() - rest.trim_start_matches(char::is_alphanumeric).len();
                    self.literal(&self.text[at..end], at..end)
                }
            };
        }
        let unclosed = |(at, _): &(usize, _)| Error::new(ErrorKind::UnclosedBracket, *at..at + 1);
        self.errors.extend(self.open.iter().map(unclosed));
        self.check_size_of_regexes()
    }

    fn check_size_of_regexes(&self) -> Result<(), Error> {
        let states = |field: &Placeholder| {
            if let Form::Pattern(states) = field.ty.form() { states } else { 0 }
        };
        let states: u64 = self.placeholders.iter().map(states).sum();
        if states * self.placeholders.len() as u64 > MAX_STATES_TIMES_FIELDS {
            let reason = "the regexes of this rule are together too large to compile";
            return Err(Error::new(ErrorKind::BadRegex(reason.into()), 0..self.text.len()));
        }
        Ok(())
    }

    fn push(&mut self, kind: NodeKind, span: Span) -> usize {
        let end = span.end;
        self.nodes.push(Node { kind, span });
        end
    }

    fn literal(&mut self, more: &str, span: Span) -> usize {
        let Some(Node { kind: NodeKind::Literal(text), span: so_far }) = self.nodes.last_mut()
        else {
            return self.push(NodeKind::Literal(more.into()), span);
        };
        text.push_str(more);
        so_far.end = span.end;
        span.end
    }

    fn open_bracket(&mut self, at: usize) -> Result<usize, Error> {
        if self.open.len() == MAX_DEPTH {
            return Err(Error::new(ErrorKind::TooDeep, at..at + 1));
        }
        self.open.push((at, mem::take(&mut self.nodes)));
        Ok(at + 1)
    }

    fn close_bracket(&mut self, at: usize) -> usize {
        let Some((start, outer)) = self.open.pop() else {
            self.errors.push(Error::new(ErrorKind::StrayBracket, at..at + 1));
            return self.literal("]", at..at + 1);
        };
        if start + 1 == at {
            self.errors.push(Error::new(ErrorKind::EmptyBrackets, start..at + 1));
        }
        let inside = mem::replace(&mut self.nodes, outer);
        self.push(NodeKind::Alternatives(vec![inside, Vec::new()]), start..at + 1)
    }

    fn placeholder(&mut self, at: usize) -> Result<usize, Error> {
        let read = placeholder::read(self.text, at, self.dialect);
        self.errors.extend(read.error);
        let Some(placeholder) = read.placeholder else {
            return Ok(self.literal("<", at..read.end));
        };
        let index = self.placeholders.len();
        if index == MAX_FIELDS {
            return Err(Error::new(ErrorKind::TooManyFields, placeholder.span));
        }
        if let Some(name) = &placeholder.name
            && self.placeholders.iter().any(|earlier| earlier.name == placeholder.name)
        {
            let repeated = ErrorKind::RepeatedName(name.clone());
            self.errors.push(Error::new(repeated, placeholder.span.clone()));
        }
        self.placeholders.push(placeholder);
        Ok(self.push(NodeKind::Field(index), at..read.end))
    }
}
