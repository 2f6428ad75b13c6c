//! Runs a program along its first choices only, which is all that nearly every line needs.
//!
//! A match found this way is the one that backtracking would find first. `<who> paid <n:u8>` is
//! two instructions: find ` p` and compare ` paid `; find the end
//! of the digits and compare the end of the line. The loop that runs them has no loop over edges or
//! blocks inside it, reads the line with no check of bounds, and keeps its state in registers.

mod instruction;

use statistician_syntax::types::integer::has_next_group;

use super::captures::{Capture, Captures};
use super::delimiter::{before_word, either, line_break, outside};
use super::graph::CompiledState;
use super::haystack::{Haystack, PADDING, Short};
use super::simd::{Vector, first_lane};
use instruction::{IfDifferent, IfEqual, Instruction, Search};

#[derive(Debug)]
pub(super) struct FastPath {
    instructions: Box<[Instruction]>,
    /// The first instruction of each state.
    entries: Box<[u16]>,
    /// The first that does anything.
    first: u16,
    /// The number of captures that the rule needs.
    width: u8,
}

/// Where the fast path stops short of a match.
pub(super) struct Exit {
    pub state: usize,
    /// Where that state starts, or `None` if there is certainly no way out of it.
    pub start: Option<usize>,
}

impl FastPath {
    /// `is_needed` says of each slot whether it has to be captured.
    ///
    /// `None` where the number of slots, or a literal, is too large for an instruction.
    pub fn new(states: &[CompiledState], is_needed: &[bool]) -> Option<Self> {
        // The last slot takes what is not captured.
        let width = u8::try_from(is_needed.len()).ok()?;
        let mut entries = vec![0];
        for state in states {
            let count: usize = state.literals.iter().map(|literal| literal.blocks().count()).sum();
            entries.push(u16::try_from(count).ok()?.checked_add(*entries.last()?)?);
        }
        let mut instructions = Vec::with_capacity(entries.pop()?.into());
        for (index, state) in states.iter().enumerate() {
            instruction::compile(
                state,
                index,
                is_needed.get(state.slot) == Some(&true),
                &entries,
                &mut instructions,
            )?;
        }
        let first = match &states[0].literals[..] {
            [only] if only.len() == 0 && states.len() > 1 => instructions[0].next,
            _ => 0,
        };
        Some(Self { instructions: instructions.into(), entries: entries.into(), first, width })
    }

    /// Follows the first choices for as long as they are plain, and captures the fields on the way.
    #[inline(always)]
    pub fn run(&self, line: Short<'_>, captures: &mut Captures) -> Result<(), Exit> {
        captures.clear_narrow(self.width);
        exit(run(&self.instructions, line, captures, self.first, 0))
    }

    /// The same from a state that starts at `start`.
    pub fn resume(
        &self,
        line: Short<'_>,
        captures: &mut Captures,
        state: usize,
        start: usize,
    ) -> Result<(), Exit> {
        let Some(&entry) = self.entries.get(state) else { return Ok(()) };
        exit(run(&self.instructions, line, captures, entry, start))
    }
}

#[inline(always)]
fn exit((last, start): (Option<&Instruction>, usize)) -> Result<(), Exit> {
    last.map_or(Ok(()), |last| {
        Err(Exit { state: last.state.into(), start: (start != FAILED).then_some(start) })
    })
}

/// Stands for the start of a state that has no way out, so that the result fits two registers.
const FAILED: usize = usize::MAX;

/// The instruction that did not succeed, if any, and the start of its state.
#[inline(never)]
fn run<'i>(
    instructions: &'i [Instruction],
    line: Short<'_>,
    captures: &mut Captures,
    mut next: u16,
    mut start: usize,
) -> (Option<&'i Instruction>, usize) {
    let (mut end, (captures, scanned)) = (start, captures.narrow());
    while let Some(this) = instructions.get(usize::from(next)) {
        let (failed, undecided) = ((Some(this), FAILED), (Some(this), start));
        let from = || Some(end + usize::from(this.least)).filter(|from| *from <= line.len());
        match &this.search {
            Search::None => {}
            Search::Outside(range) if let Some(from) = from() => end = outside(range, line, from),
            Search::Either(range, other) if let Some(from) = from() => {
                end = either(range, *other, line, from)
            }
            Search::BeforeWord(one, other) if let Some(from) = from() => {
                end = before_word(*one, *other, line, from)
            }
            Search::LineBreak if let Some(from) = from() => end = line_break(line, from),
            Search::Outside(_)
            | Search::Either(..)
            | Search::BeforeWord(..)
            | Search::LineBreak => return failed,
            Search::Digits(digits) => {
                end = outside(digits, line, end);
                if end == start {
                    let is_dash =
                        matches!(line.window(end), [b'-', next, ..] if !next.is_ascii_digit());
                    if this.least > 0 || !is_dash {
                        return undecided;
                    }
                    end += 1;
                }
            }
            Search::Word(solid) => {
                end = outside(solid, line, end);
                if end == start || !matches!(line.byte(end), b' ' | b'\t' | b'\r' | b'\n' | PADDING)
                {
                    return undecided;
                }
            }
            Search::Quoted(quote, all_but_quote) if line.byte(end) == *quote => {
                end = either(all_but_quote, Vector::splat(b'\\'), line, end + 1);
                if line.byte(end) != *quote {
                    return undecided;
                }
                end += 1;
            }
            Search::FromEnd => {
                end = line.len().saturating_sub(this.length.into());
                if end <= start || line.byte(end - 1) <= b' ' {
                    return undecided;
                }
            }
            Search::Value(scanner) => {
                match scanner.first_end(line.padded().bytes(), end, captures, scanned) {
                    Some(first_end) => end = first_end,
                    None => return undecided,
                }
            }
            Search::Quoted(..) => return undecided,
        }
        let offset = usize::from(this.offset);
        let Some(lane) = first_lane(this.expected.outside(line.block(end + offset, 0))) else {
            next = this.next;
            let capture = &mut captures[usize::from(this.slot)];
            match this.if_equal {
                IfEqual::Capture => *capture = Capture::new(line, start, end, false),
                IfEqual::CaptureUnlessMissing => *capture = Capture::new(line, start, end, true),
                IfEqual::NextBlock => continue,
            }
            start = end + usize::from(this.length);
            end = start;
            continue;
        };
        let is_cut_short = || this.is_plain_end && line.byte(end + offset + lane) == PADDING;
        if !line.differs_plainly(end, offset + lane, this.is_plain_space) && !is_cut_short() {
            return undecided;
        }
        next = this.other;
        match this.if_different {
            IfDifferent::NextEdge => {}
            IfDifferent::LongerText => end += usize::from(1 - this.least),
            IfDifferent::NextGroup if has_next_group(line.padded().bytes(), start..end) => end += 4,
            IfDifferent::Fail => return failed,
            IfDifferent::NextGroup | IfDifferent::Backtrack => return undecided,
        }
    }
    (None, start)
}
