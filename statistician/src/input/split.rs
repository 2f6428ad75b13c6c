//! Line ends: LF, CRLF and a lone CR.

use memchr::{memchr, memchr_iter, memchr2};

use super::line::Line;

/// The first line of `bytes`, as its length without and with its line end.
#[inline(always)]
pub(super) fn first_line(bytes: &[u8]) -> (usize, usize) {
    match memchr2(b'\n', b'\r', bytes) {
        Some(end) if bytes[end..].starts_with(b"\r\n") => (end, end + 2),
        Some(end) => (end, end + 1),
        None => (bytes.len(), bytes.len()),
    }
}

/// Takes the first line off `text`, without its line end or byte-order marks.
#[inline(always)]
pub(super) fn take_line<'t>(text: &mut &'t str) -> Option<&'t str> {
    let first_byte = *text.as_bytes().first()?;
    let (end, next) = first_line(text.as_bytes());
    let line = &text[..end];
    *text = &text[next..];
    Some(if first_byte.is_ascii() { line } else { line.trim_start_matches('\u{feff}') })
}

/// The lines of `text`, without line ends or byte-order marks.
#[inline]
pub(crate) fn split_lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || take_line(&mut text))
}

/// The same, where the first has this number.
#[inline]
pub(crate) fn numbered_lines(mut text: &str, mut number: u64) -> impl Iterator<Item = Line<'_>> {
    std::iter::from_fn(
        #[inline(always)]
        move || {
            let line = Line::new(number, take_line(&mut text)?);
            number += 1;
            Some(line)
        },
    )
}

/// Cuts `text` into blocks of whole lines, each but the last of at least `size` bytes.
#[cfg(feature = "threads")]
pub(crate) fn split_blocks(mut text: &str, size: usize) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let least = size.min(text.len());
        let block;
        (block, text) = text.split_at(least + first_line(&text.as_bytes()[least..]).1);
        (!block.is_empty()).then_some(block)
    })
}

pub(super) fn count_lines(bytes: &[u8]) -> usize {
    let is_lone = |at: &usize| bytes.get(at + 1) != Some(&b'\n');
    let lone_returns =
        memchr(b'\r', bytes).map_or(0, |_| memchr_iter(b'\r', bytes).filter(is_lone).count());
    let is_unended = !matches!(bytes.last(), None | Some(b'\n' | b'\r'));
    memchr_iter(b'\n', bytes).count() + lone_returns + usize::from(is_unended)
}
