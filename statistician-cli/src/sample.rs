//! The first lines of a log, taken without using up a pipe.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use statistician::__private::SAMPLE_LINES;
use statistician::formats::{self, Format};
use statistician::{InputError, InputOptions, Lines};

use crate::failure::Outcome;
use crate::inputs::{STANDARD, unreadable};
use crate::interrupt::read_in_thread;
use crate::sync::lock;

/// Long lines make do with a shorter sample.
const MAX_BYTES: usize = 256 * 1024;
/// Of a stream, no more than this is held, even if it has only blank or overlong lines.
const MAX_HELD_BYTES: usize = 32 << 20;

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
    /// What ended the stream after `head`.
    error: Option<io::Error>,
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
            false => Replay::new(File::open(path).map_err(|error| unreadable(path, &error))?),
        };
        let mut tries = 0;
        let sample = loop {
            let mut preview = Preview::of(&mut replay);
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
        lock(&replays.0).push((path.to_owned(), replay));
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
        *self.format.get_or_init(|| formats::detect(&self.lines))
    }
}

impl Replays {
    /// The stream with this path, if it has been sampled.
    pub fn take(&self, path: &Path) -> Option<Replay> {
        let mut replays = lock(&self.0);
        let place = replays.iter().position(|replay| replay.0 == path)?;
        Some(replays.remove(place).1)
    }
}

impl Replay {
    fn new(stream: impl Read + Send + 'static) -> Self {
        Self { head: VecDeque::new(), error: None, chunks: read_in_thread(stream) }
    }
}

impl Read for Replay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.head.is_empty()
            && let Some(chunk) = self.error.take().map(Err).or_else(|| self.chunks.recv().ok())
        {
            self.head = chunk?.into();
        }
        self.head.read(buffer)
    }
}

impl<'r> Preview<'r> {
    fn of(replay: &'r mut Replay) -> Self {
        Self { replay, position: 0, deadline: None, is_cut_short: false }
    }
}

impl Read for Preview<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Replay { head, error, chunks } = &mut *self.replay;
        if self.position == head.len() && !self.is_cut_short && head.len() < MAX_HELD_BYTES {
            let next = match self.deadline {
                Some(end) => chunks.recv_timeout(end.saturating_duration_since(Instant::now())),
                None => chunks.recv().map_err(RecvTimeoutError::from),
            };
            match next {
                Ok(Ok(chunk)) => head.extend(chunk),
                Ok(Err(failed)) => {
                    let copy = io::Error::new(failed.kind(), failed.to_string());
                    *error = Some(failed);
                    return Err(copy);
                }
                Err(ending) => self.is_cut_short = ending == RecvTimeoutError::Timeout,
            }
        }
        self.deadline.get_or_insert_with(|| Instant::now() + PAUSE);
        let length = (&head.make_contiguous()[self.position..]).read(buffer)?;
        self.position += length;
        Ok(length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Failing;

    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::ConnectionReset.into())
        }
    }

    #[test]
    fn an_error_within_the_sample_is_met_again() {
        let mut replay = Replay::new(b"a=1\n".chain(Failing));
        let mut preview = Preview::of(&mut replay);
        assert!(preview.read_to_end(&mut Vec::new()).is_err());
        let mut read = Vec::new();
        let error = replay.read_to_end(&mut read).unwrap_err();
        assert_eq!((&*read, error.kind()), (&b"a=1\n"[..], io::ErrorKind::ConnectionReset));
    }
}
