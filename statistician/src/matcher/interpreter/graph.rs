//! A rule's program, with the vector tests that run it.

use std::mem;

use statistician_syntax::program::{END, Edge, Program, State, StateKind};
use statistician_syntax::types::Form;

use crate::matcher::search::delimiter::Delimiter;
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
}

/// `slots` has the capture of each placeholder, and `is_marked` says which marks are captured.
pub(crate) fn compile(
    program: Program,
    slots: &[usize],
    is_marked: &dyn Fn(usize) -> bool,
) -> Vec<CompiledState> {
    let compile = |mut state: State| {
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
            is_rest: matches!(&state.kind, StateKind::Value(ty) if ty.form() == Form::Rest),
            state,
        }
    };
    program.states.into_iter().map(compile).collect()
}
