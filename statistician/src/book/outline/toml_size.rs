//! Keeps a rule book that is too large, or is junk, from taking much memory before it is refused.
//!
//! The TOML parser holds some 50 bytes for each token, and a token may be a single byte.

use std::borrow::Cow;

use toml_parser::lexer::TokenKind;

use crate::rules::{Fault, MAX_RULES};

/// A kind has four names, three `=` and four opening brackets.
const MAX_PARTS: usize = 12 * MAX_RULES;
/// Rules and examples together.
const MAX_ITEMS: usize = 4 * MAX_RULES;
/// So many tokens are harmless. At each doubling after that, the text so far must be TOML.
const FEW_TOKENS: usize = 50_000;

pub(super) fn too_many_rules() -> Fault {
    Fault::new(format_args!("the file has more than {MAX_RULES} rules"))
}

/// Refuses a book that is too large, from its tokens alone.
pub(super) fn check_size(text: &str) -> Result<(), Fault> {
    let (mut rules, mut parts, mut items) = (0, 0, 0);
    // The last name or string, and the key whose list has not been closed.
    let (mut word, mut key) = ("", "");
    for token in toml_parser::Source::new(text).lex() {
        let written = text.get(token.span().start()..token.span().end()).unwrap_or_default();
        match token.kind() {
            TokenKind::Atom => (word, parts) = (written, parts + 1),
            TokenKind::LiteralString
            | TokenKind::BasicString
            | TokenKind::MlLiteralString
            | TokenKind::MlBasicString => {
                word = written.trim_matches(['"', '\'']);
                rules += usize::from(matches!(key, "rules" | "record" | "details"));
            }
            TokenKind::Equals => (key, parts) = (word, parts + 1),
            TokenKind::Comma if matches!(key, "rules" | "examples" | "") => items += 1,
            TokenKind::Comma => parts += 1,
            TokenKind::RightSquareBracket => key = "",
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket | TokenKind::Dot => {
                parts += 1
            }
            _ => {}
        }
        if rules > MAX_RULES {
            return Err(too_many_rules());
        } else if parts > MAX_PARTS || items > MAX_ITEMS {
            return Err(Fault::new(format_args!(
                "the file has more keys and tables, or examples, than {MAX_RULES} rules can need"
            )));
        }
    }
    Ok(())
}

/// The text to parse in place of a book's. It has the same bytes at the same places, but long runs
/// of comments and blank lines are blanks, and it ends soon after a mistake that is far from its end.
pub(super) fn to_parse(text: &str) -> Cow<'_, str> {
    let mut lean = Cow::from(text);
    let (mut tokens, mut next_check) = (0, FEW_TOKENS);
    // Where the run of blanks, comments and line ends starts, and how many it has had.
    let (mut gap_start, mut gap_tokens) = (0, 0);
    for token in toml_parser::Source::new(text).lex() {
        let (start, end) = (token.span().start(), token.span().end());
        if matches!(token.kind(), TokenKind::Whitespace | TokenKind::Comment | TokenKind::Newline) {
            gap_tokens += 1;
            continue;
        }
        // So many tokens have a line end among them.
        if gap_tokens > 4 {
            let blanks = " ".repeat(start - gap_start - 1) + "\n";
            lean.to_mut().replace_range(gap_start..start, &blanks);
        }
        (gap_start, gap_tokens, tokens) = (end, 0, tokens + 1);
        if tokens == next_check {
            next_check *= 2;
            if has_early_mistake(&lean[..end]) {
                return lean[..end].to_owned().into();
            }
        }
    }
    lean
}

/// Whether the start of a text has a mistake that is not just that it has been cut off.
fn has_early_mistake(start: &str) -> bool {
    let error = toml::de::DeTable::parse(start).err();
    let is_cut_off = |error: &toml::de::Error| error.message().starts_with("unclosed");
    let place = error.filter(|error| !is_cut_off(error)).and_then(|error| error.span());
    let tokens_after = |at: usize| toml_parser::Source::new(&start[at..]).lex().take(100).count();
    place.is_some_and(|span| tokens_after(start.ceil_char_boundary(span.end)) == 100)
}
