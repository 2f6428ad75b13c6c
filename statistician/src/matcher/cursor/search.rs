//! Finds the places where a text field may end, sixteen bytes at a time.

use std::hint::cold_path;

use statistician_syntax::swar::{self, byte_at};
use statistician_syntax::{blanks_at, is_blank};

use super::Cursor;
use crate::matcher::simd::{BLOCK, Vector};

/// A cheap test that every start of a literal passes. Others may pass it too.
#[derive(Clone, Copy, Debug)]
pub enum Start {
    Byte(u8),
    /// A blank or a control.
    Blank,
    /// A blank before another, or before a word with this first byte and this last one so far on.
    BeforeWord(u8, usize, u8),
    /// A control, or a blank before another.
    LineBreak,
}

impl Start {
    /// The lanes that pass. Those that need bytes beyond the block do not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lanes(self, block: Vector) -> u32 {
        let equal = |byte| block.simd_eq(Vector::splat(byte)).to_bitmask();
        let at_most = |byte| block.min(Vector::splat(byte)).simd_eq(block).to_bitmask();
        match self {
            Self::Byte(byte) => equal(byte),
            Self::Blank => at_most(b' '),
            Self::BeforeWord(first, distance, last) => {
                at_most(b' ') & (at_most(b' ') >> 1 | equal(first) >> 1 & equal(last) >> distance)
            }
            Self::LineBreak => at_most(b' ' - 1) | at_most(b' ') & at_most(b' ') >> 1,
        }
    }

    /// How far beyond its lane it looks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reach(self) -> usize {
        match self {
            Self::Byte(_) | Self::Blank => 0,
            Self::BeforeWord(_, distance, _) => distance,
            Self::LineBreak => 1,
        }
    }
}

/// The first place from `at` on that passes one of the tests, or else the end of the line.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find(line: &[u8], mut at: usize, starts: &[Start]) -> usize {
    let mut step = BLOCK;
    for start in starts {
        step = step.min(BLOCK - start.reach());
    }
    while let Some(block) = line.get(at..).and_then(<[u8]>::first_chunk) {
        match lanes(Vector::from_array(*block), starts) & ((1 << step) - 1) {
            0 => at += step,
            passed => return at + passed.trailing_zeros() as usize,
        }
    }
    // The last block overlaps what has been searched.
    let (block, from) = match line.last_chunk() {
        Some(block) => (Vector::from_array(*block), line.len() - BLOCK),
        None => (short_block(line), 0),
    };
    at + ((lanes(block, starts) | 1 << (line.len() - from)) >> (at - from)).trailing_zeros()
        as usize
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn lanes(block: Vector, starts: &[Start]) -> u32 {
    let mut passed = 0;
    for start in starts {
        passed |= start.lanes(block);
    }
    passed
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn may_start(byte: u8, starts: &[Start]) -> bool {
    let mut passes = false;
    for start in starts {
        passes |= if let Start::Byte(first) = start { byte == *first } else { byte <= b' ' };
    }
    passes
}

#[cold]
fn short_block(line: &[u8]) -> Vector {
    let bytes = u128::from(swar::load(line, 0)) | u128::from(swar::load(line, 8)) << 64;
    Vector::from_array(bytes.to_le_bytes())
}

impl Cursor<'_> {
    /// Starts on text of at least `least` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn start_text(&mut self, least: usize) {
        (self.start, self.at) = (self.at, self.at + least);
    }

    /// Moves to the next place where the text may end, if there is one. The line's end is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&mut self, may_be_missing: bool, starts: &[Start]) -> bool {
        let Some(rest) = self.bytes().get(self.at..) else { return false };
        // A branch, unlike a search, is predicted, so what follows a `-` need not wait.
        if let (true, [b'-', next, ..]) = (may_be_missing, rest)
            && !may_start(b'-', starts)
            && may_start(*next, starts)
        {
            self.at += 1;
        } else {
            self.at = find(self.bytes(), self.at, starts);
        }
        true
    }

    /// Moves past a place where the text does not end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_byte(&mut self) {
        cold_path();
        self.at += 1;
    }

    /// The same where literals start with a run. What fails at its first blank fails at the others.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_run(&mut self) {
        self.skip_byte();
        if is_blank(byte_at(self.bytes(), self.at)) && is_blank(byte_at(self.bytes(), self.at - 1))
        {
            self.at += blanks_at(self.bytes(), self.at);
        }
    }
}
