//! The first bytes of a log, by which it is known after it has been renamed or compressed.

use std::fs::File;
use std::io::{BufReader, Read, Seek};

use crate::input::unpacked;

const HEAD_BYTES: usize = 4096;

/// The first bytes of a generation, unpacked. The NULs that truncation leaves are not among them.
#[derive(Clone, Default, PartialEq)]
pub struct Head(Box<[u8]>);

impl Head {
    /// Leaves the file at its start. It is empty if the file cannot be read.
    pub fn of(file: &File) -> Self {
        Self::read_from(file, unpacked)
    }

    /// Whether the file with this head is not compressed.
    pub fn is_plain_start_of(&self, file: &File) -> bool {
        self.is_like(&Self::read_from(file, |file| file))
    }

    fn read_from<'f, R: Read>(mut file: &'f File, content: fn(&'f File) -> R) -> Self {
        let _ = file.rewind();
        let bytes = BufReader::new(content(file)).bytes().map_while(Result::ok);
        let head = bytes.skip_while(|byte| *byte == 0).take(HEAD_BYTES).collect();
        let _ = file.rewind();
        Self(head)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it has all the bytes that a head can have.
    pub fn is_full(&self) -> bool {
        self.0.len() == HEAD_BYTES
    }

    /// Whether the two may be of one generation at different times.
    pub fn is_like(&self, other: &Self) -> bool {
        !self.is_empty() && !other.is_empty() && self.0.iter().zip(&other.0).all(|(a, b)| a == b)
    }

    /// Whether a file with this head may have grown into one with that.
    pub fn is_start_of(&self, other: &Self) -> bool {
        other.0.starts_with(&self.0)
    }

    /// Whether a file with this head is still what it was with that one.
    pub fn continues(&self, earlier: &Self) -> bool {
        self == earlier || self.is_like(earlier)
    }
}
