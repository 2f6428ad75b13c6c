//! From the places of a rule's fields to their values.

use std::mem;

use statistician_syntax::types::integer::decimal_in;
use statistician_syntax::types::{Form, OnePass, float, ip};
use statistician_syntax::value::{self, IntType, Integer, Invalid, ValueType};
use statistician_syntax::{FieldType, Span};

use crate::convert::Clock;
use crate::explain::ConversionError;
use crate::matcher::{CompiledRule, RuleMatch};
use crate::rows::{Pairs, Value};

/// All that making values needs to know of a rule.
#[derive(Clone, Debug)]
pub(crate) struct Converter {
    count: usize,
    /// The places whose value is not simply the text in their field's own slot.
    typed: Box<[Typed]>,
    /// The fields that are lists, and so are empty where they have no value.
    lists: Box<[usize]>,
}

#[derive(Clone, Debug)]
struct Typed {
    field: usize,
    slot: usize,
    ty: FieldType,
    value_type: ValueType,
    shortcut: Shortcut,
}

/// The types that are common enough to be read in place, with no call through their type.
#[derive(Clone, Debug)]
enum Shortcut {
    None,
    Decimal(IntType),
    Float,
    Ip,
    #[cfg(feature = "time")]
    Stamp(value::TimeKind, Box<statistician_syntax::types::Layout>),
}

impl Converter {
    /// For the first `count` fields of the rule's kind.
    pub fn new(rule: &CompiledRule, count: usize) -> Self {
        let typed = rule.places().filter(|place| place.field < count).filter_map(|place| {
            let (ty, value_type) =
                (place.placeholder.ty.clone(), place.placeholder.ty.value_type());
            let shortcut = Shortcut::of(&ty);
            let is_text =
                matches!(value_type, ValueType::Text { has_escapes: false } | ValueType::Rust(_));
            (!is_text || place.slot != place.field).then_some(Typed {
                field: place.field,
                slot: place.slot,
                ty,
                value_type,
                shortcut,
            })
        });
        let lists =
            (0..count).filter(|field| rule.owner.kind.fields[*field].ty.as_list().is_some());
        Self { count, typed: typed.collect(), lists: lists.collect() }
    }

    /// Appends the value of each field, or leaves `values` as it was.
    #[inline(always)]
    pub fn append<'l>(
        &self,
        found: RuleMatch<'l, '_>,
        clock: &Clock,
        values: &mut Vec<Value<'l>>,
    ) -> Result<(), ConversionError> {
        let (first, line) = (values.len(), found.line);
        let texts = found.captures[..self.count].iter().map(|capture| line.get(capture.span()));
        values.extend(texts.map(|text| text.map_or(Value::Null, Value::from)));
        if self.typed.is_empty() && self.lists.is_empty() {
            return Ok(());
        }
        self.convert(found, clock, &mut values[first..]).inspect_err(|_| values.truncate(first))
    }

    fn convert<'l>(
        &self,
        found: RuleMatch<'l, '_>,
        clock: &Clock,
        values: &mut [Value<'l>],
    ) -> Result<(), ConversionError> {
        self.lists.iter().for_each(|field| values[*field] = Value::List(Vec::new()));
        for Typed { field, slot, ty, value_type, shortcut } in &self.typed {
            let (capture, place) = (found.captures[*slot], &mut values[*field]);
            if capture.is_present()
                && shortcut.read(found.line.as_bytes(), capture.span(), clock, place).is_none()
            {
                *place = read(ty, value_type, found.text(*slot).unwrap_or_default(), clock)
                    .map_err(|invalid| {
                        ConversionError::new(found.rule, *slot, capture.span(), invalid.into())
                    })?;
            }
        }
        Ok(())
    }
}

impl Shortcut {
    fn of(ty: &FieldType) -> Self {
        match (ty.form(), ty.value_type(), ty.one_pass()) {
            (Form::Decimal { .. }, ValueType::Integer(int), _) => Self::Decimal(int),
            (_, _, Some(OnePass::Float)) => Self::Float,
            (_, _, Some(OnePass::Ip)) => Self::Ip,
            #[cfg(feature = "time")]
            (_, ValueType::Time(kind), Some(OnePass::Stamp(head, tail))) => {
                Self::Stamp(kind, statistician_syntax::types::Layout::new(&head, &tail).into())
            }
            _ => Self::None,
        }
    }

    /// Puts the value in its place. `None` leaves that to its type, which also words any error.
    ///
    /// Each arm writes there itself, because copying a value that was just built stalls the processor.
    #[inline(always)]
    #[cfg_attr(not(feature = "time"), expect(unused_variables))]
    fn read(&self, line: &[u8], span: Span, clock: &Clock, place: &mut Value<'_>) -> Option<()> {
        fn whole<T>(scanned: Option<(T, usize)>, span: &Span) -> Option<T> {
            scanned.filter(|(_, end)| *end == span.end).map(|(value, _)| value)
        }
        // The place holds nothing to free, and dropping any `Value` takes a call.
        let mut put = |value| mem::forget(mem::replace(place, value));
        match self {
            Self::None => return None,
            Self::Decimal(int) => put(Value::Int(int.check(decimal_in(line, span)).ok()?.to()?)),
            Self::Float => put(Value::Float(whole(float::scan(line, span.start), &span)?)),
            Self::Ip => put(Value::Ip(whole(ip::scan(line, span.start), &span)?)),
            #[cfg(feature = "time")]
            Self::Stamp(kind, layout) => {
                match clock.time(&whole(layout.scan(*kind, line, span.start), &span)?) {
                    Ok(Value::Timestamp(instant)) => put(Value::Timestamp(instant)),
                    other => put(other.ok()?),
                }
            }
        }
        Some(())
    }
}

#[inline(never)]
fn read<'l>(
    ty: &FieldType,
    value_type: &ValueType,
    text: &'l str,
    clock: &Clock,
) -> Result<Value<'l>, Invalid> {
    value(ty.read(text)?, value_type, clock)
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
