//! One test, such as `status>=500`.

use std::cmp::Ordering;

use jiff::ZonedDateTime;
use regex::Regex;
use statistician_syntax::caret::quote;

use super::error::FilterError;
use super::operand::{Operand, without_percent};
use crate::book::FieldPath;
use crate::schema::{FieldType, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Equal,
    Unequal,
    Below,
    AtMost,
    Above,
    AtLeast,
}

/// A sign comes before those that it starts with. The last two search, with a regex.
const SIGNS: [(&str, Operator); 9] = [
    ("==", Operator::Equal),
    ("=", Operator::Equal),
    ("!=", Operator::Unequal),
    ("<=", Operator::AtMost),
    ("<", Operator::Below),
    (">=", Operator::AtLeast),
    (">", Operator::Above),
    ("~", Operator::Equal),
    ("!~", Operator::Unequal),
];

const SIGN_STARTS: [char; 5] = ['=', '!', '<', '>', '~'];

impl Operator {
    /// Values that have no order are unequal.
    #[inline]
    fn holds(self, order: Option<Ordering>) -> bool {
        match self {
            Self::Equal => order.is_some_and(Ordering::is_eq),
            Self::Unequal => order.is_none_or(Ordering::is_ne),
            Self::Below => order.is_some_and(Ordering::is_lt),
            Self::AtMost => order.is_some_and(Ordering::is_le),
            Self::Above => order.is_some_and(Ordering::is_gt),
            Self::AtLeast => order.is_some_and(Ordering::is_ge),
        }
    }

    fn needs_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }
}

/// A test as it is written.
pub(super) struct Written<'t> {
    pub path: &'t str,
    operator: Operator,
    value: &'t str,
    regex: Option<Regex>,
}

/// A test for values of one type.
#[derive(Clone, Debug)]
pub(super) struct Test {
    operator: Operator,
    against: Against,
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
        }
    }
}

impl<'t> Written<'t> {
    pub fn parse(text: &'t str) -> Result<Self, FilterError> {
        let malformed = || {
            FilterError::new(
                format!("{} is no test", quote(text)),
                "write a field, one of = != < <= > >= ~ !~, and a value, as in 'status>=500'; \
                 a shell needs the quotes",
            )
        };
        let (path, rest) = text.split_at(text.find(SIGN_STARTS).ok_or_else(malformed)?);
        let (sign, operator) =
            SIGNS.into_iter().find(|(sign, _)| rest.starts_with(sign)).ok_or_else(malformed)?;
        // Blanks belong to the value, unless the sign has one before it too.
        let value = &rest[sign.len()..];
        let value = if path.ends_with(' ') { value.trim_start_matches(' ') } else { value };
        if path.trim().is_empty() || value.is_empty() && operator.needs_order() {
            return Err(malformed());
        }
        let regex = sign.ends_with('~').then(|| regex(value)).transpose()?;
        Ok(Self { path: path.trim(), operator, value, regex })
    }

    /// The test for a type, or for whatever pairs and JSON hold.
    pub fn for_type(
        &self,
        ty: Option<FieldType>,
        now: &ZonedDateTime,
    ) -> Result<Test, FilterError> {
        let Self { path, operator, value, .. } = *self;
        let guessed = || Operand::guessed(value, now);
        let against = match (&self.regex, ty) {
            (Some(regex), _) => Against::Regex(regex.clone()),
            _ if value.is_empty() => Against::Nothing,
            (_, None) => Against::Untyped(value.into(), guessed()),
            (_, Some(FieldType::Text)) => Against::Text(
                value.into(),
                guessed().filter(|it| operator.needs_order() || matches!(it, Operand::Network(_))),
            ),
            (_, Some(ty)) => Against::Typed(typed(path, value, ty, now)?),
        };
        if matches!(against.operand(), Some(Operand::Network(_))) && operator.needs_order() {
            return Err(FilterError::new(
                format!("the network `{value}` has no order"),
                "test it with `=` or `!=`",
            ));
        }
        Ok(Test { operator, against })
    }

    /// The test for whatever a path leads to.
    pub fn for_path(&self, path: &FieldPath, now: &ZonedDateTime) -> Result<Test, FilterError> {
        let mut test = self.for_type(path.item_type(), now)?;
        if let (Against::Untyped(text, _), true) = (&test.against, path.is_column) {
            test.against =
                Against::Column(text.clone(), Operand::guessed(without_percent(text), now));
        }
        Ok(test)
    }

    /// What it most likely does not mean, though it may.
    #[cfg(feature = "query")]
    pub fn doubt(&self) -> Option<&'static str> {
        let value = self.value.trim_start();
        let is_test =
            |text: &str| text.split_once(SIGN_STARTS).is_some_and(|it| !it.0.trim().contains(' '));
        let mut later =
            [" and ", " AND ", " && "].into_iter().filter_map(|and| value.split_once(and));
        if later.any(|(_, rest)| is_test(rest)) {
            Some("all of this is one value; for \"and\", repeat the option")
        } else if self.regex.is_some() {
            None
        } else if value.starts_with('"') && value.ends_with('"') {
            Some("the quotes are part of the value")
        } else if self.value.starts_with('~') {
            Some("the `~` is part of the value; a regex follows `~` alone")
        } else {
            None
        }
    }

    /// The value, if the test asks only whether the field has it.
    pub fn exact_value(&self) -> Option<&'t str> {
        (self.regex.is_none() && !self.operator.needs_order()).then_some(self.value)
    }

    /// The test for a type that [`for_type`](Self::for_type) refuses.
    pub fn misfit(&self) -> Test {
        Test { operator: self.operator, against: Against::Misfit }
    }
}

pub(super) fn typed(
    path: &str,
    value: &str,
    ty: FieldType,
    now: &ZonedDateTime,
) -> Result<Operand, FilterError> {
    Operand::typed(value.trim(), ty, now).map_err(|help| {
        FilterError::new(
            format!("`{path}` is {ty}, and cannot be compared to {}", quote(value)),
            help,
        )
    })
}

fn regex(pattern: &str) -> Result<Regex, FilterError> {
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
    pub fn new(operator: Operator, operand: Operand) -> Self {
        Self { operator, against: Against::Typed(operand) }
    }

    #[cfg(feature = "query")]
    pub fn has_moment(&self) -> bool {
        matches!(self.against.operand(), Some(Operand::Moment(_)))
    }

    #[inline]
    pub fn accepts(&self, value: &Value<'_>) -> bool {
        match &self.against {
            Against::Typed(operand) => {
                !value.is_null() && self.operator.holds(operand.order_of(value))
            }
            _ => self.accepts_untyped(value),
        }
    }

    fn accepts_untyped(&self, value: &Value<'_>) -> bool {
        let equal_if = |is_equal: bool| is_equal.then_some(Ordering::Equal);
        let as_text = |text: &str| Some(value.as_str()?.cmp(text));
        self.operator.holds(match &self.against {
            Against::Nothing => equal_if(value.is_null() || value == ""),
            _ if value.is_null() => return false,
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
            Against::Misfit => None,
        })
    }
}
