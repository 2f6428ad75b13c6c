//! The fields of a rule that matches, as generated code reads them.
//!
//! Inlining is only forced in release builds. In a debug build it would slow the compiling of each rule.

mod block;

use std::borrow::Cow;

use statistician_syntax::types::integer::{decimal_in, ungrouped};
use statistician_syntax::value::{Integer, Invalid, Primitive};
use statistician_syntax::{Mark, SharedType, Span};

pub(super) use block::Block;

use super::context::Context;
use super::values::{FromValue, Gives};
use crate::explain::{Cause, ConversionError};
use crate::matcher::{Place, RuleMatch};
use crate::rules::{RuleSet, items};

/// A rule that matches a line.
#[derive(Clone, Copy, Debug)]
pub struct Fields<'l, 'f> {
    pub(crate) found: RuleMatch<'l, 'f>,
    pub(crate) rules: &'static RuleSet,
    pub(crate) context: &'f Context<'f>,
    /// The other lines of the record, unless one line is parsed alone.
    pub(super) block: Option<&'f Block<'l, 'f>>,
}

/// The text of one field, or of one item of a list.
#[derive(Clone, Copy, Debug)]
pub struct Slot<'l, 'f> {
    pub fields: &'f Fields<'l, 'f>,
    index: usize,
    /// The line, or the text of a constant.
    source: &'l str,
    is_constant: bool,
    start: usize,
    end: usize,
    is_item: bool,
    /// Whether a comma may group thousands, where the text is cut as text and read as a number.
    has_thousands: bool,
}

impl<'l, 'f> Fields<'l, 'f> {
    #[inline(always)]
    pub(crate) fn new(
        found: RuleMatch<'l, 'f>,
        rules: &'static RuleSet,
        context: &'f Context<'f>,
    ) -> Self {
        Self { found, rules, context, block: None }
    }

    /// The field with this index in the kind, unless it has no value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn optional(&self, index: usize) -> Option<Slot<'l, '_>> {
        self.found.captures[index].is_present().then(|| self.required(index))
    }

    /// A field that every rule of the kind fills.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn required(&self, index: usize) -> Slot<'l, '_> {
        let Span { start, end } = self.found.captures[index].span();
        Slot {
            fields: self,
            index,
            source: self.found.line,
            is_constant: false,
            start,
            end,
            is_item: false,
            has_thousands: true,
        }
    }

    /// A field for which the rule has to be consulted: one with several places, a constant, or a
    /// record that may have taken only a `-`.
    pub fn find(&self, index: usize) -> Option<Slot<'l, '_>> {
        let (RuleMatch { line, captures, .. }, rule) =
            (self.found, &self.rules.compiled()[self.found.rule]);
        let is_reached =
            |place: &Place<'_>| place.field == index && captures[place.slot].is_present();
        let Place { slot, placeholder, .. } = rule.all_places().find(is_reached)?;
        match &placeholder.mark {
            Some(Mark::Constant(source)) => Some(Slot {
                source,
                is_constant: true,
                start: 0,
                end: source.len(),
                ..self.required(slot)
            }),
            Some(Mark::Record { .. }) if rule.is_missing_record(slot, line, captures) => None,
            Some(Mark::Record { .. }) | None => Some(self.required(slot)),
        }
    }

    /// The error of a type's `check`.
    pub fn because(&self, reason: String) -> ConversionError {
        ConversionError::of_record(self.found.rule, self.found.line, Invalid::because(reason))
    }
}

impl<'l> Slot<'l, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(self) -> &'l str {
        &self.source[self.start..self.end]
    }

    /// The text for a function of the user's.
    pub fn spend(self) -> Result<&'l str, ConversionError> {
        self.fields
            .context
            .spend(self.text())
            .map(|()| self.text())
            .map_err(|invalid| self.error(invalid))
    }

    /// A number as `FromStr` expects it.
    pub fn for_from_str(self) -> Cow<'l, str> {
        self.field_type().for_from_str(self.text())
    }

    /// The same for a field that was cut as text.
    pub(super) fn ungrouped(self) -> Cow<'l, str> {
        if self.has_thousands { ungrouped(self.text()) } else { self.text().into() }
    }

    pub fn without_thousands(self) -> Self {
        Self { has_thousands: false, ..self }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decimal<T: Primitive>(self) -> Result<T, ConversionError> {
        self.narrow(decimal_in(self.source.as_bytes(), self.start..self.end))
    }

    /// An integer in any other notation.
    pub fn integer<T: Primitive>(self) -> Result<T, ConversionError> {
        self.narrow(Some(self.value::<Integer, _>()?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn narrow<T: Primitive>(self, number: Option<Integer>) -> Result<T, ConversionError> {
        number.and_then(Integer::to).ok_or_else(|| self.error(Invalid::out_of_range(T::TYPE)))
    }

    /// What the type of its placeholder gives, a `V`, for a field of type `T`.
    pub fn value<V: FromValue<'l>, T: Gives<V>>(self) -> Result<T, ConversionError> {
        let value = self.field_type().read(self.text());
        let value = value.and_then(|value| V::from_value(value, self.fields.context));
        value.map(T::from).map_err(|invalid| self.error(invalid))
    }

    /// What `convert` makes of each item of a list. A missing item is `None`.
    ///
    /// In the second pass, an item that its type refuses runs on to the next separator, as `(1`
    /// does in `(1,2),3`.
    pub fn items<T>(
        self,
        mut convert: impl FnMut(Option<Self>) -> Result<T, ConversionError>,
    ) -> Result<Vec<T>, ConversionError> {
        // A field that collects may have a single value in one rule, and a list in another.
        let Some(list) = self.field_type().as_list() else { return Ok(vec![convert(Some(self))?]) };
        let context = self.fields.context;
        let (mut items, mut refused) = (Vec::new(), None);
        let mut take = |span: Span, has_value| {
            let start = refused.as_ref().map_or(self.start + span.start, |(start, _)| *start);
            let item = Self { start, end: self.start + span.end, is_item: true, ..self };
            match convert((has_value || refused.is_some()).then_some(item)) {
                Ok(value) => {
                    items.push(value);
                    refused = None;
                }
                Err(error)
                    if error.may_recut() && context.is_second_pass() && context.has_budget() =>
                {
                    refused.get_or_insert((start, error));
                }
                Err(error) => {
                    context.has_nested_recut.update(|has| has || error.may_recut());
                    return Err(error);
                }
            }
            Ok(())
        };
        if list.item.phrase().is_none() {
            list.split(self.text(), |invalid| self.error(invalid), take)?;
        } else {
            let place = |item: &str| {
                let start = item.as_ptr().addr() - self.text().as_ptr().addr();
                start..start + item.len()
            };
            for span in self.records(|item| Ok(item.map(|item| place(item.found.line))))? {
                take(span.clone().unwrap_or_default(), span.is_some())?;
            }
        }
        refused.map_or(Ok(items), |(_, error)| Err(error))
    }

    /// What `build` makes of the fields of each item of a list of phrases. A missing item is `None`.
    pub fn records<T>(
        self,
        mut build: impl FnMut(Option<&Fields<'l, '_>>) -> Result<T, ConversionError>,
    ) -> Result<Vec<T>, ConversionError> {
        let Fields { found, rules, context, .. } = *self.fields;
        let (list, rules) = (
            self.field_type().as_list().expect("only a list has items"),
            rules.items(found.rule, self.index),
        );
        let mut records = Vec::new();
        let read = items::read(list, rules.matcher(), self.text(), &mut |found| {
            records.push(build(found.map(|found| Fields::new(found, rules, context)).as_ref())?);
            Ok(())
        });
        read.map(|()| records).map_err(|(span, cause)| {
            Self { start: self.start + span.start, end: self.start + span.end, ..self }.error(cause)
        })
    }

    /// The items of a list as an array.
    pub fn array<T, const N: usize>(self, items: Vec<T>) -> Result<[T; N], ConversionError> {
        let count = items.len();
        items.try_into().map_err(|_| {
            let reason = format!("the list needs {N} items, and has {count}");
            self.error(self.fields.context.spend(self.text()).map_or_else(Cause::Invalid, |()| {
                Cause::Length(N as u32, Invalid::because(reason))
            }))
        })
    }

    /// The error of a user's function.
    pub fn because(self, reason: String) -> ConversionError {
        self.error(Invalid::because(reason))
    }

    /// The error of the field's own type, which may take another cut of the line.
    pub fn refused(self, reason: String) -> ConversionError {
        self.error(Cause::Refused(Invalid::because(reason)))
    }

    pub(super) fn field_type(self) -> &'static SharedType {
        let ty = &self.fields.rules.compiled()[self.fields.found.rule].placeholder(self.index).ty;
        ty.as_list().filter(|_| self.is_item).map_or(ty, |list| &list.item)
    }

    #[inline]
    pub(super) fn error(self, cause: impl Into<Cause>) -> ConversionError {
        let rule = self.fields.found.rule;
        match self.is_constant {
            true => ConversionError::of_constant(rule, self.index, cause.into()),
            false => ConversionError::new(rule, self.index, self.start..self.end, cause.into()),
        }
    }
}
