//! What users note about a record.

mod absent;
mod saved;
mod tree;

pub use tree::{Attributes, Change};
