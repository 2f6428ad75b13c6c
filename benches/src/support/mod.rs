//! What the benchmarks share: their logs, and how they time and compare.

mod generate;
pub mod logs;
pub mod processes;
mod race;
mod ratios;

pub use race::{Contestant, Race};
pub use ratios::{Bound, Ratios, take_turns};
