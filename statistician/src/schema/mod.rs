//! Fields, kinds and values. A field may hold a record with fields of its own.

pub(crate) mod error;
mod field;
mod kind;
mod level;
mod names;
mod value;

pub use error::ShapeError;
pub use field::{Field, FieldType};
pub use kind::Kind;
pub use level::{Level, ParseLevelError};
pub use names::{FieldKey, Names};
pub use value::{RecordValue, Value};
