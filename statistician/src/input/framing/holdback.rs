//! Turns batches of whole lines into batches of whole records.

use std::mem;

use memchr::{memchr, memmem};

use super::boundary::Boundary;
use super::framer::{Framer, Role};
use crate::input::batch::{Batch, Cursor, Position};
use crate::input::split::split_lines;
use crate::input::warning::{Warning, WarningKind};

/// Holds back the last record of a batch until it is known to be complete.
pub(crate) struct Holdback {
    boundary: Boundary,
    limit: usize,
    /// One open record, or nothing. Each line ends with `\n`.
    held: Batch,
    /// The state after the last line that has come.
    framer: Framer,
    /// The number of the line that started the last record.
    start_line: u64,
}

impl Holdback {
    pub fn new(boundary: Boundary, limit: usize) -> Self {
        Self { boundary, limit, held: Batch::default(), framer: Framer::default(), start_line: 0 }
    }

    pub fn has_lines(&self) -> bool {
        !self.held.text.is_empty()
    }

    /// Takes the lines of `batch`, and leaves the records that are now complete. Says whether there
    /// are any.
    pub fn exchange(&mut self, batch: &mut Batch) -> bool {
        let fresh = self.append(batch);
        let (mut cursor, mut last_start) = (fresh, self.held.start.cursor);
        if let Some(later) = self.late_start(fresh) {
            (cursor, self.framer) = (later, Framer::default());
        }
        let mut warnings = mem::take(&mut self.held.warnings);
        while let before = cursor
            && let Some(line) = self.held.line_at(&mut cursor)
        {
            match self.framer.step(&self.boundary, self.limit, line) {
                Role::Starts => (last_start, self.start_line) = (before, line.number),
                Role::Overflows => warnings.push(Warning {
                    kind: WarningKind::RecordTooLong { limit: self.limit, start: self.start_line },
                    path: None,
                    line: line.number,
                }),
                _ => {}
            }
        }
        statistician_syntax::sort::by_key(&mut warnings, Warning::line);
        self.held.warnings = warnings;
        let end = if self.framer.is_open() { last_start } else { cursor };
        if end.offset > 0 {
            self.release_until(end, batch);
        }
        end.offset > 0
    }

    /// Takes the open record for complete, and puts it into `batch`. Says whether there was one.
    pub fn release(&mut self, batch: &mut Batch) -> bool {
        let (offset, entry) = (self.held.text.len(), self.held.entries.len());
        self.release_until(Cursor { offset, entry, number: 0 }, batch);
        self.framer = Framer::default();
        offset > 0
    }

    /// Returns where the new lines start.
    fn append(&mut self, batch: &mut Batch) -> Cursor {
        let (held, from) = (&mut self.held, batch.start.cursor);
        let fresh =
            Cursor { offset: held.text.len(), number: from.number, entry: held.entries.len() };
        if held.text.is_empty() {
            held.start = Position { cursor: fresh, framer: self.framer };
        }
        let text = &batch.text[from.offset..];
        let is_joined = text.ends_with('\n')
            && memchr(b'\r', text.as_bytes()).is_none()
            && memmem::find(text.as_bytes(), "\u{feff}".as_bytes()).is_none();
        if is_joined || !batch.entries.is_empty() {
            held.text += text;
        } else {
            for line in split_lines(text) {
                held.text.extend([line, "\n"]);
            }
        }
        held.entries.extend(batch.entries.drain(from.entry..));
        held.too_long.append(&mut batch.too_long);
        held.warnings.append(&mut batch.warnings);
        fresh
    }

    /// The last start after the first of the new lines, where those before it need no closer look.
    fn late_start(&self, fresh: Cursor) -> Option<Cursor> {
        let Batch { text, too_long, entries, .. } = &self.held;
        if text.len() > self.limit || !too_long.is_empty() || !entries.is_empty() {
            return None;
        }
        let (mut offset, mut after) = (text.len(), None);
        for line in text[fresh.offset..].rsplit_terminator('\n') {
            let class = self.boundary.class(line);
            if after.replace(class).is_some_and(|after| self.boundary.is_between(class, after)) {
                let passed = memchr::memchr_iter(b'\n', &text.as_bytes()[fresh.offset..offset]);
                return Some(Cursor {
                    offset,
                    number: fresh.number + passed.count() as u64,
                    entry: 0,
                });
            }
            offset -= line.len() + 1;
        }
        None
    }

    fn release_until(&mut self, end: Cursor, batch: &mut Batch) {
        batch.clear();
        mem::swap(batch, &mut self.held);
        self.held.text += &batch.text[end.offset..];
        self.held.entries.extend(batch.entries.drain(end.entry..));
        self.held.start = Position::at_line(end.number);
        batch.text.truncate(end.offset);
        batch.framing = Some((self.boundary.clone(), self.limit));
    }
}
