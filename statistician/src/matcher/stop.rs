//! Finds the places where a field may end.
//!
//! Fields are short, so a call to `memchr` would cost more than the search. These loops over a
//! block compile to vector instructions in place.

use super::padded::{BLOCK, Lanes, Padded};
use super::phrase::Phrase;

/// A cheap test that every start of what follows a field passes. Others may pass it too.
///
/// All tests have one form, because choosing between forms costs more than it saves.
#[derive(Clone, Debug)]
pub(super) struct Stop {
    /// A byte passes if it is at most `most` above `least`, counting round from 255 to 0.
    least: Lanes,
    most: Lanes,
    finer: Option<Finer>,
}

/// A byte also passes if it is `also`. The next must then be at most `next_most`, or in `next`.
#[derive(Clone, Debug)]
struct Finer {
    also: Lanes,
    next_most: Lanes,
    next: [Lanes; 2],
}

impl Stop {
    /// The test for a field that one of `phrases` follows.
    pub fn before<'p>(phrases: impl Iterator<Item = &'p Phrase>) -> Self {
        let (mut firsts, mut after_blank) = (Vec::new(), Vec::new());
        for phrase in phrases {
            match phrase.bytes() {
                [] => return Self::character(),
                [_, rest @ ..] if phrase.starts_with_run() => after_blank.push(rest.first()),
                [first, ..] => firsts.push(*first),
            }
        }
        firsts.sort_unstable();
        firsts.dedup();
        after_blank.sort_unstable();
        after_blank.dedup();
        let blank = Self::range(0, b' ');
        match (&firsts[..], &after_blank[..]) {
            (&[byte], []) => Self::range(byte, 0),
            (&[one, other], []) => Self::range(one, 0).refined(other, u8::MAX, [0, 0]),
            (&[byte], _) => blank.refined(byte, u8::MAX, [0, 0]),
            ([], &[Some(&next)]) => blank.refined(b' ', b' ', [next, next]),
            ([], &[Some(&one), Some(&other)]) => blank.refined(b' ', b' ', [one, other]),
            ([], _) => blank,
            _ => Self::character(),
        }
    }

    /// Anything but a digit.
    pub fn after_digits() -> Self {
        Self::range(b'9' + 1, u8::MAX - 10)
    }

    /// The start of any character: anything but `0x80..=0xbf`.
    fn character() -> Self {
        Self::range(0xc0, 0xbf)
    }

    fn range(least: u8, most: u8) -> Self {
        Self { least: Lanes::of(least), most: Lanes::of(most), finer: None }
    }

    fn refined(self, also: u8, next_most: u8, next: [u8; 2]) -> Self {
        Self {
            finer: Some(Finer {
                also: Lanes::of(also),
                next_most: Lanes::of(next_most),
                next: next.map(Lanes::of),
            }),
            ..self
        }
    }

    /// The first place from `from` on that passes, or else the end of the line.
    #[inline(always)]
    pub fn find(&self, line: Padded<'_>, mut from: usize) -> usize {
        loop {
            let block = line.block(from);
            let in_range =
                |lane: usize| block[lane].wrapping_sub(self.least.0[lane]) <= self.most.0[lane];
            let found = match &self.finer {
                None => first_lane(in_range),
                Some(Finer { also, next_most, next: [one, other] }) => {
                    let next = line.block(from + 1);
                    first_lane(|lane| {
                        (in_range(lane) | (block[lane] == also.0[lane]))
                            & ((next[lane] <= next_most.0[lane])
                                | (next[lane] == one.0[lane])
                                | (next[lane] == other.0[lane]))
                    })
                }
            };
            match found {
                // If padding passes, its first byte does.
                Some(lane) => return from + lane,
                None if from + BLOCK >= line.len() => return line.len(),
                None => from += BLOCK,
            }
        }
    }
}

#[inline(always)]
fn first_lane(passes: impl Fn(usize) -> bool) -> Option<usize> {
    let mut hits = [0; BLOCK];
    for (lane, hit) in hits.iter_mut().enumerate() {
        *hit = 0_u8.wrapping_sub(passes(lane).into());
    }
    let hits = u128::from_le_bytes(hits);
    (hits != 0).then(|| hits.trailing_zeros() as usize / 8)
}
