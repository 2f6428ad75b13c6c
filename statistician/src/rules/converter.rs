//! From the places of a rule's fields to their values.

use statistician_syntax::FieldType;
use statistician_syntax::types::Form;
use statistician_syntax::types::integer::decimal_in;
use statistician_syntax::value::{self, IntType, Integer, Invalid, ValueType};

use crate::convert::Clock;
use crate::explain::ConversionError;
use crate::matcher::{CompiledRule, RuleMatch};
use crate::rows::Value;

/// All that making values needs to know of a rule.
#[derive(Clone, Debug)]
pub(crate) struct Converter {
    count: usize,
    /// The fields whose value is not their text as it stands.
    typed: Box<[Typed]>,
}

#[derive(Clone, Debug)]
struct Typed {
    slot: usize,
    ty: FieldType,
    value_type: ValueType,
    /// Set for decimal integers, which are common enough to be read without asking their type.
    decimal: Option<IntType>,
}

impl Converter {
    /// For the first `count` fields of the rule's kind.
    pub fn new(rule: &CompiledRule, count: usize) -> Self {
        let typed =
            rule.named_slots().filter(|(slot, _)| *slot < count).filter_map(|(slot, field)| {
                let (ty, value_type) = (field.ty.clone(), field.ty.value_type());
                let decimal =
                    if let (Form::Decimal, ValueType::Integer(int)) = (ty.form(), &value_type) {
                        Some(*int)
                    } else {
                        None
                    };
                let is_text = matches!(
                    value_type,
                    ValueType::Text { has_escapes: false } | ValueType::Rust(_)
                );
                (!is_text).then_some(Typed { slot, ty, value_type, decimal })
            });
        Self { count, typed: typed.collect() }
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
        if self.typed.is_empty() {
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
        for Typed { slot, ty, value_type, decimal } in &self.typed {
            let Some(text) = found.text(*slot) else { continue };
            let value = match decimal {
                Some(int) => {
                    integer(*int, decimal_in(found.line.as_bytes(), found.captures[*slot].span()))
                }
                None => ty.read(text).and_then(|read| value(read, value_type, clock)),
            };
            values[*slot] =
                value.map_err(|invalid| ConversionError::new(found, *slot, invalid.into()))?;
        }
        Ok(())
    }
}

#[inline]
fn integer<'l>(int: IntType, number: Option<Integer>) -> Result<Value<'l>, Invalid> {
    int.check(number)
        .map(|number| number.to().map_or(Value::LargeInt(number.magnitude), Value::Int))
}

#[cfg_attr(not(feature = "time"), expect(unused_variables))]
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
        #[cfg(feature = "time")]
        Read::Time(stamp) => clock.time(&stamp)?,
        #[cfg(not(feature = "time"))]
        Read::Time(_) => return Err(Invalid::because("times need the `time` feature")),
    })
}
