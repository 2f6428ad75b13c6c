//! What generated code and the tests call. None of it is public API.

#[cfg(feature = "time")]
pub use jiff;
#[cfg(feature = "json")]
pub use serde_json;
pub use statistician_derive::scan;
pub use statistician_syntax::Declared;
#[cfg(feature = "time")]
pub use statistician_syntax::types::Layout;
pub use statistician_syntax::value::{Primitive, TimeKind};

pub use crate::columns::DerivedColumns;
pub use crate::derived::advice::{AsDuration, AsList, AsMap};
pub use crate::derived::fallback::{Fallback, narrow, pairs};
pub use crate::derived::probe::Probe;
pub use crate::derived::user_code::{Failure, Traits};
pub use crate::derived::writing::display::{
    Shown, ToValue, write_record, write_text, written_list, written_record,
};
pub use crate::derived::writing::snapshot::{Compared, Snapshot};
pub use crate::derived::writing::to_line::check_line;
pub use crate::derived::{Fields, KindSource, Part, PhraseTexts, RecordStart, RuleCache};
pub use crate::explain::ConversionError;
pub use crate::matcher::{Capture, Cursor, Engine, Roles, Start, dispatch};
pub use crate::report::{Derived, HoldsRecord, parse_record, records_of, take_records_of};
pub use crate::rows::Pairs;
use crate::rules::RuleSet;
pub use crate::schema::error::common_length;

/// Stands where the derive has reported an error, so that no second error follows from it.
pub fn reported<T>() -> T {
    unreachable!("the derive has failed the build")
}

/// The same rules with a fixed step budget, so that tests can hand over to the regex engine.
pub fn with_step_budget(rules: &RuleSet, steps: isize) -> RuleSet {
    RuleSet::of(rules.compiled().iter().map(|rule| rule.with_step_budget(steps).into()).collect())
}

/// Makes this thread pick the rule of the next line by the DFA, which reads up to the rule `goal`.
pub fn force_dfa(rules: &RuleSet, goal: u8) {
    rules.matcher().force_dfa(goal);
}

/// Parses a line with no generated code, so that tests can compare that.
pub fn parse_at_run_time<'l, R: crate::FromLine<'l>>(line: &'l str) -> Result<R, crate::Mismatch> {
    use crate::derived::{Context, parse_at_run_time};
    parse_at_run_time(line, &Context::new(&Default::default(), line), Default::default())
}

/// The slowest engine that this thread has needed since the last call, for tests.
pub fn take_slowest_engine() -> Engine {
    crate::matcher::Scratch::take_slowest_engine()
}

/// The traits whose methods generated code calls on a `Probe`, a `Failure` or a `Shown`.
pub mod methods {
    pub use crate::derived::advice::{ByDurationAdvice as _, ByListAdvice as _, ByMapAdvice as _};
    #[cfg(feature = "serde")]
    pub use crate::derived::probe::ByDeserialize as _;
    pub use crate::derived::probe::{
        ByFromField as _, ByFromLine as _, ByFromPairs as _, ByFromStr as _, ByNoPairs as _,
        ByNoRules as _, ByNoWords as _, ByNothing as _,
    };
    pub use crate::derived::user_code::{ByDebug as _, ByDisplay as _, ByName as _, Demands as _};
    #[cfg(feature = "json")]
    pub use crate::derived::writing::display::AsSerialize as _;
    pub use crate::derived::writing::display::{
        AsDisplay as _, AsEntries as _, AsNoJson as _, AsNothing as _, AsPath as _,
    };
    pub use crate::derived::writing::snapshot::{AsCompared as _, AsExact as _, AsUncompared as _};
}
