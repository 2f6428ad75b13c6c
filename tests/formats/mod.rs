//! The stock formats.

mod corpus;
mod detect;
mod rust;

use std::collections::HashMap;

use serde_json::{Value, json};
use statistician::formats::Format;
use statistician::jiff::civil::date;
use statistician::{Book, Lines};

/// The fields that the manual promises of each format.
const PROMISED: [(&str, &str); 18] = [
    ("access", "time client user method path status bytes referrer agent"),
    ("apache-error", "time level pid message"),
    ("nginx-error", "time level pid message"),
    ("haproxy", "time client status bytes"),
    ("elb", "time client method status"),
    ("s3", "time client method status bucket"),
    ("postgresql", "time level pid user database message"),
    ("mysql-error", "time level message"),
    ("mysql-slow", "time user duration rows_sent rows_examined query"),
    ("redis", "time pid level message"),
    ("rust", "time level message"),
    ("python", "time level message"),
    ("java", "time level message"),
    ("glog", "time level message"),
    ("auth", "time host program pid user client port"),
    ("syslog", "time host program pid message"),
    ("json", "fields"),
    ("logfmt", "fields"),
];

/// Each has a `format`, a `text`, and its `kind` with the `fields` that have values, or no kind.
fn cases() -> impl Iterator<Item = Value> {
    let lines = include_str!("../data/formats/cases.jsonl").lines();
    lines.map(|line| serde_json::from_str(line).unwrap())
}

/// The examples of each kind of a format's book, with the name of the kind.
fn examples(format: &Format) -> Vec<(String, String)> {
    let book: toml::Table = format.toml().parse().unwrap();
    let text = |value: &toml::Value| value.as_str().unwrap().to_owned();
    let kinds = book["kind"].as_array().unwrap().iter();
    let of_kind = |kind: &toml::Value| -> Vec<_> {
        let examples = kind["examples"].as_array().unwrap().iter();
        examples.map(|example| (text(&kind["name"]), text(example))).collect()
    };
    kinds.flat_map(of_kind).collect()
}

#[test]
fn every_book_is_sound_and_has_examples() {
    for format in Format::all() {
        let book = Book::stock(format.name()).unwrap();
        let faults = [book.check(), book.notes()].concat();
        assert!(faults.is_empty(), "{}: {}", format.name(), faults[0]);
        assert!(examples(format).len() >= book.kinds().len(), "{}", format.name());
        assert_eq!(format.example(), examples(format)[0].1);
        assert!(format.description().len() > 10 && !format.description().starts_with('#'));
    }
}

#[test]
fn every_format_has_its_fields_and_a_name_has_one_type() {
    assert!(Format::all().iter().map(Format::name).eq(PROMISED.map(|format| format.0)));
    for (name, promised) in PROMISED {
        let (book, mut types) = (Book::stock(name).unwrap(), HashMap::new());
        for field in book.kinds().iter().flat_map(|kind| kind.fields()) {
            let ty = *types.entry(field.name()).or_insert(field.field_type());
            assert_eq!(ty, field.field_type(), "`{}` of {name} cannot be one column", field.name());
        }
        assert!(promised.split(' ').all(|field| types.contains_key(field)), "{name}");
    }
}

#[test]
fn the_cases_give_their_records() {
    for case in cases() {
        let book = Book::stock(case["format"].as_str().unwrap()).unwrap().as_of(date(2026, 12, 31));
        let text = case["text"].as_str().unwrap();
        let mut records = Lines::new(text.as_bytes()).framed_by(&book);
        let record = records.next_line().unwrap().unwrap();
        assert_eq!(record.line_count(), text.lines().count() as u64, "{text}");
        let row = book.parse(record.text()).ok();
        assert_eq!(row.as_ref().and_then(|row| row.kind()), case["kind"].as_str(), "{text}");
        let mut fields = json!(row);
        fields.as_object_mut().into_iter().for_each(|it| it.retain(|_, value| !value.is_null()));
        assert_eq!(fields, case["fields"], "{text}");
    }
}

#[test]
fn a_zone_settles_an_abbreviation_with_several_meanings() {
    let zone = statistician::jiff::tz::TimeZone::get("Asia/Shanghai").unwrap();
    let book = Book::stock("postgresql").unwrap().zone(zone);
    let row = book.parse("2026-12-21 05:07:29 CST [812] LOG:  ready").unwrap();
    assert_eq!(row["time"].to_string(), "2026-12-20T21:07:29Z");
    assert!(row["stamp"].is_null());
}

#[test]
fn an_unknown_name_gets_advice() {
    let error = Book::stock("acess").unwrap_err().to_string();
    assert_eq!(error, "there is no format `acess`\n  help: did you mean `access`?");
}
