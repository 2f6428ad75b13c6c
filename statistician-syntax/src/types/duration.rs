//! `duration`, `duration(UNIT)` and `duration(UNIT.DECIMALS)`.

use std::time::Duration;

use super::float::{amount_regex, scaled, split_amount};
use super::{Parsed, SharedType, Type, Written, bad_type};
use crate::value::{Invalid, RawValue, ValueType};

const SECOND: u128 = 1_000_000_000;

/// The names of each unit and its nanoseconds. A name comes before those that it starts with.
const UNITS: [(&[&str], u128); 7] = [
    (&["ns"], 1),
    (&["us", "µs", "μs"], 1_000),
    (&["ms"], 1_000_000),
    (&["seconds", "second", "secs", "sec", "s"], SECOND),
    (&["minutes", "minute", "mins", "min", "m"], 60 * SECOND),
    (&["hours", "hour", "h"], 3_600 * SECOND),
    (&["days", "day", "d"], 86_400 * SECOND),
];

#[derive(Clone)]
struct DurationType {
    /// The name and the nanoseconds of the unit of a bare number.
    unit: Option<(String, u128)>,
    /// How many decimals that number has, if always the same.
    decimals: Option<u8>,
    has_thousands: bool,
}

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    let arguments: Option<&str> = written.arguments("duration")?;
    let (name, decimals) = match arguments.and_then(|it| it.split_once('.')) {
        Some((name, digit)) if let [digit @ b'1'..=b'9'] = digit.as_bytes() => {
            (Some(name), Some(digit - b'0'))
        }
        _ => (arguments, None),
    };
    let unit = name.map(|name| {
        let help = "the units are ns, us, ms, s, m, h and d";
        Ok((
            name.to_owned(),
            nanoseconds(name)
                .ok_or_else(|| bad_type("unknown unit of time", help, written.text))?,
        ))
    });
    Some(
        unit.transpose()
            .map(|unit| SharedType::new(DurationType { unit, decimals, has_thousands: true })),
    )
}

fn nanoseconds(unit: &str) -> Option<u128> {
    UNITS.iter().find(|(names, _)| names.contains(&unit)).map(|unit| unit.1)
}

/// The nanoseconds of `1:02:03.5` or `2:03`, or of amounts with units.
fn total(mut text: &str) -> Option<u128> {
    if text.contains(':') {
        let mut parts = text.rsplit(':').zip([SECOND, 60 * SECOND, 3_600 * SECOND]);
        return parts.try_fold(0, |sum: u128, (part, unit)| sum.checked_add(scaled(part, unit)?));
    }
    let mut sum: u128 = 0;
    while !text.is_empty() {
        let (amount, rest) = split_amount(text);
        let unit;
        (unit, text) = rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
        sum = sum.checked_add(scaled(amount, nanoseconds(unit)?)?)?;
    }
    Some(sum)
}

impl Type for DurationType {
    fn name(&self) -> String {
        let decimals: String = self.decimals.map(|count| format!(".{count}")).unwrap_or_default();
        self.unit
            .as_ref()
            .map_or("duration".into(), |unit| format!("duration({}{decimals})", unit.0))
    }

    fn regex(&self) -> String {
        let (amount, units) =
            (amount_regex(self.has_thousands), UNITS.map(|unit| unit.0.join("|")).join("|"));
        match self.unit {
            Some(_) => self.decimals.map_or(amount, |count| format!(r"[0-9]+\.[0-9]{{{count}}}")),
            None => {
                format!(r"(?:(?:{amount} ?(?:{units}))+|[0-9]+(?::[0-5][0-9]){{1,2}}(?:\.[0-9]+)?)")
            }
        }
    }

    fn description(&self) -> String {
        match &self.unit {
            Some((name, _)) => format!("a number of {name}"),
            None => "a duration such as `850ms`".into(),
        }
    }

    fn value_type(&self) -> ValueType {
        ValueType::Duration
    }

    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        let nanos = self.unit.as_ref().map_or_else(|| total(text), |unit| scaled(text, unit.1));
        nanos
            .filter(|nanos| *nanos <= Duration::MAX.as_nanos())
            .map(|nanos| RawValue::Duration(Duration::from_nanos_u128(nanos)))
            .ok_or(Invalid::because("the duration is too long"))
    }

    fn write(&self, value: &RawValue<'_>) -> String {
        let RawValue::Duration(duration) = value else { return value.as_text().into() };
        let (unit, name) = self.unit.as_ref().map_or((SECOND, "s"), |unit| (unit.1, ""));
        // Sixteen decimals of a day are far less than a nanosecond.
        let (nanos, one) = (duration.as_nanos(), 10_u128.pow(16));
        let amount = format!("{}.{:016}", nanos / unit, nanos % unit * one / unit);
        if let Some(count) = self.decimals {
            return amount[..amount.len() - 16 + usize::from(count)].into();
        }
        format!("{}{name}", amount.trim_end_matches('0').trim_end_matches('.'))
    }

    fn hint(&self, rest: &str) -> Option<String> {
        (self.unit.is_none() && rest.starts_with(|c: char| c.is_ascii_digit()))
            .then(|| "a bare number needs its unit in the rule, as in `duration(ms)`".into())
    }

    fn without_thousands(&self) -> Option<SharedType> {
        Some(SharedType::new(Self { has_thousands: false, ..self.clone() }))
    }
}
