//! Finds a path in several kinds, or says why none has it.

use std::collections::HashSet;

use statistician_syntax::spelling;

use super::error::FilterError;
use crate::book::path::{FieldPath, descend, is_open, item_type, split};
use crate::schema::{Field, FieldType, Kind};

impl FieldPath {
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
}

impl FieldType {
    pub(crate) fn has_parts(self) -> bool {
        is_open(self) || self == Self::Record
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
