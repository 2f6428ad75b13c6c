//! `time`, `time(iso)` and `time(FORMAT)`.

mod format;
mod languages;
mod layout;
mod reader;
mod writer;

use super::{OnePass, Parsed, SharedType, Type, Written};
use crate::caret::printable;
use crate::value::{Invalid, RawValue, Stamp, TimeKind, ValueType};
use format::Item;
pub use layout::Layout;

/// Stands for a format: RFC 3339, but with its offset optional.
const ISO: &str = "iso";

#[derive(Clone)]
struct Time {
    /// The strftime format, or `None` for RFC 3339.
    strftime: Option<String>,
    items: Vec<Item>,
    kind: TimeKind,
    layout: Option<Layout>,
}

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    let whole = 0..written.text.len();
    let parsed = match written.arguments("time") {
        None if written.is_time() => Err(format::bad("it has no closing `)`", whole)),
        None => return None,
        Some(None) => Ok(Time::new(None, format::iso_8601(Item::Offset(":")), TimeKind::Timestamp)),
        Some(Some(ISO)) => {
            Ok(Time::new(Some(ISO), format::iso_8601(Item::OptionalOffset), TimeKind::Timestamp))
        }
        Some(Some(strftime)) => format::parse(strftime)
            .map(|(items, kind)| Time::new(Some(strftime), items, kind))
            .map_err(|error| error.shifted("time(".len())),
    };
    Some(parsed.map(SharedType::new))
}

impl Time {
    fn new(strftime: Option<&str>, items: Vec<Item>, kind: TimeKind) -> Self {
        let layout = layout::describe(&items).map(|(head, tail)| Layout::new(&head, &tail));
        Self { strftime: strftime.map(String::from), items, kind, layout }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan_layout(&self, line: &[u8], at: usize) -> Option<(Stamp<'static>, usize)> {
        self.layout.as_ref()?.scan(self.kind, line, at)
    }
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

    fn write(&self, value: &RawValue<'_>) -> String {
        let RawValue::Time(stamp) = value else { return value.as_text().into() };
        writer::write(&self.items, stamp, self.strftime.is_none())
    }

    fn scan(&self, line: &[u8], at: usize) -> Option<usize> {
        self.scan_layout(line, at).map(|(_, end)| end)
    }

    fn one_pass(&self) -> Option<OnePass> {
        layout::describe(&self.items).map(|(head, tail)| OnePass::Stamp(head, tail))
    }

    fn divergence(&self, rest: &str) -> Option<(usize, String)> {
        let (at, item) = reader::first_misfit(&self.items, rest).filter(|(at, _)| *at > 0)?;
        Some((at, format!("{} in {}", item.description(), self.description())))
    }

    fn in_zone(&self) -> Option<SharedType> {
        (self.kind == TimeKind::DateTime)
            .then(|| SharedType::new(Self { kind: TimeKind::Timestamp, ..self.clone() }))
    }

    fn has_fraction(&self) -> bool {
        self.items.iter().any(|item| matches!(item, Item::Fraction(..)))
    }

    fn read<'t>(&self, text: &'t str) -> Result<RawValue<'t>, Invalid> {
        if let Some((stamp, end)) = self.scan_layout(text.as_bytes(), 0)
            && end == text.len()
        {
            return Ok(RawValue::Time(stamp));
        }
        reader::read(&self.items, text)
            .map(|stamp| RawValue::Time(Stamp { kind: self.kind, ..stamp }))
    }
}
