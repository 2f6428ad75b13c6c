//! A stream that a thread of its own reads, so that waiting for it can end.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

const CHUNK: usize = 128 * 1024;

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
