//! The few operations of `wide::u8x16` that are needed. That crate would be a quarter of a clean build.

use std::ops::{Add, BitAnd, BitOr};

use safe_arch::{
    add_i8_m128i, cmp_eq_mask_i8_m128i, cmp_gt_mask_i8_m128i, m128i, min_u8_m128i,
    move_mask_i8_m128i, set_splat_i8_m128i,
};

use super::Block;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Vector(m128i);

impl Vector {
    #[inline(always)]
    pub fn splat(byte: u8) -> Self {
        Self(set_splat_i8_m128i(byte.cast_signed()))
    }

    #[inline(always)]
    pub fn from_array(bytes: Block) -> Self {
        Self(bytes.into())
    }

    #[inline(always)]
    pub fn simd_eq(self, other: Self) -> Self {
        Self(cmp_eq_mask_i8_m128i(self.0, other.0))
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self(min_u8_m128i(self.0, other.0))
    }

    #[inline(always)]
    pub fn to_bitmask(self) -> u32 {
        move_mask_i8_m128i(self.0).cast_unsigned()
    }
}

/// The lanes in which `one` is the greater, as signed bytes.
#[inline(always)]
pub(crate) fn signed_above(one: Vector, other: Vector) -> Vector {
    Vector(cmp_gt_mask_i8_m128i(one.0, other.0))
}

impl Add for Vector {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(add_i8_m128i(self.0, other.0))
    }
}

impl BitAnd for Vector {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Vector {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[cfg(test)]
mod tests {
    use std::array;

    use crate::matcher::search::simd::{Block, portable, sse2};

    /// Each operation, seen through the lanes in which it gives `expected`.
    macro_rules! outcomes {
        ($module:ident, $one:expr, $other:expr, $expected:expr) => {{
            let (one, other) = ($module::Vector::from_array($one), $module::Vector::splat($other));
            let expected = $module::Vector::splat($expected);
            let above = $module::signed_above(one, other);
            [one + other, one & other, one | other, one.min(other), one.simd_eq(other), above]
                .map(|lanes| (lanes.to_bitmask(), lanes.simd_eq(expected).to_bitmask()))
        }};
    }

    /// So the tests on x86-64 also speak for the code that other processors run.
    #[test]
    fn each_operation_is_that_of_wide() {
        for first in (0..=u8::MAX).step_by(16) {
            let one: Block = array::from_fn(|lane| first + lane as u8);
            for other in 0..=u8::MAX {
                for expected in [0, u8::MAX, first, other, first.wrapping_add(other)] {
                    assert_eq!(
                        outcomes!(sse2, one, other, expected),
                        outcomes!(portable, one, other, expected),
                        "{one:?} and {other}"
                    );
                }
            }
        }
    }
}
