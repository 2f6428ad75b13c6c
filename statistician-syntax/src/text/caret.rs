//! Draws text with carets under a part of it: the one renderer for rustc, the library and the
//! command.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use crate::text::Span;

/// The most columns of text shown, which leaves an 80-column terminal room for a margin.
const WINDOW: usize = 68;
/// The most columns that the marked part may take of those.
const MARKED: usize = 44;

/// Whether a terminal would act on this character, reorder text because of it, or hide it.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// The name of a character that looks like a space or like nothing, but is neither.
pub(crate) fn invisible_name(character: char) -> Option<String> {
    let name = match character {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => "a no-break space",
        '\u{3000}' => "an ideographic space",
        '\u{ad}' => "a soft hyphen",
        '\u{200b}' => "a zero-width space",
        '\u{feff}' => "a byte-order mark",
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            "a direction mark"
        }
        _ if character.is_control() || character.is_ascii() => return None,
        _ if character.is_whitespace() => "a special space",
        _ if is_unprintable(character) => "a zero-width character",
        _ => return None,
    };
    Some(format!("{name} (U+{:04X})", u32::from(character)))
}

/// Text from a line or a rule, short and safe for a terminal.
pub fn quote(text: &str) -> String {
    format!("`{}`", head(text, 40))
}

/// Things of which any would do, as in "expected one of `a`, `b`".
pub(crate) fn one_of(mut things: Vec<String>) -> String {
    const LISTED: usize = 12;
    let more = things.split_off(things.len().min(LISTED)).len();
    match (&things[..], more) {
        ([only], _) => only.clone(),
        (_, 0) => format!("one of {}", things.join(", ")),
        _ => format!("one of {} and {more} more", things.join(", ")),
    }
}

/// Spells out the characters that a terminal would act on or hide, and shows a tab as a space.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\t' => shown.push(' '),
            _ if is_unprintable(character) => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown.into()
}

/// The terminal columns that printable text takes.
pub fn width(text: &str) -> usize {
    text.width()
}

/// The printable start of `text` in at most `columns`, with `…` where it is cut.
pub fn head(text: &str, columns: usize) -> String {
    let near = &text[..text.floor_char_boundary(columns * 8)];
    let mut shown = printable(near).into_owned();
    if near.len() < text.len() || shown.width() > columns {
        while shown.width() >= columns && shown.pop().is_some() {}
        shown.push('…');
    }
    shown
}

/// The printable end of `text` in at most `columns`, with `…` where it is cut.
fn tail(text: &str, columns: usize) -> String {
    let near = &text[text.ceil_char_boundary(text.len().saturating_sub(columns * 8))..];
    let shown = printable(near);
    if near.len() == text.len() && shown.width() <= columns {
        return shown.into_owned();
    }
    let mut ends = shown.char_indices().map(|(at, _)| &shown[at..]);
    format!("…{}", ends.find(|end| end.width() < columns).unwrap_or_default())
}

/// Two lines: `label` and `text`, cut to a window around `span`, then carets under the span.
pub fn draw(label: &str, text: &str, span: &Span) -> String {
    let start = text.floor_char_boundary(span.start);
    let end = text.ceil_char_boundary(span.end.max(start));
    let marked = head(&text[start..end], MARKED);
    let room = WINDOW - marked.width();
    let before = tail(&text[..start], room - head(&text[end..], room / 3).width());
    let after = head(&text[end..], room - before.width());
    let indent = " ".repeat(label.width() + before.width());
    let carets = "^".repeat(marked.width().max(1));
    format!("{label}{before}{marked}{after}\n{indent}{carets}")
}
