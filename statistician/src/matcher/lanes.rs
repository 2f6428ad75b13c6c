//! Tests on sixteen bytes at once, written so that safe code compiles to vector instructions.

/// The bytes compared or searched at a time.
pub(super) const BLOCK: usize = 16;

pub(super) type Block = [u8; BLOCK];

/// A byte for each lane of a vector.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
pub(super) struct Lanes(pub Block);

impl Lanes {
    pub fn of(byte: u8) -> Self {
        Self([byte; BLOCK])
    }
}

/// A range of bytes for each lane. A range may run round from 255 to 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ranges {
    /// Moves the start of a range to the least signed byte, so that one comparison tests both ends.
    bias: Lanes,
    limit: Lanes,
}

impl Ranges {
    /// The same range in every lane.
    pub fn of(range: (u8, u8)) -> Self {
        Self::new(std::iter::repeat(range))
    }

    /// The first and last byte of each lane. The lanes after them take any byte.
    pub fn new(ranges: impl Iterator<Item = (u8, u8)>) -> Self {
        let (mut bias, mut limit) = (Lanes::of(0), Lanes::of(0x7f));
        for (lane, (first, last)) in ranges.take(BLOCK).enumerate() {
            bias.0[lane] = 0x80_u8.wrapping_sub(first);
            limit.0[lane] = last.wrapping_add(bias.0[lane]);
        }
        Self { bias, limit }
    }

    #[inline(always)]
    pub fn excludes(&self, lane: usize, byte: u8) -> bool {
        byte.wrapping_add(self.bias.0[lane]).cast_signed() > self.limit.0[lane].cast_signed()
    }

    /// The first lane of `block` that is out of its range.
    #[inline(always)]
    pub fn first_outside(&self, block: &Block) -> Option<usize> {
        first_lane(|lane| self.excludes(lane, block[lane]))
    }
}

/// The first lane that passes. The test must not branch.
#[inline(always)]
pub(super) fn first_lane(passes: impl Fn(usize) -> bool) -> Option<usize> {
    let mut hits = Lanes::of(0);
    for (lane, hit) in hits.0.iter_mut().enumerate() {
        *hit = 0_u8.wrapping_sub(passes(lane).into());
    }
    // On one aligned block, memchr inlines to the mask instruction that safe code cannot name.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(finder) = memchr::arch::x86_64::sse2::memchr::One::new(0xff) {
        return finder.find(&hits.0);
    }
    first_hit(hits)
}

#[inline(always)]
fn first_hit(hits: Lanes) -> Option<usize> {
    let hits = u128::from_le_bytes(hits.0);
    (hits != 0).then(|| hits.trailing_zeros() as usize / 8)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No other test reaches `first_hit` on x86-64.
    #[test]
    fn the_portable_search_finds_the_same_lane() {
        for bits in 0..=u16::MAX {
            let passes = |lane: usize| bits >> lane & 1 == 1;
            let hits = Lanes(std::array::from_fn(|lane| if passes(lane) { 0xff } else { 0 }));
            let expected = (0..BLOCK).find(|lane| passes(*lane));
            assert_eq!((first_hit(hits), first_lane(passes)), (expected, expected));
        }
    }
}
