//! The figures that answers and profiles give.

use super::units::Unit;
use crate::rows::Table;
use crate::schema::{FieldType, Names, Value};
use crate::summary::distinct::Distinct;
use crate::summary::{Number, Summary};

/// Describes a column of an [`Answer`](super::Answer) or a [`Listing`](super::Listing).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Heading {
    /// The name after its `as`, or else its text in the query, or a figure such as `count`.
    pub name: String,
    /// The same, but as in `group.count` for a key that has the name of a figure.
    pub label: String,
    /// What it holds.
    pub role: Role,
    /// What its numbers are measured in.
    pub unit: Unit,
    /// The type of its values, where the rules declare one that all of them have.
    pub field_type: Option<FieldType>,
}

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Role {
    /// Where a group's step of time starts.
    Step,
    /// A value that the records of a group share.
    Key,
    /// The number of records.
    Count,
    /// The number of records with no value to summarise.
    Missing,
    /// The sum, which is exact for whole numbers.
    Sum,
    /// The least value.
    Min,
    /// The greatest value.
    Max,
    /// The arithmetic mean.
    Mean,
    /// The sample deviation.
    Stddev,
    /// The value that this part of all values does not exceed, within 1%.
    Quantile(f64),
    /// The number of different values.
    Distinct,
    /// The part of the records that pass a test, from 0 to 1.
    Rate,
    /// The first value, in the order of the input.
    First,
    /// The last value.
    Last,
    /// The time of a session's first record.
    Start,
    /// The time of its last.
    End,
    /// Any other expression.
    Value,
}

/// A number of things, which may be only an estimate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Count {
    /// The number.
    pub value: u64,
    /// Whether there were too many different things to count exactly.
    pub is_estimate: bool,
}

impl Count {
    pub(crate) fn of(distinct: &Distinct) -> Self {
        Self { value: distinct.count(), is_estimate: matches!(distinct, Distinct::Estimated(_)) }
    }
}

/// The figures of a summary, with their names.
pub(super) const OF_SUMMARY: [(&str, Role); 8] = [
    ("sum", Role::Sum),
    ("min", Role::Min),
    ("max", Role::Max),
    ("mean", Role::Mean),
    ("stddev", Role::Stddev),
    ("p50", Role::Quantile(0.5)),
    ("p90", Role::Quantile(0.9)),
    ("p99", Role::Quantile(0.99)),
];

impl Heading {
    pub(super) fn new(name: &str, role: Role, unit: Unit) -> Self {
        Self { name: name.into(), label: name.into(), role, unit, field_type: None }
    }

    /// The table whose names are the labels of these headings.
    pub(crate) fn table<'v>(
        headings: &[Self],
        rows: impl Iterator<Item = Vec<Value<'v>>>,
    ) -> Table {
        let names = Names::distinct(headings.iter().map(|heading| &*heading.label));
        let mut columns = vec![Vec::new(); headings.len()];
        for row in rows {
            columns.iter_mut().zip(row).for_each(|(all, value)| all.push(value.into_owned()));
        }
        Table::new(&names, columns).expect("each row has a value for each column")
    }
}

impl Role {
    /// Whether the column tells groups apart, and is not one of their figures.
    pub fn is_key(self) -> bool {
        matches!(self, Self::Step | Self::Key)
    }

    /// Its figure in a summary. One that has overflowed has no value.
    pub(super) fn figure_of(self, summary: &Summary, unit: Unit) -> Value<'static> {
        let figure: Option<Number> = match self {
            Self::Missing => Some(summary.missing().into()),
            Self::Sum => Some(sum(summary, unit)),
            Self::Min => summary.min(),
            Self::Max => summary.max(),
            Self::Mean => summary.mean().map(Number::from),
            Self::Stddev => summary.stddev().map(Number::from),
            Self::Quantile(part) => summary.quantile(part).map(Number::from),
            Self::Step | Self::Key | Self::Count | Self::Distinct | Self::Rate => None,
            Self::First | Self::Last | Self::Start | Self::End | Self::Value => None,
        };
        figure.filter(|figure| figure.to_f64().is_finite()).into()
    }
}

/// Durations are whole nanoseconds, so 0.1 s and 0.2 s do not make 0.30000000000000004.
fn sum(summary: &Summary, unit: Unit) -> Number {
    match summary.sum() {
        sum if unit == Unit::Seconds && !sum.is_integer() => {
            ((sum.to_f64() * 1e9).round() / 1e9).into()
        }
        sum => sum,
    }
}
