//! Decoded lines, several at a time.

use super::boundary::Boundary;
use super::framer::Framer;
use super::line::{Flaw, Line};
use super::origin::Origin;
use super::split::{numbered_lines, take_line};
use super::warning::Warning;

/// The lines of one read, which records can borrow from together. See [`Lines::next_batch`].
///
/// [`Lines::next_batch`]: crate::Lines::next_batch
#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub(crate) text: String,
    /// Where its first line is.
    pub(super) start: Position,
    /// The numbers of the lines that were skipped.
    pub(super) too_long: Vec<u64>,
    /// One for each line or record of a container, which the text alone cannot tell apart or number.
    pub(super) entries: Vec<Entry>,
    /// Where its records start, and the most bytes that one may have. It holds whole ones.
    pub(crate) framing: Option<(Boundary, usize)>,
    pub(super) warnings: Vec<Warning>,
    /// The last line of the input, if it has no line end: its number, and its settled start.
    pub(crate) unended: Option<(u64, String)>,
}

/// A container's line or record, whose text is followed by `\n`.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    length: usize,
    pub number: u64,
    pub count: u64,
    flaw: Option<Flaw>,
    origin: Option<Origin>,
}

impl Entry {
    pub fn of(Line { number, text, count, flaw, origin }: Line<'_>) -> Self {
        Self { length: text.len(), number, count, flaw, origin: origin.copied() }
    }

    #[inline]
    pub fn line<'l>(&'l self, text: &'l str) -> Line<'l> {
        let Self { number, count, flaw, .. } = *self;
        Line { number, text, count, flaw, origin: self.origin.as_ref() }
    }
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
            return Some(entry.line(&rest[..entry.length]));
        }
        let (text, number) = (take_line(&mut rest)?, cursor.number);
        (cursor.offset, cursor.number) = (self.text.len() - rest.len(), number + 1);
        let flaw = self.too_long.binary_search(&number).is_ok().then_some(Flaw::TooLong);
        Some(Line { flaw, ..Line::new(number, text) })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub(super) fn push(&mut self, text: &str, entry: Entry) {
        self.text.extend([text, "\n"]);
        self.entries.push(Entry { length: text.len(), ..entry });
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
