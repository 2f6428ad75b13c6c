//! The tree of a rule.

use crate::text::Span;
use crate::types::SharedType;

/// A part of a rule.
#[derive(Clone, Debug)]
pub struct Node {
    /// What the part matches.
    pub kind: NodeKind,
    /// Where it is written.
    pub span: Span,
}

/// What a [`Node`] matches.
#[derive(Clone, Debug)]
pub enum NodeKind {
    /// Exactly this text, with escapes resolved.
    Literal(String),
    /// A run of spaces and tabs, or the end of the line.
    Blanks,
    /// One line break, with any blanks around it.
    LineBreak,
    /// The placeholder with this index.
    Field(usize),
    /// The first of these branches that lets the rest match. `[a]` has two: `a`, and nothing.
    Alternatives(Vec<Vec<Node>>),
}

/// A `<name?:type>`.
#[derive(Clone, Debug)]
pub struct Placeholder {
    /// `None` for `<_>`.
    pub name: Option<String>,
    /// The type written here, until a [`ParsedKind`](crate::ParsedKind) gives it the type of its field.
    pub ty: SharedType,
    /// Whether it writes its type.
    pub is_typed: bool,
    /// Whether it has a `?`.
    pub may_be_missing: bool,
    /// Where it is written, with its angle brackets.
    pub span: Span,
}
