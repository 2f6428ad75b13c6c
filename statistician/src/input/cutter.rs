//! Cuts a stream of bytes into blocks of whole lines.

use std::io::{self, Read};

use memchr::{memchr, memrchr2};

use super::source::Source;

/// Small enough to stay in a core's cache, and large enough to be worth a thread's while.
const CHUNK: usize = 128 * 1024;

pub(super) struct Cutter<R> {
    pub source: Source<R>,
    max_line: usize,
    /// The start of a line whose end has not been read.
    unended: Vec<u8>,
    /// The last block ended in a CR, so an LF that comes next belongs to it.
    after_return: bool,
    has_ended: bool,
}

impl<R: Read> Cutter<R> {
    pub fn new(source: Source<R>, max_line: usize) -> Self {
        Self { source, max_line, unended: Vec::new(), after_return: false, has_ended: false }
    }

    /// Replaces `block` with the next lines, without NULs. It is empty at the end of the input.
    ///
    /// Of a line over the limit, only enough is kept to show that it is.
    pub fn next(&mut self, block: &mut Vec<u8>) -> io::Result<()> {
        // The old contents stay as the room to read into, which saves clearing it.
        let mut filled = self.unended.len();
        block.resize(filled + CHUNK, 0);
        block[..filled].copy_from_slice(&self.unended);
        self.unended.clear();
        while !self.has_ended {
            block.resize(block.len().max(filled + CHUNK), 0);
            let fresh = self.read(&mut block[filled..filled + CHUNK])?;
            if let Some(end) = memrchr2(b'\n', b'\r', &block[filled..filled + fresh]) {
                self.unended.extend(&block[filled + end + 1..filled + fresh]);
                self.after_return = end + 1 == fresh && block[filled + end] == b'\r';
                filled += end + 1;
                break;
            }
            // One byte more than that, since the first may be a marker.
            filled = (filled + fresh).min(self.max_line.saturating_add(2));
        }
        block.truncate(filled);
        Ok(())
    }

    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let mut length = self.source.read(room)?;
        self.has_ended = length == 0;
        // Here, because a sparse file's NULs must not count as a long line.
        if let Some(first) = memchr(0, &room[..length]) {
            let mut kept = first;
            for at in first..length {
                room[kept] = room[at];
                kept += usize::from(room[at] != 0);
            }
            length = kept;
        }
        if length > 0 && std::mem::take(&mut self.after_return) && room[0] == b'\n' {
            room.copy_within(1..length, 0);
            length -= 1;
        }
        Ok(length)
    }
}
