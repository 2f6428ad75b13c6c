//! From JSON text to values.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use statistician_syntax::value::{Invalid, keep_last_values};

use crate::schema::Value;

pub(crate) fn parse<'l, T: Deserialize<'l>>(text: &'l str) -> Result<T, Invalid> {
    serde_json::from_str(text).map_err(|error| {
        let before: usize =
            text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let at = text.floor_char_boundary((before + error.column()).saturating_sub(1));
        let message = error.to_string();
        let reason = message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0);
        Invalid::at(at..text.ceil_char_boundary(at + 1), format!("in this JSON: {reason}"))
    })
}

/// A value that borrows what it can from its JSON text.
pub(crate) struct Json<'l>(pub Value<'l>);

impl<'l> Deserialize<'l> for Json<'l> {
    fn deserialize<D: Deserializer<'l>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor).map(Json)
    }
}

struct JsonVisitor;

macro_rules! visit_scalars {
    ($($method:ident $ty:ty),*) => {$(
        fn $method<E>(self, value: $ty) -> Result<Value<'l>, E> {
            Ok(value.into())
        }
    )*};
}

impl<'l> Visitor<'l> for JsonVisitor {
    type Value = Value<'l>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    visit_scalars!(visit_bool bool, visit_i64 i64, visit_u64 u64, visit_f64 f64, visit_borrowed_str &'l str);

    fn visit_str<E>(self, text: &str) -> Result<Value<'l>, E> {
        Ok(text.to_owned().into())
    }

    fn visit_unit<E>(self) -> Result<Value<'l>, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'l>>(self, mut array: A) -> Result<Value<'l>, A::Error> {
        let items = std::iter::from_fn(|| array.next_element::<Json<'l>>().transpose());
        items.map(|item| item.map(|json| json.0)).collect::<Result<_, _>>().map(Value::List)
    }

    fn visit_map<A: MapAccess<'l>>(self, mut object: A) -> Result<Value<'l>, A::Error> {
        let mut entries: Vec<(Cow<'l, str>, _)> = Vec::new();
        while let Some((Json(Value::Text(key)), Json(value))) = object.next_entry()? {
            entries.push((key, value));
        }
        keep_last_values(&mut entries);
        Ok(Value::Map(entries))
    }
}
