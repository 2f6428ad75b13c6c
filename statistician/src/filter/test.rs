//! One test of a value, such as `>=500`.

use std::borrow::Cow;
use std::cmp::Ordering;

use regex::Regex;
use statistician_syntax::caret::quote;

use super::error::FilterError;
use super::moment::{Moment, Now};
use super::operand::{Operand, without_percent};
use crate::book::common::{is_level_key, level_under};
use crate::schema::{FieldType, Level, Value};

/// What is known of the values of an expression before any reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Declared(FieldType),
    /// A part of pairs or JSON, where each record has its own.
    Open,
    /// A table's column with no type.
    Column,
    /// The name of a [`Level`].
    Level,
    /// A part of a whole, which may be compared to `1%`.
    Ratio,
    /// The kind lacks the field.
    Absent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Equal,
    Unequal,
    Below,
    AtMost,
    Above,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sign {
    pub text: &'static str,
    pub operator: Operator,
}

pub(super) const SIGN_STARTS: [char; 5] = ['=', '!', '<', '>', '~'];

impl Sign {
    pub const EQUAL: Self = Self { text: "=", operator: Operator::Equal };

    /// The sign that a text starts with.
    pub fn starting(text: &str) -> Option<Self> {
        use Operator::*;
        let long =
            [("==", Equal), ("!=", Unequal), ("<=", AtMost), (">=", AtLeast), ("!~", Unequal)];
        let short = [("=", Equal), ("<", Below), (">", Above), ("~", Equal)];
        let found = long.into_iter().chain(short).find(|sign| text.starts_with(sign.0));
        found.map(|(text, operator)| Self { text, operator })
    }

    /// Whether a regex follows it.
    pub fn searches(self) -> bool {
        self.text.ends_with('~')
    }
}

impl Operator {
    /// Values that have no order are unequal.
    #[inline]
    pub fn holds(self, order: Option<Ordering>) -> bool {
        match self {
            Self::Equal => order.is_some_and(Ordering::is_eq),
            Self::Unequal => order.is_none_or(Ordering::is_ne),
            Self::Below => order.is_some_and(Ordering::is_lt),
            Self::AtMost => order.is_some_and(Ordering::is_le),
            Self::Above => order.is_some_and(Ordering::is_gt),
            Self::AtLeast => order.is_some_and(Ordering::is_ge),
        }
    }

    pub fn needs_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }
}

/// A test as it is written.
pub(super) struct Written<'t> {
    /// What stands on its left.
    subject: &'t str,
    operator: Operator,
    value: &'t str,
    regex: Option<Regex>,
}

/// A test for values of one type.
#[derive(Clone, Debug)]
pub(crate) struct Test {
    operator: Operator,
    against: Against,
    /// What `14:07`, `today` or `2h` is for a value of no declared type that proves to be a stamp.
    for_stamps: Option<Box<Operand>>,
}

#[derive(Clone, Debug)]
enum Against {
    /// `field=` and `field!=`.
    Nothing,
    Regex(Regex),
    Typed(Operand),
    /// A text field: as what the text looks like where both do, and otherwise as text.
    Text(Box<str>, Option<Operand>),
    /// A part of pairs or JSON: as what the text looks like, if it looks like anything.
    Untyped(Box<str>, Option<Operand>),
    /// A table's column: the same, and `30%` is the number 30.
    Column(Box<str>, Option<Operand>),
    /// By severity, in a field of this name, which says what a number there means.
    Level(Level, Box<str>),
    /// In a field that need not hold levels: by severity where it does, and otherwise as this text.
    LevelOrText(Level, Box<str>),
    /// A value that this kind's field cannot have, though that of another can.
    Misfit,
}

impl Against {
    fn operand(&self) -> Option<&Operand> {
        match self {
            Self::Typed(operand) => Some(operand),
            Self::Text(_, operand) | Self::Untyped(_, operand) | Self::Column(_, operand) => {
                operand.as_ref()
            }
            Self::Nothing | Self::Regex(_) | Self::Misfit => None,
            Self::Level(..) | Self::LevelOrText(..) => None,
        }
    }
}

impl<'t> Written<'t> {
    pub fn new(subject: &'t str, sign: Sign, value: &'t str) -> Result<Self, FilterError> {
        let regex = sign.searches().then(|| regex(value)).transpose()?;
        Ok(Self { subject, operator: sign.operator, value, regex })
    }

    pub fn for_type(&self, ty: Type, now: &Now) -> Result<Test, FilterError> {
        let Self { subject, operator, value, .. } = *self;
        let guessed = || Operand::guessed(value, now);
        let against = match (&self.regex, ty) {
            (Some(regex), _) => Against::Regex(regex.clone()),
            _ if value.is_empty() => Against::Nothing,
            (_, Type::Level) => Against::Level(self.level()?, subject.into()),
            (_, Type::Open | Type::Column | Type::Declared(FieldType::Text))
                if let Some(severity) = self.severity() =>
            {
                severity
            }
            (_, Type::Open | Type::Absent) => Against::Untyped(value.into(), guessed()),
            (_, Type::Column) => {
                Against::Column(value.into(), Operand::guessed(without_percent(value), now))
            }
            (_, Type::Declared(FieldType::Text)) => Against::Text(
                value.into(),
                guessed().filter(|it| operator.needs_order() || matches!(it, Operand::Network(_))),
            ),
            (_, Type::Ratio) => Against::Typed(match percentage(value.trim()) {
                Some(ratio) => Operand::Float(ratio),
                None if is_rate(subject) && value.trim().parse().is_ok_and(|it: f64| it > 1.0) => {
                    return Err(FilterError::new(
                        format!(
                            "`{subject}` is from 0 to 1, and cannot be compared to {}",
                            quote(value)
                        ),
                        format!("did you mean `{}%`?", value.trim()),
                    ));
                }
                None => typed(subject, value, FieldType::F64, now)?,
            }),
            (_, Type::Declared(ty))
                if ty.is_time()
                    && subject == "_time"
                    && let Some(time) = Operand::time_of_day(value, now) =>
            {
                Against::Typed(time)
            }
            (_, Type::Declared(ty)) => Against::Typed(typed(subject, value, ty, now)?),
        };
        if matches!(against.operand(), Some(Operand::Network(_))) && operator.needs_order() {
            return Err(FilterError::new(
                format!("the network `{value}` has no order"),
                "test it with `=` or `!=`",
            ));
        }
        let is_open =
            matches!(against, Against::Text(..) | Against::Untyped(..) | Against::Column(..));
        let as_time = || {
            Operand::time_of_day(value, now)
                .or_else(|| Moment::ago(value, now).map(Operand::Moment))
        };
        let for_stamps = (is_open && operator.needs_order()).then(as_time).flatten().map(Box::new);
        Ok(Test { operator, against, for_stamps })
    }

    fn level(&self) -> Result<Level, FilterError> {
        self.value.parse().map_err(|_| {
            let names = Level::ALL.map(Level::name).join(", ");
            FilterError::new(
                format!("{} is no level", quote(self.value)),
                format!("the levels are {names}"),
            )
        })
    }

    /// An order against the name of a level. In any other field than a level's, `d` or `log` may
    /// mean something else, so only the plain names count there.
    fn severity(&self) -> Option<Against> {
        let level: Level = self.value.parse().ok().filter(|_| self.operator.needs_order())?;
        if is_level_key(self.subject) {
            return Some(Against::Level(level, self.subject.into()));
        }
        let names = [level.name(), "warning", "critical"];
        let is_plain = names.iter().any(|name| self.value.eq_ignore_ascii_case(name));
        is_plain.then(|| Against::LevelOrText(level, self.value.into()))
    }

    /// The test for a type that [`for_type`](Self::for_type) refuses.
    pub fn misfit(&self) -> Test {
        Test { operator: self.operator, against: Against::Misfit, for_stamps: None }
    }
}

/// A duration such as `250ms` is too short to be one, and a number may be an amount of any size.
#[inline]
fn may_be_stamp(value: &Value<'_>) -> bool {
    value
        .as_str()
        .map_or_else(|| value.as_f64().is_some_and(|number| number >= 1e9), |text| text.len() >= 10)
}

/// The text by whose bytes a text is ordered. `9:30` gets zeros, to come before `10:02` and `125:06`.
pub(super) fn in_order(text: &str) -> Cow<'_, str> {
    let is_clock = |(lead, rest): &(&str, &str)| {
        let is_sexagesimal = |part: &str| part.len() == 2 && part.parse::<u8>().is_ok();
        lead.bytes().all(|byte| byte.is_ascii_digit()) && rest.split([':', '.']).all(is_sexagesimal)
    };
    match text.split_once(':').filter(is_clock) {
        Some((lead, rest)) => format!("{lead:0>9}:{rest}").into(),
        None => text.into(),
    }
}

/// Whether an expression is one `rate(...)`. Any other ratio, such as `bytes/1KiB`, may exceed 1.
fn is_rate(subject: &str) -> bool {
    subject.starts_with("rate(") && subject.find(')') == Some(subject.len() - 1)
}

/// `1.5%` as 0.015.
pub(super) fn percentage(text: &str) -> Option<f64> {
    // Moving the point in the text rounds only once, so that 7 of 100 is exactly `7%`.
    format!("{}e-2", text.strip_suffix('%')?).parse().ok()
}

pub(super) fn typed(
    subject: &str,
    value: &str,
    ty: FieldType,
    now: &Now,
) -> Result<Operand, FilterError> {
    Operand::typed(value.trim(), ty, now).map_err(|help| {
        FilterError::new(
            format!("`{subject}` is {ty}, and cannot be compared to {}", quote(value)),
            help,
        )
    })
}

pub(crate) fn regex(pattern: &str) -> Result<Regex, FilterError> {
    Regex::new(pattern).map_err(|error| {
        // The lines before the last draw the pattern.
        let error = error.to_string();
        let reason = error.lines().last().unwrap_or_default().trim_start_matches("error: ");
        FilterError::new(
            format!("{} is no regex: {reason}", quote(pattern)),
            r"a backslash makes a sign plain, as in `\(`",
        )
    })
}

impl Test {
    pub(super) fn new(operator: Operator, operand: Operand) -> Self {
        Self { operator, against: Against::Typed(operand), for_stamps: None }
    }

    #[inline]
    pub fn accepts(&self, value: &Value<'_>) -> bool {
        match &self.against {
            Against::Typed(operand) => {
                !value.is_null() && self.operator.holds(operand.order_of(value))
            }
            Against::Nothing => self.operator.holds(self.order_of(value)),
            _ => !value.is_null() && self.operator.holds(self.order_of(value)),
        }
    }

    fn order_of(&self, value: &Value<'_>) -> Option<Ordering> {
        if let Some(order) = self
            .for_stamps
            .as_ref()
            .filter(|_| may_be_stamp(value))
            .and_then(|it| it.order_of(value))
        {
            return Some(order);
        }
        let equal_if = |is_equal: bool| is_equal.then_some(Ordering::Equal);
        let as_text = |text: &str| match self.operator.needs_order() {
            true => Some(in_order(value.as_str()?).cmp(&in_order(text))),
            false => equal_if(value == text),
        };
        match &self.against {
            Against::Nothing => equal_if(value.is_null() || value == ""),
            Against::Regex(regex) => equal_if(match value.as_str() {
                Some(text) => regex.is_match(text),
                None => regex.is_match(&value.to_string()),
            }),
            Against::Typed(operand) => operand.order_of(value),
            Against::Text(text, operand) => operand
                .as_ref()
                .and_then(|operand| operand.order_of(value))
                .or_else(|| as_text(text)),
            Against::Untyped(text, Some(operand)) => {
                equal_if(value == &**text).or_else(|| operand.order_of(value))
            }
            Against::Column(text, Some(operand)) => equal_if(value == &**text)
                .or_else(|| operand.order_of(&without_percent(value.as_str()?).into())),
            Against::Untyped(text, None) | Against::Column(text, None) => as_text(text),
            Against::Level(level, key) => Some(level_under(key, value)?.cmp(level)),
            Against::LevelOrText(level, text) => match value.as_str()?.parse::<Level>() {
                Ok(own) => Some(own.cmp(level)),
                Err(_) => as_text(text),
            },
            Against::Misfit => None,
        }
    }
}

#[cfg(feature = "query")]
impl Test {
    /// Whether a value passes or fails on its merits, and not for being absent or of another sort.
    pub fn applies_to(&self, value: &Value<'_>) -> bool {
        matches!(self.against, Against::Nothing)
            || !value.is_null() && (!self.operator.needs_order() || self.order_of(value).is_some())
    }

    pub fn has_time(&self) -> bool {
        matches!(self.against.operand(), Some(Operand::Moment(_) | Operand::TimeOfDay(..)))
            || self.for_stamps.is_some() && self.against.operand().is_none()
    }

    /// The time that it compares to.
    pub fn time(&self) -> Option<Value<'static>> {
        match self.against.operand()? {
            Operand::Moment(moment) => Some(moment.instant.into()),
            Operand::TimeOfDay(time, now) => {
                Some(now.on_first_day(*time).map_or((*time).into(), Value::from))
            }
            _ => None,
        }
    }

    pub fn has_time_of_day(&self) -> bool {
        matches!(
            self.for_stamps.as_deref().or(self.against.operand()),
            Some(Operand::TimeOfDay(..))
        )
    }
}
