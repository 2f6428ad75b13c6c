//! The steps of a track, and how a node is cut into them.

use statistician_syntax::FieldType;

use crate::matcher::lanes::{BLOCK, Ranges};
use crate::matcher::program::{Node, Step};
use crate::matcher::stop::{BeforeWord, Either, Outside, Stop};

/// A hurdle that is not there.
pub(super) const FINISH: u16 = u16::MAX;

/// One block of the phrase of one edge.
///
/// Unless it has a stop, one line of the cache holds all that is read of it.
#[derive(Debug)]
#[repr(C, align(64))]
pub(super) struct Hurdle {
    pub expected: Ranges,
    /// Where the block starts in its phrase.
    pub offset: u16,
    /// The length of the whole phrase.
    pub length: u16,
    pub next: u16,
    /// The hurdle to go on with after a failure.
    pub other: u16,
    pub node: u16,
    /// The fewest bytes that it takes, if the node is text.
    pub least: u8,
    pub slot: u8,
    pub passed: Passed,
    pub failed: Failed,
    pub seek: Seek,
}

/// How the place is found where the node may end.
#[derive(Clone, Debug)]
#[repr(u8)]
pub(super) enum Seek {
    /// It is known.
    Stay,
    Outside(Outside),
    Either(Either),
    BeforeWord(BeforeWord),
    Digits,
    /// Up to the next blank.
    Word(Outside),
    /// Past the next quote, unless a backslash comes first.
    Quoted(Either),
    /// The phrase ends the line.
    Back,
    /// The track does not know.
    Halt,
}

impl Seek {
    fn for_value(ty: &FieldType) -> Self {
        match ty {
            FieldType::Word => Self::Word(Outside::blank()),
            FieldType::Quoted => Self::Quoted(Either::of(b'"', b'\\')),
            _ => Self::Halt,
        }
    }
}

impl From<Stop> for Seek {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Outside(stop) => Self::Outside(stop),
            Stop::Either(stop) => Self::Either(stop),
            Stop::BeforeWord(stop) => Self::BeforeWord(stop),
        }
    }
}

/// What follows from a block that is there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Passed {
    Field,
    FieldThatMayBeMissing,
    /// The phrase has more blocks.
    Block,
}

/// What follows from a block that is not there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Failed {
    NextEdge,
    LongerText,
    NextGroup,
    Closed,
    Unclear,
}

/// Appends the hurdles of the node with this index. `entries` has the first hurdle of each node.
pub(super) fn lay(
    node: &Node,
    index: usize,
    entries: &[u16],
    hurdles: &mut Vec<Hurdle>,
) -> Option<()> {
    let (seek, at_last) = match node.step {
        Step::Text => (node.stop.clone().into(), Failed::LongerText),
        Step::Integer => (Seek::Digits, Failed::NextGroup),
        Step::LastText => (Seek::Back, Failed::Unclear),
        Step::Value => (Seek::for_value(&node.ty), Failed::Unclear),
        Step::Junction => (Seek::Stay, Failed::Closed),
    };
    // A junction writes to the last slot, which saves asking whether there is a field.
    let slot = u8::try_from(node.slot).unwrap_or(u8::MAX);
    let field = if node.may_be_missing { Passed::FieldThatMayBeMissing } else { Passed::Field };
    for (number, edge) in node.edges.iter().enumerate() {
        let after = (hurdles.len() + edge.phrase.blocks().count()) as u16;
        let is_last_edge = number + 1 == node.edges.len();
        for (block, expected) in edge.phrase.blocks().enumerate() {
            let here = hurdles.len() as u16;
            let is_last_block = here + 1 == after;
            hurdles.push(Hurdle {
                expected: *expected,
                seek: if here == entries[index] { seek.clone() } else { Seek::Stay },
                least: node.least as u8,
                offset: (block * BLOCK).try_into().ok()?,
                length: edge.phrase.len().try_into().ok()?,
                slot,
                passed: if is_last_block { field } else { Passed::Block },
                failed: if is_last_edge { at_last } else { Failed::NextEdge },
                next: if is_last_block {
                    *entries.get(edge.to).unwrap_or(&FINISH)
                } else {
                    here + 1
                },
                other: if is_last_edge { entries[index] } else { after },
                node: index as u16,
            });
        }
    }
    Some(())
}
