//! The steps of generated code, which follows a rule's first choices on the line's own bytes.
//!
//! Literals come as constants in which a space is a run of blanks and an LF a line break, so that
//! each step folds to a few comparisons. Inlining is only forced in release builds: in a debug
//! build it would slow the compiling of each rule.

#![allow(missing_docs, reason = "it is only public for generated code")]

pub mod dispatch;
mod text;
mod values;

use statistician_syntax::swar::{self, byte_at};
use statistician_syntax::{after_line_break, blanks_at, is_missing};

use super::captures::Capture;
use super::search::unpadded::may_have_all;

/// A place in a trimmed line, and the start of the field that it is in.
#[derive(Debug)]
pub struct Cursor<'l> {
    line: &'l str,
    at: usize,
    start: usize,
    /// Where the last literal starts, and so where its field ends.
    end: usize,
    /// Whether another way was left untried, so that a failure is not final.
    has_choice: bool,
}

impl<'l> Cursor<'l> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(line: &'l str) -> Self {
        Self { line, at: 0, start: 0, end: 0, has_choice: false }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bytes(&self) -> &'l [u8] {
        self.line.as_bytes()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn starts_with(&self, byte: u8) -> bool {
        byte_at(self.bytes(), 0) == byte
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_suffix(&self, suffix: &[u8]) -> bool {
        self.bytes().ends_with(suffix)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave_choice(&mut self) {
        self.has_choice = true;
    }

    /// Marks a failure as unlikely. Otherwise the optimiser takes the later fields for rare.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fail(&self) {
        std::hint::cold_path();
    }

    /// After a failure: whether the rule, which requires these words, may match all the same.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_undecided(&self, words: &[&str]) -> bool {
        self.has_choice && may_have_all(self.bytes(), words)
    }

    /// The field before the last literal, unless it `may_be_missing` and is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&self, may_be_missing: bool) -> Option<&'l str> {
        // Not `get`, which the optimiser leaves as a call in a large function.
        let text = self.line.split_at_checked(self.end)?.0.split_at_checked(self.start)?.1;
        if may_be_missing && is_missing(text.as_bytes()) { None } else { Some(text) }
    }

    /// The same as a capture.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn capture(&self, may_be_missing: bool) -> Capture {
        if may_be_missing && self.text(true).is_none() {
            Capture::ABSENT
        } else {
            Capture::at(self.start, self.end)
        }
    }

    /// Steps over a literal, if it stands here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, literal: &[u8]) -> bool {
        self.end = self.at;
        self.literal_end(literal).map(|after| self.at = after).is_some()
    }

    /// The same, if it also ends the line.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_last(&mut self, literal: &[u8]) -> bool {
        self.end = self.at;
        self.literal_end(literal) == Some(self.line.len())
    }

    /// Takes text of at least `least` bytes, and the literal that ends the line.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn last_text(&mut self, least: usize, literal: &[u8], has_runs: bool) -> bool {
        (self.start, self.end) = (self.at, self.line.len().wrapping_sub(literal.len()));
        let is_there = self.has_suffix(literal) && self.end >= self.start + least;
        // Further blanks would belong to the run.
        let may_start_sooner = matches!(literal, [b' ' | b'\n', ..])
            && byte_at(self.bytes(), self.end.wrapping_sub(1)) <= b' ';
        self.has_choice |= has_runs;
        is_there && !may_start_sooner
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal_end(&mut self, literal: &[u8]) -> Option<usize> {
        let (rest, ends_in_run) =
            (self.bytes().get(self.at..)?, matches!(literal, [.., b' ' | b'\n']));
        if let Some(found) = rest.get(..literal.len() + usize::from(ends_in_run))
            && found[..literal.len()] == *literal
            && (!ends_in_run || found[literal.len()] > b' ')
        {
            return Some(self.at + literal.len());
        }
        if matches!(literal, [b'!'..=u8::MAX]) || differs_plainly(rest, literal) {
            return None;
        }
        std::hint::cold_path();
        let end = end_with_runs(self.bytes(), self.at, literal)?;
        // A final run may give blanks back.
        self.has_choice |= ends_in_run;
        Some(end)
    }
}

/// Whether no run can explain the first difference: `a b` plainly differs from `a c` and `ab`, but
/// not from `a  b`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn differs_plainly(text: &[u8], literal: &[u8]) -> bool {
    let mut offset = 0;
    while offset < literal.len() && offset + 8 <= text.len() {
        let (mut expected, length) = ([0; 8], (literal.len() - offset).min(8));
        expected[..length].copy_from_slice(&literal[offset..offset + length]);
        let (expected, found) =
            (u64::from_le_bytes(expected), swar::load(&text[offset..offset + 8], 0));
        let difference = (found ^ expected) & (u64::MAX >> (64 - 8 * length));
        if difference != 0 {
            // Only a run of the literal, or the place after one, can take a blank.
            let runs = swar::at_most(expected, b' ');
            let near_runs =
                runs | runs << 8 | u64::from(offset > 0 && literal[offset - 1] <= b' ') << 7;
            let shift = 8 * swar::first(difference);
            return (found >> shift) as u8 > b' ' || (near_runs >> shift) as u8 == 0;
        }
        offset += 8;
    }
    literal.len() > text.len() + 1
        || text.first().is_some_and(|byte| *byte > b' ' && Some(byte) != literal.first())
}

/// Where a literal ends that starts at `at`, with all the blanks that its runs can take.
#[inline(never)]
fn end_with_runs(line: &[u8], at: usize, literal: &[u8]) -> Option<usize> {
    literal.iter().try_fold(at, |at, byte| match byte {
        b' ' => Some(at + blanks_at(line, at)).filter(|end| *end > at || at == line.len()),
        b'\n' => {
            after_line_break(line, at + blanks_at(line, at)).map(|end| end + blanks_at(line, end))
        }
        _ => (line.get(at) == Some(byte)).then_some(at + 1),
    })
}
