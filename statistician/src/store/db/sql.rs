//! Here, and only here, names become SQL text.

use super::catalog::Column;

/// Older releases of SQLite allow a function 127 arguments.
const MAX_ARGUMENTS: usize = 100;

/// Matches an instant as jiff writes it.
const INSTANT: &str = "'[0-9][0-9][0-9][0-9]-??-??T??:??:??*Z'";

pub(in crate::store) fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

pub(in crate::store) fn string(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

fn json_path(variant: Option<&str>, field: &str) -> String {
    let steps = variant.into_iter().chain([field]);
    let path: String = steps.map(|step| format!(".{}", serde_json::Value::from(step))).collect();
    string(&format!("${path}"))
}

fn first_present(values: Vec<String>) -> String {
    match &values[..] {
        [only] => only.clone(),
        _ if values.len() <= MAX_ARGUMENTS => format!("coalesce({})", values.join(", ")),
        _ => first_present(
            values.chunks(MAX_ARGUMENTS).map(|some| first_present(some.to_vec())).collect(),
        ),
    }
}

fn in_places(field: &str, places: &[Option<String>], value: fn(&str) -> String) -> String {
    first_present(places.iter().map(|place| value(&json_path(place.as_deref(), field))).collect())
}

fn plain_value(path: &str) -> String {
    format!("json_extract(fields, {path})")
}

/// An integer that SQLite would round is given as its digits.
fn wide_value(path: &str) -> String {
    let value = plain_value(path);
    // With two paths, even the oldest `json_extract` gives the text as it is stored.
    let digits = format!(
        "substr(json_extract(fields, {path}, '$'), 2, instr(json_extract(fields, {path}, '$'), ',') - 2)"
    );
    format!(
        "CASE WHEN typeof({value}) = 'real' AND json_type(fields, {path}) = 'integer' THEN {digits} ELSE {value} END"
    )
}

/// The value of a field as it is stored. An index serves only queries that spell this the same way.
pub(in crate::store) fn field_value(field: &str, places: &[Option<String>]) -> String {
    in_places(field, places, plain_value)
}

/// The value of a field as its view shows it.
pub(in crate::store) fn column_value(column: &Column) -> String {
    let Column { name, places, is_wide, has_fraction } = column;
    let value = in_places(name, places, if *is_wide { wide_value } else { plain_value });
    if !has_fraction {
        return value;
    }
    // With nine digits each, instants sort as text.
    let fraction = format!("substr(rtrim(substr({value}, 21), 'Z') || '000000000', 1, 9)");
    format!(
        "CASE WHEN {value} GLOB {INSTANT} THEN substr({value}, 1, 19) || '.' || {fraction} || 'Z' ELSE {value} END"
    )
}

/// The name of a record's variant, among these.
pub(in crate::store) fn variant_name(variants: &[String]) -> String {
    let case = |variant: &String| {
        let path = json_path(None, variant);
        format!(" WHEN json_type(fields, {path}) NOT NULL THEN {}", string(variant))
    };
    format!("CASE{} END", variants.iter().map(case).collect::<String>())
}
