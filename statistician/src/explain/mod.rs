//! Why a line did not match.

mod explanation;
mod mismatch;

pub use explanation::Explanation;
pub(crate) use mismatch::MatcherRef;
pub(crate) use mismatch::conversion_error::Cause;
pub use mismatch::conversion_error::ConversionError;
pub use mismatch::{Mismatch, MismatchKind};
