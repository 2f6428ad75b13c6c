//! Rule text to a tree.

mod field_type;
mod placeholder;

use std::mem;

use crate::ast::{Node, NodeKind, Placeholder};
use crate::error::{Dialect, Error, ErrorKind, MAX_DEPTH, MAX_FIELDS, MAX_RULE_BYTES};
use crate::properties::Properties;
use crate::sort;
use crate::text::{Span, after_line_break, trim_line};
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
        let text = trim_line(text);
        let (nodes, placeholders, in_other_branch, open, errors) = Default::default();
        let mut parser =
            Parser { text, dialect, nodes, placeholders, in_other_branch, open, errors };
        if let Err(fatal) = parser.run() {
            parser.errors.push(fatal);
        }
        while let Some(Open { mut outer, branches, .. }) = parser.open.pop() {
            for mut branch in branches.unwrap_or_default() {
                outer.append(&mut branch);
            }
            parser.prepend(outer);
        }
        let Parser { nodes, placeholders, mut errors, .. } = parser;
        sort::by_key(&mut errors, |error| error.span.start);
        let properties = Properties::new(&nodes, &placeholders);
        (Self { text: text.to_owned(), nodes, placeholders, properties }, errors)
    }

    /// The named placeholders with their names. They are the regex's capture groups, in order.
    pub fn named(&self) -> impl Iterator<Item = (&str, &Placeholder)> {
        self.placeholders.iter().filter_map(|field| Some((field.name.as_deref()?, field)))
    }

    /// The parts of a line that the rule may have to match, in order.
    ///
    /// That is the trimmed line, unless tabs at its ends are empty columns to the rule.
    pub fn trimmings(&self, line: &str) -> impl Iterator<Item = Span> {
        let Properties { keeps_leading_tabs, keeps_trailing_tabs, .. } = self.properties;
        let blanks: &[char] = if keeps_leading_tabs { &[' '] } else { &[' ', '\t'] };
        let end = line.trim_end_matches([' ', '\t', '\r', '\n']).len();
        let start = end - line[..end].trim_start_matches(blanks).len();
        let tabs = line[end..].match_indices('\t').map(move |(at, _)| end + at + 1);
        let most = if keeps_trailing_tabs { self.placeholders.len() } else { 0 };
        [end].into_iter().chain(tabs.take(most)).map(move |end| start..end)
    }

    /// The first placeholder called `name`.
    pub fn placeholder(&self, name: &str) -> Option<&Placeholder> {
        self.named().find(|named| named.0 == name).map(|named| named.1)
    }
}

struct Parser<'t> {
    text: &'t str,
    dialect: Dialect,
    /// Those of the branch that is being read.
    nodes: Vec<Node>,
    placeholders: Vec<Placeholder>,
    /// For each placeholder, how many open groups have it in a finished branch.
    in_other_branch: Vec<usize>,
    open: Vec<Open>,
    errors: Vec<Error>,
}

/// A `[` or a `<(` that has not been closed.
struct Open {
    at: usize,
    /// The nodes before it.
    outer: Vec<Node>,
    /// The finished branches of a group. `None` for a `[`.
    branches: Option<Vec<Vec<Node>>>,
    /// The placeholders of those branches.
    finished: Span,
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
            let in_group = self.open.iter().any(|open| open.branches.is_some());
            at = match (character, self.text.as_bytes().get(at + 1)) {
                ('\\', Some(b'[' | b']' | b'<' | b'>' | b'\\' | b' ')) => self.escape(at),
                ('\\', Some(b'|')) if in_group => self.escape(at),
                ('\\', Some(b'n')) if self.dialect.is_multiline => self.line_break(at, at + 2),
                ('\n' | '\r', _) => self
                    .line_break(at, after_line_break(self.text.as_bytes(), at).unwrap_or(at + 1)),
                (' ', _) => self.push(NodeKind::Blanks, at..self.after_spaces(at)),
                ('[', _) => self.open(at, None)? + 1,
                (']', _) => self.close_bracket(at),
                ('<', Some(b'(')) => self.open(at, Some(Vec::new()))? + 2,
                ('|', _) if in_group => self.end_branch(at..at + 1),
                (')', Some(b'>')) if in_group => self.close_group(at),
                ('<', _) => self.placeholder(at)?,
                _ => {
                    let rest = &self.text[at + character.len_utf8()..];
                    let end =
                        self.text.len() - rest.trim_start_matches(char::is_alphanumeric).len();
                    self.literal(&self.text[at..end], at..end)
                }
            };
        }
        self.errors.extend(self.open.iter().map(Open::unclosed));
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

    fn prepend(&mut self, mut nodes: Vec<Node>) {
        nodes.append(&mut self.nodes);
        self.nodes = nodes;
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

    fn escape(&mut self, at: usize) -> usize {
        self.literal(&self.text[at + 1..at + 2], at..at + 2)
    }

    fn after_spaces(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start_matches(' ').len()
    }

    /// The spaces around a line break are part of it.
    fn line_break(&mut self, start: usize, end: usize) -> usize {
        let blanks = self.nodes.pop_if(|node| matches!(node.kind, NodeKind::Blanks));
        self.push(
            NodeKind::LineBreak,
            blanks.map_or(start, |node| node.span.start)..self.after_spaces(end),
        )
    }

    fn open(&mut self, at: usize, branches: Option<Vec<Vec<Node>>>) -> Result<usize, Error> {
        if self.open.len() == MAX_DEPTH {
            return Err(Error::new(ErrorKind::TooDeep, at..at + 1));
        }
        let (outer, first) = (mem::take(&mut self.nodes), self.placeholders.len());
        self.open.push(Open { at, outer, branches, finished: first..first });
        Ok(at)
    }

    fn close_bracket(&mut self, at: usize) -> usize {
        let Some(open) = self.open.pop_if(|open| open.branches.is_none()) else {
            self.errors.push(Error::new(ErrorKind::StrayBracket, at..at + 1));
            return self.literal("]", at..at + 1);
        };
        if open.at + 1 == at {
            self.errors.push(Error::new(ErrorKind::EmptyBrackets, open.at..at + 1));
        }
        let inside = mem::replace(&mut self.nodes, open.outer);
        self.push(NodeKind::Alternatives(vec![inside, Vec::new()]), open.at..at + 1)
    }

    /// Ends a branch of the innermost group, at the `|` or the `)>` in `span`.
    fn end_branch(&mut self, span: Span) -> usize {
        while let Some(bracket) = self.open.pop_if(|open| open.branches.is_none()) {
            self.errors.push(bracket.unclosed());
            self.prepend(bracket.outer);
        }
        if self.nodes.is_empty() {
            self.errors.push(Error::new(ErrorKind::EmptyBranch, span.clone()));
        }
        if let Some(Open { branches: Some(branches), finished, .. }) = self.open.last_mut() {
            branches.push(mem::take(&mut self.nodes));
            self.in_other_branch[finished.end..].iter_mut().for_each(|groups| *groups += 1);
            finished.end = self.placeholders.len();
        }
        span.end
    }

    fn close_group(&mut self, at: usize) -> usize {
        let end = self.end_branch(at..at + 2);
        let Some(Open { at: start, outer, branches, finished }) = self.open.pop() else {
            return end;
        };
        self.in_other_branch[finished].iter_mut().for_each(|groups| *groups -= 1);
        self.nodes = outer;
        self.push(NodeKind::Alternatives(branches.unwrap_or_default()), start..end)
    }

    fn placeholder(&mut self, at: usize) -> Result<usize, Error> {
        let after = match self.nodes.last() {
            Some(Node { kind: NodeKind::Literal(text), .. }) => text.chars().last(),
            _ => None,
        };
        let read = placeholder::read(self.text, at, after, self.dialect);
        if let Some(error) = read.error {
            self.errors.push(error);
        }
        let Some(placeholder) = read.placeholder else {
            return Ok(self.literal("<", at..read.end));
        };
        let index = self.placeholders.len();
        if index == MAX_FIELDS {
            return Err(Error::new(ErrorKind::TooManyFields, placeholder.span));
        }
        if let Some(name) = &placeholder.name
            && self
                .placeholders
                .iter()
                .zip(&self.in_other_branch)
                .any(|(earlier, groups)| *groups == 0 && earlier.name == placeholder.name)
        {
            let repeated = ErrorKind::RepeatedName(name.clone());
            self.errors.push(Error::new(repeated, placeholder.span.clone()));
        }
        self.placeholders.push(placeholder);
        self.in_other_branch.push(0);
        Ok(self.push(NodeKind::Field(index), at..read.end))
    }
}

impl Open {
    fn unclosed(&self) -> Error {
        match self.branches {
            Some(_) => Error::new(ErrorKind::UnclosedGroup, self.at..self.at + 2),
            None => Error::new(ErrorKind::UnclosedBracket, self.at..self.at + 1),
        }
    }
}
