//! From the places of a rule's fields to their values.

use statistician_syntax::SharedType;
use statistician_syntax::types::Form;
use statistician_syntax::types::integer::decimal_in;
use statistician_syntax::value::{IntType, Integer, Invalid, RawValue, ValueType};

use crate::convert::Clock;
use crate::explain::ConversionError;
use crate::matcher::{CompiledRule, RuleMatch, ScannedValue};
use crate::rows::Pairs;
use crate::schema::Value;

/// All that making values needs to know of a rule.
///
/// A rule that has only text needs nothing on the heap, which among thousands would be out of the cache.
#[derive(Clone, Debug)]
pub(crate) struct Converter {
    /// The number of its fields.
    pub count: usize,
    /// The fields that it fills, unless that is all, and whether the own slot of each holds text.
    wanted: Option<Box<[(usize, bool)]>>,
    /// The places whose value is not simply the text in their field's own slot.
    typed: Vec<Typed>,
    /// The fields that are lists, and so are empty where they have no value.
    lists: Box<[usize]>,
}

#[derive(Clone, Debug)]
struct Typed {
    field: usize,
    slot: usize,
    ty: SharedType,
    value_type: ValueType,
    shortcut: Shortcut,
}

/// How a common value is read with no call through its type.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Shortcut {
    Text,
    /// Up to this greatest value.
    Decimal(u64),
    /// The matcher may have read it.
    Scanned,
}

impl Converter {
    /// For the first `count` fields of the rule's kind.
    pub fn new(rule: &CompiledRule, count: usize) -> Self {
        let typed = rule.places().filter(|place| place.field < count).filter_map(|place| {
            let (field, slot, ty) = (place.field, place.slot, &place.placeholder.ty);
            let value_type = ty.value_type();
            let shortcut = match (&value_type, ty.form()) {
                (ValueType::Text { has_escapes: false } | ValueType::Rust(_), _) => Shortcut::Text,
                (ValueType::Integer(int), Form::Decimal { .. }) => {
                    Shortcut::Decimal(int.bounds().1.try_into().unwrap_or(u64::MAX))
                }
                _ => Shortcut::Scanned,
            };
            (shortcut != Shortcut::Text || slot != field).then(|| Typed {
                field,
                slot,
                ty: ty.clone(),
                value_type,
                shortcut,
            })
        });
        let lists =
            (0..count).filter(|field| rule.owner.kind.fields[*field].ty.as_list().is_some());
        Self { count, wanted: None, typed: typed.collect(), lists: lists.collect() }
    }

    /// Stops filling the other fields, except to find a bad value, which is still an error.
    #[cfg(feature = "book")]
    pub fn fill_only(&mut self, is_wanted: impl Fn(usize) -> bool) {
        use crate::matcher::Check;
        let is_text = |field: usize| self.typed.iter().all(|typed| typed.slot != field);
        let wanted = (0..self.count).filter(|field| is_wanted(*field));
        self.wanted = Some(wanted.map(|field| (field, is_text(field))).collect());
        self.typed
            .retain(|typed| is_wanted(typed.field) || Check::of(&typed.ty) != Check::Needless);
    }

    /// Replaces the value of each field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill<'l>(
        &self,
        found: RuleMatch<'l, '_>,
        clock: &Clock,
        values: &mut [Value<'l>],
    ) -> Result<(), ConversionError> {
        match &self.wanted {
            None => {
                for (slot, value) in values[..self.count].iter_mut().enumerate() {
                    set_text(value, found.text(slot));
                }
            }
            Some(wanted) => {
                for &(field, is_text) in wanted {
                    set_text(&mut values[field], if is_text { found.text(field) } else { None });
                }
            }
        }
        for &field in &self.lists {
            values[field].set(Value::List(Vec::new()));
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
        let read = self.ty.read(found.text(self.slot).unwrap_or_default());
        let value =
            read.and_then(|read| value(read, &self.value_type, clock)).map_err(|invalid| {
                ConversionError::new(
                    found.rule,
                    self.slot,
                    found.captures[self.slot].span(),
                    invalid.into(),
                )
            })?;
        values[self.field].set(value);
        Ok(())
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
        RawValue::Json(text) => {
            crate::convert::json::parse::<crate::convert::json::Json<'l>>(text)?.0
        }
        #[cfg(not(feature = "json"))]
        RawValue::Json(_) => return Err(Invalid::because("JSON needs the `json` feature")),
    })
}
