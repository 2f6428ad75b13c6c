//! Integers and floats.

pub mod float;
pub mod integer;
pub(super) mod radix;
