//! Times in values of no declared type: the text and the numbers of pairs, JSON and tables.

use std::sync::LazyLock;

use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;
use jiff::{Timestamp, civil};

use super::Time;
use crate::rules::RuleSet;
use crate::schema::Value;

/// The layouts that are read beside ISO 8601. None is in doubt about its day and month.
const LAYOUTS: [&str; 12] = [
    "%F %T%.f %Z",
    "%F %T,%f %Z",
    "%F %T%.f %z %Z",
    "%Y/%m/%d %T%.f",
    "%Y/%m/%d %T%.f %Z",
    "%d/%b/%Y:%T%.f %z",
    "%d/%b/%Y:%T%.f",
    "%a, %e %b %Y %T %Z",
    "%a %b %e %T%.f %Y",
    "%a %b %e %T %Z %Y",
    "%d %b %Y %T%.f",
    "%d-%b-%Y %T%.f",
];

/// The seconds from 1973 to the year 5138. Finer units take the sizes above.
const UNIX_SECONDS: std::ops::Range<i128> = 100_000_000..100_000_000_000;

impl Value<'_> {
    /// The time that it is, or that its text or its number stands for.
    #[inline]
    pub(crate) fn read_time(&self) -> Option<Time> {
        if let Some(text) = self.as_str() {
            return of_text(text);
        } else if let Self::Int(number) = *self {
            return unix(number, 0);
        } else if let Self::Float(number) = *self {
            return unix_float(number);
        }
        self.as_time()
    }
}

fn of_text(text: &str) -> Option<Time> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    match text.as_bytes().get(digits) {
        None if digits > 8 => unix(text.parse().ok()?, 0),
        Some(b'.') if digits > 8 => unix_float(text.parse().ok()?),
        _ => in_utc(text.as_bytes()).or_else(|| iso(text)).or_else(|| by_layout(text)),
    }
}

/// `2025-03-04T10:00:01.250Z`, which most programs write, several times as fast as in general.
#[inline]
fn in_utc(text: &[u8]) -> Option<Time> {
    let (head, fraction) = text.strip_suffix(b"Z")?.split_first_chunk::<19>()?;
    let number = |digits: &[u8]| {
        digits
            .iter()
            .try_fold(0_i32, |sum, it| it.is_ascii_digit().then(|| sum * 10 + i32::from(it - b'0')))
    };
    let nanoseconds = match fraction {
        [] => 0,
        [b'.', digits @ ..] if (1..=9).contains(&digits.len()) => {
            number(digits)? * 10_i32.pow(9 - digits.len() as u32)
        }
        _ => return None,
    };
    let part = |at: usize, mark: u8| {
        number(&head[at + 1..at + 3]).filter(|_| head[at] == mark).map(|it| it as i8)
    };
    let date = civil::Date::new(number(&head[..4])? as i16, part(4, b'-')?, part(7, b'-')?).ok()?;
    let time =
        civil::Time::new(part(10, b'T')?, part(13, b':')?, part(16, b':')?, nanoseconds).ok()?;
    Offset::UTC.to_timestamp(date.to_datetime(time)).ok().map(Time::Instant)
}

/// ISO 8601 as an instant or, with no offset, a local time.
pub(crate) fn iso(text: &str) -> Option<Time> {
    let pieces = Pieces::parse(text).ok()?;
    let local = pieces.date().to_datetime(pieces.time().unwrap_or_default());
    Some(match (pieces.to_numeric_offset(), pieces.to_time_zone().ok()?) {
        (Some(offset), _) => Time::Instant(offset.to_timestamp(local).ok()?),
        (None, Some(zone)) => Time::Instant(zone.to_timestamp(local).ok()?),
        (None, None) => Time::Local(local),
    })
}

fn by_layout(text: &str) -> Option<Time> {
    static RULES: LazyLock<Option<RuleSet>> = LazyLock::new(|| {
        let rule = |layout: &str| match layout.strip_suffix(" %z %Z") {
            Some(start) => format!("<time:time({start} %z)> <_>"),
            None => format!("<time:time({layout})>"),
        };
        RuleSet::new(LAYOUTS.map(rule)).ok()
    });
    let may_be_stamp = (18..64).contains(&text.len()) && text.contains(':');
    RULES.as_ref().filter(|_| may_be_stamp)?.parse(text).ok()?.values().first()?.as_time()
}

/// Seconds, milliseconds, microseconds or nanoseconds, by the size of `whole`.
fn unix(whole: i128, millionths: i128) -> Option<Time> {
    let per_second = [1, 1_000, 1_000_000, 1_000_000_000]
        .into_iter()
        .find(|it| UNIX_SECONDS.contains(&(whole / it)))?;
    let unit: i128 = 1_000_000_000 / per_second;
    Timestamp::from_nanosecond(whole * unit + millionths * unit / 1_000_000).ok().map(Time::Instant)
}

/// A float of this size has no more than six sound decimals.
fn unix_float(number: f64) -> Option<Time> {
    unix(number.trunc() as i128, (number.fract() * 1e6).round() as i128)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_reading_of_a_stamp_agrees_with_the_general_one() {
        let sound = "2024-02-29T23:59:58.123456789Z";
        let mut read = 0;
        for (at, new) in
            (0..sound.len()).flat_map(|at| ["", "0", "3", "9", "-", "x"].map(|new| (at, new)))
        {
            let mut text = sound.to_owned();
            text.replace_range(at..=at, new);
            read += in_utc(text.as_bytes())
                .inspect(|time| assert_eq!(Some(*time), iso(&text), "{text}"))
                .iter()
                .count();
        }
        assert!(read > 50);
    }
}
