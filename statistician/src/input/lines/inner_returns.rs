//! A CRI runtime escapes nothing, so a CR that a program printed, as a progress bar does, stands
//! inside a line. It must not end that line, unless the whole log has CRs for line ends.

use memchr::{memchr, memchr2};

use crate::input::origin::{MAX_CRI_PREFIX, Origin};

/// Stands for such a CR until its line is unwrapped. The input's own NULs are gone by then.
pub(in crate::input) const INNER_RETURN: u8 = 0;

#[derive(Default)]
pub(super) struct InnerReturns {
    /// LF once one has come. Until then, CR if one is known to have ended a line.
    line_end: Option<u8>,
    /// Where the text after the last hidden CR starts, in the unended line.
    last_piece: usize,
}

impl InnerReturns {
    /// Hides them in a block that starts with a line, and is new from `fresh` on. Returns where the
    /// first line end can now be.
    pub fn hide(&mut self, block: &mut [u8], mut fresh: usize) -> usize {
        let follows_hidden = block[..fresh].last() == Some(&INNER_RETURN);
        if self.line_end == Some(b'\n')
            && !follows_hidden
            && memchr(b'\r', &block[fresh..]).is_none()
        {
            return fresh;
        }
        let (mut start, mut next) = (0, fresh);
        while let Some(at) = memchr2(b'\n', b'\r', &block[next..]).map(|at| next + at) {
            next = at + 1;
            if block[at] == b'\n' {
                self.line_end = Some(b'\n');
                block[start..at].last_mut().into_iter().for_each(restore);
            } else if self.line_end != Some(b'\r') && is_cri(&block[start..at]) {
                let piece = block.get(start + self.last_piece..at).filter(|_| self.last_piece > 0);
                if self.line_end.is_some() || !piece.is_some_and(is_cri) {
                    (block[at], self.last_piece) = (INNER_RETURN, next - start);
                    continue;
                }
                // A second wrapper, and still no LF.
                (self.line_end, fresh) = (Some(b'\r'), 0);
                block[start..at].iter_mut().for_each(restore);
            } else {
                self.line_end.get_or_insert(b'\r');
            }
            (start, self.last_piece) = (next, 0);
        }
        fresh
    }
}

fn restore(byte: &mut u8) {
    if *byte == INNER_RETURN {
        *byte = b'\r';
    }
}

/// Whether the wrapper of a CRI line is complete in `line`.
fn is_cri(line: &[u8]) -> bool {
    let start = line[..line.len().min(MAX_CRI_PREFIX)].utf8_chunks().next();
    let start = start.map_or("", |chunk| chunk.valid()).trim_start_matches('\u{feff}');
    Origin::of_cri(start).is_some() && start.matches(' ').nth(2).is_some()
}
