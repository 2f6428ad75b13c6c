//! From the places of a rule's fields to their values.

use statistician_syntax::FieldType;
use statistician_syntax::types::Form;
use statistician_syntax::types::integer::decimal_in;
use statistician_syntax::value::{self, IntType, Integer, Invalid, ValueType};

use crate::convert::Clock;
use crate::explain::ConversionError;
use crate::matcher::{CompiledRule, RuleMatch, ScannedValue};
use crate::rows::{Pairs, Value};

/// All that making values needs to know of a rule.
#[derive(Clone, Debug)]
pub(crate) struct Converter {
    /// The fields that it fills, and whether each is a list, which is empty where it has no value.
    fields: Vec<(usize, bool)>,
    /// The field and the slot of each place whose value is its text.
    texts: Vec<(usize, usize)>,
    typed: Vec<Typed>,
}

#[derive(Clone, Debug)]
struct Typed {
    field: usize,
    slot: usize,
    ty: FieldType,
    value_type: ValueType,
    /// Its greatest value, if it is a decimal integer.
    greatest: Option<u64>,
}

impl Converter {
    /// For the first `count` fields of the rule's kind.
    pub fn new(rule: &CompiledRule, count: usize) -> Self {
        let (mut texts, mut typed) = (Vec::new(), Vec::new());
        for place in rule.places().filter(|place| place.field < count) {
            let (field, slot, ty) = (place.field, place.slot, &place.placeholder.ty);
            let value_type = ty.value_type();
            let greatest = match (&value_type, ty.form()) {
                (ValueType::Text { has_escapes: false } | ValueType::Rust(_), _) => {
                    texts.push((field, slot));
                    continue;
                }
                (ValueType::Integer(int), Form::Decimal { .. }) => {
                    Some(int.bounds().1.try_into().unwrap_or(u64::MAX))
                }
                _ => None,
            };
            typed.push(Typed { field, slot, ty: ty.clone(), value_type, greatest });
        }
        let is_list = |field: usize| rule.owner.kind.fields[field].ty.as_list().is_some();
        Self { fields: (0..count).map(|field| (field, is_list(field))).collect(), texts, typed }
    }

    /// Stops filling the other fields, except to find a bad value, which is still an error.
    #[cfg(feature = "book")]
    pub fn fill_only(&mut self, is_wanted: impl Fn(usize) -> bool) {
        self.fields.retain(|(field, _)| is_wanted(*field));
        self.texts.retain(|(field, _)| is_wanted(*field));
        // The shape of an address takes nothing else.
        let may_fail =
            |typed: &Typed| !typed.ty.is_infallible() && typed.value_type != ValueType::Ip;
        self.typed.retain(|typed| is_wanted(typed.field) || may_fail(typed));
    }

    /// Replaces the value of each field.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill<'l>(
        &self,
        found: RuleMatch<'l, '_>,
        clock: &Clock,
        values: &mut [Value<'l>],
    ) -> Result<(), ConversionError> {
        for &(field, is_list) in &self.fields {
            values[field].set(Value::Null);
            if is_list {
                values[field].set(Value::List(Vec::new()));
            }
        }
        for &(field, slot) in &self.texts {
            if let Some(text) = found.text(slot) {
                values[field].set(text.into());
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

impl Typed {
    /// Deals with a common value. `None` leaves it to its type, which also words any error.
    ///
    /// Each arm writes to the place itself, because copying a value that was just built stalls the processor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(not(feature = "time"), expect(unused_variables))]
    fn fill_quickly(
        &self,
        found: RuleMatch<'_, '_>,
        clock: &Clock,
        values: &mut [Value<'_>],
    ) -> Option<()> {
        let place = &mut values[self.field];
        if let Some(greatest) = self.greatest {
            let number = decimal_in(found.line.as_bytes(), found.captures[self.slot].span())?;
            let number = number.to().filter(|number: &u64| *number <= greatest)?;
            place.set(Value::Int(number.into()));
            return Some(());
        }
        match found.scanned(self.slot)? {
            ScannedValue::Float(number) => place.set(Value::Float(*number)),
            ScannedValue::Ipv4(address) => place.set(Value::Ip((*address).into())),
            #[cfg(feature = "time")]
            ScannedValue::Stamp(stamp) => set_time(place, stamp, clock)?,
            #[cfg(not(feature = "time"))]
            ScannedValue::Stamp(_) => return None,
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
fn set_time(place: &mut Value<'_>, stamp: &value::Stamp<'_>, clock: &Clock) -> Option<()> {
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
    read: value::Value<'l>,
    value_type: &ValueType,
    clock: &Clock,
) -> Result<Value<'l>, Invalid> {
    use value::Value as Read;
    Ok(match read {
        Read::Text(text) => Value::Text(text),
        Read::Integer(number) => integer(
            if let ValueType::Integer(int) = value_type { *int } else { IntType::U128 },
            Some(number),
        )?,
        Read::F32(_, number) | Read::F64(number) => Value::Float(number),
        Read::Bool(value) => Value::Bool(value),
        Read::Ip(address) => Value::Ip(address),
        Read::Duration(duration) => Value::Duration(duration),
        Read::Pairs(pairs) => Pairs(pairs).into(),
        Read::List(items) => {
            let item_type =
                if let ValueType::List { item, .. } = value_type { item } else { value_type };
            let item = |(item, span): (Option<_>, _)| {
                item.map_or(Ok(Value::Null), |item| value(item, item_type, clock))
                    .map_err(|invalid| invalid.within(&span))
            };
            Value::List(items.into_iter().map(item).collect::<Result<_, _>>()?)
        }
        #[cfg(feature = "time")]
        Read::Time(stamp) => clock.time(&stamp)?,
        #[cfg(not(feature = "time"))]
        Read::Time(_) => return Err(Invalid::because("times need the `time` feature")),
        #[cfg(feature = "json")]
        Read::Json(text) => crate::convert::json::parse::<crate::convert::json::Json<'l>>(text)?.0,
        #[cfg(not(feature = "json"))]
        Read::Json(_) => return Err(Invalid::because("JSON needs the `json` feature")),
    })
}
