//! What every command that reads logs does: it opens them, matches their lines in order, accounts
//! for each, and closes its outputs.

mod batches;
mod ledger;
mod merge;

use std::path::{Path, PathBuf};

use statistician::{Book, Line, LineCounts};

use crate::args::Reading;
use crate::counts::{counted, grouped};
use crate::failure::{Failure, Outcome, Verdict, say};
use crate::inputs::{Inputs, STANDARD, refuse_same_file};
use crate::output::{Output, signals};
use crate::progress::Progress;
use crate::rules::stock_name;
pub use batches::Event;
pub use ledger::{Fate, Keeping, Ledger, Tally, push_printable_lines};
pub use merge::Merge;

pub struct Session {
    pub inputs: Inputs,
    pub ledger: Ledger,
    pub merge: Option<Merge>,
    threads: usize,
    is_strict: bool,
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
        let mut inputs = Inputs::new(files, reading)?;
        inputs.has_stock_rules = rules.and_then(stock_name).is_some();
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
        let ledger =
            Ledger { progress, counts: LineCounts::default(), unmatched, announces: false };
        Ok((
            Self {
                inputs,
                ledger,
                merge: None,
                threads: reading.threads.map_or(0, usize::from),
                is_strict: reading.strict,
            },
            output,
        ))
    }

    /// Has Ctrl-C end the reading as if it had succeeded, and the run with status 130.
    pub fn stop_on_interrupt(&mut self) -> Outcome<()> {
        self.inputs.may_stop = true;
        signals::stop_on_interrupt(&self.inputs.stop).map_err(Failure::new)
    }

    /// Has the reading go on as the logs grow, until Ctrl-C. `announces` sends unmatched lines to
    /// standard error, unless they have a file.
    pub fn follow(&mut self, announces: bool) -> Outcome<()> {
        self.inputs.follows = true;
        self.inputs.note_doubtful_rotation();
        (self.ledger.progress, self.ledger.announces) = (Progress::new(None, false), announces);
        self.stop_on_interrupt()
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
        match self.merge.take() {
            Some(merge) => self.read_merged(&merge, book, work, finish),
            None => self.watch(book, work, |event| match event {
                Event::Part(part, input) => finish(part, input),
                Event::Tick(_) => Ok(()),
            }),
        }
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
        if signals::is_interrupted() {
            return Verdict::Interrupted;
        }
        Verdict::good_if(!self.is_strict || self.ledger.counts.unmatched == 0)
    }
}
