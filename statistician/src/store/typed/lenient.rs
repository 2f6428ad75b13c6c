//! Reads a stored record into the types that the derive gives its fields, where JSON has no such
//! type: seconds into a `Duration`, and the text of pairs into numbers.

use std::time::Duration;

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{Deserializer, Error as _, IntoDeserializer, Visitor};
use serde_json::Error;
use serde_json::value::RawValue;

use crate::rows::ValueDeserializer;
use crate::schema::Value;
use crate::store::db::json::members;

/// Phrases nest 64 deep, each perhaps in a list. Past that, serde_json guards the stack.
const MAX_NESTING: usize = 2 * 64 + 3;

#[derive(Clone, Copy)]
pub(super) struct Lenient<'j> {
    json: &'j str,
    /// The objects around it. The values of pairs have two or more.
    objects: usize,
    /// The objects and lists around it.
    nesting: usize,
}

impl<'j> Lenient<'j> {
    pub fn record(json: &'j str) -> Self {
        Self { json, objects: 0, nesting: 0 }
    }

    fn strict(self) -> serde_json::Deserializer<serde_json::de::StrRead<'j>> {
        serde_json::Deserializer::from_str(self.json)
    }

    fn pair_value(self) -> Option<ValueDeserializer<'j>> {
        let text: String = serde_json::from_str(self.json).ok().filter(|_| self.objects > 1)?;
        Some(ValueDeserializer::new(Value::Text(text.into())))
    }
}

impl<'j> IntoDeserializer<'j, Error> for Lenient<'j> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! scalars {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'j>>(self, visitor: V) -> Result<V::Value, Error> {
            match self.pair_value() {
                Some(text) => text.$method(visitor).map_err(Error::custom),
                None => self.strict().$method(visitor),
            }
        }
    )*};
}

impl<'j> Deserializer<'j> for Lenient<'j> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'j>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.nesting > MAX_NESTING {
            self.strict().deserialize_any(visitor)
        } else if let Some(members) = members(self.json) {
            let (objects, nesting) = (self.objects + 1, self.nesting + 1);
            let members =
                members.into_iter().map(|(name, json)| (name, Self { json, objects, nesting }));
            MapDeserializer::new(members).deserialize_any(visitor)
        } else if let Ok(items) = serde_json::from_str::<Vec<&RawValue>>(self.json) {
            let items = items.into_iter().map(|item| Self {
                json: item.get(),
                nesting: self.nesting + 1,
                ..self
            });
            SeqDeserializer::new(items).deserialize_any(visitor)
        } else {
            self.strict().deserialize_any(visitor)
        }
    }

    scalars! {
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_f32 deserialize_f64 deserialize_bool
    }

    fn deserialize_option<V: Visitor<'j>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.json == "null" { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'j>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_struct<V: Visitor<'j>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let seconds = self.json.parse().ok().filter(|_| name == "Duration");
        match seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) {
            Some(duration) => ValueDeserializer::new(Value::Duration(duration))
                .deserialize_struct(name, fields, visitor)
                .map_err(Error::custom),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'j>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.strict().deserialize_enum(name, variants, visitor)
    }

    fn deserialize_ignored_any<V: Visitor<'j>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        <W: Visitor<'j>>
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map identifier
    }
}
