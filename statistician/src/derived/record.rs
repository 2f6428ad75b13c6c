//! The traits of records. Only the derive implements them.

use super::fields::Fields;
use crate::convert::Clock;
use crate::explain::{ConversionError, Mismatch};
use crate::matcher::Scratch;
use crate::rules::{Attempts, RuleSet};

/// The rules of a record, whatever line it is built from.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a record that has rules",
    label = "this type has no rules",
    note = "derive `Reportable` for it, or name its record if it is a unit struct: `OffenseRecord` for `Offense`"
)]
pub trait Record: Sized {
    const RULE_COUNT: usize;

    fn rule_set() -> &'static RuleSet;
}

/// A record that can be built from a line with the lifetime `'line`, and may borrow from it.
///
/// The derive implements this; it is only for bounds in generic code, as serde's
/// `Deserialize<'de>` is.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a record that has rules",
    label = "this type has no rules",
    note = "derive `Reportable` for it, or name its record if it is a unit struct: `OffenseRecord` for `Offense`"
)]
pub trait FromLine<'line>: Record {
    /// `rule` counts among the rules of this type.
    #[doc(hidden)]
    fn from_fields(rule: usize, fields: &Fields<'line, '_>) -> Result<Self, ConversionError>;
}

/// A record that borrows nothing from its line, and so can be read from a file.
///
/// The derive implements this for records without lifetimes; it is only for bounds.
pub trait OwnedRecord: for<'line> FromLine<'line> {}

/// The record of the first of its rules that takes the line.
#[inline]
pub fn parse<'line, R: FromLine<'line>>(line: &'line str, clock: &Clock) -> Result<R, Mismatch> {
    let rules = R::rule_set();
    // The loop of `RuleSet::first`, whose closures would be compiled again for each type.
    let (mut scratch, mut attempts) = (Scratch::take(), Attempts::default());
    while let Some(found) = rules.next_match(line, &attempts, &mut scratch) {
        match R::from_fields(found.rule, &Fields { found, rules, clock }) {
            Ok(record) => {
                scratch.keep();
                return Ok(record);
            }
            Err(error) => attempts.add(error),
        }
    }
    scratch.keep();
    Err(rules.mismatch(line, attempts))
}
