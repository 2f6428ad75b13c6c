//! A copy of a line with room to read past its end, so that no comparison needs a special tail.

/// The bytes compared or searched at a time.
pub(super) const BLOCK: usize = 16;
/// A block can be read from one place past the end of the line.
const PADDING: [u8; 2 * BLOCK] = [0; 2 * BLOCK];

/// One byte in every lane of a vector.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
pub(super) struct Lanes(pub [u8; BLOCK]);

impl Lanes {
    pub fn of(byte: u8) -> Self {
        Self([byte; BLOCK])
    }
}

/// A line followed by NULs.
#[derive(Clone, Copy)]
pub(super) struct Padded<'p>(&'p [u8]);

impl<'p> Padded<'p> {
    /// Copies the line to the start of `storage`.
    #[inline(always)]
    pub fn new(line: &str, storage: &'p mut Vec<u8>) -> Self {
        let length = line.len() + PADDING.len();
        if storage.len() < length {
            storage.resize(length, 0);
        }
        let (text, padding) = storage[..length].split_at_mut(line.len());
        text.copy_from_slice(line.as_bytes());
        padding.copy_from_slice(&PADDING);
        Self(&storage[..length])
    }

    /// Each block of the line together with the next.
    #[inline(always)]
    pub fn double_blocks(self) -> impl Iterator<Item = &'p [u8; 2 * BLOCK]> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let window = rest.first_chunk()?;
            rest = &rest[BLOCK..];
            Some(window)
        })
    }

    /// The length of the line itself.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.len() - PADDING.len()
    }

    /// The line itself.
    #[inline(always)]
    pub fn bytes(self) -> &'p [u8] {
        &self.0[..self.len()]
    }

    #[inline(always)]
    pub fn byte(self, at: usize) -> u8 {
        self.0[at]
    }

    #[inline(always)]
    pub fn block(self, at: usize) -> &'p [u8; BLOCK] {
        // As 32 bits, the place cannot overflow, which leaves one check of bounds.
        let at = at as u32 as usize;
        self.0[at..at + BLOCK].try_into().expect("the slice is a block long")
    }
}
