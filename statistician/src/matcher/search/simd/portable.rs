//! Vectors from `wide`, which has NEON and others.

pub(crate) use wide::u8x16 as Vector;

/// The lanes in which `one` is the greater, as signed bytes.
#[inline(always)]
pub(crate) fn signed_above(one: Vector, other: Vector) -> Vector {
    one.cast_signed().simd_gt(other.cast_signed()).cast_unsigned()
}
