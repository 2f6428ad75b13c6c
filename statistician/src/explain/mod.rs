//! Why a line did not match.

mod explanation;
mod mismatch;

pub use explanation::Explanation;
pub(crate) use mismatch::Cause;
pub use mismatch::{ConversionError, Mismatch, MismatchKind};
