//! The rule language of Statistician: rule text to tokens, errors with spans, and the regex that
//! defines what a rule means.
//!
//! The derive macro and the library share this crate, and pin its exact version. Its API is not
//! stable: depend on `statistician` instead.

#![forbid(unsafe_code)]

pub mod caret;
mod error;
mod kind;
pub mod nearest;
pub mod number;
mod parse;
mod pattern;
mod placeholder;
pub mod reach;
mod rule;
pub mod shape;
pub mod spelling;
pub mod time;
mod translate;
mod types;

pub use error::{Dialect, Error, ErrorKind};
pub use kind::{Absence, Field, Kind};
pub use pattern::Pattern;
pub use rule::{Placeholder, Rule, Span, Token, TokenKind, is_blank, is_missing, trim};
pub use translate::{compile, compile_set, shape_regex, to_regex};
pub use types::{FieldType, IntType};
