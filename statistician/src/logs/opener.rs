//! Opens logs so that their bytes are counted, and a stop is heeded.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::event::LogWarning;
use super::folder::Listings;
use super::follow::Follow;
use super::pipe::Pipe;
use super::set::{Log, Logs, unreadable};
use crate::input::{InputError, InputOptions, Lines, POLL, QUIET, Stop};

pub(crate) type LogLines = Lines<Box<dyn Read + Send>>;

pub(super) struct Opener {
    pub options: InputOptions,
    stop: Option<Stop>,
    follows: bool,
    /// Whether a stop is the end, for a reader that can mend half a line later.
    ends_at_stop: bool,
    pub bytes: Arc<AtomicU64>,
    /// Whether a followed pipe has been stopped inside a line.
    pub has_cut_line: Arc<AtomicBool>,
}

impl Opener {
    pub fn new(logs: &Logs, ends_at_stop: bool) -> Self {
        Self {
            options: logs.options.clone(),
            stop: logs.stop.clone(),
            follows: logs.is_followed(),
            ends_at_stop,
            bytes: Arc::default(),
            has_cut_line: Arc::default(),
        }
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.as_ref().is_some_and(Stop::is_stopped)
    }

    pub fn open(&self, log: &mut Log) -> Result<LogLines, InputError> {
        let reader: Box<dyn Read + Send> = match log.pipe.take() {
            Some(pipe) => Box::new(self.stoppable(pipe)),
            None if log.may_wait() && self.stop.is_some() => {
                Box::new(self.stoppable(Pipe::new(log.open()?)))
            }
            None => log.open_from(log.start.offset)?,
        };
        Ok(log.start.numbering(self.lines(log, reader)))
    }

    /// The lines of a reader that is checked for a stop before each read, unless it is a pipe,
    /// which sees to that itself.
    pub fn lines(&self, log: &Log, reader: Box<dyn Read + Send>) -> LogLines {
        let stop = self.stop.clone().filter(|_| !log.may_wait());
        let counted = Counted { reader, bytes: self.bytes.clone(), stop, ends: self.ends_at_stop };
        log.options(&self.options)
            .read::<Box<dyn Read + Send>>(Box::new(counted))
            .with_path(&log.path)
    }

    pub fn follow(
        &self,
        log: &Log,
        listings: &Listings,
        keeps_open: bool,
    ) -> Result<LogLines, InputError> {
        let stop = self.stop.clone().unwrap_or_default();
        let follow = Follow::open(&log.path, listings.clone(), stop.clone(), keeps_open)
            .and_then(|follow| follow.starting_at(log.start.offset))
            .map_err(|error| unreadable(&log.path, error))?;
        let counted = Counted {
            reader: Box::new(follow),
            bytes: self.bytes.clone(),
            stop: None,
            ends: false,
        };
        let lines =
            log.options(&self.options).read_files::<Box<dyn Read + Send>>(Box::new(counted), stop);
        Ok(log.start.numbering(lines.with_path(&log.path)))
    }

    fn stoppable(&self, pipe: Pipe) -> StoppablePipe {
        StoppablePipe {
            pipe,
            stop: self.stop.clone().unwrap_or_default(),
            ends_after: match (self.ends_at_stop, self.follows) {
                (true, _) => Duration::ZERO,
                (false, true) => QUIET,
                (false, false) => Duration::MAX,
            },
            last_read: (Instant::now(), b'\n'),
            has_cut_line: self.follows.then(|| self.has_cut_line.clone()),
        }
    }

    /// Lets the run go on if it was stopped on purpose, or a file of a folder is no log.
    pub fn pass_over(
        &self,
        log: &Log,
        error: InputError,
    ) -> Result<Option<LogWarning>, InputError> {
        if log.may_skip(&error) {
            Ok(Some(LogWarning::Skipped(error.into())))
        } else if self.is_stopped() {
            Ok(None)
        } else {
            Err(error)
        }
    }
}

/// How many logs may keep their files open: half of what the system allows.
pub(super) fn open_files_allowed() -> usize {
    const MOST: u64 = 4096;
    #[cfg(unix)]
    let limit = rustix::process::getrlimit(rustix::process::Resource::Nofile).current;
    #[cfg(not(unix))]
    let limit: Option<u64> = None;
    limit.map_or(MOST, |limit| (limit / 2).min(MOST)) as usize
}

struct Counted {
    reader: Box<dyn Read + Send>,
    bytes: Arc<AtomicU64>,
    stop: Option<Stop>,
    /// Whether a stop is its end.
    ends: bool,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(Err(stopped)) = self.stop.as_ref().map(Stop::check) {
            return if self.ends { Ok(0) } else { Err(stopped) };
        }
        let length = self.reader.read(buffer)?;
        self.bytes.fetch_add(length as u64, Ordering::Relaxed);
        Ok(length)
    }
}

struct StoppablePipe {
    pipe: Pipe,
    stop: Stop,
    /// If it has been quiet so long, a stop is its end, and its last line is taken for whole.
    ends_after: Duration,
    /// When it last gave bytes, and the last of them.
    last_read: (Instant, u8),
    has_cut_line: Option<Arc<AtomicBool>>,
}

impl Read for StoppablePipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.pipe.unread.is_empty() {
            if let Err(stopped) = self.stop.check() {
                if self.last_read.0.elapsed() >= self.ends_after {
                    return Ok(0);
                }
                // In UTF-16, a line end may end with a NUL.
                let is_cut = !matches!(self.last_read.1, b'\n' | b'\r' | 0);
                self.has_cut_line
                    .iter()
                    .for_each(|flag| _ = flag.fetch_or(is_cut, Ordering::SeqCst));
                return Err(stopped);
            } else if self.pipe.wait(POLL) {
                break;
            }
        }
        let length = self.pipe.take(buffer)?;
        self.last_read = (Instant::now(), buffer[..length].last().copied().unwrap_or(b'\n'));
        Ok(length)
    }
}
