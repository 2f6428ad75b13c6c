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
    /// No text. The placeholder with this index has a value if the match passes here.
    Mark(usize),
    /// The first of these branches that lets the rest match. `[a]` has two: `a`, and nothing.
    Alternatives(Vec<Vec<Node>>),
}

impl Node {
    pub(crate) fn is_mark(&self) -> bool {
        matches!(self.kind, NodeKind::Mark(_))
    }

    /// Whether it is a `<name?:@phrase>`, whose branches are the phrase, a `-` and nothing.
    pub(crate) fn is_optional_phrase(&self) -> bool {
        matches!(&self.kind, NodeKind::Alternatives(branches) if branches.len() == 3 && branches[2].is_empty())
    }
}

/// A `<name?:type>` or a `<name=value>`.
#[derive(Clone, Debug)]
pub struct Placeholder {
    /// `None` for `<_>`. Within a nested record it is a path, such as `from.port`.
    pub name: Option<String>,
    /// The type written here, until a [`ParsedKind`](crate::ParsedKind) gives it the type of its field.
    pub ty: SharedType,
    /// Whether it writes its type.
    pub is_typed: bool,
    /// Whether it has a `?`.
    pub may_be_missing: bool,
    /// What it stands for, if it takes no text.
    pub mark: Option<Mark>,
    /// Where it is written, with its angle brackets.
    pub span: Span,
}

/// A placeholder that takes no text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// `<name=value>`, with the text of its value.
    Constant(String),
    /// The start of a nested record.
    Record {
        /// The number of placeholders after this one that belong to the record.
        placeholders: usize,
        /// Whether it has a `?`, and its own fields might take the `-` that stands for no record.
        may_take_dash: bool,
    },
}

impl Placeholder {
    /// The text of its value, if it is a constant.
    pub fn constant(&self) -> Option<&str> {
        if let Some(Mark::Constant(text)) = &self.mark { Some(text) } else { None }
    }
}
