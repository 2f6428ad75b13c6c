//! Draws text with carets under a part of it: the one renderer for rustc, the library and the
//! command.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use crate::text::Span;

/// The most columns of text shown, which leaves an 80-column terminal room for a margin.
const WINDOW: usize = 68;
/// The most columns that the marked part may take of those.
const MARKED: usize = 44;

/// Whether a terminal would act on this character, or reorder text because of it.
pub fn is_unprintable(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Spells out the characters that a terminal would act on, and shows a tab as a space.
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
