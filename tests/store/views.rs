//! The view of each kind.

use serde_json::{Map, Value, json};
use statistician::jiff::Timestamp;
use statistician::store::{Store, StoreErrorKind};
use statistician::{Book, Line, Lines};
use tempfile::NamedTempFile;

use super::{RULES, import, import_as, memory, rows};

const SECONDS: [&str; 4] = ["00", "00.05", "00.5", "00.55"];

fn instant(seconds: &str) -> String {
    format!("2024-03-01T10:00:{seconds}Z")
}

#[test]
fn instants_sort_within_a_second_and_other_columns_stay_as_they_are() {
    let mut store = memory();
    let rule = "<at:time> <whole:time(%s)> <local:time(%T%.f)> <text>";
    let line = |seconds| format!("{0} 60 10:00:{seconds} {0}\n", instant(seconds));
    let log = SECONDS.map(line).concat();
    store.index_field("at").unwrap();
    store.import(&Book::from_lines(rule).unwrap(), Lines::new(log.as_bytes())).unwrap();
    for column in ["at", "local"] {
        let sql = format!("SELECT _line FROM rule0 ORDER BY {column}");
        assert_eq!(rows(&store, &sql), ["1", "2", "3", "4"]);
    }
    assert_eq!(
        rows(&store, "SELECT min(at), max(at) FROM rule0"),
        ["2024-03-01T10:00:00.000000000Z|2024-03-01T10:00:00.550000000Z"]
    );
    assert_eq!(
        rows(&store, "SELECT whole, local, text FROM rule0 WHERE _line = 3"),
        ["1970-01-01T00:01:00Z|10:00:00.5|2024-03-01T10:00:00.5Z"]
    );
    let at: Timestamp = instant("00.5").parse().unwrap();
    assert_eq!(store.find::<Value>("rule0", "at", at).unwrap()[0].line, 3);
    let plan = rows(&store, "EXPLAIN QUERY PLAN SELECT _id FROM rule0 WHERE at > '2024'");
    assert!(plan[0].contains("<expr>>?"), "{plan:?}");
}

#[test]
fn saved_instants_sort_too() {
    let mut store = memory();
    for (number, seconds) in (1..).zip(SECONDS) {
        let at: Timestamp = instant(seconds).parse().unwrap();
        store.save("Tick", "a", Line::new(number, ""), &json!({ "at": at })).unwrap();
    }
    assert_eq!(rows(&store, "SELECT _line FROM Tick ORDER BY at"), ["1", "2", "3", "4"]);
}

#[test]
fn a_kind_may_hide_a_function_of_sqlite() {
    let file = NamedTempFile::new().unwrap();
    for kind in ["pragma_user_version", "pragma_application_id", "json_each"] {
        let mut store = Store::open(&file).unwrap();
        import_as(&mut store, &RULES.replace("Paid", kind), kind, format!("{kind} paid 1\n"));
        drop(store);
        assert_eq!(rows(&Store::open(&file).unwrap(), &format!("SELECT who FROM {kind}")), [kind]);
    }
}

#[test]
fn a_kind_has_a_view_that_works_or_is_refused() {
    let mut store = memory();
    let record = |fields| Map::from_iter((0..fields).map(|n| (format!("f{n}"), json!(n))));
    store.save("Wide", "a", Line::new(1, ""), &record(1996)).unwrap();
    assert_eq!(rows(&store, "SELECT f1995 FROM Wide"), ["1995"]);
    let refusal = store.save("Wide", "a", Line::new(2, ""), &record(1997)).unwrap_err();
    assert!(refusal.to_string().contains("at most 1996"), "{refusal}");

    let rule = |rule| (0..250).map(|n| format!(" <f{rule}_{n}>")).collect::<String>();
    let rules = Value::from_iter((0..8).map(|n| format!("r{n}{}", rule(n))));
    let book = Book::from_toml(&format!("[[kind]]\nname = 'Wider'\nrules = {rules}")).unwrap();
    let refusal = store.import(&book, Lines::new(&b"x\n"[..])).unwrap_err();
    assert_eq!(refusal.kind(), StoreErrorKind::BadValue);
    assert_eq!(store.kinds().unwrap(), ["Wide"]);
}

#[test]
fn other_connections_see_views_come_change_and_go() {
    let file = NamedTempFile::new().unwrap();
    let [mut store, other] = [(); 2].map(|()| Store::open(&file).unwrap());
    import(&mut store, "a paid 1\n");
    assert_eq!(rows(&other, "SELECT * FROM Paid"), ["1|a.log|1|a|1"]);
    let trigger = "CREATE TRIGGER mine INSTEAD OF DELETE ON paid BEGIN SELECT 1; END";
    other.connection().execute(trigger, []).unwrap();

    import_as(&mut store, &RULES.replace("paid", "<verb>"), "a.log", "a paid 1\n");
    assert_eq!(rows(&other, "SELECT verb FROM Paid"), ["paid"]);
    import_as(&mut store, &RULES.replace("Paid", "Gave"), "a.log", "a paid 1\n");
    let objects = "SELECT name FROM sqlite_schema WHERE type IN ('view', 'trigger')";
    assert_eq!(rows(&other, objects), ["Gave"]);
    assert_eq!(rows(&other, "PRAGMA integrity_check"), ["ok"]);
}

#[test]
fn a_view_goes_with_the_transaction_that_made_it() {
    let mut store = memory();
    let failed = store.transaction(|store| {
        import(store, "a paid 1\n");
        assert_eq!(rows(store, "SELECT who FROM Paid"), ["a"]);
        store.delete(statistician::store::RecordId(9))
    });
    assert!(failed.is_err() && store.connection().prepare("SELECT * FROM Paid").is_err());
}
