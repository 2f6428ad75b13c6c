//! One step through a template.

use crate::suggest::cluster::template::Field;
use crate::suggest::tokens::Token;

/// A part, or a bracket of an optional one.
pub(in crate::suggest) enum Step<'p> {
    Fixed(&'p Token),
    Field(&'p Field),
    Bracket(char),
}

impl<'p> Step<'p> {
    pub fn word(&self) -> Option<&'p str> {
        if let Self::Fixed(token) = self { token.word() } else { None }
    }
}
