//! The JSON of a stored record, and what it shows of its fields.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;

use super::catalog::Declared;
use crate::schema::Value;

/// A value for serde_json, in which an integer of any size is a number.
pub(in crate::store) struct Exact<'v, 'l>(pub &'v Value<'l>);

impl Serialize for Exact<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Value::BigInt(digits) = self.0 {
            serde_json::from_str::<&RawValue>(digits)
                .map_err(S::Error::custom)?
                .serialize(serializer)
        } else if let Some(items) = self.0.as_list() {
            serializer.collect_seq(items.iter().map(Exact))
        } else if let Some(entries) = self.0.as_map() {
            serializer.collect_map(entries.iter().map(|(key, value)| (key, Exact(value))))
        } else if let Some(record) = self.0.as_record() {
            serializer.collect_map(record.iter().map(|(name, value)| (name, Exact(value))))
        } else {
            self.0.serialize(serializer)
        }
    }
}

/// The name and the JSON text of each member of an object, which keeps every digit of a number.
type Members<'j> = Vec<(String, &'j str)>;

/// The members of a JSON object, in the order that they were written in.
pub(in crate::store) fn members(json: &str) -> Option<Members<'_>> {
    let members: BTreeMap<String, &RawValue> = serde_json::from_str(json).ok()?;
    let mut members: Members<'_> =
        members.into_iter().map(|(name, value)| (name, value.get())).collect();
    members.sort_by_key(|(_, value)| value.as_ptr());
    Some(members)
}

/// The members inside `{"Variant": {...}}`.
pub(in crate::store) fn variant_fields(json: &str) -> Option<Members<'_>> {
    match members(json)?[..] {
        [(_, inner)] => members(inner),
        _ => None,
    }
}

/// The fields of a saved record, as far as their values tell.
pub(in crate::store) fn fields(json: &str, is_variant: bool) -> Vec<Declared> {
    let declared = |(name, value): (String, &str), variant| Declared {
        name: Some(name),
        variant,
        is_wide: is_integer(value) && value.parse::<i64>().is_err(),
        has_fraction: is_instant_with_fraction(value.trim_matches('"')),
    };
    let outer = members(json).unwrap_or_default();
    let variant = outer.first().filter(|_| is_variant).map(|member| member.0.clone());
    let mut fields: Vec<_> = outer.into_iter().map(|member| declared(member, None)).collect();
    if variant.is_some() {
        let inner = variant_fields(json).unwrap_or_default();
        fields.extend(inner.into_iter().map(|member| declared(member, variant.clone())));
        fields.push(Declared { variant, ..Declared::default() });
    }
    fields
}

pub(in crate::store) fn is_integer(json: &str) -> bool {
    json.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
}

fn is_instant_with_fraction(text: &str) -> bool {
    text.ends_with('Z') && text.get(19..20) == Some(".") && text.parse::<Timestamp>().is_ok()
}
