//! A parsed rule.

use crate::types::FieldType;

/// The deepest nesting of `[...]`.
pub(crate) const MAX_DEPTH: usize = 32;
/// The most placeholders in one rule, dropped ones included.
pub(crate) const MAX_FIELDS: usize = 256;
/// The longest rule.
pub(crate) const MAX_RULE_BYTES: usize = 64 * 1024;

/// A range of bytes in a rule or a line.
pub type Span = std::ops::Range<usize>;

/// One rule. Its tokens are flat, so that nothing that walks them needs to recurse.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The rule as written, trimmed. Every span points into this.
    pub text: String,
    /// Its parts, in order.
    pub tokens: Vec<Token>,
    /// Its placeholders, in order.
    pub placeholders: Vec<Placeholder>,
}

/// A part of a rule.
#[derive(Clone, Debug)]
pub struct Token {
    /// What the part matches.
    pub kind: TokenKind,
    /// Where it is written.
    pub span: Span,
}

/// What a [`Token`] matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Exactly this text, with escapes resolved.
    Literal(String),
    /// A run of spaces and tabs, or the end of the line.
    Blanks,
    /// The placeholder with this index.
    Field(usize),
    /// The start of an optional part.
    Open {
        /// The index of the token that ends it.
        close: usize,
    },
    /// The end of an optional part.
    Close,
}

/// A `<name?:type>`.
#[derive(Clone, Debug)]
pub struct Placeholder {
    /// `None` for `<_>`.
    pub name: Option<String>,
    /// The type written here, until a [`Kind`](crate::Kind) gives it the type of its field.
    pub ty: FieldType,
    /// Whether it has a `?`.
    pub may_be_missing: bool,
    /// Whether it stands inside `[...]`.
    pub in_brackets: bool,
    /// Where it is written, with its angle brackets.
    pub span: Span,
}

impl Rule {
    /// The named placeholders with their names. They are the regex's capture groups, in order.
    pub fn named(&self) -> impl Iterator<Item = (&str, &Placeholder)> {
        self.placeholders
            .iter()
            .filter_map(|placeholder| Some((placeholder.name.as_deref()?, placeholder)))
    }

    /// The texts that every line which fits the rule holds, each with the index of its token.
    pub fn required_literals(&self) -> impl Iterator<Item = (usize, &str)> {
        let mut optional_until = 0;
        self.tokens.iter().enumerate().filter_map(move |(index, token)| match &token.kind {
            TokenKind::Literal(text) if index >= optional_until => Some((index, &**text)),
            TokenKind::Open { close } => {
                optional_until = optional_until.max(*close);
                None
            }
            _ => None,
        })
    }

    /// The placeholder called `name`.
    pub fn placeholder(&self, name: &str) -> Option<&Placeholder> {
        self.named().find(|named| named.0 == name).map(|named| named.1)
    }
}

/// Whether a run of spaces in a rule matches this byte.
#[inline]
pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// Whether a placeholder with a `?` reads this text as no value.
#[inline]
pub fn is_missing(text: &[u8]) -> bool {
    matches!(text, [] | [b'-'])
}

/// Drops the spaces and tabs around a rule or a line.
#[inline]
pub fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if *first > b' ' && *last > b' ' => text,
        _ => text.trim_matches([' ', '\t']),
    }
}
