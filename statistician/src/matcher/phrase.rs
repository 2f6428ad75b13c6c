//! The text between two fields, compared a block at a time.

use statistician_syntax::is_blank;

use super::lanes::{BLOCK, Ranges};
use super::padded::{Blocks, PADDING, Padded, SOLID};
use super::spelling::{Spelling, blanks_at};

#[derive(Debug)]
pub(super) struct Phrase {
    pub spelling: Spelling,
    /// A lane for each byte, and then one for what must follow them.
    head: Ranges,
    rest: Box<[Ranges]>,
    /// Whether it must end the line.
    is_last: bool,
}

/// What comparing a phrase with a line byte for byte shows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Glance {
    /// It is there as it is written, though a final run may go on.
    Exact,
    Different,
    /// They differ at a tab, a second blank or the end of the line, which a run may yet take.
    Unclear,
}

impl Phrase {
    pub fn new(spelling: Spelling) -> Self {
        let follower = spelling.ends_in_run().then_some(SOLID);
        Self::followed_by(spelling, follower)
    }

    /// A phrase that must end the line.
    pub fn last(mut spelling: Spelling) -> Self {
        // Lines are trimmed, so a run at the end takes nothing.
        spelling.drop_final_run();
        Self { is_last: true, ..Self::followed_by(spelling, Some((PADDING, PADDING))) }
    }

    fn followed_by(spelling: Spelling, follower: Option<(u8, u8)>) -> Self {
        let bytes = spelling.bytes();
        let block =
            |at: usize| Ranges::new(bytes[at..].iter().map(|byte| (*byte, *byte)).chain(follower));
        let lanes = bytes.len() + usize::from(follower.is_some());
        Self {
            head: block(0),
            rest: (BLOCK..lanes).step_by(BLOCK).map(block).collect(),
            spelling,
            is_last: false,
        }
    }

    /// Its length with one blank for each run.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.spelling.bytes().len()
    }

    /// What each block of the line must hold for the phrase to be there as it is written.
    pub fn blocks(&self) -> impl Iterator<Item = &Ranges> {
        std::iter::once(&self.head).chain(&self.rest)
    }

    /// As [`Spelling::end`].
    #[inline(always)]
    pub fn end(&self, line: Padded<'_>, at: usize, fuel: &mut isize) -> Option<usize> {
        match self.glance(line, at) {
            Glance::Exact => Some(at + self.len()),
            Glance::Different => None,
            Glance::Unclear => {
                let end = self.spelling.end(line.bytes(), at, fuel)?;
                (!self.is_last || end == line.len()).then_some(end)
            }
        }
    }

    /// The further blanks that a final run can take, once the phrase has ended at `end`.
    pub fn spare_blanks(&self, line: Padded<'_>, end: usize) -> usize {
        if self.spelling.ends_in_run() { blanks_at(line.bytes(), end) } else { 0 }
    }

    #[inline(always)]
    pub fn glance(&self, line: Padded<'_>, at: usize) -> Glance {
        let Some(offset) = self.first_difference(line, at) else { return Glance::Exact };
        match line.differs_plainly(at, offset) {
            true => Glance::Different,
            false => self.judge(line.byte(at + offset), offset),
        }
    }

    /// Whether one block shows that the line has the phrase as it is written.
    #[inline(always)]
    pub fn is_short_and_exact(&self, line: Padded<'_>, at: usize) -> bool {
        self.head.first_outside(line.block(at)).is_none() && self.rest.is_empty()
    }

    /// The offset of the first byte of the line that is not as written.
    #[inline(always)]
    pub fn first_difference(&self, line: Padded<'_>, at: usize) -> Option<usize> {
        if let Some(lane) = self.head.first_outside(line.block(at)) {
            return Some(lane);
        }
        let mut offset = 0;
        for block in &self.rest {
            offset += BLOCK;
            if let Some(lane) = block.first_outside(line.block(at + offset)) {
                return Some(offset + lane);
            }
        }
        None
    }

    /// What it means that the first difference is a blank, a control or the end of the line.
    #[cold]
    fn judge(&self, byte: u8, offset: usize) -> Glance {
        let ends_in_run = self.spelling.ends_in_run();
        match self.len() - offset {
            0 if ends_in_run => Glance::Exact,
            0 => Glance::Different,
            1 if ends_in_run && byte == PADDING => Glance::Unclear,
            _ if is_blank(byte) => Glance::Unclear,
            _ => Glance::Different,
        }
    }
}
