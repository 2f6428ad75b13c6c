//! Tests on records whose fields are known only at run time.
//!
//! `took>250ms` is cut into a path, an operator and a value (`test`). For each kind, the path is
//! looked up (`path`) and the value is read in the type that it leads to (`operand`). All that is
//! left to do for a record is to compare.

mod conjunction;
mod error;
mod moment;
mod operand;
mod path;
mod test;

pub use conjunction::Filter;
pub use error::FilterError;
#[cfg(feature = "query")]
pub(crate) use operand::{quantity, without_percent};
