//! `--format text`: a line for each line, and then the unmatched ones.

use std::io::{self, BufRead, BufReader, Read, Seek, Write};

use statistician::logs::Entry;
use statistician::text::push_text;
use statistician::{Book, Value};
use tempfile::SpooledTempFile;

use super::push_record_text;
use crate::failure::{Failure, Outcome};
use crate::render::output::Output;

/// More of the last section than this goes to a temporary file.
const MAX_HELD: usize = 1 << 20;

pub struct TextRecords {
    /// For each rule, its fields in the order in which it writes them.
    orders: Vec<Vec<usize>>,
}

#[derive(Default)]
pub struct TextPart {
    lines: Vec<u8>,
    unmatched: Vec<u8>,
}

/// The unmatched lines so far.
pub struct LastSection(SpooledTempFile);

impl TextRecords {
    pub fn new(book: &Book) -> Self {
        Self { orders: (0..book.rules().len()).map(|rule| book.field_order(rule)).collect() }
    }

    #[inline]
    pub fn push(&self, entry: &Entry<'_>, part: &mut TextPart) {
        let (Some((found, values)), out) = (entry.record(), &mut part.lines) else { return };
        out.extend_from_slice(b"Rule ");
        push_text(&(found.rule as u64).into(), out);
        out.extend_from_slice(b": ");
        let mut separator: &[u8] = b"";
        let push = |value: &Value<'_>| {
            if !value.is_null() {
                out.extend_from_slice(std::mem::replace(&mut separator, b", "));
                push_text(value, out);
            }
        };
        match entry.cells() {
            Some(cells) => cells.map(|cell| cell.1).for_each(push),
            None => self.orders[found.rule].iter().map(|field| &values[*field]).for_each(push),
        }
        out.push(b'\n');
    }
}

impl TextPart {
    /// Adds a line that gives no record. The text of an unmatched one goes to the last section, or `at_once`.
    pub fn push_other(&mut self, entry: &Entry<'_>, at_once: bool) {
        if !entry.is_unmatched() {
            self.lines.push(b'\n');
        } else if at_once {
            self.lines.extend_from_slice(b"# No Match: ");
            push_record_text(entry.line(), true, &mut self.lines);
        } else {
            self.lines.extend_from_slice(b"# No Match\n");
            push_record_text(entry.line(), true, &mut self.unmatched);
        }
    }

    /// Leaves it empty.
    pub fn send(&mut self, last_section: &mut LastSection, output: &mut Output) -> Outcome<()> {
        last_section.0.write_all(&self.unmatched).map_err(spill_failure)?;
        self.unmatched.clear();
        output.drain(&mut self.lines)
    }
}

impl LastSection {
    pub fn new() -> Self {
        Self(SpooledTempFile::new(MAX_HELD))
    }

    pub fn send(mut self, output: &mut Output) -> Outcome<()> {
        if self.0.stream_position().map_err(spill_failure)? > 0 {
            output.send(b"\nUnmatched input:\n")?;
        }
        self.0.rewind().map_err(spill_failure)?;
        let (mut lines, mut chunk) = (BufReader::new(self.0), Vec::new());
        while (&mut lines).take(64 * 1024).read_to_end(&mut chunk).map_err(spill_failure)? > 0 {
            // To the end of a line, since a signal may end the file here.
            lines.read_until(b'\n', &mut chunk).map_err(spill_failure)?;
            output.drain(&mut chunk)?;
        }
        Ok(())
    }
}

fn spill_failure(error: io::Error) -> Failure {
    Failure::new(format_args!(
        "{}: cannot keep the unmatched lines there: {error}",
        std::env::temp_dir().display()
    ))
}
