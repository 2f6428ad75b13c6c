//! Unpacks and transcodes an input.

use std::io::{self, Read};

#[cfg(feature = "encoding")]
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

#[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
use super::archive::{Compression, Members};
use super::error::{InputError, InputErrorKind};
use super::peek::Peek;
use super::sniff::{self, Form};
#[cfg(feature = "encoding")]
use super::transcode::Transcoder;

/// The encoding that the caller named.
#[cfg(feature = "encoding")]
pub(super) type Named = &'static Encoding;
#[cfg(not(feature = "encoding"))]
pub(super) type Named = std::convert::Infallible;

/// An input as bytes that should be UTF-8.
pub(super) struct Source<R> {
    unpacked: Peek<Unpacked<R>>,
    #[cfg(feature = "encoding")]
    transcoder: Option<Transcoder>,
    /// Whether bytes that are not UTF-8 may be Windows-1252.
    pub may_be_legacy: bool,
}

enum Unpacked<R> {
    Plain(Peek<R>),
    #[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
    Archive(Box<Members<Peek<R>>>),
}

impl<R: Read> Source<R> {
    /// Reads as much of the input as it takes to tell what it is.
    pub fn open(reader: R, named: Option<Named>) -> Result<Self, InputError> {
        let mut unpacked = Peek::new(Unpacked::new(Peek::new(reader)));
        let form = match sniff::marked_form(&mut unpacked)? {
            None if named.is_none() => Some(sniff::guessed_form(&mut unpacked)?),
            marked => marked,
        };
        Self::decoding(unpacked, form, named)
    }

    #[cfg(feature = "encoding")]
    fn decoding(
        unpacked: Peek<Unpacked<R>>,
        form: Option<Form>,
        named: Option<Named>,
    ) -> Result<Self, InputError> {
        let encoding = match form {
            Some(Form::Utf8) => UTF_8,
            Some(Form::Utf16Le) => UTF_16LE,
            Some(Form::Utf16Be) => UTF_16BE,
            None => named.unwrap_or(UTF_8),
        };
        let transcoder = (encoding != UTF_8).then(|| Transcoder::new(encoding));
        Ok(Self { unpacked, transcoder, may_be_legacy: form == Some(Form::Utf8) })
    }

    #[cfg(not(feature = "encoding"))]
    fn decoding(
        unpacked: Peek<Unpacked<R>>,
        form: Option<Form>,
        _: Option<Named>,
    ) -> Result<Self, InputError> {
        if form != Some(Form::Utf8) {
            let reason = "the input is in UTF-16, which needs statistician's `encoding` feature";
            return Err(InputError::new(InputErrorKind::Unsupported, reason.into()));
        }
        Ok(Self { unpacked, may_be_legacy: false })
    }

    pub fn is_transcoded(&self) -> bool {
        #[cfg(feature = "encoding")]
        return self.transcoder.is_some();
        #[cfg(not(feature = "encoding"))]
        false
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        #[cfg(feature = "encoding")]
        if let Some(transcoder) = &mut self.transcoder {
            return transcoder.read(&mut self.unpacked, buffer);
        }
        self.unpacked.read(buffer)
    }
}

/// The encoding with a WHATWG label, such as `latin1` or `shift_jis`.
#[cfg(feature = "encoding")]
pub(super) fn named(label: &str) -> Result<Named, InputError> {
    // `latin-1` and `utf16le` are how many tools spell them.
    let respelt = [
        label.to_owned(),
        label.replace(['-', '_'], ""),
        label.to_lowercase().replace("utf16", "utf-16"),
    ];
    respelt.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes())).ok_or_else(|| {
        let label = statistician_syntax::caret::head(label, 40);
        let reason = format!("unknown encoding `{label}`; use a name such as utf-8, utf-16le, windows-1251 or shift_jis");
        InputError::new(InputErrorKind::UnknownEncoding, reason)
    })
}

/// The bytes of an input, unpacked if it is compressed.
pub fn unpacked<R: Read>(reader: R) -> impl Read {
    Unpacked::new(Peek::new(reader))
}

impl<R: Read> Unpacked<R> {
    #[cfg_attr(
        not(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd")),
        expect(unused_mut)
    )]
    fn new(mut input: Peek<R>) -> Self {
        #[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
        if let Some(compression) = Compression::of(&mut input) {
            return Self::Archive(Box::new(Members::new(compression, input)));
        }
        Self::Plain(input)
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain(input) => input.read(buffer),
            #[cfg(any(feature = "bzip2", feature = "gzip", feature = "xz", feature = "zstd"))]
            Self::Archive(members) => members.read(buffer),
        }
    }
}
