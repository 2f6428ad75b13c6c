//! The pages of the manual that a program needs: the [`rules`] and the [`derive`](mod@derive).

// Of two definitions of a link the first counts, so these replace those that lead to other pages.

/// [books]: crate::Book
/// [derive: fields]: mod@crate::guide::derive#fields
/// [derive: phrases-and-constants]: mod@crate::guide::derive#phrases-and-constants
/// [input: limits]: crate::Lines
/// [questions: times]: crate::query
///
#[doc = include_str!("../rules.md")]
pub mod rules {}

/// [attributes]: derive@crate::Reportable
/// [context]: crate::Book
/// [context: tables]: crate::Book
/// [errors: a-line-that-does-not-match]: crate::Mismatch
/// [formats]: crate::stock
/// [input]: crate::Lines
/// [rules: constants]: crate::guide::rules#constants
/// [rules: phrases]: crate::guide::rules#phrases
/// [rules: times]: crate::guide::rules#times
/// [statistics: rows]: crate::Row
///
#[doc = include_str!("../derive.md")]
pub mod derive {}
