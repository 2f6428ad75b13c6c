//! Looks for a regex in the text of records.

use memchr::memmem::Finder;
use regex::Regex;

use crate::input::Batch;

/// Plain text has no anchors, so it can be looked for in many lines at once.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "query"), expect(dead_code))]
pub(crate) enum Search {
    Text(Box<Finder<'static>>),
    Regex(Regex),
}

impl Search {
    #[cfg(feature = "query")]
    pub fn new(text: &str, regex: Regex) -> Self {
        match text.contains(|it| r"\.+*?()|[]{}^$".contains(it)) {
            true => Self::Regex(regex),
            false => Self::Text(Finder::new(text).into_owned().into()),
        }
    }

    /// Whether one look at a whole batch shows that no line of it has a match.
    pub fn rules_out(&self, batch: &Batch) -> bool {
        matches!(self, Self::Text(_)) && !self.is_in(&batch.text)
    }

    #[inline]
    pub fn is_in(&self, text: &str) -> bool {
        match self {
            Self::Text(finder) => finder.find(text.as_bytes()).is_some(),
            Self::Regex(regex) => regex.is_match(text),
        }
    }
}
