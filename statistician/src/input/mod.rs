//! From bytes to lines: the one path that logs and rule files take.
//!
//! Bytes are unpacked, then transcoded to UTF-8, then cut into batches of whole lines, and only
//! then repaired and cleaned. Where that is asked for, container lines are then unwrapped, and lines
//! joined into records. No stage depends on how the input is cut into reads.

#[cfg(feature = "encoding")]
mod appended;
#[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
mod archive;
mod batch;
mod clean;
mod container;
mod cutter;
mod decoder;
mod error;
#[cfg(feature = "store")]
mod feed;
mod framing;
mod line;
mod lines;
mod options;
#[cfg(feature = "threads")]
mod parallel;
mod peek;
mod reader;
mod sniff;
mod source;
mod split;
#[cfg(feature = "encoding")]
mod transcode;
mod warning;

pub use batch::Batch;
#[cfg(feature = "store")]
pub(crate) use container::Origin;
pub use container::is_wrapped;
pub(crate) use error::write_place;
pub use error::{InputError, InputErrorKind};
#[cfg(feature = "store")]
pub(crate) use feed::Feed;
pub(crate) use framing::{Boundary, StartRules};
#[cfg(feature = "store")]
pub(crate) use framing::{Framer, Role};
pub(crate) use line::Flaw;
pub use line::Line;
#[cfg(feature = "store")]
pub(crate) use line::{SKIP_NOTE, is_skip_note};
pub use lines::Lines;
#[cfg(feature = "store")]
pub(crate) use options::DEFAULT_MAX_LINE;
pub use options::InputOptions;
#[cfg(feature = "threads")]
pub(crate) use parallel::lock;
pub use source::unpacked;
pub(crate) use split::numbered_lines;
#[cfg(feature = "threads")]
pub(crate) use split::split_blocks;
#[cfg(feature = "book")]
pub(crate) use split::split_lines;
pub use warning::{Warning, WarningKind};
