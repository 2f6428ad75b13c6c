//! From a record back to a line, and the check that the line is read as that record.

pub mod display;
pub mod snapshot;
pub mod to_line;
