//! Runs a program along its first choices only, which is all that nearly every line needs.
//!
//! A match found this way is the one that backtracking would find first. `<who> paid <n:u8>` is
//! two instructions: find ` p` and compare ` paid `; find the end
//! of the digits and compare the end of the line. The loop that runs them has no loop over edges or
//! blocks inside it, reads the line with no check of bounds, and keeps its state in registers.

mod instruction;

use statistician_syntax::types::integer::has_next_group;

use crate::matcher::captures::{Capture, Captures, SLOTS, Scanned};
use crate::matcher::interpreter::graph::CompiledState;
use crate::matcher::search::delimiter::{before_word, either, line_break, outside};
use crate::matcher::search::haystack::{Haystack, PADDING, Short};
use crate::matcher::search::simd::{Vector, first_lane};
use instruction::{IfDifferent, IfEqual, Instruction, Search};

#[derive(Debug)]
pub(crate) struct FastPath {
    instructions: Box<[Instruction]>,
    /// The first instruction of each state.
    entries: Box<[u16]>,
    /// The first that does anything.
    first: u16,
    /// The number of captures that the rule needs.
    width: u8,
}

/// Where the fast path stops short of a match.
#[derive(Clone, Copy)]
pub(crate) struct Exit {
    pub state: u16,
    /// Where that state starts, and where it has last been taken to end.
    pub start: u16,
    pub end: u16,
    pub stop: Stop,
    instruction: u16,
    /// The instruction that has led to the state, and where its own state started. It is out of range
    /// where the run has begun here.
    before: (u16, u16),
}

/// A place to go on from: an instruction, and its field so far.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    instruction: u16,
    start: usize,
    end: usize,
}

/// Why an instruction ends the run.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stop {
    /// Its state has no way out.
    Failed,
    /// Only the backtracker can tell.
    Undecided,
    /// The state has an end, but a run of blanks after that is not the one space that was expected.
    Blanks,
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
            let count =
                count + state.state.edges.iter().map(|edge| edge.marks.len()).sum::<usize>();
            entries.push(u16::try_from(count).ok()?.checked_add(*entries.last()?)?);
        }
        let mut instructions = Vec::with_capacity(entries.pop()?.into());
        for (index, state) in states.iter().enumerate() {
            instruction::compile(
                states,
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
        run(&self.instructions, line, captures, self.first, 0, 0)
    }

    /// The same from a choice.
    pub fn take(
        &self,
        line: Short<'_>,
        captures: &mut Captures,
        choice: Choice,
    ) -> Result<(), Exit> {
        run(&self.instructions, line, captures, choice.instruction, choice.start, choice.end)
    }

    /// The index of the edge that was being compared.
    pub fn edge_of(&self, exit: Exit) -> usize {
        let mut edges = self.edges(exit.state.into());
        edges.position(|first| first > exit.instruction).map_or(usize::MAX, |next| next - 1)
    }

    /// The edge with this index, of a state that takes no text at `start`.
    pub fn edge(&self, state: usize, edge: usize, start: usize) -> Option<Choice> {
        Some(Choice { instruction: self.edges(state).nth(edge)?, start, end: start })
    }

    /// The first instruction of each edge of a state, and then one that is out of range.
    fn edges(&self, state: usize) -> impl Iterator<Item = u16> {
        let next = |first: &u16| {
            let this: &Instruction = self.instructions.get(usize::from(*first))?;
            Some(if this.if_different == IfDifferent::NextEdge { this.other } else { u16::MAX })
        };
        std::iter::successors(Some(self.entries[state]), next)
    }

    /// The state that has led to this exit, and its next edge or next end, if the fast path has one.
    pub fn choice_before(&self, exit: Exit) -> Option<(usize, Choice)> {
        let this: &Instruction = self.instructions.get(usize::from(exit.before.0))?;
        let end: usize = usize::from(exit.start - this.length);
        let end: usize = match this.if_different {
            IfDifferent::NextEdge => end,
            IfDifferent::LongerText => end + usize::from(1 - this.least),
            IfDifferent::NextGroup | IfDifferent::Fail | IfDifferent::Backtrack => return None,
        };
        Some((
            this.state.into(),
            Choice { instruction: this.other, start: exit.before.1.into(), end },
        ))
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
        run(&self.instructions, line, captures, entry, start, start)
    }
}

/// Runs the instructions from `next` on. The field that they are at is `line[start..end]`.
#[inline(never)]
fn run(
    instructions: &[Instruction],
    line: Short<'_>,
    captures: &mut Captures,
    mut next: u16,
    mut start: usize,
    mut end: usize,
) -> Result<(), Exit> {
    let (mut before, (captures, scanned)) = ((u16::MAX, 0), captures.narrow());
    while let Some(this) = instructions.get(usize::from(next)) {
        let exit = move |stop, end| Exit {
            state: this.state,
            start: start as u16,
            end: end as u16,
            stop,
            instruction: next,
            before,
        };
        end = this.next_end(line, start, end, captures, scanned).map_err(|stop| exit(stop, end))?;
        let block = line.block(end + usize::from(this.offset), 0);
        if let Some(lane) = first_lane(this.expected.outside(block)) {
            end = this.after_difference(line, start, end, lane).map_err(|stop| exit(stop, end))?;
            next = this.other;
            continue;
        }
        let here: u16 = std::mem::replace(&mut next, this.next);
        let capture = &mut captures[usize::from(this.slot)];
        match this.if_equal {
            IfEqual::Capture => *capture = Capture::new(line, start, end, false),
            IfEqual::CaptureUnlessMissing => *capture = Capture::new(line, start, end, true),
            IfEqual::NextBlock => continue,
        }
        before = (here, start as u16);
        start = end + usize::from(this.length);
        end = start;
    }
    Ok(())
}

impl Instruction {
    /// The next place at which the field may end, which so far is `line[start..end]`.
    #[inline(always)]
    fn next_end(
        &self,
        line: Short<'_>,
        start: usize,
        end: usize,
        captures: &mut [Capture; SLOTS],
        scanned: &mut Vec<Scanned>,
    ) -> Result<usize, Stop> {
        let text_from = || {
            Some(end + usize::from(self.least))
                .filter(|from| *from <= line.len())
                .ok_or(Stop::Failed)
        };
        let found = match &self.search {
            Search::None => Some(end),
            Search::Outside(range) => return Ok(outside(range, line, text_from()?)),
            Search::Either(range, other) => return Ok(either(range, *other, line, text_from()?)),
            Search::BeforeWord(one, other) => {
                return Ok(before_word(*one, *other, line, text_from()?));
            }
            Search::LineBreak => return Ok(line_break(line, text_from()?)),
            Search::Digits(digits) => match outside(digits, line, end) {
                end if end != start => Some(end),
                // A field with a `?` may have a lone `-` instead.
                end => (self.least == 0
                    && matches!(line.window(end), [b'-', next, ..] if !next.is_ascii_digit()))
                .then_some(end + 1),
            },
            Search::Word(solid) => Some(outside(solid, line, end)).filter(|&end| {
                end != start && matches!(line.byte(end), b' ' | b'\t' | b'\r' | b'\n' | PADDING)
            }),
            Search::Quoted(quote, all_but_quote) if line.byte(end) == *quote => {
                let stop = either(all_but_quote, Vector::splat(b'\\'), line, end + 1);
                (line.byte(stop) == *quote).then_some(stop + 1)
            }
            Search::Quoted(..) => None,
            // After a blank, a run of the literal might start sooner.
            Search::FromEnd => Some(line.len().saturating_sub(self.length.into()))
                .filter(|&end| end > start && line.byte(end - 1) > b' '),
            Search::Rest(slot) => {
                captures[usize::from(*slot)] = Capture::new(line, end, line.len(), self.least == 0);
                Some(end)
            }
            Search::Value(scanner) => {
                scanner.first_end(line.padded().bytes(), end, captures, scanned)
            }
        };
        found.ok_or(Stop::Undecided)
    }

    /// Where the other instruction goes on, if the block after `line[start..end]` differs in `lane`.
    #[inline(always)]
    fn after_difference(
        &self,
        line: Short<'_>,
        start: usize,
        end: usize,
        lane: usize,
    ) -> Result<usize, Stop> {
        let offset = usize::from(self.offset) + lane;
        let is_cut_short = || self.is_plain_end && line.byte(end + offset) == PADDING;
        if !line.differs_plainly(end, offset, self.is_plain_space) && !is_cut_short() {
            return Err(Stop::Blanks);
        }
        match self.if_different {
            IfDifferent::NextEdge => Ok(end),
            IfDifferent::LongerText => Ok(end + usize::from(1 - self.least)),
            IfDifferent::NextGroup if has_next_group(line.padded().bytes(), start..end) => {
                Ok(end + 4)
            }
            IfDifferent::Fail => Err(Stop::Failed),
            IfDifferent::NextGroup | IfDifferent::Backtrack => Err(Stop::Undecided),
        }
    }
}
