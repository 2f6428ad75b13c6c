//! What the benchmarks share: their logs, and how they time and compare.

mod benchmark;
mod generate;
pub mod logs;
pub mod processes;
mod ratios;

pub use benchmark::{Benchmark, Candidate};
pub use ratios::{Bound, Ratios, take_turns};
