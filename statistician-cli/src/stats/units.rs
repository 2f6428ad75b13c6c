//! Numbers in a few characters, and durations and sizes in their units.

use std::time::Duration;

use statistician::{FieldType, Number, Summary, Value};
use statistician_syntax::quantity::Quantity;

use crate::counts::grouped;

const BYTE_UNITS: [&str; 7] = ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Unit {
    #[default]
    None,
    Bytes,
    Seconds,
}

/// The units of the numbers in pairs or JSON, which no rule declares.
#[derive(Clone, Copy, Default)]
pub struct UnitsSeen {
    has_bare: bool,
    has_bytes: bool,
    has_seconds: bool,
}

impl UnitsSeen {
    /// The number that a value is or, if it is text, stands for. Otherwise it is `Null`.
    pub fn read(&mut self, value: &Value<'_>) -> Value<'static> {
        let (number, seen) = match (value, value.as_str().and_then(Quantity::read)) {
            (Value::Int(_) | Value::LargeInt(_) | Value::Float(_), _) => {
                (value.clone().into_owned(), &mut self.has_bare)
            }
            (_, Some(Quantity::Integer(integer))) => (integer.into(), &mut self.has_bare),
            (_, Some(Quantity::Float(float))) => (float.into(), &mut self.has_bare),
            (_, Some(Quantity::Size(bytes))) => (bytes.into(), &mut self.has_bytes),
            (_, Some(Quantity::Duration(duration))) => (duration.into(), &mut self.has_seconds),
            _ => return Value::Null,
        };
        // Zero is the same in every unit.
        *seen |= number.as_f64() != Some(0.0);
        number
    }

    pub fn add(&mut self, unit: Unit) {
        self.has_bare |= unit == Unit::None;
        self.has_bytes |= unit == Unit::Bytes;
        self.has_seconds |= unit == Unit::Seconds;
    }

    pub fn merge(&mut self, other: Self) {
        self.has_bare |= other.has_bare;
        self.has_bytes |= other.has_bytes;
        self.has_seconds |= other.has_seconds;
    }

    /// A bare number may well be bytes, but it need not be seconds.
    pub fn are_mixed(self) -> bool {
        self.has_seconds && (self.has_bare || self.has_bytes)
    }

    pub fn unit(self) -> Unit {
        match self {
            _ if self.are_mixed() => Unit::None,
            Self { has_seconds: true, .. } => Unit::Seconds,
            Self { has_bytes: true, .. } => Unit::Bytes,
            _ => Unit::None,
        }
    }
}

impl Unit {
    pub fn of(ty: FieldType) -> Self {
        match ty {
            FieldType::Duration => Self::Seconds,
            FieldType::Size => Self::Bytes,
            _ => Self::None,
        }
    }

    /// Durations are whole nanoseconds, so 0.1 s and 0.2 s do not make 0.30000000000000004.
    pub fn sum(self, summary: &Summary) -> Number {
        match summary.sum() {
            sum if self == Self::Seconds && !sum.is_integer() => {
                ((sum.to_f64() * 1e9).round() / 1e9).into()
            }
            sum => sum,
        }
    }

    /// A figure in a few characters.
    pub fn short(self, figure: f64) -> String {
        match self {
            Self::Bytes if figure >= 0.0 => short_size(figure),
            Self::Seconds => short_duration(figure),
            _ => short(figure),
        }
    }

    /// As [`short`](Self::short), but a bare whole number in full while it has up to 19 digits.
    pub fn exact(self, number: Number) -> String {
        if self == Self::None && number.is_integer() && number.to_f64().abs() < 1e19 {
            grouped(number)
        } else {
            self.short(number.to_f64())
        }
    }

    /// A value that is counted. It is never rounded, since two would then look alike.
    pub fn label(self, value: &Value<'_>) -> String {
        match (value, value.as_u64()) {
            (Value::Null, _) => "(none)".into(),
            (Value::Duration(duration), _) => full_duration(*duration),
            (_, Some(bytes)) if self == Self::Bytes => {
                let short = short_size(bytes as f64);
                let is_exact = Quantity::read(&short) == Some(Quantity::Size(bytes));
                if is_exact { short } else { format!("{} B", grouped(bytes)) }
            }
            _ => value.to_string(),
        }
    }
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
