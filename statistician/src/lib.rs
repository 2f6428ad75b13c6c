//! Turns lines of text into typed records.

#![forbid(unsafe_code)]

// Text flows down this list, and a module imports only from those above it.
mod input;

mod matcher;

mod convert;

mod explain;

mod rows;

mod rules;

#[cfg(feature = "book")]
mod book;

mod derived;

mod report;

mod columns;

#[cfg(feature = "summary")]
mod summary;

#[cfg(feature = "arrow")]
pub mod arrow;

#[cfg(feature = "suggest")]
pub mod suggest;

#[cfg(feature = "store")]
pub mod store;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(feature = "book")]
pub use book::{Book, Match};
pub use columns::{Column, ColumnMut, Columns};
pub use derived::{FromLine, OwnedRecord};
pub use explain::{Explanation, Mismatch, MismatchKind};
pub use input::{
    Batch, InputError, InputErrorKind, InputOptions, Line, Lines, Warning, WarningKind,
};
/// The time library whose types the `time` fields have.
#[cfg(feature = "time")]
pub use jiff;
pub use report::{
    Holds, Kinds, KindsFrom, LineCounts, OwnedKinds, Reportable, Reporter, Unmatched,
};
pub use rows::{FieldKey, Names, Row, ShapeError, Table, Value};
pub use rules::{Fault, Field, FieldType, Kind, RuleSet, RulesError};
pub use statistician_derive::{Columns, Reportable};
#[cfg(feature = "summary")]
pub use summary::{Grouped, Number, Observation, Summary};
