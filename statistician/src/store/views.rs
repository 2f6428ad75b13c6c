//! The SQL view of each kind. Here, and only here, names become SQL text.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::{Connection, params};

use super::error::StoreError;

/// Tells our views from the user's own.
const MARK: &str = "/* made by statistician */";

fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn string(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

fn json_path(field: &str) -> String {
    string(&format!("$.{}", serde_json::Value::from(field)))
}

/// The value of a field. An index serves only queries that spell this the same way.
pub(super) fn field_value(field: &str) -> String {
    format!("json_extract(fields, {})", json_path(field))
}

/// As [`field_value`], but an integer that SQLite would round is given as its digits.
fn wide_field_value(field: &str) -> String {
    let (value, path) = (field_value(field), json_path(field));
    // With two paths, even the oldest `json_extract` gives the text as it is stored.
    let digits = format!(
        "substr(json_extract(fields, {path}, '$'), 2, instr(json_extract(fields, {path}, '$'), ',') - 2)"
    );
    format!(
        "CASE WHEN typeof({value}) = 'real' AND json_type(fields, {path}) = 'integer' THEN {digits} ELSE {value} END"
    )
}

/// Notes that a kind has these fields, each with whether it may pass 63 bits. `book` is `None` for
/// saved records. Says whether any of that is new.
pub(super) fn declare<'f>(
    connection: &Connection,
    book: Option<i64>,
    kind: &str,
    fields: impl Iterator<Item = (&'f str, bool)>,
) -> Result<bool, StoreError> {
    let mut insert = connection.prepare_cached(
        "INSERT INTO statistician_fields SELECT ?1, ?2, ?3, ?4 WHERE ?5 OR NOT EXISTS (
             SELECT 1 FROM statistician_fields WHERE book IS ?1 AND kind = ?2 AND name IS ?3 AND is_wide >= ?4)",
    )?;
    let mut added = 0;
    // The row without a name stands for the kind itself, which may have no fields.
    for (name, is_wide) in
        fields.map(|(name, is_wide)| (Some(name), is_wide)).chain([(None, false)])
    {
        added += insert.execute(params![book, kind, name, is_wide, book.is_some()])?;
    }
    Ok(added > 0)
}

/// Makes the views agree with the declared fields.
pub(super) fn refresh(connection: &Connection) -> Result<(), StoreError> {
    let mut wanted = definitions(connection)?;
    let mut query = connection
        .prepare("SELECT name, sql FROM sqlite_schema WHERE type = 'view' AND instr(sql, ?1)")?;
    let existing: Vec<(String, String)> =
        query.query_map([MARK], |row| row.try_into())?.collect::<Result<_, _>>()?;
    for (name, sql) in existing {
        if wanted.get(&name) == Some(&sql) {
            wanted.remove(&name);
        } else {
            connection.execute(&format!("DROP VIEW {}", identifier(&name)), [])?;
        }
    }
    for (kind, sql) in wanted {
        let taken = "SELECT count(*) FROM sqlite_schema WHERE type != 'trigger' AND name = ?1 COLLATE NOCASE";
        let is_reserved = kind.to_ascii_lowercase().starts_with("sqlite_") || kind.contains('\0');
        if is_reserved || connection.query_row(taken, [&kind], |row| row.get(0))? {
            return Err(StoreError::bad_value(format_args!(
                "the kind `{kind}` cannot have its view: SQL ignores case, and that name is taken or reserved; rename the kind"
            )));
        }
        connection.execute(&sql, [])?;
    }
    Ok(())
}

/// The statement that creates each kind's view.
fn definitions(connection: &Connection) -> Result<BTreeMap<String, String>, StoreError> {
    let mut query = connection.prepare("SELECT kind, name, max(is_wide) FROM statistician_fields GROUP BY kind, name ORDER BY min(rowid)")?;
    let mut columns: BTreeMap<String, String> = BTreeMap::new();
    let mut taken = BTreeSet::new();
    for row in query.query_map([], |row| <(String, Option<String>, bool)>::try_from(row))? {
        let (kind, name, is_wide) = row?;
        let columns = columns.entry(kind.clone()).or_default();
        if let Some(name) = name {
            let folded = name.to_ascii_lowercase();
            if ["_id", "_source", "_line"].contains(&&*folded)
                || !taken.insert((kind.clone(), folded))
            {
                return Err(StoreError::bad_value(format_args!(
                    "the field `{name}` of `{kind}` cannot have its column: SQL ignores case, and that name is taken; rename the field"
                )));
            }
            let value = if is_wide { wide_field_value(&name) } else { field_value(&name) };
            *columns += &format!(", {value} AS {}", identifier(&name));
        }
    }
    let define = |(kind, columns): (String, String)| {
        let sql = format!(
            "CREATE VIEW {} AS {MARK} SELECT r.id AS _id, s.path AS _source, r.line AS _line{columns} \
             FROM statistician_records r LEFT JOIN statistician_sources s ON s.id = r.source WHERE r.kind = {}",
            identifier(&kind),
            string(&kind)
        );
        (kind, sql)
    };
    Ok(columns.into_iter().map(define).collect())
}
