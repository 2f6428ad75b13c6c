//! From lines to the records of several types.

#[cfg(feature = "tokio")]
mod codec;
mod kinds;
mod line_parser;
#[cfg(feature = "threads")]
mod parallel;
mod push;
mod reportable;
mod reporter;
mod staged;
mod stream;
mod tuples;
mod unmatched;

#[cfg(feature = "tokio")]
pub use codec::Codec;
pub use kinds::{Kinds, KindsFrom, OwnedKinds};
pub use line_parser::LineParser;
pub use reportable::{
    Derived, Holds, HoldsRecord, Reportable, parse_record, records_of, take_records_of,
};
pub use reporter::Reporter;
pub use stream::{RecordError, Records};
pub use unmatched::{LineCounts, Unmatched};
