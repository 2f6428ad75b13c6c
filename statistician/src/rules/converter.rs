//! From the places of a kind's fields to their values.

use std::borrow::Cow;
use std::sync::Arc;

use statistician_syntax::number::Whole;
use statistician_syntax::{self as syntax, FieldType, IntType};

use crate::convert::{self, Clock, Invalid};
use crate::explain::Refusal;
use crate::matcher::Fit;
use crate::rows::Value;

/// All that making values needs to know of a list of fields.
#[derive(Clone, Debug)]
pub(crate) struct Converter {
    count: usize,
    /// The fields whose value is not their text as it stands, each with its index.
    typed: Arc<[(usize, FieldType)]>,
}

impl Converter {
    /// For the first fields of a kind, or all of them.
    pub fn new(fields: &[syntax::Field]) -> Self {
        let types = fields.iter().map(|field| &field.ty).enumerate();
        let typed = types.filter(|(_, ty)| {
            !matches!(
                ty,
                FieldType::Text | FieldType::Word | FieldType::Regex(_) | FieldType::Rust(_)
            )
        });
        Self { count: fields.len(), typed: typed.map(|(index, ty)| (index, ty.clone())).collect() }
    }

    /// Appends the value of each field, or leaves `values` as it was.
    #[inline(always)]
    pub fn append<'l>(
        &self,
        fit: Fit<'l, '_>,
        clock: Clock,
        values: &mut Vec<Value<'l>>,
    ) -> Result<(), Refusal> {
        let first = values.len();
        values.extend(fit.texts(self.count).map(|text| text.map_or(Value::Null, Value::from)));
        if self.typed.is_empty() {
            return Ok(());
        }
        self.convert(fit, clock, &mut values[first..]).inspect_err(|_| values.truncate(first))
    }

    fn convert<'l>(
        &self,
        fit: Fit<'l, '_>,
        clock: Clock,
        values: &mut [Value<'l>],
    ) -> Result<(), Refusal> {
        for &(index, ref ty) in &*self.typed {
            if let Value::Text(Cow::Borrowed(text)) = values[index] {
                values[index] = value(text, || fit.whole(index), ty, clock)
                    .map_err(|invalid| Refusal::new(fit, index, invalid.into()))?;
            }
        }
        Ok(())
    }
}

#[inline]
#[cfg_attr(not(feature = "time"), expect(unused_variables))]
fn value<'l>(
    text: &'l str,
    decimal: impl Fn() -> Option<Whole>,
    ty: &FieldType,
    clock: Clock,
) -> Result<Value<'l>, Invalid> {
    let integer = |whole, int| {
        let whole = convert::within(whole, int)?;
        Ok(whole.to().map_or(Value::LargeInt(whole.magnitude), Value::Int))
    };
    match ty {
        FieldType::Int(int) => integer(decimal(), *int),
        FieldType::Hex => integer(Whole::hex(text), IntType::U64),
        // Widening an `f32` would turn 0.1 into 0.10000000149011612.
        FieldType::F32 => convert::float::<f32>(text).and(convert::float(text)).map(Value::Float),
        FieldType::F64 => convert::float(text).map(Value::Float),
        FieldType::Bool => Ok(Value::Bool(convert::boolean(text))),
        FieldType::Quoted => Ok(Value::Text(convert::unquoted(text))),
        FieldType::Ip => convert::ip(text).map(Value::Ip),
        #[cfg(feature = "time")]
        FieldType::Time(format) => {
            Ok(match convert::moment(text, format, clock).map_err(Invalid::because)? {
                convert::Moment::Timestamp(time) => time.into(),
                convert::Moment::DateTime(time) => time.into(),
                convert::Moment::Date(date) => date.into(),
                convert::Moment::Time(time) => time.into(),
            })
        }
        _ => Ok(text.into()),
    }
}
