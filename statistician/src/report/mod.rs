//! From lines to the records of several types.

mod kinds;
#[cfg(feature = "threads")]
mod parallel;
mod reportable;
mod reporter;
mod tuples;
mod unmatched;

pub use kinds::{Kinds, KindsFrom, OwnedKinds};
pub use reportable::{
    Derived, Holds, HoldsRecord, Reportable, parse_record, records_of, take_records_of,
};
pub use reporter::Reporter;
pub use unmatched::{LineCounts, Unmatched};
