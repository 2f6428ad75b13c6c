//! The account of the lines that have been read.

use statistician::{Batch, Book, Line, LineCounts, Match, Value, Warning};

use crate::cells::{push_number, push_printable};
use crate::failure::Outcome;
use crate::output::Output;
use crate::progress::Progress;

/// What became of a line.
#[derive(Clone, Copy)]
pub enum Fate<'v> {
    Blank,
    Unmatched,
    Matched(Match, &'v [Value<'v>]),
}

pub struct Ledger {
    pub progress: Progress,
    pub counts: LineCounts,
    pub unmatched: Option<Output>,
    /// Whether unmatched lines go to standard error, for want of another place.
    pub announces: bool,
}

/// How a tally keeps unmatched lines.
#[derive(Clone, Copy, PartialEq)]
pub enum Keeping<'n> {
    Not,
    Plain,
    Printable,
    /// After the name of their input.
    Announced(&'n str),
}

/// The account of one batch.
#[derive(Default)]
pub struct Tally {
    counts: LineCounts,
    unmatched: Vec<u8>,
}

impl Ledger {
    pub fn keeping<'n>(&self, input: &'n str) -> Keeping<'n> {
        match &self.unmatched {
            Some(output) if output.is_terminal => Keeping::Printable,
            Some(_) => Keeping::Plain,
            None if self.announces => Keeping::Announced(input),
            None => Keeping::Not,
        }
    }

    pub fn enter(&mut self, warnings: &[Warning], tally: Tally) -> Outcome<()> {
        self.progress.show_if_due();
        warnings.iter().for_each(|warning| self.progress.warn(warning));
        self.counts += tally.counts;
        match (&mut self.unmatched, tally.unmatched.strip_suffix(b"\n")) {
            (Some(output), Some(_)) => return output.send(&tally.unmatched),
            (None, Some(lines)) => self.progress.say(String::from_utf8_lossy(lines)),
            (_, None) => {}
        }
        Ok(())
    }
}

impl Tally {
    /// Matches each line.
    pub fn of(
        book: &Book,
        batch: &Batch,
        keeping: Keeping<'_>,
        mut each: impl FnMut(Line<'_>, Fate<'_>),
    ) -> Self {
        let (mut tally, mut values) = (Self::default(), Vec::new());
        batch.lines().for_each(
            #[inline(always)]
            |line| each(line, tally.add(book, line, keeping, &mut values)),
        );
        tally
    }

    #[inline(always)]
    pub fn add<'l: 'v, 'v>(
        &mut self,
        book: &Book,
        line: Line<'l>,
        keeping: Keeping<'_>,
        values: &'v mut Vec<Value<'l>>,
    ) -> Fate<'v> {
        let (count, fate) = if line.is_blank() {
            (&mut self.counts.blank, Fate::Blank)
        } else if let Some(found) = book.parse_line_into(line, values) {
            (&mut self.counts.matched, Fate::Matched(found, values))
        } else {
            keeping.push(line, &mut self.unmatched);
            (&mut self.counts.unmatched, Fate::Unmatched)
        };
        *count += line.line_count();
        fate
    }
}

impl Keeping<'_> {
    /// Appends a line and its line end.
    pub fn push(self, line: Line<'_>, out: &mut Vec<u8>) {
        match self {
            Self::Not => return,
            Self::Plain => out.extend(line.text().as_bytes()),
            Self::Printable => push_printable_lines(line.text(), out),
            Self::Announced(input) => {
                out.extend(b"unmatched: ");
                push_printable(input, out);
                out.push(b':');
                push_number(line.number(), out);
                out.extend(b": ");
                push_printable_lines(line.text(), out);
            }
        }
        out.push(b'\n');
    }
}

/// Appends a record that is safe for a terminal, and still has its lines.
pub fn push_printable_lines(text: &str, out: &mut Vec<u8>) {
    for (index, line) in text.split('\n').enumerate() {
        out.extend((index > 0).then_some(b'\n'));
        push_printable(line, out);
    }
}
