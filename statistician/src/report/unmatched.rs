//! The account of lines that made no record.

use std::path::Path;
use std::sync::Arc;

use crate::input::Line;

/// A line that no rule took, or a record of several lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unmatched {
    pub(super) number: u64,
    text: String,
    path: Option<Arc<Path>>,
    is_too_long: bool,
}

impl Unmatched {
    pub(super) fn new(line: Line<'_>, path: Option<&Arc<Path>>) -> Self {
        let (number, is_too_long) = (line.number(), line.is_too_long());
        Self { number, text: line.text().to_owned(), path: path.cloned(), is_too_long }
    }

    /// Its number in its own text or file, counting from 1, blank lines included.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// Its text. For a line that is too long, a note in brackets that says so.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its file, where it was read from one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether it was over the limit on a line's length, and so was skipped.
    pub fn is_too_long(&self) -> bool {
        self.is_too_long
    }
}

/// Adds the lines of a block that has given no record, in order among those of `all[first..]`.
pub(super) fn add_block(
    all: &mut Vec<Unmatched>,
    first: usize,
    block: &mut dyn Iterator<Item = Line<'_>>,
    path: Option<&Arc<Path>>,
) {
    let mut block = block.peekable();
    let start = block.peek().map_or(u64::MAX, Line::number);
    let inside = all[first..].iter().rev().take_while(|line| line.number > start).count();
    let mut inside = all.split_off(all.len() - inside).into_iter().peekable();
    for line in block {
        while let Some(earlier) = inside.next_if(|earlier| earlier.number < line.number) {
            all.push(earlier);
        }
        all.push(Unmatched::new(line, path));
    }
    all.extend(inside);
}

impl AsRef<str> for Unmatched {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

/// What became of the lines read. Each is counted exactly once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LineCounts {
    /// The lines that made a record, with the blank ones inside a record of several.
    pub matched: u64,
    /// The lines that no rule took, and those that were too long.
    pub unmatched: u64,
    /// The lines with nothing but spaces and tabs.
    pub blank: u64,
}

impl LineCounts {
    /// All the lines.
    pub fn total(&self) -> u64 {
        self.matched + self.unmatched + self.blank
    }
}

impl std::ops::AddAssign for LineCounts {
    fn add_assign(&mut self, other: Self) {
        self.matched += other.matched;
        self.unmatched += other.unmatched;
        self.blank += other.blank;
    }
}
