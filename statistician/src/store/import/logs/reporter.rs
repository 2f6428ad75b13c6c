//! What the reading thread has to say of the lines: warnings, and which are unmatched.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::ImportEvent;
use crate::book::Book;
use crate::book::context::{Context, Outcome};
use crate::input::framing::Joiner;
use crate::input::{Batch, InputOptions, Line};
use crate::logs::source::Step;
use crate::logs::{Event, LogWarning, Logs, Tally, batch_warnings, context_warnings};

pub(super) struct Reporter<'b> {
    book: &'b Book,
    paths: Vec<PathBuf>,
    options: InputOptions,
    tells_unmatched: bool,
    /// Those of the logs that have begun and not ended.
    joiners: HashMap<usize, Joiner>,
    contexts: HashMap<usize, Context>,
}

impl<'b> Reporter<'b> {
    pub fn new(book: &'b Book, logs: &Logs, tells_unmatched: bool) -> Self {
        let (paths, options) = (logs.paths().map(Path::to_owned).collect(), logs.options.clone());
        Self {
            book,
            paths,
            options,
            tells_unmatched,
            joiners: HashMap::new(),
            contexts: HashMap::new(),
        }
    }

    /// Whether it matches the lines. Only that shows a header to lack a column of the book.
    fn matches(&self) -> bool {
        self.tells_unmatched || !self.book.outline.columns.is_empty()
    }

    /// A table holds lines back. So does a block, but in the store that never ends by a pause.
    pub fn needs_idle(&self) -> bool {
        self.matches() && self.book.is_table()
    }

    pub fn report<E>(
        &mut self,
        log: usize,
        step: &Step,
        lines: &Batch,
        tell: &mut impl FnMut(ImportEvent<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let (book, has_ended) = (self.book, !matches!(step, Step::Lines(_) | Step::Idle(_)));
        let mut records = Batch::default();
        if let Some(boundary) = &book.boundary {
            let mut joiner =
                self.joiners.remove(&log).unwrap_or_else(|| Joiner::new(boundary, &self.options));
            records.clone_from(lines);
            joiner.exchange(&mut records, has_ended);
            self.joiners.extend((!has_ended).then_some((log, joiner)));
        }
        let records = if book.boundary.is_some() { &records } else { lines };
        let (mut warnings, mut tally) =
            (batch_warnings(book, records, &self.paths[log]), Tally::default());
        if self.matches() {
            let mut context = self
                .contexts
                .remove(&log)
                .unwrap_or_else(|| Context::new(book, self.options.max_line));
            let mut out = |line: Line<'_>, outcome: Outcome<'_>| tally.add(line, outcome);
            context.read(book, records.lines(), &mut out);
            if !matches!(step, Step::Lines(_)) {
                context.flush(book, has_ended, &mut out);
            }
            // The writer warns of stamps, and gives new columns a place.
            let of_context = context_warnings(&mut context, &self.paths[log]).into_iter();
            warnings.extend(of_context.filter(|it| matches!(it, LogWarning::MissingColumns(..))));
            self.contexts.extend((!has_ended).then_some((log, context)));
        }
        warnings.into_iter().try_for_each(|warning| tell(ImportEvent::Warning(warning)))?;
        tally.tell_unmatched(log, &mut |event: Event<'_, ()>| match event {
            Event::Unmatched(log, lines) if self.tells_unmatched => {
                tell(ImportEvent::Unmatched(log, lines))
            }
            _ => Ok(()),
        })
    }
}
