//! Several logs as one input: folders, rotation, following and merging.
//!
//! [`Logs`] reads any number of files and folders by a [`Book`](crate::Book). The threads and the
//! open files that it takes do not grow with their number. To follow one log with a derived type,
//! [`Lines::follow`](crate::Lines::follow) is enough, and needs no feature.

mod folder;
mod follow;
mod head;
mod rotation;

#[cfg(feature = "logs")]
mod columns;
#[cfg(feature = "query")]
mod ends;
#[cfg(feature = "logs")]
mod event;
#[cfg(feature = "logs")]
mod merge;
#[cfg(feature = "logs")]
mod opener;
#[cfg(feature = "logs")]
mod pipe;
#[cfg(feature = "logs")]
mod read;
#[cfg(all(feature = "logs", feature = "formats"))]
mod recognise;
#[cfg(feature = "logs")]
mod record_buffer;
#[cfg(all(feature = "logs", feature = "formats"))]
mod sample;
#[cfg(feature = "logs")]
mod search;
#[cfg(feature = "logs")]
mod set;
#[cfg(feature = "logs")]
pub(crate) mod source;

#[cfg(feature = "logs")]
pub use event::{Entry, Event, LogWarning, Progress};
pub use follow::Follow;
#[cfg(feature = "logs")]
pub use record_buffer::RecordBuffer;
#[cfg(feature = "logs")]
pub use set::Logs;
#[cfg(feature = "query")]
pub(crate) use {event::OwnedEntry, search::Search};
#[cfg(feature = "store")]
pub(crate) use {
    opener::LogLines,
    read::{Tally, batch_warnings, context_warnings},
};
#[cfg(all(feature = "logs", feature = "formats"))]
pub use {recognise::Recognition, sample::Sample};
