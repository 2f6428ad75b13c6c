//! The file: its format, and who may write it.

use std::time::Duration;

use serde_json::{Value, json};
use statistician::store::rusqlite::Connection;
use statistician::store::{RecordId, Store, StoreErrorKind};
use statistician::{Book, Lines};
use tempfile::NamedTempFile;

use super::{RULES, import, import_as, memory, rows};
use crate::support::data;

/// Never regenerate this file: it stands for the databases that users have.
fn version_1() -> NamedTempFile {
    let copy = NamedTempFile::new().unwrap();
    std::fs::copy(data("store-v1.db"), &copy).unwrap();
    copy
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
fn the_schema_is_that_of_version_1() {
    let schema = "SELECT sql FROM sqlite_schema WHERE type != 'view' AND name NOT LIKE 'statistician_field\\_%' ESCAPE '\\' ORDER BY name";
    let file = version_1();
    assert_eq!(rows(&memory(), schema), rows(&Store::open(&file).unwrap(), schema));
}

#[test]
fn a_newer_or_foreign_file_is_refused_and_untouched() {
    let [newer, foreign, text] =
        [version_1(), NamedTempFile::new().unwrap(), NamedTempFile::new().unwrap()];
    Connection::open(&newer).unwrap().pragma_update(None, "user_version", 2).unwrap();
    Connection::open(&foreign).unwrap().execute("CREATE TABLE theirs (x)", []).unwrap();
    std::fs::write(&text, "a log, named by mistake\n").unwrap();
    for (file, kind) in [
        (newer, StoreErrorKind::Newer),
        (foreign, StoreErrorKind::Foreign),
        (text, StoreErrorKind::Foreign),
    ] {
        let before = std::fs::read(&file).unwrap();
        let error = Store::open(&file).unwrap_err();
        assert_eq!((error.kind(), std::fs::read(&file).unwrap()), (kind, before));
        assert!(error.to_string().starts_with(file.path().to_str().unwrap()), "{error}");
    }
}

#[test]
fn a_second_writer_waits_or_is_told() {
    let file = NamedTempFile::new().unwrap();
    let [first, mut patient, mut hasty] = [(); 3].map(|()| Store::open(&file).unwrap());
    first.connection().execute("BEGIN IMMEDIATE", []).unwrap();

    hasty.connection().busy_timeout(Duration::ZERO).unwrap();
    let error = hasty.import(&Book::from_toml(RULES).unwrap(), Lines::new(&b""[..])).unwrap_err();
    assert_eq!(error.kind(), StoreErrorKind::Busy);
    assert!(error.to_string().contains("another program is using the database"));

    let waiting = std::thread::spawn(move || import(&mut patient, "a paid 1\n").added);
    std::thread::sleep(Duration::from_millis(50));
    drop(first);
    assert_eq!(waiting.join().unwrap(), 1);
}
