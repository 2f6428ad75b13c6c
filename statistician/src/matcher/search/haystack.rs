//! A copy of a line with padding after it, so that no comparison needs a special tail.

use super::simd::{BLOCK, Block, Vector, first_lane};

/// What follows a line. No UTF-8 holds this byte, so no literal matches it.
pub(crate) const PADDING: u8 = 0xff;
/// The bytes that are certainly no blank, and not the end of the line.
pub(crate) const SOLID: (u8, u8) = (b'!', PADDING - 1);
/// The bytes of padding: a block, which may itself start a block past the end.
const WIDEST: usize = 2 * BLOCK;
/// Enough to read from every place that 16 bits can name.
const BUFFER: usize = (1 << u16::BITS) + WIDEST;

/// A line that is followed by padding.
pub(crate) trait Haystack: Copy {
    /// The length of the line itself.
    fn len(&self) -> usize;

    /// The bytes from `at` on, which is at most the end of the line.
    fn window(&self, at: usize) -> &[u8; WIDEST];

    #[inline(always)]
    fn byte(self, at: usize) -> u8 {
        self.window(at)[0]
    }

    /// The block that starts `ahead` bytes after `at`, which is less than a block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn block(self, at: usize, ahead: usize) -> Vector {
        let block: &Block =
            self.window(at)[ahead % BLOCK..].first_chunk().expect("a block is left");
        Vector::from_array(*block)
    }

    /// The first place from `from` on that passes, or else the end. `test` tests a block of places.
    ///
    /// If it passes any padding, it must pass the first byte of that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(self, mut from: usize, test: impl Fn(usize) -> Vector) -> usize {
        loop {
            if let Some(lane) = first_lane(test(from)) {
                return from + lane;
            }
            from += BLOCK;
            if from >= self.len() {
                return self.len();
            }
        }
    }

    /// Whether no run of blanks can explain that a literal at `at` first differs at `offset`.
    ///
    /// `a b` plainly differs from `a c` and from `ab`, but not from `a  b`. A space may also stand
    /// before a line break, so a literal that has one needs `is_plain_space` to be false.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn differs_plainly(self, at: usize, offset: usize, is_plain_space: bool) -> bool {
        let byte = self.byte(at + offset);
        (SOLID.0..=SOLID.1).contains(&byte)
            || byte == b' ' && is_plain_space && (offset == 0 || self.byte(at + offset - 1) > b' ')
    }
}

/// A line of any length.
#[derive(Clone, Copy)]
pub(crate) struct Padded<'p>(&'p [u8]);

/// A line whose places fit 16 bits, so that reading it needs no check of bounds.
#[derive(Clone, Copy)]
pub(crate) struct Short<'p> {
    buffer: &'p [u8; BUFFER],
    len: usize,
}

/// Where a short line is copied to.
pub(crate) struct Buffer(Box<[u8; BUFFER]>);

impl Default for Buffer {
    fn default() -> Self {
        // Not `Box::new`, which may build it on the stack first.
        Self(vec![0; BUFFER].try_into().expect("the lengths agree"))
    }
}

impl Buffer {
    /// A copy of the line, unless that is too long.
    #[inline(always)]
    pub fn copy(&mut self, line: &str) -> Option<Short<'_>> {
        let len = u16::try_from(line.len()).ok()?.into();
        self.0[len..len + WIDEST].fill(PADDING);
        self.0[..len].copy_from_slice(line.as_bytes());
        Some(Short { buffer: &self.0, len })
    }
}

impl<'p> Padded<'p> {
    /// Copies a line to `storage`, unless it is too long for a capture to point into.
    pub fn new(line: &str, storage: &'p mut Vec<u8>) -> Option<Self> {
        u32::try_from(line.len() + 2 * WIDEST).ok()?;
        *storage = [line.as_bytes(), &[PADDING; WIDEST]].concat();
        Some(Self(storage))
    }

    /// The line itself.
    #[inline(always)]
    pub fn bytes(self) -> &'p [u8] {
        &self.0[..self.len()]
    }
}

impl Haystack for Padded<'_> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.0.len().checked_sub(WIDEST).expect("a line has its padding")
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn window(&self, at: usize) -> &[u8; WIDEST] {
        // This implies the checks of the slice, and most callers' loops imply this.
        assert!(at <= self.len());
        self.0[at..].first_chunk().expect("the padding is as wide as a window")
    }
}

impl<'p> Short<'p> {
    #[inline(always)]
    pub fn padded(self) -> Padded<'p> {
        Padded(&self.buffer[..self.len + WIDEST])
    }
}

impl Haystack for Short<'_> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.len
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn window(&self, at: usize) -> &[u8; WIDEST] {
        debug_assert!(at <= self.len);
        self.buffer[usize::from(at as u16)..]
            .first_chunk()
            .expect("the buffer has a window to spare")
    }
}
