//! A rule's program, with the vector tests that run it.

use std::mem;

use statistician_syntax::Span;
use statistician_syntax::program::{END, Edge, Program, State, StateKind};
use statistician_syntax::shape::{ByteSet, Scanner};
use statistician_syntax::types::Form;
use statistician_syntax::value::ValueType;

use crate::matcher::captures::Capture;
use crate::matcher::search::delimiter::Delimiter;
use crate::matcher::search::haystack::{Haystack, Padded};
use crate::matcher::search::literal::LiteralMatcher;

#[derive(Debug)]
pub(crate) struct CompiledState {
    /// The marks of its edges have become the slots that are captured.
    pub state: State,
    /// Where text may end.
    pub delimiter: Delimiter,
    /// One for each edge, whose literal has moved here.
    pub literals: Vec<LiteralMatcher>,
    /// The capture that records the field. It is out of range for a split.
    pub slot: usize,
    /// Whether that capture runs on to the end of the line.
    pub is_rest: bool,
    /// Whether it is a time, whose first end a quick pass may find.
    pub is_stamp: bool,
    /// The bytes that can follow it.
    pub followers: ByteSet,
    /// The state and the edge that lead here, if no other does and neither takes any text. Should
    /// this state fail, the search goes on there, at the same place.
    pub parent: Option<(usize, usize)>,
}

impl CompiledState {
    /// Captures the field as `line[start..end]`, and the marks of the edge that follows it.
    #[inline]
    pub fn capture(&self, line: Padded<'_>, field: Span, edge: usize, captures: &mut [Capture]) {
        if let Some(capture) = captures.get_mut(self.slot) {
            let end: usize = if self.is_rest { line.len() } else { field.end };
            *capture = Capture::new(line, field.start, end, self.state.may_be_missing);
        }
        for mark in &self.state.edges[edge].marks {
            captures[*mark] = Capture::MARK;
        }
    }

    /// Whether it cannot start at this place, by the byte there.
    #[inline]
    pub fn is_closed_at(&self, line: Padded<'_>, at: usize) -> bool {
        let StateKind::Value(ty) = &self.state.kind else { return false };
        let is_closed = |scanner: &Scanner| !scanner.first_bytes().has(line.byte(at));
        !self.state.may_be_missing && ty.scanner().is_some_and(is_closed)
    }
}

fn is_rest(state: &State) -> bool {
    matches!(&state.kind, StateKind::Value(ty) if ty.form() == Form::Rest)
}

/// Whether a state takes no text.
pub(crate) fn is_empty(state: &State) -> bool {
    state.kind == StateKind::Split || is_rest(state) && !state.may_be_missing
}

/// The bytes that its edges may start with. It looks through `depth` states that take no text.
fn followers(states: &[State], state: &State, depth: usize) -> ByteSet {
    let of_edge = |edge: &Edge| match (edge.literal.bytes().first(), states.get(edge.to)) {
        (Some(b' ' | b'\n'), _) => ByteSet::of([b' ', b'\t', b'\r', b'\n', ByteSet::END]),
        (Some(byte), _) => ByteSet::of([*byte]),
        (None, None) => ByteSet::of([ByteSet::END]),
        (None, Some(next)) if depth > 0 && is_empty(next) => followers(states, next, depth - 1),
        (None, Some(_)) => ByteSet::ALL,
    };
    state.edges.iter().fold(ByteSet::default(), |all, edge| all.union(&of_edge(edge)))
}

/// See [`CompiledState::parent`].
fn parents(states: &[State]) -> Vec<Option<(usize, usize)>> {
    let (mut parents, mut is_reached) = (vec![None; states.len()], vec![false; states.len()]);
    for (index, state) in states.iter().enumerate() {
        for (number, edge) in state.edges.iter().enumerate().filter(|edge| edge.1.to != END) {
            let is_only: bool = !mem::replace(&mut is_reached[edge.to], true);
            let takes_nothing =
                is_empty(state) && edge.literal.bytes().is_empty() && edge.marks.is_empty();
            parents[edge.to] = (is_only && takes_nothing).then_some((index, number));
        }
    }
    parents
}

/// `slots` has the capture of each placeholder, and `is_marked` says which marks are captured.
pub(crate) fn compile(
    program: Program,
    slots: &[usize],
    is_marked: &dyn Fn(usize) -> bool,
) -> Vec<CompiledState> {
    let parents = parents(&program.states);
    let followers: Vec<ByteSet> =
        program.states.iter().map(|it| followers(&program.states, it, 3)).collect();
    let compile = |(index, mut state): (usize, State)| {
        // The end of the line is tried whatever the delimiter.
        let inner =
            state.edges.iter().filter(|edge| edge.to != END || !edge.literal.bytes().is_empty());
        let delimiter = Delimiter::before(inner.map(|edge| &edge.literal));
        let matcher =
            |edge: &mut Edge| LiteralMatcher::new(mem::take(&mut edge.literal), edge.to == END);
        for edge in &mut state.edges {
            edge.marks.retain(|mark| is_marked(*mark));
            edge.marks.iter_mut().for_each(|mark| *mark = slots[*mark]);
        }
        CompiledState {
            delimiter,
            literals: state.edges.iter_mut().map(matcher).collect(),
            slot: state.placeholder.map_or(usize::MAX, |index| slots[index]),
            is_rest: is_rest(&state),
            is_stamp: matches!(&state.kind, StateKind::Value(ty) if matches!(ty.value_type(), ValueType::Time(_))),
            followers: followers[index],
            parent: parents[index],
            state,
        }
    };
    program.states.into_iter().enumerate().map(compile).collect()
}
