//! An import beside bare prepared inserts of the same rows into the same table.

use statistician::store::Store;
use statistician::store::rusqlite::params;
use statistician::{Book, Lines};
use statistician_benches::{Bound, Contestant, Race, logs};
use tempfile::NamedTempFile;

pub fn run(race: &mut Race) {
    let (book, log) = (Book::from_lines(logs::ACCESS_RULE).unwrap(), logs::access().repeat(5));
    let import = |file: &NamedTempFile| {
        let mut store = Store::open(file).unwrap();
        store.import(&book, Lines::new(log.as_bytes())).unwrap();
        store
    };
    let file = NamedTempFile::new().unwrap();
    let imported = import(&file);
    let mut query = imported
        .connection()
        .prepare("SELECT line, kind, fields, text FROM statistician_records")
        .unwrap();
    let rows =
        query.query_map([], |row| <(i64, Option<String>, Option<String>, String)>::try_from(row));
    let rows: Vec<_> = rows.unwrap().map(Result::unwrap).collect();

    let insert_bare = || {
        let file = NamedTempFile::new().unwrap();
        let store = Store::open(&file).unwrap();
        let connection = store.connection();
        connection.execute_batch("PRAGMA foreign_keys = OFF; BEGIN").unwrap();
        let mut insert = connection
            .prepare(
                "INSERT INTO statistician_records VALUES (NULL, 1, ?1, ?2, ?3, ?4, '2025-03-03')",
            )
            .unwrap();
        for (line, kind, fields, text) in &rows {
            insert.execute(params![line, kind, fields, text]).unwrap();
        }
        connection.execute_batch("COMMIT").unwrap();
    };
    race.heat(vec![
        Contestant::new("store/import", log.len(), || drop(import(&NamedTempFile::new().unwrap()))),
        Contestant::new("store/bare inserts", log.len(), insert_bare),
    ]);
    race.compare(
        "time of an import, to bare inserts",
        "store/bare inserts",
        &["store/import"],
        Bound::AtMost(2.0),
    );
}
