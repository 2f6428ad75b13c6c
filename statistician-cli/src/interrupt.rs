//! Ends reading early, even where it waits for more.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

const CHUNK: usize = 128 * 1024;
/// About the longest that a read goes on waiting after a stop.
const DELAY: Duration = Duration::from_millis(100);

/// Once it is set, every read fails. An end of the input would pass half a line for a whole one.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

struct Checked<R>(R, Stop);

struct Ending<R>(R, Stop);

/// A pipe that a thread of its own waits for.
struct Relayed {
    chunks: Receiver<io::Result<Vec<u8>>>,
    chunk: io::Cursor<Vec<u8>>,
    stop: Stop,
}

impl Stop {
    pub fn set(&self) {
        self.0.store(true, Ordering::SeqCst);
    }

    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::SeqCst)
    }

    pub fn check(&self) -> io::Result<()> {
        if self.is_set() { Err(io::Error::other("reading was stopped")) } else { Ok(()) }
    }

    /// For a reader that never waits long.
    pub fn between_reads(&self, reader: impl Read + Send + 'static) -> Box<dyn Read + Send> {
        Box::new(Checked(reader, self.clone()))
    }

    /// Turns the failure of a stopped reader into an end after all.
    pub fn as_end(&self, reader: impl Read + Send + 'static) -> Box<dyn Read + Send> {
        Box::new(Ending(reader, self.clone()))
    }

    /// For a reader that may wait for good.
    pub fn during_reads(&self, reader: impl Read + Send + 'static) -> Box<dyn Read + Send> {
        let chunks = read_in_thread(reader);
        Box::new(Relayed { chunks, chunk: io::Cursor::default(), stop: self.clone() })
    }
}

/// The chunks of a stream, none of them empty, so that waiting for one can end.
pub fn read_in_thread(mut stream: impl Read + Send + 'static) -> Receiver<io::Result<Vec<u8>>> {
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
    chunks
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.check().and_then(|()| self.0.read(buffer))
    }
}

impl<R: Read> Read for Ending<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).or_else(|error| if self.1.is_set() { Ok(0) } else { Err(error) })
    }
}

impl Read for Relayed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.chunk.position() == self.chunk.get_ref().len() as u64 {
            self.stop.check()?;
            match self.chunks.recv_timeout(DELAY) {
                Ok(chunk) => self.chunk = io::Cursor::new(chunk?),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        self.chunk.read(buffer)
    }
}
