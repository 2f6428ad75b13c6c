//! Records whose fields are known only at run time.

#[cfg(feature = "serde")]
mod deserializer;
mod error;
mod names;
mod pairs;
mod row;
mod table;
mod value;

#[cfg(feature = "serde")]
pub use deserializer::DeserializeError;
#[cfg(feature = "serde")]
pub(crate) use deserializer::ValueDeserializer;
pub use error::{ShapeError, common_length};
pub use names::{FieldKey, Names};
pub use pairs::Pairs;
pub use row::Row;
pub use table::Table;
pub use value::Value;
