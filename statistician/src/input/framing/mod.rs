//! Joins lines into records.
//!
//! Whether a line starts a record depends only on it and on the line before. So the thread that
//! reads looks for no more than the last start of each batch, and holds back what follows it. The
//! thread that takes a batch finds the other starts, and each record is a slice of the batch.

mod boundary;
mod framer;
mod holdback;

pub(crate) use boundary::{Boundary, StartRules};
pub(crate) use framer::Framer;
#[cfg(feature = "store")]
pub(crate) use framer::Role;
pub(super) use holdback::Holdback;
