//! Finds the places where a text field may end.
//!
//! Fields are short, so a call to `memchr` would cost more than the search. These loops over
//! blocks of sixteen bytes compile to vector instructions in place.

use super::phrase::Phrase;

const BLOCK: usize = 16;

/// A cheap test that every start of what follows a field passes. Others may pass it too.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    /// This byte.
    Byte(u8),
    /// A blank.
    Blank,
    /// A blank, and then another or one of these bytes.
    BlankThen(u8, u8),
    /// A blank, or one of these bytes.
    BlankOr(u8, u8),
    /// Any character.
    Anywhere,
}

impl Stop {
    /// The test for a field that one of `phrases` follows.
    pub fn before<'p>(phrases: impl Iterator<Item = &'p Phrase>) -> Self {
        let (mut firsts, mut after_blank) = (Vec::new(), Vec::new());
        for phrase in phrases {
            match phrase.bytes() {
                [] => return Self::Anywhere,
                [_, rest @ ..] if phrase.starts_with_run() => after_blank.push(rest.first()),
                [first, ..] => firsts.push(*first),
            }
        }
        firsts.sort_unstable();
        firsts.dedup();
        after_blank.sort_unstable();
        after_blank.dedup();
        match (&firsts[..], &after_blank[..]) {
            (&[byte], []) => Self::Byte(byte),
            ([], &[Some(&byte)]) => Self::BlankThen(byte, byte),
            ([], &[Some(&one), Some(&other)]) => Self::BlankThen(one, other),
            ([], _) => Self::Blank,
            (&[byte], _) => Self::BlankOr(byte, byte),
            (&[one, other], _) => Self::BlankOr(one, other),
            _ => Self::Anywhere,
        }
    }

    /// The first place from `from` on that passes, or else the end of the line.
    #[inline(always)]
    pub fn find(self, line: &[u8], from: usize) -> usize {
        let blank = |byte: u8| byte <= b' ';
        match self {
            Self::Byte(stop) => find::<0>(line, from, |byte, _| byte == stop),
            Self::Blank => find::<0>(line, from, |byte, _| blank(byte)),
            Self::BlankThen(one, other) => find::<1>(line, from, |byte, next| {
                blank(byte) & (blank(next) | (next == one) | (next == other))
            }),
            Self::BlankOr(one, other) => {
                find::<0>(line, from, |byte, _| blank(byte) | (byte == one) | (byte == other))
            }
            Self::Anywhere => {
                let is_boundary = |at: &usize| line[*at] & 0xc0 != 0x80;
                (from..line.len()).find(is_boundary).unwrap_or(line.len())
            }
        }
    }
}

/// The first place whose byte passes `test` together with the byte `AHEAD` of it.
#[inline(always)]
fn find<const AHEAD: usize>(line: &[u8], mut from: usize, test: impl Fn(u8, u8) -> bool) -> usize {
    let hits_at = |at: usize| {
        let window = &line[at..at + BLOCK + AHEAD];
        let mut hits = [0; BLOCK];
        for (index, hit) in hits.iter_mut().enumerate() {
            *hit = 0_u8.wrapping_sub(test(window[index], window[index + AHEAD]).into());
        }
        u128::from_le_bytes(hits)
    };
    let Some(last) = line.len().checked_sub(BLOCK + AHEAD) else {
        let mut places = from..line.len().saturating_sub(AHEAD);
        return places.find(|at| test(line[*at], line[at + AHEAD])).unwrap_or(line.len());
    };
    while from < last {
        let hits = hits_at(from);
        if hits != 0 {
            return from + hits.trailing_zeros() as usize / 8;
        }
        from += BLOCK;
    }
    // The last block overlaps what has been searched.
    match hits_at(last).checked_shr((from - last) as u32 * 8) {
        None | Some(0) => line.len(),
        Some(hits) => from + hits.trailing_zeros() as usize / 8,
    }
}
