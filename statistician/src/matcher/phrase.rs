//! The text between two fields, compared a block at a time.

use statistician_syntax::is_blank;

use super::padded::{BLOCK, Padded};

/// Literal text with runs of blanks. A run is never directly followed by another blank.
#[derive(Clone, Debug, Default)]
pub(super) struct Phrase {
    /// The text, with one space for each run.
    bytes: Vec<u8>,
    /// The offsets of the spaces that stand for runs.
    runs: Vec<usize>,
    /// The first block, and the bits of it that the phrase fills.
    head: u128,
    head_mask: u128,
    /// Whether comparing the head is not enough: there is more, or a NUL that padding would match.
    has_rest: bool,
}

/// What comparing a phrase with a line byte for byte shows.
pub(super) enum Glance {
    Exact,
    Different,
    /// They differ at a tab, a second blank or the end of the line, which a run may yet take.
    Unclear,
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
            self.has_rest |= byte == 0 || self.bytes.len() == BLOCK;
            if self.bytes.len() < BLOCK {
                let shift = self.bytes.len() * 8;
                self.head |= u128::from(byte) << shift;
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
    pub fn end(&self, line: Padded<'_>, at: usize, fuel: &mut isize) -> Option<usize> {
        match self.glance(line, at) {
            Glance::Exact => Some(at + self.bytes.len()),
            Glance::Different => None,
            Glance::Unclear => self.end_bytewise(line.bytes(), at, fuel),
        }
    }

    #[inline(always)]
    pub fn glance(&self, line: Padded<'_>, at: usize) -> Glance {
        let difference = (u128::from_le_bytes(*line.block(at)) ^ self.head) & self.head_mask;
        if difference == 0 {
            return if self.has_rest { self.glance_at_rest(line, at) } else { Glance::Exact };
        }
        self.judge(line, at, difference.trailing_zeros() as usize / 8)
    }

    /// Where the phrase starts if the line ends with exactly its bytes.
    #[inline(always)]
    pub fn exact_start(&self, line: Padded<'_>) -> Option<usize> {
        let start = line.len().checked_sub(self.bytes.len())?;
        let difference = (u128::from_le_bytes(*line.block(start)) ^ self.head) & self.head_mask;
        (difference == 0 && (!self.has_rest || line.bytes().ends_with(&self.bytes)))
            .then_some(start)
    }

    /// What it means that the first difference is at `offset` in the phrase.
    #[inline(always)]
    fn judge(&self, line: Padded<'_>, at: usize, offset: usize) -> Glance {
        let is_unclear = match line.byte(at + offset) {
            b'!'.. => false,
            b' ' => offset > 0 && line.byte(at + offset - 1) == b' ',
            b'\t' => true,
            _ => offset + 1 == self.bytes.len() && self.bytes[offset] == b' ',
        };
        if is_unclear { Glance::Unclear } else { Glance::Different }
    }

    #[cold]
    #[inline(never)]
    fn glance_at_rest(&self, line: Padded<'_>, at: usize) -> Glance {
        let mut offset = 0;
        while offset + BLOCK < self.bytes.len() && at + offset + BLOCK <= line.len() {
            // The last block overlaps the one before it.
            offset = (offset + BLOCK).min(self.bytes.len() - BLOCK);
            let expected =
                self.bytes[offset..].first_chunk().map_or(0, |block| u128::from_le_bytes(*block));
            let difference = u128::from_le_bytes(*line.block(at + offset)) ^ expected;
            if difference != 0 {
                return self.judge(line, at, offset + difference.trailing_zeros() as usize / 8);
            }
        }
        // Only a NUL in the phrase can have matched past the end of the line.
        if at + self.bytes.len() <= line.len() { Glance::Exact } else { Glance::Different }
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
