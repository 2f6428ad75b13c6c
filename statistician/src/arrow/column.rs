//! One column's values as an Arrow array.

use std::borrow::Cow;
use std::sync::Arc;

use arrow_array::builder::{
    BooleanBuilder, NullBufferBuilder, OffsetBufferBuilder, PrimitiveBuilder, StringBuilder,
};
use arrow_array::types::*;
use arrow_array::{ArrayRef, ArrowPrimitiveType, ListArray, StructArray};
use arrow_schema::{DataType, Field, FieldRef, Fields, TimeUnit};
use jiff::civil;

use crate::schema::{self, FieldType, Value};

const EPOCH: civil::DateTime = civil::date(1970, 1, 1).at(0, 0, 0, 0);

pub(super) trait Column: Send + Sync {
    /// Whether the value is null, or of the column's type.
    fn takes(&self, value: &Value<'_>) -> bool;
    /// The most bytes of text, or items of lists, that any array in it holds.
    fn fullest(&self) -> usize {
        0
    }
    fn push(&mut self, value: &Value<'_>);
    fn finish(&mut self) -> ArrayRef;
}

struct Primitives<T: ArrowPrimitiveType>(PrimitiveBuilder<T>, fn(&Value<'_>) -> Option<T::Native>);

struct Lists {
    item: FieldRef,
    items: Box<dyn Column>,
    lengths: Vec<Option<usize>>,
    item_count: usize,
}

struct Structs {
    fields: Fields,
    columns: Vec<Box<dyn Column>>,
    nulls: NullBufferBuilder,
}

/// A column for values of a type, and its type in Arrow. A list has an `item` type, and a record or
/// a list of records has `fields`.
pub(super) fn new(
    ty: FieldType,
    item: Option<FieldType>,
    fields: &[schema::Field],
) -> (Box<dyn Column>, DataType) {
    match ty {
        FieldType::List => {
            let (items, item_type) = new(item.unwrap_or(FieldType::Text), None, fields);
            let item = Arc::new(Field::new_list_field(item_type, true));
            (
                Box::new(Lists { item: item.clone(), items, lengths: Vec::new(), item_count: 0 }),
                DataType::List(item),
            )
        }
        FieldType::Record => {
            let column = |field: &schema::Field| {
                let (column, ty) = new(field.field_type(), field.item_type(), field.fields());
                (column, Field::new(field.name(), ty, true))
            };
            let (columns, fields): (Vec<_>, Vec<_>) = fields.iter().map(column).unzip();
            let (fields, nulls) = (Fields::from(fields), NullBufferBuilder::new(0));
            (Box::new(Structs { fields: fields.clone(), columns, nulls }), DataType::Struct(fields))
        }
        FieldType::U8 => integers::<UInt8Type>(),
        FieldType::U16 => integers::<UInt16Type>(),
        FieldType::U32 => integers::<UInt32Type>(),
        FieldType::U64 | FieldType::Size => integers::<UInt64Type>(),
        FieldType::I8 => integers::<Int8Type>(),
        FieldType::I16 => integers::<Int16Type>(),
        FieldType::I32 => integers::<Int32Type>(),
        FieldType::I64 => integers::<Int64Type>(),
        FieldType::F32 => primitives::<Float32Type>(DataType::Float32, |value| {
            value.as_f64().map(|float| float as f32)
        }),
        FieldType::F64 | FieldType::Duration => {
            primitives::<Float64Type>(DataType::Float64, |value| value.as_f64())
        }
        FieldType::Bool => (Box::new(BooleanBuilder::new()), DataType::Boolean),
        // Microseconds, because nanoseconds end in 2262 and Spark cannot read them.
        FieldType::Timestamp | FieldType::DateTime => {
            let zone = (ty == FieldType::Timestamp).then(|| "UTC".into());
            primitives::<TimestampMicrosecondType>(
                DataType::Timestamp(TimeUnit::Microsecond, zone),
                microseconds,
            )
        }
        FieldType::Time => {
            primitives::<Time64MicrosecondType>(Time64MicrosecondType::DATA_TYPE, microseconds)
        }
        FieldType::Date => primitives::<Date32Type>(DataType::Date32, |value| match value {
            Value::Date(date) => {
                (date.duration_since(EPOCH.date()).as_hours() / 24).try_into().ok()
            }
            _ => None,
        }),
        // Arrow has no addresses, and no decimal that other tools read holds every 128-bit integer.
        FieldType::Text
        | FieldType::Ip
        | FieldType::U128
        | FieldType::I128
        | FieldType::Pairs
        | FieldType::Json => (Box::new(StringBuilder::new()), DataType::Utf8),
    }
}

fn microseconds(value: &Value<'_>) -> Option<i64> {
    let since = match value {
        Value::Timestamp(time) => time.as_duration(),
        Value::DateTime(time) => time.duration_since(EPOCH),
        Value::Time(time) => time.duration_since(EPOCH.time()),
        _ => return None,
    };
    since.as_nanos().div_euclid(1000).try_into().ok()
}

fn integers<T: ArrowPrimitiveType<Native: TryFrom<i128>>>() -> (Box<dyn Column>, DataType) {
    primitives::<T>(T::DATA_TYPE, |value| {
        if let Value::Int(number) = value { (*number).try_into().ok() } else { None }
    })
}

fn primitives<T: ArrowPrimitiveType>(
    ty: DataType,
    convert: fn(&Value<'_>) -> Option<T::Native>,
) -> (Box<dyn Column>, DataType) {
    (Box::new(Primitives(PrimitiveBuilder::<T>::new().with_data_type(ty.clone()), convert)), ty)
}

impl<T: ArrowPrimitiveType> Column for Primitives<T> {
    fn takes(&self, value: &Value<'_>) -> bool {
        value.is_null() || self.1(value).is_some()
    }

    fn push(&mut self, value: &Value<'_>) {
        self.0.append_option(self.1(value));
    }

    fn finish(&mut self) -> ArrayRef {
        Arc::new(self.0.finish())
    }
}

impl Column for BooleanBuilder {
    fn takes(&self, value: &Value<'_>) -> bool {
        matches!(value, Value::Null | Value::Bool(_))
    }

    fn push(&mut self, value: &Value<'_>) {
        self.append_option(value.as_bool());
    }

    fn finish(&mut self) -> ArrayRef {
        Arc::new(self.finish())
    }
}

/// Whether a column can hold one more value. Arrow counts text, and the items of lists, in 31 bits.
pub(super) fn fits(column: &dyn Column, value: &Value<'_>) -> bool {
    column.takes(value) && column.fullest() + most_bytes(value) <= i32::MAX as usize
}

/// No fewer bytes than the value takes as text.
fn most_bytes(value: &Value<'_>) -> usize {
    /// As in `\u0000`.
    const ESCAPE: usize = 6;
    let within_json =
        |value: &Value<'_>| most_bytes(value) * value.as_str().map_or(1, |_| ESCAPE) + 3;
    match value {
        Value::Text(text) | Value::BigInt(text) => text.len(),
        Value::List(items) => 2 + items.iter().map(within_json).sum::<usize>(),
        Value::Map(entries) => {
            let entry =
                |(key, value): &(Cow<'_, str>, _)| key.len() * ESCAPE + 3 + within_json(value);
            2 + entries.iter().map(entry).sum::<usize>()
        }
        Value::Record(record) => {
            let entry = |(name, value): (&str, _)| name.len() + 3 + within_json(value);
            2 + record.iter().map(entry).sum::<usize>()
        }
        Value::Null | Value::Bool(_) | Value::Ip(_) | Value::Duration(_) => 64,
        Value::Int(_) | Value::LargeInt(_) | Value::Float(_) => 64,
        Value::Timestamp(_) | Value::DateTime(_) | Value::Date(_) | Value::Time(_) => 64,
    }
}

impl Column for StringBuilder {
    fn takes(&self, _: &Value<'_>) -> bool {
        true
    }

    fn fullest(&self) -> usize {
        self.values_slice().len()
    }

    fn push(&mut self, value: &Value<'_>) {
        match value {
            Value::Null => self.append_null(),
            Value::Text(text) => self.append_value(text),
            other => self.append_value(other.to_string()),
        }
    }

    fn finish(&mut self) -> ArrayRef {
        Arc::new(self.finish())
    }
}

impl Column for Lists {
    fn takes(&self, value: &Value<'_>) -> bool {
        let Some(items) = value.as_list() else { return value.is_null() };
        items.iter().all(|item| self.items.takes(item))
    }

    fn fullest(&self) -> usize {
        self.item_count.max(self.items.fullest())
    }

    fn push(&mut self, value: &Value<'_>) {
        value.as_list().into_iter().flatten().for_each(|item| self.items.push(item));
        self.item_count += value.as_list().map_or(0, <[_]>::len);
        self.lengths.push(value.as_list().map(<[_]>::len));
    }

    fn finish(&mut self) -> ArrayRef {
        self.item_count = 0;
        let mut offsets = OffsetBufferBuilder::new(self.lengths.len());
        let mut nulls = NullBufferBuilder::new(self.lengths.len());
        for length in self.lengths.drain(..) {
            offsets.push_length(length.unwrap_or(0));
            nulls.append(length.is_some());
        }
        Arc::new(ListArray::new(
            self.item.clone(),
            offsets.finish(),
            self.items.finish(),
            nulls.finish(),
        ))
    }
}

impl Column for Structs {
    fn takes(&self, value: &Value<'_>) -> bool {
        let Some(record) = value.as_record() else { return value.is_null() };
        record.names().iter().eq(self.fields.iter().map(|field| field.name()))
            && self.columns.iter().zip(record.values()).all(|(column, value)| column.takes(value))
    }

    fn fullest(&self) -> usize {
        self.columns.iter().map(|column| column.fullest()).max().unwrap_or(0)
    }

    fn push(&mut self, value: &Value<'_>) {
        let record = value.as_record();
        for (index, column) in self.columns.iter_mut().enumerate() {
            column.push(record.and_then(|record| record.get(index)).unwrap_or(&Value::Null));
        }
        self.nulls.append(record.is_some());
    }

    fn finish(&mut self) -> ArrayRef {
        let arrays = self.columns.iter_mut().map(|column| column.finish()).collect();
        Arc::new(StructArray::new(self.fields.clone(), arrays, self.nulls.finish()))
    }
}
