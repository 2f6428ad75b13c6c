//! The text between two fields.

use crate::ast::NodeKind;
use crate::text::{after_line_break, blanks_at, is_blank};

/// Text with runs, as a rule writes it. A run is blanks, or a line break with its blanks.
///
/// A run is never directly followed by a blank.
#[derive(Clone, Debug, Default)]
pub struct Literal {
    /// The text, with one space or one LF for each run.
    bytes: Vec<u8>,
    /// The offsets of the bytes that stand for runs.
    runs: Vec<usize>,
}

impl Literal {
    /// Appends a node, unless it is no text, or starts with a blank that would follow a run.
    pub(crate) fn try_push(&mut self, node: &NodeKind) -> bool {
        match node {
            NodeKind::Mark(_) => {}
            _ if !self.may_precede(node) => return false,
            NodeKind::Literal(text) => self.bytes.extend(text.bytes()),
            NodeKind::Blanks | NodeKind::LineBreak => {
                self.runs.push(self.bytes.len());
                self.bytes.push(if matches!(node, NodeKind::Blanks) { b' ' } else { b'\n' });
            }
            NodeKind::Field(_) | NodeKind::Alternatives(_) => return false,
        }
        true
    }

    /// A run gives blanks back only once every way on has failed without them: `a [<b>]c` first
    /// tries `c` after both blanks of `a  c`. So nothing but solid text may be joined to it.
    pub(crate) fn may_precede(&self, node: &NodeKind) -> bool {
        !self.ends_in_run()
            || matches!(node, NodeKind::Literal(text) if !is_blank(text.as_bytes()[0]))
    }

    /// Keeps up to `most` bytes, and no final run.
    pub fn truncate(&mut self, most: usize) {
        self.bytes.truncate(most);
        self.runs.retain(|run| *run < most);
        if self.ends_in_run() {
            self.runs.pop();
            self.bytes.pop();
        }
    }

    pub(crate) fn drop_final_blanks(&mut self) {
        if self.bytes.last() == Some(&b' ') {
            self.truncate(self.bytes.len());
        }
    }

    /// Whether it has a line break.
    pub fn has_line_break(&self) -> bool {
        self.runs.iter().any(|run| self.bytes[*run] == b'\n')
    }

    /// The text, with one space or one LF for each run.
    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether it has a space that is no run, as `\ ` writes one.
    pub fn has_exact_space(&self) -> bool {
        self.bytes.iter().filter(|byte| matches!(byte, b' ' | b'\n')).count() > self.runs.len()
    }

    /// Whether it has a run.
    #[inline(always)]
    pub fn has_runs(&self) -> bool {
        !self.runs.is_empty()
    }

    /// Whether it starts with a run.
    pub fn starts_with_run(&self) -> bool {
        self.runs.first() == Some(&0)
    }

    /// Whether it ends with a run.
    #[inline]
    pub fn ends_in_run(&self) -> bool {
        self.runs.last().is_some_and(|run| run + 1 == self.bytes.len())
    }

    /// The longest start of the text whose spaces are all inner runs.
    pub fn prefix(&self) -> &[u8] {
        let ends_prefix =
            |(at, byte)| byte == b'\n' || is_blank(byte) && self.runs.binary_search(&at).is_err();
        let end = self.bytes.iter().copied().enumerate().position(ends_prefix);
        let prefix = &self.bytes[..end.unwrap_or(self.bytes.len())];
        prefix.strip_suffix(b" ").unwrap_or(prefix)
    }

    /// Where the text ends if it starts at `at`. A final run takes as little as it can.
    ///
    /// Blanks that the line has beyond one a run are taken from `fuel`.
    pub fn end(&self, line: &[u8], mut at: usize, fuel: &mut isize) -> Option<usize> {
        if self.bytes.len() > line.len() - at + 1 {
            return None;
        }
        let mut done = 0;
        for &run in &self.runs {
            let rest = line[at..].strip_prefix(&self.bytes[done..run])?;
            at = line.len() - rest.len();
            done = run + 1;
            let mut least = 1;
            if self.bytes[run] == b'\n' {
                let blanks = blanks_at(line, at);
                *fuel -= blanks as isize;
                (at, least) = (after_line_break(line, at + blanks)?, 0);
            }
            if done == self.bytes.len() {
                let has_enough = least == 0 || line.get(at).is_none_or(|byte| is_blank(*byte));
                return has_enough.then_some(line.len().min(at + least));
            }
            let blanks = blanks_at(line, at);
            *fuel -= blanks.checked_sub(least)? as isize;
            at += blanks;
        }
        line[at..].strip_prefix(&self.bytes[done..]).map(|rest| line.len() - rest.len())
    }
}
