//! Rules kept in files.

mod assemble;
mod check;
mod container;
mod framing;
mod load;
mod outline;
mod parse;

pub use framing::Framing;
#[cfg(feature = "suggest")]
pub(crate) use outline::KindOutline;
pub use parse::{Book, Match};
