//! A growing file, which ends when rotation has put another in its place.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use same_file::Handle;
use statistician::__private::unpacked;

use super::POLL;
use super::rotated::Rotated;
use crate::head::Head;
use crate::interrupt::Stop;

/// The bytes before each read that must still be as they were.
const TAIL_BYTES: usize = 1024;
/// The quiet polls after which the last writer is taken to have left a renamed file.
const LAST_POLLS: u32 = 3;

pub(super) struct Generation {
    file: File,
    /// Where the file was truncated: what its copy has beyond the bytes that were read.
    rest: Option<Box<dyn Read + Send>>,
    offset: u64,
    /// Its head when it was opened, and the first and last of the bytes that have been read.
    expected: Head,
    head: Head,
    tail: Vec<u8>,
    rotated: Rotated,
    stop: Stop,
}

impl Generation {
    pub fn new(file: File, expected: Head, rotated: Rotated, stop: Stop) -> Self {
        rotated.note_read(expected.clone());
        let (head, tail) = Default::default();
        Self { file, rest: None, offset: 0, expected, head, tail, rotated, stop }
    }

    /// The next bytes, or `None` if the file has been truncated, even if it has since grown again.
    fn read_on(&mut self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
        self.file.seek(SeekFrom::Start(self.offset))?;
        let length = self.file.read(buffer)?;
        // Afterwards, so that the bytes are known to be from before any truncation.
        let mut before = Vec::with_capacity(TAIL_BYTES);
        self.file.seek(SeekFrom::Start(self.offset - self.tail.len() as u64))?;
        (&self.file).take(self.tail.len() as u64).read_to_end(&mut before)?;
        if before != self.tail || self.offset == 0 && !Head::of(&self.file).is_like(&self.expected)
        {
            return Ok(None);
        }
        let bytes = &buffer[..length];
        self.offset += length as u64;
        self.tail.extend(&bytes[length.saturating_sub(TAIL_BYTES)..]);
        self.tail.drain(..self.tail.len().saturating_sub(TAIL_BYTES));
        if self.head.extend(bytes) {
            self.rotated.lengthen_last(&self.head);
        }
        Ok(Some(length))
    }

    /// Nothing where there is no copy, or one that is not longer.
    fn rest_in_copy(&self) -> Box<dyn Read + Send> {
        let rest = || {
            let head = if self.head.is_empty() { &self.expected } else { &self.head };
            let copy = self.rotated.find_last(head)?;
            self.rotated.lengthen_last(&Head::of(&copy));
            let (mut copy, mut tail) = (unpacked(copy), self.tail.clone());
            io::copy(&mut (&mut copy).take(self.offset - tail.len() as u64), &mut io::sink())
                .ok()?;
            copy.read_exact(&mut tail).ok().filter(|()| tail == self.tail).map(|()| copy)
        };
        rest().map_or(Box::new(io::empty()), |copy| Box::new(copy))
    }

    /// A writer keeps to a renamed file until it is told, so an empty new file says nothing.
    fn has_successor(&mut self) -> io::Result<bool> {
        let own = Handle::from_file(self.file.try_clone()?)?;
        Ok(match Handle::from_path(self.rotated.path()) {
            Ok(named) if named == own => false,
            Ok(named) if named.as_file().metadata()?.len() > 0 => true,
            _ => !self.rotated.unread_if_changed().is_empty(),
        })
    }
}

impl Read for Generation {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut last_polls = 0;
        loop {
            if let Some(rest) = &mut self.rest {
                return rest.read(buffer);
            }
            self.stop.check()?;
            match self.read_on(buffer)? {
                None => self.rest = Some(self.rest_in_copy()),
                Some(0) if last_polls == LAST_POLLS => self.rest = Some(Box::new(io::empty())),
                Some(0) => {
                    last_polls += u32::from(last_polls > 0 || self.has_successor()?);
                    std::thread::sleep(POLL);
                }
                Some(length) => return Ok(length),
            }
        }
    }
}
