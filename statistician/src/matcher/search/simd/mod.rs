//! Tests on sixteen bytes at once: SSE2 on x86-64, and NEON on aarch64.

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(crate) use portable::{Vector, signed_above};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use sse2::{Vector, signed_above};

/// The bytes compared or searched at a time.
pub(crate) const BLOCK: usize = 16;

pub(crate) type Block = [u8; BLOCK];

/// A range of bytes for each lane. A range may run round from 255 to 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranges {
    /// Moves the start of a range to the least signed byte, so that one comparison tests both ends.
    bias: Vector,
    limit: Vector,
}

impl Ranges {
    /// The same range in every lane.
    #[inline(always)]
    pub fn of((first, last): (u8, u8)) -> Self {
        let bias = 0x80_u8.wrapping_sub(first);
        Self { bias: Vector::splat(bias), limit: Vector::splat(last.wrapping_add(bias)) }
    }

    /// The first and last byte of each lane. The lanes after them take any byte.
    pub fn new(ranges: impl Iterator<Item = (u8, u8)>) -> Self {
        let (mut bias, mut limit) = ([0; BLOCK], [0x7f; BLOCK]);
        for (lane, (first, last)) in ranges.take(BLOCK).enumerate() {
            bias[lane] = 0x80_u8.wrapping_sub(first);
            limit[lane] = last.wrapping_add(bias[lane]);
        }
        Self { bias: Vector::from_array(bias), limit: Vector::from_array(limit) }
    }

    /// The lanes that are out of their range.
    #[inline(always)]
    pub fn outside(&self, bytes: Vector) -> Vector {
        signed_above(bytes + self.bias, self.limit)
    }
}

/// The first lane that has passed a test.
#[inline(always)]
pub(crate) fn first_lane(passed: Vector) -> Option<usize> {
    let lanes = passed.to_bitmask();
    (lanes != 0).then(|| lanes.trailing_zeros() as usize)
}
