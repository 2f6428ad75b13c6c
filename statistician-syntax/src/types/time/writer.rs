//! From the parts of a time to its stamp. An instant is written in UTC.

use super::format::{Item, Padding, Part};
use crate::value::Stamp;

pub(super) fn write(items: &[Item], stamp: &Stamp<'_>, is_rfc_3339: bool) -> String {
    let is_unix = items.iter().any(|item| matches!(item, Item::Unix(_)));
    // Before 1970, the fraction of a Unix time counts backwards.
    let is_backwards = is_unix && stamp.is_before_1970 && stamp.nanosecond > 0;
    let nanosecond = if is_backwards { 1_000_000_000 - stamp.nanosecond } else { stamp.nanosecond };
    let write = |item: &Item| match *item {
        Item::Char(character) => character.into(),
        Item::OneOf(characters) => characters[..1].into(),
        Item::Blanks => " ".into(),
        Item::Number(part, _, width, padding) => {
            let number = number(part, stamp) % 10_i32.pow(width as u32);
            match padding {
                Padding::Zero => format!("{number:0width$}"),
                Padding::Space => format!("{number:width$}"),
                Padding::None => number.to_string(),
            }
        }
        Item::Name(part, names) => {
            names.split(' ').nth(number(part, stamp) as usize - 1).unwrap_or_default().into()
        }
        Item::LocalName(part, names) => names.write(number(part, stamp) as usize).into(),
        Item::Fraction(1, _, points) if nanosecond == 0 && !points.is_empty() => String::new(),
        Item::Fraction(min, max, points) => {
            let digits = format!("{nanosecond:09}");
            let length = digits.trim_end_matches('0').len().clamp(min, max);
            format!("{}{}", points.get(..1).unwrap_or_default(), &digits[..length])
        }
        Item::Offset(_) if is_rfc_3339 => "Z".into(),
        Item::OptionalOffset => "Z".into(),
        Item::Offset(between) => format!("+00{between}00"),
        Item::Zone => "UTC".into(),
        Item::Unix(true) => format!("{:010}", stamp.unix_second.unwrap_or(0)),
        Item::Unix(false) => format!(
            "{}{}",
            if stamp.is_before_1970 { "-" } else { "" },
            stamp.unix_second.unwrap_or(0).abs()
        ),
    };
    items.iter().map(write).collect()
}

fn number(part: Part, stamp: &Stamp<'_>) -> i32 {
    match part {
        Part::Year => stamp.year.unwrap_or(0).into(),
        Part::Month => stamp.month.unwrap_or(1).into(),
        Part::Day => stamp.day.unwrap_or(1).into(),
        Part::DayOfYear => stamp.day_of_year.unwrap_or(1).into(),
        Part::Weekday => stamp.weekday.unwrap_or(1).into(),
        Part::Hour => stamp.hour.into(),
        Part::ClockHour => ((stamp.hour + 11) % 12 + 1).into(),
        Part::HalfOfDay => (stamp.hour / 12 + 1).into(),
        Part::Minute => stamp.minute.into(),
        Part::Second => stamp.second.into(),
        Part::Fraction | Part::Offset | Part::Zone | Part::Unix => 0,
    }
}
