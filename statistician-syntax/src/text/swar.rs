//! Tests on eight bytes at once, in a `u64` whose lowest byte comes first in the line.
//!
//! A test sets the high bit of each byte that passes it.

const HIGH_BITS: u64 = splat(0x80);

/// Eight of one byte.
#[inline(always)]
pub const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The eight bytes from `at` on, with zeros after the end of the line.
#[inline(always)]
pub fn load(line: &[u8], at: usize) -> u64 {
    let Some(last) = line.len().checked_sub(8) else { return load_short(line, at) };
    let from = at.min(last);
    let word = line[from..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes));
    word.unbounded_shr(8 * (at - from) as u32)
}

/// The same for a line of fewer than eight bytes.
#[cold]
pub(crate) fn load_short(line: &[u8], at: usize) -> u64 {
    line.iter().skip(at).rev().fold(0, |word, byte| word << 8 | u64::from(*byte))
}

/// The byte at `at`, or zero after the end of the line.
#[inline(always)]
pub fn byte_at(line: &[u8], at: usize) -> u8 {
    line.get(at).copied().unwrap_or(0)
}

/// The bytes that are above their limit, which is below 128.
#[inline(always)]
pub const fn above(word: u64, limits: u64) -> u64 {
    (((word & !HIGH_BITS) + (!HIGH_BITS - limits)) | word) & HIGH_BITS
}

/// The bytes that are at most `limit`.
#[inline(always)]
pub const fn at_most(word: u64, limit: u8) -> u64 {
    above(word, splat(limit)) ^ HIGH_BITS
}

/// The bytes that are `byte`.
#[inline(always)]
pub const fn equal(word: u64, byte: u8) -> u64 {
    at_most(word ^ splat(byte), 0)
}

/// The index of the first byte that is not zero, or else 8.
#[inline(always)]
pub const fn first(passed: u64) -> usize {
    passed.trailing_zeros() as usize / 8
}

/// The first place from `at` on that passes a test which zero passes, or else the end.
#[inline(always)]
pub(crate) fn find(line: &[u8], mut at: usize, test: impl Fn(u64) -> u64) -> usize {
    loop {
        match test(load(line, at)) {
            0 => at += 8,
            passed => return at + first(passed),
        }
    }
}

/// The number whose eight decimal digits, each from 0 to 9, are the bytes.
#[inline(always)]
pub(crate) fn decimal(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}
