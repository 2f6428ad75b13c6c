//! The first choices of a program, laid out as a flat list of hurdles.
//!
//! One hurdle finds a place and compares one block there. So the loop that takes them has no loop
//! over edges or blocks inside it, and no check of bounds, and all its state fits in registers.

use statistician_syntax::is_blank;

use super::lanes::{BLOCK, Ranges};
use super::mark::{Mark, Marks, SLOTS};
use super::padded::{Blocks, Near};
use super::program::{Node, Step};
use super::stop::{BeforeWord, Either, Outside, Stop, after_digits};

/// A hurdle that is not there.
const FINISH: u16 = u16::MAX;

#[derive(Debug)]
pub(super) struct Track {
    hurdles: Box<[Hurdle]>,
    /// The first hurdle of each node.
    entries: Box<[u16]>,
    /// The number of marks that the rule needs.
    width: u8,
}

/// One block of the phrase of one edge.
///
/// Unless it has a stop, one line of the cache holds all that is read of it.
#[derive(Debug)]
#[repr(C, align(64))]
struct Hurdle {
    expected: Ranges,
    /// Where the block starts in its phrase.
    offset: u16,
    /// The length of the whole phrase.
    length: u16,
    next: u16,
    /// The hurdle to go on with after a failure.
    other: u16,
    node: u16,
    /// The fewest bytes that the node takes.
    least: u8,
    slot: u8,
    passed: Passed,
    failed: Failed,
    seek: Seek,
}

/// How the place is found where the node may end.
#[derive(Clone, Debug)]
#[repr(u8)]
enum Seek {
    /// It is known.
    Stay,
    Outside(Outside),
    Either(Either),
    BeforeWord(BeforeWord),
    Digits,
    /// The phrase ends the line.
    Back,
    /// The track does not know.
    Halt,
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
enum Passed {
    Field,
    FieldThatMayBeMissing,
    /// The phrase has more blocks.
    Block,
}

/// What follows from a block that is not there.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Failed {
    NextEdge,
    LongerText,
    NextGroup,
    Closed,
    Unclear,
}

/// Where a dash ends.
pub(super) enum Halt {
    Fit,
    /// There is no way out of this node.
    Closed {
        node: usize,
    },
    /// This node, which starts at `start`, needs a closer look.
    Unclear {
        node: usize,
        start: usize,
    },
}

impl Track {
    /// `None` where the rule's `width` in marks, or a phrase, is too large for a hurdle.
    pub fn new(nodes: &[Node], width: usize) -> Option<Self> {
        // The last slot is left to the junctions.
        let width = u8::try_from(width).ok()?;
        let mut entries = vec![0];
        for node in nodes {
            let count: usize = node.edges().map(|edge| edge.phrase.blocks().count()).sum();
            entries.push(u16::try_from(count).ok()?.checked_add(*entries.last()?)?);
        }
        let mut hurdles = Vec::with_capacity(entries.pop()?.into());
        for (index, node) in nodes.iter().enumerate() {
            Self::lay(node, index, &entries, &mut hurdles)?;
        }
        Some(Self { hurdles: hurdles.into(), entries: entries.into(), width })
    }

    fn lay(node: &Node, index: usize, entries: &[u16], hurdles: &mut Vec<Hurdle>) -> Option<()> {
        let (seek, at_last) = match node.step {
            Step::Text => (node.stop.clone().into(), Failed::LongerText),
            Step::Integer => (Seek::Digits, Failed::NextGroup),
            Step::LastText => (Seek::Back, Failed::Unclear),
            Step::Value => (Seek::Halt, Failed::Unclear),
            Step::Junction => (Seek::Stay, Failed::Closed),
        };
        // A junction writes to the last slot, which saves asking whether there is a field.
        let slot = u8::try_from(node.slot).unwrap_or(u8::MAX);
        let field = if node.may_be_missing { Passed::FieldThatMayBeMissing } else { Passed::Field };
        for (number, edge) in node.edges().enumerate() {
            let after = (hurdles.len() + edge.phrase.blocks().count()) as u16;
            let is_last_edge = number == node.others.len();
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

    /// Follows the first choices from the start of the line, for as long as they are plain.
    #[inline(always)]
    pub fn start(&self, line: Near<'_>, marks: &mut Marks) -> Halt {
        self.dash(line, marks.slots_cleared(self.width), 0, 0)
    }

    /// The same from the start of a node.
    pub fn restart(
        &self,
        line: Near<'_>,
        marks: &mut [Mark; SLOTS],
        node: usize,
        start: usize,
    ) -> Halt {
        self.dash(line, marks, *self.entries.get(node).unwrap_or(&FINISH), start)
    }

    #[inline(always)]
    fn dash(&self, line: Near<'_>, marks: &mut [Mark; SLOTS], first: u16, start: usize) -> Halt {
        match take_hurdles(self, line, marks, first, start) {
            (None, _) => Halt::Fit,
            (Some(hurdle), CLOSED) => Halt::Closed { node: hurdle.node.into() },
            (Some(hurdle), start) => Halt::Unclear { node: hurdle.node.into(), start },
        }
    }
}

/// Stands for the start of a node that has no way out, so that the result fits two registers.
const CLOSED: usize = usize::MAX;

/// The hurdle that was not passed, if any, and the start of its node.
#[inline(never)]
fn take_hurdles<'h>(
    track: &'h Track,
    line: Near<'_>,
    marks: &mut [Mark; SLOTS],
    mut next: u16,
    mut start: usize,
) -> (Option<&'h Hurdle>, usize) {
    let (hurdles, mut end) = (&track.hurdles[..], start);
    while let Some(hurdle) = hurdles.get(usize::from(next)) {
        let (closed, unclear) = ((Some(hurdle), CLOSED), (Some(hurdle), start));
        let from = end + usize::from(hurdle.least);
        match &hurdle.seek {
            Seek::Stay => {}
            Seek::Outside(stop) if from <= line.len() => end = stop.find(line, from),
            Seek::Either(stop) if from <= line.len() => end = stop.find(line, from),
            Seek::BeforeWord(stop) if from <= line.len() => end = stop.find(line, from),
            Seek::Outside(_) | Seek::Either(_) | Seek::BeforeWord(_) => return closed,
            Seek::Digits => {
                end = after_digits(line, end);
                if end == start {
                    return unclear;
                }
            }
            Seek::Back => {
                end = line.len().saturating_sub(hurdle.length.into());
                if end <= start || is_blank(line.byte(end - 1)) {
                    return unclear;
                }
            }
            Seek::Halt => return unclear,
        }
        let at = end + usize::from(hurdle.offset);
        let Some(lane) = hurdle.expected.first_outside(line.block(at)) else {
            next = hurdle.next;
            let mark = &mut marks[usize::from(hurdle.slot)];
            match hurdle.passed {
                Passed::Field => *mark = Mark::new(line, start, end, false),
                Passed::FieldThatMayBeMissing => *mark = Mark::new(line, start, end, true),
                Passed::Block => continue,
            }
            start = end + usize::from(hurdle.length);
            end = start;
            continue;
        };
        if !line.differs_plainly(end, usize::from(hurdle.offset) + lane) {
            return unclear;
        }
        next = hurdle.other;
        match hurdle.failed {
            Failed::NextEdge => {}
            Failed::LongerText => end += usize::from(1 - hurdle.least),
            Failed::NextGroup if has_next_group(line, start, end) => end += 4,
            Failed::Closed => return closed,
            Failed::NextGroup | Failed::Unclear => return unclear,
        }
    }
    (None, start)
}

/// Whether one more group of thousands can continue the number at `start..end`.
#[inline(always)]
fn has_next_group(line: Near<'_>, start: usize, end: usize) -> bool {
    let [comma, digits @ .., after] = line.window::<5>(end);
    (*comma == b',' && digits.iter().all(u8::is_ascii_digit) && !after.is_ascii_digit())
        && (end - start <= 3 || line.byte(end - 4) == b',')
}
