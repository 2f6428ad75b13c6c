//! Makes plain text of one line: bytes that are not UTF-8, and terminal sequences.

use std::borrow::Cow;

pub(in crate::input) const ESCAPE: u8 = 0x1b;

/// The line as text. It is borrowed exactly if it was valid UTF-8.
pub(super) fn decode(line: &[u8], may_be_legacy: bool) -> Cow<'_, str> {
    match str::from_utf8(line) {
        Ok(text) => text.into(),
        #[cfg(feature = "encoding")]
        Err(_) if may_be_legacy => {
            let legacy = |bytes| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0;
            let parts = line
                .utf8_chunks()
                .flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]);
            parts.collect::<String>().into()
        }
        Err(_) => {
            debug_assert!(!may_be_legacy);
            String::from_utf8_lossy(line)
        }
    }
}

/// Appends `line` without its colour and control sequences.
pub(in crate::input) fn push_plain(mut line: &str, text: &mut String) {
    while let Some(escape) = memchr::memchr(ESCAPE, line.as_bytes()) {
        text.push_str(&line[..escape]);
        line = &line[escape + 1..];
        line = &line[sequence_length(line.as_bytes())..];
    }
    text.push_str(line);
}

/// The plain text of a line that was cut, without a character or a sequence that the cut may split.
pub(super) fn settled_start(line: &[u8], may_be_legacy: bool) -> String {
    let mut text = String::new();
    push_plain(&decode(&line[..settled_length(line)], may_be_legacy), &mut text);
    text
}

/// The bytes of that text, before they are made plain.
pub(super) fn settled_length(mut line: &[u8]) -> usize {
    // Twice, because half a UTF-16 pair and half a unit are two faults.
    for _ in 0..2 {
        let invalid = line.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
        line = &line[..line.len() - invalid];
    }
    let escapes = memchr::memrchr_iter(ESCAPE, line).take(2);
    escapes.filter(|at| is_unfinished(&line[at + 1..])).last().unwrap_or(line.len())
}

/// Whether more bytes could make a whole sequence of all that follows an escape.
fn is_unfinished(rest: &[u8]) -> bool {
    match rest {
        [b'[', inner @ ..] => inner.iter().all(|byte| matches!(byte, 0x20..=0x3f)),
        [b']' | b'P' | b'X' | b'^' | b'_', inner @ ..] => {
            memchr::memchr2(0x07, ESCAPE, inner).is_none_or(|at| inner[at..] == [ESCAPE])
        }
        _ => rest.iter().all(|byte| matches!(byte, 0x21..=0x2f)),
    }
}

/// The length of an ECMA-48 sequence after its escape. What is not a whole sequence stays as text.
fn sequence_length(rest: &[u8]) -> usize {
    let end_of = |from: usize, inner: fn(&u8) -> bool, last: fn(&u8) -> bool| {
        let at = from + rest[from..].iter().take_while(|byte| inner(byte)).count();
        rest.get(at).is_some_and(last).then_some(at + 1)
    };
    match rest.first() {
        Some(b'[') => {
            end_of(1, |byte| matches!(byte, 0x20..=0x3f), |byte| matches!(byte, 0x40..=0x7e))
        }
        // A title or a link ends with a bell, or with `ESC \`, which is a sequence of its own.
        Some(b']' | b'P' | b'X' | b'^' | b'_') => {
            memchr::memchr2(0x07, ESCAPE, rest).and_then(|at| match rest[at..] {
                [0x07, ..] => Some(at + 1),
                [_, b'\\', ..] => Some(at),
                _ => None,
            })
        }
        _ => end_of(0, |byte| matches!(byte, 0x21..=0x2f), |byte| matches!(byte, 0x30..=0x7e)),
    }
    .unwrap_or(0)
}
