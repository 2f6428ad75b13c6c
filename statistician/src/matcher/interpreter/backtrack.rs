//! Runs a program on a line, trying its choices in the order that the regex engine would.
//!
//! For `<a> to <n:u8>!` on `go to bed to 5!`, the frame of `a` first ends at `go`. The frame of `n`
//! finds no digits there and is dropped, so `a` moves on to its next end, `go to bed`.

use statistician_syntax::program::{END, StateKind};
use statistician_syntax::shape::Choice;

use super::graph::CompiledState;
use crate::matcher::captures::Capture;
use crate::matcher::search::haystack::{Haystack, Padded};

/// The storage of a search. Its size depends on the rule, and on the line only within a value.
#[derive(Default)]
pub(crate) struct Stacks {
    frames: Vec<Frame>,
    /// The ways that the scanners of typed values have left open.
    choices: Vec<Choice>,
    /// For each text state, the place from which on it is known not to end.
    dead_ends: Vec<usize>,
}

/// A state on the way from the start of the line, and which of its choices is being tried.
#[derive(Clone, Copy)]
struct Frame {
    state: usize,
    start: usize,
    end: usize,
    /// The first place where text may yet end. For a value, the base of its scanner's choices.
    cursor: usize,
    /// The edges tried from this end.
    edges_tried: usize,
    /// Where the last of them ends, and how many blanks after that its final run still holds.
    after: usize,
    blanks: usize,
    /// Whether it has led to a match, which was then refused. No shortcut holds after that.
    has_matched: bool,
    /// The end that a quick pass has found, once that has been tried.
    quick_end: Option<Option<usize>>,
}

pub(crate) struct Backtracker<'s> {
    states: &'s [CompiledState],
    line: Padded<'s>,
    stacks: &'s mut Stacks,
    /// The steps that are left.
    fuel: isize,
}

impl<'s> Backtracker<'s> {
    pub fn new(
        states: &'s [CompiledState],
        line: Padded<'s>,
        stacks: &'s mut Stacks,
        fuel: isize,
    ) -> Self {
        stacks.dead_ends.clear();
        stacks.dead_ends.resize(states.len(), line.len() + 1);
        Self { states, line, stacks, fuel }
    }

    /// Takes the first way out of one state, for the fast path, and captures its field.
    ///
    /// Returns the next state, where that starts, and whether it could also start sooner.
    pub fn step(
        &mut self,
        state: usize,
        start: usize,
        captures: &mut [Capture],
    ) -> Option<(usize, usize, bool)> {
        self.stacks.choices.clear();
        let mut frame = self.enter(state, start);
        let (to, at) = self.next_way(&mut frame)?;
        self.capture(&frame, captures);
        Some((to, at, frame.blanks > 0))
    }

    /// The steps that are left. It is negative once they have run out.
    pub fn fuel(&self) -> isize {
        self.fuel
    }

    /// Whether the rule matches, or `None` if the fuel runs out first. A match is captured.
    pub fn run(&mut self, captures: &mut [Capture]) -> Option<bool> {
        self.stacks.choices.clear();
        self.stacks.frames.clear();
        let first = self.enter(0, 0);
        self.stacks.frames.push(first);
        self.search(captures)
    }

    /// The same for the next match, skipping all in which the field in `slot` keeps its text, or
    /// with `moves_start` its start.
    pub fn run_on(
        &mut self,
        slot: Option<usize>,
        moves_start: bool,
        captures: &mut [Capture],
    ) -> Option<bool> {
        let Stacks { frames, choices, .. } = &mut *self.stacks;
        frames.iter_mut().for_each(|frame| frame.has_matched = true);
        if let Some(place) =
            frames.iter().position(|frame| Some(self.states[frame.state].slot) == slot)
        {
            let is_value =
                |frame: &Frame| matches!(self.states[frame.state].state.kind, StateKind::Value(_));
            choices.truncate(
                frames
                    .drain(place + usize::from(!moves_start)..)
                    .find(is_value)
                    .map_or(usize::MAX, |frame| frame.cursor),
            );
            if let Some(own) = frames.get_mut(place) {
                (own.edges_tried, own.blanks) = (usize::MAX, 0);
            }
        }
        self.search(captures)
    }

    fn search(&mut self, captures: &mut [Capture]) -> Option<bool> {
        while let Some(mut frame) = self.stacks.frames.pop().filter(|_| self.fuel >= 0) {
            let Some((to, at)) = self.next_way(&mut frame) else { continue };
            self.stacks.frames.push(frame);
            if to == END {
                self.stacks.frames.iter().for_each(|frame| self.capture(frame, captures));
                return Some(true);
            }
            let next = self.enter(to, at);
            self.stacks.frames.push(next);
        }
        (self.fuel >= 0).then_some(false)
    }

    fn capture(&self, frame: &Frame, captures: &mut [Capture]) {
        self.states[frame.state].capture(
            self.line,
            frame.start..frame.end,
            frame.edges_tried - 1,
            captures,
        );
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, index: usize, start: usize) -> Frame {
        let (state, choices) = (&self.states[index].state, &mut self.stacks.choices);
        let cursor = match &state.kind {
            StateKind::Text | StateKind::LastText => start + usize::from(!state.may_be_missing),
            StateKind::Split => start,
            StateKind::Value(ty) => {
                let base = choices.len();
                match ty.scanner() {
                    Some(scanner) => {
                        scanner.start(self.line.bytes(), start, state.may_be_missing, choices)
                    }
                    None => self.fuel = -1,
                }
                base
            }
        };
        Frame {
            state: index,
            start,
            end: start,
            cursor,
            edges_tried: usize::MAX,
            after: 0,
            blanks: 0,
            has_matched: false,
            quick_end: None,
        }
    }

    /// The next state that the frame leads to, and where that starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_way(&mut self, frame: &mut Frame) -> Option<(usize, usize)> {
        let CompiledState { state, literals, .. } = &self.states[frame.state];
        self.fuel -= 4;
        // A final run takes all the blanks, and then gives them back one by one.
        if frame.blanks > 0 {
            frame.blanks -= 1;
            return Some((state.edges[frame.edges_tried - 1].to, frame.after + frame.blanks));
        }
        let is_committed = !frame.has_matched
            && frame.edges_tried == state.edges.len()
            && !state.edges[frame.edges_tried - 1].leaves_choice;
        while !is_committed && self.fuel >= 0 {
            while let Some(literal) = literals.get(frame.edges_tried) {
                frame.edges_tried += 1;
                if let Some((after, blanks)) = literal.end(self.line, frame.end, &mut self.fuel) {
                    (frame.after, frame.blanks) = (after, blanks);
                    return Some((state.edges[frame.edges_tried - 1].to, after + blanks));
                }
            }
            let Some(end) = self.next_end(frame) else { break };
            (frame.end, frame.edges_tried) = (end, 0);
            self.fuel -= 4;
        }
        // What follows a field does not depend on where it started, so no visit need look again.
        if !frame.has_matched {
            let dead_end = &mut self.stacks.dead_ends[frame.state];
            *dead_end = (frame.start + usize::from(!state.may_be_missing)).min(*dead_end);
        }
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_end(&mut self, frame: &mut Frame) -> Option<usize> {
        let (compiled, line, from) = (&self.states[frame.state], self.line, frame.cursor);
        let limit = self.stacks.dead_ends[frame.state];
        let end = match &compiled.state.kind {
            StateKind::Value(ty) => {
                if compiled.is_stamp
                    && frame.quick_end.is_none()
                    && let Some(end) = *frame.quick_end.insert(ty.scan(line.bytes(), frame.start))
                {
                    return Some(end);
                }
                let (scanner, choices) = (ty.scanner()?, &mut self.stacks.choices);
                let next = || {
                    scanner.next_end(
                        line.bytes(),
                        choices,
                        from,
                        &compiled.followers,
                        &mut self.fuel,
                    )
                };
                return std::iter::from_fn(next).find(|end| frame.quick_end != Some(Some(*end)));
            }
            StateKind::Split => (from == frame.start).then_some(from)?,
            StateKind::Text | StateKind::LastText if from >= limit => return None,
            StateKind::LastText if let Some(end) = only_end(compiled, line, from) => end?,
            StateKind::Text | StateKind::LastText => {
                let end = compiled.delimiter.find(line, from);
                self.fuel -= ((end - from) / 4) as isize;
                (end < limit).then_some(end)?
            }
        };
        frame.cursor = end + 1;
        Some(end)
    }
}

/// The end of a last field from `from` on, if it has one. `None` where extra blanks may move that.
fn only_end(state: &CompiledState, line: Padded<'_>, from: usize) -> Option<Option<usize>> {
    let last = &state.literals[0];
    let Some(end) = line.len().checked_sub(last.len()).filter(|end| *end >= from) else {
        return Some(None);
    };
    let is_equal = last.first_difference(line, end).is_none();
    let may_have_more_blanks = || !is_equal || end > 0 && line.byte(end - 1) <= b' ';
    (!(last.literal.has_runs() && may_have_more_blanks())).then_some(is_equal.then_some(end))
}
