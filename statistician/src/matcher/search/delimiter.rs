//! Finds the places where a text field may end.
//!
//! Fields are short, so a call to `memchr` would cost more than the search.

use statistician_syntax::literal::Literal;
use statistician_syntax::sort;

use super::haystack::{Haystack, SOLID};
use super::simd::{Ranges, Vector};

/// A cheap test that every start of what follows a field passes. Others may pass it too.
#[derive(Clone, Debug)]
pub(crate) enum Delimiter {
    /// A byte outside a range.
    Outside(Ranges),
    /// A byte outside a range, or one other.
    Either(Ranges, Vector),
    /// A blank that one of two bytes follows, or another blank: ` f` for `<name> for`.
    BeforeWord(Vector, Vector),
    /// A control, or a space before a blank or a control: where a line break may start.
    LineBreak,
}

impl Delimiter {
    /// The test for a field that one of `literals` follows.
    pub fn before<'s>(literals: impl Iterator<Item = &'s Literal>) -> Self {
        let any_character = Self::Outside(Ranges::of((0x80, 0xbf)));
        let (mut firsts, mut after_blank, mut has_line_break) = (Vec::new(), Vec::new(), false);
        for literal in literals {
            match literal.bytes() {
                [] => return any_character,
                [b'\n', ..] => has_line_break = true,
                [_, rest @ ..] if literal.starts_with_run() => after_blank.push(rest.first()),
                [first, ..] => firsts.push(*first),
            }
        }
        if has_line_break && firsts.is_empty() && after_blank.is_empty() {
            return Self::LineBreak;
        }
        after_blank.extend(has_line_break.then_some(None));
        sort::by_key(&mut firsts, |first| *first);
        firsts.dedup();
        sort::by_key(&mut after_blank, |next| *next);
        after_blank.dedup();
        match (&firsts[..], &after_blank[..]) {
            (&[byte], []) => Self::Outside(all_but(byte)),
            (&[one, other], []) => Self::Either(all_but(one), Vector::splat(other)),
            (&[byte], _) => Self::Either(Ranges::of(SOLID), Vector::splat(byte)),
            ([], &[Some(&next)]) => Self::BeforeWord(Vector::splat(next), Vector::splat(next)),
            ([], &[Some(&one), Some(&other)]) => {
                Self::BeforeWord(Vector::splat(one), Vector::splat(other))
            }
            ([], _) => Self::Outside(Ranges::of(SOLID)),
            _ => any_character,
        }
    }

    /// The first place from `from` on that passes, or else the end of the line.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, line: impl Haystack, from: usize) -> usize {
        match self {
            Self::Outside(range) => outside(range, line, from),
            Self::Either(range, other) => either(range, *other, line, from),
            Self::BeforeWord(one, other) => before_word(*one, *other, line, from),
            Self::LineBreak => line_break(line, from),
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn outside(range: &Ranges, line: impl Haystack, from: usize) -> usize {
    line.find(
        from,
        #[inline(always)]
        |at| range.outside(line.block(at, 0)),
    )
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn either(range: &Ranges, other: Vector, line: impl Haystack, from: usize) -> usize {
    line.find(
        from,
        #[inline(always)]
        |at| range.outside(line.block(at, 0)) | line.block(at, 0).simd_eq(other),
    )
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn before_word(one: Vector, other: Vector, line: impl Haystack, from: usize) -> usize {
    line.find(
        from,
        #[inline(always)]
        |at| {
            let (solid, next) = (Ranges::of(SOLID), line.block(at, 1));
            solid.outside(line.block(at, 0))
                & (solid.outside(next) | next.simd_eq(one) | next.simd_eq(other))
        },
    )
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn line_break(line: impl Haystack, from: usize) -> usize {
    line.find(
        from,
        #[inline(always)]
        |at| {
            let (solid, bytes) = (Ranges::of(SOLID), line.block(at, 0));
            Ranges::of((b' ', SOLID.1)).outside(bytes)
                | (solid.outside(bytes) & solid.outside(line.block(at, 1)))
        },
    )
}

#[inline(always)]
pub(crate) fn all_but(byte: u8) -> Ranges {
    Ranges::of((byte.wrapping_add(1), byte.wrapping_sub(1)))
}
