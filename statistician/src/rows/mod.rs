//! Records whose fields are known only at run time.

mod collections;
#[cfg(feature = "serde")]
mod deserializer;
mod error;
mod names;
mod pairs;
mod row;
#[cfg(feature = "serde")]
mod row_deserializer;
mod table;
mod value;

pub use collections::RowIter;
#[cfg(feature = "serde")]
pub use deserializer::DeserializeError;
#[cfg(feature = "serde")]
pub(crate) use deserializer::ValueDeserializer;
pub use error::{ShapeError, common_length};
pub use names::{FieldKey, Names};
pub use pairs::{Pairs, PairsIter};
pub use row::Row;
pub use table::Table;
pub use value::Value;
