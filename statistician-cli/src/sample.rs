//! The first lines of a log, taken without using up a pipe.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use statistician::formats::{self, Format, SAMPLE_LINES};
use statistician::{InputError, InputOptions, Lines};

use crate::failure::{Failure, Outcome};
use crate::inputs::STANDARD;
use crate::interrupt::read_in_thread;

/// Long lines make do with a shorter sample.
const MAX_BYTES: usize = 256 * 1024;

/// A live pipe is judged after each such pause, until a format fits or the tries run out.
const PAUSE: Duration = Duration::from_millis(500);
const TRIES: usize = 10;

#[derive(Default)]
pub struct Sample {
    lines: Vec<String>,
    /// Whether most of them were unwrapped from a container's log.
    pub is_container: bool,
    format: OnceCell<Option<Format>>,
}

/// The streams that samples were taken from, to be read again from their start.
#[derive(Clone, Default)]
pub struct Replays(Arc<Mutex<Vec<(PathBuf, Replay)>>>);

/// A stream that a thread reads, so that waiting for it can end.
pub struct Replay {
    /// What has come and has not been handed out for good.
    head: VecDeque<u8>,
    chunks: Receiver<io::Result<Vec<u8>>>,
}

/// Reads a stream without using it up. It ends one pause after its first bytes.
struct Preview<'r> {
    replay: &'r mut Replay,
    position: usize,
    deadline: Option<Instant>,
    is_cut_short: bool,
}

impl Sample {
    pub fn read(options: &InputOptions, reader: impl Read) -> Result<Self, InputError> {
        Self::take(options.clone().container(true).read(reader))
    }

    pub fn of_file(options: &InputOptions, path: &Path) -> Result<Self, InputError> {
        Self::take(options.clone().container(true).open(path)?)
    }

    /// Samples standard input or another pipe, and leaves it in `replays`.
    pub fn of_stream(options: &InputOptions, path: &Path, replays: &Replays) -> Outcome<Self> {
        let mut replay = match path == Path::new(STANDARD) {
            true => Replay::new(io::stdin()),
            false => Replay::new(
                File::open(path)
                    .map_err(|error| Failure::new(format_args!("{}: {error}", path.display())))?,
            ),
        };
        let mut tries = 0;
        let sample = loop {
            let mut preview =
                Preview { replay: &mut replay, position: 0, deadline: None, is_cut_short: false };
            let sample =
                Self::take(options.clone().container(true).read(&mut preview).with_path(path));
            // An archive gives no lines until a whole block of it has come.
            let so_far = sample.as_ref().ok().filter(|sample| !sample.is_empty());
            tries += usize::from(so_far.is_some());
            if !preview.is_cut_short
                || tries == TRIES
                || so_far.is_some_and(|it| it.format().is_some())
            {
                break sample?;
            }
        };
        replays.lock().push((path.to_owned(), replay));
        Ok(sample)
    }

    /// Fails only if there is no line at all. A later error is met again when the log is read.
    fn take(mut lines: Lines<impl Read>) -> Result<Self, InputError> {
        let (mut sample, mut bytes, mut wrapped) = (Self::default(), 0, 0);
        while sample.lines.len() < SAMPLE_LINES && bytes < MAX_BYTES {
            match lines.next_line() {
                Ok(Some(line)) if line.is_blank() || line.is_too_long() => {}
                Ok(Some(line)) => {
                    bytes += line.text().len();
                    wrapped += usize::from(line.container_stream().is_some());
                    sample.lines.push(line.text().to_owned());
                }
                Err(error) if sample.is_empty() => return Err(error),
                Ok(None) | Err(_) => break,
            }
        }
        sample.is_container = 2 * wrapped > sample.lines.len();
        Ok(sample)
    }

    /// Its lines, none of which is blank.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().map(String::as_str)
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The stock format that fits it.
    pub fn format(&self) -> Option<Format> {
        let detect = || formats::detect(&self.lines().collect::<Vec<_>>());
        *self.format.get_or_init(|| detect().map(|detection| detection.format()))
    }
}

impl Replays {
    /// The stream with this path, if it has been sampled.
    pub fn take(&self, path: &Path) -> Option<Replay> {
        let mut replays = self.lock();
        let place = replays.iter().position(|replay| replay.0 == path)?;
        Some(replays.remove(place).1)
    }

    fn lock(&self) -> MutexGuard<'_, Vec<(PathBuf, Replay)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Replay {
    fn new(stream: impl Read + Send + 'static) -> Self {
        Self { head: VecDeque::new(), chunks: read_in_thread(stream) }
    }
}

impl Read for Replay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.head.is_empty()
            && let Ok(chunk) = self.chunks.recv()
        {
            self.head = chunk?.into();
        }
        self.head.read(buffer)
    }
}

impl Read for Preview<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Replay { head, chunks } = &mut *self.replay;
        if self.position == head.len() && !self.is_cut_short {
            let next = match self.deadline {
                Some(end) => chunks.recv_timeout(end.saturating_duration_since(Instant::now())),
                None => chunks.recv().map_err(RecvTimeoutError::from),
            };
            match next {
                Ok(chunk) => head.extend(chunk?),
                Err(ending) => self.is_cut_short = ending == RecvTimeoutError::Timeout,
            }
        }
        self.deadline.get_or_insert_with(|| Instant::now() + PAUSE);
        let length = (&head.make_contiguous()[self.position..]).read(buffer)?;
        self.position += length;
        Ok(length)
    }
}
