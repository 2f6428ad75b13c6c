//! From the places of a rule's fields to their values.

use statistician_syntax::FieldType;
use statistician_syntax::types::Form;
use statistician_syntax::types::integer::decimal_in;
use statistician_syntax::value::{self, IntType, Integer, Invalid, ValueType};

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
    /// Set for decimal integers, which are common enough to be read without asking their type.
    decimal: Option<IntType>,
}

impl Converter {
    /// For the first `count` fields of the rule's kind.
    pub fn new(rule: &CompiledRule, count: usize) -> Self {
        let typed = rule.places().filter(|place| place.field < count).filter_map(|place| {
            let (ty, value_type) =
                (place.placeholder.ty.clone(), place.placeholder.ty.value_type());
            let decimal =
                if let (Form::Decimal { .. }, ValueType::Integer(int)) = (ty.form(), &value_type) {
                    Some(*int)
                } else {
                    None
                };
            let is_text =
                matches!(value_type, ValueType::Text { has_escapes: false } | ValueType::Rust(_));
            (!is_text || place.slot != place.field).then_some(Typed {
                field: place.field,
                slot: place.slot,
                ty,
                value_type,
                decimal,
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
        for Typed { field, slot, ty, value_type, decimal } in &self.typed {
            let (Some(text), span) = (found.text(*slot), found.captures[*slot].span()) else {
                continue;
            };
            let value = match decimal {
                Some(int) => integer(*int, decimal_in(found.line.as_bytes(), span.clone())),
                None => ty.read(text).and_then(|read| value(read, value_type, clock)),
            };
            values[*field] = value
                .map_err(|invalid| ConversionError::new(found.rule, *slot, span, invalid.into()))?;
        }
        Ok(())
    }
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
