//! Importing any number of logs, with one thread that reads and one connection that writes.

mod reporter;

use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Instant;
use std::{panic, thread};

use super::Import;
use super::importer::Importer;
use super::reading::{Reading, forget_books};
use crate::book::Book;
use crate::input::{Batch, Line, Stop, lock};
use crate::logs::source::{Source, Step};
use crate::logs::{LogLines, LogWarning, Logs};
use crate::store::db::database::Store;
use crate::store::db::{locking, views};
use crate::store::error::{StoreError, StoreErrorKind};
use reporter::Reporter;

/// The batches that may wait to be written.
const READ_AHEAD: usize = 2;

/// What [`Store::import_logs`] has to tell. Each `usize` is the index of a log among the
/// [paths](Logs::paths).
#[derive(Debug)]
#[non_exhaustive]
pub enum ImportEvent<'e> {
    /// Lines have been read, and are about to be stored.
    #[non_exhaustive]
    Read {
        /// The index of their log.
        log: usize,
        /// The bytes of all logs so far.
        bytes: u64,
    },
    /// No rule takes these lines or records, which may be new or stored already. This is told only
    /// after [`Store::set_report_unmatched`].
    Unmatched(usize, &'e [Line<'e>]),
    /// Something about a log that its reader should know.
    Warning(LogWarning),
    /// A log has been stored to its end. For one that is followed, so has each rotated file.
    Imported(usize, Import),
    /// A log could not be read, or the book seems to be the wrong one for it. The others go on.
    Failed(usize, StoreError),
}

type Observer<'o, E> = Mutex<&'o mut (dyn FnMut(ImportEvent<'_>) -> Result<(), E> + Send)>;

/// The side that writes.
struct Writer<'w, 'b> {
    store: &'w mut Store,
    book: &'b Book,
    paths: Vec<String>,
    max_line: usize,
    follows: bool,
    /// Those of the logs that have begun and not ended. One that has failed has none.
    importers: HashMap<usize, Option<Importer<'b>>>,
    steps: Receiver<(Step, Batch)>,
    /// A step that has ended the last transaction.
    next: Option<(Step, Batch)>,
}

impl Store {
    /// Sets whether [`import_logs`](Self::import_logs) tells of [unmatched](ImportEvent::Unmatched)
    /// lines as it reads them. Each line is then matched a second time.
    pub fn set_report_unmatched(&mut self, reports: bool) {
        self.reports_unmatched = reports;
    }

    /// As [`import`](Self::import) for each of several logs, which may be [followed](Logs::follow).
    ///
    /// A [stop](Logs::stop_with) counts as their end. If that cuts a line, the next import mends it.
    ///
    /// # Errors
    ///
    /// If SQLite fails, or the first error of `observe`.
    pub fn import_logs<E: From<StoreError> + Send>(
        &mut self,
        book: &Book,
        logs: &mut Logs,
        mut observe: impl FnMut(ImportEvent<'_>) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        if book.has_parts() {
            let reason = "a store keeps one rule book for each log, so it takes no extracted fields, \
                          no prefixes of services, and only one format at a time";
            return Err(StoreError::bad_value(reason).into());
        }
        let observer: Observer<'_, E> = Mutex::new(&mut observe);
        let ((sender, steps), stop) = (mpsc::sync_channel(READ_AHEAD), logs.stop.clone());
        let reporter = Reporter::new(book, logs, self.reports_unmatched);
        let writer = Writer {
            store: self,
            book,
            paths: logs.paths().map(|path| path.to_string_lossy().into_owned()).collect(),
            max_line: logs.options.max_line,
            follows: logs.is_followed(),
            importers: HashMap::new(),
            steps,
            next: None,
        };
        let given_up = AtomicUsize::new(usize::MAX);
        let halt = |_: &E| stop.iter().for_each(Stop::stop);
        thread::scope(|scope| {
            let writing = scope.spawn(|| writer.run(&observer, &given_up).inspect_err(halt));
            let read = read(reporter, logs, &observer, &given_up, sender).inspect_err(halt);
            writing.join().unwrap_or_else(|panic| panic::resume_unwind(panic)).and(read)
        })
    }
}

/// Sends single lines to the writer, and tells the observer of them.
fn read<E>(
    mut reporter: Reporter<'_>,
    logs: &mut Logs,
    observer: &Observer<'_, E>,
    given_up: &AtomicUsize,
    writer: SyncSender<(Step, Batch)>,
) -> Result<(), E> {
    let keep_order = |_: usize, lines: &mut LogLines| {
        lines.decoder.unwrapper.iter_mut().for_each(|unwrapper| unwrapper.keeps_order = true)
    };
    let mut source = Source::new(logs, &keep_order, true);
    source.tells_idle = reporter.needs_idle();
    // What has been read is stored even if the observer fails on it.
    let mut observed = Ok(());
    let mut batch = Batch::default();
    while let Some(step) = source.next(&mut batch) {
        if let Step::Lines(log) | Step::Idle(log) | Step::End(log) | Step::Failed(log, _) = step {
            let mut tell = |event: ImportEvent<'_>| lock(observer)(event);
            observed = reporter.report(log, &step, &batch, &mut tell).and_then(|()| match step {
                Step::Lines(_) => tell(ImportEvent::Read { log, bytes: source.bytes() }),
                _ => Ok(()),
            });
            if given_up.load(Ordering::SeqCst) == log {
                source.give_up(log);
            }
        }
        if writer.send((step, std::mem::take(&mut batch))).is_err() || observed.is_err() {
            break;
        }
    }
    observed
}

impl<'b> Writer<'_, 'b> {
    fn run<E: From<StoreError>>(
        mut self,
        observer: &Observer<'_, E>,
        given_up: &AtomicUsize,
    ) -> Result<(), E> {
        let tell = |event: ImportEvent<'_>| lock(observer)(event);
        while let Some((step, batch)) = self.next.take().or_else(|| self.steps.recv().ok()) {
            let (log, done) = match step {
                Step::Lines(log) => (log, self.add(log, batch).map(|()| None)),
                Step::End(log) => (log, self.finish(log, !self.follows)),
                Step::Failed(log, error) => (log, self.finish(log, false).and(Err(error.into()))),
                Step::Warning(warning) => {
                    tell(ImportEvent::Warning(warning))?;
                    continue;
                }
                Step::Idle(_) | Step::Quiet => continue,
            };
            if let Some(Some(importer)) = self.importers.get_mut(&log) {
                let mut warnings = importer.import.warnings.drain(..).map(LogWarning::Input);
                warnings.try_for_each(|warning| tell(ImportEvent::Warning(warning)))?;
            }
            match done {
                Ok(None) => {}
                Ok(Some(import)) => tell(ImportEvent::Imported(log, import))?,
                Err(error) if error.kind() == StoreErrorKind::WrongBook => {
                    given_up.store(log, Ordering::SeqCst);
                    self.store.write(|store| {
                        forget_books(&store.connection, None)?;
                        views::refresh(&store.connection)
                    })?;
                    tell(ImportEvent::Failed(log, error))?;
                }
                Err(error) if error.input_error_kind().is_some() => {
                    tell(ImportEvent::Failed(log, error))?
                }
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    }

    fn begin(&mut self, log: usize) -> Result<Importer<'b>, StoreError> {
        self.store.write(|store| {
            let reading =
                Reading::enter(&store.connection, self.book, self.max_line, store.is_forced)?;
            let reread = reading.replace_earlier_editions(&store.connection)?;
            Ok(Importer::new(
                reading,
                self.paths[log].clone(),
                Import { reread, ..Import::default() },
            ))
        })
    }

    /// One transaction, for a batch and those of the same log that follow it at once.
    fn add(&mut self, log: usize, mut batch: Batch) -> Result<(), StoreError> {
        let mut importer = match self.importers.insert(log, None) {
            Some(Some(importer)) => importer,
            Some(None) => return Ok(()),
            None => self.begin(log)?,
        };
        let started = Instant::now();
        self.store.write(|store| {
            importer.resume(&store.connection)?;
            loop {
                importer.add(&store.connection, &batch)?;
                match self.steps.recv_timeout(importer.patience()).ok() {
                    Some((Step::Lines(own), more)) if own == log && !importer.is_due(started) => {
                        batch = more
                    }
                    other => {
                        self.next = other;
                        break importer.settle(&store.connection, false);
                    }
                }
            }
        })?;
        if importer.is_due(started) {
            thread::sleep(locking::TURN);
        }
        self.importers.insert(log, Some(importer));
        Ok(())
    }

    /// A log that has had no lines is imported only `if_empty`.
    fn finish(&mut self, log: usize, if_empty: bool) -> Result<Option<Import>, StoreError> {
        let importer = match self.importers.remove(&log) {
            Some(Some(importer)) => importer,
            None if if_empty => self.begin(log)?,
            Some(None) | None => return Ok(None),
        };
        self.store.write(|store| importer.finish(&store.connection)).map(Some)
    }
}
