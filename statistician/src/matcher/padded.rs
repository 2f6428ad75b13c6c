//! A copy of a line with room to read past its end, so that no comparison needs a special tail.

use statistician_syntax::is_blank;

use super::lanes::{BLOCK, Block};

/// What follows a line. No UTF-8 holds this byte, so no phrase matches it.
pub(super) const PADDING: u8 = 0xff;
/// The bytes that are certainly no blank, and not the end of the line.
pub(super) const SOLID: (u8, u8) = (b'!', PADDING - 1);
/// The most bytes that are read at once.
const WIDEST: usize = 2 * BLOCK;
/// Room to read from every place that 16 bits can name.
const ROOM: usize = (1 << u16::BITS) + WIDEST;

/// Reads a line that is followed by padding.
pub(super) trait Blocks: Copy {
    /// The length of the line itself.
    fn len(&self) -> usize;

    /// The `N` bytes from `at` on, which is at most the end of the line.
    fn window<const N: usize>(&self, at: usize) -> &[u8; N];

    /// The byte at `at`, which is at most the end of the line.
    #[inline(always)]
    fn byte(self, at: usize) -> u8 {
        self.window::<1>(at)[0]
    }

    #[inline(always)]
    fn block(&self, at: usize) -> &Block {
        self.window(at)
    }

    /// The first place from `from` on that `first_in` finds in a window, or else the end.
    ///
    /// The windows are a block apart. If `first_in` finds padding, it must find its first byte.
    #[inline(always)]
    fn scan<const N: usize>(
        self,
        mut from: usize,
        first_in: impl Fn(&[u8; N]) -> Option<usize>,
    ) -> usize {
        loop {
            if let Some(lane) = first_in(self.window(from)) {
                return from + lane;
            }
            from += BLOCK;
            if from >= self.len() {
                return self.len();
            }
        }
    }

    /// Whether no run of blanks can explain that a phrase at `at` first differs at `offset`.
    #[inline(always)]
    fn differs_plainly(self, at: usize, offset: usize) -> bool {
        let byte = self.byte(at + offset);
        (SOLID.0..=SOLID.1).contains(&byte)
            || byte == b' ' && (offset == 0 || !is_blank(self.byte(at + offset - 1)))
    }
}

/// A line of any length.
#[derive(Clone, Copy)]
pub(super) struct Padded<'p>(&'p [u8]);

/// A line whose places fit 16 bits, so that reading it needs no check of bounds.
#[derive(Clone, Copy)]
pub(super) struct Near<'p> {
    room: &'p [u8; ROOM],
    len: usize,
}

/// Where a near line is copied to.
pub(super) struct Room(Box<[u8; ROOM]>);

impl Default for Room {
    fn default() -> Self {
        // Not `Box::new`, which may build it on the stack first.
        Self(vec![0; ROOM].try_into().expect("the lengths agree"))
    }
}

impl Room {
    /// A copy of the line, unless that is too long.
    #[inline(always)]
    pub fn copy(&mut self, line: &str) -> Option<Near<'_>> {
        let len = u16::try_from(line.len()).ok()?.into();
        self.0[len..len + WIDEST].fill(PADDING);
        self.0[..len].copy_from_slice(line.as_bytes());
        Some(Near { room: &self.0, len })
    }
}

impl<'p> Padded<'p> {
    /// Copies any line to `storage`.
    pub fn new(line: &str, storage: &'p mut Vec<u8>) -> Self {
        *storage = [line.as_bytes(), &[PADDING; WIDEST]].concat();
        Self(storage)
    }

    /// The line itself.
    #[inline(always)]
    pub fn bytes(self) -> &'p [u8] {
        &self.0[..self.len()]
    }
}

impl Blocks for Padded<'_> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.0.len().checked_sub(WIDEST).expect("a line has its padding")
    }

    #[inline(always)]
    fn window<const N: usize>(&self, at: usize) -> &[u8; N] {
        // This implies the checks of the slice, and most callers' loops imply this.
        assert!(N <= WIDEST && at <= self.len());
        self.0[at..].first_chunk().expect("the padding is as wide as any window")
    }
}

impl<'p> Near<'p> {
    #[inline(always)]
    pub fn padded(self) -> Padded<'p> {
        Padded(&self.room[..self.len + WIDEST])
    }
}

impl Blocks for Near<'_> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn window<const N: usize>(&self, at: usize) -> &[u8; N] {
        debug_assert!(N <= WIDEST && at <= self.len);
        self.room[usize::from(at as u16)..].first_chunk().expect("the room has a window to spare")
    }
}
