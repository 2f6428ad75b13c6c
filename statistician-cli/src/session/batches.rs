//! Matches the inputs batch by batch: one after another, or all at once where they are followed.

use std::sync::Mutex;

use statistician::{Batch, Book, Line, LineCounts};

use super::{Fate, Session, Tally};
use crate::failure::{Failure, Outcome};
use crate::inputs::Opened;
use crate::sync::lock;

/// What the reader of a session is told, one thing at a time.
pub enum Event<'p, Part> {
    /// What became of a batch, and the index of its input. The part must be left empty.
    Part(&'p mut Part, usize),
    /// Under `--follow`, a second has passed.
    Tick(LineCounts),
}

impl Session {
    /// As [`read`](Self::read), for a reader that shows something while it follows.
    pub fn watch<Part: Default + Send>(
        &mut self,
        book: &Book,
        work: impl Fn(&mut Part, usize, Line<'_>, Fate<'_>) + Sync,
        tell: impl FnMut(Event<'_, Part>) -> Outcome<()> + Send,
    ) -> Outcome<()> {
        let (names, inputs) = (self.file_names(), &self.inputs);
        // Otherwise each of many quiet logs would have a thread for each core.
        let threads = if inputs.followed().len() > 1 { 1 } else { self.threads };
        let keeping: Vec<_> = names.iter().map(|name| self.ledger.keeping(name)).collect();
        let progress = self.ledger.progress.clone();
        let (reader, spare_parts) = (Mutex::new((&mut self.ledger, tell)), Mutex::new(Vec::new()));
        let read = |opened: Outcome<Opened<'_>>| {
            let opened = opened?;
            let input = opened.input;
            let parse = |batch: &Batch| {
                let mut part: Part = lock(&spare_parts).pop().unwrap_or_default();
                let each = |line: Line<'_>, fate: Fate<'_>| work(&mut part, input, line, fate);
                let tally = Tally::of(book, batch, keeping[input], each);
                (part, tally)
            };
            let finish = |batch: &Batch, (mut part, tally)| {
                inputs.note_wrapping(input, book, batch, &progress);
                let (ledger, tell) = &mut *lock(&reader);
                let told = ledger.enter(batch.warnings(), tally);
                let told = told.and_then(|()| tell(Event::Part(&mut part, input)));
                lock(&spare_parts).push(part);
                // Another worker may be waiting for a line that never comes.
                told.inspect_err(|_| inputs.stop.set()).map_err(Setback::Told)
            };
            match opened.records(book, &progress).par_batches(threads, parse, finish) {
                Err(Setback::Input(error)) => inputs.excuse(input, error.kind(), error, &progress),
                Err(Setback::Told(failure)) => Err(failure),
                Ok(()) => Ok(()),
            }
        };
        let tick = || {
            let (ledger, tell) = &mut *lock(&reader);
            tell(Event::Tick(ledger.counts))
        };
        let read = inputs.each(read, tick);
        self.ledger.progress.clear();
        read.map_err(|failure| self.judge(failure))
    }
}

enum Setback {
    Input(statistician::InputError),
    Told(Failure),
}

impl From<statistician::InputError> for Setback {
    fn from(error: statistician::InputError) -> Self {
        Self::Input(error)
    }
}
