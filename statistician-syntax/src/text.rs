//! Blanks, and places in text.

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

/// Whether a placeholder with a `?` reads this text as no value.
#[inline]
pub fn is_missing(text: &[u8]) -> bool {
    matches!(text, [] | [b'-'])
}

/// Drops the spaces and tabs around a rule or a line.
#[inline]
pub fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if *first > b' ' && *last > b' ' => text,
        _ => text.trim_matches([' ', '\t']),
    }
}
