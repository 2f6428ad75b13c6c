//! Tells the lines of UTF-8 that another program has appended to a UTF-16 file.
//!
//! Every line of UTF-16 has a NUL, in its line end if nowhere else, and no line of UTF-8 has one.
//! But ideographs in UTF-16 can pass for ASCII and a line end, so the first line needs more proof.

use memchr::{memchr, memrchr};

use super::sniff::{Form, is_control, is_utf8};

/// The most bytes that are looked at.
const SAMPLE: usize = 4096;

/// What stands before a line of a UTF-16 file.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub form: Form,
    pub follows_utf8: bool,
}

/// Whether the line at the start of `rest` is UTF-8, or `None` until there is more to see.
pub(super) fn is_utf8_line(rest: &[u8], has_ended: bool, context: Context) -> Option<bool> {
    let sample = &rest[..rest.len().min(SAMPLE)];
    let is_little = context.form == Form::Utf16Le;
    let is_plain = |text: &[u8]| is_utf8(text) && !text.iter().any(|byte| is_control(*byte));
    if rest.starts_with(if is_little { b"\xff\xfe" } else { b"\xfe\xff" }) {
        return Some(false);
    }
    if let Some(nul) = memchr(0, sample) {
        // UTF-16 goes on there, so only whole lines before it can be UTF-8.
        let before = &sample[..nul.saturating_sub(usize::from(is_little))];
        let Some(end) = memrchr(b'\n', before) else { return Some(false) };
        return Some(context.follows_utf8 || has_words(&before[..end]) && is_plain(&before[..end]));
    }
    if context.follows_utf8 && sample.split_last().is_some_and(|(_, all)| all.contains(&b'\n')) {
        return Some(true);
    }
    if sample.len() < SAMPLE && !has_ended {
        return None;
    }
    let has_lines = match memchr(b'\n', sample) {
        None | Some(0 | 1) => false,
        // It may be the first half of a line end that is still being written.
        Some(end) if is_little && end % 2 == 0 && end + 1 == sample.len() => false,
        Some(_) if sample.len() < SAMPLE => sample.ends_with(b"\n"),
        Some(_) => {
            // Not a long line of kana and ideographs.
            let mut high_bytes = sample.iter().skip(usize::from(is_little)).step_by(2);
            high_bytes.any(|byte| !matches!(byte, 0x30 | 0x4e..=0x9f))
        }
    };
    Some((context.follows_utf8 || has_lines || has_words(sample)) && is_plain(sample))
}

fn has_words(text: &[u8]) -> bool {
    text.windows(3).any(|three| {
        let sides = [three[0], three[2]];
        three[1] == b' '
            && sides.iter().all(|side| side.is_ascii_graphic() || !side.is_ascii())
            && sides.iter().any(u8::is_ascii_alphanumeric)
    })
}
