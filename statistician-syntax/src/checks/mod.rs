//! What is likely wrong with rules that parse, and why a rule does not match a line.

pub mod divergence;
pub mod lint;
pub mod shadowing;
