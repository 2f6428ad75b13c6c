//! Rule text to tokens.

use crate::error::{Dialect, Error, ErrorKind};
use crate::rule::{MAX_DEPTH, MAX_FIELDS, MAX_RULE_BYTES, Rule, Span, Token, TokenKind, trim};
use crate::types::FieldType;
use crate::{pattern, placeholder};

/// Parses one rule, and lists its independent faults in order of position.
///
/// A rule with faults must not be matched. It still holds the placeholders that could be made
/// out, so that the derive can stand in for its record.
pub(crate) fn parse(text: &str, dialect: Dialect) -> (Rule, Vec<Error>) {
    let text = trim(text);
    let mut parser = Parser {
        text,
        dialect,
        rule: Rule { text: text.to_owned(), tokens: Vec::new(), placeholders: Vec::new() },
        open: Vec::new(),
        errors: Vec::new(),
    };
    if let Err(fatal) = parser.run() {
        parser.errors.push(fatal);
    }
    parser.errors.sort_by_key(|error| error.span.start);
    (parser.rule, parser.errors)
}

struct Parser<'t> {
    text: &'t str,
    dialect: Dialect,
    rule: Rule,
    /// The tokens of the brackets that are still open.
    open: Vec<usize>,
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
                ('\\', Some(&escaped @ (b'[' | b']' | b'<' | b'>' | b'\\' | b' '))) => {
                    self.literal(escaped.into(), at..at + 2)
                }
                (' ', _) => {
                    let end = self.text.len() - self.text[at..].trim_start_matches(' ').len();
                    self.push(TokenKind::Blanks, at..end)
                }
                ('[', _) => self.open_bracket(at)?,
                (']', _) => self.close_bracket(at),
                ('<', _) => self.placeholder(at)?,
                _ => self.literal(character, at..at + character.len_utf8()),
            };
        }
        self.report_unclosed_bracket();
        self.check_size_of_regexes()
    }

    fn check_size_of_regexes(&self) -> Result<(), Error> {
        let fields = &self.rule.placeholders;
        let patterns = fields.iter().filter_map(|field| {
            if let FieldType::Regex(pattern) = &field.ty { Some(pattern) } else { None }
        });
        if pattern::are_too_large(patterns, fields.len()) {
            let reason = "the regexes of this rule are together too large to compile";
            return Err(Error::new(ErrorKind::BadRegex(reason.into()), 0..self.text.len()));
        }
        Ok(())
    }

    fn push(&mut self, kind: TokenKind, span: Span) -> usize {
        let end = span.end;
        self.rule.tokens.push(Token { kind, span });
        end
    }

    fn literal(&mut self, character: char, span: Span) -> usize {
        match self.rule.tokens.last_mut() {
            Some(Token { kind: TokenKind::Literal(text), span: so_far }) => {
                text.push(character);
                so_far.end = span.end;
                span.end
            }
            _ => self.push(TokenKind::Literal(character.into()), span),
        }
    }

    fn open_bracket(&mut self, at: usize) -> Result<usize, Error> {
        if self.open.len() == MAX_DEPTH {
            return Err(Error::new(ErrorKind::TooDeep, at..at + 1));
        }
        let index = self.rule.tokens.len();
        self.open.push(index);
        Ok(self.push(TokenKind::Open { close: index }, at..at + 1))
    }

    fn close_bracket(&mut self, at: usize) -> usize {
        let Some(open) = self.open.pop() else {
            self.errors.push(Error::new(ErrorKind::StrayBracket, at..at + 1));
            return self.literal(']', at..at + 1);
        };
        let start = self.rule.tokens[open].span.start;
        if start + 1 == at {
            self.errors.push(Error::new(ErrorKind::EmptyBrackets, start..at + 1));
        }
        self.rule.tokens[open].kind = TokenKind::Open { close: self.rule.tokens.len() };
        let inside = self.rule.placeholders.iter_mut().rev();
        for placeholder in inside.take_while(|placeholder| placeholder.span.start > start) {
            placeholder.in_brackets = true;
        }
        self.push(TokenKind::Close, at..at + 1)
    }

    fn report_unclosed_bracket(&mut self) {
        for &open in &self.open {
            let span = self.rule.tokens[open].span.clone();
            self.errors.push(Error::new(ErrorKind::UnclosedBracket, span));
        }
    }

    fn placeholder(&mut self, at: usize) -> Result<usize, Error> {
        let read = placeholder::read(self.text, at, self.dialect);
        self.errors.extend(read.error);
        let Some(placeholder) = read.placeholder else {
            return Ok(self.literal('<', at..read.end));
        };
        let index = self.rule.placeholders.len();
        if index == MAX_FIELDS {
            return Err(Error::new(ErrorKind::TooManyFields, placeholder.span));
        }
        if let Some(name) = &placeholder.name
            && self.rule.placeholder(name).is_some()
        {
            let repeated = ErrorKind::RepeatedName(name.clone());
            self.errors.push(Error::new(repeated, placeholder.span.clone()));
        }
        self.rule.placeholders.push(placeholder);
        Ok(self.push(TokenKind::Field(index), at..read.end))
    }
}
