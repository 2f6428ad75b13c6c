//! From the text of a stamp to its parts.

use super::format::{Item, Padding, Part};
use crate::text::{Span, blanks_at};
use crate::value::{Invalid, Stamp};

/// The number of a zone that is no offset.
const NAMED_ZONE: u64 = u64::MAX;

pub(super) fn read<'t>(items: &[Item], text: &'t str) -> Result<Stamp<'t>, Invalid> {
    let (mut stamp, mut at, mut is_afternoon) = (Stamp::default(), 0, false);
    let uncut = |at| Invalid::at(at..text.len(), "the parts of the time cannot be told apart");
    for (index, item) in items.iter().enumerate() {
        let (end, number) = cut(item, &items[index + 1..], text, at).ok_or_else(|| uncut(at))?;
        let span = std::mem::replace(&mut at, end)..end;
        match item.part() {
            Some(Part::HalfOfDay) => is_afternoon = number == 2,
            Some(part) => set(&mut stamp, part, number, text, span)?,
            None => {}
        }
    }
    stamp.hour += if is_afternoon && stamp.hour < 12 { 12 } else { 0 };
    if at == text.len() { Ok(stamp) } else { Err(uncut(at)) }
}

/// The first item that does not stand in the text, and where it should.
pub(super) fn first_misfit(items: &[Item], text: &str) -> Option<(usize, Item)> {
    let end = |at, (index, item): (usize, &Item)| {
        cut(item, &items[index + 1..], text, at).map(|found| found.0).ok_or((at, *item))
    };
    items.iter().enumerate().try_fold(0, end).err()
}

/// Where the item that starts at `at` ends, and its number. `later` are the items after it.
fn cut(item: &Item, later: &[Item], text: &str, at: usize) -> Option<(usize, u64)> {
    let bytes = text.as_bytes();
    let skip = |at: usize, any: &str| at + usize::from(text[at..].starts_with(|c| any.contains(c)));
    // As many digits as there are, less those that are `reserved` for the items after them.
    let digits = |start: usize, min: usize, max: usize, reserved: usize| {
        let found = bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let end = start + found.saturating_sub(reserved).clamp(min, max);
        let digits = bytes.get(start..end).filter(|_| found >= min)?;
        Some((end, digits.iter().fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0'))))
    };
    match *item {
        Item::Char(c) => text[at..].starts_with(c).then_some((at + c.len_utf8(), 0)),
        Item::OneOf(any) => Some((skip(at, any), 0)).filter(|found| found.0 > at),
        Item::Blanks => Some((at + blanks_at(bytes, at), 0)).filter(|found| found.0 > at),
        Item::Number(_, min, max, Padding::Zero) => digits(at, min, max, 0),
        Item::Number(_, min, max, _) => digits(skip(at, " "), min, max, leading_digits(later)),
        Item::Name(_, names) => names.split(' ').zip(1..).find_map(|(name, number)| {
            let found = bytes.get(at..at + name.len())?;
            found.eq_ignore_ascii_case(name.as_bytes()).then_some((at + name.len(), number))
        }),
        Item::LocalName(_, names) => {
            names.read(&text[at..]).map(|(length, number)| (at + length, number))
        }
        Item::Fraction(min, max, points) => {
            let start = skip(at, points);
            let found = digits(start, min, max, leading_digits(later))
                .filter(|_| start > at || points.is_empty())
                .map(|(end, number)| (end, number * 10_u64.pow(9 - (end - start) as u32)));
            found.or((!points.is_empty()).then_some((at, 0)))
        }
        Item::Offset(_) if skip(at, "Zz") > at => Some((at + 1, 0)),
        Item::Offset(_) => {
            let (end, hours) = digits(Some(skip(at, "+-")).filter(|start| *start > at)?, 2, 2, 0)?;
            let (end, minutes) = digits(skip(end, ":"), 2, 2, 0).unwrap_or((end, 0));
            Some((end, hours * 100 + minutes))
        }
        Item::OptionalOffset => cut(&Item::Offset(""), later, text, at).or(Some((at, 0))),
        Item::Zone => {
            let start = if text[at..].starts_with("UTC") || text[at..].starts_with("GMT") {
                at + 3
            } else {
                at
            };
            let offset =
                cut(&Item::Offset(""), later, text, start).filter(|_| skip(start, "+-") > start);
            offset.or_else(|| Some((at + zone_name_length(&text[at..])?, NAMED_ZONE)))
        }
        Item::Unix(true) => digits(at, 10, 10, 0),
        Item::Unix(false) => digits(skip(at, "-"), 1, 19, leading_digits(later)),
    }
}

fn zone_name_length(text: &str) -> Option<usize> {
    let is_name = |part: &str| part.starts_with(|c: char| c.is_ascii_uppercase());
    let mut rest = Some(text)
        .filter(|text| is_name(text))?
        .trim_start_matches(|c: char| c.is_ascii_alphabetic());
    while let Some(part) = rest.strip_prefix('/').filter(|part| is_name(part)) {
        rest = part.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_+-".contains(c));
    }
    Some(text.len() - rest.len())
}

/// The fewest digits that strftime writes at the start of these items: three for `%3f`.
fn leading_digits(items: &[Item]) -> usize {
    let digits = items.iter().map_while(|item| match *item {
        Item::Number(_, _, width, Padding::Zero) | Item::Fraction(width, _, "") => Some(width),
        Item::Number(.., Padding::None) | Item::Char('0'..='9') => Some(1),
        _ => None,
    });
    digits.sum()
}

fn set<'t>(
    stamp: &mut Stamp<'t>,
    part: Part,
    number: u64,
    text: &'t str,
    span: Span,
) -> Result<(), Invalid> {
    let is_negative = text.as_bytes()[span.clone()].contains(&b'-');
    let signed = |number: i64| if is_negative { -number } else { number };
    let within = |first, last, reason: &'static str| match (first..=last).contains(&number) {
        true => Ok(number as i8),
        false => Err(Invalid::at(span.clone(), reason)),
    };
    if matches!(part, Part::Year | Part::Month | Part::Day | Part::DayOfYear | Part::Weekday) {
        let start = if stamp.date_span.is_empty() { span.start } else { stamp.date_span.start };
        stamp.date_span = start..span.end;
    }
    match part {
        Part::Year if span.len() == 4 => stamp.year = Some(number as i16),
        Part::Year => stamp.year = Some(number as i16 + if number < 69 { 2000 } else { 1900 }),
        Part::Month => stamp.month = Some(within(1, 12, "a month is 1 to 12")?),
        Part::Day => stamp.day = Some(within(1, 31, "a day is 1 to 31")?),
        Part::DayOfYear => {
            within(1, 366, "a day of the year is 1 to 366")?;
            stamp.day_of_year = Some(number as i16);
        }
        Part::Weekday => stamp.weekday = Some(number as i8),
        Part::Hour => stamp.hour = within(0, 23, "an hour is 0 to 23")?,
        Part::ClockHour => stamp.hour = within(1, 12, "an hour with AM or PM is 1 to 12")? % 12,
        Part::Minute => stamp.minute = within(0, 59, "a minute is 0 to 59")?,
        // No time library has a place for a leap second.
        Part::Second => stamp.second = within(0, 60, "a second is 0 to 60")?.min(59),
        Part::Fraction => stamp.nanosecond = number as i32,
        Part::Offset if span.is_empty() => {}
        Part::Zone if number == NAMED_ZONE => stamp.zone = Some((&text[span.clone()], span.start)),
        Part::Offset | Part::Zone if number / 100 > 25 || number % 100 > 59 => {
            return Err(Invalid::at(span, "an offset has at most 25 hours and 59 minutes"));
        }
        Part::Offset | Part::Zone => {
            stamp.offset = Some(signed((number / 100 * 3600 + number % 100 * 60) as i64) as i32)
        }
        Part::Unix => {
            stamp.unix_second = Some(signed(number.try_into().unwrap_or(i64::MAX)));
            stamp.is_before_1970 = is_negative;
        }
        Part::HalfOfDay => {}
    }
    Ok(())
}
