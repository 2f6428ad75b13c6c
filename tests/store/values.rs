//! Zones, and the types whose values are more than one word.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::json;
use statistician::jiff::tz::{TimeZone, offset};
use statistician::store::Store;
use statistician::{Book, Line, Lines, Reportable};

use super::{import_as, memory, rows};

#[test]
fn a_log_keeps_its_zone_until_another_is_named() {
    let rules = "[[kind]]\nname = 'Up'\nrules = ['<at:time(%F %T%z)> up', '<at:time(%F %T)> up']";
    let mut store = memory();
    let mut import = |rules: &str, zone: Option<i8>, log: &str| {
        let book = Book::from_toml(rules).unwrap();
        let book = zone.iter().fold(book, |book, hours| book.zone(TimeZone::fixed(offset(*hours))));
        store.import(&book, Lines::new(log.as_bytes())).unwrap();
        rows(&store, "SELECT substr(at, 12, 2) FROM Up ORDER BY _id").join(" ")
    };
    let (one, two) =
        ("2024-03-01 10:00:00 up\n", "2024-03-01 10:00:00 up\n2024-03-01 11:00:00 up\n");
    assert_eq!(import(rules, Some(8), one), "02");
    assert_eq!(import(rules, None, two), "02 03");
    assert_eq!(import(&rules.replace(" up", "[ still] up"), None, two), "02 03");
    assert_eq!(import(rules, Some(-1), two), "11 12");
    // Another log with the same first line has a zone of its own.
    assert_eq!(import(rules, None, &two.replace("11:", "15:")), "11 12 10 15");
}

const RULE: &str = "<ports:u16,...> <took:duration> <sent:size> <extra:json> <tags:pairs>";
const LOG: &str = r#"80,443 1.5s 2KiB {"z":[1,null],"a":"é"} user=ada level="very low"
22 250ms 1MiB [true] user=bo"#;

#[derive(Debug, PartialEq, Deserialize)]
struct Request<Took> {
    ports: Vec<u16>,
    took: Took,
    sent: u64,
    extra: serde_json::Value,
    tags: BTreeMap<String, String>,
}

fn requests() -> Store {
    let mut store = memory();
    import_as(&mut store, &format!("[[kind]]\nname = 'Request'\nrules = ['{RULE}']"), "a", LOG);
    store
}

#[test]
fn views_have_units_as_numbers_and_the_rest_as_json() {
    let store = requests();
    assert_eq!(
        rows(&store, "SELECT ports, took, sent, extra, tags FROM Request LIMIT 1"),
        [r#"[80,443]|Real(1.5)|2048|{"z":[1,null],"a":"é"}|{"user":"ada","level":"very low"}"#]
    );
    let query =
        "SELECT tags ->> 'user' FROM Request, json_each(ports) WHERE value = 22 AND took < 1";
    assert_eq!(rows(&store, query), ["bo"]);
}

#[test]
fn imported_values_load_into_the_types_that_the_derive_gives_them() {
    let mut store = requests();
    let first = Request {
        ports: vec![80, 443],
        took: Duration::from_millis(1500),
        sent: 2048,
        extra: json!({"z": [1, null], "a": "é"}),
        tags: [("user", "ada"), ("level", "very low")].map(|(k, v)| (k.into(), v.into())).into(),
    };
    assert_eq!(store.load::<Request<_>>("Request").unwrap().remove(0).record, first);
    assert_eq!(store.load::<Request<f64>>("Request").unwrap()[1].record.took, 0.25);
    #[derive(Deserialize)]
    struct Retry {
        waits: Vec<Option<Duration>>,
        tags: BTreeMap<String, u8>,
    }
    let rules = "[[kind]]\nname = 'Retry'\nrules = ['<waits:duration?,...> <tags:pairs>']";
    import_as(&mut store, rules, "b", "1.000000001s,- n=7");
    let retry = store.load::<Retry>("Retry").unwrap().remove(0).record;
    assert_eq!((retry.waits, retry.tags["n"]), (vec![Some(Duration::new(1, 1)), None], 7));
}

#[test]
fn records_are_found_by_such_values() {
    let store = requests();
    fn lines(store: &Store, field: &str, value: impl Serialize) -> Vec<u64> {
        let found = store.find::<Request<f64>>("Request", field, value).unwrap();
        found.iter().map(|stored| stored.line).collect()
    }
    assert_eq!(lines(&store, "ports", [80, 443]), [1]);
    assert_eq!(lines(&store, "took", 0.25), [2]);
    assert_eq!(lines(&store, "took", Duration::from_millis(1500)), [1]);
    assert_eq!(lines(&store, "sent", 1 << 20), [2]);
    assert_eq!(lines(&store, "extra", json!({"a": "é", "z": [1, null]})), [1]);
    assert_eq!(lines(&store, "tags", json!({"level": "very low", "user": "ada"})), [1]);
    assert_eq!(lines(&store, "tags", json!({"user": "ada"})), [0; 0]);
}

#[test]
fn a_saved_duration_is_found_and_loaded() {
    #[derive(Reportable, Serialize, Deserialize, Debug, PartialEq)]
    #[rule("took <took:duration>")]
    struct Job {
        took: Duration,
    }
    let (mut store, line) = (memory(), Line::new(1, "took 1.000000001s"));
    let job = Job::parse(line.text()).unwrap();
    store.save("Job", "a", line, &job).unwrap();
    assert_eq!(store.find::<Job>("Job", "took", job.took).unwrap()[0].record, job);
}
