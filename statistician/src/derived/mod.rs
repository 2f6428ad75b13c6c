//! What derived types implement, and what their generated code calls.

#![allow(missing_docs, reason = "most of it is only public for generated code")]

mod compile;
mod fields;
mod probe;
mod record;

pub use compile::{KindSource, Part, RuleCache};
pub use fields::Fields;
pub use probe::{
    ByDebug, ByDisplay, ByFromField, ByFromLine, ByFromStr, ByName, ByNoRules, ByNothing, Failure,
    FromField, Probe,
};
pub use record::{FromLine, OwnedRecord, Record, parse};
