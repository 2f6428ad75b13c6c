//! Quick tests for text that every line which fits a rule has.

use statistician_syntax::{Rule, TokenKind};

use crate::matcher::lanes::{BLOCK, Lanes, first_lane};
use crate::matcher::padded::{Blocks, Padded};
use crate::matcher::phrase::{Glance, Phrase};
use crate::matcher::spelling::Spelling;

#[derive(Debug)]
pub(super) struct Guard {
    /// The last bytes of the rule's last word, as the end of a word of eight, and their bits.
    ending: u64,
    ending_mask: u64,
    landmark: Option<Box<Landmark>>,
}

/// The rule's longest word, and the text after it.
#[derive(Debug)]
struct Landmark {
    /// The first byte of the word, and a late one. Few places without the word have both.
    bytes: [Lanes; 2],
    /// The offset of the late byte, which is inside a block.
    late: u8,
    /// At most a block long, which keeps the search linear.
    phrase: Phrase,
}

impl Guard {
    /// Tests for the rule's ending, and if it `searches`, for its longest word too.
    pub fn new(rule: &Rule, searches: bool) -> Self {
        let last = match rule.tokens.last().map(|token| &token.kind) {
            Some(TokenKind::Literal(text)) => text.as_bytes(),
            _ => &[],
        };
        let (ending, ending_mask) = (ending(last), ending(&[0xff; 8][..last.len().min(8)]));
        let landmark = searches.then(|| Landmark::new(rule)).flatten().map(Box::new);
        Self { ending, ending_mask, landmark }
    }

    #[inline(always)]
    pub fn passes(&self, line: Padded<'_>, ending: u64) -> bool {
        ending & self.ending_mask == self.ending
            && self.landmark.as_ref().is_none_or(|landmark| landmark.may_be_in(line))
    }
}

/// The last bytes of a text, as the end of a word of eight.
#[inline(always)]
pub(super) fn ending(text: &[u8]) -> u64 {
    match text.last_chunk() {
        Some(last) => u64::from_le_bytes(*last),
        None => text.iter().fold(0, |word, byte| word >> 8 | u64::from(*byte) << 56),
    }
}

impl Landmark {
    fn new(rule: &Rule) -> Option<Self> {
        let (token, word) = rule.required_literals().max_by_key(|(_, word)| word.len())?;
        let late = word.len().min(BLOCK) - 1;
        Some(Self {
            bytes: [0, late].map(|offset| Lanes::of(word.as_bytes()[offset])),
            late: late as u8,
            phrase: Phrase::new(Spelling::start_of(&rule.tokens[token..], BLOCK)),
        })
    }

    #[inline(never)]
    fn may_be_in(&self, line: Padded<'_>) -> bool {
        let at = self.next_place(line, 0);
        at < line.len() && (self.phrase.is_short_and_exact(line, at) || self.may_be_from(line, at))
    }

    #[inline(never)]
    fn may_be_from(&self, line: Padded<'_>, mut at: usize) -> bool {
        while at < line.len() && self.phrase.glance(line, at) == Glance::Different {
            at = self.next_place(line, at + 1);
        }
        at < line.len()
    }

    #[inline(always)]
    fn next_place(&self, line: Padded<'_>, from: usize) -> usize {
        let (late, [first_byte, late_byte]) = (usize::from(self.late) % BLOCK, &self.bytes);
        line.scan(
            from,
            #[inline(always)]
            |window: &[u8; 2 * BLOCK]| {
                first_lane(|lane| {
                    (window[lane] == first_byte.0[lane])
                        & (window[late + lane] == late_byte.0[lane])
                })
            },
        )
    }
}
