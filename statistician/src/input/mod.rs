//! From bytes to lines: the one path that logs and rule files take.
//!
//! Bytes are unpacked, then transcoded to UTF-8, then cut into batches of whole lines, and only
//! then repaired and cleaned. No stage depends on how the input is cut into reads.

#[cfg(feature = "encoding")]
mod appended;
mod batch;
mod clean;
mod cutter;
mod error;
#[cfg(feature = "store")]
mod feed;
#[cfg(feature = "gzip")]
mod gzip;
mod lines;
#[cfg(feature = "threads")]
mod parallel;
mod peek;
mod sniff;
mod source;
mod split;
#[cfg(feature = "encoding")]
mod transcode;
mod warning;

pub use batch::{Batch, Line};
#[cfg(feature = "store")]
pub(crate) use batch::{SKIP_NOTE, is_skip_note};
pub(crate) use error::write_place;
pub use error::{InputError, InputErrorKind};
#[cfg(feature = "store")]
pub(crate) use feed::Feed;
pub use lines::{InputOptions, Lines};
#[cfg(feature = "threads")]
pub(crate) use split::split_blocks;
pub(crate) use split::split_lines;
pub use warning::{Warning, WarningKind};
