//! Rules that are compiled at run time.

mod attempts;
mod converter;
mod fault;
mod field;
mod first_lines;
mod kind;
mod rule_set;

pub(crate) use attempts::Attempts;
#[cfg(feature = "book")]
pub(crate) use converter::Converter;
pub use fault::{Fault, RulesError};
pub use field::{Field, FieldType};
pub(crate) use first_lines::first_lines;
pub use kind::Kind;
#[cfg(feature = "book")]
pub(crate) use kind::parse_kind;
#[cfg(feature = "book")]
pub(crate) use rule_set::MAX_RULES;
pub use rule_set::RuleSet;
