//! Tells from its first bytes what an input is.

use std::io::Read;

use super::error::{InputError, InputErrorKind};
use super::peek::Peek;

/// The most bytes that are looked at.
const SAMPLE: usize = 4096;

/// Files that start with these bytes, what they are, and a command that reads them as text.
const MAGIC: &[(&[u8], &str, Option<&str>)] = &[
    (b"\x1f\x8b", "compressed with gzip", Some("gzip -dc")),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", Some("zstd -dc")),
    (b"\xfd7zXZ\0", "compressed with xz", Some("xz -dc")),
    (b"\x04\x22\x4d\x18", "compressed with lz4", Some("lz4 -dc")),
    (b"\x1f\x9d", "compressed with compress", Some("uncompress -c")),
    (b"PK\x03\x04", "a zip archive", Some("unzip -p")),
    (b"PK\x05\x06", "a zip archive", Some("unzip -p")),
    (b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", Some("7z x -so")),
    (b"LPKSHHRH", "a binary systemd journal", Some("journalctl --file")),
    (b"ElfFile\0", "a binary Windows event log", None),
    (b"SQLite format 3\0", "a binary SQLite database", None),
    (b"PAR1\x15", "a binary Parquet file", None),
    (b"\x7fELF", "a binary executable", None),
    (b"%PDF-", "a binary PDF document", None),
    (b"\x89PNG", "a binary PNG image", None),
    (b"\xff\xfe\0\0", "in UTF-32", Some("iconv -f UTF-32 -t UTF-8")),
    (b"\0\0\xfe\xff", "in UTF-32", Some("iconv -f UTF-32 -t UTF-8")),
];

/// The encodings that can be recognised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// Or whatever else keeps ASCII as it is.
    Utf8,
    Utf16Le,
    Utf16Be,
}

/// Refuses the formats that are known not to be text, and returns what a byte-order mark says.
pub(super) fn marked_form(input: &mut Peek<impl Read>) -> Result<Option<Form>, InputError> {
    if let Some((_, what, reader)) = MAGIC.iter().find(|entry| input.starts_with(entry.0)) {
        return Err(refusal(what, *reader));
    }
    if is_bzip2(input) {
        return Err(refusal("compressed with bzip2", Some("bzip2 -dc")));
    }
    // Log rotation leaves NULs before the text. They go in pairs, to keep UTF-16 aligned.
    while input.starts_with(&[0, 0]) {
        let zeros = input.seen.iter().take_while(|byte| **byte == 0).count();
        input.seen.drain(..zeros / 2 * 2);
    }
    let marks: [(&[u8], _); 3] =
        [(b"\xef\xbb\xbf", Form::Utf8), (b"\xff\xfe", Form::Utf16Le), (b"\xfe\xff", Form::Utf16Be)];
    Ok(marks.into_iter().find(|mark| input.starts_with(mark.0)).map(|mark| mark.1))
}

/// Three letters could be text, so this also asks for the mark of a block, or of the end.
pub(super) fn is_bzip2(input: &mut Peek<impl Read>) -> bool {
    let mut starts = (b'1'..=b'9').flat_map(|level| {
        [*b"1AY", *b"\x17rE"].map(|[a, b, c]| [b'B', b'Z', b'h', level, a, b, c])
    });
    starts.any(|start| input.starts_with(&start))
}

/// Judges input without a mark by its first lines, and by as few as will do.
pub(super) fn guessed_form(input: &mut Peek<impl Read>) -> Result<Form, InputError> {
    let mut length = 0;
    while length < SAMPLE && (length < input.seen.len() || input.more()) {
        length += 1;
        let sample = &input.seen[..length];
        if let [.., b'\n' | b'\r'] | [.., b'\n' | b'\r', 0] = sample
            && let Some(form) = evident_form(sample)
        {
            return Ok(form);
        }
    }
    let sample = &input.seen[..length];
    if sample.get(257..262) == Some(b"ustar") && sample.contains(&0) {
        return Err(refusal("a tar archive", Some("tar -xOf")));
    }
    match utf16_form(sample) {
        Some(form) => Ok(form),
        None if is_binary(sample) => Err(refusal("binary data", None)),
        None => Ok(Form::Utf8),
    }
}

fn evident_form(sample: &[u8]) -> Option<Form> {
    // A lone line end may be the first byte of UTF-16.
    let has_text = sample.iter().any(|byte| !matches!(byte, b'\n' | b'\r' | 0));
    let odd = sample.iter().filter(|byte| !byte.is_ascii() || is_control(**byte)).count();
    let is_text = match str::from_utf8(sample) {
        _ if !has_text => return None,
        _ if sample.contains(&0) => return utf16_form(sample),
        Ok(_) => sample.iter().filter(|byte| is_control(**byte)).count() * 4 < sample.len(),
        // Ideographs in UTF-16 pass for ASCII with a few odd bytes, but seldom for words.
        Err(_) => {
            odd * 4 < sample.len()
                && sample.contains(&b' ')
                && !sample.iter().any(|byte| is_control(*byte))
        }
    };
    is_text.then_some(Form::Utf8)
}

/// In UTF-16 every ASCII character, and so every line end, has a NUL on one side.
fn utf16_form(sample: &[u8]) -> Option<Form> {
    if is_utf16(sample, 0) {
        Some(Form::Utf16Le)
    } else {
        is_utf16(sample, 1).then_some(Form::Utf16Be)
    }
}

/// `low` is the place of the low byte in each pair.
fn is_utf16(sample: &[u8], low: usize) -> bool {
    let is_end = |byte: u8| usize::from(matches!(byte, b'\n' | b'\r'));
    let (mut all, mut ascii, mut controls, mut ends, mut stray_ends) = (0, 0, 0, 0, 0);
    for unit in sample.as_chunks::<2>().0 {
        match (unit[low], unit[1 - low]) {
            (0, 0) => continue,
            (byte, 0) => {
                ascii += 1;
                controls += usize::from(is_control(byte));
                ends += is_end(byte);
            }
            (one, other) => stray_ends += is_end(one) + is_end(other),
        }
        all += 1;
    }
    let is_mostly_wide =
        || ends > 0 && ascii * 8 >= all && stray_ends * 8 <= all && !is_utf8_but_for_nuls(sample);
    ascii >= 2 && controls * 16 <= ascii && (ascii * 3 >= all * 2 || is_mostly_wide())
}

fn is_utf8_but_for_nuls(sample: &[u8]) -> bool {
    !sample.iter().any(|byte| is_control(*byte)) && is_utf8(sample)
}

/// The sample may end inside a character.
pub(super) fn is_utf8(sample: &[u8]) -> bool {
    str::from_utf8(sample).err().is_none_or(|error| error.error_len().is_none())
}

/// Control characters alone are no proof: some logs separate their fields with them.
fn is_binary(sample: &[u8]) -> bool {
    let text = || sample.iter().filter(|byte| **byte != 0);
    let controls = text().filter(|byte| is_control(**byte)).count();
    let nul_runs = sample.windows(2).filter(|pair| pair[0] == 0 && pair[1] != 0).count();
    let is_garbled = !is_utf8(sample) || nul_runs > 1 || controls * 2 > text().count();
    controls >= 3 && controls * 25 >= text().count() && is_garbled
}

/// Whether this is a control character that neither text nor a terminal's output has.
pub(super) fn is_control(byte: u8) -> bool {
    matches!(byte, 1..=6 | 14..=26 | 28..=31)
}

fn refusal(what: &str, reader: Option<&str>) -> InputError {
    let reason = match reader {
        Some(command) => format!(
            "the input is {what}, which cannot be read directly; pipe it in with `{command}`"
        ),
        None => format!("the input is {what}, not text"),
    };
    InputError::new(InputErrorKind::Unsupported, reason)
}
