//! Finds the columns of a header one at a time.

use statistician_syntax::trim;

use super::cells::{self, Cell, Cells, commonest, is_capitals, is_digits, separator};
use crate::rules::RuleSet;
use crate::suggest::names::Namer;
use crate::suggest::rule_text::escaped;
use crate::suggest::stamps::{self, Extent};
use crate::suggest::vocabulary::{is_level, is_message_key};

/// The share of lines, in percent, that must have a column. For the others it is optional.
const SHARE: usize = 90;
const SHARE_OF_BRACKETS: usize = 80;
const SHARE_OF_LEVEL: usize = 30;
const MAX_PLAIN_COLUMNS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// A stamp, a level or a process: the header reaches at least this far.
    Anchor,
    /// Its shape or its frame sets it apart from the words of a message.
    Shaped,
    /// Any word.
    Plain,
}

pub(super) struct Column {
    /// Its part of the envelope, with its separator.
    pub piece: String,
    pub role: Role,
}

/// The columns that some lines start with.
pub(super) struct Columns<'l> {
    pub rests: Vec<&'l str>,
    pub namer: Namer,
    pub is_before_stamp: bool,
    /// How many plain columns there have just been.
    pub plain: usize,
    /// Whether the bracket before the stamp is still open.
    is_in_bracket: bool,
    pub has_ended: bool,
}

impl<'l> Columns<'l> {
    pub fn at_start(rests: Vec<&'l str>, namer: Namer) -> Self {
        Self {
            rests,
            namer,
            is_before_stamp: false,
            plain: 0,
            is_in_bracket: false,
            has_ended: false,
        }
    }

    pub fn before_stamp(rests: Vec<&'l str>, namer: Namer) -> Self {
        Self { is_before_stamp: true, ..Self::at_start(rests, namer) }
    }

    pub fn after_stamp(mut rests: Vec<&'l str>, namer: Namer, is_in_bracket: bool) -> Self {
        rests.retain(|rest| !rest.is_empty());
        Self { is_in_bracket, ..Self::at_start(rests, namer) }
    }

    pub fn into_rests(self) -> (Vec<&'l str>, Namer) {
        (self.rests, self.namer)
    }

    /// The level or the uptime that starts a `share` of the lines, in a log with no stamps.
    pub fn opening(&mut self, share: usize) -> Option<String> {
        let is_uptime = |text: &str| {
            text.split_once('.')
                .is_some_and(|it| is_digits(it.0) && it.1.len() == 6 && is_digits(it.1))
        };
        let piece = match self
            .cells(share, |rest| cells::bracketed(rest).filter(|it| is_uptime(trim(it.text))))
        {
            Some(cells) => cells.framed("[ ]<uptime:duration(s)>"),
            None => self.listed_level(share)?,
        };
        self.rests = cut(&piece, &self.rests)?.into_iter().flatten().collect();
        Some(piece)
    }

    fn share(&self) -> usize {
        if self.is_before_stamp { 100 } else { SHARE }
    }

    fn cells(&self, share: usize, cut: impl Fn(&'l str) -> Option<Cell<'l>>) -> Option<Cells<'l>> {
        let is_followed = |cell: &Cell<'_>| self.is_before_stamp || !cell.rest.is_empty();
        let all: Vec<_> =
            self.rests.iter().filter_map(|rest| cut(rest)).filter(is_followed).collect();
        Cells::of(all, (self.rests.len() * share).div_ceil(100))
    }

    /// A level as a choice, which tells the lines that have one from those that have not.
    fn listed_level(&mut self, share: usize) -> Option<String> {
        let level = |rest| {
            let cell = cells::tight_level(rest).or_else(|| cells::bracketed(rest));
            cell.or_else(|| cells::word(rest)).filter(|cell| is_level(trim(cell.text)))
        };
        let cells = self.cells(share, level).filter(|_| !self.namer.has("level"))?;
        let first = trim(cells.first().text);
        if cells.is_bare() && !cells.most(is_capitals) && (share < 50 || cells.is_constant()) {
            return None;
        }
        let in_case = |level: &str| match first.bytes().filter(u8::is_ascii_uppercase).count() {
            0 => level.to_lowercase(),
            _ if first.len() == 1 => level[..1].into(),
            1 => format!("{}{}", &level[..1], level[1..].to_lowercase()),
            _ => level.into(),
        };
        let usual = ["DEBUG", "INFO", "WARNING", "WARN", "ERROR", "FATAL"].map(in_case);
        let mut levels = Vec::new();
        for level in usual.into_iter().chain(cells.texts().map(String::from)) {
            levels.extend((!levels.contains(&level)).then_some(level));
        }
        Some(cells.framed(&format!("<{}:{}>", self.namer.unique("level"), levels.join("|"))))
    }

    fn stamp(&mut self) -> Option<Column> {
        let stamp = |rest: &'l str| {
            let unix = || stamps::unix(rest).filter(|_| self.is_before_stamp);
            let stamp = stamps::readings(rest).into_iter().next().or_else(unix)?;
            Some((
                stamp.form,
                separator(&rest[stamp.length..], &[]).filter(|it| !it.1.is_empty())?.0,
            ))
        };
        let ((form, close), count) = commonest(self.rests.iter().filter_map(|rest| stamp(rest)))?;
        if count * 100 < self.rests.len() * self.share() || form.has_bare_millis {
            return None;
        }
        let name = if form.extent == Extent::Date { "date" } else { "local_time" };
        let piece = form.piece(&self.namer.unique(name)) + &escaped(&close);
        Some(Column { piece, role: Role::Anchor })
    }

    fn find(&mut self) -> Option<Column> {
        let share = self.share();
        if let Some(column) = self.stamp() {
            return Some(column);
        }
        let last_in_bracket =
            self.cells(share, |rest| cells::until(rest, "] ", 1)).filter(|_| self.is_in_bracket);
        self.is_in_bracket &= last_in_bracket.is_none();
        let framed = last_in_bracket
            .or_else(|| {
                self.cells(
                    if self.is_before_stamp { share } else { SHARE_OF_BRACKETS },
                    cells::bracketed,
                )
            })
            .or_else(|| self.cells(share, |rest| cells::until(rest, "|", 3)))
            .or_else(|| self.cells(share, cells::tight_level));
        if let Some(cells) = framed {
            return Some(self.known(&cells).unwrap_or_else(|| self.unknown(&cells, Role::Shaped)));
        }
        let words = self.cells(share, cells::word);
        if let Some(column) = words.as_ref().and_then(|cells| self.known(cells)) {
            return Some(column);
        }
        if !self.is_before_stamp && self.plain == 0 {
            if let Some(piece) = self.listed_level(SHARE_OF_LEVEL) {
                return Some(Column { piece, role: Role::Anchor });
            }
            let some =
                self.cells(SHARE_OF_LEVEL, cells::bracketed).filter(|_| !self.namer.has("level"));
            if let Some(cells) = some {
                return Some(self.unknown(&cells, Role::Plain));
            }
            // Python writes `INFO:root:text`, and Android `I/Tag( 12): text`.
            let follows_level = self.namer.has("level") && !self.namer.has("time");
            let signs =
                [(" - ", 2), (" : ", 1)].into_iter().chain(follows_level.then_some((":", 1)));
            let mut signs =
                signs.map(|(sign, most)| self.cells(share, |it| cells::until(it, sign, most)));
            if let Some(cells) = signs.find_map(|cells| cells) {
                self.has_ended = cells.first().close.contains(':');
                let name = self.namer.first_free(&["source", "component"]);
                return Some(Column {
                    piece: cells.framed(&format!("<{name}>")),
                    role: Role::Shaped,
                });
            }
        }
        let may_be_plain =
            self.is_before_stamp || !self.namer.has("level") && self.plain < MAX_PLAIN_COLUMNS;
        let words =
            words.filter(|cells| may_be_plain && !cells.key().is_some_and(is_message_key))?;
        Some(self.unknown(&words, Role::Plain))
    }
}

impl Iterator for Columns<'_> {
    type Item = Column;

    fn next(&mut self) -> Option<Column> {
        let Column { mut piece, role } = if self.has_ended { None } else { self.find() }?;
        let rests = cut(&piece, &self.rests)?;
        if rests.contains(&None) {
            piece = format!("[{piece}]");
        }
        self.rests.iter_mut().zip(rests).for_each(|(old, new)| *old = new.unwrap_or(old));
        self.plain = if role == Role::Plain { self.plain + 1 } else { 0 };
        Some(Column { piece, role })
    }
}

/// What a piece of rule leaves of each line.
fn cut<'l>(piece: &str, lines: &[&'l str]) -> Option<Vec<Option<&'l str>>> {
    let rule = RuleSet::new([format!("{piece}<rest:/(?s).*/>")]).ok()?;
    let last = rule.compiled()[0].owner.kind.fields.len() - 1;
    let rest = |line: &&'l str| {
        let rest = rule.find(line, |fit| Ok(fit.text(last)))?;
        // With the blanks at the end, which the matcher has trimmed.
        let start = rest.map_or(line.len(), |rest| rest.as_ptr().addr() - line.as_ptr().addr());
        Some(line[start..].trim_start_matches([' ', '\t']))
    };
    Some(lines.iter().map(rest).collect())
}
