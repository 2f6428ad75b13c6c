//! `size`, `size(binary)`, `size(decimal)` and `size(UNIT)`: a number of bytes.

use super::float::{amount_regex, scaled, split_amount};
use super::{Parsed, SharedType, Type, Written, bad_type};
use crate::value::{Integer, Invalid, RawValue, ValueType};

const PREFIXES: &str = "KMGTP";

#[derive(Clone)]
struct Size {
    written: String,
    /// What both `kB` and a lone `K` are, where that has been said.
    kilo: Option<u128>,
    /// The bytes in the unit of a bare number.
    unit: Option<u128>,
    has_thousands: bool,
}

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    let options = written.arguments("size").filter(|_| !written.text.contains('|'))?;
    let mut options: Vec<_> =
        options.map_or(Vec::new(), |all| all.split(',').map(str::trim).collect());
    let base = options.pop_if(|last| matches!(*last, "binary" | "decimal"));
    let kilo = base.map(|base| if base == "binary" { 1024 } else { 1000 });
    let unit = match options[..] {
        [] => None,
        [name] if let Some(bytes) = bytes_in(name, kilo).or_else(|| block(name)) => Some(bytes),
        _ => {
            let help = "write `size(binary)` where `kB` is 1,024, `size(decimal)` where `K` is 1,000, and `size(KiB)` or `size(512)` for a bare number of those";
            return Some(Err(bad_type("unknown unit of size", help, written.text)));
        }
    };
    Some(Ok(SharedType::new(Size {
        written: written.text.into(),
        kilo,
        unit,
        has_thousands: true,
    })))
}

fn bytes_in(unit: &str, kilo: Option<u128>) -> Option<u128> {
    let (prefix, rest) = match unit {
        "B" | "byte" | "bytes" => return Some(1),
        "kB" => ("K", "B"),
        _ => unit.split_at_checked(1)?,
    };
    let base: u128 = match rest {
        "B" => kilo.unwrap_or(1000),
        "" => kilo.unwrap_or(1024),
        "iB" => 1024,
        _ => return None,
    };
    Some(base.pow(PREFIXES.find(prefix)? as u32 + 1))
}

/// The bytes of a block or a page.
fn block(digits: &str) -> Option<u128> {
    digits.parse::<std::num::NonZeroU32>().ok().map(|bytes| bytes.get().into())
}

impl Type for Size {
    fn name(&self) -> String {
        self.written.clone()
    }

    fn regex(&self) -> String {
        let amount = amount_regex(self.has_thousands);
        match self.unit {
            Some(_) => amount,
            None => format!("{amount}(?: ?(?:bytes?|B|kB|[{PREFIXES}](?:i?B)?))?"),
        }
    }

    fn description(&self) -> String {
        match self.unit {
            Some(bytes) => format!("a number of units of {bytes} bytes"),
            None => "a size such as `512` or `1.5GB`".into(),
        }
    }

    fn value_type(&self) -> ValueType {
        ValueType::Size
    }

    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        let (amount, unit) = split_amount(text);
        scaled(amount, self.unit.or_else(|| bytes_in(unit, self.kilo)).unwrap_or(1))
            .filter(|bytes| *bytes <= u64::MAX.into())
            .map(|magnitude| RawValue::Integer(Integer { negative: false, magnitude }))
            .ok_or(Invalid::because("a size is at most 2^64 - 1 bytes"))
    }

    fn write(&self, value: &RawValue<'_>) -> String {
        let text = value.as_text();
        let (Some(unit), Ok(bytes)) = (self.unit, text.parse::<u128>()) else { return text.into() };
        // Sixteen decimals of the largest unit are far less than a byte.
        let amount = format!("{}.{:016}", bytes / unit, bytes % unit * 10_u128.pow(16) / unit);
        amount.trim_end_matches('0').trim_end_matches('.').into()
    }

    fn without_thousands(&self) -> Option<SharedType> {
        Some(SharedType::new(Self { has_thousands: false, ..self.clone() }))
    }
}
