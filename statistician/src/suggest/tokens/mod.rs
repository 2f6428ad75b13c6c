//! Cuts a message into words, marks and what is plainly a value.

pub(super) mod numbers;
mod pairs;
pub(super) mod records;
pub(super) mod shapes;
pub(super) mod values;
pub(super) mod words;

use std::ops::Range;

use statistician_syntax::caret::is_unprintable;

use super::sorts::Sort;
use super::stamps;
use super::vocabulary::{
    is_among, is_empty_word, is_message_key, is_method, is_named_thing, is_preposition, is_verb,
};
use values::Values;
use words::{address_length, compound_length, is_numbered_word, is_value, word_length};

/// The rest of a longer message is one value, which keeps every rule within the language's limits.
const MAX_TOKENS: usize = 160;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Token {
    Word(Box<str>),
    /// A character that separates words.
    Mark(char),
    Blanks,
    Value,
}

/// The ending of a plural that follows a value.
pub(super) const PLURAL: Token = Token::Mark('s');

impl Token {
    pub fn word(&self) -> Option<&str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }

    pub fn is_solid(&self) -> bool {
        matches!(self, Self::Word(_) | Self::Value)
    }
}

/// A message as tokens.
#[derive(Clone, Debug, Default)]
pub(super) struct Tokens {
    pub tokens: Vec<Token>,
    /// One for each [`Token::Value`].
    pub values: Vec<Values>,
    /// The tokens of each sentence in quotes, which may yet turn out to be one value.
    pub sentences: Vec<Range<usize>>,
    /// The first value that is only taken for one because of the words before it, and its text.
    pub guess: Option<(usize, Box<str>)>,
}

impl Tokens {
    /// Makes a word of the value that is the token with this index.
    pub fn spell_out(&mut self, at: usize, word: &str) {
        if self.tokens.get(at) == Some(&Token::Value) {
            self.values.remove(self.tokens[..at].iter().filter(|it| **it == Token::Value).count());
            self.tokens[at] = Token::Word(word.into());
        }
    }

    /// Puts one value in the place of some tokens.
    pub fn collapse(&mut self, range: Range<usize>, new: Values) {
        let values = |tokens: &[Token]| tokens.iter().filter(|it| **it == Token::Value).count();
        self.values
            .splice(values(&self.tokens[..range.start])..values(&self.tokens[..range.end]), [new]);
        self.tokens.splice(range.clone(), [Token::Value]);
        self.sentences.retain(|it| it.end <= range.start || it.start >= range.end);
        for later in self.sentences.iter_mut().filter(|it| it.start >= range.end) {
            *later = later.start + 1 - range.len()..later.end + 1 - range.len();
        }
    }
}

/// The tokens of a trimmed message, and where each starts.
pub(super) fn tokenize(message: &str) -> (Tokens, Vec<usize>) {
    let mut tokenizer = Tokenizer { message, ..Tokenizer::default() };
    tokenizer.run(message.len());
    let Tokenizer { mut done, starts, method, .. } = tokenizer;
    // A method tells events apart, unless the line is nothing but a request and its figures.
    if let Some(at) = method {
        let is_wording = |at: &usize| {
            done.tokens[*at].word().is_some() && !done.sentences.iter().any(|it| it.contains(at))
        };
        if (0..done.tokens.len()).filter(is_wording).count() <= 3 {
            done.collapse(at..at + 1, Values::of(&message[starts[at]..starts[at + 1]]));
        }
    }
    (done, starts)
}

#[derive(Default)]
struct Tokenizer<'m> {
    message: &'m str,
    at: usize,
    done: Tokens,
    starts: Vec<usize>,
    /// The token of the method of a request in quotes.
    method: Option<usize>,
    /// Where a list of words in brackets ends.
    list_end: usize,
}

impl Tokenizer<'_> {
    fn run(&mut self, end: usize) {
        while let Some(first) = self.message[self.at..end].chars().next() {
            let (rest, last) = (&self.message[self.at..end], self.done.tokens.last());
            let follows_solid = last.is_some_and(Token::is_solid);
            let is_after_blank = matches!(last, None | Some(Token::Blanks));
            match first {
                ' ' | '\t' => self
                    .push(Token::Blanks, rest.len() - rest.trim_start_matches([' ', '\t']).len()),
                _ if self.done.tokens.len() >= MAX_TOKENS && !follows_solid => {
                    self.push_value(rest.len(), |_| Values::any())
                }
                '"' if end == self.message.len()
                    && let Some(length) = quoted_length(&rest[1..]) =>
                {
                    self.quoted(length)
                }
                // A mark must part this from a value that a stamp or an address has ended.
                _ if follows_solid && !is_unprintable(first) => {
                    self.push(Token::Mark(first), first.len_utf8())
                }
                '.' if last == Some(&Token::Mark('.')) => self.push(Token::Mark('.'), 1),
                _ if let Some(length) = address_length(rest) => self.push_value(length, Values::of),
                _ if let readings @ [stamp, ..] = &stamps::readings(rest)[..] => {
                    self.push_value(stamp.length, |text| Values::of_stamp(text, readings));
                }
                _ if let Some(length) = compound_length(rest, is_after_blank) => {
                    self.push_value(length, Values::of)
                }
                _ => self.word_or_mark(rest, first),
            }
        }
    }

    fn word_or_mark(&mut self, rest: &str, first: char) {
        let (word, after) = rest.split_at(word_length(rest));
        let stars = rest.len() - rest.trim_start_matches('*').len();
        // Stars stand for a number that does not fit its column.
        if stars > 1
            && rest[stars..].starts_with(' ')
            && self.done.tokens.ends_with(&[Token::Value, Token::Blanks])
        {
            self.push_value(stars, Values::of);
        } else if word.is_empty() {
            self.list_end = list_length(rest).map_or(self.list_end, |length| self.at + length);
            self.push(Token::Mark(first), first.len_utf8());
        } else if self.at < self.list_end || is_value(word, after) || self.is_announced(word) {
            self.push_value(word.len(), Values::of);
        } else if self.is_introduced(word, after) {
            self.done.guess.get_or_insert((self.done.tokens.len(), word.into()));
            self.push_value(word.len(), Values::of);
        } else {
            let length = word.len() - usize::from(is_counted_plural(word, &self.done.tokens));
            self.push(Token::Word(word[..length].into()), length);
        }
    }

    /// Whether the marks before a word make it a value.
    fn is_announced(&self, word: &str) -> bool {
        use Token::{Blanks, Mark, Word};
        match &self.done.tokens[..] {
            [.., Word(key), Mark('=')] => !is_message_key(key) || matches!(word, "true" | "false"),
            [.., Word(_), Blanks, Mark('='), Blanks] | [.., Mark(']'), Mark('=')] => true,
            [.., Mark('"'), Mark(':')] | [.., Mark('"'), Mark(':'), Blanks] => true,
            _ => false,
        }
    }

    /// Whether the words before it do, as in `for user ada`. Other lines have to settle one such as `eth0`.
    fn is_introduced(&self, word: &str, after: &str) -> bool {
        use Token::{Blanks, Word};
        match &self.done.tokens[..] {
            [.., Word(first), Blanks, Word(thing), Blanks] if !is_numbered_word(word) => {
                let next = after.strip_prefix(' ').map(|next| &next[..word_length(next)]);
                (is_preposition(first) || &**thing == "user" && next.is_some_and(is_preposition))
                    && is_named_thing(thing)
                    && !is_verb(word)
                    && !is_among(word, "request input side space mode")
                    && !is_empty_word(word)
                    && !after.starts_with(['=', ':'])
                    && next.is_none_or(|next| next.is_empty() || is_preposition(next))
            }
            _ => false,
        }
    }

    /// At a quote, with so many bytes before the next.
    fn quoted(&mut self, length: usize) {
        let is_message = matches!(&self.done.tokens[..], [.., Token::Word(key), Token::Mark('=')] if is_message_key(key));
        self.push(Token::Mark('"'), 1);
        let (start, end) = (self.done.tokens.len(), self.at + length);
        let text = &self.message[self.at..end];
        let is_key = self.message[end..].starts_with("\":") && word_length(text) == length;
        if text.is_empty() {
        } else if let Some((method, target, version)) = request(text) {
            self.method = Some(start);
            self.push(Token::Word(method.into()), method.len());
            self.push(Token::Blanks, 1);
            self.push_value(target.len(), |text| Values::of(text).into_text(None));
            self.push(Token::Blanks, 1);
            self.push(Token::Word("HTTP".into()), 4);
            self.push(Token::Mark('/'), 1);
            self.push_value(version.len(), |text| Values::of(text).into_text(Some(Sort::Version)));
        } else if is_key || is_message {
            self.run(end);
        } else if is_sentence(text) {
            self.run(end);
            self.done.sentences.push(start..self.done.tokens.len());
        } else {
            let readings = stamps::readings(text);
            let is_stamp = readings.first().is_some_and(|stamp| stamp.length == length);
            self.push_value(length, |text| {
                if is_stamp { Values::of_stamp(text, &readings) } else { Values::of(text) }
            });
        }
        self.push(Token::Mark('"'), 1);
    }

    fn push(&mut self, token: Token, length: usize) {
        self.done.tokens.push(token);
        self.starts.push(self.at);
        self.at += length;
    }

    fn push_value(&mut self, length: usize, describe: impl FnOnce(&str) -> Values) {
        if let (Some(Token::Value), Some(values)) =
            (self.done.tokens.last(), self.done.values.last_mut())
        {
            *values = Values::any();
            self.at += length;
        } else {
            self.done.values.push(describe(&self.message[self.at..self.at + length]));
            self.push(Token::Value, length);
        }
    }
}

/// The length of a quoted text after its opening quote, and before its closing one.
pub(super) fn quoted_length(inside: &str) -> Option<usize> {
    let mut is_escaped = false;
    inside.bytes().position(|byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    })
}

/// The method, the target and the version of `GET /a HTTP/1.1`.
fn request(text: &str) -> Option<(&str, &str, &str)> {
    let (method, rest) = text.split_once(' ')?;
    let (target, version) = rest.rsplit_once(" HTTP/")?;
    let is_solid = |text: &str| !text.is_empty() && text.trim() == text;
    (is_method(method) && is_solid(target) && is_solid(version))
        .then_some((method, target, version))
}

/// Whether it starts with a plain word, and most of its words are such.
fn is_sentence(text: &str) -> bool {
    let is_plain = |word: &&str| {
        let word = word.trim_end_matches([',', '.', ':', '!']);
        !word.is_empty() && word.chars().all(char::is_alphabetic)
    };
    let words: Vec<_> = text.split(' ').take(MAX_TOKENS).collect();
    let plain = words.iter().copied().filter(is_plain).count();
    is_plain(&words[0]) && words.len() > 1 && plain * 2 >= words.len() && !text.contains('"')
}

/// The length of a list such as `[read, write]`.
fn list_length(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix('[')?;
    let inside = &inside[..inside.find([']', '['])?];
    let is_item = |item: &str| !item.is_empty() && word_length(item) == item.len();
    (inside.contains(',') && inside.split(',').all(|item| is_item(item.trim_start_matches(' '))))
        .then_some(inside.len() + 1)
}

/// Its `s` becomes a mark, so that `1 point` and `2 points` can share a rule.
fn is_counted_plural(word: &str, before: &[Token]) -> bool {
    matches!(before, [.., Token::Value, Token::Blanks])
        && word.len() > 4
        && word.bytes().all(|byte| byte.is_ascii_lowercase())
        && word.ends_with('s')
        && !["ss", "us", "is", "ies"].iter().any(|ending| word.ends_with(ending))
}
