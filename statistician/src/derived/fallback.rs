//! How generated code hands a line over to the run-time matcher.
//!
//! Generated code follows first choices only. It gives a record, or shows that no rule matches, or
//! stops at the first rule that it cannot decide. The run-time matcher goes on from there.

use statistician_syntax::value::{Pair, Primitive, Stamp, Value};
use statistician_syntax::{FieldType, trim_line};

use super::context::Context;
use super::fields::Fields;
use super::record::FromLine;
use super::values::FromValue;
use crate::matcher::{Capture, RuleMatch};
use crate::rows::Pairs;
use crate::rules::{Attempts, RuleSet};

/// More rules than this are quicker to pick by the prefilter than to try in turn.
const MAX_RULES: usize = 32;

#[derive(Debug)]
pub struct Fallback<'c> {
    /// The rules of all the types. Most lines never need them compiled.
    rules: fn() -> &'static RuleSet,
    context: &'c Context<'c>,
    /// Whether the line had blanks around it, which may be empty columns to some rules.
    pub was_trimmed: bool,
    /// Where the run-time matcher starts, if it is needed.
    attempts: Option<Attempts>,
}

impl<'c> Fallback<'c> {
    #[inline(always)]
    pub(crate) fn new(rules: fn() -> &'static RuleSet, context: &'c Context<'c>) -> Self {
        Self { rules, context, was_trimmed: false, attempts: None }
    }

    /// The trimmed line, unless generated code is not to see it. There are `count` rules.
    #[inline(always)]
    pub(crate) fn admit<'l>(&mut self, count: usize, line: &'l str) -> Option<&'l str> {
        if count > MAX_RULES || line.len() >= u32::MAX as usize {
            self.resume_at(0);
            return None;
        }
        let trimmed = trim_line(line);
        self.was_trimmed = trimmed.len() < line.len();
        Some(trimmed)
    }

    /// `None` if no rule matches.
    #[inline(always)]
    pub(crate) fn into_attempts(self) -> Option<Attempts> {
        self.attempts
    }

    /// Whether the rules that have given no record have left the line to the run-time matcher.
    #[inline(always)]
    pub fn is_needed(&self) -> bool {
        self.attempts.is_some()
    }

    /// Leaves this rule and the later ones to the run-time matcher.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn resume_at(&mut self, rule: usize) {
        self.attempts = Some(Attempts::starting_at(rule));
    }

    /// The type of a placeholder of a rule.
    #[inline]
    pub fn field_type(&self, rule: usize, placeholder: usize) -> &'static FieldType {
        &(self.rules)().compiled()[rule].rule().placeholders[placeholder].ty
    }

    /// The record of a rule that matches. `own` is its index among those of the type.
    ///
    /// If a value does not convert, the run-time matcher goes on with the next rule, so the user's
    /// code is not run twice.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn build<'l, R: FromLine<'l>>(
        &mut self,
        rule: usize,
        own: usize,
        line: &'l str,
        captures: &[Capture],
    ) -> Option<R> {
        let fields = Fields {
            found: RuleMatch::new(rule, line, captures),
            rules: (self.rules)(),
            context: self.context,
        };
        match R::from_fields(own, &fields) {
            Ok(record) => Some(record),
            Err(error) => {
                self.attempts.insert(Attempts::default()).add(error);
                None
            }
        }
    }

    /// What a stamp gives. The outer `None` is a failure.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn time<'l, V: FromValue<'l>>(&self, stamp: Option<Stamp<'l>>) -> Option<Option<V>> {
        let Some(stamp) = stamp else { return Some(None) };
        V::from_value(Value::Time(stamp), self.context).ok().map(Some)
    }
}

/// A number as a `T`. The outer `None` is a failure.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn narrow<T: Primitive>(number: Option<i128>) -> Option<Option<T>> {
    let Some(number) = number else { return Some(None) };
    T::try_from(number).ok().map(Some)
}

#[inline]
pub fn pairs(pairs: Vec<Pair<'_>>) -> Pairs<'_> {
    Pairs(pairs)
}
