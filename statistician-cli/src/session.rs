//! What every command that reads logs does: it opens them, matches their lines in order, accounts
//! for each, and closes its outputs.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use statistician::{Batch, Book, Line, LineCounts, Match, Value};

use crate::args::Reading;
use crate::cells::push_printable;
use crate::failure::{Failure, Outcome, Verdict, counted, grouped, say};
use crate::inputs::{Inputs, STANDARD, refuse_same_file};
use crate::output::Output;
use crate::progress::Progress;

/// What became of a line.
#[derive(Clone, Copy)]
pub enum Fate<'v> {
    Blank,
    Unmatched,
    Matched(Match, &'v [Value<'v>]),
}

pub struct Session {
    pub inputs: Inputs,
    pub ledger: Ledger,
    threads: usize,
    is_strict: bool,
}

/// The account of the lines read so far.
pub struct Ledger {
    pub progress: Progress,
    pub counts: LineCounts,
    pub unmatched: Option<Output>,
}

/// The account of one batch.
#[derive(Default)]
pub struct Tally {
    counts: LineCounts,
    unmatched: Vec<u8>,
}

impl Session {
    /// `output` is where results go. `streams` says that they do so while the logs are read.
    pub fn start(
        rules: Option<&Path>,
        files: &[PathBuf],
        reading: &Reading,
        output: Option<&Path>,
        streams: bool,
    ) -> Outcome<(Self, Output)> {
        let inputs = Inputs::new(files, reading)?;
        let create = |path: &Path| inputs.protect(rules, path).and_then(|()| Output::create(path));
        let path = output.unwrap_or(STANDARD.as_ref());
        let mut output = create(path)?;
        if let Some(unmatched) = &reading.unmatched {
            refuse_same_file(unmatched, path, "the output")?;
        }
        let mut unmatched = reading.unmatched.as_deref().map(create).transpose()?;
        if let Some(unmatched) = &mut unmatched {
            (output.may_close, unmatched.may_close) = (unmatched.is_pending(), output.is_pending());
        }
        // There is nothing left to cut short by then.
        output.may_close |= !streams;
        let progress = Progress::new(inputs.total_bytes, !(streams && output.is_terminal));
        let ledger = Ledger { progress, counts: LineCounts::default(), unmatched };
        Ok((
            Self {
                inputs,
                ledger,
                threads: reading.threads.map_or(0, usize::from),
                is_strict: reading.strict,
            },
            output,
        ))
    }

    /// Calls `work` on each line, in several threads, and `finish` on what it made of each batch,
    /// in order. Both are given the index of the input.
    ///
    /// `finish` must leave the part empty. It is used again, which spares the system from taking
    /// back and handing out its memory for every batch.
    pub fn read<Part: Default + Send>(
        &mut self,
        book: &Book,
        work: impl Fn(&mut Part, usize, Line<'_>, Fate<'_>) + Sync,
        mut finish: impl FnMut(&mut Part, usize) -> Outcome<()> + Send,
    ) -> Outcome<()> {
        let is_terminal = self.ledger.unmatched.as_ref().map(|output| output.is_terminal);
        let spare_parts = Mutex::new(Vec::new());
        let spare_parts = || spare_parts.lock().unwrap_or_else(PoisonError::into_inner);
        for (input, path) in self.inputs.paths.iter().enumerate() {
            let parse = |batch: &Batch| {
                let mut part: Part = spare_parts().pop().unwrap_or_default();
                let tally = Tally::of(book, batch, is_terminal, |line, fate| {
                    work(&mut part, input, line, fate)
                });
                (part, tally)
            };
            let read = self.inputs.open_records(path, book, &self.ledger.progress)?.par_batches(
                self.threads,
                parse,
                |batch, (mut part, tally)| {
                    self.ledger.enter(batch, tally)?;
                    finish(&mut part, input).map(|()| spare_parts().push(part))
                },
            );
            read.map_err(|failure| self.judge(failure))?;
        }
        self.ledger.progress.clear();
        Ok(())
    }

    /// The name of each input, as records give it.
    pub fn file_names(&self) -> Vec<String> {
        self.inputs.paths.iter().map(|path| path.to_string_lossy().into_owned()).collect()
    }

    /// Says how many lines were unmatched.
    pub fn report_unmatched(&self) {
        let counts = self.ledger.counts;
        if counts.unmatched > 0 {
            say(format_args!(
                "{} of {} unmatched",
                grouped(counts.unmatched),
                counted(counts.total(), "line")
            ));
        }
    }

    pub fn end(self, output: Output) -> Outcome {
        let verdict = self.verdict();
        self.ledger.unmatched.map_or(Ok(()), Output::commit)?;
        output.commit()?;
        Ok(verdict)
    }

    /// Gives a closed pipe the verdict of the lines so far.
    pub fn judge(&self, failure: Failure) -> Failure {
        match failure {
            Failure::ClosedPipe(_) => Failure::ClosedPipe(self.verdict()),
            other => other,
        }
    }

    fn verdict(&self) -> Verdict {
        Verdict::good_if(!self.is_strict || self.ledger.counts.unmatched == 0)
    }
}

impl Ledger {
    pub fn enter(&mut self, batch: &Batch, tally: Tally) -> Outcome<()> {
        self.progress.show_if_due();
        batch.warnings().iter().for_each(|warning| self.progress.warn(warning));
        self.counts += tally.counts;
        self.unmatched.as_mut().map_or(Ok(()), |output| output.send(&tally.unmatched))
    }
}

impl Tally {
    /// Matches each line. The unmatched ones are kept if it is known whether they go to a terminal.
    pub fn of(
        book: &Book,
        batch: &Batch,
        is_terminal: Option<bool>,
        mut each: impl FnMut(Line<'_>, Fate<'_>),
    ) -> Self {
        let (mut tally, mut values) = (Self::default(), Vec::new());
        for line in batch.lines() {
            let (count, fate) = if line.is_blank() {
                (&mut tally.counts.blank, Fate::Blank)
            } else if let Some(found) = book.parse_line_into(line, &mut values) {
                (&mut tally.counts.matched, Fate::Matched(found, &values))
            } else {
                match is_terminal {
                    Some(true) => push_printable_lines(line.text(), &mut tally.unmatched),
                    Some(false) => tally.unmatched.extend(line.text().as_bytes()),
                    None => {}
                }
                tally.unmatched.extend(is_terminal.map(|_| b'\n'));
                (&mut tally.counts.unmatched, Fate::Unmatched)
            };
            *count += line.line_count();
            each(line, fate);
        }
        tally
    }
}

/// Appends a record that is safe for a terminal, and still has its lines.
pub fn push_printable_lines(text: &str, out: &mut Vec<u8>) {
    for (index, line) in text.split('\n').enumerate() {
        out.extend((index > 0).then_some(b'\n'));
        push_printable(line, out);
    }
}
