//! The file and its format.

use serde_json::{Value, json};
use statistician::store::rusqlite::Connection;
use statistician::store::{RecordId, Store, StoreErrorKind};
use tempfile::NamedTempFile;

use super::{RULES, import_as, memory, rows};
use crate::support::data;

/// Never regenerate these files: they stand for the databases that users have.
fn fixture(name: &str) -> NamedTempFile {
    let copy = NamedTempFile::new().unwrap();
    std::fs::copy(data(name), &copy).unwrap();
    copy
}

fn version_1() -> NamedTempFile {
    fixture("store-v1.db")
}

#[test]
fn a_version_1_database_opens_whole() {
    let file = version_1();
    let mut store = Store::open(&file).unwrap();
    assert_eq!(
        rows(&store, "SELECT * FROM Paid ORDER BY _id"),
        ["1|a.log|1|é|18446744073709551615", "3|a.log|4|b|2"]
    );
    assert_eq!(store.unmatched().unwrap()[0].text, "noise");
    assert_eq!(store.load::<Value>("Note").unwrap()[0].record, json!({ "level": 3 }));
    assert_eq!(
        store.attributes(RecordId(1)).unwrap().get("").unwrap(),
        Some(json!({ "tags": ["a", "b"], "triage": { "owner": "ops" } }))
    );
    let import = import_as(
        &mut store,
        RULES,
        "a.log",
        "é paid 18446744073709551615\nnoise\n\nb paid 25\nc paid 1\n",
    );
    assert_eq!((import.known, import.mended, import.added, import.reread), (2, 1, 1, 0));
}

#[test]
fn a_version_2_database_opens_whole() {
    let file = fixture("store-v2.db");
    let mut store = Store::open(&file).unwrap();
    assert_eq!(rows(&store, "SELECT * FROM Paid"), ["1|a.log|1|é|18446744073709551615"]);
    assert_eq!(store.unmatched().unwrap()[0].text, "b paid 2[?2");
    assert_eq!(
        rows(&store, "SELECT _id, _variant, at FROM Event"),
        ["4|Login|2024-03-01T10:00:00.500000000Z"]
    );
    assert_eq!(store.find_by_attribute("tags", "a").unwrap(), [RecordId(1)]);
    let log = "é paid 18446744073709551615\ndeleted\n\nb paid 2\x1b[?25h5\nc paid 1\n";
    let import = import_as(&mut store, RULES, "a.log", log);
    assert_eq!((import.known, import.mended, import.added, import.reread), (2, 1, 1, 0));
    assert_eq!(rows(&store, "SELECT _id FROM Paid WHERE who = 'c'"), ["6"]);
}

#[test]
fn the_migration_gives_old_records_the_corrections() {
    let file = fixture("store-v1-faults.db");
    let too_wide = "WITH n(n) AS (SELECT 1 UNION SELECT n + 1 FROM n LIMIT 2000)
                    INSERT INTO statistician_fields SELECT NULL, 'Wide', 'f' || n, 0 FROM n";
    Connection::open(&file).unwrap().execute(too_wide, []).unwrap();
    let mut store = Store::open(&file).unwrap();
    assert_eq!(rows(&store, "SELECT _line FROM pragma_user_version ORDER BY at"), ["1", "2"]);
    assert_eq!(rows(&store, "SELECT count(*) FROM Wide"), ["0"]);
    assert_eq!(store.find::<Value>("Event", "user", "ada").unwrap().len(), 1);
    let import = import_as(&mut store, RULES, "cut.log", "a paid 1\nb paid 2\x1b[?25h\n");
    assert_eq!((import.known, import.mended, import.added), (1, 1, 0));
}

#[test]
fn a_migration_that_fails_changes_nothing() {
    let file = version_1();
    let trap = "CREATE TRIGGER trap BEFORE UPDATE ON statistician_sources BEGIN SELECT raise(ABORT, 'no'); END";
    Connection::open(&file).unwrap().execute(trap, []).unwrap();
    let before = std::fs::read(&file).unwrap();
    assert!(Store::open(&file).is_err() && std::fs::read(&file).unwrap() == before);
}

#[test]
fn a_version_1_database_that_cannot_be_written_is_read_as_it_is() {
    let file = version_1();
    // SQLite takes a file with an unknown write version for read-only, even for root.
    let mut bytes = std::fs::read(&file).unwrap();
    bytes[18] = 3;
    std::fs::write(&file, &bytes).unwrap();
    let mut store = Store::open(&file).unwrap();
    assert_eq!(store.find::<Value>("Paid", "who", "b").unwrap()[0].line, 4);
    assert_eq!(store.fields("Paid").unwrap().unwrap(), ["who", "sum"]);
    assert!(store.delete(RecordId(1)).unwrap_err().to_string().contains("readonly"));
}

#[test]
fn new_and_migrated_databases_have_the_schema_of_version_2() {
    let schema = "SELECT sql FROM sqlite_schema WHERE type != 'view' AND name NOT GLOB 'statistician_field_*' ORDER BY name";
    for file in [version_1(), fixture("store-v2.db")] {
        assert_eq!(rows(&memory(), schema), rows(&Store::open(&file).unwrap(), schema));
    }
}

#[test]
fn a_newer_or_foreign_file_is_refused_and_untouched() {
    let newer = version_1();
    let [foreign, text, byte] = [(); 3].map(|()| NamedTempFile::new().unwrap());
    std::fs::write(&byte, "x").unwrap();
    Connection::open(&newer).unwrap().pragma_update(None, "user_version", 3).unwrap();
    Connection::open(&foreign).unwrap().execute("CREATE TABLE theirs (x)", []).unwrap();
    std::fs::write(&text, "a log, named by mistake\n").unwrap();
    for (file, kind) in [
        (newer, StoreErrorKind::Newer),
        (foreign, StoreErrorKind::Foreign),
        (text, StoreErrorKind::Foreign),
        (byte, StoreErrorKind::Foreign),
    ] {
        let before = std::fs::read(&file).unwrap();
        let error = Store::open(&file).unwrap_err();
        assert_eq!((error.kind(), std::fs::read(&file).unwrap()), (kind, before));
        assert!(error.to_string().starts_with(file.path().to_str().unwrap()), "{error}");
    }
}
