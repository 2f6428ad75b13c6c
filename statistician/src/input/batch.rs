//! Decoded lines, several at a time.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::PathBuf;

use statistician_syntax::trim;

use super::clean;
use super::split::{count_lines, first_line, split_lines};
use super::warning::{Warning, WarningKind};

/// The start of the text that stands for a line which is too long.
pub(crate) const SKIP_NOTE: &str = "[skipped: a line of more than ";

/// Never part of UTF-8. It leads the first line of UTF-8 in UTF-16, so that the warning can name it.
pub(super) const SWITCH_TO_UTF8: u8 = 0xfe;

/// Whether this is the text that stands for a line which is too long.
#[cfg(feature = "store")]
pub(crate) fn is_skip_note(text: &str) -> bool {
    let limit = text.strip_prefix(SKIP_NOTE).and_then(|rest| rest.strip_suffix(" bytes]"));
    limit.is_some_and(|limit| limit.parse::<usize>().is_ok())
}

/// One decoded line, without its line end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    number: u64,
    text: &'a str,
    is_too_long: bool,
}

impl<'a> Line<'a> {
    /// A line with its number, such as one of a text that is already in memory.
    #[inline]
    pub fn new(number: u64, text: &'a str) -> Self {
        Self { number, text, is_too_long: false }
    }

    /// Its number, counting from 1, blank lines included.
    #[inline]
    pub fn number(&self) -> u64 {
        self.number
    }

    /// Its text. For a line that is too long, a note in brackets that says so.
    #[inline]
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Whether it has nothing but spaces and tabs.
    #[inline]
    pub fn is_blank(&self) -> bool {
        trim(self.text).is_empty()
    }

    /// Whether it was over the limit, and so was skipped. It counts as unmatched.
    #[inline]
    pub fn is_too_long(&self) -> bool {
        self.is_too_long
    }
}

/// The lines of one read, which records can borrow from together. See [`Lines::next_batch`].
///
/// [`Lines::next_batch`]: crate::Lines::next_batch
#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub(super) text: String,
    pub(super) first_number: u64,
    /// The numbers of the lines that were skipped.
    too_long: Vec<u64>,
    pub(super) warnings: Vec<Warning>,
    /// The last line of the input, if it has no line end: its number, and its settled start.
    unended: Option<(u64, String)>,
}

impl Batch {
    /// Its lines, blank ones included.
    #[inline]
    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        split_lines(&self.text)
            .zip(self.first_number..)
            .map(|(text, number)| self.line(number, text))
    }

    /// The warnings about its lines.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    #[inline]
    pub(super) fn line<'a>(&self, number: u64, text: &'a str) -> Line<'a> {
        Line { number, text, is_too_long: self.too_long.binary_search(&number).is_ok() }
    }

    /// If this line of it has no line end, the start of its text that more input cannot change.
    /// That is empty where the line may yet prove blank.
    #[cfg(feature = "store")]
    pub(crate) fn settled_start<'a>(&self, line: Line<'a>) -> Option<&'a str> {
        let (_, start) = self.unended.as_ref().filter(|unended| unended.0 == line.number)?;
        let start = start.trim_start_matches('\u{feff}');
        Some(match line.text.get(..start.len()) {
            Some(start) if !line.is_too_long => {
                if trim(start).is_empty() {
                    ""
                } else {
                    start
                }
            }
            _ => line.text,
        })
    }

    /// Whether it is so small that the input is live, or at its end.
    #[cfg(feature = "threads")]
    pub(crate) fn is_small(&self) -> bool {
        self.text.len() < 4096
    }

    /// Empties the batch, and gives up its storage.
    pub(super) fn recycle(&mut self) -> Vec<u8> {
        self.too_long.clear();
        self.warnings.clear();
        std::mem::take(&mut self.text).into_bytes()
    }
}

/// Turns the blocks of one input into batches.
pub(super) struct Decoder {
    pub path: Option<PathBuf>,
    pub max_line: usize,
    pub lines_read: u64,
    pub has_warned: bool,
    /// Whether the input is transcoded, and [`SWITCH_TO_UTF8`] has not come yet.
    pub may_switch: bool,
}

impl Decoder {
    /// Fills an empty batch. Nearly every block is used as it is, with no copy.
    pub fn decode(&mut self, block: Vec<u8>, may_be_legacy: bool, batch: &mut Batch) {
        batch.first_number = self.lines_read + 1;
        let is_plain =
            block.len() <= self.max_line && memchr::memchr(clean::ESCAPE, &block).is_none();
        let last_line = &block[memchr::memrchr2(b'\n', b'\r', &block).map_or(0, |end| end + 1)..];
        let settled = (cfg!(feature = "store") && !last_line.is_empty())
            .then(|| clean::settled_start(last_line, may_be_legacy));
        match String::from_utf8(block) {
            Ok(text) if is_plain => {
                self.lines_read += count_lines(text.as_bytes()) as u64;
                batch.text = text;
            }
            Ok(text) => self.rewrite(text.as_bytes(), may_be_legacy, batch),
            Err(error) => self.rewrite(error.as_bytes(), may_be_legacy, batch),
        }
        batch.unended = settled.map(|start| (self.lines_read, start));
    }

    fn rewrite(&mut self, mut block: &[u8], may_be_legacy: bool, batch: &mut Batch) {
        while !block.is_empty() {
            self.lines_read += 1;
            if self.may_switch && block[0] == SWITCH_TO_UTF8 {
                (self.may_switch, block) = (false, &block[1..]);
                self.warn(WarningKind::MixedEncodings, batch);
            }
            let (end, next) = first_line(block);
            if end > self.max_line {
                let limit = self.max_line;
                // Writing to a string cannot fail.
                let _ = write!(batch.text, "{SKIP_NOTE}{limit} bytes]");
                batch.too_long.push(self.lines_read);
                self.warn(WarningKind::LineTooLong { limit }, batch);
            } else {
                let line = clean::decode(&block[..end], may_be_legacy);
                if matches!(line, Cow::Owned(_)) && !std::mem::replace(&mut self.has_warned, true) {
                    self.warn(
                        if may_be_legacy { WarningKind::NotUtf8 } else { WarningKind::Undecodable },
                        batch,
                    );
                }
                clean::push_plain(&line, &mut batch.text);
            }
            batch.text.push('\n');
            block = &block[next..];
        }
    }

    fn warn(&self, kind: WarningKind, batch: &mut Batch) {
        batch.warnings.push(Warning { kind, path: self.path.clone(), line: self.lines_read });
    }
}
