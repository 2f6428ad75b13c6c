//! Rules kept in files.

mod assemble;
mod check;
mod container;
mod framing;
mod load;
mod loaded;
mod outline;
mod parse;
mod toml_size;

pub use framing::Framing;
pub use loaded::Book;
#[cfg(feature = "suggest")]
pub(crate) use outline::KindOutline;
pub use parse::Match;
