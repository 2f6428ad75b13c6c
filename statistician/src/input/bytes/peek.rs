//! A reader whose start can be looked at before it is read.

use std::io::{self, Read};

pub(in crate::input) struct Peek<R> {
    pub inner: R,
    /// Read from `inner`, but not yet handed on.
    pub seen: Vec<u8>,
    has_ended: bool,
}

impl<R: Read> Peek<R> {
    pub fn new(inner: R) -> Self {
        Self { inner, seen: Vec::new(), has_ended: false }
    }

    /// Adds one read to `seen`, or returns false at the end.
    pub fn more(&mut self) -> io::Result<bool> {
        let mut chunk = [0; 8192];
        let length = read_some(&mut self.inner, &mut chunk)?;
        self.seen.extend(&chunk[..length]);
        self.has_ended = length == 0;
        Ok(!self.has_ended)
    }
}

impl<R: Read> Read for Peek<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.seen.is_empty() && !self.has_ended {
            return read_some(&mut self.inner, buffer);
        }
        let length = self.seen.as_slice().read(buffer)?;
        self.seen = self.seen.split_off(length);
        Ok(length)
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
