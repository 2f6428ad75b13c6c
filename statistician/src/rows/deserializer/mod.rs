//! Values as a source for serde. Text is read as a number or a `bool` where the target asks for one.

mod strict;

use std::borrow::Cow;
use std::fmt;

use serde::de::value::{
    BorrowedStrDeserializer, MapAccessDeserializer, MapDeserializer, SeqDeserializer,
};
use serde::de::{
    self, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Unexpected, Visitor,
};
use statistician_syntax::caret::printable;
use statistician_syntax::quantity::Quantity;
use statistician_syntax::types::integer::ungrouped;

use crate::schema::Value;
pub(super) use strict::Strictness;

/// A row, or pairs, do not have the form of the type that they are turned into.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DeserializeError {
    field: Option<String>,
    reason: String,
}

impl DeserializeError {
    /// The field whose value does not fit, as a path such as `attrs.level`.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }

    pub(super) fn within(self, key: &str) -> Self {
        let field = self.field.map_or_else(|| key.to_owned(), |inner| format!("{key}.{inner}"));
        Self { field: Some(field), ..self }
    }
}

impl fmt::Display for DeserializeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.field.iter().try_for_each(|field| write!(f, "`{}`: ", printable(field)))?;
        f.write_str(&printable(&self.reason))
    }
}

impl std::error::Error for DeserializeError {}

impl de::Error for DeserializeError {
    fn custom<T: fmt::Display>(reason: T) -> Self {
        Self { field: None, reason: reason.to_string() }
    }
}

pub(crate) struct ValueDeserializer<'de>(Value<'de>, Strictness);

impl<'de> ValueDeserializer<'de> {
    pub fn new(value: Value<'de>) -> Self {
        Self(value, Strictness::default())
    }

    pub(super) fn with(value: Value<'de>, strictness: &Strictness) -> Self {
        Self(value, strictness.clone())
    }
}

impl<'de> IntoDeserializer<'de, DeserializeError> for ValueDeserializer<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! numbers {
    ($($method:ident $visit:ident),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeserializeError> {
            let (Value::Text(text) | Value::BigInt(text)) = &self.0 else { return self.deserialize_any(visitor) };
            match ungrouped(text).to_ascii_lowercase().parse() {
                Ok(parsed) => visitor.$visit(parsed),
                Err(_) => Err(de::Error::invalid_value(Unexpected::Str(text), &visitor)),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for ValueDeserializer<'de> {
    type Error = DeserializeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeserializeError> {
        match self.0 {
            Value::Null => visitor.visit_unit(),
            Value::Text(Cow::Borrowed(text)) => visitor.visit_borrowed_str(text),
            Value::Text(Cow::Owned(text)) => visitor.visit_string(text),
            Value::Int(number) => match (number.try_into(), number.try_into()) {
                (Ok(number), _) => visitor.visit_u64(number),
                (_, Ok(number)) => visitor.visit_i64(number),
                _ => visitor.visit_i128(number),
            },
            Value::LargeInt(number) => visitor.visit_u128(number),
            Value::Float(number) => visitor.visit_f64(number),
            Value::Bool(value) => visitor.visit_bool(value),
            Value::Duration(_) => visitor.visit_f64(self.0.as_f64().unwrap_or_default()),
            Value::List(items) => {
                SeqDeserializer::new(items.into_iter().map(|item| Self::with(item, &self.1)))
                    .deserialize_any(visitor)
            }
            Value::Map(entries) => visitor.visit_map(Entries::new(entries, self.1)),
            Value::Record(record) => {
                let names = record.names().clone();
                let keys = names.iter().map(|name| name.to_owned().into());
                Self(Value::Map(keys.zip(record.into_values()).collect()), self.1)
                    .deserialize_any(visitor)
            }
            // These are read from their text.
            Value::Ip(_) | Value::BigInt(_) => visitor.visit_string(self.0.to_string()),
            #[cfg(feature = "time")]
            Value::Timestamp(_) | Value::DateTime(_) | Value::Date(_) | Value::Time(_) => {
                visitor.visit_string(self.0.to_string())
            }
        }
    }

    numbers!(
        deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32, deserialize_u64 visit_u64,
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32, deserialize_i64 visit_i64,
        deserialize_u128 visit_u128, deserialize_i128 visit_i128, deserialize_f32 visit_f32,
        deserialize_f64 visit_f64, deserialize_bool visit_bool
    );

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeserializeError> {
        if self.0.is_null() {
            visitor.visit_borrowed_str("")
        } else {
            self.deserialize_any(visitor)
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeserializeError> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeserializeError> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        if let Value::Record(record) = self.0 {
            let names = record.names().clone();
            let entries = names.iter().map(|name| name.to_owned().into()).zip(record.into_values());
            return self.1.visit_struct(entries.collect(), fields, visitor);
        }
        let duration = match (&self.0, self.0.as_str().and_then(Quantity::read)) {
            (&Value::Duration(duration), _) | (_, Some(Quantity::Duration(duration))) => duration,
            _ => return self.deserialize_any(visitor),
        };
        // This is how serde spells a `Duration`.
        let parts = [("secs", duration.as_secs()), ("nanos", duration.subsec_nanos().into())];
        MapDeserializer::new(parts.into_iter()).deserialize_any(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        match self.0 {
            Value::Text(Cow::Borrowed(text)) => {
                visitor.visit_enum(BorrowedStrDeserializer::new(text))
            }
            Value::Text(Cow::Owned(text)) => visitor.visit_enum(text.into_deserializer()),
            Value::Map(entries) => {
                visitor.visit_enum(MapAccessDeserializer::new(Entries::new(entries, self.1)))
            }
            other => Self(other, self.1).deserialize_any(visitor),
        }
    }

    /// A record gives its values in order, as a row does.
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeserializeError> {
        let Value::Record(record) = self.0 else { return self.deserialize_any(visitor) };
        Self(Value::List(record.into_values()), self.1).deserialize_any(visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        self.deserialize_seq(visitor)
    }

    serde::forward_to_deserialize_any! {
        char bytes byte_buf unit unit_struct map identifier ignored_any
    }
}

/// The entries of a map. Unlike serde's own, it names the key in an error.
pub(super) struct Entries<'de> {
    rest: std::vec::IntoIter<(Cow<'de, str>, Value<'de>)>,
    current: Option<(Cow<'de, str>, Value<'de>)>,
    strictness: Strictness,
}

impl<'de> Entries<'de> {
    pub fn new(entries: Vec<(Cow<'de, str>, Value<'de>)>, strictness: Strictness) -> Self {
        Self { rest: entries.into_iter(), current: None, strictness }
    }
}

impl<'de> MapAccess<'de> for Entries<'de> {
    type Error = DeserializeError;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, DeserializeError> {
        self.current = self.rest.next();
        self.current
            .as_ref()
            .map(|(key, _)| seed.deserialize(ValueDeserializer::new(Value::Text(key.clone()))))
            .transpose()
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(
        &mut self,
        seed: V,
    ) -> Result<V::Value, DeserializeError> {
        let (key, value) = self.current.take().unwrap_or_default();
        seed.deserialize(ValueDeserializer::with(value, &self.strictness))
            .map_err(|error| error.within(&key))
    }
}
