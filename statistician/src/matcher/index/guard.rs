//! Quick tests for text that every line which fits a rule has.

use statistician_syntax::{Rule, TokenKind};

use crate::matcher::padded::{BLOCK, Lanes, Padded};

#[derive(Debug)]
pub(super) struct Guard {
    /// The last bytes of the rule's last word, as the end of a word of eight, and their bits.
    ending: u64,
    ending_mask: u64,
    word: Option<Box<Word>>,
}

/// Three bytes of a word at their distances. Few lines without the word have them.
#[derive(Debug)]
struct Word {
    bytes: [Lanes; 3],
    /// The offsets of the second and third byte, both inside a block.
    offsets: [u8; 2],
}

impl Guard {
    /// Tests for the rule's ending, and also for `word`.
    pub fn new(rule: &Rule, word: Option<&str>) -> Self {
        let (mut ending, mut ending_mask) = (0, 0);
        if let Some(TokenKind::Literal(text)) = rule.tokens.last().map(|token| &token.kind) {
            for byte in text.bytes() {
                ending = ending >> 8 | u64::from(byte) << 56;
                ending_mask = ending_mask >> 8 | 0xff << 56;
            }
        }
        Self { ending, ending_mask, word: word.and_then(Word::new).map(Box::new) }
    }

    #[inline(always)]
    pub fn passes(&self, line: Padded<'_>) -> bool {
        let has_ending =
            |last: &[u8; 8]| u64::from_le_bytes(*last) & self.ending_mask == self.ending;
        line.bytes().last_chunk().is_none_or(has_ending)
            && self.word.as_ref().is_none_or(|word| word.may_be_in(line))
    }
}

impl Word {
    fn new(word: &str) -> Option<Self> {
        let last = word.len().checked_sub(1)?.min(BLOCK - 1);
        let bytes = [0, last / 2, last].map(|offset| Lanes::of(word.as_bytes()[offset]));
        Some(Self { bytes, offsets: [last as u8 / 2, last as u8] })
    }

    #[inline(always)]
    fn may_be_in(&self, line: Padded<'_>) -> bool {
        let [middle, last] = self.offsets.map(|offset| usize::from(offset) % BLOCK);
        let [first_byte, middle_byte, last_byte] = &self.bytes;
        let mut hits = [0; BLOCK];
        for window in line.double_blocks() {
            for (lane, hit) in hits.iter_mut().enumerate() {
                let is_hit = (window[lane] == first_byte.0[lane])
                    & (window[middle + lane] == middle_byte.0[lane])
                    & (window[last + lane] == last_byte.0[lane]);
                *hit |= 0_u8.wrapping_sub(is_hit.into());
            }
        }
        hits != [0; BLOCK]
    }
}
