//! The SQL view of each kind, and the indexes that serve them.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use rusqlite::Connection;

use super::catalog::{self, Layout, MAX_FIELDS};
use super::digest::digest;
use super::sql::{self, identifier, string};
use crate::store::error::StoreError;

/// Tells our views from the user's own.
const MARK: &str = "/* made by statistician */";

/// Starts the name of an index on a column that is more than its stored field.
const COLUMN_INDEX: &str = "statistician_column_";

/// A row of `sqlite_schema`.
struct Object {
    row: i64,
    sort: String,
    name: String,
    /// The table or view that it belongs to, in lowercase.
    owner: String,
    sql: String,
}

impl Object {
    fn all(connection: &Connection) -> rusqlite::Result<Vec<Self>> {
        let query =
            "SELECT rowid, type, name, lower(tbl_name), coalesce(sql, '') FROM sqlite_schema";
        let object = |(row, sort, name, owner, sql)| Self { row, sort, name, owner, sql };
        connection.prepare(query)?.query_map([], |row| row.try_into().map(object))?.collect()
    }

    fn is_our_view(&self) -> bool {
        self.sort == "view" && self.sql.contains(MARK)
    }
}

/// Makes the views agree with the declared fields.
pub(in crate::store) fn refresh(connection: &Connection) -> Result<(), StoreError> {
    let (layouts, objects) = (catalog::layouts(connection)?, Object::all(connection)?);
    let others = objects.iter().filter(|object| object.sort != "trigger" && !object.is_our_view());
    let mut taken: HashSet<_> = others.map(|object| object.name.to_ascii_lowercase()).collect();
    let mut wanted = HashMap::new();
    for (kind, layout) in &layouts {
        let folded = kind.to_ascii_lowercase();
        if folded.starts_with("sqlite_") || kind.contains('\0') || !taken.insert(folded) {
            return Err(StoreError::bad_value(format_args!(
                "the kind `{kind}` cannot have its view: SQL ignores case, and that name is taken or reserved; rename the kind"
            )));
        }
        wanted.insert(&**kind, definition(kind, layout)?);
    }
    replace_views(connection, &objects, wanted)?;
    Ok(index_columns(connection, &objects, &layouts)?)
}

/// The statement that creates a kind's view.
fn definition(kind: &str, layout: &Layout) -> Result<String, StoreError> {
    let mut taken: HashSet<_> = ["_id", "_source", "_line"].map(String::from).into();
    let (outer, inner): (Vec<_>, Vec<_>) =
        layout.columns.iter().partition(|column| column.places.contains(&None));
    let mut is_free = |name: &str| !name.contains('\0') && taken.insert(name.to_ascii_lowercase());
    if let Some(column) = outer.iter().find(|column| !is_free(&column.name)) {
        return Err(StoreError::bad_value(format_args!(
            "the field `{}` of `{kind}` cannot have its column: SQL ignores case, and that name is taken; rename the field",
            column.name
        )));
    }
    let variant = (!layout.variants.is_empty() && is_free("_variant"))
        .then(|| format!(", {} AS _variant", sql::variant_name(&layout.variants)));
    // A variant's field whose name is taken can still be had from the variant's own column.
    let inner = inner.into_iter().filter(|column| is_free(&column.name));
    // Only version 1 let a kind have more.
    let columns = outer.into_iter().chain(inner).take(MAX_FIELDS);
    let columns: String = columns
        .map(|column| format!(", {} AS {}", sql::column_value(column), identifier(&column.name)))
        .chain(variant)
        .collect();
    Ok(format!(
        "CREATE VIEW {} AS {MARK} SELECT r.id AS _id, s.path AS _source, r.line AS _line{columns} \
         FROM statistician_records r LEFT JOIN statistician_sources s ON s.id = r.source WHERE r.kind = {}",
        identifier(kind),
        string(kind)
    ))
}

/// Each `CREATE VIEW` reads the whole schema, which makes many of them quadratic. So this edits
/// the schema's rows, in the way that SQLite's page on `ALTER TABLE` describes.
fn replace_views(
    connection: &Connection,
    objects: &[Object],
    mut wanted: HashMap<&str, String>,
) -> rusqlite::Result<()> {
    let (mut stale, mut dropped) = (Vec::new(), HashSet::new());
    for view in objects.iter().filter(|object| object.is_our_view()) {
        match wanted.remove(&*view.name) {
            Some(sql) if sql == view.sql => {}
            Some(sql) => stale.push((view.row, sql)),
            None => drop(dropped.insert(&view.owner)),
        }
    }
    if wanted.is_empty() && stale.is_empty() && dropped.is_empty() {
        return Ok(());
    }
    let edit = || {
        let run = |sql| connection.prepare_cached(sql);
        // With the user's triggers on them, as `DROP VIEW` would.
        for object in objects.iter().filter(|object| dropped.contains(&object.owner)) {
            run("DELETE FROM sqlite_schema WHERE rowid = ?1")?.execute([object.row])?;
        }
        for view in stale {
            run("UPDATE sqlite_schema SET sql = ?2 WHERE rowid = ?1")?.execute(view)?;
        }
        for view in BTreeMap::from_iter(wanted) {
            run("INSERT INTO sqlite_schema VALUES ('view', ?1, ?1, 0, ?2)")?.execute(view)?;
        }
        Ok(())
    };
    connection.execute_batch("PRAGMA writable_schema = ON")?;
    let edited = edit();
    connection.execute_batch("PRAGMA writable_schema = RESET").and(edited)?;
    // After the reset, which would make a rollback forget that the schema has changed.
    let version: i32 = connection.query_row("PRAGMA schema_version", [], |row| row.get(0))?;
    connection.pragma_update(None, "schema_version", version.wrapping_add(1))?;
    // This parses the schema, so that a view which SQLite refuses undoes the transaction.
    connection.prepare("SELECT 1 FROM statistician_records").map(drop)
}

/// The name of the index on a field. In hexadecimal, because SQL would take `id` and `ID` for one.
fn field_index(field: &str) -> String {
    let digits: String = field.bytes().map(|byte| format!("{byte:02x}")).collect();
    format!("statistician_field_{digits}")
}

fn create_index(connection: &Connection, name: &str, value: &str) -> rusqlite::Result<()> {
    connection.execute_batch(&format!(
        "CREATE INDEX IF NOT EXISTS {name} ON statistician_records (kind, {value})"
    ))
}

/// Indexes the field with this name in every kind.
pub(in crate::store) fn index_field(
    connection: &Connection,
    field: &str,
) -> Result<(), StoreError> {
    create_index(connection, &field_index(field), &sql::field_value(field, &[None]))?;
    refresh(connection)
}

/// Extends the index on a field to where it lies in variants, and to instants as views show them.
fn index_columns(
    connection: &Connection,
    objects: &[Object],
    layouts: &BTreeMap<String, Layout>,
) -> rusqlite::Result<()> {
    let indexes = objects.iter().filter(|object| object.sort == "index");
    let existing: BTreeSet<_> = indexes.map(|index| &*index.name).collect();
    let mut wanted = BTreeMap::new();
    for column in layouts.values().flat_map(|layout| &layout.columns) {
        let values = [
            (column.places != [None]).then(|| sql::field_value(&column.name, &column.places)),
            column.has_fraction.then(|| sql::column_value(column)),
        ];
        for value in values.into_iter().flatten() {
            if existing.contains(&*field_index(&column.name)) {
                wanted.insert(format!("{COLUMN_INDEX}{:x}", digest(&value)), value);
            }
        }
    }
    for name in existing.into_iter().filter(|name| name.starts_with(COLUMN_INDEX)) {
        if wanted.remove(name).is_none() {
            connection.execute_batch(&format!("DROP INDEX {}", identifier(name)))?;
        }
    }
    wanted.iter().try_for_each(|(name, value)| create_index(connection, name, value))
}
