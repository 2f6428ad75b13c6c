//! The first choices of a program, laid out as a flat list of hurdles.
//!
//! One hurdle finds a place and compares one block there. So the loop that takes them has no loop
//! over edges or blocks inside it, and reads the line with no check of bounds. Its state fits in
//! registers.

mod hurdle;

use statistician_syntax::is_blank;

use super::mark::{Mark, Marks, SLOTS};
use super::padded::{Blocks, Near};
use super::program::Node;
use super::stop::after_digits;
use hurdle::{FINISH, Failed, Hurdle, Passed, Seek};

#[derive(Debug)]
pub(super) struct Track {
    hurdles: Box<[Hurdle]>,
    /// The first hurdle of each node.
    entries: Box<[u16]>,
    /// The number of marks that the rule needs.
    width: u8,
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
            let count: usize = node.edges.iter().map(|edge| edge.phrase.blocks().count()).sum();
            entries.push(u16::try_from(count).ok()?.checked_add(*entries.last()?)?);
        }
        let mut hurdles = Vec::with_capacity(entries.pop()?.into());
        for (index, node) in nodes.iter().enumerate() {
            hurdle::lay(node, index, &entries, &mut hurdles)?;
        }
        Some(Self { hurdles: hurdles.into(), entries: entries.into(), width })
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
            Seek::Word(blank) => {
                end = blank.find(line, start);
                if end == start || end < line.len() && !is_blank(line.byte(end)) {
                    return unclear;
                }
            }
            Seek::Quoted(special) if line.byte(start) == b'"' => {
                end = special.find(line, start + 1);
                if line.byte(end) != b'"' {
                    return unclear;
                }
                end += 1;
            }
            Seek::Back => {
                end = line.len().saturating_sub(hurdle.length.into());
                if end <= start || is_blank(line.byte(end - 1)) {
                    return unclear;
                }
            }
            Seek::Quoted(_) | Seek::Halt => return unclear,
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
