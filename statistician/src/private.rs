//! What generated code calls. None of it is public API.

#[cfg(feature = "time")]
pub use jiff;

pub use crate::columns::DerivedColumns;
pub use crate::derived::{Failure, Fields, FromField, KindSource, Part, Probe, Record, RuleCache};
pub use crate::explain::ConversionError;
pub use crate::matcher::Engine;
pub use crate::report::{Derived, HoldsRecord, parse_record, records_of, take_records_of};
pub use crate::rows::common_length;
use crate::rules::RuleSet;
pub use statistician_syntax::value::Primitive;

/// Stands where the derive has reported an error, so that no second error follows from it.
pub fn reported<T>() -> T {
    unreachable!("the derive has failed the build")
}

/// The same rules with a fixed step budget, so that tests can hand over to the regex engine.
pub fn with_step_budget(rules: &RuleSet, steps: isize) -> RuleSet {
    RuleSet::of(rules.compiled().iter().map(|rule| rule.with_step_budget(steps).into()).collect())
}

/// The slowest engine that this thread has needed since the last call, for tests.
pub fn take_slowest_engine() -> Engine {
    crate::matcher::Scratch::take_slowest_engine()
}

/// The traits whose methods generated code calls on a `Probe` or a `Failure`.
pub mod methods {
    pub use crate::derived::{
        ByDebug as _, ByDisplay as _, ByFromField as _, ByFromLine as _, ByFromStr as _,
        ByName as _, ByNoRules as _, ByNothing as _,
    };
}
