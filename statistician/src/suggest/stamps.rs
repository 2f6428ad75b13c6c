//! The ways of writing a time that are recognised in a log.

use once_cell::sync::Lazy;
use statistician_syntax::FieldType;
use statistician_syntax::value::Value;

use crate::convert::Clock;

/// Only forms whose order of day and month is certain. The longest that fits is taken.
pub(super) const STAMPS: [&str; 19] = [
    "time",
    "time(%Y-%m-%dT%H:%M:%S%.f%z)",
    "time(%Y-%m-%d %H:%M:%S%.f %z)",
    "time(%Y-%m-%d %H:%M:%S%.f%z)",
    "time(%Y-%m-%dT%H:%M:%S%.f)",
    "time(%Y-%m-%d %H:%M:%S,%3f)",
    "time(%Y-%m-%d %H:%M:%S%.f)",
    "time(%Y/%m/%d %H:%M:%S%.f)",
    "time(%d/%b/%Y:%H:%M:%S %z)",
    "time(%d/%b/%Y %H:%M:%S%.f)",
    "time(%d-%b-%Y %H:%M:%S%.f)",
    "time(%d %b %Y %H:%M:%S%.f)",
    "time(%a, %d %b %Y %H:%M:%S %z)",
    "time(%a %b %d %H:%M:%S%.f %Y)",
    "time(%b %d %Y %H:%M:%S%.f)",
    "time(%b %d %H:%M:%S%.f)",
    "time(%Y-%m-%d)",
    "time(%H:%M:%S,%3f)",
    "time(%H:%M:%S%.f)",
];

static TYPES: Lazy<Vec<FieldType>> =
    Lazy::new(|| STAMPS.into_iter().filter_map(FieldType::named).collect());

/// The index in [`STAMPS`] and the end of the longest valid time at `at`.
pub(super) fn stamp_at(line: &str, at: usize) -> Option<(usize, usize)> {
    let bytes = line.as_bytes();
    // Every stamp has a digit and a separator early on, which dismisses most words and numbers.
    let near = &bytes[at..line.len().min(at + 18)];
    if !near.windows(3).any(|three| matches!(three, [b'0'..=b'9', b':' | b'-', b'0'..=b'9'])) {
        return None;
    }
    let end_of = |ty: &FieldType| {
        let longest = ty.scanner()?.ends(line, at).next();
        longest.filter(|end| {
            let goes_on = matches!(bytes[*end..], [b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z', ..] | [b':' | b'-', b'0'..=b'9', ..]);
            !goes_on && matches!(ty.read(&line[at..*end]), Ok(Value::Time(stamp)) if Clock::default().time(&stamp).is_ok())
        })
    };
    let found = TYPES.iter().enumerate().filter_map(|(index, ty)| Some((index, end_of(ty)?)));
    found.min_by_key(|(_, end)| std::cmp::Reverse(*end))
}
