//! The language of questions: `mask(path)`, `bytes/1KiB>100`, `not (status in (200, 304))`.
//!
//! The `parser` gives a `tree`, from which the `compiler` makes a `node` for each kind. A node has
//! its names looked up and its values read, so that a record costs no more than the comparisons.

mod amount;
mod compiler;
mod functions;
mod mask;
mod node;
pub(crate) mod parser;
mod program;
#[cfg(feature = "query")]
mod sort_key;
mod tree;

pub(crate) use compiler::{Compiler, Scope, Typed};
#[cfg(feature = "insight")]
pub(crate) use mask::{is_sql, push_masked};
pub(crate) use node::{Node, Record};
pub(crate) use program::{Probe, Program};
#[cfg(feature = "query")]
pub(crate) use sort_key::SortKey;
pub(crate) use tree::{Expr, Form, Right};
