//! Cuts a message into words, marks and what is plainly a value.

use std::net::Ipv6Addr;

use statistician_syntax::caret::is_unprintable;

use super::stamps::stamp_at;

/// The rest of a longer message is one value, which keeps every rule within the language's limits.
const MAX_TOKENS: usize = 160;
const MAX_WORD_BYTES: usize = 100;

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

/// The text of a [`Token::Value`], and its index in the stamps if it is one.
pub(super) type ValueText<'m> = (&'m str, Option<usize>);

/// The tokens of a trimmed message, and the text of each value among them.
pub(super) fn tokenize(message: &str) -> (Vec<Token>, Vec<ValueText<'_>>) {
    let (mut tokens, mut values) = (Vec::new(), Vec::<ValueText<'_>>::new());
    let (mut at, mut quotes) = (0, 0);
    while let Some(first) = message[at..].chars().next() {
        let rest = &message[at..];
        let mut stamp = None;
        let (token, length) = match (first, tokens.last()) {
            (_, Some(Token::Mark(_) | Token::Blanks))
                if tokens.len() >= MAX_TOKENS && !matches!(first, ' ' | '\t') =>
            {
                (Token::Value, rest.len())
            }
            (_, Some(Token::Mark('"')))
                if quotes % 2 == 1
                    && let Some(length @ 1..) = quoted_length(rest) =>
            {
                let is_key = rest[length..].starts_with("\":")
                    && word_length(rest) == length
                    && !is_value(&rest[..length], &[]);
                (if is_key { Token::Word(rest[..length].into()) } else { Token::Value }, length)
            }
            (' ' | '\t', _) => {
                (Token::Blanks, rest.len() - rest.trim_start_matches([' ', '\t']).len())
            }
            // A mark must part this from a value that a stamp or an address has ended.
            (_, Some(Token::Value | Token::Word(_))) if !is_unprintable(first) => {
                (Token::Mark(first), first.len_utf8())
            }
            _ if let Some((index, end)) = stamp_at(message, at) => {
                stamp = Some(index);
                (Token::Value, end - at)
            }
            (_, None | Some(Token::Blanks)) if let Some(length) = grouped_length(rest) => {
                (Token::Value, length)
            }
            _ if let Some(length) = ipv6_length(rest) => (Token::Value, length),
            _ => match word_length(rest) {
                0 => (Token::Mark(first), first.len_utf8()),
                length if is_value(&rest[..length], &tokens) => (Token::Value, length),
                length if is_host_or_file(rest, length) => (Token::Value, length),
                length if is_counted_plural(&rest[..length], &tokens) => {
                    (Token::Word(rest[..length - 1].into()), length - 1)
                }
                length => (Token::Word(rest[..length].into()), length),
            },
        };
        quotes += usize::from(token == Token::Mark('"'));
        match (&token, tokens.last(), values.last_mut()) {
            (Token::Value, Some(Token::Value), Some((text, stamp))) => {
                (*text, *stamp) = (&message[at - text.len()..at + length], None)
            }
            _ => {
                values.extend((token == Token::Value).then(|| (&rest[..length], stamp)));
                tokens.push(token);
            }
        }
        at += length;
    }
    (tokens, values)
}

/// The length of the text before the next quote that has no backslash before it.
fn quoted_length(rest: &str) -> Option<usize> {
    rest.match_indices('"').map(|(at, _)| at).find(|at| !rest[..*at].ends_with('\\'))
}

/// Names, numbers, hosts and paths are one word each.
fn word_length(rest: &str) -> usize {
    let is_joiner = |character| {
        matches!(character, '.' | '-' | '_' | '/' | '\\' | '$' | '+' | '~' | '%' | '\'')
    };
    let is_solid = |character: char| {
        character.is_alphanumeric() || character != '\t' && is_unprintable(character)
    };
    let scheme = rest
        .find(|character: char| !character.is_ascii_alphabetic())
        .filter(|at| *at > 0 && rest[*at..].starts_with("://"));
    let end = match scheme {
        Some(_) => rest.find([' ', '\t', '"', '\'', '<', '>', ')', ']', ',', ';']),
        None if rest.starts_with('\'') || rest.starts_with("..") || rest.starts_with("--") => {
            Some(0)
        }
        None => rest.find(|character| !is_solid(character) && !is_joiner(character)),
    };
    let word = rest[..end.unwrap_or(rest.len())].trim_end_matches(['.', '-', '\'', '%']);
    if word.contains(is_solid) { word.len() } else { 0 }
}

fn is_value(word: &str, before: &[Token]) -> bool {
    let is_assigned = matches!(
        before,
        [.., Token::Word(_), Token::Mark('=')]
            | [.., Token::Word(_), Token::Blanks, Token::Mark('='), Token::Blanks]
            | [.., Token::Mark('"'), Token::Mark(':')]
            | [.., Token::Mark('"'), Token::Mark(':'), Token::Blanks]
    );
    let is_path = word.starts_with('/') || word.matches(['/', '\\']).count() > 1;
    let is_hex = word.len() >= 8 && word.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_assigned
        || is_path
        || is_hex
        || word.len() > MAX_WORD_BYTES
        || word.contains(|character: char| character.is_ascii_digit() || is_unprintable(character))
}

/// Whether the word of this length has a dot, and a port or a line number after it.
fn is_host_or_file(rest: &str, length: usize) -> bool {
    rest[..length].contains('.') && matches!(rest.as_bytes()[length..], [b':', b'0'..=b'9', ..])
}

/// Its `s` becomes a mark, so that `1 point` and `2 points` can share a rule.
fn is_counted_plural(word: &str, before: &[Token]) -> bool {
    matches!(before, [.., Token::Value, Token::Blanks])
        && word.len() > 4
        && word.bytes().all(|byte| byte.is_ascii_lowercase())
        && word.ends_with('s')
        && !["ss", "us", "is", "ies"].iter().any(|ending| word.ends_with(ending))
}

/// A number such as `1,204` that stands between blanks.
pub(super) fn grouped_length(rest: &str) -> Option<usize> {
    let word = rest.split([' ', '\t']).next()?.trim_end_matches(['.', ',']);
    let (first, others) = word.split_once(',')?;
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let is_grouped = (1..=3).contains(&first.len())
        && is_digits(first)
        && others.split(',').all(|group| group.len() == 3 && is_digits(group));
    is_grouped.then_some(word.len())
}

/// Also takes hardware addresses, whose pairs of letters would pass for words.
fn ipv6_length(rest: &str) -> Option<usize> {
    let length =
        rest.bytes().take(46).take_while(|byte| byte.is_ascii_hexdigit() || *byte == b':').count();
    let text = rest[..length].trim_end_matches(':');
    let is_hardware = text.len() == 17 && text.split(':').all(|pair| pair.len() == 2);
    let is_address = is_hardware
        || text.contains(|character: char| character.is_ascii_digit())
            && text.parse::<Ipv6Addr>().is_ok();
    (is_address
        && !rest[text.len()..].starts_with(|next: char| next.is_alphanumeric() || next == '.'))
    .then_some(text.len())
}
