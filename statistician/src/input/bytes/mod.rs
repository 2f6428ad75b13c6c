//! Unpacks an input, tells what it is, and transcodes it to UTF-8.

#[cfg(feature = "encoding")]
mod appended;
#[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
mod archive;
mod encoding;
mod magic;
mod peek;
mod sniff;
#[cfg(feature = "encoding")]
mod transcode;
mod unpack;

#[cfg(feature = "encoding")]
pub(super) use encoding::named;
pub(super) use encoding::{Named, ToUtf8};
pub(super) use unpack::Unpacked;
pub use unpack::unpacked;
