//! The common case of `pairs`, in one pass.

use super::escapes;
use crate::swar::{self, at_most, byte_at, equal};
use crate::text::{Span, blanks_at};
use crate::types::quoted::{quote_or_backslash, quoted_end};
use crate::value::{Pair, keep_last_values};

/// The pairs of a text that has nothing else, in one pass.
#[inline]
pub fn read_logfmt(text: &str) -> Option<Vec<Pair<'_>>> {
    // A bit for the length and the ends of each key, which shows that most lines repeat none.
    let (mut pairs, mut seen, mut may_repeat) =
        (Vec::with_capacity((2 + text.len() / 12).min(32)), [0_u64; 16], false);
    let end = scan_logfmt(
        text.as_bytes(),
        0,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |key, value, has_escapes| {
            let bytes = text.as_bytes();
            let hash = usize::from(bytes[key.start]) * 31
                + usize::from(bytes[key.end - 1]) * 7
                + key.len() * 211;
            may_repeat |= seen[hash / 64 % 16] >> (hash % 64) & 1 == 1;
            seen[hash / 64 % 16] |= 1 << (hash % 64);
            let value = value
                .map(|span| if has_escapes { escapes::go(&text[span]) } else { text[span].into() });
            pairs.push((text[key].into(), value));
        },
    )?;
    if may_repeat {
        keep_last_values(&mut pairs);
    }
    (end == text.len()).then_some(pairs)
}

/// The end of the `key=value` pairs at `at`, unless anything about them is unusual.
///
/// `take` is given each key, its value without quotes, and whether that has escapes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn scan_logfmt(
    line: &[u8],
    at: usize,
    mut take: impl FnMut(Span, Option<Span>, bool),
) -> Option<usize> {
    let mut start = at;
    loop {
        let key = start..swar::find(line, start, |word| at_most(word, b'\'') | equal(word, b'='));
        let has_sign = byte_at(line, key.end) == b'=';
        if key.is_empty() || !has_sign && start == at {
            return None;
        }
        let (mut end, from) = (key.end, key.end + 1);
        if !has_sign {
            take(key, None, false);
        } else if byte_at(line, from) == b'"' {
            let stop = quote_or_backslash(line, from + 1, b'"');
            let is_plain = byte_at(line, stop) == b'"';
            end = if is_plain { stop + 1 } else { quoted_end(line, from, b'"')? };
            take(key, Some(from + 1..end - 1), !is_plain);
        } else if byte_at(line, from) == b'\'' {
            return None;
        } else {
            end = swar::find(line, from, |word| at_most(word, b' '));
            take(key, (end > from).then_some(from..end), false);
        }
        start = match line.get(end..)? {
            [] => return Some(end),
            [b' ', b'!'..=u8::MAX, ..] => end + 1,
            [b' ' | b'\t', ..] => end + blanks_at(line, end),
            _ => return None,
        };
    }
}
