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
    /// The last blank before a word that has this first byte, and this last one so far on.
    BeforeWord(u8, usize, u8),
    /// One byte, and another so far on.
    Pair(u8, usize, u8),
    /// A control, or a blank before another.
    LineBreak,
}

impl Start {
    /// The places of the window that pass.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lanes(self, window: impl Window) -> u32 {
        let equal = |offset, byte| window.test(offset, |block| block.simd_eq(Vector::splat(byte)));
        let at_most = |offset, byte| {
            window.test(offset, |block| block.min(Vector::splat(byte)).simd_eq(block))
        };
        match self {
            Self::Byte(byte) => equal(0, byte),
            Self::Blank => at_most(0, b' '),
            Self::BeforeWord(first, distance, last) => {
                at_most(0, b' ') & equal(1, first) & equal(distance, last)
            }
            Self::Pair(first, distance, last) => equal(0, first) & equal(distance, last),
            Self::LineBreak => at_most(0, b' ' - 1) | at_most(0, b' ') & at_most(1, b' '),
        }
    }

    /// How far beyond its lane it looks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reach(self) -> usize {
        match self {
            Self::Byte(_) | Self::Blank => 0,
            Self::BeforeWord(_, distance, _) | Self::Pair(_, distance, _) => distance,
            Self::LineBreak => 1,
        }
    }
}

/// The bytes at sixteen places, and some after them.
trait Window: Copy {
    /// The places at which the byte so far on passes a test.
    fn test(self, offset: usize, test: impl Fn(Vector) -> Vector) -> u32;
}

impl Window for &[u8] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test(self, offset: usize, test: impl Fn(Vector) -> Vector) -> u32 {
        self[offset..]
            .first_chunk()
            .map_or(0, |block| test(Vector::from_array(*block)).to_bitmask())
    }
}

/// Nothing beyond the block passes.
impl Window for Vector {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test(self, offset: usize, test: impl Fn(Vector) -> Vector) -> u32 {
        test(self).to_bitmask() >> offset
    }
}

/// The first place from `at` on that passes one of the tests, or else the end of the line.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find(line: &[u8], mut at: usize, starts: &[Start]) -> usize {
    let mut reach = 0;
    for start in starts {
        reach = reach.max(start.reach());
    }
    let mut rest = line.get(at..).unwrap_or_default();
    while let Some(window) = rest.get(..BLOCK + reach) {
        match lanes(window, starts) {
            0 => (at, rest) = (at + BLOCK, &rest[BLOCK..]),
            passed => return at + passed.trailing_zeros() as usize,
        }
    }
    if reach > 1
        && let Some(block) = rest.first_chunk()
    {
        match lanes(Vector::from_array(*block), starts) & ((1 << (BLOCK - reach)) - 1) {
            0 => at += BLOCK - reach,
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
fn lanes(window: impl Window, starts: &[Start]) -> u32 {
    let mut passed = 0;
    for start in starts {
        passed |= start.lanes(window);
    }
    passed
}

/// False if the line certainly lacks one of the words, none of which is empty.
#[inline(never)]
pub(super) fn may_have_all(line: &[u8], words: &[&str]) -> bool {
    words.iter().map(|word| word.as_bytes()).all(|word| {
        let distance = (word.len() - 1).min(BLOCK / 2);
        find(line, 0, &[Start::Pair(word[0], distance, word[distance])]) < line.len()
    })
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn may_start(byte: u8, starts: &[Start]) -> bool {
    let mut passes = false;
    for start in starts {
        passes |= if let Start::Byte(first) = start { byte == *first } else { byte <= b' ' };
    }
    passes
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_before_word(starts: &[Start]) -> bool {
    let mut is_any = false;
    for start in starts {
        is_any |= matches!(start, Start::BeforeWord(..));
    }
    is_any
}

/// Goes back from a blank to the first of its run, but not beyond `from`.
#[cold]
fn start_of_run(line: &[u8], from: usize, at: usize) -> usize {
    let run = line[from..at].iter().rev().take_while(|byte| is_blank(**byte)).count();
    if is_blank(byte_at(line, at)) { at - run } else { at }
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

    /// Moves to the next place where the text may end, if there is one. The line's end is one
    /// if the text `may_end_line`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&mut self, may_be_missing: bool, may_end_line: bool, starts: &[Start]) -> bool {
        let Some(rest) = self.bytes().get(self.at..) else { return false };
        // A branch, unlike a search, is predicted, so what follows a `-` need not wait.
        if let (true, [b'-', next, ..]) = (may_be_missing, rest)
            && !may_start(b'-', starts)
            && may_start(*next, starts)
        {
            self.at += 1;
        } else {
            let (line, from) = (self.bytes(), self.at);
            self.at = find(line, from, starts);
            if self.at == line.len() && !may_end_line {
                return false;
            }
            if is_before_word(starts)
                && byte_at(line, self.at.wrapping_sub(1)) <= b' '
                && self.at > from
            {
                self.at = start_of_run(line, from, self.at);
            }
        }
        true
    }

    /// After the line's first text has found no end. Another way to its start can only help if it
    /// could end sooner: `[The ]<a> fell` takes `The fell` without its option, but never `The orc ran`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn settle_first_choice(&mut self, least: usize, starts: &[Start]) {
        self.has_choice = self.has_choice && find(self.bytes(), 0, starts) < self.start + least;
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
