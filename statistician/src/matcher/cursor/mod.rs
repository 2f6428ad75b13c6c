//! The steps of generated code, which follows a rule's first choices on the line's own bytes.
//!
//! Literals come as constants in which a space is a run of blanks and an LF a line break, so that
//! each step folds to a few comparisons. Inlining is only forced in release builds: in a debug
//! build it would slow the compiling of each rule.

#![allow(missing_docs, reason = "it is only public for generated code")]

mod search;
mod values;

pub use search::Start;
use statistician_syntax::swar::{self, byte_at};
use statistician_syntax::{after_line_break, blanks_at, is_missing};

use super::captures::Capture;

/// A place in a trimmed line, and the start of the field that it is in.
#[derive(Debug)]
pub struct Cursor<'l> {
    line: &'l str,
    at: usize,
    start: usize,
    /// Whether another way was left untried, so that a failure is not final.
    has_choice: bool,
}

impl<'l> Cursor<'l> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(line: &'l str) -> Self {
        Self { line, at: 0, start: 0, has_choice: false }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bytes(&self) -> &'l [u8] {
        self.line.as_bytes()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_suffix(&self, suffix: &[u8]) -> bool {
        self.bytes().ends_with(suffix)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave_choice(&mut self) {
        self.has_choice = true;
    }

    /// After a failure: whether the rule, which requires this word, may match all the same.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_undecided(&self, word: &str) -> bool {
        self.has_choice && contains(self.line, word)
    }

    /// The field, if it ends here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn capture(&self) -> Capture {
        Capture::at(self.start, self.at)
    }

    /// The same for a placeholder with a `?`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn capture_unless_missing(&self) -> Capture {
        if self.bytes().get(self.start..self.at).is_none_or(is_missing) {
            Capture::ABSENT
        } else {
            self.capture()
        }
    }

    /// Steps over a literal, if it stands here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, literal: &[u8]) -> bool {
        self.literal_end(literal).map(|after| self.at = after).is_some()
    }

    /// The same, if it also ends the line.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_last(&mut self, literal: &[u8]) -> bool {
        self.literal_end(literal) == Some(self.line.len())
    }

    /// Steps over text of at least `least` bytes, to the literal that ends the line.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn last_text(&mut self, least: usize, literal: &[u8], has_runs: bool) -> bool {
        (self.start, self.at) = (self.at, self.line.len().wrapping_sub(literal.len()));
        let is_there = self.has_suffix(literal) && self.at >= self.start + least;
        // Further blanks would belong to the run.
        let may_start_sooner = matches!(literal, [b' ' | b'\n', ..])
            && byte_at(self.bytes(), self.at.wrapping_sub(1)) <= b' ';
        self.has_choice |= has_runs;
        is_there && !may_start_sooner
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn literal_end(&mut self, literal: &[u8]) -> Option<usize> {
        let (line, at) = (self.bytes(), self.at);
        let ends_in_run = matches!(literal, [.., b' ' | b'\n']);
        if let [byte @ (b'!'..)] = literal {
            return (byte_at(line, at) == *byte).then_some(at + 1);
        }
        let mut offset = 0;
        let is_plain_difference = loop {
            let Some(expected) =
                literal.get(offset..literal.len().min(offset + 8)).filter(|it| !it.is_empty())
            else {
                if !ends_in_run || byte_at(line, at + literal.len()) > b' ' {
                    return Some(at + literal.len());
                }
                break false;
            };
            let mut word = [0; 8];
            word[..expected.len()].copy_from_slice(expected);
            let found = match line.get(at + offset..at + offset + 8) {
                Some(bytes) => swar::load(bytes, 0),
                None => swar::load(line, at + offset),
            };
            let difference = (found ^ u64::from_le_bytes(word)) << (64 - 8 * expected.len());
            if difference != 0 {
                let lane = swar::first(difference) + expected.len() - 8;
                break (found >> (8 * lane)) as u8 > b' ' || at + literal.len() > line.len() + 1;
            }
            offset += 8;
        };
        let end = if is_plain_difference { None } else { end_with_runs(line, at, literal) };
        // A final run may give blanks back.
        self.has_choice |= ends_in_run && end.is_some();
        end
    }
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

#[inline(never)]
fn contains(line: &str, word: &str) -> bool {
    line.contains(word)
}
