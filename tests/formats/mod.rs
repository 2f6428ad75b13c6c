//! The stock formats.

mod corpus;
mod detect;
mod framing;
mod rust;
mod wild;

use std::collections::HashMap;

use serde_json::{Value, json};
use statistician::formats::Format;
use statistician::jiff::civil::date;
use statistician::{Book, Lines};

/// The formats that have rules, and so are no table.
pub fn rule_formats() -> impl Iterator<Item = &'static Format> {
    Format::all().iter().filter(|format| !format.book().is_table())
}

/// Each has a `format`, a `text`, and its `kind` with the `fields` that have values, or no kind.
fn cases() -> impl Iterator<Item = Value> {
    let lines = include_str!("../data/formats/cases.jsonl").lines();
    lines.map(|line| serde_json::from_str(line).unwrap())
}

/// The examples of each kind of a format's book, with the name of the kind.
pub fn examples(format: &Format) -> Vec<(String, String)> {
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
    for format in rule_formats() {
        let book = Book::stock(format.name()).unwrap();
        let faults = [book.check(), book.notes()].concat();
        assert!(faults.is_empty(), "{}: {}", format.name(), faults[0]);
        assert_eq!(format.example(), examples(format)[0].1);
        assert!(format.description().len() > 10 && !format.description().starts_with('#'));
    }
}

#[test]
fn every_rule_of_a_format_with_layouts_is_short_and_takes_an_example() {
    for format in rule_formats() {
        let book = format.book();
        assert!(book.rules().iter().all(|rule| rule.len() <= 200), "{format}");
        // These have a rule for each wording of a message, and an example for each kind.
        if ["auth", "postfix", "firewall"].contains(&format.name()) {
            continue;
        }
        let taken: Vec<_> =
            examples(format).iter().map(|it| book.parse(&it.1).unwrap().rule()).collect();
        let unused: Vec<_> =
            (0..book.rules().len()).filter(|it| !taken.contains(&Some(*it))).collect();
        assert!(unused.is_empty(), "{format}: {unused:?} of {taken:?}");
    }
}

#[test]
fn a_name_has_one_type_in_a_format() {
    for format in Format::all() {
        let (book, mut types) = (format.book(), HashMap::new());
        for field in book.kinds().iter().flat_map(|kind| kind.fields()) {
            let ty = *types.entry(field.name()).or_insert(field.field_type());
            assert_eq!(
                ty,
                field.field_type(),
                "`{}` of {format} cannot be one column",
                field.name()
            );
        }
    }
}

/// Each line of the file has a format, a kind and its fields, as they were released.
#[test]
fn new_fields_come_after_the_released_ones() {
    for line in include_str!("../data/formats/released.txt").lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        let book = Book::stock(words[0]).unwrap();
        let kind = book.kinds().iter().find(|kind| kind.name() == words[1]).unwrap();
        let names: Vec<&str> = kind.fields().iter().map(|field| field.name()).collect();
        assert!(names.starts_with(&words[2..]), "{line}: {names:?}");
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
