//! Blanks and places in text, and how text is scanned and shown.

pub mod caret;
pub mod spelling;
pub mod swar;

/// A range of bytes in a rule or a line.
pub type Span = std::ops::Range<usize>;

/// Whether a run of spaces in a rule matches this byte.
#[inline]
pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// The length of the run of blanks at `at`.
#[inline]
pub fn blanks_at(line: &[u8], at: usize) -> usize {
    line[at..].iter().take_while(|byte| is_blank(**byte)).count()
}

/// The end of the LF, CRLF or lone CR at `at`, if there is one.
pub fn after_line_break(line: &[u8], at: usize) -> Option<usize> {
    match line[at..] {
        [b'\r', b'\n', ..] => Some(at + 2),
        [b'\r' | b'\n', ..] => Some(at + 1),
        _ => None,
    }
}

/// Whether a placeholder with a `?` reads this text as no value.
#[inline]
pub fn is_missing(text: &[u8]) -> bool {
    matches!(text, [] | [b'-'])
}

/// Drops the spaces and tabs around a text.
#[inline]
pub fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if *first > b' ' && *last > b' ' => text,
        _ => text.trim_matches([' ', '\t']),
    }
}

/// Drops the blanks around a rule or a line, and the line end that `read_line` leaves.
#[inline]
pub fn trim_line(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if *first > b' ' && *last > b' ' => text,
        _ => trim_line_slowly(text),
    }
}

#[inline(never)]
fn trim_line_slowly(text: &str) -> &str {
    text.trim_end_matches([' ', '\t', '\r', '\n']).trim_start_matches([' ', '\t'])
}
