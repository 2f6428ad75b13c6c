//! The key of a cluster: the tokens of its shapes, less what need not be the same in all.

use crate::suggest::tokens::{PLURAL, Token};

pub(super) fn words(tokens: &[Token]) -> usize {
    tokens.iter().filter_map(Token::word).count()
}

/// The key of one shape.
pub(super) fn singular(tokens: &[Token]) -> Vec<Token> {
    tokens.iter().filter(|token| **token != PLURAL).cloned().collect()
}

/// The key with one value for any run of values and marks, so that `took <1 sec`, `took 00:17` and
/// `took 17 (0.3)` are the same.
pub(super) fn bare(key: &[Token]) -> Vec<Token> {
    let mut bare = Vec::new();
    for gap in key.chunk_by(|one, other| one.word().is_none() && other.word().is_none()) {
        if gap.contains(&Token::Value) {
            let is_port = gap.starts_with(&[Token::Mark(':'), Token::Value]);
            bare.extend((!bare.is_empty()).then_some(if is_port {
                Token::Mark(':')
            } else {
                Token::Blanks
            }));
            bare.extend([Token::Value, Token::Blanks]);
        } else {
            bare.extend_from_slice(gap);
        }
    }
    bare.pop_if(|last| *last == Token::Blanks);
    bare
}

/// The key with one value for any list of values, and with a value where an empty one may stand.
pub(super) fn folded(key: &[Token]) -> Vec<Token> {
    let mut folded = Vec::new();
    for (at, token) in key.iter().enumerate() {
        let is_empty = matches!(
            (folded.last(), token),
            (Some(Token::Mark('(')), Token::Mark(')'))
                | (Some(Token::Mark('[')), Token::Mark(']'))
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
