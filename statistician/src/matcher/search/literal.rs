//! Compares a literal with a line, a block at a time.

use statistician_syntax::blanks_at;
use statistician_syntax::literal::Literal;

use super::haystack::{Haystack, PADDING, Padded, SOLID};
use super::simd::{BLOCK, Ranges, first_lane};

#[derive(Clone, Debug)]
pub(crate) struct LiteralMatcher {
    pub literal: Literal,
    /// A lane for each byte, and then one for what must follow them.
    head: Ranges,
    rest: Box<[Ranges]>,
    ends_line: bool,
    pub has_line_break: bool,
}

/// What comparing a literal with a line byte for byte shows.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Comparison {
    /// It is there as it is written, though a final run may go on.
    Equal,
    Different,
    /// They differ at a tab, a second blank or the end of the line, which a run may yet take.
    Undecided,
}

impl LiteralMatcher {
    pub fn new(literal: Literal, ends_line: bool) -> Self {
        let follower = if ends_line {
            Some((PADDING, PADDING))
        } else {
            literal.ends_in_run().then_some(SOLID)
        };
        let bytes = literal.bytes();
        let block =
            |at: usize| Ranges::new(bytes[at..].iter().map(|byte| (*byte, *byte)).chain(follower));
        let lanes = bytes.len() + usize::from(follower.is_some());
        Self {
            head: block(0),
            rest: (BLOCK..lanes).step_by(BLOCK).map(block).collect(),
            has_line_break: literal.has_line_break(),
            literal,
            ends_line,
        }
    }

    /// Its length with one blank for each run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn len(&self) -> usize {
        self.literal.bytes().len()
    }

    /// What each block of the line must hold for the literal to be there as it is written.
    pub fn blocks(&self) -> impl Iterator<Item = &Ranges> {
        std::iter::once(&self.head).chain(&self.rest)
    }

    /// Where it ends if it starts at `at`, and how many further blanks a final run can take.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(&self, line: Padded<'_>, at: usize, fuel: &mut isize) -> Option<(usize, usize)> {
        let end = match self.compare(line, at) {
            Comparison::Equal => at + self.len(),
            Comparison::Different => return None,
            Comparison::Undecided => self
                .literal
                .end(line.bytes(), at, fuel)
                .filter(|end| !self.ends_line || *end == line.len())?,
        };
        Some((end, if self.literal.ends_in_run() { blanks_at(line.bytes(), end) } else { 0 }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn compare(&self, line: Padded<'_>, at: usize) -> Comparison {
        let Some(offset) = self.first_difference(line, at) else { return Comparison::Equal };
        match line.differs_plainly(at, offset, !self.has_line_break) {
            true => Comparison::Different,
            false => self.compare_at_blank(line.byte(at + offset), offset),
        }
    }

    /// The offset of the first byte of the line that is not as written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_difference(&self, line: Padded<'_>, at: usize) -> Option<usize> {
        if let Some(lane) = first_lane(self.head.outside(line.block(at, 0))) {
            return Some(lane);
        }
        self.rest.iter().zip((BLOCK..).step_by(BLOCK)).find_map(|(block, offset)| {
            Some(offset + first_lane(block.outside(line.block(at + offset, 0)))?)
        })
    }

    /// What it means that the first difference is a blank, a control or the end of the line.
    #[cold]
    fn compare_at_blank(&self, byte: u8, offset: usize) -> Comparison {
        match self.len() - offset {
            0 if self.literal.ends_in_run() && !self.ends_line => Comparison::Equal,
            0 => Comparison::Different,
            1 if byte == PADDING && self.may_end_early() => Comparison::Undecided,
            _ if matches!(byte, b' ' | b'\t' | b'\r') => Comparison::Undecided,
            _ => Comparison::Different,
        }
    }

    /// Whether it ends with a run, after which the line may end.
    pub fn may_end_early(&self) -> bool {
        self.literal.ends_in_run()
    }
}
