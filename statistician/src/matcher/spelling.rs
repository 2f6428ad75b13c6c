//! Literal text with runs of blanks, as a rule writes it.

use statistician_syntax::{Token, TokenKind, is_blank};

/// A run is never directly followed by another blank.
#[derive(Clone, Debug, Default)]
pub(super) struct Spelling {
    /// The text, with one space for each run.
    bytes: Vec<u8>,
    /// The offsets of the spaces that stand for runs.
    runs: Vec<usize>,
}

impl Spelling {
    /// Up to `most` bytes of the text that `tokens` start with, without a final run.
    pub fn start_of(tokens: &[Token], most: usize) -> Self {
        let mut spelling = Self::default();
        for token in tokens {
            if spelling.bytes.len() >= most || !spelling.try_push(&token.kind) {
                break;
            }
        }
        spelling.bytes.truncate(most);
        spelling.drop_final_run();
        spelling
    }

    /// Appends a token, unless it is no text, or starts with a blank that would follow a run.
    pub fn try_push(&mut self, token: &TokenKind) -> bool {
        match token {
            TokenKind::Literal(text) if self.may_precede(token) => self.bytes.extend(text.bytes()),
            TokenKind::Blanks if self.may_precede(token) => {
                self.runs.push(self.bytes.len());
                self.bytes.push(b' ');
            }
            _ => return false,
        }
        true
    }

    /// A run gives blanks back only once every way on has failed without them. So nothing may be
    /// joined to it but text that starts with no blank.
    pub fn may_precede(&self, token: &TokenKind) -> bool {
        !self.ends_in_run()
            || matches!(token, TokenKind::Literal(text) if !is_blank(text.as_bytes()[0]))
    }

    pub fn drop_final_run(&mut self) {
        if self.ends_in_run() {
            self.runs.pop();
            self.bytes.pop();
        }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    #[inline(always)]
    pub fn has_runs(&self) -> bool {
        !self.runs.is_empty()
    }

    pub fn starts_with_run(&self) -> bool {
        self.runs.first() == Some(&0)
    }

    pub fn ends_in_run(&self) -> bool {
        self.runs.last().is_some_and(|run| run + 1 == self.bytes.len())
    }

    /// The longest start of the text whose spaces are all inner runs.
    pub fn key(&self) -> &[u8] {
        let is_exact_blank = |(at, byte)| is_blank(byte) && self.runs.binary_search(&at).is_err();
        let end = self.bytes.iter().copied().enumerate().position(is_exact_blank);
        let key = &self.bytes[..end.unwrap_or(self.bytes.len())];
        key.strip_suffix(b" ").unwrap_or(key)
    }

    /// Where the text ends if it starts at `at`. Of a final run, only the first blank is taken.
    ///
    /// Blanks that the line has beyond one a run are taken from `fuel`.
    #[inline(never)]
    pub fn end(&self, line: &[u8], mut at: usize, fuel: &mut isize) -> Option<usize> {
        if self.bytes.len() > line.len() - at + 1 {
            return None;
        }
        let mut done = 0;
        for &run in &self.runs {
            let rest = line[at..].strip_prefix(&self.bytes[done..run])?;
            at = line.len() - rest.len();
            done = run + 1;
            if done == self.bytes.len() {
                return rest.first().map_or(Some(at), |byte| is_blank(*byte).then_some(at + 1));
            }
            let blanks = blanks_at(line, at);
            *fuel -= blanks.checked_sub(1)? as isize;
            at += blanks;
        }
        line[at..].strip_prefix(&self.bytes[done..]).map(|rest| line.len() - rest.len())
    }
}

/// The length of the run of blanks at `at`.
pub(super) fn blanks_at(line: &[u8], at: usize) -> usize {
    line[at..].iter().take_while(|byte| is_blank(**byte)).count()
}
