//! Tells from its first bytes what an input is.

use super::magic::{self, refusal};
use crate::input::error::InputError;

/// The most bytes that are looked at.
const SAMPLE: usize = 4096;

/// The encodings that can be recognised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// Or whatever else keeps ASCII as it is.
    Utf8,
    Utf16Le,
    Utf16Be,
}

const MARKS: [(&[u8], Form); 3] =
    [(b"\xef\xbb\xbf", Form::Utf8), (b"\xff\xfe", Form::Utf16Le), (b"\xfe\xff", Form::Utf16Be)];

/// The first bytes of an input, while they are too few to tell. Each question about them is answered
/// with `None` until there are enough, or the input has ended.
#[derive(Default)]
pub(super) struct Head {
    pub bytes: Vec<u8>,
    /// Whether they are known to have no magic number.
    is_checked: bool,
    /// How many of them have proved too few for a guess.
    judged: usize,
}

impl Head {
    /// Refuses the formats that are known not to be text, and says whether there is a byte-order mark.
    pub fn has_mark(&mut self, has_ended: bool) -> Result<Option<bool>, InputError> {
        if !self.is_checked {
            magic::check(&self.bytes)?;
            if !has_ended && magic::is_undecided(&self.bytes) {
                return Ok(None);
            }
            self.is_checked = true;
        }
        // Log rotation leaves NULs before the text. They go in pairs, to keep UTF-16 aligned.
        let zeros = self.bytes.iter().take_while(|byte| **byte == 0).count();
        self.bytes.drain(..zeros / 2 * 2);
        if self.marked_form().is_some() {
            return Ok(Some(true));
        }
        let may_grow = self.bytes == [0] || MARKS.iter().any(|it| it.0.starts_with(&self.bytes));
        Ok((has_ended || !may_grow).then_some(false))
    }

    pub fn marked_form(&self) -> Option<Form> {
        MARKS.iter().find(|mark| self.bytes.starts_with(mark.0)).map(|mark| mark.1)
    }

    /// Judges input without a mark by its first lines, and by as few as will do.
    pub fn guessed_form(&mut self, has_ended: bool) -> Result<Option<Form>, InputError> {
        let sample = &self.bytes[..self.bytes.len().min(SAMPLE)];
        while self.judged < sample.len() {
            self.judged += 1;
            if let start @ ([.., b'\n' | b'\r'] | [.., b'\n' | b'\r', 0]) = &sample[..self.judged]
                && let Some(form) = evident_form(start)
            {
                return Ok(Some(form));
            }
        }
        if sample.len() < SAMPLE && !has_ended {
            return Ok(None);
        }
        if sample.get(257..262) == Some(b"ustar") && sample.contains(&0) {
            return Err(refusal("a tar archive", Some("tar -xOf")));
        }
        match utf16_form(sample) {
            None if is_binary(sample) => Err(refusal("binary data", None)),
            form => Ok(form.or(Some(Form::Utf8))),
        }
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
