//! The search of generated code, whose tests are constants and whose line has no padding.

use statistician_syntax::swar;

use super::simd::{BLOCK, Vector};

/// A cheap test that every start of a literal passes. Others may pass it too.
#[derive(Clone, Copy, Debug)]
pub enum Start {
    /// This byte.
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
pub(crate) fn find(line: &[u8], mut at: usize, starts: &[Start]) -> usize {
    let mut reach = 0;
    for start in starts {
        reach = reach.max(start.reach());
    }
    let mut rest = line.get(at..).unwrap_or_default();
    // Most fields end in their first block, and the next field has to wait for that answer.
    if let Some(window) = rest.get(..BLOCK + reach) {
        match lanes(window, starts) {
            0 => (at, rest) = (at + BLOCK, &rest[BLOCK..]),
            passed => return at + passed.trailing_zeros() as usize,
        }
        // Where lengths vary, each round is a branch that may be mispredicted, so it takes two blocks.
        while let Some(window) = rest.get(..2 * BLOCK + reach) {
            match lanes(window, starts) | lanes(&window[BLOCK..], starts) << BLOCK {
                0 => (at, rest) = (at + 2 * BLOCK, &rest[2 * BLOCK..]),
                passed => return at + passed.trailing_zeros() as usize,
            }
        }
    }
    if let Some(window) = rest.get(..BLOCK + reach) {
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
pub(crate) fn may_have_all(line: &[u8], words: &[&str]) -> bool {
    words.iter().map(|word| word.as_bytes()).all(|word| {
        let distance = (word.len() - 1).min(BLOCK / 2);
        find(line, 0, &[Start::Pair(word[0], distance, word[distance])]) < line.len()
    })
}

#[cold]
fn short_block(line: &[u8]) -> Vector {
    let bytes = u128::from(swar::load(line, 0)) | u128::from(swar::load(line, 8)) << 64;
    Vector::from_array(bytes.to_le_bytes())
}
