//! Rules that are compiled at run time.

mod attempts;
mod converter;
mod fault;
mod first_lines;
pub(crate) mod items;
mod parse;
mod rule_set;

pub(crate) use attempts::Attempts;
#[cfg(feature = "book")]
pub(crate) use converter::Converter;
pub use fault::{Fault, RulesError};
pub(crate) use first_lines::first_lines;
#[cfg(feature = "book")]
pub(crate) use parse::{faults_of_unused, parse_kind_with};
#[cfg(feature = "book")]
pub(crate) use rule_set::MAX_RULES;
pub use rule_set::RuleSet;
