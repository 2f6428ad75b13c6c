//! A whole row as a source for serde.

use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

use super::deserializer::{DeserializeError, Strictness, ValueDeserializer};
use super::row::Row;
use crate::schema::Value;

impl<'a> Row<Value<'a>> {
    /// Turns the row into any type that serde can fill. Text may be borrowed.
    ///
    /// A struct or a map takes the fields by name, and a tuple or a `Vec` in order. An enum takes the
    /// variant that has the name of the row's kind. Text is read as a number, a `bool` or a
    /// `Duration` where the type asks for one, and no value as empty text.
    ///
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Payment<'a> { who: &'a str, sum: u32 }
    ///
    /// let rules = statistician::RuleSet::new(["<who> paid <sum>"])?;
    /// let payment: Payment = rules.parse("ada paid 1,200")?.deserialize_into()?;
    /// assert_eq!((payment.who, payment.sum), ("ada", 1200));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a field is missing or does not fit. The error names it.
    pub fn deserialize_into<T: serde::Deserialize<'a>>(self) -> Result<T, DeserializeError> {
        T::deserialize(RowDeserializer(self, Strictness::default()))
    }

    /// As [`deserialize_into`](Self::deserialize_into), but every field of a struct must be one of the
    /// row's, even if it is an `Option` or has a default. So a misspelt name is an error, and not `None`.
    ///
    /// The same holds for the records of phrases. It does not for pairs and JSON, whose keys come
    /// and go, or for a struct with `#[serde(flatten)]`, which does not tell its names.
    ///
    /// ```
    /// #[derive(Debug, serde::Deserialize)]
    /// struct Payment { sum: u32, tipp: Option<u32> }
    ///
    /// let rules = statistician::RuleSet::new(["paid <sum>[ and <tip>]"])?;
    /// let error = rules.parse("paid 3 and 1")?.deserialize_strict::<Payment>().unwrap_err();
    /// assert_eq!(error.to_string(), "`tipp`: there is no such field; did you mean `tip`?");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a field is missing or does not fit. The error names it.
    pub fn deserialize_strict<T: serde::Deserialize<'a>>(self) -> Result<T, DeserializeError> {
        Strictness::run(|strictness| T::deserialize(RowDeserializer(self.clone(), strictness)))
    }
}

struct RowDeserializer<'de>(Row<Value<'de>>, Strictness);

/// The values of a row, in order.
struct Values<I>(I, Strictness);

impl<'de> Deserializer<'de> for RowDeserializer<'de> {
    type Error = DeserializeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeserializeError> {
        let entries = self.0.into_pairs().map(|(name, value)| (name.into(), value)).collect();
        ValueDeserializer::with(Value::Map(entries), &self.1).deserialize_any(visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        let entries = self.0.into_pairs().map(|(name, value)| (name.into(), value)).collect();
        self.1.visit_struct(entries, fields, visitor)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeserializeError> {
        visitor.visit_seq(Values(self.0.into_pairs(), self.1))
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        match self.0.len() {
            fields if fields == length => self.deserialize_seq(visitor),
            fields => Err(de::Error::invalid_length(fields, &visitor)),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeserializeError> {
        visitor.visit_some(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        visitor.visit_enum(self)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf
        unit unit_struct map identifier ignored_any
    }
}

impl<'de, I: Iterator<Item = (String, Value<'de>)>> de::SeqAccess<'de> for Values<I> {
    type Error = DeserializeError;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, DeserializeError> {
        let Some((name, value)) = self.0.next() else { return Ok(None) };
        seed.deserialize(ValueDeserializer::with(value, &self.1))
            .map(Some)
            .map_err(|error| error.within(&name))
    }
}

impl<'de> de::EnumAccess<'de> for RowDeserializer<'de> {
    type Error = DeserializeError;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(
        self,
        seed: V,
    ) -> Result<(V::Value, Self), DeserializeError> {
        let no_kind =
            || <DeserializeError as de::Error>::custom("an enum needs the kind of a parsed row");
        let kind = self.0.kind().ok_or_else(no_kind)?.to_owned();
        let variant = seed.deserialize(ValueDeserializer::new(kind.into()))?;
        Ok((variant, self))
    }
}

impl<'de> de::VariantAccess<'de> for RowDeserializer<'de> {
    type Error = DeserializeError;

    fn unit_variant(self) -> Result<(), DeserializeError> {
        Ok(())
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(
        self,
        seed: T,
    ) -> Result<T::Value, DeserializeError> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        self.deserialize_tuple(length, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeserializeError> {
        self.deserialize_struct("", fields, visitor)
    }
}
