//! Tests and expressions on records whose fields are known only at run time.
//!
//! `took>250ms` is parsed into a tree (`expression`). For each kind, the name is looked up (`fields`)
//! and the value is read in the type that it leads to (`test`, `operand`). All that is left to do for
//! a record is to compare.

mod conjunction;
mod error;
pub(crate) mod expression;
mod fields;
mod moment;
mod operand;
mod path;
mod single_test;
mod test;

pub use conjunction::Filter;
pub use error::FilterError;
#[cfg(feature = "query")]
pub(crate) use {
    fields::{BUILT_IN, Fields},
    moment::Now,
    operand::{quantity, without_percent},
    test::{Type, regex},
};
