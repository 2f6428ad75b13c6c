//! Makes plain text of blocks of bytes, and numbers their lines.

use std::borrow::Cow;

use super::clean;
use super::split_ends::SplitEnds;
use crate::input::batch::{Batch, Position};
use crate::input::bytes::ToUtf8;
use crate::input::line::skip_note;
use crate::input::split::{count_lines, first_line};
use crate::input::warning::{Warning, WarningKind};

/// Turns the blocks of one input into batches.
pub(in crate::input) struct Numbering {
    max_line: usize,
    pub lines_read: u64,
    has_warned: bool,
    has_switched: bool,
    /// For a container's log.
    split_ends: Option<SplitEnds>,
}

impl Numbering {
    pub fn new(max_line: usize, is_container: bool) -> Self {
        let split_ends = is_container.then(SplitEnds::default);
        Self { max_line, lines_read: 0, has_warned: false, has_switched: false, split_ends }
    }

    /// Fills an empty batch. Nearly every block is used as it is, with no copy.
    pub fn fill(&mut self, batch: &mut Batch, block: Vec<u8>, encoding: &ToUtf8) {
        batch.start = Position::at_line(self.lines_read + 1);
        let is_plain = block.len() <= self.max_line
            && memchr::memchr(clean::ESCAPE, &block).is_none()
            && self.split_ends.as_ref().is_none_or(SplitEnds::is_empty);
        let last_line = &block[memchr::memrchr2(b'\n', b'\r', &block).map_or(0, |end| end + 1)..];
        let settled = (!last_line.is_empty())
            .then(|| clean::settled_start(last_line, encoding.may_be_legacy()));
        match String::from_utf8(block) {
            Ok(text) if is_plain => {
                self.lines_read += count_lines(text.as_bytes()) as u64;
                batch.text = text;
            }
            Ok(text) => self.rewrite(text.as_bytes(), encoding, batch),
            Err(error) => self.rewrite(error.as_bytes(), encoding, batch),
        }
        batch.unended = settled.map(|start| (self.lines_read, start));
    }

    fn rewrite(&mut self, mut block: &[u8], encoding: &ToUtf8, batch: &mut Batch) {
        let may_be_legacy = encoding.may_be_legacy();
        while !block.is_empty() {
            self.lines_read += 1;
            if !self.has_switched && encoding.is_switch_mark(block[0]) {
                (self.has_switched, block) = (true, &block[1..]);
                self.warn(WarningKind::MixedEncodings, batch);
            }
            let (end, next) = first_line(block);
            if end > self.max_line {
                let limit = self.max_line;
                batch.text += &skip_note(limit);
                batch.too_long.push(self.lines_read);
                self.warn(WarningKind::LineTooLong { limit }, batch);
            } else {
                let line = &block[..end];
                let line = self.split_ends.as_mut().map_or(line.into(), |ends| ends.mend(line));
                let line = clean::decode(&line, may_be_legacy);
                if matches!(line, Cow::Owned(_)) && !std::mem::replace(&mut self.has_warned, true) {
                    self.warn(
                        if may_be_legacy { WarningKind::NotUtf8 } else { WarningKind::Undecodable },
                        batch,
                    );
                }
                clean::push_plain(&line, &mut batch.text);
            }
            batch.text.push('\n');
            block = &block[next..];
        }
    }

    fn warn(&self, kind: WarningKind, batch: &mut Batch) {
        batch.warnings.push(Warning { kind, path: None, line: self.lines_read });
    }
}
