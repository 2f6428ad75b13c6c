//! A question that cannot be answered.

use std::fmt;

use statistician_syntax::caret::printable;

use crate::filter::FilterError;
use crate::input::InputError;

/// Why a [`Query`](super::Query) does not fit its book, or could not be answered.
///
/// `Display` gives the message and then the help. They name the parts of a query as the command's
/// options do, such as `--by`.
#[derive(Debug)]
pub struct QueryError {
    message: String,
    help: Option<String>,
    /// The lines that put a caret under a mistake.
    excerpt: String,
    input: Option<Box<InputError>>,
}

impl QueryError {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        let message = printable(&message.to_string()).into();
        Self { message, help: None, excerpt: String::new(), input: None }
    }

    pub(crate) fn with_help(message: impl fmt::Display, help: impl fmt::Display) -> Self {
        Self { help: Some(printable(&help.to_string()).into()), ..Self::new(message) }
    }

    pub(crate) fn in_option(option: &str, error: &FilterError) -> Self {
        let plain = Self::with_help(format_args!("{option}: {}", error.message()), error.help());
        Self { excerpt: error.excerpt.clone(), ..plain }
    }

    pub(crate) fn foreign_row() -> Self {
        Self::with_help("the row is of no kind of the book", "parse it with the same book")
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// Why a log could not be read, if that is the cause.
    pub fn input_error(&self) -> Option<&InputError> {
        self.input.as_deref()
    }
}

impl From<InputError> for QueryError {
    fn from(error: InputError) -> Self {
        Self {
            message: error.to_string(),
            help: None,
            excerpt: String::new(),
            input: Some(error.into()),
        }
    }
}

impl fmt::Display for QueryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.message, self.excerpt)?;
        self.help.iter().try_for_each(|help| write!(f, "\n  help: {help}"))
    }
}

impl std::error::Error for QueryError {}
