//! A field, or a part of one.

use crate::schema::{Field, FieldType, Kind, Value};

/// A field of a kind, or a part of its pairs, its JSON or its record, as in `attrs.level`.
///
/// A key may have dots of its own. In an array, a number picks an item and a key reaches into all.
///
/// ```
/// use statistician::{Book, FieldPath};
///
/// let book = Book::from_lines("<attrs:pairs>")?;
/// let level = FieldPath::new(&book.kinds()[0], "attrs.level").unwrap();
/// let row = book.parse("level=warn disk=sda")?;
/// assert!(level.any(row.values(), |value| value == "warn"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldPath {
    field: usize,
    /// What follows the field's name and its dot.
    keys: Option<Box<str>>,
    item_type: Option<FieldType>,
    /// Whether it leads through a list, or into JSON, which may have one.
    may_have_several: bool,
    /// Whether it is a table's column with no type.
    pub(crate) is_column: bool,
}

impl FieldPath {
    /// `None` if the kind has no such field, or the field has no parts.
    pub fn new(kind: &Kind, path: &str) -> Option<Self> {
        let (name, keys) = split(path);
        let field = kind.names().position(name)?;
        let (last, rest, has_list) = descend(&kind.fields()[field], keys);
        let ty = item_type(last);
        let is_sound = rest.is_none_or(|rest| !rest.is_empty() && is_open(ty));
        is_sound.then(|| Self {
            field,
            keys: keys.map(Box::from),
            item_type: Some(ty)
                .filter(|ty| *ty != FieldType::Json && rest.is_none() && !last.is_untyped),
            is_column: last.is_untyped,
            may_have_several: has_list || ty == FieldType::Json,
        })
    }

    /// The path itself or, where that starts with no field of the kind, the same in each field of
    /// pairs or JSON.
    pub(crate) fn all_for(kind: &Kind, path: &str) -> Vec<Self> {
        if kind.names().position(split(path).0).is_some() {
            let own = Self::new(kind, path);
            return own.into_iter().collect();
        }
        let open = kind.fields().iter().filter(|field| is_open(item_type(field)));
        open.filter_map(|field| Self::new(kind, &format!("{}.{path}", field.name()))).collect()
    }

    #[cfg(feature = "filter")]
    pub(crate) fn is_whole_field(&self) -> bool {
        self.keys.is_none() && !self.may_have_several
    }

    /// The position of the field in its kind.
    pub(crate) fn field(&self) -> usize {
        self.field
    }

    /// What follows the field's name and its dot.
    #[cfg(any(feature = "query", feature = "suggest"))]
    pub(crate) fn keys(&self) -> &str {
        self.keys.as_deref().unwrap_or_default()
    }

    #[cfg(feature = "query")]
    pub(crate) fn may_have_several(&self) -> bool {
        self.may_have_several
    }

    /// The type of the field or, for a list, of its items. It is `None` for JSON and within pairs,
    /// where each record has its own.
    pub(crate) fn item_type(&self) -> Option<FieldType> {
        self.item_type
    }

    /// Whether any item that it leads to in a record's values is accepted.
    ///
    /// A value that is no list is one item. So is [`Value::Null`], which also stands for an absent
    /// part and an empty list.
    #[inline]
    pub fn any<'v, 'l>(
        &self,
        values: &'v [Value<'l>],
        mut accepts: impl FnMut(&'v Value<'l>) -> bool,
    ) -> bool {
        match (values.get(self.field).unwrap_or(&Value::Null), &self.keys) {
            // Most paths are one key with one value.
            (Value::Map(map), Some(keys))
                if let Some((_, part)) = map.iter().find(|entry| *entry.0 == **keys)
                    && part.as_list().is_none() =>
            {
                accepts(part)
            }
            (value @ Value::List(_), keys) | (value, keys @ Some(_)) => {
                any_within(value, keys.as_deref(), &mut accepts)
            }
            (value, None) => accepts(value),
        }
    }

    /// What it leads to, as one value. Several items, and the one item of a list, are a list.
    #[cfg(feature = "filter")]
    pub(crate) fn value<'v>(&self, values: &'v [Value<'v>]) -> Value<'v> {
        value_within(values.get(self.field).unwrap_or(&Value::Null), self.keys.as_deref())
    }

    /// Visits each of the items that [`any`](Self::any) would try.
    #[inline]
    pub fn for_each<'v, 'l>(&self, values: &'v [Value<'l>], mut visit: impl FnMut(&'v Value<'l>)) {
        self.any(values, |item| {
            visit(item);
            false
        });
    }
}

fn any_within<'v, 'l>(
    value: &'v Value<'l>,
    keys: Option<&str>,
    accepts: &mut dyn FnMut(&'v Value<'l>) -> bool,
) -> bool {
    if let Some(items) = value.as_list() {
        return match keys.map(split).map(|(key, rest)| (key.parse(), rest)) {
            _ if items.is_empty() => accepts(&Value::Null),
            Some((Ok::<usize, _>(index), rest)) => {
                any_within(items.get(index).unwrap_or(&Value::Null), rest, accepts)
            }
            _ => items.iter().any(|item| any_within(item, keys, accepts)),
        };
    }
    let Some(keys) = keys else { return accepts(value) };
    match step_into(value, keys) {
        Some((value, rest)) => any_within(value, rest, accepts),
        None => accepts(&Value::Null),
    }
}

#[cfg(feature = "filter")]
fn value_within<'v>(value: &'v Value<'v>, keys: Option<&str>) -> Value<'v> {
    let Some(keys) = keys else { return value.borrowed() };
    let (first, rest) = split(keys);
    match value.as_list() {
        Some(items) if let Ok(index) = first.parse::<usize>() => {
            items.get(index).map_or(Value::Null, |item| value_within(item, rest))
        }
        Some(items) => {
            Value::List(items.iter().map(|item| value_within(item, Some(keys))).collect())
        }
        None => {
            step_into(value, keys).map_or(Value::Null, |(value, rest)| value_within(value, rest))
        }
    }
}

/// The value of the key that `keys` start with, and the keys after that.
#[inline]
fn step_into<'v, 'l, 'k>(
    value: &'v Value<'l>,
    keys: &'k str,
) -> Option<(&'v Value<'l>, Option<&'k str>)> {
    if let Some(whole) = value.as_map().and_then(|map| map.iter().find(|entry| entry.0 == keys)) {
        return Some((&whole.1, None));
    }
    let steps = value.entries().filter_map(|(key, value)| match keys.strip_prefix(key)? {
        "" => Some((value, None)),
        rest => Some((value, Some(rest.strip_prefix('.')?))),
    });
    // The longest key, so that `a.b` is found beside `a`.
    steps.min_by_key(|(_, rest)| rest.map(str::len))
}

/// Follows keys through records as far as rules declare them. It gives the last field, the keys
/// that are left, and whether there was a list on the way.
pub(crate) fn descend<'f, 'k>(
    field: &'f Field,
    keys: Option<&'k str>,
) -> (&'f Field, Option<&'k str>, bool) {
    let is_list = field.item_type().is_some();
    let keys = match keys.map(split) {
        Some((index, rest)) if is_list && index.parse::<usize>().is_ok() => rest,
        _ => keys,
    };
    let inner = keys.map(split).and_then(|(name, rest)| {
        Some((field.fields().iter().find(|inner| inner.name() == name)?, rest))
    });
    let (last, rest, has_list) = inner.map_or((field, keys, false), |it| descend(it.0, it.1));
    (last, rest, has_list || is_list)
}

pub(crate) fn split(path: &str) -> (&str, Option<&str>) {
    path.split_once('.').map_or((path, None), |(name, keys)| (name, Some(keys)))
}

pub(crate) fn item_type(field: &Field) -> FieldType {
    field.item_type().unwrap_or(field.field_type())
}

/// Whether each record may have keys of its own there.
pub(crate) fn is_open(ty: FieldType) -> bool {
    matches!(ty, FieldType::Pairs | FieldType::Json)
}

impl<'l> Value<'l> {
    /// The keys of a map or the names of a record, with their values. Other values have none.
    #[inline]
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&str, &Value<'l>)> {
        let of_map = self.as_map().unwrap_or_default().iter().map(|(key, value)| (&**key, value));
        of_map.chain(self.as_record().into_iter().flat_map(|record| record.iter()))
    }
}
