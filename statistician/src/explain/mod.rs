//! Why a line did not match.

mod conversion_error;
mod explanation;
mod mismatch;

pub(crate) use conversion_error::Cause;
pub use conversion_error::ConversionError;
pub use explanation::Explanation;
pub(crate) use mismatch::MatcherRef;
pub use mismatch::{Mismatch, MismatchKind};
