//! A named group of rules: how it is parsed from text, and how it makes values.

use std::sync::Arc;

use statistician_syntax::number::Whole;
use statistician_syntax::{self as syntax, Dialect, FieldType, IntType};

use super::fault::Fault;
use super::field::Field;
use crate::convert::{self, Clock, Invalid};
use crate::explain::Refusal;
use crate::matcher::Fit;
use crate::rows::{Names, Row, Value};

/// The name and the fields of a group of rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Kind {
    name: Arc<str>,
    fields: Vec<Field>,
    names: Names,
}

impl Kind {
    pub(crate) fn new<'f>(name: &str, fields: impl Iterator<Item = &'f syntax::Field>) -> Self {
        let fields: Vec<Field> = fields.map(Field::new).collect();
        Self { name: name.into(), names: Names::distinct(fields.iter().map(Field::name)), fields }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its fields in order of first appearance, led by those of the envelope.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The names of its fields, which its rows share.
    pub fn names(&self) -> &Names {
        &self.names
    }

    pub(crate) fn row<'l>(&self, rule: usize, values: Vec<Value<'l>>) -> Row<Value<'l>> {
        Row::from_parts(&self.names, values, Some((self.name.clone(), rule)))
    }
}

/// Parses the rules of one kind. Each fault comes with the index of its rule among `texts`.
pub(crate) fn parse_kind<'t>(
    texts: impl Iterator<Item = &'t str>,
) -> (syntax::Kind, Vec<(usize, Fault)>) {
    let (kind, errors) = syntax::Kind::parse(texts, Dialect::Runtime, |_| None);
    let fault = |(rule, error): (usize, _)| (rule, Fault::in_rule(&error, &kind.rules[rule].text));
    let faults = errors.into_iter().map(fault).collect();
    (kind, faults)
}

/// Appends the value of each of `fields`, the first of a kind, or leaves `values` as it was.
#[inline]
pub(crate) fn convert_fields<'l>(
    fields: &[syntax::Field],
    fit: Fit<'l, '_>,
    clock: Clock,
    values: &mut Vec<Value<'l>>,
) -> Result<(), Refusal> {
    let before = values.len();
    for (index, field) in fields.iter().enumerate() {
        match (fit.text(index), &field.ty) {
            (None, _) => values.push(Value::Null),
            (Some(text), FieldType::Text) => values.push(text.into()),
            (Some(text), ty) => match value(text, || fit.whole(index), ty, clock) {
                Ok(value) => values.push(value),
                Err(invalid) => {
                    values.truncate(before);
                    return Err(Refusal::new(fit, index, invalid.into()));
                }
            },
        }
    }
    Ok(())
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
