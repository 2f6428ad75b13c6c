//! From bytes to the text of records: the one path that logs and rule files take.
//!
//! | stage | makes |
//! | --- | --- |
//! | `bytes` | unpacked bytes that should be UTF-8 |
//! | `lines` | batches of whole, numbered lines of plain text |
//! | `container` | what a container printed, where that is asked for |
//! | `framing` | records of several lines, where that is asked for |
//!
//! A `Decoder` takes bytes through these stages, and `Lines` gives it those of a reader. No stage
//! depends on how the input is cut into reads.

mod batch;
mod boundary;
mod bytes;
mod container;
pub(crate) mod decoder;
mod error;
pub(crate) mod framer;
pub(crate) mod framing;
pub(crate) mod line;
mod lines;
pub(crate) mod options;
pub(crate) mod origin;
#[cfg(feature = "threads")]
mod parallel;
pub(crate) mod reader;
mod split;
mod starts;
mod stop;
mod warning;

pub use batch::Batch;
pub(crate) use boundary::{Boundary, StartRules};
pub(crate) use bytes::unpacked;
#[cfg(all(feature = "logs", feature = "formats"))]
pub(crate) use container::after_prefix;
#[cfg(feature = "logs")]
pub(crate) use container::is_wrapped;
pub(crate) use error::write_place;
pub use error::{InputError, InputErrorKind};
pub(crate) use line::Flaw;
pub use line::Line;
pub use options::InputOptions;
#[cfg(feature = "logs")]
pub(crate) use parallel::in_order;
#[cfg(feature = "threads")]
pub(crate) use parallel::lock;
pub use reader::Lines;
#[cfg(feature = "logs")]
pub(crate) use reader::{Arrival, POLL, QUIET};
pub(crate) use split::numbered_lines;
#[cfg(feature = "threads")]
pub(crate) use split::split_blocks;
#[cfg(feature = "book")]
pub(crate) use split::split_lines;
pub use stop::Stop;
pub use warning::{Warning, WarningKind};
