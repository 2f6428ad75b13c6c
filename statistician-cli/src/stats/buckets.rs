//! Times in steps of equal length.

use statistician::Value;
use statistician::jiff::tz::Offset;
use statistician::jiff::{SignedDuration, civil};

/// Steps are counted from a Monday's midnight, so that weeks start on Mondays.
const ORIGIN: civil::DateTime = civil::date(1970, 1, 5).at(0, 0, 0, 0);

/// The nanoseconds from the origin, in UTC, or for a time of day from midnight.
pub fn position(time: &Value<'_>) -> Option<i128> {
    let since = match *time {
        Value::Timestamp(time) => Offset::UTC.to_datetime(time).duration_since(ORIGIN),
        Value::DateTime(time) => time.duration_since(ORIGIN),
        Value::Date(date) => date.duration_since(ORIGIN.date()),
        Value::Time(time) => time.duration_since(ORIGIN.time()),
        _ => return None,
    };
    Some(since.as_nanos())
}

/// The number of the step that a time falls in.
pub fn bucket(time: &Value<'_>, step: SignedDuration) -> Option<i128> {
    Some(position(time)?.div_euclid(step.as_nanos()))
}

/// The start of a bucket, as a value of the type of `like`.
pub fn start(bucket: i128, step: SignedDuration, like: &Value<'_>) -> Value<'static> {
    let start = SignedDuration::try_from_nanos_i128(bucket * step.as_nanos())
        .and_then(|since| ORIGIN.checked_add(since).ok());
    let start = start.unwrap_or(civil::DateTime::MIN);
    match like {
        Value::Timestamp(_) => Offset::UTC.to_timestamp(start).ok().into(),
        Value::Date(_) => start.date().into(),
        Value::Time(_) => start.time().into(),
        _ => start.into(),
    }
}
