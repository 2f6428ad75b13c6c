//! Saving and loading records as Rust types.

mod kinds;
mod lenient;
mod records;
mod saving;
mod serialized;
mod variant;

pub use records::Stored;
pub use serialized::{Coder, Json, Serialized};
