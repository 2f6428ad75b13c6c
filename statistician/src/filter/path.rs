//! Says why no kind has a path.

use std::collections::HashSet;

use statistician_syntax::spelling;

use super::error::FilterError;
use crate::book::path::{descend, is_open, item_type, split};
use crate::schema::{Field, FieldType, Kind};

impl FieldType {
    pub(crate) fn has_parts(self) -> bool {
        is_open(self) || self == Self::Record
    }
}

/// `others` are the names that are known beside the fields.
pub(super) fn unknown(kinds: &[&Kind], others: &[&str], path: &str) -> FilterError {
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
    let near = spelling::nearest(name, names.iter().chain(others).copied());
    let mut help = match (near, name.split_once('-')) {
        (_, Some((left, right))) if names.contains(&left) => {
            format!("a minus needs blanks around it: `{left} - {right}`")
        }
        (Some(near), _) => format!("did you mean `{near}`?"),
        (None, _) => spelling::advice(name, names.iter().copied(), "fields"),
    };
    if near.is_none_or(|near| others.contains(&near))
        && let Some(outer) = fields().find(|field| item_type(field).has_parts()).map(Field::name)
    {
        help += &format!("; for a part of `{outer}`, write `{outer}.{path}`");
    }
    let mut error = FilterError::new(format!("there is no field `{name}`"), help);
    error.is_misspelling = near.is_some() && name.len() > 3;
    error
}
