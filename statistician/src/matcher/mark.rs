//! Where a field stands in a line.

use std::ops::Range;

use super::padded::Blocks;

/// The longest line that marks can point into.
pub(super) const MAX_LINE: usize = u32::MAX as usize - 64;

/// There is always room for this many marks, which a byte can name.
pub(super) const SLOTS: usize = 1 << u8::BITS;
/// Clearing this many marks takes no loop.
const FEW: usize = 12;

/// Room for the marks of one rule.
pub(super) struct Marks(Vec<Mark>);

impl Default for Marks {
    fn default() -> Self {
        Self(vec![Mark::ABSENT; SLOTS])
    }
}

impl Marks {
    /// Those of the last rule tried come first.
    #[inline(always)]
    pub fn all(&self) -> &[Mark] {
        &self.0
    }

    /// Exactly `width` marks, all absent.
    pub fn cleared(&mut self, width: usize) -> &mut [Mark] {
        self.0.resize(self.0.len().max(width), Mark::ABSENT);
        self.0[..width].fill(Mark::ABSENT);
        &mut self.0[..width]
    }

    #[inline(always)]
    pub fn slots(&mut self) -> &mut [Mark; SLOTS] {
        self.0.first_chunk_mut().expect("the marks never shrink")
    }

    /// Marks of which the first `width` are absent.
    #[inline(always)]
    pub fn slots_cleared(&mut self, width: u8) -> &mut [Mark; SLOTS] {
        let (slots, width) = (self.slots(), usize::from(width));
        slots[..FEW].fill(Mark::ABSENT);
        if width > FEW {
            slots[..width].fill(Mark::ABSENT);
        }
        slots
    }
}

/// The place of one field. Small, because a line's marks are cleared for every rule tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark {
    start: u32,
    /// While the field has no value: the place from which on it is known not to end.
    end: u32,
}

impl Mark {
    pub const ABSENT: Self = Self { start: u32::MAX, end: u32::MAX };

    /// The mark of a placeholder that took `line[start..end]`.
    #[inline(always)]
    pub(super) fn new(line: impl Blocks, start: usize, end: usize, may_be_missing: bool) -> Self {
        if may_be_missing && (end - start) <= usize::from(line.byte(start) == b'-') {
            return Self::ABSENT;
        }
        Self { start: start as u32, end: end as u32 }
    }

    /// The mark of a text field after which the rest of its rule fails, from `end` on.
    pub(super) fn dead_from(end: usize) -> Self {
        Self { end: end as u32, ..Self::ABSENT }
    }

    #[inline(always)]
    pub(super) fn first_dead_end(self) -> usize {
        self.end as usize
    }

    /// Past the end of any line where the field has no value.
    #[inline(always)]
    pub fn raw_range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline(always)]
    pub fn range(self) -> Option<Range<usize>> {
        (self.start != Self::ABSENT.start).then_some(self.raw_range())
    }
}
