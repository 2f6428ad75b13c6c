//! What a line of a table is.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::input::Line;

pub(crate) enum Event<'e> {
    Blank(Line<'e>),
    /// A title, a ruler, a comment, or the same header again.
    Passed(Line<'e>),
    /// A row that does not fit its header.
    Unfit(Line<'e>),
    /// The rows that follow have these columns.
    Header(Line<'e>, &'e [Column]),
    Row(Line<'e>, Cells<'e>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Column {
    pub name: String,
    /// The type that the header gives it, as a rule would write that.
    pub ty: Option<&'static str>,
}

/// A row, with one cell for each column of its header.
#[derive(Clone, Copy)]
pub(crate) struct Cells<'c> {
    pub(super) text: &'c str,
    pub(super) spans: &'c [Range<usize>],
}

impl<'c> Cells<'c> {
    /// An empty cell has no value.
    #[inline]
    pub fn get(&self, column: usize) -> Option<&'c str> {
        self.text.get(self.spans.get(column)?.clone()).filter(|text| !text.is_empty())
    }
}

/// A header's text as the name of a field: `%CPU` is `cpu`, and `Mounted on` is `mounted_on`.
pub(crate) fn column_name(header: &str) -> String {
    let words = header.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_lowercase()
}

/// Columns with distinct names. One whose header has no letter or digit is named by its number.
pub(super) fn columns<'h>(headers: impl Iterator<Item = &'h str>) -> Vec<Column> {
    let (mut columns, mut taken) = (Vec::new(), HashSet::new());
    let mut repeats: HashMap<String, usize> = Default::default();
    for (header, number) in headers.zip(1..) {
        let stem = Some(column_name(header)).filter(|name| !name.is_empty());
        let stem = stem.unwrap_or_else(|| format!("column_{number}"));
        let mut name = stem.clone();
        while !taken.insert(name.clone()) {
            let count = repeats.entry(stem.clone()).and_modify(|count| *count += 1).or_insert(2);
            name = format!("{stem}_{count}");
        }
        columns.push(Column { name, ty: None });
    }
    columns
}

/// The places of the text between separators.
#[inline]
pub(super) fn split(text: &str, separator: u8, spans: &mut Vec<Range<usize>>) {
    let mut start = 0;
    spans.clear();
    let mut cut = |at: usize| spans.push(std::mem::replace(&mut start, at + 1)..at);
    // Cells are short, so a search for each would cost more than it saves.
    let (words, rest) = text.as_bytes().as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        const LOW_BITS: u64 = u64::from_ne_bytes([0x7f; 8]);
        let differences = u64::from_le_bytes(*word) ^ u64::from_ne_bytes([separator; 8]);
        let mut found = !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS);
        while found != 0 {
            cut(index * 8 + found.trailing_zeros() as usize / 8);
            found &= found - 1;
        }
    }
    for (index, _) in rest.iter().enumerate().filter(|(_, byte)| **byte == separator) {
        cut(words.len() * 8 + index);
    }
    cut(text.len());
}

/// A line that is held back.
#[derive(Clone, Debug)]
pub(super) struct HeldLine {
    /// It has no text.
    line: Line<'static>,
    pub text: String,
}

impl HeldLine {
    pub fn of(line: Line<'_>) -> Self {
        let Line { number, count, flaw, .. } = line;
        Self { line: Line { count, flaw, ..Line::new(number, "") }, text: line.text.into() }
    }

    pub fn line(&self) -> Line<'_> {
        Line { text: &self.text, ..self.line }
    }
}
