//! The stock types give the records of their books.

use std::time::Duration;

use serde_json::{Value, json};
use statistician::formats::Format;
use statistician::jiff::civil::date;
use statistician::{Book, Level, Lines, OwnedRecord, Reportable, Reporter, stock};

use super::generate::{examples, formats, type_name};
use crate::support::corpus;

/// The examples and the cases of a format, and each of their lines cut in half.
fn own_log(format: &Format) -> String {
    let cases = include_str!("../data/formats/cases.jsonl").lines();
    let cases = cases.map(|line| serde_json::from_str::<Value>(line).unwrap());
    let mut log = examples(&format.toml().parse().unwrap()).join("\n") + "\n";
    log.extend(
        cases
            .filter(|it| it["format"] == format.name())
            .map(|it| format!("{}\n", it["text"].as_str().unwrap())),
    );
    let halves: Vec<_> =
        log.lines().map(|line| &line[..line.floor_char_boundary(line.len() / 2)]).collect();
    format!("{log}{}", halves.join("\n"))
}

fn real_logs(format: &Format) -> String {
    let folders = ["formats", "more-formats"].map(|it| corpus(it).join(format.name()));
    let paths = folders.iter().flat_map(|it| it.read_dir()).flatten().map(|it| it.unwrap().path());
    let logs = paths.filter(|path| path.extension().unwrap() == "log");
    logs.map(|path| std::fs::read_to_string(path).unwrap() + "\n").collect()
}

/// The fields that have values, with a duration as a row has it.
fn present(mut record: Value) -> Value {
    let fields = record.as_object_mut().unwrap();
    fields.retain(|_, value| !value.is_null() && *value != json!([]));
    for value in fields.values_mut() {
        if let Ok(duration) = serde_json::from_value::<Duration>(value.clone())
            && value.is_object()
        {
            *value = json!(statistician::Value::from(duration));
        }
    }
    record
}

fn by_book(book: &Book, log: &str) -> Vec<Option<Value>> {
    let has_kind = (0..book.kinds().len()).filter(|kind| !book.is_heading(*kind)).count() > 1;
    let (mut lines, mut records) = (Lines::new(log.as_bytes()).framed_by(book), Vec::new());
    while let Some(line) = lines.next_line().unwrap() {
        let found = book.parse_line_into(line, &mut Vec::new());
        if !line.is_blank() && !found.is_some_and(|it| book.is_heading(it.kind)) {
            records.push(found.map(|_| {
                let row = book.parse(line.text()).unwrap();
                let mut record = json!(row);
                record["kind"] = json!(row.kind().filter(|_| has_kind));
                present(record)
            }));
        }
    }
    records
}

/// Returns the number of records.
fn compare<T: Reportable<Record: OwnedRecord + serde::Serialize>>(
    name: &str,
    log: fn(&Format) -> String,
) -> usize {
    let (format, today) = (formats().find(|it| type_name(it) == name).unwrap(), date(2026, 12, 31));
    let log = log(format);
    let expected = by_book(&format.book().as_of(today), &log);
    let records = Lines::new(log.as_bytes()).parse::<T>().as_of(today);
    let found: Vec<_> = records.map(|record| Some(present(json!(record.ok()?)))).collect();
    found.iter().zip(&expected).for_each(|(found, expected)| assert_eq!(found, expected, "{name}"));
    assert_eq!(found.len(), expected.len(), "{name}");
    found.iter().flatten().count()
}

/// The number of records of each format.
fn compare_all(log: fn(&Format) -> String) -> Vec<usize> {
    macro_rules! compare {
        ($($ty:ident)*) => { vec![$(compare::<stock::$ty>(stringify!($ty), log)),*] };
    }
    compare! {
        Access ApacheError NginxError Haproxy Elb S3 Cloudfront Envoy Squid VpcFlow Uvicorn
        Postgresql MysqlError MysqlSlow Mongodb Redis Go Rust Python Java Ruby Glog Generic
        Cef Auth Syslog Postfix Firewall Auditd Dmesg
    }
}

#[test]
fn every_type_gives_the_records_of_its_book() {
    let counts = compare_all(own_log);
    assert!(counts.len() == formats().count() && !counts.contains(&0), "{counts:?}");
}

#[test]
#[ignore = "reads ../shared"]
fn also_on_the_logs_of_other_projects() {
    assert!(compare_all(real_logs).iter().sum::<usize>() > 1000);
}

#[test]
fn a_level_comes_from_a_word_a_mark_a_priority_or_a_severity() {
    let levels = [
        stock::Java::parse("2026-12-20 21:08:02,086 WARN [main] a.B - low").unwrap().level(),
        stock::Redis::parse("812:M 20 Dec 2026 21:07:22.431 # low").unwrap().level(),
        stock::Syslog::parse("<12>Dec 20 21:07:22 gate app: low").unwrap().level(),
        stock::Cef::parse("CEF:0|Example|Gate|2.1|4000|Low|6|").unwrap().level(),
    ];
    assert_eq!(levels, [Some(Level::Warn); 4]);
    assert_eq!(stock::Syslog::parse("Dec 20 21:07:22 gate app: low").unwrap().level(), None);
}

#[test]
fn syslog_gives_its_message_to_a_type_of_the_users_with_the_same_clock() {
    #[derive(Reportable)]
    #[rule("due <day:time(%b %e)>")]
    struct Due;

    let mut reporter = Reporter::<stock::Syslog<DueRecord>>::new().as_of(date(2001, 12, 31));
    reporter
        .parse("Dec 20 21:07:22 gate app: due Jul 1\nDec 20 21:07:23 gate app: done\n  at last");
    let [due, other] = reporter.records() else { panic!("{reporter:?}") };
    assert_eq!(due.event, Some(DueRecord { day: date(2001, 7, 1) }));
    assert_eq!((&other.event, other.message.as_deref()), (&None, Some("done\n  at last")));
}
