//! The `time` types: what a strftime format looks like in a line, and what it yields.

use std::fmt;

use crate::rule::Span;

/// Bounds the recursion of whatever walks a format's pieces.
const MAX_FORMAT_BYTES: usize = 128;

const MONTHS: &[&str] = &[
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const SHORT_MONTHS: &[&str] =
    &["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const WEEKDAYS: &[&str] =
    &["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const SHORT_WEEKDAYS: &[&str] = &["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/// A checked time format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TimeFormat {
    /// The strftime format, or `None` for RFC 3339.
    pub strftime: Option<String>,
    /// Its shape.
    pub pieces: Vec<Piece>,
    /// What it converts to.
    pub yields: TimeKind,
    /// Whether it can hold a fraction of a second.
    pub has_fraction: bool,
}

/// The value that a format gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeKind {
    /// An instant.
    Timestamp,
    /// A date and a time of day, with no zone.
    DateTime,
    /// A date.
    Date,
    /// A time of day.
    Time,
}

/// A part of a format's shape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// This character.
    Char(char),
    /// A run of spaces and tabs.
    Blanks,
    /// From the first to the second number of digits, longest first.
    Digits(usize, usize),
    /// One of these ASCII words, in any case. None starts another.
    Word(&'static [&'static str]),
    /// The first of these sequences that lets the rest match.
    Either(Vec<Vec<Piece>>),
}

/// What a directive tells about a time.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Year,
    Month,
    Day,
    DayOfYear,
    Hour,
    ClockHour,
    HalfOfDay,
    Minute,
    Second,
    Fraction,
    Offset,
    Unix,
}

impl TimeFormat {
    pub(crate) fn rfc_3339() -> Self {
        use Piece::{Char, Digits, Either, Word};
        let two = || Digits(2, 2);
        let pieces = vec![
            Digits(4, 4),
            Char('-'),
            two(),
            Char('-'),
            two(),
            Word(&["t", " "]),
            two(),
            Char(':'),
            two(),
            Char(':'),
            two(),
            optional(vec![Char('.'), Digits(1, 9)]),
            Either(vec![vec![Word(&["z"])], vec![Word(&["+", "-"]), two(), Char(':'), two()]]),
        ];
        Self { strftime: None, pieces, yields: TimeKind::Timestamp, has_fraction: true }
    }

    /// Fails with the reason and its place in `format`.
    pub(crate) fn parse(format: &str) -> Result<Self, (String, Span)> {
        let whole = |reason: &str| (reason.to_owned(), 0..format.len());
        if format.len() > MAX_FORMAT_BYTES {
            return Err(whole(&format!("it is longer than {MAX_FORMAT_BYTES} bytes")));
        }
        let (mut pieces, mut parts) = (Vec::new(), Vec::new());
        read(format, &mut pieces, &mut parts)?;
        let yields = yields(&parts).map_err(whole)?;
        let has_fraction = parts.contains(&Part::Fraction);
        Ok(Self { strftime: Some(format.to_owned()), pieces, yields, has_fraction })
    }
}

impl fmt::Display for TimeFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.strftime {
            Some(format) => write!(f, "time({format})"),
            None => f.write_str("time"),
        }
    }
}

fn optional(pieces: Vec<Piece>) -> Piece {
    Piece::Either(vec![pieces, Vec::new()])
}

fn read(
    format: &str,
    pieces: &mut Vec<Piece>,
    parts: &mut Vec<Part>,
) -> Result<(), (String, Span)> {
    let mut characters = format.char_indices();
    while let Some((start, character)) = characters.next() {
        match character {
            ' ' | '\t' if pieces.last() == Some(&Piece::Blanks) => {}
            ' ' | '\t' => pieces.push(Piece::Blanks),
            '%' => {
                let last = characters.find(|(_, c)| !c.is_ascii_digit() && !"-_.:".contains(*c));
                let span = start..last.map_or(format.len(), |(at, c)| at + c.len_utf8());
                directive(&format[span.clone()], pieces, parts).map_err(|why| (why, span))?;
            }
            _ => pieces.push(Piece::Char(character)),
        }
    }
    Ok(())
}

fn directive(written: &str, pieces: &mut Vec<Piece>, parts: &mut Vec<Part>) -> Result<(), String> {
    use Piece::{Char, Digits, Word};
    let mut expand = |format| read(format, pieces, parts).map_err(|fault| fault.0);
    let number = || vec![Digits(1, 2)];
    let padded = || vec![optional(vec![Char(' ')]), Digits(1, 2)];
    let fraction = |min, max| vec![optional(vec![Char('.'), Digits(min, max)])];
    let sign = || Word(&["+", "-"]);
    let (part, shape) = match &written[1..] {
        "F" => return expand("%Y-%m-%d"),
        "D" => return expand("%m/%d/%y"),
        "T" => return expand("%H:%M:%S"),
        "R" => return expand("%H:%M"),
        "%" => (None, vec![Char('%')]),
        "a" => (None, vec![Word(SHORT_WEEKDAYS)]),
        "A" => (None, vec![Word(WEEKDAYS)]),
        "Y" => (Some(Part::Year), vec![Digits(4, 4)]),
        "y" => (Some(Part::Year), vec![Digits(2, 2)]),
        "m" | "-m" => (Some(Part::Month), number()),
        "b" | "h" => (Some(Part::Month), vec![Word(SHORT_MONTHS)]),
        "B" => (Some(Part::Month), vec![Word(MONTHS)]),
        "d" | "-d" => (Some(Part::Day), number()),
        "e" | "_d" => (Some(Part::Day), padded()),
        "j" => (Some(Part::DayOfYear), vec![Digits(1, 3)]),
        "H" | "-H" => (Some(Part::Hour), number()),
        "k" | "_H" => (Some(Part::Hour), padded()),
        "I" | "-I" => (Some(Part::ClockHour), number()),
        "l" | "_I" => (Some(Part::ClockHour), padded()),
        "p" | "P" => (Some(Part::HalfOfDay), vec![Word(&["am", "pm"])]),
        "M" | "-M" => (Some(Part::Minute), number()),
        "S" | "-S" => (Some(Part::Second), number()),
        "f" | "N" => (Some(Part::Fraction), vec![Digits(1, 9)]),
        "3f" => (Some(Part::Fraction), vec![Digits(3, 3)]),
        "6f" => (Some(Part::Fraction), vec![Digits(6, 6)]),
        "9f" => (Some(Part::Fraction), vec![Digits(9, 9)]),
        ".f" => (Some(Part::Fraction), fraction(1, 9)),
        ".3f" => (Some(Part::Fraction), fraction(3, 3)),
        ".6f" => (Some(Part::Fraction), fraction(6, 6)),
        ".9f" => (Some(Part::Fraction), fraction(9, 9)),
        "z" => (Some(Part::Offset), vec![sign(), Digits(4, 4)]),
        ":z" => (Some(Part::Offset), vec![sign(), Digits(2, 2), Char(':'), Digits(2, 2)]),
        "s" => (Some(Part::Unix), vec![optional(vec![Char('-')]), Digits(1, 19)]),
        "" => return Err("it ends with a lone `%`; write `%%` for a percent sign".into()),
        "Z" => return Err("zone names are ambiguous; use `%z`, or write the name as text".into()),
        "L" => return Err("`%L` is not a directive; milliseconds are `%3f`".into()),
        _ => return Err(format!("`{written}` is not a supported directive")),
    };
    if part.is_some_and(|part| parts.contains(&part)) {
        let hint =
            if written.ends_with(['m', 'M']) { "; `%m` is the month, `%M` the minute" } else { "" };
        return Err(format!("`{written}` repeats a part of the time{hint}"));
    }
    parts.extend(part);
    pieces.extend(shape);
    Ok(())
}

fn yields(parts: &[Part]) -> Result<TimeKind, &'static str> {
    use Part::*;
    let has = |part| parts.contains(&part);
    if has(Unix) {
        let alone = parts.iter().all(|part| matches!(part, Unix | Fraction));
        return alone.then_some(TimeKind::Timestamp).ok_or("only a fraction can go with `%s`");
    }
    let date = has(Month) && has(Day) || has(Year) && has(DayOfYear);
    let time = has(Hour) || has(ClockHour);
    let faults = [
        (
            !date && [Year, Month, Day, DayOfYear].into_iter().any(has),
            "a date needs a month (`%m` or `%b`) and a day (`%d`)",
        ),
        (has(ClockHour) != has(HalfOfDay), "a 12-hour clock needs both `%I` and `%p`"),
        (has(Minute) && !time, "minutes (`%M`) need an hour (`%H`)"),
        (has(Second) && !has(Minute), "seconds (`%S`) need minutes (`%M`)"),
        (has(Fraction) && !has(Second), "a fraction (`%f`) needs seconds (`%S`)"),
        (has(Offset) && !(date && time), "an offset (`%z`) needs a date and a time of day"),
        (!date && !time, "it has neither a date nor a time of day"),
    ];
    if let Some((_, reason)) = faults.into_iter().find(|fault| fault.0) {
        return Err(reason);
    }
    Ok(match (date, time) {
        _ if has(Offset) => TimeKind::Timestamp,
        (true, true) => TimeKind::DateTime,
        (true, false) => TimeKind::Date,
        (false, _) => TimeKind::Time,
    })
}
