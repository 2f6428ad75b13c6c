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
use crate::book::{Book, Match};
use crate::convert::Timeline;
use crate::input::{Batch, InputError, Line, Stop, Warning, in_order, is_wrapped, lock};
use crate::report::LineCounts;
use crate::schema::Value;

/// Why the reading has ended early.
pub(super) enum Halt<E> {
    Input(InputError),
    Reader(E),
}

pub(super) type Tell<'t, Part, E> =
    &'t mut (dyn FnMut(Event<'_, Part>) -> Result<(), Halt<E>> + Send + 't);

/// The count of some lines, and a copy of those that are unmatched.
#[derive(Default)]
pub(super) struct Tally {
    pub counts: LineCounts,
    /// The number of each, and its place in the text.
    unmatched: Vec<(u64, Range<usize>)>,
    text: String,
}

/// What a thread has made of a batch.
struct Worked<Part> {
    part: Part,
    tally: Tally,
    timeline: Timeline,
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
        let mut progress = Progress { bytes: 0, counts: self.counts };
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

    fn read_batches<Part: Default + Send, E: Send>(
        &mut self,
        book: &Book,
        progress: &mut Progress,
        work: &(impl Fn(&mut Part, Entry<'_>) + Sync),
        tell: Tell<'_, Part, E>,
    ) -> Result<(), Halt<E>> {
        let paths: Vec<PathBuf> = self.paths().map(Path::to_owned).collect();
        let (threads, stop) = (self.threads, self.stop.clone());
        let frame = |lines: &mut LogLines| lines.frame(book.boundary.as_ref());
        let mut source = Source::new(self, &frame, false);
        let bytes = source.opener.bytes.clone();
        // Parts are used again, which spares the system from taking back and handing out their memory.
        let spare_parts: Mutex<Vec<Part>> = Mutex::default();
        let timelines: Mutex<HashMap<usize, Timeline>> = Mutex::default();
        let earlier = |log: usize| lock(&timelines).remove(&log).unwrap_or_else(|| book.timeline());
        let match_batch = |batch: &Batch, log: usize, mut timeline: Timeline| {
            let mut part = lock(&spare_parts).pop().unwrap_or_default();
            let tally = Tally::of(book, batch, &mut timeline, |line, record| {
                work(&mut part, Entry { log, line, record });
            });
            Worked { part, tally, timeline }
        };
        let start = |batch: &Batch, step: &Step| match *step {
            // One thread knows what came before, and so never has to match a line twice.
            Step::Lines(log) if threads == 1 => Some(match_batch(batch, log, earlier(log))),
            Step::Lines(log) => Some(match_batch(batch, log, book.timeline())),
            Step::End(_) | Step::Failed(..) | Step::Warning(_) | Step::Quiet => None,
        };
        let mut finish = |batch: &Batch, step: Step, worked: Option<Worked<Part>>| {
            match (step, worked) {
                (Step::Lines(log), Some(mut worked)) => {
                    if threads != 1
                        && let Err(earlier) = worked.timeline.continue_from(earlier(log))
                    {
                        worked = match_batch(batch, log, earlier);
                    }
                    let of_times = worked.timeline.take_warnings(Some(&paths[log])).into_iter();
                    let of_input = batch_warnings(book, batch, &paths[log]).into_iter();
                    for warning in of_input.chain(of_times.map(LogWarning::Input)) {
                        tell(Event::Warning(warning))?;
                    }
                    progress.counts += worked.tally.counts;
                    worked.tally.tell_unmatched(log, tell)?;
                    tell(Event::Part(&mut worked.part))?;
                    lock(&spare_parts).push(worked.part);
                    lock(&timelines).insert(log, worked.timeline);
                }
                (Step::Failed(_, error), _) => return Err(Halt::Input(error)),
                (Step::Warning(warning), _) => return tell(Event::Warning(warning)),
                (Step::Lines(_) | Step::End(_) | Step::Quiet, _) => {}
            }
            progress.bytes = bytes.load(Ordering::Relaxed);
            tell(Event::Progress(*progress))
        };
        in_order(
            threads,
            |batch| source.next(batch),
            start,
            // Another worker may be waiting for a line that never comes.
            |batch, step, worked| {
                finish(batch, step, worked).inspect_err(|_| stop.iter().for_each(Stop::stop))
            },
        )
    }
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
        && (book.is_stock || book.parse(line.text()).is_err())
}

impl Tally {
    /// Matches each line of a batch, and shows it to `each` with its record.
    pub fn of(
        book: &Book,
        batch: &Batch,
        timeline: &mut Timeline,
        mut each: impl FnMut(Line<'_>, Option<(Match, &[Value<'_>])>),
    ) -> Self {
        let (mut tally, mut values) = (Self::default(), Vec::new());
        batch.lines().for_each(
            #[inline(always)]
            |line| {
                let found = (!line.is_blank()).then(
                    #[inline(always)]
                    || book.parse_with(line, &mut values, &timeline.clock),
                );
                timeline.end_line(line.number(), found.flatten().is_some());
                tally.add(line, found);
                each(line, found.flatten().map(|found| (found, &values[..])));
            },
        );
        tally
    }

    /// Counts a line that was blank, or else was tried.
    #[inline(always)]
    pub(super) fn add(&mut self, line: Line<'_>, found: Option<Option<Match>>) {
        match found {
            None => self.counts.blank += line.line_count(),
            Some(Some(_)) => self.counts.matched += line.line_count(),
            Some(None) => {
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
