//! `time` and `time(FORMAT)`.

mod format;
mod reader;

use super::{FieldType, Parsed, Type};
use crate::caret::printable;
use crate::error::{Error, ErrorKind};
use crate::value::{Invalid, Stamp, TimeKind, Value, ValueType};
use format::Item;

struct Time {
    /// The strftime format, or `None` for RFC 3339.
    strftime: Option<String>,
    items: Vec<Item>,
    kind: TimeKind,
}

pub(super) fn parse(written: &str) -> Parsed {
    let rest =
        written.strip_prefix("time").filter(|rest| rest.is_empty() || rest.starts_with('('))?;
    let parsed = match rest.strip_prefix('(').map(|rest| rest.strip_suffix(')')) {
        _ if !cfg!(feature = "time") => Err(Error::new(ErrorKind::TimeDisabled, 0..written.len())),
        None => Ok(Time { strftime: None, items: format::rfc_3339(), kind: TimeKind::Timestamp }),
        Some(Some(strftime)) => format::parse(strftime)
            .map(|(items, kind)| Time { strftime: Some(strftime.into()), items, kind })
            .map_err(|error| error.shifted("time(".len())),
        Some(None) => Err(format::bad("it has no closing `)`", 0..written.len())),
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
        match &self.strftime {
            Some(strftime) => format!("a time written as `{}`", printable(strftime)),
            None => "an RFC 3339 time".into(),
        }
    }

    fn value_type(&self) -> ValueType {
        ValueType::Time(self.kind)
    }

    fn has_fraction(&self) -> bool {
        self.items.iter().any(|item| matches!(item, Item::Fraction(..)))
    }

    fn read<'t>(&self, text: &'t str) -> Result<Value<'t>, Invalid> {
        reader::read(&self.items, text).map(|stamp| Value::Time(Stamp { kind: self.kind, ..stamp }))
    }
}
