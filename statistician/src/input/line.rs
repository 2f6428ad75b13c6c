//! What the input path hands out.

use statistician_syntax::trim;

use super::origin::Origin;

/// The start of the text that stands for a line which is too long.
pub(crate) const SKIP_NOTE: &str = "[skipped: a line of more than ";

pub(super) fn skip_note(limit: usize) -> String {
    format!("{SKIP_NOTE}{limit} bytes]")
}

/// One decoded line without its line end, or the lines of one record, joined by `\n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    pub(crate) number: u64,
    pub(crate) text: &'a str,
    pub(crate) count: u64,
    pub(crate) flaw: Option<Flaw>,
    pub(crate) origin: Option<&'a Origin>,
}

/// Why a line is unmatched whatever the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    TooLong,
    OutsideRecord,
}

impl<'a> Line<'a> {
    /// A line with its number, such as one of a text that is already in memory.
    #[inline]
    pub fn new(number: u64, text: &'a str) -> Self {
        Self { number, text, count: 1, flaw: None, origin: None }
    }

    /// Its number, counting from 1, blank lines included. Of several lines, that of the first.
    #[inline]
    pub fn number(&self) -> u64 {
        self.number
    }

    /// Its text. For a line that is too long, a note in brackets that says so.
    #[inline]
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The lines of the input that it stands for: more than one for a record of several lines, and
    /// for a container's line that was written in parts.
    #[inline]
    pub fn line_count(&self) -> u64 {
        self.count
    }

    /// Whether it has nothing but spaces and tabs.
    #[inline]
    pub fn is_blank(&self) -> bool {
        trim(self.text).is_empty()
    }

    /// Whether it was over the limit, and so was skipped. It counts as unmatched.
    #[inline]
    pub fn is_too_long(&self) -> bool {
        self.flaw == Some(Flaw::TooLong)
    }

    /// Whether it belongs to no record of several lines, as one before the first start does. It
    /// counts as unmatched.
    #[inline]
    pub fn is_outside_record(&self) -> bool {
        self.flaw == Some(Flaw::OutsideRecord)
    }

    /// The index of its container's stream. A line that is not wrapped has that of the line before.
    pub(crate) fn stream_or(&self, before: usize) -> usize {
        self.origin.map_or(before, Origin::stream_index)
    }

    /// When a container printed it, as the runtime wrote that: in RFC 3339.
    pub fn container_time(&self) -> Option<&'a str> {
        self.origin.and_then(Origin::time)
    }

    /// Where a container printed it: `stdout` or `stderr`.
    pub fn container_stream(&self) -> Option<&'static str> {
        self.origin.and_then(Origin::stream)
    }

    /// The service or the pod that [its prefix](crate::InputOptions::prefixed) named.
    pub fn source(&self) -> Option<&'a str> {
        self.origin.and_then(Origin::source)
    }
}
