//! Matches the logs batch by batch in several threads, and tells of the results in order.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::Ordering;

use super::event::{Entry, Event, LogWarning, Progress};
use super::opener::LogLines;
use super::set::{Logs, Order};
use super::source::{Source, Step};
use crate::book::Book;
use crate::book::context::{ColumnNote, Context, Outcome};
use crate::input::{Batch, InputError, Line, Stop, Warning, in_order, is_wrapped, lock};
use crate::report::LineCounts;

/// Why the reading has ended early.
pub(super) enum Halt<E> {
    Input(InputError),
    Reader(E),
}

pub(super) type Tell<'t, Part, E> =
    &'t mut (dyn FnMut(Event<'_, Part>) -> Result<(), Halt<E>> + Send + 't);

/// The count of some lines, and a copy of those that are unmatched.
#[derive(Default)]
pub(crate) struct Tally {
    pub counts: LineCounts,
    /// The number of each, and its place in the text.
    unmatched: Vec<(u64, Range<usize>)>,
    text: String,
}

/// What a thread has made of a batch.
struct Worked<Part> {
    part: Part,
    tally: Tally,
    context: Context,
}

impl Logs {
    /// Calls `each` on every line or record in order, in one thread, and gives the warnings.
    ///
    /// # Errors
    ///
    /// If a log cannot be read. What came before has been handed out.
    pub fn for_each(
        &mut self,
        book: &Book,
        each: impl FnMut(Entry<'_>) + Send,
    ) -> Result<Vec<LogWarning>, InputError> {
        let (each, mut warnings) = (Mutex::new(each), Vec::new());
        let threads = std::mem::replace(&mut self.threads, 1);
        let read = self.read(
            book,
            |(): &mut (), entry| lock(&each)(entry),
            |event| {
                if let Event::Warning(warning) = event {
                    warnings.push(warning);
                }
                Ok::<(), InputError>(())
            },
        );
        self.threads = threads;
        read.map(|()| warnings)
    }

    /// Reads the logs on several threads. `work` adds each line or record to a part, such as some
    /// text to print, and `tell` is given the parts in the order of the input, among other
    /// [events](Event).
    ///
    /// `work` should change nothing but its part. Where records prove to depend on earlier ones
    /// that another thread had, that part is dropped and they are given to it again.
    ///
    /// ```
    /// use statistician::logs::Event;
    /// use statistician::{Book, InputError, Logs};
    ///
    /// let book = Book::from_lines("<who> paid <sum:u32>")?;
    /// let mut total = 0;
    /// Logs::from_reader("till", &b"ada paid 3\nbo paid 4\n"[..]).read(
    ///     &book,
    ///     |sum: &mut u64, entry| *sum += entry.record().and_then(|it| it.1[1].as_u64()).unwrap_or(0),
    ///     |event| {
    ///         if let Event::Part(sum) = event {
    ///             total += std::mem::take(sum);
    ///         }
    ///         Ok::<(), InputError>(())
    ///     },
    /// )?;
    /// assert_eq!(total, 7);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first error of `tell`, or that of a log once all before it has been told.
    pub fn read<Part: Default + Send, E: From<InputError> + Send>(
        &mut self,
        book: &Book,
        work: impl Fn(&mut Part, Entry<'_>) + Sync,
        tell: impl FnMut(Event<'_, Part>) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        self.read_or(book, work, tell)?
    }

    /// As [`read`](Self::read), with the error of `tell` inside that of the logs.
    pub(crate) fn read_or<Part: Default + Send, E: Send>(
        &mut self,
        book: &Book,
        work: impl Fn(&mut Part, Entry<'_>) + Sync,
        mut tell: impl FnMut(Event<'_, Part>) -> Result<(), E> + Send,
    ) -> Result<Result<(), E>, InputError> {
        let mut progress = Progress { counts: self.counts, ..Progress::default() };
        let mut tell = |event: Event<'_, Part>| tell(event).map_err(Halt::Reader);
        let read = match self.order {
            Order::Merged => self.read_merged(book, &mut progress, &work, &mut tell),
            Order::InTurn | Order::Followed => {
                self.read_batches(book, &mut progress, &work, &mut tell)
            }
        };
        self.counts = progress.counts;
        match read {
            Ok(()) => Ok(Ok(())),
            Err(Halt::Reader(error)) => Ok(Err(error)),
            Err(Halt::Input(error)) => Err(error),
        }
    }

    pub(crate) fn file_names(&self) -> Vec<String> {
        self.paths().map(|path| path.to_string_lossy().into_owned()).collect()
    }

    fn read_batches<Part: Default + Send, E: Send>(
        &mut self,
        book: &Book,
        progress: &mut Progress,
        work: &(impl Fn(&mut Part, Entry<'_>) + Sync),
        tell: Tell<'_, Part, E>,
    ) -> Result<(), Halt<E>> {
        let paths: Vec<PathBuf> = self.paths().map(Path::to_owned).collect();
        let (threads, stop) = (self.threads, self.stop.clone());
        let (files, search, max_line) =
            (self.file_names(), self.search.clone(), self.options.max_line);
        let fresh = |log: usize| Context::new(book.for_log(log), max_line);
        let can_skim = (0..paths.len()).all(|log| fresh(log).can_skim());
        let frame =
            |log: usize, lines: &mut LogLines| lines.frame(book.for_log(log).boundary.as_ref());
        let mut source = Source::new(self, &frame, false);
        source.tells_idle = !can_skim;
        source.tells_slow = (0..paths.len()).any(|log| book.for_log(log).is_table());
        let bytes = source.opener.bytes.clone();
        // Parts are used again, which spares the system from taking back and handing out their memory.
        let spare_parts: Mutex<Vec<Part>> = Mutex::default();
        let run = |log: usize, mut context: Context, batch: &Batch, step: &Step| {
            let (mut part, mut tally) =
                (lock(&spare_parts).pop().unwrap_or_default(), Tally::default());
            let (own, file) = (book.for_log(log), &*files[log]);
            let mut out = |line: Line<'_>, outcome: Outcome<'_>| {
                tally.add(line, outcome);
                book.complete(
                    log,
                    line,
                    outcome,
                    #[inline(always)]
                    |outcome| work(&mut part, Entry { log, file, line, outcome }),
                );
            };
            match (&search, step) {
                (None, _) => context.take(own, batch, step, out),
                // Most lines need not be matched at all.
                (Some(search), Step::Lines(_))
                    if context.is_stateless() && search.rules_out(batch) => {}
                (Some(search), Step::Lines(_)) if context.is_stateless() => {
                    context.read(
                        own,
                        batch.lines().filter(|line| search.is_in(line.text())),
                        &mut out,
                    );
                }
                (Some(search), _) => context.take(own, batch, step, |line, outcome| {
                    if search.is_in(line.text()) {
                        out(line, outcome);
                    }
                }),
            }
            Worked { part, tally, context }
        };
        // A worker can go ahead where the headings are all that it needs of earlier lines.
        let goes_ahead = threads != 1 && can_skim;
        let mut skimmed: HashMap<usize, Context> = HashMap::new();
        let next = |batch: &mut Batch| {
            let step = source.next(batch)?;
            let start = match step {
                Step::Lines(log) if goes_ahead => {
                    let context = skimmed.entry(log).or_insert_with(|| fresh(log));
                    let mut start = context.clone();
                    start.timeline = book.timeline();
                    context.skim(book.for_log(log), batch.lines());
                    Some((log, start))
                }
                Step::End(log) => skimmed.remove(&log).and(None),
                _ => None,
            };
            Some((step, start))
        };
        let start = |batch: &Batch, (step, start): &(Step, Option<(usize, Context)>)| {
            start.clone().map(|(log, context)| run(log, context, batch, step))
        };
        let mut contexts: HashMap<usize, Context> = HashMap::new();
        let mut finish = |batch: &Batch, step: Step, ahead: Option<Worked<Part>>| {
            if let Step::Lines(log) | Step::Idle(log) | Step::End(log) | Step::Failed(log, _) = step
            {
                let earlier = contexts.remove(&log).unwrap_or_else(|| fresh(log));
                let continues = |mut it: Worked<Part>| {
                    it.context
                        .timeline
                        .continue_from(earlier.timeline.clone())
                        .is_ok()
                        .then_some(it)
                };
                let mut worked =
                    ahead.and_then(continues).unwrap_or_else(|| run(log, earlier, batch, &step));
                let of_input = batch_warnings(book.for_log(log), batch, &paths[log]).into_iter();
                for warning in of_input.chain(context_warnings(&mut worked.context, &paths[log])) {
                    tell(Event::Warning(warning))?;
                }
                progress.counts += worked.tally.counts;
                worked.tally.tell_unmatched(log, tell)?;
                if worked.tally.counts.total() > 0 {
                    tell(Event::Part(&mut worked.part))?;
                }
                lock(&spare_parts).push(worked.part);
                // Nothing passes to the next file.
                contexts.extend(
                    matches!(step, Step::Lines(_) | Step::Idle(_)).then_some((log, worked.context)),
                );
            }
            match step {
                Step::Failed(_, error) => Err(Halt::Input(error)),
                Step::Warning(warning) => tell(Event::Warning(warning)),
                Step::Lines(_) | Step::Idle(_) | Step::End(_) | Step::Quiet => {
                    progress.is_quiet = matches!(step, Step::Quiet);
                    progress.bytes = bytes.load(Ordering::Relaxed);
                    tell(Event::Progress(*progress))
                }
            }
        };
        // Another worker may be waiting for a line that never comes.
        let halt = |_: &Halt<E>| stop.iter().for_each(Stop::stop);
        let threads = if goes_ahead { threads } else { 1 };
        in_order(threads, next, start, |batch, (step, _), ahead| {
            finish(batch, step, ahead).inspect_err(halt)
        })
    }
}

impl Context {
    /// Reads the lines of a step, or else gives what it holds back.
    #[inline]
    pub(crate) fn take(
        &mut self,
        book: &Book,
        batch: &Batch,
        step: &Step,
        mut out: impl FnMut(Line<'_>, Outcome<'_>),
    ) {
        match step {
            Step::Lines(_) => self.read(book, batch.lines(), &mut out),
            _ => self.flush(book, !matches!(step, Step::Idle(_)), &mut out),
        }
    }
}

/// What was in doubt about the stamps and the headers of a log since the last call.
pub(crate) fn context_warnings(context: &mut Context, path: &Path) -> Vec<LogWarning> {
    let of_header = |note: ColumnNote| match note {
        ColumnNote::New(line, names) => LogWarning::NewColumns(path.into(), line, names),
        ColumnNote::Missing(line, names) => LogWarning::MissingColumns(path.into(), line, names),
    };
    let of_stamps = context.timeline.take_warnings(Some(path)).into_iter().map(LogWarning::Input);
    of_stamps.chain(context.take_column_notes().into_iter().map(of_header)).collect()
}

/// What there is to say about the lines of a batch.
pub(crate) fn batch_warnings(book: &Book, batch: &Batch, path: &Path) -> Vec<LogWarning> {
    let wrapped = batch.lines().next().filter(|first| is_unexpected_wrapper(book, *first));
    let wrapped = wrapped.map(|_| LogWarning::Wrapped(path.into()));
    let named = |it: &Warning| LogWarning::Input(Warning::new(it.kind(), Some(path), it.line()));
    wrapped.into_iter().chain(batch.warnings().iter().map(named)).collect()
}

/// Whether a line starts a container's log that the book was not written for.
fn is_unexpected_wrapper(book: &Book, line: Line<'_>) -> bool {
    line.number() == 1
        && line.container_stream().is_none()
        && line.text().lines().next().is_some_and(is_wrapped)
        && (book.format.is_some() || !book.is_table() && book.parse(line.text()).is_err())
}

impl Tally {
    #[inline(always)]
    pub fn add(&mut self, line: Line<'_>, outcome: Outcome<'_>) {
        match outcome {
            Outcome::Blank => self.counts.blank += line.line_count(),
            Outcome::Passed | Outcome::Record(..) => self.counts.matched += line.line_count(),
            Outcome::Unmatched => {
                self.counts.unmatched += line.line_count();
                let start = self.text.len();
                self.text += line.text();
                self.unmatched.push((line.number(), start..self.text.len()));
            }
        }
    }

    pub fn tell_unmatched<Part, E>(
        &self,
        log: usize,
        tell: &mut (impl FnMut(Event<'_, Part>) -> Result<(), E> + ?Sized),
    ) -> Result<(), E> {
        let line =
            |(number, span): &(u64, Range<usize>)| Line::new(*number, &self.text[span.clone()]);
        let lines: Vec<Line<'_>> = self.unmatched.iter().map(line).collect();
        if lines.is_empty() { Ok(()) } else { tell(Event::Unmatched(log, &lines)) }
    }
}
