//! Joins lines that follow each other.
//!
//! Whether a line starts a record depends only on it and on the line before. So the thread that
//! reads looks for no more than the last start of each batch, and holds back what follows it. The
//! thread that takes a batch finds the other starts, and each record is a slice of the batch.

use std::mem;

use memchr::{memchr, memmem};

use crate::input::batch::{Batch, Cursor, Position};
use crate::input::boundary::Boundary;
use crate::input::framer::{Framer, Role};
use crate::input::split::split_lines;
use crate::input::warning::{Warning, WarningKind};

pub(crate) struct Sequential {
    boundary: Boundary,
    limit: usize,
    /// One open record, or nothing. Each line ends with `\n`.
    held: Batch,
    /// The state after the last line that has come.
    framer: Framer,
    /// The number of the line that started the last record.
    start_line: u64,
}

impl Sequential {
    pub fn new(boundary: Boundary, limit: usize) -> Self {
        Self { boundary, limit, held: Batch::default(), framer: Framer::default(), start_line: 0 }
    }

    pub fn is_holding(&self) -> bool {
        !self.held.text.is_empty()
    }

    pub fn exchange(&mut self, batch: &mut Batch, is_last: bool) {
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
        if is_last {
            self.framer = Framer::default();
        }
        let end = if self.framer.is_open() { last_start } else { cursor };
        batch.clear();
        if end.offset > 0 {
            self.release_until(end, batch);
        }
    }

    /// Returns where the new lines start.
    fn append(&mut self, batch: &mut Batch) -> Cursor {
        let (held, from) = (&mut self.held, batch.start.cursor);
        let fresh = Cursor { offset: held.text.len(), number: from.number, entry: 0 };
        if held.text.is_empty() {
            held.start = Position { cursor: fresh, framer: self.framer };
        }
        let text = &batch.text[from.offset..];
        let is_joined = text.ends_with('\n')
            && memchr(b'\r', text.as_bytes()).is_none()
            && memmem::find(text.as_bytes(), "\u{feff}".as_bytes()).is_none();
        if is_joined {
            held.text += text;
        } else {
            for line in split_lines(text) {
                held.text.extend([line, "\n"]);
            }
        }
        held.too_long.append(&mut batch.too_long);
        held.warnings.append(&mut batch.warnings);
        fresh
    }

    /// The last start after the first of the new lines, where those before it need no closer look.
    fn late_start(&self, fresh: Cursor) -> Option<Cursor> {
        let Batch { text, too_long, .. } = &self.held;
        if text.len() > self.limit || !too_long.is_empty() {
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
        mem::swap(batch, &mut self.held);
        self.held.text += &batch.text[end.offset..];
        self.held.start = Position::at_line(end.number);
        batch.text.truncate(end.offset);
        batch.framing = Some((self.boundary.clone(), self.limit));
    }
}
