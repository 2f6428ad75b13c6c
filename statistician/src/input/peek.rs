//! A reader whose start can be looked at before it is read.

use std::io::{self, Read};

pub(super) struct Peek<R> {
    inner: R,
    /// Read from `inner`, but not yet handed on.
    pub seen: Vec<u8>,
    /// How `inner` ended while it was looked at. That is handed on after `seen`.
    end: Option<io::Result<()>>,
}

impl<R: Read> Peek<R> {
    pub fn new(inner: R) -> Self {
        Self { inner, seen: Vec::new(), end: None }
    }

    /// Adds one read to `seen`, or returns false at the end.
    pub fn more(&mut self) -> bool {
        let mut chunk = [0; 8192];
        if self.end.is_none() {
            match read_some(&mut self.inner, &mut chunk) {
                Ok(0) => self.end = Some(Ok(())),
                Ok(length) => self.seen.extend(&chunk[..length]),
                Err(error) => self.end = Some(Err(error)),
            }
        }
        self.end.is_none()
    }

    /// Reads no further than it takes to tell, so that a live pipe is not kept waiting.
    pub fn starts_with(&mut self, magic: &[u8]) -> bool {
        while self.seen.len() < magic.len() && magic.starts_with(&self.seen) && self.more() {}
        self.seen.starts_with(magic)
    }
}

impl<R: Read> Read for Peek<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.seen.is_empty() {
            let length = self.seen.as_slice().read(buffer)?;
            self.seen.drain(..length);
            return Ok(length);
        }
        match &mut self.end {
            Some(end) => std::mem::replace(end, Ok(())).map(|()| 0),
            None => read_some(&mut self.inner, buffer),
        }
    }
}

/// One read that is not cut off by a signal.
fn read_some(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
