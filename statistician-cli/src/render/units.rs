//! Numbers in a few characters, and durations and sizes in their units.

use std::time::Duration;

use statistician::Value;
use statistician::query::Unit;
use statistician::text::grouped;

const BYTE_UNITS: [&str; 7] = ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];

/// A figure in a few characters.
pub fn rounded(figure: f64, unit: Unit) -> String {
    match unit {
        Unit::Bytes if figure >= 0.0 => short_size(figure),
        Unit::Seconds => short_duration(figure),
        _ => short(figure),
    }
}

/// As [`rounded`], but a bare whole number in full while it has up to 19 digits.
pub fn exact(figure: &Value<'_>, unit: Unit) -> Option<String> {
    let number = figure.as_f64()?;
    let is_full = unit == Unit::None && matches!(figure, Value::Int(_)) && number.abs() < 1e19;
    Some(if is_full { grouped(figure) } else { rounded(number, unit) })
}

/// A value that is counted. It is never rounded, since two would then look alike.
pub fn label(value: &Value<'_>, unit: Unit) -> String {
    if value.is_null() {
        "(none)".into()
    } else if let Some(duration) = value.as_duration() {
        full_duration(duration)
    } else if let Some(bytes) = value.as_u64().filter(|_| unit == Unit::Bytes) {
        full_size(bytes)
    } else {
        value.to_string()
    }
}

/// In a larger unit only if that reads back as the same bytes.
fn full_size(bytes: u64) -> String {
    let short = short_size(bytes as f64);
    let read_back = short.split_once(' ').and_then(|(amount, unit)| {
        let power = BYTE_UNITS.iter().position(|known| *known == unit)?;
        let hundredths = (amount.replace(',', "").parse::<f64>().ok()? * 100.0).round() as u128;
        Some(((hundredths << (10 * power)) + 50) / 100)
    });
    if read_back == Some(bytes.into()) { short } else { format!("{} B", grouped(bytes)) }
}

fn short(figure: f64) -> String {
    let size = figure.abs();
    let unit = [(1e12, "T"), (1e9, "G"), (1e6, "M")].into_iter().find(|unit| size >= unit.0);
    let (scaled, suffix) = unit.map_or((figure, ""), |(scale, suffix)| (figure / scale, suffix));
    if size >= 1e15 || size != 0.0 && size < 1e-3 {
        format!("{figure:.2e}")
    } else {
        three_digits(scaled) + suffix
    }
}

fn three_digits(figure: f64) -> String {
    let digits = match figure.abs() {
        100.0.. => return grouped(figure.round()),
        10.0.. => format!("{figure:.1}"),
        1.0.. => format!("{figure:.2}"),
        _ => format!("{figure:.4}"),
    };
    digits.trim_end_matches('0').trim_end_matches('.').to_owned()
}

fn short_size(bytes: f64) -> String {
    let scaled = |power: usize| bytes / 1024_f64.powi(power as i32);
    let last = BYTE_UNITS.len() - 1;
    let power = (0..last).find(|power| scaled(*power) < 1023.5).unwrap_or(last);
    // So that 1,023.9 KiB is 1 MiB.
    let amount = if power > 0 { scaled(power).max(1.0) } else { bytes };
    format!("{} {}", three_digits(amount), BYTE_UNITS[power])
}

fn short_duration(seconds: f64) -> String {
    let two_units = |[large, small]: [&str; 2], small_seconds: f64, per_large: u128| {
        let smalls = (seconds / small_seconds).round() as u128;
        match (grouped(smalls / per_large), smalls % per_large) {
            (larges, 0) => format!("{larges}{large}"),
            (larges, rest) => format!("{larges}{large}{rest}{small}"),
        }
    };
    let one_unit =
        |name: &str, per_second: f64| three_digits((seconds * per_second).max(1.0)) + name;
    match seconds {
        86_370.0.. => two_units(["d", "h"], 3600.0, 24),
        3_599.5.. => two_units(["h", "m"], 60.0, 60),
        59.95.. => two_units(["m", "s"], 1.0, 60),
        0.9995.. => one_unit("s", 1.0),
        0.9995e-3.. => one_unit("ms", 1e3),
        0.9995e-6.. => one_unit("µs", 1e6),
        0.5e-9.. => one_unit("ns", 1e9),
        _ => "0s".into(),
    }
}

/// As in `850ms` and `1h2m3.5s`.
fn full_duration(duration: Duration) -> String {
    let (seconds, mut text) = (duration.as_secs(), String::new());
    for (amount, unit) in [(seconds / 3600, 'h'), (seconds / 60 % 60, 'm')] {
        if amount > 0 {
            text += &format!("{amount}{unit}");
        }
    }
    match Duration::new(seconds % 60, duration.subsec_nanos()) {
        Duration::ZERO if text.is_empty() => "0s".into(),
        Duration::ZERO => text,
        rest => format!("{text}{rest:?}"),
    }
}
