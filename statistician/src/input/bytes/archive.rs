//! All the members of a compressed file, as one stream.
//!
//! Unlike the decoders' own readers of members, this passes over the padding that tapes and scripts
//! add.

use std::io::{self, BufRead, BufReader, Read};

use super::magic::{self, Magic};
use crate::input::error::{InputError, InputErrorKind};

/// The most memory that a decoder may take, as a power of two: 128 MiB. That is enough for
/// `xz -9`, `zstd --ultra -22` and `zstd --long`. gzip and bzip2 never need over 4 MiB.
#[cfg(any(feature = "xz", feature = "zstd"))]
const MEMORY_BITS: u32 = 27;

#[derive(Clone, Copy)]
pub(super) enum Compression {
    #[cfg(feature = "gzip")]
    Gzip,
    #[cfg(feature = "zstd")]
    Zstd,
    #[cfg(feature = "xz")]
    Xz,
    #[cfg(feature = "bzip2")]
    Bzip2,
}

pub(in crate::input) struct Members<R> {
    compression: Compression,
    /// `None` after the last member.
    member: Option<Member<BufReader<Marking<R>>>>,
}

enum Member<R> {
    Unopened(R),
    #[cfg(feature = "gzip")]
    Gzip(flate2::bufread::GzDecoder<R>),
    #[cfg(feature = "zstd")]
    Zstd(zstd::stream::zio::Reader<R, zstd::stream::raw::Decoder<'static>>),
    #[cfg(feature = "xz")]
    Xz(liblzma::bufread::XzDecoder<R>),
    #[cfg(feature = "bzip2")]
    Bzip2(bzip2::bufread::BzDecoder<R>),
}

/// Marks the errors of the file itself, so that all others are known to be the decoder's.
struct Marking<R>(R);

impl Compression {
    const ALL: &[Self] = &[
        #[cfg(feature = "gzip")]
        Self::Gzip,
        #[cfg(feature = "zstd")]
        Self::Zstd,
        #[cfg(feature = "xz")]
        Self::Xz,
        #[cfg(feature = "bzip2")]
        Self::Bzip2,
    ];

    /// That of an input with these first bytes, if this build can undo it.
    pub fn of(head: &[u8]) -> Option<Self> {
        Self::ALL.iter().copied().find(|it| it.traits().1.iter().any(|magic| magic.starts(head)))
    }

    /// Its name, how a member starts, and a command that unpacks it.
    fn traits(self) -> (&'static str, &'static [Magic], &'static str) {
        match self {
            #[cfg(feature = "gzip")]
            Self::Gzip => ("gzip", magic::GZIP, "gzip -dc"),
            #[cfg(feature = "zstd")]
            Self::Zstd => ("zstd", magic::ZSTD, magic::UNPACK_ZSTD),
            #[cfg(feature = "xz")]
            Self::Xz => ("xz", magic::XZ, "xz -dc"),
            #[cfg(feature = "bzip2")]
            Self::Bzip2 => ("bzip2", magic::BZIP2, "bzip2 -dc"),
        }
    }

    fn open<R: BufRead>(self, archive: R) -> io::Result<Member<R>> {
        Ok(match self {
            #[cfg(feature = "gzip")]
            Self::Gzip => Member::Gzip(flate2::bufread::GzDecoder::new(archive)),
            #[cfg(feature = "zstd")]
            Self::Zstd => {
                let mut decoder = zstd::stream::raw::Decoder::new()?;
                decoder.set_parameter(zstd::stream::raw::DParameter::WindowLogMax(MEMORY_BITS))?;
                let mut frame = zstd::stream::zio::Reader::new(archive, decoder);
                frame.set_single_frame();
                Member::Zstd(frame)
            }
            #[cfg(feature = "xz")]
            Self::Xz => {
                let stream = liblzma::stream::Stream::new_stream_decoder(1 << MEMORY_BITS, 0)?;
                Member::Xz(liblzma::bufread::XzDecoder::new_stream(archive, stream))
            }
            #[cfg(feature = "bzip2")]
            Self::Bzip2 => Member::Bzip2(bzip2::bufread::BzDecoder::new(archive)),
        })
    }
}

impl<R: BufRead> Member<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Unopened(_) => Ok(0),
            #[cfg(feature = "gzip")]
            Self::Gzip(decoder) => decoder.read(buffer),
            #[cfg(feature = "zstd")]
            Self::Zstd(decoder) => decoder.read(buffer),
            #[cfg(feature = "xz")]
            Self::Xz(decoder) => decoder.read(buffer),
            #[cfg(feature = "bzip2")]
            Self::Bzip2(decoder) => decoder.read(buffer),
        }
    }

    fn into_rest(self) -> R {
        match self {
            Self::Unopened(archive) => archive,
            #[cfg(feature = "gzip")]
            Self::Gzip(decoder) => decoder.into_inner(),
            #[cfg(feature = "zstd")]
            Self::Zstd(decoder) => decoder.into_inner(),
            #[cfg(feature = "xz")]
            Self::Xz(decoder) => decoder.into_inner(),
            #[cfg(feature = "bzip2")]
            Self::Bzip2(decoder) => decoder.into_inner(),
        }
    }
}

impl<R: Read> Members<R> {
    pub(super) fn new(compression: Compression, archive: R) -> Self {
        let archive = BufReader::with_capacity(32 * 1024, Marking(archive));
        Self { compression, member: Some(Member::Unopened(archive)) }
    }

    fn next_member(&mut self) -> io::Result<()> {
        let Some(mut archive) = self.member.take().map(Member::into_rest) else { return Ok(()) };
        let (name, starts, _) = self.compression.traits();
        loop {
            match archive.fill_buf()?.first() {
                None => return Ok(()),
                Some(0 | b'\n' | b'\r') => archive.consume(1),
                Some(byte) if starts.iter().any(|magic| magic.allows(&[*byte])) => break,
                Some(_) => {
                    return Err(bad_archive(format!("other data follows the {name} archive")));
                }
            }
        }
        self.member = Some(self.compression.open(archive)?);
        Ok(())
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            match member.read(buffer).map_err(|error| explained(self.compression, error))? {
                0 if !buffer.is_empty() => self.next_member()?,
                length => return Ok(length),
            }
        }
        Ok(0)
    }
}

impl<R: Read> Read for Marking<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| InputError::from(error).into())
    }
}

fn explained(compression: Compression, error: io::Error) -> io::Error {
    if error.get_ref().is_some_and(|inner| inner.is::<InputError>()) {
        return error;
    }
    let ((name, _, command), cause) = (compression.traits(), error.to_string());
    if cause.contains("memory") {
        let reason = format!(
            "the {name} archive needs over 128 MiB of memory to unpack; pipe it in with `{command}`"
        );
        return InputError::new(InputErrorKind::Unsupported, reason).into();
    }
    bad_archive(match error.kind() {
        io::ErrorKind::UnexpectedEof => format!("the {name} archive is truncated"),
        _ => format!("the {name} archive is damaged: {cause}"),
    })
}

fn bad_archive(reason: String) -> io::Error {
    InputError::new(InputErrorKind::BadArchive, reason).into()
}
