//! A strftime format, as a list of items.

use super::languages::{LANGUAGES, Language, Names};
use crate::caret;
use crate::error::{Error, ErrorKind};
use crate::text::Span;
use crate::value::TimeKind;

const MAX_FORMAT_BYTES: usize = 128;

const OFFSET: &str = "[+-][0-9]{2}(?::?[0-9]{2})?";

const MONTHS: &str =
    "January February March April May June July August September October November December";
const SHORT_MONTHS: &str = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec";
const WEEKDAYS: &str = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday";
const SHORT_WEEKDAYS: &str = "Mon Tue Wed Thu Fri Sat Sun";

/// A character or a directive of a format.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Item {
    Char(char),
    /// One of these ASCII characters.
    OneOf(&'static str),
    Blanks,
    /// From the first to the second number of digits.
    Number(Part, usize, usize, Padding),
    /// One of these words, in any case. They count from 1.
    Name(Part, &'static str),
    /// The same in another language.
    LocalName(Part, Names),
    /// From the first to the second number of digits. With points, it is optional and has one.
    Fraction(usize, usize, &'static str),
    /// An offset in any form. It is written with this text between its hours and minutes.
    Offset(&'static str),
    /// The same, or nothing.
    OptionalOffset,
    /// An offset, or the name or the abbreviation of a zone.
    Zone,
    /// Unix seconds, and whether they have exactly ten digits, as they do from 2001 on.
    Unix(bool),
}

/// What strftime writes before a number that is short of its width.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Padding {
    Zero,
    Space,
    None,
}

/// What a directive tells about a time.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Year,
    Month,
    Day,
    DayOfYear,
    Weekday,
    Hour,
    ClockHour,
    HalfOfDay,
    Minute,
    Second,
    Fraction,
    Offset,
    Zone,
    Unix,
}

pub(super) fn bad(reason: impl Into<String>, span: Span) -> Error {
    Error::new(ErrorKind::BadTimeFormat(reason.into()), span)
}

pub(super) fn iso_8601(offset: Item) -> Vec<Item> {
    let number = |part, width| Item::Number(part, width, width, Padding::Zero);
    let (dash, colon) = (Item::Char('-'), Item::Char(':'));
    let date = [number(Part::Year, 4), dash, number(Part::Month, 2), dash, number(Part::Day, 2)];
    let clock =
        [number(Part::Hour, 2), colon, number(Part::Minute, 2), colon, number(Part::Second, 2)];
    let end = [Item::Fraction(1, 9, ".,"), offset];
    [&date[..], &[Item::OneOf("Tt ")], &clock, &end].concat()
}

pub(super) fn parse(format: &str) -> Result<(Vec<Item>, TimeKind), Error> {
    if format.len() > MAX_FORMAT_BYTES {
        return Err(bad(format!("it is longer than {MAX_FORMAT_BYTES} bytes"), 0..format.len()));
    }
    let mut items = Vec::new();
    let (language, start) = language_of(format)?;
    push_items(&format[start..], &mut items).map_err(|error| error.shifted(start))?;
    language.into_iter().for_each(|language| translate(&mut items, language));
    let kind = kind_of(&items).map_err(|reason| bad(reason, 0..format.len()))?;
    Ok((items, kind))
}

/// The language of a format that starts as `%{fr}` does, and the length of that start.
fn language_of(format: &str) -> Result<(Option<&'static Language>, usize), Error> {
    let Some(rest) = format.strip_prefix("%{") else { return Ok((None, 0)) };
    let code = rest.split_once('}').map_or("", |parts| parts.0);
    let length = if code.is_empty() { "%{".len() } else { code.len() + "%{}".len() };
    match LANGUAGES.iter().find(|language| language.code == code) {
        Some(language) => Ok((Some(language), length)),
        None => Err(bad(
            "the languages are `%{de}`, `%{es}`, `%{fr}`, `%{it}`, `%{nl}` and `%{pt}`",
            0..length,
        )),
    }
}

fn translate(items: &mut [Item], language: &Language) {
    for at in 0..items.len() {
        let (part, list, is_short) = match items[at] {
            Item::Name(part @ Part::Month, names) => (part, language.months, names == SHORT_MONTHS),
            Item::Name(part @ Part::Weekday, names) => {
                (part, language.weekdays, names == SHORT_WEEKDAYS)
            }
            _ => continue,
        };
        let owns_dot = items.get(at + 1) != Some(&Item::Char('.'));
        items[at] = Item::LocalName(part, Names { list, is_short, owns_dot });
    }
}

fn push_items(format: &str, items: &mut Vec<Item>) -> Result<(), Error> {
    let mut characters = format.char_indices();
    while let Some((start, character)) = characters.next() {
        match character {
            ' ' | '\t' if items.last() == Some(&Item::Blanks) => {}
            ' ' | '\t' => items.push(Item::Blanks),
            '%' => {
                let last = characters.find(|(_, c)| !c.is_ascii_digit() && !"-_.:".contains(*c));
                let span = start..last.map_or(format.len(), |(at, c)| at + c.len_utf8());
                push_directive(&format[span.clone()], items).map_err(|why| bad(why, span))?;
            }
            _ => items.push(Item::Char(character)),
        }
    }
    Ok(())
}

fn push_directive(written: &str, items: &mut Vec<Item>) -> Result<(), String> {
    use Item::{Fraction, Name, Number};
    let mut expand = |format| {
        push_items(format, items).map_err(|_| format!("`{written}` repeats a part of the time"))
    };
    let padding = if written.starts_with("%-") { Padding::None } else { Padding::Zero };
    let item = match &written[1..] {
        "F" => return expand("%Y-%m-%d"),
        "D" => return expand("%m/%d/%y"),
        "T" => return expand("%H:%M:%S"),
        "R" => return expand("%H:%M"),
        "%" => Item::Char('%'),
        "a" => Name(Part::Weekday, SHORT_WEEKDAYS),
        "A" => Name(Part::Weekday, WEEKDAYS),
        "Y" => Number(Part::Year, 4, 4, padding),
        "y" => Number(Part::Year, 2, 2, padding),
        "m" | "-m" => Number(Part::Month, 1, 2, padding),
        "b" | "h" => Name(Part::Month, SHORT_MONTHS),
        "B" => Name(Part::Month, MONTHS),
        "d" | "-d" => Number(Part::Day, 1, 2, padding),
        "e" | "_d" => Number(Part::Day, 1, 2, Padding::Space),
        "j" => Number(Part::DayOfYear, 1, 3, padding),
        "H" | "-H" => Number(Part::Hour, 1, 2, padding),
        "k" | "_H" => Number(Part::Hour, 1, 2, Padding::Space),
        "I" | "-I" => Number(Part::ClockHour, 1, 2, padding),
        "l" | "_I" => Number(Part::ClockHour, 1, 2, Padding::Space),
        "p" => Name(Part::HalfOfDay, "AM PM"),
        "P" => Name(Part::HalfOfDay, "am pm"),
        "M" | "-M" => Number(Part::Minute, 1, 2, padding),
        "S" | "-S" => Number(Part::Second, 1, 2, padding),
        // Nothing else would show where the seconds end.
        "f" | "N" if matches!(items.last(), Some(Item::Unix(_))) => Fraction(9, 9, ""),
        "f" | "N" => Fraction(1, 9, ""),
        "3f" => Fraction(3, 3, ""),
        "6f" => Fraction(6, 6, ""),
        "9f" => Fraction(9, 9, ""),
        ".f" => Fraction(1, 9, "."),
        ".3f" => Fraction(3, 3, "."),
        ".6f" => Fraction(6, 6, "."),
        ".9f" => Fraction(9, 9, "."),
        "z" => Item::Offset(""),
        ":z" => Item::Offset(":"),
        "Z" => Item::Zone,
        "s" => Item::Unix(false),
        "10s" => Item::Unix(true),
        "" => return Err("it ends with a lone `%`; write `%%` for a percent sign".into()),
        "{" => return Err("a language, such as `%{fr}`, stands at the start of the format".into()),
        "L" => return Err("`%L` is not a directive; milliseconds are `%3f`".into()),
        _ => return Err(format!("`{written}` is not a supported directive")),
    };
    let part = item.part().filter(|part| *part != Part::Weekday);
    if part.is_some() && items.iter().any(|earlier| earlier.part() == part) {
        let hint =
            if written.ends_with(['m', 'M']) { "; `%m` is the month, `%M` the minute" } else { "" };
        return Err(format!("`{written}` repeats a part of the time{hint}"));
    }
    items.push(item);
    Ok(())
}

fn kind_of(items: &[Item]) -> Result<TimeKind, &'static str> {
    use Part::*;
    let parts: Vec<Part> = items.iter().filter_map(Item::part).collect();
    let has = |part| parts.contains(&part);
    if has(Unix) {
        let alone = parts.iter().all(|part| matches!(part, Unix | Fraction | Weekday));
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
        (has(Zone) && !(date && time), "a zone (`%Z`) needs a date and a time of day"),
        (!date && !time, "it has neither a date nor a time of day"),
    ];
    if let Some((_, reason)) = faults.into_iter().find(|fault| fault.0) {
        return Err(reason);
    }
    Ok(match (date, time) {
        _ if has(Offset) || has(Zone) => TimeKind::Timestamp,
        (true, true) => TimeKind::DateTime,
        (true, false) => TimeKind::Date,
        (false, _) => TimeKind::Time,
    })
}

impl Item {
    pub fn part(&self) -> Option<Part> {
        match *self {
            Self::Char(_) | Self::OneOf(_) | Self::Blanks => None,
            Self::Number(part, ..) | Self::Name(part, _) | Self::LocalName(part, _) => Some(part),
            Self::Fraction(..) => Some(Part::Fraction),
            Self::Offset(_) | Self::OptionalOffset => Some(Part::Offset),
            Self::Zone => Some(Part::Zone),
            Self::Unix(_) => Some(Part::Unix),
        }
    }

    pub fn description(&self) -> String {
        let text = match (self, self.part()) {
            (Self::Char(character), _) => return caret::quote(&character.to_string()),
            (Self::OneOf(_), _) => "`T` or a space",
            (_, None) => "a space",
            (_, Some(Part::Year)) => "a year",
            (_, Some(Part::Month)) => "a month",
            (_, Some(Part::Day | Part::DayOfYear)) => "a day",
            (_, Some(Part::Weekday)) => "a weekday",
            (_, Some(Part::Hour | Part::ClockHour)) => "an hour",
            (_, Some(Part::HalfOfDay)) => "`AM` or `PM`",
            (_, Some(Part::Minute)) => "minutes",
            (_, Some(Part::Second | Part::Unix)) => "seconds",
            (_, Some(Part::Fraction)) => "a fraction of a second",
            (_, Some(Part::Offset)) => "an offset such as `Z` or `+02:00`",
            (_, Some(Part::Zone)) => "a zone such as `UTC` or `Europe/Berlin`",
        };
        text.into()
    }

    pub fn regex(&self) -> String {
        match *self {
            Self::Char(character) => regex_syntax::escape(&character.to_string()),
            Self::OneOf(characters) => format!("[{characters}]"),
            Self::Blanks => r"[ \t]+".into(),
            Self::Number(_, min, max, Padding::Space) => format!(" ?[0-9]{{{min},{max}}}"),
            Self::Number(_, min, max, _) | Self::Fraction(min, max, "") => {
                format!("[0-9]{{{min},{max}}}")
            }
            Self::Name(_, names) => format!("(?i-u:{})", names.replace(' ', "|")),
            Self::LocalName(_, names) => names.regex(),
            Self::Fraction(min, max, points) => format!("(?:[{points}][0-9]{{{min},{max}}})?"),
            Self::Offset(_) => format!("(?:[Zz]|{OFFSET})"),
            Self::OptionalOffset => format!("(?:[Zz]|{OFFSET})?"),
            Self::Zone => {
                format!("(?:(?:UTC|GMT)?{OFFSET}|[A-Z][A-Za-z]*(?:/[A-Z][A-Za-z0-9_+-]*)*)")
            }
            Self::Unix(false) => "-?[0-9]{1,19}".into(),
            Self::Unix(true) => "[0-9]{10}".into(),
        }
    }
}
