//! The files that are known by their first bytes not to be text.

use crate::input::error::{InputError, InputErrorKind};

/// The first bytes of a file, each between that of `least` and that of `most`.
#[derive(Clone, Copy)]
pub(super) struct Magic {
    least: &'static [u8],
    most: &'static [u8],
}

pub(super) const GZIP: &[Magic] = &[exactly(b"\x1f\x8b")];
/// A frame of data, or one that is to be skipped, as pzstd starts with.
pub(super) const ZSTD: &[Magic] =
    &[exactly(b"\x28\xb5\x2f\xfd"), Magic { least: b"\x50*M\x18", most: b"\x5f*M\x18" }];
pub(super) const XZ: &[Magic] = &[exactly(b"\xfd7zXZ\0")];
/// Three letters could be text, so this also asks for the mark of a block, or of the end.
pub(super) const BZIP2: &[Magic] = &[
    Magic { least: b"BZh11AY", most: b"BZh91AY" },
    Magic { least: b"BZh1\x17rE", most: b"BZh9\x17rE" },
];

/// Without `--long`, zstd too refuses a window of over 128 MiB.
pub(super) const UNPACK_ZSTD: &str = "zstd -dc --long=31";

/// How each format starts, what it is, and a command that reads it as text.
const FORMATS: &[(&[Magic], &str, Option<&str>)] = &[
    (GZIP, "compressed with gzip", Some("gzip -dc")),
    (ZSTD, "compressed with zstd", Some(UNPACK_ZSTD)),
    (XZ, "compressed with xz", Some("xz -dc")),
    (BZIP2, "compressed with bzip2", Some("bzip2 -dc")),
    (&[exactly(b"\x04\x22\x4d\x18")], "compressed with lz4", Some("lz4 -dc")),
    (&[exactly(b"\x1f\x9d")], "compressed with compress", Some("uncompress -c")),
    (&[exactly(b"PK\x03\x04"), exactly(b"PK\x05\x06")], "a zip archive", Some("unzip -p")),
    (&[exactly(b"7z\xbc\xaf\x27\x1c")], "a 7-Zip archive", Some("7z x -so")),
    (&[exactly(b"LPKSHHRH")], "a binary systemd journal", Some("journalctl --file")),
    (&[exactly(b"ElfFile\0")], "a binary Windows event log", None),
    (&[exactly(b"SQLite format 3\0")], "a binary SQLite database", None),
    (&[exactly(b"PAR1\x15")], "a binary Parquet file", None),
    (&[exactly(b"\x7fELF")], "a binary executable", None),
    (&[exactly(b"%PDF-")], "a binary PDF document", None),
    (&[exactly(b"\x89PNG")], "a binary PNG image", None),
    (
        &[exactly(b"\xff\xfe\0\0"), exactly(b"\0\0\xfe\xff")],
        "in UTF-32",
        Some("iconv -f UTF-32 -t UTF-8"),
    ),
];

const fn exactly(bytes: &'static [u8]) -> Magic {
    Magic { least: bytes, most: bytes }
}

impl Magic {
    /// Whether `head` fits, as far as it goes.
    pub fn allows(&self, head: &[u8]) -> bool {
        let mut bounds = head.iter().zip(self.least).zip(self.most);
        bounds.all(|((byte, least), most)| (least..=most).contains(&byte))
    }

    pub fn starts(&self, head: &[u8]) -> bool {
        head.len() >= self.least.len() && self.allows(head)
    }
}

/// Whether more bytes could make `head` the start of one of these formats. No more are waited for
/// than that, so that a live pipe is not held up.
pub(super) fn is_undecided(head: &[u8]) -> bool {
    let is_open = |magic: &Magic| head.len() < magic.least.len() && magic.allows(head);
    FORMATS.iter().any(|format| format.0.iter().any(is_open))
}

/// Refuses an input that starts as one of these formats.
pub(super) fn check(head: &[u8]) -> Result<(), InputError> {
    match FORMATS.iter().find(|format| format.0.iter().any(|magic| magic.starts(head))) {
        Some((_, what, reader)) => Err(refusal(what, *reader)),
        None => Ok(()),
    }
}

pub(super) fn refusal(what: &str, reader: Option<&str>) -> InputError {
    let reason = match reader {
        Some(command) => format!(
            "the input is {what}, which cannot be read directly; pipe it in with `{command}`"
        ),
        None => format!("the input is {what}, not text"),
    };
    InputError::new(InputErrorKind::Unsupported, reason)
}
