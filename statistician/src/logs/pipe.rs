//! A stream that a thread of its own reads, so that waiting for it can end.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

const CHUNK: usize = 128 * 1024;
/// A preview holds no more than this, even of only blank or overlong lines.
const MAX_HELD_BYTES: usize = 32 << 20;
const PAUSE: Duration = Duration::from_millis(500);

pub struct Pipe {
    /// What has come and has not been read. A sample looks at it, and leaves it there.
    pub unread: VecDeque<u8>,
    /// What ended the stream after those bytes.
    pub error: Option<io::Error>,
    chunks: Receiver<io::Result<Vec<u8>>>,
}

impl Pipe {
    pub fn new(mut stream: impl Read + Send + 'static) -> Self {
        let (sender, chunks) = mpsc::sync_channel(4);
        std::thread::spawn(move || {
            let mut buffer = vec![0; CHUNK];
            loop {
                let chunk = match stream.read(&mut buffer) {
                    Ok(0) => break,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    read => read.map(|length| buffer[..length].to_vec()),
                };
                let is_last = chunk.is_err();
                if sender.send(chunk).is_err() || is_last {
                    break;
                }
            }
        });
        Self { unread: VecDeque::new(), error: None, chunks }
    }

    /// Waits for more bytes, an error or the end, and says false if `patience` runs out first.
    pub fn wait(&mut self, patience: Duration) -> bool {
        match self.chunks.recv_timeout(patience) {
            Ok(Ok(chunk)) if self.unread.is_empty() => self.unread = chunk.into(),
            Ok(Ok(chunk)) => self.unread.extend(chunk),
            Ok(Err(error)) => self.error = Some(error),
            Err(ending) => return ending == RecvTimeoutError::Disconnected,
        }
        true
    }

    /// Gives out what has come, and after that the error or the end.
    pub fn take(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.error.take_if(|_| self.unread.is_empty()) {
            Some(error) => Err(error),
            None => self.unread.read(buffer),
        }
    }
}

/// Reads a pipe without using it up. It ends one pause after its first bytes.
pub struct Preview<'p> {
    pipe: &'p mut Pipe,
    position: usize,
    /// Whether it fails where it is cut short, so that half a line is not taken for a whole one.
    needs_whole_lines: bool,
    deadline: Option<Instant>,
    pub is_cut_short: bool,
}

impl<'p> Preview<'p> {
    pub fn of(pipe: &'p mut Pipe) -> Self {
        Self { pipe, position: 0, needs_whole_lines: false, deadline: None, is_cut_short: false }
    }

    pub fn whole_lines_of(pipe: &'p mut Pipe) -> Self {
        Self { needs_whole_lines: true, ..Self::of(pipe) }
    }
}

impl Read for Preview<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let held = self.pipe.unread.len();
        if self.position == held && !self.is_cut_short && held < MAX_HELD_BYTES {
            let left = self.deadline.map(|end| end.saturating_duration_since(Instant::now()));
            self.is_cut_short = !self.pipe.wait(left.unwrap_or(Duration::MAX));
            if let Some(error) = &self.pipe.error {
                return Err(io::Error::new(error.kind(), error.to_string()));
            }
        }
        self.deadline.get_or_insert_with(|| Instant::now() + PAUSE);
        let length = (&self.pipe.unread.make_contiguous()[self.position..]).read(buffer)?;
        self.position += length;
        if length == 0 && self.is_cut_short && self.needs_whole_lines {
            return Err(io::ErrorKind::TimedOut.into());
        }
        Ok(length)
    }
}
