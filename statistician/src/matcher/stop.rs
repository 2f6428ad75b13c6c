//! Finds the places where a field may end.
//!
//! Fields are short, so a call to `memchr` would cost more than the search.

use super::lanes::{BLOCK, Block, Lanes, Ranges, first_lane};
use super::padded::{Blocks, Padded, SOLID};
use super::spelling::Spelling;

/// A cheap test that every start of what follows a field passes. Others may pass it too.
#[derive(Clone, Debug)]
pub(super) enum Stop {
    Outside(Outside),
    Either(Either),
    BeforeWord(BeforeWord),
}

/// A byte outside a range.
#[derive(Clone, Debug)]
pub(super) struct Outside(Ranges);

/// A byte outside a range, or one other.
#[derive(Clone, Debug)]
pub(super) struct Either(Ranges, Lanes);

/// A blank that one of two bytes follows, or another blank.
///
/// The range is always [`SOLID`]. It is data, because with constants the test is not vectorised.
#[derive(Clone, Debug)]
pub(super) struct BeforeWord(Ranges, [Lanes; 2]);

impl Stop {
    /// The test for a field that one of `spellings` follows.
    pub fn before<'s>(spellings: impl Iterator<Item = &'s Spelling>) -> Self {
        let (mut firsts, mut after_blank) = (Vec::new(), Vec::new());
        for spelling in spellings {
            match spelling.bytes() {
                [] => return Self::character(),
                [_, rest @ ..] if spelling.starts_with_run() => after_blank.push(rest.first()),
                [first, ..] => firsts.push(*first),
            }
        }
        firsts.sort_unstable();
        firsts.dedup();
        after_blank.sort_unstable();
        after_blank.dedup();
        let before_word =
            |bytes: [u8; 2]| Self::BeforeWord(BeforeWord(Ranges::of(SOLID), bytes.map(Lanes::of)));
        match (&firsts[..], &after_blank[..]) {
            (&[byte], []) => Self::outside(all_but(byte)),
            (&[one, other], []) => Self::Either(Either::of(one, other)),
            (&[byte], _) => Self::Either(Either(Ranges::of(SOLID), Lanes::of(byte))),
            ([], &[Some(&next)]) => before_word([next, next]),
            ([], &[Some(&one), Some(&other)]) => before_word([one, other]),
            ([], _) => Self::Outside(Outside::blank()),
            _ => Self::character(),
        }
    }

    /// The start of any character.
    fn character() -> Self {
        Self::outside((0x80, 0xbf))
    }

    fn outside(range: (u8, u8)) -> Self {
        Self::Outside(Outside(Ranges::of(range)))
    }

    /// The first place from `from` on that passes, or else the end of the line.
    pub fn find(&self, line: Padded<'_>, from: usize) -> usize {
        match self {
            Self::Outside(stop) => stop.find(line, from),
            Self::Either(stop) => stop.find(line, from),
            Self::BeforeWord(stop) => stop.find(line, from),
        }
    }
}

impl Outside {
    /// Passes blanks, and the other controls.
    pub fn blank() -> Self {
        Self(Ranges::of(SOLID))
    }

    #[inline(always)]
    pub fn find(&self, line: impl Blocks, from: usize) -> usize {
        line.scan(
            from,
            #[inline(always)]
            |block| self.0.first_outside(block),
        )
    }
}

impl Either {
    pub fn of(one: u8, other: u8) -> Self {
        Self(Ranges::of(all_but(one)), Lanes::of(other))
    }

    #[inline(always)]
    pub fn find(&self, line: impl Blocks, from: usize) -> usize {
        let Self(range, other) = self;
        line.scan(
            from,
            #[inline(always)]
            |block: &Block| {
                first_lane(|lane| {
                    range.excludes(lane, block[lane]) | (block[lane] == other.0[lane])
                })
            },
        )
    }
}

impl BeforeWord {
    #[inline(always)]
    pub fn find(&self, line: impl Blocks, from: usize) -> usize {
        let Self(solid, [one, other]) = self;
        line.scan(
            from,
            #[inline(always)]
            |window: &[u8; BLOCK + 1]| {
                first_lane(|lane| {
                    let next = window[lane + 1];
                    solid.excludes(lane, window[lane])
                        & (solid.excludes(lane, next)
                            | (next == one.0[lane])
                            | (next == other.0[lane]))
                })
            },
        )
    }
}

/// The first place from `from` on that has no digit.
#[inline(always)]
pub(super) fn after_digits(line: impl Blocks, from: usize) -> usize {
    line.scan(
        from,
        #[inline(always)]
        |block: &Block| first_lane(|lane| !block[lane].is_ascii_digit()),
    )
}

fn all_but(byte: u8) -> (u8, u8) {
    (byte.wrapping_add(1), byte.wrapping_sub(1))
}
