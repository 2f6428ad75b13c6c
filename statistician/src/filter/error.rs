//! A test or a path that does not fit the kinds.

use std::fmt;

use statistician_syntax::caret::printable;

/// Why a test, a time or a path cannot be used. `Display` gives the message and then the help.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FilterError {
    message: String,
    help: String,
}

impl FilterError {
    pub(super) fn new(message: impl AsRef<str>, help: impl AsRef<str>) -> Self {
        Self { message: printable(message.as_ref()).into(), help: printable(help.as_ref()).into() }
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
        write!(f, "{}\n  help: {}", self.message, self.help)
    }
}

impl std::error::Error for FilterError {}
