//! Books and drafts as Rust source.

use std::time::Duration;

use statistician::suggest::draft;
use statistician::{Book, Reportable, Reporter};

use crate::support::data;

// The sources are kept, so that these tests compile them.
mod awkward {
    include!("../data/drafts/awkward.rs.in");
}
mod language {
    include!("../data/drafts/language.rs.in");
}
mod sshd {
    include!("../data/drafts/sshd.rs.in");
}
mod traces {
    include!("../data/drafts/traces.rs.in");
}
mod terse {
    include!("../data/drafts/terse.rs.in");
}

fn assert_is_kept(source: &str, name: &str) {
    let path = data(&format!("drafts/{name}.rs.in"));
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, source).unwrap();
    }
    assert_eq!(source, std::fs::read_to_string(path).unwrap());
}

fn kept_book(name: &str) -> Book {
    let book = Book::open(data(&format!("drafts/{name}.toml"))).unwrap();
    assert_is_kept(&book.to_rust(), name);
    book
}

#[test]
fn a_draft_compiles_and_takes_every_line() {
    let [sshd, awkward] =
        [include_str!("../../examples/data/sshd.log"), include_str!("../data/drafts/awkward.log")];
    assert_is_kept(&draft(sshd.lines()).to_rust(), "sshd");
    assert_is_kept(&draft(awkward.lines()).to_rust(), "awkward");
    assert!(sshd.lines().all(|line| sshd::Entry::parse(line).is_ok()));
    assert!(awkward.lines().all(|line| awkward::Event::parse(line).is_ok()));
}

#[test]
fn a_draft_with_stack_traces_compiles_and_joins_them() {
    let log = include_str!("../data/drafts/traces.log");
    assert_is_kept(&draft(log.lines()).to_rust(), "traces");
    let mut reporter = Reporter::<traces::Entry>::new();
    reporter.parse(log);
    let records = traces::Entry::records(&reporter);
    assert_eq!((records.len(), reporter.unmatched().len()), (5, 0));
    let traces::Event::JobFailedAfter { trace, .. } = &records[2].message else { panic!() };
    assert_eq!(trace.as_deref(), Some("java.io.IOException: full\n\tat a.B.c(B.java:7)"));
}

#[test]
fn the_types_of_a_book_give_its_records() {
    use language::{Entry, Event};
    let book = kept_book("language");
    let both = |message: &str| {
        let line = format!("2024-03-01 10:00:00 #7 {message}");
        let (row, entry) = (book.parse(&line).unwrap(), Entry::parse(&line).unwrap());
        assert_eq!((entry.time.to_string(), entry.Thread), (row["time"].to_string(), Some(7)));
        (serde_json::json!(row), entry.message)
    };

    let (row, event) = both(r#""-" in 2s via ::1, ::2"#);
    let Event::RequestServed { request: None, took, hops, .. } = event else { panic!("{event:?}") };
    assert_eq!((took, row["took"].as_f64()), (Some(Duration::from_secs(2)), Some(2.0)));
    assert_eq!(serde_json::json!(hops), row["hops"]);

    let (row, event) = both("a bb c d ff 0.5,- x/y");
    let Event::Self2 { self__, mark, r#type, loads, initials, days, .. } = event else {
        panic!("{event:?}")
    };
    assert_eq!((&*self__, &*mark, r#type, days), ("a bb", "c", 255, vec![]));
    let found = serde_json::json!([self__, loads, initials]);
    assert_eq!(found, serde_json::json!([row["self"], row["loads"], row["initials"]]));

    let (row, event) = both("query a=1&b (x (y))");
    let Event::Settings { settings: None, body: None, terms, note } = event else {
        panic!("{event:?}")
    };
    let found = serde_json::json!([terms, note]);
    assert_eq!(found, serde_json::json!([row["terms"], row["note"]]));

    assert_eq!(both("").1, Event::Beat);
}

#[test]
fn a_missing_message_that_no_kind_takes_is_refused() {
    let book = kept_book("terse");
    for (line, is_taken) in [("up [1]", true), ("1: up", true), ("1:", false), ("1: down", false)] {
        assert_eq!([book.parse(line).is_ok(), terse::Entry::parse(line).is_ok()], [is_taken; 2]);
    }
}
