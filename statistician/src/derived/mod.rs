//! What derived types implement, and what their generated code calls.

#![allow(missing_docs, reason = "most of it is only public for generated code")]

pub mod advice;
mod compile;
mod context;
pub mod fallback;
mod fields;
pub mod probe;
mod record;
mod record_start;
mod recut;
pub(crate) mod stage;
pub mod user_code;
mod values;
pub mod writing;

pub use compile::{KindSource, Part, PhraseTexts, RuleCache};
pub(crate) use context::Context;
pub use fallback::Fallback;
pub use fields::Fields;
pub use record::{FromLine, OwnedRecord, Record};
pub(crate) use record::{parse, parse_at_run_time};
pub use record_start::RecordStart;
pub(crate) use recut::recut;
pub use writing::to_line::{ToLine, WriteError};
