//! The public face of the input path.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{fmt, mem, thread};

use super::batch::{Batch, Position};
use super::boundary::Boundary;
use super::bytes::Unpacked;
use super::decoder::Decoder;
use super::error::InputError;
use super::line::Line;
use super::options::InputOptions;
use super::stop::Stop;
use super::warning::Warning;

/// A live input's last record is complete after this long without a line.
pub(crate) const QUIET: Duration = Duration::from_secs(1);
/// How long to wait before a quiet input is looked at again.
pub(crate) const POLL: Duration = Duration::from_millis(100);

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
    source: Source<R>,
    pub(crate) decoder: Box<Decoder>,
    boundary: Option<Boundary>,
    quiet_since: Option<Instant>,
    /// Whether a followed file has ended, and that has not been told.
    has_next_file: bool,
    /// What ended the input. It is given after the lines that were held back.
    failure: Option<InputError>,
    /// The batch that `next_line` works through, and how far it has got.
    current: Batch,
    position: Position,
    warnings: Vec<Warning>,
}

enum Source<R> {
    Reader(Unpacked<R>),
    /// It would block while it is quiet, and ends once for each file until it is stopped.
    Followed(R, Stop),
    /// The reads of another thread. The mutex only keeps `Lines` `Sync`.
    Thread(Mutex<Receiver<io::Result<Vec<u8>>>>),
    Ended,
}

/// What a wait for input came to.
pub(crate) enum Arrival {
    Lines,
    Quiet,
    /// A followed file has ended. The next lines are those of another, numbered from 1.
    NextFile,
    End,
}

impl InputOptions {
    /// The lines of a reader.
    pub fn read<R: Read>(&self, reader: R) -> Lines<R> {
        self.lines_of(Source::Reader(Unpacked::new(reader)))
    }

    /// The lines of one file after another, from a reader of their unpacked bytes.
    pub(crate) fn read_files<R: Read>(&self, reader: R, stop: Stop) -> Lines<R> {
        self.lines_of(Source::Followed(reader, stop))
    }

    fn lines_of<R>(&self, source: Source<R>) -> Lines<R> {
        Lines {
            source,
            decoder: Decoder::new(self).into(),
            boundary: None,
            quiet_since: None,
            has_next_file: false,
            failure: None,
            current: Batch::default(),
            position: Position::default(),
            warnings: Vec::new(),
        }
    }

    /// The lines of a file.
    ///
    /// # Errors
    ///
    /// If it cannot be opened, or is a directory.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Lines<File>, InputError> {
        let path = path.as_ref();
        let file =
            if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
        let file = file.map_err(|error| InputError::from(error).in_file(Some(path)))?;
        Ok(self.read(file).with_path(path))
    }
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

    /// Sets the path that errors and warnings name.
    #[must_use]
    pub fn with_path(mut self, path: impl Into<PathBuf>) -> Self {
        self.decoder.path = Some(path.into());
        self
    }

    /// The path that errors and warnings name.
    pub fn path(&self) -> Option<&Path> {
        self.decoder.path.as_deref()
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
        // A read cannot time out, but a wait for another thread's read can.
        self.source = match self.source {
            Source::Reader(reader) => Source::Thread(read_in_thread(reader).into()),
            other => other,
        };
        self
    }

    /// Joins the lines that have not been handed out into records, unless that is being done.
    pub(crate) fn frame(&mut self, boundary: Option<&Boundary>) {
        let Some(boundary) = boundary else { return };
        let mut rest = self.take_rest();
        self.decoder.frame(self.boundary.get_or_insert_with(|| boundary.clone()), &mut rest);
        self.make_current(rest);
    }

    #[cfg(feature = "logs")]
    pub(crate) fn is_framed(&self) -> bool {
        self.boundary.is_some()
    }

    pub(crate) fn followed_until(&self) -> Option<&Stop> {
        if let Source::Followed(_, stop) = &self.source { Some(stop) } else { None }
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
        loop {
            match self.poll_batch(batch, POLL)? {
                Arrival::Lines => return Ok(true),
                Arrival::End => return Ok(false),
                Arrival::Quiet if self.followed_until().is_some() => thread::sleep(POLL),
                Arrival::Quiet | Arrival::NextFile => {}
            }
        }
    }

    /// As [`next_batch`](Self::next_batch), but comes back from an input that is quiet, and can then
    /// be called again. `patience` is for [`live`](Self::live) lines.
    pub(crate) fn poll_batch(
        &mut self,
        batch: &mut Batch,
        patience: Duration,
    ) -> Result<Arrival, InputError> {
        if !self.position.is_at_end_of(&self.current) {
            *batch = self.take_rest();
            return Ok(Arrival::Lines);
        }
        while !mem::take(&mut self.has_next_file) {
            let read = match &mut self.source {
                Source::Followed(reader, _) => self.decoder.read(reader, batch),
                Source::Reader(reader) => self.decoder.read(reader, batch),
                Source::Thread(reads) => {
                    let reads = reads.get_mut().unwrap_or_else(PoisonError::into_inner);
                    match reads.recv_timeout(patience) {
                        Ok(Ok(bytes)) => self.decoder.feed(&bytes, batch).map(|()| Ok(bytes.len())),
                        Ok(Err(error)) => Ok(Err(error)),
                        Err(RecvTimeoutError::Timeout) => return Ok(self.quiet(batch)),
                        Err(RecvTimeoutError::Disconnected) => Ok(Ok(0)),
                    }
                }
                // Framing may have begun after the last read.
                Source::Ended if self.decoder.is_holding() => {
                    self.decoder.flush(batch);
                    return Ok(Arrival::Lines);
                }
                Source::Ended => {
                    *batch = Batch::default();
                    return self.failure.take().map_or(Ok(Arrival::End), Err);
                }
            };
            let is_stopped = self.followed_until().map(Stop::is_stopped);
            match read {
                Ok(Ok(0)) => match self.decoder.finish(batch) {
                    Ok(()) if is_stopped == Some(false) => self.start_next_file(),
                    finished => self.end(finished.err()),
                },
                Ok(Ok(_)) => self.quiet_since = None,
                Ok(Err(error))
                    if is_stopped.is_some() && error.kind() == io::ErrorKind::WouldBlock =>
                {
                    return Ok(self.quiet(batch));
                }
                Ok(Err(error)) => {
                    let failure = self.decoder.fail(error, batch);
                    self.end(Some(failure).filter(|_| is_stopped != Some(true)));
                }
                Err(refusal) => self.end(Some(refusal)),
            }
            if !batch.is_empty() {
                return Ok(Arrival::Lines);
            }
        }
        Ok(Arrival::NextFile)
    }

    /// Gives the open record once nothing has come for long enough.
    fn quiet(&mut self, batch: &mut Batch) -> Arrival {
        if self.decoder.is_holding()
            && self.quiet_since.get_or_insert_with(Instant::now).elapsed() >= QUIET
        {
            self.decoder.flush(batch);
            return Arrival::Lines;
        }
        Arrival::Quiet
    }

    /// Each file has its own encoding and line numbers, and no record runs on into the next.
    fn start_next_file(&mut self) {
        let fresh = Decoder::new(&self.decoder.options);
        let last = mem::replace(&mut *self.decoder, fresh);
        if let Some((next, last)) = self.decoder.unwrapper.as_mut().zip(last.unwrapper) {
            next.keeps_order = last.keeps_order;
        }
        self.boundary
            .iter()
            .for_each(|boundary| self.decoder.frame(boundary, &mut Batch::default()));
        (self.decoder.path, self.has_next_file) = (last.path, true);
    }

    fn end(&mut self, failure: Option<InputError>) {
        (self.source, self.failure) = (Source::Ended, failure);
    }

    /// The lines of the current batch that have not been handed out.
    fn take_rest(&mut self) -> Batch {
        Batch { start: mem::take(&mut self.position), ..mem::take(&mut self.current) }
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
}

/// The thread ends with the input, with an error, or when nobody takes its reads.
fn read_in_thread(mut reader: impl Read + Send + 'static) -> Receiver<io::Result<Vec<u8>>> {
    let (sender, reads) = mpsc::sync_channel(1);
    thread::spawn(move || {
        let mut buffer = vec![0; 64 * 1024];
        loop {
            let read = reader.read(&mut buffer).map(|length| buffer[..length].to_vec());
            let is_last = read.as_ref().map_or(true, Vec::is_empty);
            if sender.send(read).is_err() || is_last {
                break;
            }
        }
    });
    reads
}

impl<R> fmt::Debug for Lines<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lines").field("path", &self.decoder.path).finish_non_exhaustive()
    }
}
