//! Rules kept in files.

mod assemble;
mod check;
mod load;
mod outline;
mod parse;

pub use parse::{Book, Match};
