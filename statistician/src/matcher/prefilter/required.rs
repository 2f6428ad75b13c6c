//! Quick tests for text that every line which a rule matches has.

use statistician_syntax::Properties;

use crate::matcher::search::haystack::{Haystack, Padded};
use crate::matcher::search::literal::{Comparison, LiteralMatcher};
use crate::matcher::search::simd::{BLOCK, Vector};

#[derive(Clone, Debug)]
pub(super) struct RequiredText {
    /// The last bytes of the rule's suffix, as the end of a word of eight, and their bits.
    suffix: u64,
    suffix_mask: u64,
    literal: Option<Box<RequiredLiteral>>,
}

/// The rule's longest word, and the text after it.
#[derive(Clone, Debug)]
struct RequiredLiteral {
    /// The first byte of the word, and a late one. Few places without the word have both.
    bytes: [Vector; 2],
    /// The offset of the late byte, which is inside a block.
    late: usize,
    /// At most a block long, which keeps the search linear.
    matcher: LiteralMatcher,
}

impl RequiredText {
    /// Tests for the rule's suffix, and if it `searches`, for its longest word too.
    pub fn new(rule: &Properties, searches: bool) -> Self {
        let last = rule.suffix.as_bytes();
        let (suffix, suffix_mask) = (suffix(last), suffix(&[0xff; 8][..last.len().min(8)]));
        let literal = searches.then(|| RequiredLiteral::new(rule)).flatten().map(Box::new);
        Self { suffix, suffix_mask, literal }
    }

    #[inline(always)]
    pub fn has_suffix(&self, suffix: u64) -> bool {
        suffix & self.suffix_mask == self.suffix
    }

    #[inline(always)]
    pub fn may_be_in(&self, line: Padded<'_>, suffix: u64) -> bool {
        self.has_suffix(suffix)
            && self.literal.as_ref().is_none_or(|literal| literal.may_be_in(line))
    }
}

/// The last bytes of a text, as the end of a word of eight.
#[inline(always)]
pub(super) fn suffix(text: &[u8]) -> u64 {
    match text.last_chunk() {
        Some(last) => u64::from_le_bytes(*last),
        None => text.iter().fold(0, |word, byte| word >> 8 | u64::from(*byte) << 56),
    }
}

impl RequiredLiteral {
    fn new(rule: &Properties) -> Option<Self> {
        let late = rule.longest_word.min(BLOCK).checked_sub(1)?;
        let mut literal = rule.required_literal.clone();
        literal.truncate(BLOCK);
        let bytes = [0, late].map(|offset| Vector::splat(literal.bytes()[offset]));
        Some(Self { bytes, late, matcher: LiteralMatcher::new(literal, false) })
    }

    #[inline(never)]
    fn may_be_in(&self, line: Padded<'_>) -> bool {
        let ([first, late], mut at) = (self.bytes, 0);
        loop {
            at = line.find(at, |at| {
                line.block(at, 0).simd_eq(first) & line.block(at, self.late).simd_eq(late)
            });
            if at >= line.len() || self.matcher.compare(line, at) != Comparison::Different {
                return at < line.len();
            }
            at += 1;
        }
    }
}
