//! Unpacks an input if its first bytes show that it is compressed.

use std::io::{self, Read};
use std::mem;

#[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
use super::archive::{Compression, Members};
use super::magic;
use super::peek::Peek;

/// The bytes of an input, unpacked if it is compressed.
pub fn unpacked<R: Read>(reader: R) -> impl Read {
    Unpacked::new(reader)
}

pub(in crate::input) enum Unpacked<R> {
    Unknown(Peek<R>),
    Plain(Peek<R>),
    #[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
    Archive(Box<Members<Peek<R>>>),
    /// The reader has moved elsewhere.
    Taken,
}

impl<R: Read> Unpacked<R> {
    pub fn new(reader: R) -> Self {
        Self::Unknown(Peek::new(reader))
    }

    fn known(input: Peek<R>) -> Self {
        #[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
        if let Some(compression) = Compression::of(&input.seen) {
            return Self::Archive(Box::new(Members::new(compression, input)));
        }
        Self::Plain(input)
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Unknown(input) => {
                while magic::is_undecided(&input.seen) && input.more()? {}
                if let Self::Unknown(input) = mem::replace(self, Self::Taken) {
                    *self = Self::known(input);
                }
                self.read(buffer)
            }
            Self::Plain(input) => input.read(buffer),
            #[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
            Self::Archive(members) => members.read(buffer),
            Self::Taken => Ok(0),
        }
    }
}
