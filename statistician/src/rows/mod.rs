//! Records whose fields are known only at run time.

mod collections;
#[cfg(feature = "serde")]
mod deserializer;
mod pairs;
mod row;
#[cfg(feature = "serde")]
mod row_deserializer;
mod table;

pub use collections::RowIter;
#[cfg(feature = "serde")]
pub use deserializer::DeserializeError;
#[cfg(feature = "serde")]
pub(crate) use deserializer::ValueDeserializer;
pub use pairs::{Pairs, PairsIter};
pub use row::Row;
pub use table::Table;
