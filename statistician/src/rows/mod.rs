//! Records whose fields are known only at run time.

mod error;
mod names;
mod row;
mod table;
mod value;

pub use error::{ShapeError, common_length};
pub use names::{FieldKey, Names};
pub use row::Row;
pub use table::Table;
pub use value::Value;
