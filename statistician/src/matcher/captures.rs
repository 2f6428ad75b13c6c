//! Where the fields stand in a line.

#![allow(missing_docs, reason = "it is only public for generated code")]

use std::net::Ipv4Addr;

use statistician_syntax::Span;
#[cfg(feature = "time")]
use statistician_syntax::value::Stamp;

use super::search::haystack::Haystack;

/// There is always room for this many captures, which a byte can name.
pub(super) const SLOTS: usize = 1 << u8::BITS;
/// Clearing this many captures takes no loop.
const FEW: usize = 12;

/// The place of one field. Small, because a line's captures are cleared for every rule tried.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Capture {
    start: u32,
    end: u32,
}

impl Capture {
    pub const ABSENT: Self = Self { start: u32::MAX, end: u32::MAX };
    /// Of a placeholder that takes no text, and has been reached.
    pub const MARK: Self = Self { start: 0, end: 0 };

    /// The capture of a placeholder that took `line[start..end]`.
    #[inline(always)]
    pub(super) fn new(line: impl Haystack, start: usize, end: usize, may_be_missing: bool) -> Self {
        if may_be_missing && end - start <= 1 && (end == start || line.byte(end - 1) == b'-') {
            return Self::ABSENT;
        }
        Self::at(start, end)
    }

    #[inline(always)]
    pub(super) fn at(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    #[inline(always)]
    pub fn is_present(self) -> bool {
        self.start != Self::ABSENT.start
    }

    /// Past the end of any line where the field has no value.
    #[inline(always)]
    pub fn span(self) -> Span {
        self.start as usize..self.end as usize
    }
}

#[derive(Debug)]
pub(crate) enum ScannedValue {
    Float(f64),
    Ipv4(Ipv4Addr),
    #[cfg(feature = "time")]
    Stamp(Stamp<'static>),
}

/// A value of the rule that is being tried. Backtracking may yet give its slot another text.
#[derive(Debug)]
pub(crate) struct Scanned {
    pub slot: usize,
    pub capture: Capture,
    pub value: ScannedValue,
}

/// The captures of one rule, by slot. The first place of a field has the slot of its index in its kind.
pub(crate) struct Captures {
    pub slots: Vec<Capture>,
    pub scanned: Vec<Scanned>,
}

impl Default for Captures {
    fn default() -> Self {
        Self { slots: vec![Capture::ABSENT; SLOTS], scanned: Vec::new() }
    }
}

impl Captures {
    /// Makes the first `width` absent.
    pub fn clear(&mut self, width: usize) {
        self.slots.resize(self.slots.len().max(width), Capture::ABSENT);
        self.slots[..width].fill(Capture::ABSENT);
        self.scanned.clear();
    }

    /// The same for a narrow rule.
    #[inline(always)]
    pub fn clear_narrow(&mut self, width: u8) {
        let (slots, scanned) = self.narrow();
        slots[..FEW].fill(Capture::ABSENT);
        if usize::from(width) > FEW {
            slots[..width.into()].fill(Capture::ABSENT);
        }
        scanned.clear();
    }

    /// The slots of a narrow rule, which need no check of bounds, and the scanned values.
    #[inline(always)]
    pub fn narrow(&mut self) -> (&mut [Capture; SLOTS], &mut Vec<Scanned>) {
        (self.slots.first_chunk_mut().expect("the captures never shrink"), &mut self.scanned)
    }
}
