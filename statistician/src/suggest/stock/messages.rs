//! Kinds for the messages of a stock format, in a book that is `within` it.

use statistician_syntax::trim_line;

use super::are_few;
use crate::book::{Book, Framing};
use crate::formats::Format;
use crate::input::{Line, Lines, numbered_lines};
use crate::suggest::emit::Draft;
use crate::suggest::tokens::records::Record;
use crate::suggest::tokens::shapes::Shapes;

/// Lines are gathered up to this size, and then cut into records.
const BATCH_BYTES: usize = 256 * 1024;
/// A record is taken for complete at this size.
const MAX_RECORD_BYTES: usize = 1024 * 1024;

#[derive(Clone, Debug)]
pub(in crate::suggest) struct Messages {
    /// It has no kinds of its own yet.
    book: Book,
    /// Whole lines, from the start of a record on.
    pending: String,
    /// The size of `pending` at which it is cut next.
    due: usize,
    shapes: Shapes,
    records: u64,
    unmatched: u64,
}

impl Messages {
    pub(super) fn new(format: Format, sample: &[&str]) -> Option<Self> {
        let key =
            if is_about_queries(&format.book(), sample) { "message = \"query\"\n" } else { "" };
        let book = Book::from_toml(&format!("within = \"@{format}\"\n{key}")).ok()?;
        let (pending, shapes) = Default::default();
        Some(Self { book, pending, due: BATCH_BYTES, shapes, records: 0, unmatched: 0 })
    }

    pub(super) fn add(&mut self, line: &str) {
        self.pending.extend([line, "\n"]);
        if self.pending.len() >= self.due {
            self.learn_pending(false);
        }
    }

    fn learn_pending(&mut self, has_ended: bool) {
        let text = std::mem::take(&mut self.pending);
        let mut records: Vec<Line<'_>> = match &self.book.boundary {
            Some(boundary) => boundary.records(&text).collect(),
            None => numbered_lines(&text, 1).collect(),
        };
        // More lines may belong to the last.
        if let Some(open) = records.pop_if(|last| !has_ended && last.text.len() < MAX_RECORD_BYTES)
        {
            self.pending.extend([open.text, "\n"]);
        }
        self.due = self.pending.len() + BATCH_BYTES;
        for record in records {
            match record.flaw.is_none() && learn_message(&self.book, record.text, &mut self.shapes)
            {
                true => self.records += 1,
                false => self.unmatched += record.count,
            }
        }
    }

    /// No kind can take a line that the format does not. That is only accepted where the other draft,
    /// which has `other_records`, would split the records.
    pub(super) fn finish(mut self, other_records: u64) -> Option<Draft> {
        self.learn_pending(true);
        let would_split = 4 * other_records > 5 * (self.records + self.unmatched);
        if self.unmatched > 0 && !(would_split && are_few(self.unmatched, other_records)) {
            return None;
        }
        self.shapes.finish();
        let draft = Draft::new(Some(self.book), None, Framing::Line, &self.shapes);
        Some(Draft { outside_envelope: self.unmatched, ..draft })
    }
}

/// Whether most records have a `query` and no message, as in a log of slow queries.
fn is_about_queries(book: &Book, sample: &[&str]) -> bool {
    let text = sample.join("\n");
    let (mut records, mut lead) = (Lines::new(text.as_bytes()).framed_by(book), 0_isize);
    while let Ok(Some(record)) = records.next_line() {
        let Ok(row) = book.parse(record.text()) else { continue };
        let has = |name: &str| row.get(name).is_some_and(|value| !value.is_null());
        lead += if has("query") && !has("message") && !has("path") { 1 } else { -1 };
    }
    lead >= 0
}

/// Adds the message of a record, unless one of the book's own kinds takes it. Says whether the book
/// that it is within takes the record.
pub(in crate::suggest) fn learn_message(book: &Book, text: &str, shapes: &mut Shapes) -> bool {
    let Some(found) = book.parse_into(text, &mut Vec::new()) else { return false };
    // A format with no message would offer its whole text.
    if found.kind < book.outline.kinds.len() || book.message_paths().next().is_none() {
        return true;
    }
    book.with_message(text, |message| {
        let (first, more) = message.split_once('\n').unwrap_or((message, ""));
        let (message, first_line) = (trim_line(first), text.lines().next()?);
        let has_message = |line: &str| book.with_message(line, |it| Some(trim_line(it) == message));
        let example = if has_message(first_line) == Some(true) { first_line } else { text };
        let lines = text.lines().count() as u64;
        shapes.add(&Record { example: Some(example), message, more, lines })
    });
    true
}
