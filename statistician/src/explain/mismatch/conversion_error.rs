//! A rule matches a line, but gives no record.

use std::borrow::Cow;

use statistician_syntax::Span;
use statistician_syntax::value::Invalid;

use super::Mismatch;

/// A field does not take its text, or a type's `check` refuses the record.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConversionError {
    pub(crate) rule: usize,
    /// The capture of the field. `None` for the whole record.
    pub(crate) slot: Option<usize>,
    /// The place of its text in the line as the rule has trimmed it.
    pub(super) span: Span,
    pub(crate) cause: Cause,
    /// Whether later cuts of the line were left untried, for lack of budget.
    pub(crate) has_given_up: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// From the rule language, or from a function of the user's.
    Invalid(Invalid),
    /// From the `FromStr` of the field's type.
    Refused(Invalid),
    /// A list has another number of items than this, which its array needs.
    Length(u32, Invalid),
    /// From the rules of the field's type.
    Nested(Mismatch),
    /// From the phrase of an item of a list.
    Item(Mismatch),
    /// The line is good, but is no whole record.
    Incomplete(Invalid),
}

impl ConversionError {
    #[inline]
    pub(crate) fn new(rule: usize, slot: usize, span: Span, cause: Cause) -> Self {
        std::hint::cold_path();
        Self { rule, slot: Some(slot), span, cause, has_given_up: false }
    }

    /// The text of a constant is not in the line, so no part of that is at fault.
    #[cold]
    pub(crate) fn of_constant(rule: usize, slot: usize, cause: Cause) -> Self {
        Self::new(
            rule,
            slot,
            0..0,
            Invalid::because(format!("the constant is no value: {}", cause.reason())).into(),
        )
    }

    pub(crate) fn of_record(rule: usize, line: &str, invalid: Invalid) -> Self {
        Self { rule, slot: None, span: 0..line.len(), cause: invalid.into(), has_given_up: false }
    }

    pub(crate) fn incomplete(
        rule: usize,
        line: &str,
        reason: impl Into<Cow<'static, str>>,
    ) -> Self {
        Self {
            rule,
            slot: None,
            span: 0..line.len(),
            cause: Cause::Incomplete(Invalid::because(reason)),
            has_given_up: false,
        }
    }

    /// Whether the field's own type has refused its text, and so might take another cut.
    pub(crate) fn may_recut(&self) -> bool {
        matches!(self.cause, Cause::Refused(_) | Cause::Length(..) | Cause::Nested(_))
    }
}

impl Cause {
    /// In one line.
    pub fn reason(&self) -> String {
        match self {
            Self::Invalid(invalid)
            | Self::Refused(invalid)
            | Self::Length(_, invalid)
            | Self::Incomplete(invalid) => invalid.to_string(),
            Self::Nested(mismatch) | Self::Item(mismatch) => mismatch.to_string(),
        }
    }
}

impl From<Invalid> for Cause {
    fn from(invalid: Invalid) -> Self {
        Self::Invalid(invalid)
    }
}
