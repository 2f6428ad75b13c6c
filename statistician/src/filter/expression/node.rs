//! An expression that is ready for the records of one kind.

use std::cmp::Ordering;
use std::sync::Arc;

use jiff::tz::TimeZone;

use super::amount::{Amount, Operation, order_of_others};
use super::functions::Function;
use crate::book::{CommonFields, FieldPath};
use crate::filter::test::{Operator, Test};
use crate::schema::{Level, Value};

/// What an expression is evaluated on. A row has no text, line or file.
#[derive(Clone, Copy)]
pub(crate) struct Record<'r> {
    pub kind: usize,
    pub values: &'r [Value<'r>],
    pub text: Option<&'r str>,
    pub line: Option<u64>,
    pub file: Option<&'r str>,
}

#[derive(Clone, Debug)]
pub(crate) enum Node {
    Constant(Value<'static>),
    /// The position of a field that has one value.
    Field(usize),
    Path(FieldPath),
    Time(Arc<CommonFields>),
    Level(Arc<CommonFields>),
    Message(Arc<CommonFields>),
    Text,
    Line,
    File,
    /// The first that has a value.
    FirstOf(Vec<Node>),
    If(Box<[Node; 3]>),
    Call(Function, Box<Node>),
    Arithmetic(Operation, Box<[Node; 2]>, TimeZone),
    /// Any of the tests will do.
    Test(Box<Node>, Vec<Test>),
    Compare(Operator, Box<[Node; 2]>, TimeZone),
    Not(Box<Node>),
    And(Vec<Node>),
    Or(Vec<Node>),
}

impl<'r> Record<'r> {
    #[inline]
    pub fn of_values(kind: usize, values: &'r [Value<'r>]) -> Self {
        Self { kind, values, text: None, line: None, file: None }
    }

    #[cfg(feature = "query")]
    #[inline]
    pub fn of_entry(entry: &crate::logs::Entry<'r>) -> Option<Self> {
        let ((found, values), line) = (entry.record()?, entry.line());
        let (text, line, file) = (Some(line.text()), Some(line.number()), Some(entry.file()));
        Some(Self { kind: found.kind, values, text, line, file })
    }
}

impl Node {
    pub fn first_of(mut nodes: Vec<Self>) -> Self {
        if nodes.len() == 1 { nodes.remove(0) } else { Self::FirstOf(nodes) }
    }

    /// Whether a test holds.
    #[inline]
    pub fn holds(&self, record: &Record<'_>) -> bool {
        match self {
            Self::Test(left, tests) => {
                left.any(record, |item| tests.iter().any(|test| test.accepts(item)))
            }
            _ => self.joined_holds(record),
        }
    }

    fn joined_holds(&self, record: &Record<'_>) -> bool {
        match self {
            Self::And(tests) => tests.iter().all(|test| test.holds(record)),
            Self::Or(tests) => tests.iter().any(|test| test.holds(record)),
            Self::Not(test) => !test.holds(record),
            Self::Compare(operator, sides, zone) => {
                order(sides, record, zone).is_some_and(|order| operator.holds(order))
            }
            _ => self.value(record) == Value::Bool(true),
        }
    }

    /// Whether any of its items is accepted, as in [`FieldPath::any`].
    #[inline(always)]
    pub fn any(&self, record: &Record<'_>, mut accepts: impl FnMut(&Value<'_>) -> bool) -> bool {
        match self {
            Self::Field(field) => accepts(record.values.get(*field).unwrap_or(&Value::Null)),
            Self::Path(path) => path.any(record.values, accepts),
            _ => match self.value(record) {
                Value::List(items) if items.is_empty() => accepts(&Value::Null),
                Value::List(items) => items.iter().any(accepts),
                value => accepts(&value),
            },
        }
    }

    #[inline(always)]
    #[cfg(feature = "query")]
    pub fn for_each(&self, record: &Record<'_>, mut visit: impl FnMut(&Value<'_>)) {
        self.any(record, |item| {
            visit(item);
            false
        });
    }

    /// Its value. Where a path leads to several, that is a list.
    pub fn value<'v>(&'v self, record: &Record<'v>) -> Value<'v> {
        let Record { kind, values, .. } = *record;
        match self {
            Self::Constant(value) => value.borrowed(),
            Self::Field(field) => values.get(*field).map_or(Value::Null, Value::borrowed),
            Self::Path(path) => path.value(values),
            Self::Time(common) => common.time(kind, values),
            Self::Level(common) => common.level(kind, values).map(Level::name).into(),
            Self::Message(common) => common.message(kind, values).or(record.text).into(),
            Self::Text => record.text.into(),
            Self::Line => record.line.into(),
            Self::File => record.file.into(),
            Self::FirstOf(all) => all
                .iter()
                .map(|node| node.value(record))
                .find(|it| !it.is_null())
                .unwrap_or_default(),
            Self::If(parts) => parts[if parts[0].holds(record) { 1 } else { 2 }].value(record),
            Self::Call(function, argument) => function.apply(&argument.value(record)),
            Self::Arithmetic(..) => self.amount(record).map_or(Value::Null, Amount::into_value),
            Self::Test(..) | Self::Compare(..) | Self::Not(_) | Self::And(_) | Self::Or(_) => {
                self.holds(record).into()
            }
        }
    }

    fn amount(&self, record: &Record<'_>) -> Option<Amount> {
        match self {
            Self::Arithmetic(operation, sides, zone) => {
                operation.apply(sides[0].amount(record)?, sides[1].amount(record)?, zone)
            }
            _ => Amount::of(&self.value(record)),
        }
    }
}

/// The order of two sides, which is `None` unless both have a value.
fn order(sides: &[Node; 2], record: &Record<'_>, zone: &TimeZone) -> Option<Option<Ordering>> {
    if let (Some(left), Some(right)) = (sides[0].amount(record), sides[1].amount(record)) {
        return Some(left.order(right, zone));
    }
    let [left, right] = [&sides[0], &sides[1]].map(|side| side.value(record));
    (!left.is_null() && !right.is_null()).then(|| order_of_others(&left, &right))
}

#[cfg(feature = "query")]
impl Node {
    /// Whether a test passes or fails on its merits, and not for want of a value of the right sort.
    pub fn applies(&self, record: &Record<'_>) -> bool {
        match self {
            Self::Test(left, tests) => {
                left.any(record, |item| tests.iter().any(|it| it.applies_to(item)))
            }
            Self::Compare(operator, sides, zone) => {
                order(sides, record, zone).is_some_and(|it| it.is_some() || !operator.needs_order())
            }
            _ => false,
        }
    }

    /// The left side of a test.
    pub fn subject(&self) -> Option<&Self> {
        match self {
            Self::Test(left, _) => Some(left),
            Self::Compare(_, sides, _) => Some(&sides[0]),
            _ => None,
        }
    }

    /// Whether it may have several items for one record.
    pub fn may_have_several(&self) -> bool {
        let mut may = false;
        self.visit(&mut |node| may |= matches!(node, Self::Path(path) if path.may_have_several()));
        may
    }

    /// Visits it and all within it.
    pub fn visit(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        let children: &[Self] = match self {
            Self::Constant(_) | Self::Field(_) | Self::Path(_) => &[],
            Self::Time(_) | Self::Level(_) | Self::Message(_) => &[],
            Self::Text | Self::Line | Self::File => &[],
            Self::FirstOf(all) | Self::And(all) | Self::Or(all) => all,
            Self::If(parts) => &parts[..],
            Self::Arithmetic(_, sides, _) | Self::Compare(_, sides, _) => &sides[..],
            Self::Call(_, only) | Self::Test(only, _) | Self::Not(only) => {
                std::slice::from_ref(only)
            }
        };
        children.iter().for_each(|child| child.visit(visit));
    }
}
