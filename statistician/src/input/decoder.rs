//! Makes plain text of blocks of bytes, and numbers their lines.

use std::borrow::Cow;

use super::batch::{Batch, Position};
use super::clean;
use super::container::SplitEnds;
use super::line::skip_note;
use super::split::{count_lines, first_line};
use super::warning::{Warning, WarningKind};

/// Never part of UTF-8. It leads the first line of UTF-8 in UTF-16, so that the warning can name it.
pub(super) const SWITCH_TO_UTF8: u8 = 0xfe;

/// Turns the blocks of one input into batches.
#[derive(Clone)]
pub(super) struct Decoder {
    pub max_line: usize,
    pub lines_read: u64,
    pub has_warned: bool,
    /// Whether the input is transcoded, and [`SWITCH_TO_UTF8`] has not come yet.
    pub may_switch: bool,
    /// For a container's log.
    pub split_ends: Option<SplitEnds>,
}

impl Decoder {
    /// Fills an empty batch. Nearly every block is used as it is, with no copy.
    pub fn decode(&mut self, block: Vec<u8>, may_be_legacy: bool, batch: &mut Batch) {
        batch.start = Position::at_line(self.lines_read + 1);
        let is_plain = block.len() <= self.max_line
            && memchr::memchr(clean::ESCAPE, &block).is_none()
            && self.split_ends.as_ref().is_none_or(SplitEnds::is_empty);
        let last_line = &block[memchr::memrchr2(b'\n', b'\r', &block).map_or(0, |end| end + 1)..];
        let settled = (cfg!(feature = "store") && !last_line.is_empty())
            .then(|| clean::settled_start(last_line, may_be_legacy));
        match String::from_utf8(block) {
            Ok(text) if is_plain => {
                self.lines_read += count_lines(text.as_bytes()) as u64;
                batch.text = text;
            }
            Ok(text) => self.rewrite(text.as_bytes(), may_be_legacy, batch),
            Err(error) => self.rewrite(error.as_bytes(), may_be_legacy, batch),
        }
        batch.unended = settled.map(|start| (self.lines_read, start));
    }

    fn rewrite(&mut self, mut block: &[u8], may_be_legacy: bool, batch: &mut Batch) {
        while !block.is_empty() {
            self.lines_read += 1;
            if self.may_switch && block[0] == SWITCH_TO_UTF8 {
                (self.may_switch, block) = (false, &block[1..]);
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
