//! The values of phrases: nested records, and lists of them.

use std::sync::Arc;

use statistician_syntax::{FlatField, Mark, ParsedField, ParsedKind, SharedType, Span};

use super::Converter;
use crate::convert::Clock;
use crate::explain::{Cause, ConversionError};
use crate::matcher::{CompiledRule, Matcher, RuleMatch};
use crate::rules::items;
use crate::schema::{Names, RecordValue, Value};

/// A field that is a nested record.
#[derive(Clone, Debug)]
pub(super) struct Record {
    pub field: usize,
    /// The slots that show that it is there, unless it always is.
    marks: Option<Box<[usize]>>,
    /// The rule, if that has to say whether the record has only taken a `-`.
    rule: Option<Arc<CompiledRule>>,
    names: Names,
    pub converter: Converter,
}

/// The items of a list of phrases.
#[derive(Clone, Debug)]
pub(super) struct Items {
    matcher: Arc<Matcher>,
    names: Names,
    converter: Converter,
}

fn names_of(fields: &[ParsedField]) -> Names {
    Names::distinct(fields.iter().map(|field| &field.name))
}

impl Record {
    /// For the flat field `index`, whose value is at `position` among those beside it.
    pub fn new(
        rule: &Arc<CompiledRule>,
        flat: &[FlatField<'_>],
        index: usize,
        position: usize,
    ) -> Self {
        let FlatField { field, inner, .. } = &flat[index];
        let may_take_dash = |slot| {
            matches!(rule.placeholder(slot).mark, Some(Mark::Record { may_take_dash: true, .. }))
        };
        Self {
            field: position,
            marks: field.absence.map(|_| rule.slots_of(index).collect()),
            rule: rule.slots_of(index).any(may_take_dash).then(|| rule.clone()),
            names: names_of(&field.fields),
            converter: Converter::of(rule, flat, inner.clone()),
        }
    }

    /// The record of an earlier line is filled again, which spares an allocation.
    #[inline(never)]
    pub fn fill_all<'l>(
        records: &[Self],
        found: &RuleMatch<'l, '_>,
        clock: &Clock,
        values: &mut [Value<'l>],
    ) -> Result<(), ConversionError> {
        for record in records {
            let place = &mut values[record.field];
            if !record.is_present(found) {
                place.set(Value::Null);
                continue;
            }
            if !matches!(place, Value::Record(old) if *old.names() == record.names) {
                place.set(Value::Record(RecordValue::of_nulls(&record.names)));
            }
            if let Value::Record(own) = place {
                record.converter.fill(*found, clock, &mut own.values)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn is_present(&self, found: &RuleMatch<'_, '_>) -> bool {
        let is_missing = |slot| {
            self.rule
                .as_ref()
                .is_some_and(|rule| rule.is_missing_record(slot, found.line, found.captures))
        };
        let is_there = |slot: &usize| found.captures[*slot].is_present() && !is_missing(*slot);
        self.marks.as_ref().is_none_or(|marks| marks.iter().any(is_there))
    }
}

impl Items {
    pub fn new(kind: &ParsedKind) -> Self {
        let rules = items::compile(kind);
        let converter = Converter::new(&rules[0], kind.fields.len());
        Self { matcher: Matcher::new(rules).into(), names: names_of(&kind.fields), converter }
    }

    pub fn read<'l>(
        &self,
        ty: &SharedType,
        text: &'l str,
        clock: &Clock,
    ) -> Result<Value<'l>, (Span, Cause)> {
        let (list, mut values) = (ty.as_list().expect("only a list has items"), Vec::new());
        items::read(list, &self.matcher, text, &mut |found| {
            values.push(match found {
                None => Value::Null,
                Some(found) if self.names.is_empty() => found.line.into(),
                Some(found) => {
                    let mut record = RecordValue::of_nulls(&self.names);
                    self.converter.fill(found, clock, &mut record.values)?;
                    record.into()
                }
            });
            Ok(())
        })?;
        Ok(Value::List(values))
    }
}
