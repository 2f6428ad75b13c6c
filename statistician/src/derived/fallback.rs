//! How generated code hands a line over to the run-time matcher.
//!
//! Generated code follows first choices only. It gives a record, or shows that no rule matches, or
//! stops at the first rule that it cannot decide. The run-time matcher goes on from there.

use std::mem::ManuallyDrop;

use statistician_syntax::program::{FEW_RULES, MAX_TRIAL_COST};
use statistician_syntax::value::{Pair, RawValue, Stamp};
use statistician_syntax::{SharedType, trim_line};

use super::context::Context;
use super::values::FromValue;
use crate::explain::ConversionError;
use crate::rows::Pairs;
use crate::rules::{Attempts, RuleSet};

#[derive(Debug)]
pub struct Fallback<'c> {
    /// The rules of all the types. Most lines never need them compiled.
    pub(super) rules: fn() -> &'static RuleSet,
    pub(crate) context: &'c Context<'c>,
    /// Whether the line had blanks around it, which may be empty columns to some rules.
    pub was_trimmed: bool,
    /// The rule at which the run-time matcher starts, if it is needed.
    resumed: Option<u32>,
    /// Why the rule before that one has given no record, though it matched. It is always taken out
    /// again, and code to drop it would keep all of this in memory.
    error: ManuallyDrop<Option<ConversionError>>,
}

impl<'c> Fallback<'c> {
    #[inline(always)]
    pub(crate) fn new(rules: fn() -> &'static RuleSet, context: &'c Context<'c>) -> Self {
        Self { rules, context, was_trimmed: false, resumed: None, error: ManuallyDrop::new(None) }
    }

    /// The trimmed line, unless generated code is not to see it. There are `count` rules, and
    /// `cost` is that of trying them.
    #[inline(always)]
    pub(crate) fn admit<'l>(
        &mut self,
        count: usize,
        cost: usize,
        line: &'l str,
    ) -> Option<&'l str> {
        if count > FEW_RULES && cost > MAX_TRIAL_COST || line.len() >= u32::MAX as usize {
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
        let mut attempts = Attempts::starting_at(self.resumed? as usize);
        if let Some(error) = ManuallyDrop::into_inner(self.error) {
            attempts.add(error);
        }
        Some(attempts)
    }

    /// Whether the rules that have given no record have left the line to the run-time matcher.
    #[inline(always)]
    pub fn is_needed(&self) -> bool {
        self.resumed.is_some()
    }

    /// Leaves this rule and the later ones to the run-time matcher.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn resume_at(&mut self, rule: usize) {
        self.resumed = Some(rule as u32);
    }

    /// Leaves the rules after that of the error to the run-time matcher.
    #[cold]
    pub(super) fn resume_after(&mut self, error: ConversionError) {
        self.resume_at(error.rule + 1);
        *self.error = Some(error);
    }

    /// The type of a placeholder of a rule.
    #[inline]
    pub fn field_type(&self, rule: usize, placeholder: usize) -> &'static SharedType {
        &(self.rules)().compiled()[rule].rule().placeholders[placeholder].ty
    }

    /// What a stamp gives. The outer `None` is a failure.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn time<'l, V: FromValue<'l>>(&self, stamp: Option<Stamp<'l>>) -> Option<Option<V>> {
        let Some(stamp) = stamp else { return Some(None) };
        V::from_value(RawValue::Time(stamp), self.context).ok().map(Some)
    }
}

/// A number as a `T`. The outer `None` is a failure.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn narrow<T: TryFrom<W>, W>(number: Option<W>) -> Option<Option<T>> {
    let Some(number) = number else { return Some(None) };
    T::try_from(number).ok().map(Some)
}

#[inline]
pub fn pairs(pairs: Vec<Pair<'_>>) -> Pairs<'_> {
    Pairs(pairs)
}
