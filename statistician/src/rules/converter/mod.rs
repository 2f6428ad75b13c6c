//! From the places of a rule's fields to their values.

mod nested;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use statistician_syntax::types::Form;
use statistician_syntax::types::integer::decimal_in;
use statistician_syntax::value::{IntType, Integer, Invalid, RawValue, ValueType};
use statistician_syntax::{FlatField, SharedType, Span};

use crate::convert::Clock;
use crate::explain::ConversionError;
use crate::matcher::{CompiledRule, Place, RuleMatch, ScannedValue};
use crate::rows::Pairs;
use crate::schema::Value;
use nested::{Items, Record};

/// All that making values needs to know of a rule, for its kind or for one record within that.
///
/// A rule that has only text needs nothing on the heap, which among thousands would be out of the cache.
#[derive(Clone, Debug)]
pub(crate) struct Converter {
    /// The number of its fields.
    pub count: usize,
    /// The fields that start as text or as null. `None` stands for all, with text in their own slots.
    plain: Option<Box<[Plain]>>,
    /// The fields that are not null where they have no value.
    defaults: Box<[(usize, Absent)]>,
    /// The places whose value is not simply the text in their field's own slot.
    typed: Vec<Typed>,
    records: Vec<Record>,
}

/// A field, and the slot of its text unless it starts as null.
type Plain = (usize, Option<usize>);

#[derive(Clone, Copy, Debug)]
enum Absent {
    EmptyList,
    False,
}

#[derive(Clone, Debug)]
struct Typed {
    field: usize,
    slot: usize,
    ty: SharedType,
    value_type: ValueType,
    shortcut: Shortcut,
    source: Source,
}

/// How a common value is read with no call through its type.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Shortcut {
    Text,
    /// Up to this greatest value.
    Decimal(u64),
    /// The matcher may have read it.
    Scanned,
    Bool(bool),
    None,
}

/// What the value of a place is made from.
#[derive(Clone, Debug)]
enum Source {
    Line,
    Constant(Box<str>),
    Phrases(Arc<Items>),
}

impl Converter {
    /// For the first `count` fields of the rule's kind.
    pub fn new(rule: &Arc<CompiledRule>, count: usize) -> Self {
        Self::of(rule, &rule.owner.kind.flat_fields(), 0..count)
    }

    /// For those of the kind's flat fields that are in `own`.
    fn of(rule: &Arc<CompiledRule>, flat: &[FlatField<'_>], own: Range<usize>) -> Self {
        let (mut plain, mut defaults, mut typed, mut records) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        // The places of a field share these, or lists within lists would be compiled again at each level.
        let mut lists = HashMap::new();
        for place in rule.all_places().filter(|place| own.contains(&place.field)) {
            let items = flat[place.field].field.items.as_deref().map(|kind| {
                Arc::clone(lists.entry(place.field).or_insert_with(|| Arc::new(Items::new(kind))))
            });
            typed.extend(Typed::new(&place, place.field - own.start, items));
        }
        let is_nested = own.start > 0 || flat.len() > rule.owner.kind.fields.len();
        for (index, slot) in own.clone().enumerate() {
            let FlatField { field, inner, .. } = &flat[slot];
            if !inner.is_empty() {
                records.push(Record::new(rule, flat, slot, index));
            } else if field.ty.as_list().is_some() {
                defaults.push((index, Absent::EmptyList));
            } else if field.is_flag {
                defaults.push((index, Absent::False));
            } else if is_nested {
                plain.push((index, typed.iter().all(|it: &Typed| it.slot != slot).then_some(slot)));
            }
        }
        let plain = is_nested.then(|| plain.into());
        Self { count: own.len(), plain, defaults: defaults.into(), typed, records }
    }

    /// Stops filling the other fields, except to find a bad value, which is still an error.
    #[cfg(feature = "book")]
    pub fn fill_only(&mut self, is_wanted: impl Fn(usize) -> bool) {
        self.retain(&is_wanted);
    }

    #[cfg(feature = "book")]
    fn retain(&mut self, is_wanted: &dyn Fn(usize) -> bool) {
        use crate::matcher::Check;
        let text =
            |field: usize| (field, self.typed.iter().all(|it| it.slot != field).then_some(field));
        let mut plain =
            self.plain.take().map_or_else(|| (0..self.count).map(text).collect(), Vec::from);
        plain.retain(|(field, _)| is_wanted(*field));
        self.plain = Some(plain.into());
        self.typed
            .retain(|typed| is_wanted(typed.field) || Check::of(&typed.ty) != Check::Needless);
        self.records.retain_mut(|Record { field, converter, .. }| {
            is_wanted(*field) || {
                converter.retain(&|_| false);
                !converter.typed.is_empty() || !converter.records.is_empty()
            }
        });
    }

    /// Replaces the value of each field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill<'l>(
        &self,
        found: RuleMatch<'l, '_>,
        clock: &Clock,
        values: &mut [Value<'l>],
    ) -> Result<(), ConversionError> {
        match &self.plain {
            None => {
                for (slot, value) in values[..self.count].iter_mut().enumerate() {
                    set_text(value, found.text(slot));
                }
            }
            Some(plain) => {
                for &(field, slot) in plain {
                    set_text(&mut values[field], slot.and_then(|slot| found.text(slot)));
                }
                if !self.records.is_empty() {
                    Record::fill_all(&self.records, &found, clock, values)?;
                }
            }
        }
        for &(field, absent) in &self.defaults {
            match absent {
                Absent::EmptyList => values[field].set(Value::List(Vec::new())),
                Absent::False => values[field].set(Value::Bool(false)),
            }
        }
        for typed in &self.typed {
            if found.captures[typed.slot].is_present()
                && typed.fill_quickly(found, clock, values).is_none()
            {
                typed.fill(found, clock, values)?;
            }
        }
        Ok(())
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn set_text<'l>(place: &mut Value<'l>, text: Option<&'l str>) {
    match text {
        Some(text) => place.set(text.into()),
        None => place.set(Value::Null),
    }
}

impl Typed {
    /// `None` for a record, and for text in its field's own slot.
    fn new(place: &Place<'_>, position: usize, items: Option<Arc<Items>>) -> Option<Self> {
        let Place { slot, placeholder, .. } = *place;
        let (ty, constant) = (placeholder.ty.clone(), placeholder.constant());
        let value_type = ty.value_type();
        let shortcut = match (&value_type, ty.form()) {
            (ValueType::Record(_), _) => return None,
            (ValueType::Bool, _) if let Some(text) = constant => {
                Shortcut::Bool(text.eq_ignore_ascii_case("true"))
            }
            _ if constant.is_some() || items.is_some() => Shortcut::None,
            (ValueType::Text { has_escapes: false } | ValueType::Rust(_), _) => Shortcut::Text,
            (ValueType::Integer(int), Form::Decimal { .. }) => {
                Shortcut::Decimal(int.bounds().1.try_into().unwrap_or(u64::MAX))
            }
            _ => Shortcut::Scanned,
        };
        let source = match (constant, items) {
            (Some(text), _) => Source::Constant(text.into()),
            (None, Some(items)) => Source::Phrases(items),
            (None, None) => Source::Line,
        };
        (shortcut != Shortcut::Text || slot != place.field).then_some(Self {
            field: position,
            slot,
            ty,
            value_type,
            shortcut,
            source,
        })
    }

    /// Deals with a common value. `None` leaves it to its type, which also words any error.
    ///
    /// Each arm writes to the place itself, because copying a value that was just built stalls the processor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(not(feature = "time"), expect(unused_variables))]
    fn fill_quickly<'l>(
        &self,
        found: RuleMatch<'l, '_>,
        clock: &Clock,
        values: &mut [Value<'l>],
    ) -> Option<()> {
        let place = &mut values[self.field];
        match self.shortcut {
            Shortcut::Text => set_text(place, found.text(self.slot)),
            Shortcut::Decimal(greatest) => {
                let number = decimal_in(found.line.as_bytes(), found.captures[self.slot].span())?;
                place.set(Value::Int(number.to().filter(|it: &u64| *it <= greatest)?.into()));
            }
            Shortcut::Bool(value) => place.set(Value::Bool(value)),
            Shortcut::None => return None,
            Shortcut::Scanned => match found.scanned(self.slot)? {
                ScannedValue::Float(number) => place.set(Value::Float(*number)),
                ScannedValue::Ipv4(address) => place.set(Value::Ip((*address).into())),
                #[cfg(feature = "time")]
                ScannedValue::Stamp(stamp) => set_time(place, stamp, clock)?,
            },
        }
        Some(())
    }

    #[inline(never)]
    fn fill<'l>(
        &self,
        found: RuleMatch<'l, '_>,
        clock: &Clock,
        values: &mut [Value<'l>],
    ) -> Result<(), ConversionError> {
        let (text, Span { start, end }) =
            (found.text(self.slot).unwrap_or_default(), found.captures[self.slot].span());
        let error = |span: Span, cause| ConversionError::new(found.rule, self.slot, span, cause);
        let converted = match &self.source {
            Source::Line => {
                self.read(text, clock).map_err(|invalid| error(start..end, invalid.into()))
            }
            Source::Constant(text) => {
                self.read(text, clock).map(Value::into_owned).map_err(|invalid| {
                    ConversionError::of_constant(found.rule, self.slot, invalid.into())
                })
            }
            Source::Phrases(items) => items
                .read(&self.ty, text, clock)
                .map_err(|(span, cause)| error(start + span.start..start + span.end, cause)),
        };
        values[self.field].set(converted?);
        Ok(())
    }

    #[inline(always)]
    fn read<'l>(&self, text: &'l str, clock: &Clock) -> Result<Value<'l>, Invalid> {
        self.ty.read(text).and_then(|read| value(read, &self.value_type, clock))
    }
}

#[cfg(feature = "time")]
#[inline(never)]
fn set_time(
    place: &mut Value<'_>,
    stamp: &statistician_syntax::value::Stamp<'_>,
    clock: &Clock,
) -> Option<()> {
    place.set(clock.time(stamp).ok()?);
    Some(())
}

#[inline]
fn integer<'l>(int: IntType, number: Option<Integer>) -> Result<Value<'l>, Invalid> {
    int.check(number)
        .map(|number| number.to().map_or(Value::LargeInt(number.magnitude), Value::Int))
}

#[cfg_attr(not(feature = "time"), expect(clippy::only_used_in_recursion))]
fn value<'l>(
    read: RawValue<'l>,
    value_type: &ValueType,
    clock: &Clock,
) -> Result<Value<'l>, Invalid> {
    Ok(match read {
        RawValue::Text(text) => Value::Text(text),
        RawValue::Integer(number) => integer(
            if let ValueType::Integer(int) = value_type { *int } else { IntType::U128 },
            Some(number),
        )?,
        RawValue::F32(_, number) | RawValue::F64(number) => Value::Float(number),
        RawValue::Bool(value) => Value::Bool(value),
        RawValue::Ip(address) => Value::Ip(address),
        RawValue::Duration(duration) => Value::Duration(duration),
        RawValue::Record(_) => return Err(Invalid::because("only its phrase can read a record")),
        RawValue::Pairs(pairs) => Pairs(pairs).into(),
        RawValue::List(items) => {
            let item_type =
                if let ValueType::List { item, .. } = value_type { item } else { value_type };
            let item = |(item, span): (Option<_>, _)| {
                item.map_or(Ok(Value::Null), |item| value(item, item_type, clock))
                    .map_err(|invalid| invalid.within(&span))
            };
            Value::List(items.into_iter().map(item).collect::<Result<_, _>>()?)
        }
        #[cfg(feature = "time")]
        RawValue::Time(stamp) => clock.time(&stamp)?,
        #[cfg(not(feature = "time"))]
        RawValue::Time(_) => return Err(Invalid::because("times need the `time` feature")),
        #[cfg(feature = "json")]
        RawValue::Json(text) => crate::convert::json::value(text)?,
        #[cfg(not(feature = "json"))]
        RawValue::Json(_) => return Err(Invalid::because("JSON needs the `json` feature")),
    })
}
