//! Text of no known type, such as a value among pairs, read as a number, a duration or a size.

use std::sync::LazyLock;
use std::time::Duration;

use crate::types::SharedType;
use crate::types::integer::ungrouped;
use crate::value::RawValue;

/// What `12`, `0.5`, `250ms` and `1.5GB` stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Quantity {
    Integer(i128),
    Float(f64),
    Duration(Duration),
    /// In bytes.
    Size(u64),
}

impl Quantity {
    /// The quantity that is all of `text`, written as the field types take it.
    pub fn read(text: &str) -> Option<Self> {
        static WITH_UNITS: LazyLock<[Option<SharedType>; 2]> =
            LazyLock::new(|| ["duration", "size"].map(SharedType::named));

        if !text.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first)) {
            return None;
        }
        let plain = ungrouped(text);
        if let Ok(integer) = plain.parse() {
            return Some(Self::Integer(integer));
        }
        if let Ok(float) = plain.parse::<f64>() {
            return float.is_finite().then_some(Self::Float(float));
        }
        // `10:30` may be a time of day, or hours and minutes.
        if text.matches(':').count() == 1 {
            return None;
        }
        // `free -h` and Kubernetes write `23Gi`.
        if text.ends_with('i') {
            return Self::read(&format!("{text}B"));
        }
        let has_shape = |ty: &&SharedType| {
            ty.scanner().is_some_and(|scanner| scanner.ends(text, 0).any(|end| end == text.len()))
        };
        match WITH_UNITS.iter().flatten().find(has_shape)?.read(text).ok()? {
            RawValue::Duration(duration) => Some(Self::Duration(duration)),
            RawValue::Integer(bytes) => bytes.to().map(Self::Size),
            _ => None,
        }
    }
}
