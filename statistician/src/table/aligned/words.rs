//! The words of a line, and where they stand on a terminal.

use std::ops::Range;

use statistician_syntax::caret;

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub bytes: Range<usize>,
    /// Its first column on a terminal, and the one after its last.
    pub start: usize,
    pub end: usize,
    pub is_number: bool,
}

impl Word {
    pub fn overlaps(&self, start: usize, end: usize) -> bool {
        self.start < end && start < self.end
    }

    /// Whether only one blank stands before the next word.
    pub fn is_next_to(&self, next: &Self) -> bool {
        next.start == self.end + 1
    }

    pub fn is_aligned_with(&self, other: &Self) -> bool {
        self.start == other.start || self.end == other.end
    }
}

/// No table has more columns than this, and the last takes the rest of the line.
const MAX_WORDS: usize = 256;
const TAB_STOP: usize = 8;

pub(super) fn words(text: &str) -> Vec<Word> {
    let (mut words, mut at, mut column) = (Vec::new(), 0, 0);
    while at < text.len() && words.len() < MAX_WORDS {
        let length = text[at..].bytes().position(|byte| matches!(byte, b' ' | b'\t'));
        let word = &text[at..length.map_or(text.len(), |length| at + length)];
        if word.is_empty() {
            column += if text.as_bytes()[at] == b'\t' { TAB_STOP - column % TAB_STOP } else { 1 };
            at += 1;
            continue;
        }
        let is_number = word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let width = if word.is_ascii() { word.len() } else { caret::width(word).max(1) };
        words.push(Word {
            bytes: at..at + word.len(),
            start: column,
            end: column + width,
            is_number,
        });
        (at, column) = (at + word.len(), column + width);
    }
    words
}

/// The runs of words that have only single blanks between them, as indices.
pub(super) fn runs(words: &[Word]) -> Vec<Range<usize>> {
    let mut start = 0;
    let next = |run: &[Word]| {
        start += run.len();
        start - run.len()..start
    };
    words.chunk_by(Word::is_next_to).map(next).collect()
}

const RULER_MARKS: [char; 7] = ['-', '=', '_', '~', '─', '━', '═'];

pub(super) fn is_ruler(text: &str) -> bool {
    let is_mark = |c: char| RULER_MARKS.contains(&c);
    text.chars().all(|c| is_mark(c) || " \t+|┼╪│┌┬┐├┤└┴┘".contains(c))
        && text.split(|c: char| !is_mark(c)).any(|run| run.chars().count() >= 3)
}

/// The pieces of a ruler, of which each lies under one column.
pub(super) fn pieces(ruler: &str) -> Vec<Word> {
    words(&ruler.replace(['+', '|', '┼', '╪'], " "))
}
