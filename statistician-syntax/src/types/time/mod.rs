//! `time`, `time(iso)` and `time(FORMAT)`.

mod format;
mod reader;
mod writer;

use super::{FieldType, Parsed, Type, Written};
use crate::caret::printable;
use crate::error::{Error, ErrorKind};
use crate::value::{Invalid, Stamp, TimeKind, Value, ValueType};
use format::Item;

/// Stands for a format: RFC 3339, but with its offset optional.
const ISO: &str = "iso";

#[derive(Clone)]
struct Time {
    /// The strftime format, or `None` for RFC 3339.
    strftime: Option<String>,
    items: Vec<Item>,
    kind: TimeKind,
}

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    let whole = 0..written.text.len();
    let parsed = match written.arguments("time") {
        None if written.text.starts_with("time(") && !written.text.contains('|') => {
            Err(format::bad("it has no closing `)`", whole))
        }
        None => return None,
        Some(_) if !cfg!(feature = "time") => {
            Err(Error::new(ErrorKind::FeatureIsOff("time"), whole))
        }
        Some(None) => Ok(Time {
            strftime: None,
            items: format::iso_8601(Item::Offset(":")),
            kind: TimeKind::Timestamp,
        }),
        Some(Some(ISO)) => Ok(Time {
            strftime: Some(ISO.into()),
            items: format::iso_8601(Item::OptionalOffset),
            kind: TimeKind::Timestamp,
        }),
        Some(Some(strftime)) => format::parse(strftime)
            .map(|(items, kind)| Time { strftime: Some(strftime.into()), items, kind })
            .map_err(|error| error.shifted("time(".len())),
    };
    Some(parsed.map(FieldType::new))
}

impl Type for Time {
    fn name(&self) -> String {
        self.strftime.as_ref().map_or("time".into(), |format| format!("time({format})"))
    }

    fn regex(&self) -> String {
        self.items.iter().map(Item::regex).collect()
    }

    fn description(&self) -> String {
        match self.strftime.as_deref() {
            Some(ISO) => "an ISO 8601 time".into(),
            Some(strftime) => format!("a time written as `{}`", printable(strftime)),
            None => "an RFC 3339 time".into(),
        }
    }

    fn value_type(&self) -> ValueType {
        ValueType::Time(self.kind)
    }

    fn write(&self, value: &Value<'_>) -> String {
        let Value::Time(stamp) = value else { return value.as_text().into() };
        writer::write(&self.items, stamp, self.strftime.is_none())
    }

    fn divergence(&self, rest: &str) -> Option<(usize, String)> {
        let (at, item) = reader::first_misfit(&self.items, rest).filter(|(at, _)| *at > 0)?;
        Some((at, format!("{} in {}", item.description(), self.description())))
    }

    fn in_zone(&self) -> Option<FieldType> {
        (self.kind == TimeKind::DateTime)
            .then(|| FieldType::new(Self { kind: TimeKind::Timestamp, ..self.clone() }))
    }

    fn has_fraction(&self) -> bool {
        self.items.iter().any(|item| matches!(item, Item::Fraction(..)))
    }

    fn read<'t>(&self, text: &'t str) -> Result<Value<'t>, Invalid> {
        reader::read(&self.items, text).map(|stamp| Value::Time(Stamp { kind: self.kind, ..stamp }))
    }
}
