//! Records of several lines, such as a message with its stack trace.

use statistician_syntax::{trim, trim_line};

use crate::book::Framing;

/// A record, taken apart.
pub(in crate::suggest) struct Record<'r> {
    /// Its first line, with the header, unless that alone would be cut otherwise.
    pub example: Option<&'r str>,
    /// The trimmed message on that line.
    pub message: &'r str,
    /// The lines after it.
    pub more: &'r str,
    pub lines: u64,
}

impl<'r> Record<'r> {
    /// `message` is a slice of `text`.
    pub fn new(text: &'r str, message: &'r str, lines: u64, framing: &Framing) -> Self {
        let (first, more) =
            message.split_once('\n').filter(|_| *framing != Framing::Line).unwrap_or((message, ""));
        let end = || first.as_ptr().addr() - text.as_ptr().addr() + first.len();
        let line = if more.is_empty() { text } else { &text[..end()] };
        // Where the envelope goes on after the message, the first line alone does not fit it.
        let is_last = more.is_empty() || trim_line(&text[end() + 1 + more.len()..]).is_empty();
        Self { example: is_last.then_some(line), message: trim_line(first), more, lines }
    }
}

/// What follows the first line of some records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::suggest) enum More {
    #[default]
    Nothing,
    Details,
    Trace,
}

impl More {
    pub fn of(lines: &str) -> Self {
        match lines {
            "" => Self::Nothing,
            _ if lines.lines().any(is_trace) => Self::Trace,
            _ => Self::Details,
        }
    }

    /// The name of its field.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Nothing => None,
            Self::Details => Some("details"),
            Self::Trace => Some("trace"),
        }
    }
}

pub(in crate::suggest) fn is_indented(line: &str) -> bool {
    line.starts_with([' ', '\t'])
}

/// Whether it is a line of a stack trace of Java, .NET, JavaScript, Python, Go or Rust.
pub(in crate::suggest) fn is_trace(line: &str) -> bool {
    let starts = |starts: &[&str]| starts.iter().any(|start| trim(line).starts_with(start));
    let first = line.split([':', ' ']).next().unwrap_or(line);
    is_indented(line) && starts(&["at ", "File \"", "... "])
        || starts(&["Caused by: ", "Traceback (most recent", "goroutine ", "stack backtrace:"])
        || ["Exception", "Error"].iter().any(|ending| first.ends_with(ending) && first != *ending)
}

/// Whether it looks like a later line of a record.
pub(in crate::suggest) fn is_continuation(line: &str) -> bool {
    is_indented(line) || is_trace(line)
}
