//! The instructions of the fast path, and how a state is cut into them.

use statistician_syntax::program::StateKind;
use statistician_syntax::shape::ByteSet;
use statistician_syntax::types::Form;

use crate::matcher::interpreter::graph::CompiledState;
use crate::matcher::interpreter::scanned::ValueScanner;
use crate::matcher::search::delimiter::{Delimiter, all_but};
use crate::matcher::search::haystack::SOLID;
use crate::matcher::search::simd::{BLOCK, Ranges, Vector};

/// Finds a place, and compares there one block of the literal of one edge.
///
/// Unless it has a delimiter, one line of the cache holds all that is read of it.
#[derive(Debug)]
#[repr(C, align(64))]
pub(super) struct Instruction {
    pub expected: Ranges,
    /// Where the block starts in its literal.
    pub offset: u16,
    /// The length of the whole literal.
    pub length: u16,
    /// The instruction to go on with if the block is there. It is out of range after the last.
    pub next: u16,
    /// The same if it is not.
    pub other: u16,
    pub state: u16,
    /// The fewest bytes that the state takes, if it is text.
    pub least: u8,
    pub slot: u8,
    /// Whether a space, or the end of the line, in the place of a byte of the literal rules it out.
    pub is_plain_space: bool,
    pub is_plain_end: bool,
    pub if_equal: IfEqual,
    pub if_different: IfDifferent,
    pub search: Search,
}

/// How the place is found where the state may end. A flat list, so that it takes one jump.
///
/// Even fixed ranges are kept here: as constants, they would be loaded again after each call.
#[derive(Clone, Debug)]
#[repr(u8)]
pub(super) enum Search {
    /// It is known.
    None,
    Outside(Ranges),
    Either(Ranges, Vector),
    BeforeWord(Vector, Vector),
    LineBreak,
    Digits(Ranges),
    /// Up to the next blank.
    Word(Ranges),
    /// Past the next quote, unless a backslash comes first.
    Quoted(u8, Ranges),
    /// The literal ends the line.
    FromEnd,
    /// It is known, but this slot captures the rest of the line.
    Rest(u8),
    /// The first end of any other value.
    Value(Box<ValueScanner>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum IfEqual {
    Capture,
    CaptureUnlessMissing,
    /// The literal has more blocks.
    NextBlock,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum IfDifferent {
    NextEdge,
    LongerText,
    /// The number may go on with a group of thousands.
    NextGroup,
    Fail,
    Backtrack,
}

/// How a state's end is found, and what follows if none of its edges stands there.
fn plan(compiled: &CompiledState, slot: u8, is_needed: bool) -> (Search, IfDifferent) {
    let CompiledState { state, delimiter, followers, .. } = compiled;
    let may_precede_digit = || (b'0'..=b'9').any(|digit| followers.has(digit));
    match &state.kind {
        StateKind::Text => {
            let search = match *delimiter {
                Delimiter::Outside(range) => Search::Outside(range),
                Delimiter::Either(range, other) => Search::Either(range, other),
                Delimiter::BeforeWord(one, other) => Search::BeforeWord(one, other),
                Delimiter::LineBreak => Search::LineBreak,
            };
            (search, IfDifferent::LongerText)
        }
        StateKind::LastText => (Search::FromEnd, IfDifferent::Backtrack),
        StateKind::Split => (Search::None, IfDifferent::Fail),
        StateKind::Value(ty) => match ty.form() {
            Form::Decimal { has_thousands } if !may_precede_digit() => (
                Search::Digits(Ranges::of((b'0', b'9'))),
                if has_thousands { IfDifferent::NextGroup } else { IfDifferent::Backtrack },
            ),
            Form::Rest if state.may_be_missing => (Search::Rest(slot), IfDifferent::Backtrack),
            Form::Rest => (Search::Rest(slot), IfDifferent::Fail),
            Form::Word => (Search::Word(Ranges::of(SOLID)), IfDifferent::Backtrack),
            Form::Quoted(quote) => (Search::Quoted(quote, all_but(quote)), IfDifferent::Backtrack),
            Form::Text | Form::Decimal { .. } | Form::Unbroken | Form::Pattern(_) | Form::Other => {
                (
                    Search::Value(ValueScanner::new(ty, slot, is_needed).into()),
                    IfDifferent::Backtrack,
                )
            }
        },
    }
}

/// Appends the instructions of the state with this index. `entries` has the first of each state.
pub(super) fn compile(
    states: &[CompiledState],
    index: usize,
    is_needed: bool,
    entries: &[u16],
    instructions: &mut Vec<Instruction>,
) -> Option<()> {
    let CompiledState { state, literals, slot, is_rest, .. } = &states[index];
    let slot = u8::try_from(*slot).unwrap_or(u8::MAX);
    let (search, after_last_edge) = plan(&states[index], slot, is_needed);
    // Writing to the last slot saves asking whether there is anything to capture.
    let (slot, capture) = match (is_needed && !is_rest, state.may_be_missing) {
        (true, true) => (slot, IfEqual::CaptureUnlessMissing),
        (true, false) => (slot, IfEqual::Capture),
        (false, _) => (u8::MAX, IfEqual::Capture),
    };
    for (number, (edge, literal)) in state.edges.iter().zip(literals).enumerate() {
        let first_mark = (instructions.len() + literal.blocks().count()) as u16;
        let after = first_mark + edge.marks.len() as u16;
        let next = |here: u16| {
            if here + 1 == after { *entries.get(edge.to).unwrap_or(&u16::MAX) } else { here + 1 }
        };
        let is_last_edge = number + 1 == literals.len();
        // A final run also takes the end of the line, but `[ <n:u8>]` then still needs its number.
        let is_plain_end: bool =
            !literal.may_end_early() || !is_last_edge && needs_text(states, edge.to, 3);
        for (block, expected) in literal.blocks().enumerate() {
            let here = instructions.len() as u16;
            let is_last_block = here + 1 == first_mark;
            instructions.push(Instruction {
                expected: *expected,
                search: if here == entries[index] { search.clone() } else { Search::None },
                is_plain_space: !literal.has_line_break,
                is_plain_end,
                least: (!state.may_be_missing).into(),
                offset: (block * BLOCK).try_into().ok()?,
                length: literal.len().try_into().ok()?,
                slot,
                if_equal: if is_last_block { capture } else { IfEqual::NextBlock },
                if_different: if is_last_edge { after_last_edge } else { IfDifferent::NextEdge },
                next: next(here),
                other: if is_last_edge { entries[index] } else { after },
                state: index as u16,
            });
        }
        for (here, mark) in (first_mark..).zip(&edge.marks) {
            instructions.push(Instruction::mark((*mark).try_into().ok()?, next(here)));
        }
    }
    Some(())
}

/// Whether the rule certainly needs more text from this state on. It looks `depth` states ahead.
fn needs_text(states: &[CompiledState], index: usize, depth: usize) -> bool {
    let Some(CompiledState { state, literals, .. }) = states.get(index).filter(|_| depth > 0)
    else {
        return false;
    };
    let takes_text: bool = match &state.kind {
        _ if state.may_be_missing => false,
        StateKind::Text | StateKind::LastText => true,
        StateKind::Split => false,
        StateKind::Value(ty) if ty.one_pass().is_some() || ty.form() == Form::Word => true,
        StateKind::Value(ty) => ty.scanner().is_some_and(|it| !it.first_bytes().has(ByteSet::END)),
    };
    takes_text
        || state.edges.iter().zip(literals).all(|(edge, matcher)| {
            matcher.literal.bytes().iter().any(|byte| *byte > b' ')
                || needs_text(states, edge.to, depth - 1)
        })
}

impl Instruction {
    /// Captures no text, and cannot fail.
    fn mark(slot: u8, next: u16) -> Self {
        Self {
            expected: Ranges::new(std::iter::empty()),
            search: Search::None,
            if_equal: IfEqual::Capture,
            if_different: IfDifferent::Fail,
            slot,
            next,
            other: next,
            offset: 0,
            length: 0,
            state: 0,
            least: 0,
            is_plain_space: false,
            is_plain_end: false,
        }
    }
}
