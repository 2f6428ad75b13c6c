//! Typed records, and values in the user's own tables.

use std::error::Error;

use serde::{Deserialize, Serialize};
use statistician::store::{Coder, RecordId, Serialized, StoreError, StoreErrorKind};
use statistician::{Line, Reportable};

use super::{import, memory, rows};

#[derive(Reportable)]
#[reportable(derive(Serialize, Deserialize))]
#[rule("<who> moved <bytes:u64> <huge:i128> <rate:f64> <at:time>[ <host:ip>]")]
struct Transfer;

#[test]
fn every_value_survives() {
    let mut store = memory();
    let texts = [u64::MAX, u64::MAX - 1].map(|bytes| {
        format!(
            "a\"\0' moved {bytes} {} 0.30000000000000004 2024-03-01T10:00:00.000000001Z",
            i128::MIN
        )
    });
    for (number, text) in (1..).zip(&texts) {
        store
            .save("Transfer", "a.log", Line::new(number, text), &Transfer::parse(text).unwrap())
            .unwrap();
    }
    let found = store.find::<TransferRecord>("Transfer", "bytes", u64::MAX).unwrap();
    let [stored] = &found[..] else { panic!("{found:?}") };
    assert_eq!(
        (&stored.record, &*stored.source, stored.line, &stored.text),
        (&Transfer::parse(&texts[0]).unwrap(), "a.log", 1, &texts[0])
    );
    assert_eq!(store.find::<TransferRecord>("Transfer", "host", None::<u8>).unwrap().len(), 2);
    assert_eq!(
        rows(&store, "SELECT bytes, huge FROM Transfer LIMIT 1"),
        [format!("{}|{}", u64::MAX, i128::MIN)]
    );

    import(&mut store, format!("a paid {}\nb paid 2\n", u64::MAX));
    assert_eq!(
        rows(&store, "SELECT sum, typeof(sum) FROM Paid"),
        [format!("{}|text", u64::MAX), "2|integer".into()]
    );
}

#[test]
fn saving_a_line_again_replaces_its_record_and_widens_the_view() {
    let mut store = memory();
    let line = Line::new(1, "text");
    let id = store.save("Note", "a", line, &serde_json::json!({ "a": 1 })).unwrap();
    assert_eq!(
        store.save("Note", "a", line, &serde_json::json!({ "a": 2, "it's \"b\"": 3 })).unwrap(),
        id
    );
    assert_eq!(rows(&store, "SELECT * FROM Note"), ["1|a|1|2|3"]);
    assert_eq!(store.save("Note", "a", line, &7).unwrap_err().kind(), StoreErrorKind::BadValue);
}

#[test]
fn an_old_record_loads_into_a_grown_type_and_a_mismatch_is_named() {
    #[derive(Debug, Deserialize, PartialEq)]
    struct Grown {
        sum: u16,
        note: Option<String>,
        #[serde(default)]
        tries: u8,
    }

    let mut store = memory();
    import(&mut store, "a paid 1\nb paid 70000\n");
    store.index_field("who").unwrap();
    assert_eq!(
        store.find::<Grown>("Paid", "who", "a").unwrap()[0].record,
        Grown { sum: 1, note: None, tries: 0 }
    );
    assert_eq!(
        store.load::<Grown>("Paid").unwrap_err().to_string(),
        "record 2 (a.log:2), field `sum`: invalid value: integer `70000`, expected u16"
    );
    assert_eq!(
        store.load::<TransferRecord>("Paid").unwrap_err().to_string(),
        "record 1 (a.log:1): missing field `bytes`"
    );
    assert_eq!(store.get::<Grown>(RecordId(9)).unwrap_err().kind(), StoreErrorKind::NoSuchRecord);
}

#[test]
fn every_variant_of_an_enum_is_saved_and_found_by_its_fields() {
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    enum Event {
        Login { user: String, login: u8 },
        Sent { user: String, bytes: u64 },
        Pair(u8, u8),
        Restart,
    }

    let events = [
        Event::Login { user: "ada".into(), login: 1 },
        Event::Sent { user: "ada".into(), bytes: u64::MAX },
        Event::Sent { user: "bo".into(), bytes: u64::MAX - 1 },
        Event::Pair(1, 2),
        Event::Restart,
    ];
    let mut store = memory();
    store.index_field("user").unwrap();
    for (number, event) in (1..).zip(&events) {
        store.save("Event", "a", Line::new(number, ""), event).unwrap();
    }
    let loaded = store.load::<Event>("Event").unwrap();
    assert!(loaded.iter().map(|stored| &stored.record).eq(&events));
    let found = |field, value: serde_json::Value| -> Vec<_> {
        store.find::<Event>("Event", field, value).unwrap().iter().map(|found| found.line).collect()
    };
    assert_eq!(
        [found("user", "ada".into()), found("bytes", u64::MAX.into()), found("login", 1.into())],
        [vec![1, 2], vec![2], vec![1]]
    );
    assert_eq!(
        rows(&store, "SELECT _variant, user FROM Event WHERE _line IN (1, 3, 5) ORDER BY _line"),
        ["Login|ada", "Sent|bo", "Restart|Null"]
    );
    let plan = rows(&store, "EXPLAIN QUERY PLAN SELECT _id FROM Event WHERE user = 'bo'");
    assert!(plan[0].contains("<expr>=?"), "{plan:?}");
    assert!(store.save("Event", "a", Line::new(9, ""), &"Restart").is_err());
}

#[test]
fn a_misspelt_kind_or_field_can_be_told_from_one_without_records() {
    let mut store = memory();
    import(&mut store, "noise\n");
    store.save("Bare", "a", Line::new(1, ""), &serde_json::json!({})).unwrap();
    assert_eq!(store.kinds().unwrap(), ["Bare", "Paid"]);
    assert_eq!(
        ["Paid", "Bare", "paid"].map(|kind| store.fields(kind).unwrap()),
        [Some(vec!["who".into(), "sum".into()]), Some(vec![]), None]
    );
}

#[test]
fn records_load_one_at_a_time_in_flat_memory() {
    #[derive(Deserialize)]
    struct Paid {
        sum: u16,
    }

    let mut store = memory();
    import(&mut store, format!("a paid 70000\n{}", "b paid 2\n".repeat(20_000)));
    let memory = allocation_counter::measure(|| {
        let mut records = store.iter::<Paid>("Paid");
        assert!(records.next().unwrap().is_err());
        assert_eq!(records.map(|paid| paid.unwrap().record.sum).sum::<u16>(), 40_000);
    });
    assert!(memory.bytes_max < 400_000, "{memory:?}");
}

#[test]
fn a_failed_transaction_leaves_nothing() {
    let mut store = memory();
    let failed = store.transaction(|store| {
        import(store, "a paid 1\n");
        store.attributes(RecordId(9))
    });
    assert!(failed.is_err() && rows(&store, "SELECT * FROM statistician_records").is_empty());
    assert_eq!(
        store.transaction(|store| Ok::<_, StoreError>(import(store, "a paid 1\n").added)).unwrap(),
        1
    );
}

#[test]
fn any_value_fits_a_text_column() {
    struct Commas;

    impl Coder<Vec<u8>> for Commas {
        fn encode(value: &Vec<u8>) -> Result<String, Box<dyn Error + Send + Sync>> {
            Ok(value.iter().map(u8::to_string).collect::<Vec<_>>().join(","))
        }

        fn decode(text: &str) -> Result<Vec<u8>, Box<dyn Error + Send + Sync>> {
            Ok(text.split(',').map(str::parse).collect::<Result<_, _>>()?)
        }
    }

    type Both = (Serialized<Vec<u8>>, Serialized<Vec<u8>, Commas>);
    let store = memory();
    let values: Both = (Serialized::new(vec![1, 2]), vec![3, 4].into());
    store
        .connection()
        .execute("CREATE TABLE mine AS SELECT ?1 AS json, ?2 AS own", values)
        .unwrap();
    assert_eq!(rows(&store, "SELECT * FROM mine"), ["[1,2]|3,4"]);
    let load = |sql| {
        store
            .connection()
            .query_row(sql, [], |row| Both::try_from(row))
            .map(|(json, own)| [json.into_inner(), own.into_inner()])
    };
    assert_eq!(load("SELECT * FROM mine").unwrap(), [[1, 2], [3, 4]]);
    assert_eq!(load("SELECT NULL, NULL").unwrap(), [[0; 0]; 2]);
    assert_eq!(load("SELECT '', ''").unwrap(), [[0; 0]; 2]);
    assert!(load("SELECT '[]', 'x'").is_err());
}
