//! Rules kept in files.

mod assemble;
mod check;
#[cfg(any(feature = "filter", feature = "logs"))]
pub(crate) mod common;
mod container;
#[cfg(feature = "logs")]
pub(crate) mod context;
mod file;
mod framing;
mod load;
mod loaded;
mod outline;
mod parse;
mod parts;
pub(crate) mod path;
mod resolve;
mod shapes;
pub(crate) mod stock;
mod usual_keys;
mod within;

#[cfg(any(feature = "filter", feature = "logs"))]
pub use common::CommonFields;
pub use framing::Framing;
pub use loaded::{Book, Match};
#[cfg(feature = "suggest")]
pub(crate) use outline::KindOutline;
#[cfg(any(feature = "store", feature = "suggest"))]
pub(crate) use outline::Located;
#[cfg(any(feature = "store", feature = "suggest"))]
pub(crate) use outline::Outline;
pub use path::FieldPath;
