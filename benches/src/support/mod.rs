//! What the benchmarks share: their logs, and how they time and compare.

mod generate;
pub mod logs;
pub mod processes;
mod race;

pub use race::{Bound, Race, Ratios};
