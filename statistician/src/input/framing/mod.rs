//! Turns batches of whole lines into batches of whole records.

mod interleaved;
mod sequential;
pub(crate) mod streams;

use super::batch::Batch;
use super::boundary::Boundary;
use super::options::InputOptions;
use interleaved::Interleaved;
use sequential::Sequential;

/// Holds a record back until it is known to be complete.
pub(crate) enum Joiner {
    Sequential(Box<Sequential>),
    Interleaved(Box<Interleaved>),
}

impl Joiner {
    pub fn new(boundary: &Boundary, options: &InputOptions) -> Self {
        match options.is_container || options.is_prefixed {
            true => Self::Interleaved(Interleaved::new(boundary.clone(), options.max_line).into()),
            false => Self::Sequential(Sequential::new(boundary.clone(), options.max_line).into()),
        }
    }

    pub fn is_holding(&self) -> bool {
        match self {
            Self::Sequential(joiner) => joiner.is_holding(),
            Self::Interleaved(joiner) => joiner.is_holding(),
        }
    }

    /// Takes the lines of `batch`, and leaves the records that are now complete. After the last
    /// lines, or the last for a while, all are.
    pub fn exchange(&mut self, batch: &mut Batch, is_last: bool) {
        match self {
            Self::Sequential(joiner) => joiner.exchange(batch, is_last),
            Self::Interleaved(joiner) => joiner.exchange(batch, is_last),
        }
    }
}
