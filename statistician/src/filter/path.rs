//! A field, or a part of one.

use std::collections::HashSet;

use statistician_syntax::spelling;

use super::error::FilterError;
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
            item_type: Some(ty).filter(|ty| *ty != FieldType::Json && rest.is_none()),
            may_have_several: has_list || ty == FieldType::Json,
        })
    }

    /// The path in each of several kinds.
    ///
    /// # Errors
    ///
    /// If none has it.
    pub(crate) fn in_each<'k>(
        kinds: impl IntoIterator<Item = &'k Kind>,
        path: &str,
    ) -> Result<Vec<Option<Self>>, FilterError> {
        let kinds: Vec<&Kind> = kinds.into_iter().collect();
        let paths: Vec<_> = kinds.iter().map(|kind| Self::new(kind, path)).collect();
        if paths.iter().any(Option::is_some) { Ok(paths) } else { Err(unknown(&kinds, path)) }
    }

    /// The position of the field in its kind.
    #[cfg(feature = "query")]
    pub(crate) fn field(&self) -> usize {
        self.field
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
            (value @ Value::List(_), keys) | (value, keys @ Some(_)) => {
                any_within(value, keys.as_deref(), &mut accepts)
            }
            (value, None) => accepts(value),
        }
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
    let steps = value.entries().filter_map(|(key, value)| match keys.strip_prefix(key)? {
        "" => Some((value, None)),
        rest => Some((value, Some(rest.strip_prefix('.')?))),
    });
    // The longest key, so that `a.b` is found beside `a`.
    match steps.min_by_key(|(_, rest)| rest.map(str::len)) {
        Some((value, rest)) => any_within(value, rest, accepts),
        None => accepts(&Value::Null),
    }
}

/// Follows keys through records as far as rules declare them. It gives the last field, the keys
/// that are left, and whether there was a list on the way.
fn descend<'f, 'k>(field: &'f Field, keys: Option<&'k str>) -> (&'f Field, Option<&'k str>, bool) {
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

fn split(path: &str) -> (&str, Option<&str>) {
    path.split_once('.').map_or((path, None), |(name, keys)| (name, Some(keys)))
}

fn item_type(field: &Field) -> FieldType {
    field.item_type().unwrap_or(field.field_type())
}

/// Whether each record may have keys of its own there.
fn is_open(ty: FieldType) -> bool {
    matches!(ty, FieldType::Pairs | FieldType::Json)
}

impl FieldType {
    pub(crate) fn has_parts(self) -> bool {
        is_open(self) || self == Self::Record
    }
}

impl<'l> Value<'l> {
    /// The keys of a map or the names of a record, with their values. Other values have none.
    #[inline]
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&str, &Value<'l>)> {
        let of_map = self.as_map().unwrap_or_default().iter().map(|(key, value)| (&**key, value));
        of_map.chain(self.as_record().into_iter().flat_map(|record| record.iter()))
    }
}

fn unknown(kinds: &[&Kind], path: &str) -> FilterError {
    let (name, keys) = split(path);
    let fields = || kinds.iter().flat_map(|kind| kind.fields());
    if let Some(field) = fields().find(|field| field.name() == name) {
        let (last, rest, _) = descend(field, keys);
        let rest = rest.unwrap_or_default();
        let known = path[..path.len() - rest.len()].trim_end_matches('.');
        return if is_open(item_type(last)) {
            FilterError::new(
                format!("`{path}` names no part"),
                format!("write a key after the dot, as in `{known}.level`"),
            )
        } else if item_type(last) == FieldType::Record {
            FilterError::new(
                format!("`{known}` has no field `{}`", split(rest).0),
                spelling::advice(split(rest).0, last.fields().iter().map(Field::name), "fields"),
            )
        } else {
            FilterError::new(
                format!("`{known}` is {}, so there is no `{path}`", last.field_type()),
                "a path reaches into a field of the type `pairs` or `json`, or of a phrase",
            )
        };
    }
    let mut seen = HashSet::new();
    let names: Vec<_> = fields().map(Field::name).filter(|name| seen.insert(*name)).collect();
    let mut help = spelling::advice(name, names.iter().copied(), "fields");
    if spelling::nearest(name, names).is_none()
        && let Some(outer) = fields().find(|field| item_type(field).has_parts()).map(Field::name)
    {
        help += &format!("; for a part of `{outer}`, write `{outer}.{path}`");
    }
    FilterError::new(format!("there is no field `{name}`"), help)
}
