//! Decoded lines, several at a time.

use super::container::Origin;
use super::framing::{Boundary, Framer};
use super::line::{Flaw, Line};
use super::split::{numbered_lines, take_line};
use super::warning::Warning;

/// The lines of one read, which records can borrow from together. See [`Lines::next_batch`].
///
/// [`Lines::next_batch`]: crate::Lines::next_batch
#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub(super) text: String,
    /// Where its first line is.
    pub(super) start: Position,
    /// The numbers of the lines that were skipped.
    pub(super) too_long: Vec<u64>,
    /// One for each line of a container, which the text alone cannot tell apart or number.
    pub(super) entries: Vec<Entry>,
    /// Where its records start, and the most bytes that one may have. It holds whole ones.
    pub(super) framing: Option<(Boundary, usize)>,
    pub(super) warnings: Vec<Warning>,
    /// The last line of the input, if it has no line end: its number, and its settled start.
    pub(super) unended: Option<(u64, String)>,
}

/// An unwrapped line, whose text is followed by `\n`.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub length: usize,
    pub number: u64,
    pub parts: u64,
    pub is_too_long: bool,
    pub origin: Option<Origin>,
}

/// A place between two lines of a batch.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    pub offset: usize,
    /// Of the next line, unless there are entries.
    pub number: u64,
    pub entry: usize,
}

/// A place between two records of a batch.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Position {
    pub cursor: Cursor,
    pub framer: Framer,
}

impl Position {
    pub fn at_line(number: u64) -> Self {
        Self { cursor: Cursor { number, ..Cursor::default() }, ..Self::default() }
    }

    #[inline]
    pub fn is_at_end_of(&self, batch: &Batch) -> bool {
        self.cursor.offset == batch.text.len()
    }
}

impl Batch {
    /// Its lines or records, and the blank lines between them.
    #[inline]
    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        // One of the two is empty. Plain lines have a loop of their own, in which they stay in registers.
        let (mut position, mut plain) = (self.start, "");
        if self.framing.is_none() && self.entries.is_empty() && self.too_long.is_empty() {
            plain = &self.text[position.cursor.offset..];
            position.cursor.offset = self.text.len();
        }
        let plain = numbered_lines(plain, position.cursor.number);
        plain.chain(std::iter::from_fn(move || self.next_at(&mut position)))
    }

    /// The warnings about its lines.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    #[inline]
    pub(super) fn next_at(&self, position: &mut Position) -> Option<Line<'_>> {
        match &self.framing {
            None => self.line_at(&mut position.cursor),
            Some(framing) => self.record_at(position, framing),
        }
    }

    #[inline(never)]
    fn record_at(&self, at: &mut Position, framing: &(Boundary, usize)) -> Option<Line<'_>> {
        let take = |cursor: &mut Cursor| self.line_at(cursor);
        at.framer.next_record(&framing.0, framing.1, &self.text, &mut at.cursor, take)
    }

    #[inline]
    pub(super) fn line_at(&self, cursor: &mut Cursor) -> Option<Line<'_>> {
        let mut rest = &self.text[cursor.offset..];
        if let Some(entry) = self.entries.get(cursor.entry) {
            (cursor.offset, cursor.entry) = (cursor.offset + entry.length + 1, cursor.entry + 1);
            return Some(Line {
                count: entry.parts,
                flaw: entry.is_too_long.then_some(Flaw::TooLong),
                origin: entry.origin.as_ref(),
                ..Line::new(entry.number, &rest[..entry.length])
            });
        }
        let (text, number) = (take_line(&mut rest)?, cursor.number);
        (cursor.offset, cursor.number) = (self.text.len() - rest.len(), number + 1);
        let flaw = self.too_long.binary_search(&number).is_ok().then_some(Flaw::TooLong);
        Some(Line { flaw, ..Line::new(number, text) })
    }

    /// Its lines one by one, even if it holds records.
    #[cfg(feature = "store")]
    pub(crate) fn single_lines(&self) -> impl Iterator<Item = Line<'_>> {
        let mut cursor = self.start.cursor;
        std::iter::from_fn(move || self.line_at(&mut cursor))
    }

    /// If this line of it has no line end, the start of its text that more input cannot change.
    /// That is empty where the line may yet prove blank.
    #[cfg(feature = "store")]
    pub(crate) fn settled_start<'a>(&self, line: Line<'a>) -> Option<&'a str> {
        let (_, start) = self.unended.as_ref().filter(|unended| unended.0 == line.number)?;
        let start = start.trim_start_matches('\u{feff}');
        Some(match line.text.get(..start.len()) {
            Some(start) if !line.is_too_long() => {
                if statistician_syntax::trim(start).is_empty() {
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
        (self.start, self.framing, self.unended) = Default::default();
        self.too_long.clear();
        self.entries.clear();
        self.warnings.clear();
        std::mem::take(&mut self.text).into_bytes()
    }

    /// Empties the batch, and keeps its storage.
    pub(super) fn clear(&mut self) {
        let mut text = std::mem::take(&mut self.text);
        text.clear();
        self.recycle();
        self.text = text;
    }
}
