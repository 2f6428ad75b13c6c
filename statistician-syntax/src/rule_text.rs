//! Text inside a placeholder that matches as a rule's own does: a choice, a sign or a separator.

use crate::text::{Span, after_line_break, blanks_at, is_blank};

/// A line break with the blanks around it. It never ends between a CR and its LF.
pub(crate) const LINE_BREAK: &str = r"[ \t]*(?:\r\n|\n|\r(?mR:^))[ \t]*";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Piece {
    Char(char),
    Blanks,
    LineBreak,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RuleText(pub Vec<Piece>);

impl RuleText {
    /// A separator or a sign: `\n` is a line break, `\t` a tab, and any other escape its character.
    pub fn separator(written: &str) -> Self {
        Self::new(written, |escaped| match escaped {
            'n' => Some(Piece::LineBreak),
            't' => Some(Piece::Char('\t')),
            other => Some(Piece::Char(other)),
        })
    }

    /// A choice, in which a backslash is itself unless a special character follows.
    pub fn choice(written: &str) -> Self {
        Self::new(written, |escaped| r"[]<>\| ".contains(escaped).then_some(Piece::Char(escaped)))
    }

    fn new(written: &str, escape: impl Fn(char) -> Option<Piece>) -> Self {
        let (mut pieces, mut characters) = (Vec::new(), written.chars().peekable());
        while let Some(character) = characters.next() {
            let escaped =
                characters.peek().filter(|_| character == '\\').and_then(|next| escape(*next));
            characters.next_if(|next| escaped.is_some() || (character, *next) == ('\r', '\n'));
            let piece = escaped.unwrap_or(match character {
                ' ' => Piece::Blanks,
                '\n' | '\r' => Piece::LineBreak,
                other => Piece::Char(other),
            });
            match (pieces.last_mut(), piece) {
                (Some(Piece::Blanks | Piece::LineBreak), Piece::Blanks) => {}
                (Some(last @ Piece::Blanks), Piece::LineBreak) => *last = piece,
                _ => pieces.push(piece),
            }
        }
        Self(pieces)
    }

    pub fn regex(&self) -> String {
        self.0.iter().map(Piece::regex).collect()
    }

    /// As a line would have it, with one space for a run.
    pub fn plain(&self) -> String {
        let plain = |piece: &Piece| match *piece {
            Piece::Char(character) => character,
            Piece::Blanks => ' ',
            Piece::LineBreak => '\n',
        };
        self.0.iter().map(plain).collect()
    }

    /// Where it ends if it starts at `at`, with all the blanks that it can take.
    pub fn end(&self, text: &str, at: usize) -> Option<usize> {
        let bytes = text.as_bytes();
        self.0.iter().try_fold(at, |at, piece| match *piece {
            Piece::Char(character) => {
                text[at..].starts_with(character).then(|| at + character.len_utf8())
            }
            Piece::Blanks => Some(at + blanks_at(bytes, at)).filter(|end| *end > at),
            Piece::LineBreak => after_line_break(bytes, at + blanks_at(bytes, at))
                .map(|end| end + blanks_at(bytes, end)),
        })
    }

    /// Its first place from `from` on.
    pub fn find(&self, text: &str, from: usize) -> Option<Span> {
        let mut starts = (from..text.len()).filter(|at| self.may_start(text, from, *at));
        starts.find_map(|at| Some(at..self.end(text, at)?))
    }

    /// Whether a search that began at `from` has to try it at `at`.
    #[inline]
    pub fn may_start(&self, text: &str, from: usize, at: usize) -> bool {
        let bytes = text.as_bytes();
        match self.0.first() {
            None => false,
            Some(Piece::Char(character)) => {
                bytes[at] == character.encode_utf8(&mut [0; 4]).as_bytes()[0]
            }
            // A run of blanks is tried from its start only, which keeps the search linear.
            Some(Piece::Blanks | Piece::LineBreak) => {
                bytes[at] <= b' ' && (at == from || !is_blank(bytes[at - 1]))
            }
        }
    }
}

impl Piece {
    pub fn regex(&self) -> String {
        match self {
            Self::Char(character) => regex_syntax::escape(&character.to_string()),
            Self::Blanks => r"[ \t]+".into(),
            Self::LineBreak => LINE_BREAK.into(),
        }
    }

    /// What a regex's class needs in order to hold its first character.
    pub fn class(&self) -> String {
        match self {
            Self::Char(_) => self.regex(),
            Self::Blanks => r" \t".into(),
            Self::LineBreak => r"\r\n".into(),
        }
    }
}
