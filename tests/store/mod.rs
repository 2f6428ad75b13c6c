mod attributes;
mod context;
mod cuts;
mod deleting;
mod files;
mod import;
mod phrases;
mod records;
mod several_lines;
mod sharing;
mod values;
mod views;

use statistician::store::rusqlite::types::Value;
use statistician::store::{Import, Store};
use statistician::{Book, Lines};

const RULES: &str = "[[kind]]\nname = 'Paid'\nrules = ['<who> paid <sum:u64>']\n";

fn memory() -> Store {
    Store::open(":memory:").unwrap()
}

fn import_as(store: &mut Store, rules: &str, path: &str, log: impl AsRef<[u8]>) -> Import {
    store
        .import(&Book::from_toml(rules).unwrap(), Lines::new(log.as_ref()).with_path(path))
        .unwrap()
}

fn import(store: &mut Store, log: impl AsRef<[u8]>) -> Import {
    import_as(store, RULES, "a.log", log)
}

fn lines(store: &Store) -> Vec<String> {
    rows(
        store,
        "SELECT path, line, text FROM statistician_records JOIN statistician_sources s ON s.id = source ORDER BY source, line",
    )
}

/// The rows of a query, with `|` between values.
fn rows(store: &Store, sql: &str) -> Vec<String> {
    let show = |value| match value {
        Value::Integer(number) => number.to_string(),
        Value::Text(text) => text,
        other => format!("{other:?}"),
    };
    let mut query = store.connection().prepare(sql).unwrap();
    let width = query.column_count();
    let rows = query.query_map([], |row| {
        Ok((0..width).map(|column| show(row.get_unwrap(column))).collect::<Vec<_>>().join("|"))
    });
    rows.unwrap().map(Result::unwrap).collect()
}
