//! Sets of bytes and of characters.

use regex_syntax::hir::ClassUnicode;

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    /// Stands for the end of the line. No UTF-8 holds this byte.
    pub const END: u8 = 0xff;
    /// Stands for the bytes that may follow a value. No UTF-8 holds this one either.
    pub(super) const FOLLOWER: u8 = 0xfe;
    /// Every byte.
    pub const ALL: Self = Self([u64::MAX; 4]);

    /// These bytes.
    pub fn of(bytes: impl IntoIterator<Item = u8>) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.0[usize::from(byte / 64)] |= 1 << (byte % 64));
        set
    }

    /// Whether it holds this byte.
    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    /// The bytes of both.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    #[inline]
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).any(|(own, other)| own & other != 0)
    }
}

/// A set of characters.
#[derive(Debug)]
pub(super) struct Class {
    /// The bytes that they may start with.
    pub bytes: ByteSet,
    /// Those beyond ASCII, in order.
    wide: Box<[(char, char)]>,
}

impl Class {
    pub fn new(class: &ClassUnicode) -> Self {
        let ranges = || class.iter().map(|range| (range.start(), range.end()));
        let wide: Box<[_]> = ranges().filter(|range| !range.1.is_ascii()).collect();
        let ascii = ranges().flat_map(|(first, last)| first..=last.min('\x7f')).map(|c| c as u8);
        let leading = (0xc2..=0xf4).filter(|_| !wide.is_empty());
        Self { bytes: ByteSet::of(ascii.chain(leading)), wide }
    }

    /// The number of its characters from `at` on, up to `most`, and where they end.
    #[inline]
    pub fn run(&self, line: &[u8], at: usize, most: usize) -> (usize, usize) {
        let is_member = |byte: &&u8| byte.is_ascii() && self.bytes.has(**byte);
        let rest: &[u8] = line.get(at..).unwrap_or_default();
        let count: usize = rest[..rest.len().min(most)].iter().take_while(is_member).count();
        match rest.get(count) {
            Some(0x80..) => self.run_on(line, at + count, count, most),
            _ => (count, at + count),
        }
    }

    /// The same from a character beyond ASCII, after `count` others.
    #[cold]
    fn run_on(&self, line: &[u8], mut at: usize, mut count: usize, most: usize) -> (usize, usize) {
        while count < most
            && let Some(&byte) = line.get(at).filter(|byte| self.bytes.has(**byte))
            && let length = (byte.leading_ones() as usize).max(1)
            && (length == 1 || self.has_wide(&line[at..at + length]))
        {
            (count, at) = (count + 1, at + length);
        }
        (count, at)
    }

    fn has_wide(&self, bytes: &[u8]) -> bool {
        str::from_utf8(bytes).ok().and_then(|text| text.chars().next()).is_some_and(|character| {
            let range = self.wide.get(self.wide.partition_point(|range| range.1 < character));
            range.is_some_and(|range| range.0 <= character)
        })
    }
}
