//! Steps to the places where a text field may end.

use std::hint::cold_path;

use statistician_syntax::swar::byte_at;
use statistician_syntax::{blanks_at, is_blank};

use super::Cursor;
use crate::matcher::search::unpadded::{Start, find};

impl Cursor<'_> {
    /// Starts on text of at least `least` bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn start_text(&mut self, least: usize) {
        (self.start, self.at) = (self.at, self.at + least);
    }

    /// Moves to the next place where the text may end, if there is one. The line's end is one
    /// if the text `may_end_line`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&mut self, may_be_missing: bool, may_end_line: bool, starts: &[Start]) -> bool {
        let Some(rest) = self.bytes().get(self.at..) else { return false };
        // A branch, unlike a search, is predicted, so what follows a `-` need not wait.
        if let (true, [b'-', next, ..]) = (may_be_missing, rest)
            && !may_start(b'-', starts)
            && may_start(*next, starts)
        {
            self.at += 1;
        } else {
            let (line, from) = (self.bytes(), self.at);
            self.at = find(line, from, starts);
            if self.at == line.len() && !may_end_line {
                return false;
            }
            if is_before_word(starts)
                && byte_at(line, self.at.wrapping_sub(1)) <= b' '
                && self.at > from
            {
                self.at = start_of_run(line, from, self.at);
            }
        }
        true
    }

    /// After the line's first text has found no end. Another way to its start can only help if it
    /// could end sooner: `[The ]<a> fell` takes `The fell` without its option, but never `The orc ran`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn settle_first_choice(&mut self, least: usize, starts: &[Start]) {
        self.has_choice = self.has_choice && find(self.bytes(), 0, starts) < self.start + least;
    }

    /// Moves past a place where the text does not end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_byte(&mut self) {
        cold_path();
        self.at += 1;
    }

    /// The same where literals start with a run. What fails at its first blank fails at the others.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_run(&mut self) {
        self.skip_byte();
        if is_blank(byte_at(self.bytes(), self.at)) && is_blank(byte_at(self.bytes(), self.at - 1))
        {
            self.at += blanks_at(self.bytes(), self.at);
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn may_start(byte: u8, starts: &[Start]) -> bool {
    let mut passes = false;
    for start in starts {
        passes |= if let Start::Byte(first) = start { byte == *first } else { byte <= b' ' };
    }
    passes
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn is_before_word(starts: &[Start]) -> bool {
    let mut is_any = false;
    for start in starts {
        is_any |= matches!(start, Start::BeforeWord(..));
    }
    is_any
}

/// Goes back from a blank to the first of its run, but not beyond `from`.
#[cold]
fn start_of_run(line: &[u8], from: usize, at: usize) -> usize {
    let run = line[from..at].iter().rev().take_while(|byte| is_blank(**byte)).count();
    if is_blank(byte_at(line, at)) { at - run } else { at }
}
