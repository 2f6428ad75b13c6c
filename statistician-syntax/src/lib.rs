//! The rule language of Statistician: rule text to a tree, errors with spans, the field types, and
//! the regex that defines what a rule means.
//!
//! The derive macro and the library share this crate, and pin its exact version. Its API is not
//! stable: depend on `statistician` instead.

#![forbid(unsafe_code)]

// A module imports only from those above it.
mod text;

pub mod sort;

mod error;

mod rule_text;

pub mod shape;

pub mod value;

pub mod types;

pub mod quantity;

mod ast;

pub mod literal;

mod properties;

mod translate;

mod phrases;

mod rule;

mod parse;

mod kind;

mod words;

pub mod writer;

pub mod program;

mod checks;

pub use ast::{Mark, Node, NodeKind, Placeholder};
pub use checks::{divergence, lint, shadowing};
pub use error::{Dialect, Error, ErrorKind};
pub use kind::{Declared, FlatField, ParsedField, ParsedKind, fields_and_slots};
pub use phrases::Phrases;
pub use properties::{Absence, Gap, Properties};
pub use rule::{Rule, to_regex};
pub use shape::REGEX_NESTING;
pub use text::{Span, after_line_break, blanks_at, is_blank, is_missing, trim, trim_line};
pub use text::{caret, spelling, swar};
pub use types::SharedType;
pub use words::words;
