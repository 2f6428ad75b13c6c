//! The ways to cut the next column of a header from the start of a line, and the result for many.

use std::collections::BTreeMap;

use statistician_syntax::trim;

use crate::suggest::rule_text::escaped;
use crate::suggest::vocabulary::is_level;

const BLANKS: [char; 2] = [' ', '\t'];
/// Of a column that only a later separator ends.
const MAX_BYTES: usize = 100;

/// `[main] up` has the text `main` in the frame `[` and `] `, and the rest `up`.
#[derive(Clone, Debug)]
pub(super) struct Cell<'l> {
    pub open: &'l str,
    pub text: &'l str,
    /// With one space for any blanks.
    pub close: String,
    pub rest: &'l str,
}

/// The item that occurs most often, and how often.
pub(super) fn commonest<T: Ord>(items: impl Iterator<Item = T>) -> Option<(T, usize)> {
    let mut counts = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_insert(0) += 1);
    counts.into_iter().max_by_key(|entry| entry.1)
}

/// What ends a column, perhaps after one of the `closers`, and the text after that.
pub(super) fn separator<'l>(text: &'l str, closers: &[&str]) -> Option<(String, &'l str)> {
    let closer = closers.iter().find(|closer| text.starts_with(**closer)).map_or(0, |it| it.len());
    let (marks, rest) =
        text.split_at(closer + usize::from(text[closer..].starts_with([':', ',', ';', '|'])));
    let after_blanks = rest.trim_start_matches(BLANKS);
    match after_blanks.len() < rest.len() || rest.is_empty() && !marks.ends_with('|') {
        true => Some((format!("{marks} "), after_blanks)),
        false => (!marks.is_empty()).then(|| (marks.into(), rest)),
    }
}

/// Text in brackets, which may nest.
pub(super) fn bracketed(line: &str) -> Option<Cell<'_>> {
    let (open, close) =
        [("[", "]"), ("(", ")"), ("<", ">")].into_iter().find(|it| line.starts_with(it.0))?;
    let mut depth = 0;
    let end = line.bytes().position(|byte| {
        depth += i32::from([byte] == open.as_bytes()) - i32::from([byte] == close.as_bytes());
        depth == 0
    })?;
    let (close, rest) = separator(&line[end..], &[close])?;
    Some(Cell { open, text: &line[1..end], close, rest })
}

/// Text up to a blank, without a key before it or a colon after it.
pub(super) fn word(line: &str) -> Option<Cell<'_>> {
    let whole = &line[..line.find(BLANKS)?];
    let is_key =
        |key: &str| !key.is_empty() && key.bytes().all(|it| it.is_ascii_alphabetic() || it == b'_');
    let start = whole.find('=').filter(|at| is_key(&whole[..*at])).map_or(0, |at| at + 1);
    let end = whole.strip_suffix([':', ',']).filter(|it| it.len() > start).unwrap_or(whole).len();
    let (text, (close, rest)) = (&line[start..end], separator(&line[end..], &[])?);
    (!text.is_empty() && !text.starts_with('"')).then(|| Cell {
        open: &line[..start],
        text,
        close,
        rest,
    })
}

/// A level with the next column hard after it, as in `INFO:root:` or `D/Tag`.
pub(super) fn tight_level(line: &str) -> Option<Cell<'_>> {
    let (text, after) = line.split_at(line.find([':', '/'])?);
    let (close, rest) = after.split_at(1);
    (is_level(text) && rest.starts_with(|next: char| next.is_ascii_alphabetic() || next == '_'))
        .then(|| Cell { open: "", text, close: close.into(), rest })
}

/// At most so many words, up to a sign.
pub(super) fn until<'l>(line: &'l str, sign: &str, words: usize) -> Option<Cell<'l>> {
    let (text, after) = line.split_once(sign)?;
    let rest = after.trim_start_matches(BLANKS);
    let close = format!("{sign}{}", if rest.len() < after.len() && sign == "|" { " " } else { "" });
    (text.len() <= MAX_BYTES && text.split_ascii_whitespace().count() <= words).then(|| Cell {
        open: "",
        text: if sign == "|" { text } else { trim(text) },
        close,
        rest,
    })
}

/// The cells of a column that have its commonest frame. There is at least one.
pub(super) struct Cells<'l>(Vec<Cell<'l>>);

impl<'l> Cells<'l> {
    /// `None` unless that many have the frame.
    pub fn of(mut all: Vec<Cell<'l>>, at_least: usize) -> Option<Self> {
        // Blanks after a bracket may come and go with a later column.
        let frame = |cell: &Cell<'l>| (cell.open, cell.close.trim_end().to_owned());
        let (best, count) = commonest(all.iter().map(frame))?;
        all.retain(|cell| frame(cell) == best);
        (count >= at_least).then_some(Self(all))
    }

    pub fn first(&self) -> &Cell<'l> {
        &self.0[0]
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|cell| trim(cell.text))
    }

    /// Whether nine in ten pass.
    pub fn most(&self, test: impl Fn(&str) -> bool) -> bool {
        self.texts().filter(|text| test(text)).count() * 10 >= self.0.len() * 9
    }

    pub fn is_constant(&self) -> bool {
        self.texts().all(|text| text == trim(self.0[0].text))
    }

    pub fn is_bare(&self) -> bool {
        self.0[0].open.is_empty() && self.0[0].close == " "
    }

    pub fn key(&self) -> Option<&str> {
        self.0[0].open.strip_suffix('=')
    }

    /// `word`, unless that would run on over a bracket or a bar.
    pub fn word_type(&self) -> &'static str {
        let Cell { open, close, .. } = &self.0[0];
        let is_word = close.ends_with(' ')
            && !close.contains('|')
            && (open.is_empty() || self.key().is_some());
        if is_word { ":word" } else { "" }
    }

    /// A piece of rule in the cells' frame, with room for their padding.
    pub fn framed(&self, inside: &str) -> String {
        let pad = |has: fn(&Cell<'_>) -> bool| if self.0.iter().any(has) { "[ ]" } else { "" };
        let left =
            if inside.starts_with("[ ]") { "" } else { pad(|cell| cell.text.starts_with(' ')) };
        let right = pad(|cell| cell.text.ends_with(' '));
        let Cell { open, close, .. } = &self.0[0];
        let close = match self.0.iter().all(|cell| cell.close == *close) {
            true => escaped(close),
            false => escaped(close.trim_end()) + "[ ]",
        };
        format!("{}{left}{inside}{right}{close}", escaped(open))
    }
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn is_capitals(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_uppercase())
}
