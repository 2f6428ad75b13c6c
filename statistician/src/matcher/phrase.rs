//! The text between two fields, compared eight bytes at a time.

use statistician_syntax::is_blank;

const WORD: usize = 8;

/// Literal text with runs of blanks. A run is never directly followed by another blank.
#[derive(Clone, Debug, Default)]
pub(super) struct Phrase {
    /// The text, with one space for each run.
    bytes: Vec<u8>,
    /// The offsets of the spaces that stand for runs.
    runs: Vec<usize>,
    /// The first eight bytes, and the bits of that word which they fill.
    head: u64,
    head_mask: u64,
}

/// The first word of a line that differs from a phrase, and its offset in the phrase.
struct Difference {
    bits: u64,
    offset: usize,
}

impl Phrase {
    /// A phrase in which every space stands for a run.
    pub fn with_runs(bytes: &[u8]) -> Self {
        let mut phrase = Self::default();
        for &byte in bytes {
            if byte == b' ' { phrase.push_run() } else { phrase.push_literal(&[byte]) }
        }
        phrase
    }

    pub fn push_literal(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if self.bytes.len() < WORD {
                let shift = self.bytes.len() * 8;
                self.head |= u64::from(byte) << shift;
                self.head_mask |= 0xff << shift;
            }
            self.bytes.push(byte);
        }
    }

    pub fn push_run(&mut self) {
        self.runs.push(self.bytes.len());
        self.push_literal(b" ");
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn has_runs(&self) -> bool {
        !self.runs.is_empty()
    }

    pub fn starts_with_run(&self) -> bool {
        self.runs.first() == Some(&0)
    }

    pub fn ends_in_run(&self) -> bool {
        self.runs.last().is_some_and(|run| run + 1 == self.bytes.len())
    }

    /// The longest start of the phrase whose spaces are all inner runs.
    pub fn key(&self) -> &[u8] {
        let is_exact_blank = |(at, byte)| is_blank(byte) && self.runs.binary_search(&at).is_err();
        let end = self.bytes.iter().copied().enumerate().position(is_exact_blank);
        let key = &self.bytes[..end.unwrap_or(self.bytes.len())];
        key.strip_suffix(b" ").unwrap_or(key)
    }

    /// Where the phrase ends if it starts at `at`. Of a final run, only the first blank is taken.
    ///
    /// Blanks that the line has beyond one a run are taken from `fuel`.
    #[inline(always)]
    pub fn end(&self, line: &[u8], at: usize, fuel: &mut isize) -> Option<usize> {
        let end = at + self.bytes.len();
        if end > line.len() || line.len() < WORD {
            return self.end_bytewise(line, at, fuel);
        }
        let Some(Difference { bits, offset }) = self.difference(line, at) else {
            return Some(end);
        };
        // Only a tab or a second blank can make the line fit after all.
        let place = at + offset + bits.trailing_zeros() as usize / 8;
        match line[place] {
            b'\t' => self.end_bytewise(line, at, fuel),
            b' ' if place > at && line[place - 1] == b' ' => self.end_bytewise(line, at, fuel),
            _ => None,
        }
    }

    /// Where the phrase starts if the line ends with exactly its bytes.
    #[inline(always)]
    pub fn exact_start(&self, line: &[u8]) -> Option<usize> {
        let start = line.len().checked_sub(self.bytes.len())?;
        let is_equal = match line.len() {
            ..WORD => line.ends_with(&self.bytes),
            _ => self.difference(line, start).is_none(),
        };
        is_equal.then_some(start)
    }

    /// The line must hold a word, and have room for the phrase at `at`.
    #[inline(always)]
    fn difference(&self, line: &[u8], at: usize) -> Option<Difference> {
        // Near the end of the line, read its last word and shift the earlier bytes out.
        let base = at.min(line.len() - WORD);
        let found = word(line, base).wrapping_shr((at - base) as u32 * 8);
        let mut bits = (found ^ self.head) & self.head_mask;
        let mut offset = 0;
        while bits == 0 {
            if offset + WORD >= self.bytes.len() {
                return None;
            }
            offset = (offset + WORD).min(self.bytes.len() - WORD);
            bits = word(line, at + offset) ^ word(&self.bytes, offset);
        }
        Some(Difference { bits, offset })
    }

    #[inline(never)]
    fn end_bytewise(&self, line: &[u8], mut at: usize, fuel: &mut isize) -> Option<usize> {
        if self.bytes.len() > line.len() - at + 1 {
            return None;
        }
        let mut done = 0;
        for &run in &self.runs {
            let rest = line[at..].strip_prefix(&self.bytes[done..run])?;
            at = line.len() - rest.len();
            done = run + 1;
            if done == self.bytes.len() {
                return rest.first().map_or(Some(at), |byte| is_blank(*byte).then_some(at + 1));
            }
            let blanks = blanks_at(line, at);
            *fuel -= blanks.checked_sub(1)? as isize;
            at += blanks;
        }
        line[at..].strip_prefix(&self.bytes[done..]).map(|rest| line.len() - rest.len())
    }
}

/// The length of the run of blanks at `at`.
pub(super) fn blanks_at(line: &[u8], at: usize) -> usize {
    line[at..].iter().take_while(|byte| is_blank(**byte)).count()
}

#[inline(always)]
fn word(bytes: &[u8], at: usize) -> u64 {
    bytes[at..].first_chunk().map_or(0, |chunk| u64::from_le_bytes(*chunk))
}
