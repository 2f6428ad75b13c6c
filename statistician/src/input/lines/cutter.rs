//! Cuts a stream of bytes into blocks of whole lines.

use std::mem;

use memchr::{memchr, memrchr2};

use super::inner_returns::InnerReturns;

/// The longest start of a line that is copied from block to block. A longer one keeps its buffer.
const MAX_COPIED: usize = 2048;

pub(in crate::input) struct Cutter {
    max_line: usize,
    /// The start of a line whose end has not been read.
    unended: Vec<u8>,
    /// The last block ended in a CR, so an LF that comes next belongs to it.
    after_return: bool,
    /// For a container's log.
    inner_returns: Option<InnerReturns>,
}

impl Cutter {
    pub fn new(max_line: usize, is_container: bool) -> Self {
        let inner_returns = is_container.then(InnerReturns::default);
        Self { max_line, unended: Vec::new(), after_return: false, inner_returns }
    }

    /// Starts `block` with the unended line, and gives its length. The old contents stay after it
    /// as room to read into, which saves clearing that.
    pub fn begin(&mut self, block: &mut Vec<u8>) -> usize {
        let length = self.unended.len();
        if length > MAX_COPIED {
            mem::swap(block, &mut self.unended);
        } else {
            block.resize(block.len().max(length), 0);
            block[..length].copy_from_slice(&self.unended);
        }
        self.unended.clear();
        length
    }

    /// Leaves the whole lines of a block that has new bytes from `fresh` on, without NULs. At the
    /// end of the input, the last line needs no line end.
    ///
    /// Of a line over the limit, only enough is kept to show that it is.
    pub fn cut(&mut self, block: &mut Vec<u8>, fresh: usize, has_ended: bool) {
        // Here, because a sparse file's NULs must not count as a long line.
        drop_nuls(block, fresh);
        if block.len() > fresh && mem::take(&mut self.after_return) && block[fresh] == b'\n' {
            block.remove(fresh);
        }
        let fresh = match &mut self.inner_returns {
            Some(returns) => returns.hide(block, fresh),
            None => fresh,
        };
        if has_ended {
            return;
        }
        let end = memrchr2(b'\n', b'\r', &block[fresh..]).map_or(0, |at| fresh + at + 1);
        if end > 0 {
            self.after_return = block[end - 1..] == *b"\r";
        }
        // One byte more than that, since the first may be a marker.
        block.truncate(end.saturating_add(self.max_line).saturating_add(2));
        if end == 0 && block.len() > MAX_COPIED {
            mem::swap(block, &mut self.unended);
        } else {
            self.unended.extend(block.drain(end..));
        }
    }
}

fn drop_nuls(block: &mut Vec<u8>, from: usize) {
    let Some(first) = memchr(0, &block[from..]) else { return };
    let mut kept = from + first;
    for at in from + first..block.len() {
        block[kept] = block[at];
        kept += usize::from(block[at] != 0);
    }
    block.truncate(kept);
}
