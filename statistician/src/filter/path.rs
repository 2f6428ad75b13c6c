//! A field, or a part of one.

use std::collections::HashSet;

use statistician_syntax::spelling;

use super::error::FilterError;
use crate::schema::{Field, FieldType, Kind, Value};

/// A field of a kind, or a part of its pairs or JSON, as in `attrs.level`.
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
}

impl FieldPath {
    /// `None` if the kind has no such field, or the field has no parts.
    pub fn new(kind: &Kind, path: &str) -> Option<Self> {
        let (name, keys) = split(path);
        let field = kind.names().position(name)?;
        let item_type = Some(item_type(&kind.fields()[field]))
            .filter(|ty| *ty != FieldType::Json && keys.is_none());
        let is_sound = keys.is_none_or(|keys| !keys.is_empty() && has_parts(&kind.fields()[field]));
        is_sound.then(|| Self { field, keys: keys.map(Box::from), item_type })
    }

    /// The path in each of several kinds.
    ///
    /// # Errors
    ///
    /// If none has it.
    #[doc(hidden)]
    pub fn in_each<'k>(
        kinds: impl IntoIterator<Item = &'k Kind>,
        path: &str,
    ) -> Result<Vec<Option<Self>>, FilterError> {
        let kinds: Vec<&Kind> = kinds.into_iter().collect();
        let paths: Vec<_> = kinds.iter().map(|kind| Self::new(kind, path)).collect();
        if paths.iter().any(Option::is_some) { Ok(paths) } else { Err(unknown(&kinds, path)) }
    }

    /// The position of the field in its kind.
    #[doc(hidden)]
    pub fn field(&self) -> usize {
        self.field
    }

    /// The type of the field or, for a list, of its items. It is `None` for JSON and within pairs,
    /// where each record has its own.
    #[doc(hidden)]
    pub fn item_type(&self) -> Option<FieldType> {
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
    match (value, keys) {
        (Value::List(items), _) if items.is_empty() => accepts(&Value::Null),
        (Value::List(items), _) => match keys.map(split).map(|(key, rest)| (key.parse(), rest)) {
            Some((Ok::<usize, _>(index), rest)) => {
                any_within(items.get(index).unwrap_or(&Value::Null), rest, accepts)
            }
            _ => items.iter().any(|item| any_within(item, keys, accepts)),
        },
        (_, None) => accepts(value),
        (Value::Map(entries), Some(keys)) => {
            let steps =
                entries.iter().filter_map(|(key, value)| match keys.strip_prefix(&**key)? {
                    "" => Some((value, None)),
                    rest => Some((value, Some(rest.strip_prefix('.')?))),
                });
            // The longest key, so that `a.b` is found beside `a`.
            match steps.min_by_key(|(_, rest)| rest.map(str::len)) {
                Some((value, rest)) => any_within(value, rest, accepts),
                None => accepts(&Value::Null),
            }
        }
        (_, Some(_)) => accepts(&Value::Null),
    }
}

fn split(path: &str) -> (&str, Option<&str>) {
    path.split_once('.').map_or((path, None), |(name, keys)| (name, Some(keys)))
}

fn item_type(field: &Field) -> FieldType {
    field.item_type().unwrap_or(field.field_type())
}

fn has_parts(field: &Field) -> bool {
    matches!(item_type(field), FieldType::Pairs | FieldType::Json)
}

fn unknown(kinds: &[&Kind], path: &str) -> FilterError {
    let (name, _) = split(path);
    let fields = || kinds.iter().flat_map(|kind| kind.fields());
    if let Some(field) = fields().find(|field| field.name() == name) {
        return match has_parts(field) {
            true => FilterError::new(
                format!("`{path}` names no part"),
                format!("write a key after the dot, as in `{name}.level`"),
            ),
            false => FilterError::new(
                format!("`{name}` is {}, so there is no `{path}`", field.field_type()),
                "a path reaches into a field of the type `pairs` or `json`",
            ),
        };
    }
    let mut seen = HashSet::new();
    let names: Vec<_> = fields().map(Field::name).filter(|name| seen.insert(*name)).collect();
    let mut help = spelling::advice(name, names.iter().copied(), "fields");
    if spelling::nearest(name, names).is_none()
        && let Some(outer) = fields().find(|field| has_parts(field)).map(Field::name)
    {
        help += &format!("; for a part of `{outer}`, write `{outer}.{path}`");
    }
    FilterError::new(format!("there is no field `{name}`"), help)
}
