//! Rules kept in files.

mod assemble;
mod check;
mod load;
mod outline;
mod parse;

#[cfg(feature = "suggest")]
pub(crate) use outline::KindOutline;
pub use parse::{Book, Match};
