//! A test or an expression that is malformed, or does not fit the kinds.

use std::fmt;
use std::ops::Range;

use statistician_syntax::caret::{draw, printable};

/// Why a test, a time or a path cannot be used. `Display` gives the message, a caret under the
/// mistake where it is part of a longer text, and then the help.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FilterError {
    message: String,
    help: String,
    /// The two lines that show the place, each after a line break.
    pub(crate) excerpt: String,
    /// Whether it is about a name that is close to a known one.
    pub(super) is_misspelling: bool,
}

impl FilterError {
    pub(crate) fn new(message: impl AsRef<str>, help: impl AsRef<str>) -> Self {
        Self {
            message: printable(message.as_ref()).into(),
            help: printable(help.as_ref()).into(),
            excerpt: String::new(),
            is_misspelling: false,
        }
    }

    /// Points at a part of a text, unless it has a place already.
    pub(super) fn at(mut self, text: &str, span: &Range<usize>) -> Self {
        if self.excerpt.is_empty() && span.len() < text.trim().len() {
            self.excerpt = format!("\n{}", draw("  ", text, span));
        }
        self
    }

    pub(super) fn led_by(self, lead: &str) -> Self {
        Self { message: format!("{lead}: {}", self.message), ..self }
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to write instead.
    pub fn help(&self) -> &str {
        &self.help
    }
}

impl fmt::Display for FilterError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}\n  help: {}", self.message, self.excerpt, self.help)
    }
}

impl std::error::Error for FilterError {}
