//! Works out the header of a log from its first lines: the stamp, wherever it stands, and the
//! columns before and after it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use statistician_syntax::trim;

use super::cells::{commonest, separator};
use super::columns::{Columns, Role};
use crate::suggest::names::Namer;
use crate::suggest::rule_text::escaped;
use crate::suggest::stamps::{self, Extent, Form, Stamp};
use crate::suggest::vocabulary::is_level;

/// A stamp in a header starts within this many bytes, and words.
const MAX_STAMP_OFFSET: usize = 200;
const MAX_WORDS_BEFORE_STAMP: usize = 7;
const MAX_COLUMNS: usize = 12;
const MAX_FORMS: usize = 3;
/// The share of lines, in percent, that must have a header. A full stamp at the start needs less.
const SHARE: usize = 60;
const SHARE_AT_START: usize = 20;

/// The rule for everything before the message.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    /// Up to the stamp, or else the level: what shows that a line has a header.
    pub head: String,
    pub tail: String,
}

/// A stamp, and where it starts in its line.
type Placed = (usize, Stamp);

impl Layout {
    pub fn of(lines: &[&str]) -> Option<Self> {
        Self::with_stamp(lines).or_else(|| Self::without_stamp(lines))
    }

    fn with_stamp(lines: &[&str]) -> Option<Self> {
        let (forms, mut sides) = around_stamps(lines)?;
        // Where most lines start with their stamp, the others only mention a time.
        let is_first = |before: &str| before.len() <= 1;
        if sides.iter().filter(|side| is_first(side.0)).count() * 2 > sides.len() {
            sides.retain(|side| is_first(side.0));
        }
        let closing = |after| separator(after, &["]", ")", "\""]);
        let (close, _) = commonest(sides.iter().filter_map(|side| Some(closing(side.1)?.0)))?;
        let rest = |(before, after)| Some((before, closing(after).filter(|it| it.0 == close)?.1));
        let (befores, rests): (Vec<_>, Vec<_>) = sides.into_iter().filter_map(rest).unzip();
        if rests.iter().filter(|rest| !rest.is_empty()).count() * 2 <= rests.len() {
            return None;
        }
        let mut namer = Namer::avoiding(["message", "time", "millis"].into_iter());
        let lead = lead(befores, &forms[0], &mut namer)?;
        let pieces: Vec<_> = forms.iter().map(|form| form.piece("time")).collect();
        let stamp = match &pieces[..] {
            [one] => one.clone(),
            several => format!("<({})>", several.join("|")),
        };
        let head = format!("{lead}{stamp}{}", escaped(&close));
        Some(Self {
            head,
            tail: tail(Columns::after_stamp(
                rests,
                namer,
                lead.ends_with('[') && !close.starts_with(']'),
            )),
        })
    }

    fn without_stamp(lines: &[&str]) -> Option<Self> {
        let mut columns =
            Columns::at_start(lines.to_vec(), Namer::avoiding(["message"].into_iter()));
        Some(Self { head: columns.opening(SHARE)?, tail: tail(columns) })
    }
}

impl Form {
    pub fn piece(&self, name: &str) -> String {
        format!("<{name}:{}>{}", self.ty, if self.has_bare_millis { ":<millis:u16>" } else { "" })
    }
}

/// Each reading of each stamp near the start of a line.
fn stamps_in(line: &str) -> Vec<Placed> {
    let (bytes, mut found, mut end) = (line.as_bytes(), Vec::new(), 0);
    for (at, _) in line.char_indices().take_while(|(at, _)| *at <= MAX_STAMP_OFFSET) {
        let follows_letter = at == 1 && is_level(&line[..1]);
        let is_inside =
            at > 0 && (bytes[at - 1].is_ascii_alphanumeric() || b"./_-".contains(&bytes[at - 1]));
        if at < end || is_inside && !follows_letter {
            continue;
        }
        let words = words(&line[..at]);
        let mut readings = stamps::readings(&line[at..]);
        readings
            .extend(stamps::unix(&line[at..]).filter(|_| !line[..at].ends_with('=') || words < 3));
        readings.retain(|stamp| {
            words <= if stamp.form.extent <= Extent::Unix { MAX_WORDS_BEFORE_STAMP } else { 2 }
        });
        end = readings.first().map_or(end, |stamp| at + stamp.length);
        found.extend(readings.into_iter().map(|stamp| (at, stamp)));
    }
    found
}

fn words(text: &str) -> usize {
    text.split_ascii_whitespace().count()
}

/// What stands before and after a stamp.
type Sides<'l> = (&'l str, &'l str);

/// The forms of the header's stamp, and its sides in the lines that have it.
fn around_stamps<'l>(lines: &[&'l str]) -> Option<(Vec<Form>, Vec<Sides<'l>>)> {
    let mut left: Vec<_> = lines.iter().map(|line| (*line, stamps_in(line))).collect();
    let (mut forms, mut sides) = (Vec::<(Form, usize)>::new(), Vec::new());
    while forms.len() < MAX_FORMS
        && let Some(form) = best_form(&left)
    {
        let mut length = 0;
        left.retain(|(line, stamps)| {
            let Some((at, stamp)) = stamps.iter().find(|it| it.1.form == form) else { return true };
            sides.push((&line[..*at], &line[at + stamp.length..]));
            length = stamp.length;
            false
        });
        // Only dates with times can share a field, and they have to stand in the same place.
        let (is_shared, lead) = (form.extent == Extent::Full, sides[0].0);
        for (line, stamps) in &mut left {
            stamps.retain(|(at, it)| {
                is_shared && it.form.extent == Extent::Full && line[..*at] == *lead
            });
        }
        forms.push((form, length));
    }
    let is_at_start = forms.first()?.0.extent == Extent::Full && sides[0].0.len() <= 1;
    let share = if is_at_start { SHARE_AT_START } else { SHARE };
    forms.sort_by_key(|form| Reverse(form.1));
    (sides.len() * 100 >= lines.len() * share)
        .then(|| (forms.into_iter().map(|form| form.0).collect(), sides))
}

/// The first form that most lines have. Of the readings of `17/06/09`, the one that is valid most
/// often, and then the one that puts the lines closest together.
fn best_form(lines: &[(&str, Vec<Placed>)]) -> Option<Form> {
    struct Tally {
        lines: usize,
        offsets: usize,
        days: (i32, i32),
        order: usize,
    }
    let mut tallies = BTreeMap::new();
    for (line, stamps) in lines {
        for (index, (at, stamp)) in stamps.iter().enumerate() {
            if stamps[..index].iter().any(|earlier| earlier.1.form == stamp.form) {
                continue;
            }
            // Only its place tells Unix seconds from any other number.
            let place = (stamp.form.extent == Extent::Unix).then(|| words(&line[..*at]));
            let new = Tally { lines: 0, offsets: 0, days: (stamp.day, stamp.day), order: index };
            let tally = tallies.entry((&stamp.form, place)).or_insert(new);
            (tally.lines, tally.offsets) = (tally.lines + 1, tally.offsets + at);
            tally.days = (tally.days.0.min(stamp.day), tally.days.1.max(stamp.day));
        }
    }
    let most = tallies.values().map(|tally| tally.lines).max()?;
    let common = tallies.into_iter().filter(|(_, tally)| tally.lines * 10 >= most * 9);
    let best = common.min_by_key(|((form, _), Tally { lines, offsets, days, order })| {
        let is_date = form.extent == Extent::Date;
        (is_date, (offsets / lines + 2) / 4, Reverse(*lines), days.1 - days.0, *order)
    });
    best.map(|((form, _), _)| form.clone())
}

/// The rule for what stands before the stamp. `None` where that is a sentence.
fn lead(befores: Vec<&str>, form: &Form, namer: &mut Namer) -> Option<String> {
    let is_wording =
        |word: &&str| word.len() > 1 && word[1..].bytes().all(|it| it.is_ascii_lowercase());
    let is_sentence = |before: &&&str| {
        let wording = before.split(' ').filter(|word| word.is_ascii()).filter(is_wording).count();
        wording >= 2 && wording * 2 >= words(before)
    };
    if befores.iter().filter(is_sentence).count() * 10 > befores.len() * 9 {
        return None;
    }
    let is_common_log_format = |before: &&str| {
        matches!(before.split(' ').rev().collect::<Vec<_>>()[..], ["[", _, "-", _, ..])
    };
    if form.ty.contains("%d/%b/%Y:") && befores.iter().all(is_common_log_format) {
        let [client, ident, user] = ["client", "ident", "user"].map(|name| namer.unique(name));
        return Some(format!(r"<{client}> <{ident}?:word> <{user}?:word> \["));
    }
    let mut columns = Columns::before_stamp(befores, namer.clone());
    let mut rule: String = columns.by_ref().take(MAX_COLUMNS).map(|column| column.piece).collect();
    let rests;
    (rests, *namer) = columns.into_rests();
    let first = rests.first()?;
    if rests.iter().all(|rest| rest.len() == 1 && is_level(rest)) {
        return Some(format!("{rule}<{}:I|W|E|F|D|V>", namer.unique("level")));
    }
    if rests.iter().all(|rest| rest == first) {
        return Some(rule + &escaped(first));
    }
    let open = ["[", "(", "\""].into_iter().find(|it| rests.iter().all(|rest| rest.ends_with(it)));
    let (open, label) = (open.unwrap_or(""), namer.first_free(&["label", "tag"]));
    let labels = || rests.iter().map(|rest| &rest[..rest.len() - open.len()]);
    rule += &match labels().all(|label| trim(label).len() < label.len() || label.is_empty()) {
        true if labels().any(str::is_empty) => format!("[<{label}> ]"),
        true => format!("<{label}> "),
        false => format!("<{label}?>"),
    };
    Some(rule + &escaped(open))
}

/// The columns after the head, less those at the end that may as well be words of the message.
fn tail(columns: Columns<'_>) -> String {
    let (mut tail, mut doubtful) = (String::new(), String::new());
    for column in columns.take(MAX_COLUMNS) {
        let is_sure =
            column.role == Role::Anchor || column.role == Role::Shaped && doubtful.is_empty();
        doubtful += &column.piece;
        if is_sure {
            tail += &std::mem::take(&mut doubtful);
        }
    }
    // The kinds pass over blanks anyway.
    tail.strip_suffix("[ ]").unwrap_or(&tail).into()
}
