//! The public face of the input path.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fmt, mem};

use super::batch::{Batch, Position};
use super::container::Unwrapper;
use super::error::InputError;
use super::framing::{Boundary, Holdback};
use super::line::Line;
use super::options::InputOptions;
use super::reader::{Arrival, BatchReader};
use super::warning::Warning;

/// A live input's last record is complete after this long without a line.
const QUIET: Duration = Duration::from_secs(1);

/// Hands out one decoded line at a time from a reused buffer, for files larger than memory.
///
/// It unpacks archives, decodes, splits at any line end, and drops terminal sequences and NULs. It
/// does its own buffering, and hands out a line as soon as a live pipe has delivered it.
///
/// ```
/// use statistician::Lines;
///
/// let mut lines = Lines::new(&b"caf\xe9\r\n\x1b[31mred\x1b[0m"[..]);
/// let mut seen = Vec::new();
/// while let Some(line) = lines.next_line()? {
///     seen.push(line.number());
///     assert!(line.text().starts_with("caf") || line.text() == "red");
/// }
/// assert_eq!(seen, [1, 2]);
/// assert_eq!(lines.take_warnings()[0].line(), 1);
/// # Ok::<(), statistician::InputError>(())
/// ```
pub struct Lines<R> {
    reader: BatchReader<R>,
    path: Option<PathBuf>,
    pub(crate) max_line: usize,
    pub(super) unwrapper: Option<Box<Unwrapper>>,
    pub(super) holdback: Option<Box<Holdback>>,
    /// What ended the input. It is given after the lines that were held back.
    failure: Option<InputError>,
    /// The batch that `next_line` works through, and how far it has got.
    current: Batch,
    position: Position,
    warnings: Vec<Warning>,
}

impl Lines<File> {
    /// The lines of a file.
    ///
    /// # Errors
    ///
    /// If it cannot be opened, or is a directory.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InputError> {
        InputOptions::new().open(path)
    }
}

impl<R: Read> Lines<R> {
    /// The lines of a reader. [`InputOptions`] makes ones with other settings.
    pub fn new(reader: R) -> Self {
        InputOptions::new().read(reader)
    }

    pub(super) fn with_options(reader: R, options: &InputOptions) -> Self {
        Self {
            reader: BatchReader::new(reader, options),
            path: None,
            max_line: options.max_line,
            unwrapper: options.is_container.then(|| Unwrapper::new(options.max_line).into()),
            holdback: None,
            failure: None,
            current: Batch::default(),
            position: Position::default(),
            warnings: Vec::new(),
        }
    }

    /// Sets the path that errors and warnings name.
    #[must_use]
    pub fn with_path(mut self, path: impl Into<PathBuf>) -> Self {
        self.path = Some(path.into());
        self
    }

    /// The path that errors and warnings name.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Reads in a thread of its own, so that a record of several lines is complete after one quiet
    /// second. Otherwise the last record of a pipe waits for the next to start.
    ///
    /// The thread ends with its first read after the lines are dropped.
    #[must_use]
    pub fn live(mut self) -> Self
    where
        R: Send + 'static,
    {
        self.reader = self.reader.in_thread();
        self
    }

    /// Joins the lines that have not been handed out into records, unless that is being done.
    pub(crate) fn frame(&mut self, boundary: Option<&Boundary>) {
        if let (Some(boundary), None) = (boundary, &self.holdback) {
            let mut holdback = Holdback::new(boundary.clone(), self.max_line);
            self.current.start = mem::take(&mut self.position);
            let mut rest = mem::take(&mut self.current);
            if holdback.exchange(&mut rest) {
                self.make_current(rest);
            }
            self.holdback = Some(holdback.into());
        }
    }

    /// The next line, blank or not, or `None` at the end.
    ///
    /// # Errors
    ///
    /// If reading fails or the input is not text. All whole lines before that have been handed
    /// out, and the next call gives `None`.
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, InputError> {
        if self.position.is_at_end_of(&self.current) {
            self.refill()?;
        }
        Ok(self.current.next_at(&mut self.position))
    }

    /// The warnings that [`next_line`](Self::next_line) has come upon since the last call.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        mem::take(&mut self.warnings)
    }

    /// Replaces `batch` with the next lines and their warnings, or returns false at the end.
    ///
    /// # Errors
    ///
    /// As [`next_line`](Self::next_line).
    pub fn next_batch(&mut self, batch: &mut Batch) -> Result<bool, InputError> {
        if !self.position.is_at_end_of(&self.current) {
            *batch = mem::take(&mut self.current);
            batch.start = mem::take(&mut self.position);
            return Ok(true);
        }
        let has_lines = self.next_framed(batch);
        self.name_warnings(batch);
        match self.failure.take_if(|_| !has_lines) {
            Some(failure) => Err(failure.in_file(self.path())),
            None => Ok(has_lines),
        }
    }

    pub(super) fn name_warnings(&self, batch: &mut Batch) {
        batch.warnings.iter_mut().for_each(|warning| warning.path.clone_from(&self.path));
    }

    fn refill(&mut self) -> Result<(), InputError> {
        let mut batch = mem::take(&mut self.current);
        self.position = Position::default();
        self.next_batch(&mut batch).map(|_| self.make_current(batch))
    }

    fn make_current(&mut self, mut batch: Batch) {
        self.warnings.append(&mut batch.warnings);
        (self.position, self.current) = (batch.start, batch);
    }

    fn next_framed(&mut self, batch: &mut Batch) -> bool {
        loop {
            let is_holding = self.holdback.as_ref().is_some_and(|held| held.has_lines());
            let arrival = self.next_unwrapped(batch, is_holding.then_some(QUIET));
            let Some(holdback) = &mut self.holdback else { return arrival == Arrival::Lines };
            match arrival {
                Arrival::Lines if holdback.exchange(batch) => return true,
                Arrival::Lines => {}
                Arrival::Quiet | Arrival::End => return holdback.release(batch),
            }
        }
    }

    fn next_unwrapped(&mut self, batch: &mut Batch, patience: Option<Duration>) -> Arrival {
        loop {
            let arrival = self.reader.next(batch, patience).unwrap_or_else(|failure| {
                self.failure = Some(failure);
                Arrival::End
            });
            let Some(unwrapper) = &mut self.unwrapper else { return arrival };
            match arrival {
                Arrival::Lines if !unwrapper.exchange(batch) => {}
                Arrival::End if unwrapper.release(batch) => return Arrival::Lines,
                other => return other,
            }
        }
    }
}

impl<R> fmt::Debug for Lines<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lines").field("path", &self.path).finish_non_exhaustive()
    }
}
