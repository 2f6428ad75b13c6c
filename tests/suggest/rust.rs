//! Books and drafts as Rust source.

use std::time::Duration;

use statistician::suggest::draft;
use statistician::{Book, Reportable, Reporter};

use super::measures::draft_without_stock;
use crate::support::data;

// The sources are kept, so that these tests compile them.
mod awkward {
    include!("../data/drafts/awkward.rs.in");
}
mod language {
    include!("../data/drafts/language.rs.in");
}
mod mail {
    include!("../data/drafts/mail.rs.in");
}
mod phrases {
    include!("../data/drafts/phrases.rs.in");
}
mod within {
    include!("../data/drafts/within.rs.in");
}
mod context {
    include!("../data/drafts/context.rs.in");
}
mod table {
    include!("../data/drafts/table.rs.in");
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
    assert_is_kept(&draft_without_stock(&Vec::from_iter(sshd.lines())).to_rust(), "sshd");
    assert_is_kept(&draft(awkward.lines()).to_rust(), "awkward");
    assert!(sshd.lines().all(|line| sshd::Entry::parse(line).is_ok()));
    assert!(awkward.lines().all(|line| awkward::Event::parse(line).is_ok()));
}

#[test]
fn a_draft_with_stack_traces_compiles_and_joins_them() {
    let log = include_str!("../data/drafts/traces.log");
    assert_is_kept(&draft_without_stock(&Vec::from_iter(log.lines())).to_rust(), "traces");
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

#[test]
fn phrases_become_structs_and_constants_fields() {
    use phrases::{Cube, Draw, Endpoint, Event, Event2};
    kept_book("phrases");
    let at = |port| Endpoint { address: [10, 0, 0, 1].into(), port };
    let to = Some(Event2 { self_: "b".into(), grade: "A".into(), via: Some(at(2)) });
    let cube = |count, took| Cube { count, colour: "red".into(), took };
    let draws = [vec![cube(1, None), cube(2, Some(Duration::from_secs(3)))], vec![cube(4, None)]];
    let hit = |critical, who: &str, amount, side: &str| Event::Hit {
        critical,
        who: who.into(),
        amount,
        side: side.into(),
    };
    for (line, event) in [
        (
            "link 10.0.0.1:1 to b/A via 10.0.0.1:2 in v1.2",
            Event::Link { from: at(1), to, version: "v1.2".into() },
        ),
        (
            "Game 7: 1 red, 2 red for 3s; 4 red",
            Event::Game { id: 7, draws: draws.map(|cubes| Draw { cubes }).into() },
        ),
        ("You critically hit it for 1 point.", hit(true, "it", 1, "left")),
        ("Ouch", hit(false, "you", 0, "right")),
    ] {
        assert_eq!(Event::parse(line).unwrap(), event);
    }
    let Ok(Event::Sizes { free, digits, grid, cef }) = Event::parse("sizes 2 407 #.; a=b c d=e")
    else {
        panic!()
    };
    assert_eq!((free, digits, grid, &cef["a"]), (2048, vec![4, 0, 7], vec!['#', '.'], "b c"));
}

#[test]
fn a_book_within_another_finds_the_message_as_the_book_does() {
    let book = kept_book("mail");
    for (message, kind) in [("A1: to=<a@b>, status=sent", Some("Sent")), ("connect", None)] {
        let line = format!("Mar  1 10:00:00 gate postfix[7]: {message}");
        assert_eq!(book.parse(&line).unwrap().kind().filter(|it| *it == "Sent"), kind);
        let event = kind.map(|_| mail::Event::Sent { queue: "A1".into(), to: "a@b".into() });
        assert_eq!(mail::Entry::parse(&line).unwrap().event, event);
    }
    let book = kept_book("within");
    for (line, kind, depth) in [
        (r#"{"msg":"refused by db: retry 3"}"#, "Retry", 2),
        (r#"{"fields":{"message":"refused by db: retry 3"}}"#, "Retry", 2),
        (r#"{"message":7,"fields.message":"refused by db"}"#, "Refused", 1),
        (r#"{"message":"other","msg":"started"}"#, book.kinds()[3].name(), 0),
    ] {
        assert_eq!(book.parse(line).unwrap().kind(), Some(kind));
        let entry = within::Entry::parse(line).unwrap();
        assert_eq!(entry.event, (depth == 2).then_some(within::Event::Retry { attempt: 3 }));
        assert_eq!(entry.outer.event.is_some(), depth > 0);
    }
}

#[test]
fn headings_blocks_and_tables_are_written_too() {
    use context::{Event, Peer};
    kept_book("context");
    let mut reporter = Reporter::<Event>::new();
    reporter.parse("router r\n---\nport a in 7\n to b:1\n mtu 9\n to c:2\nport d\n shut");
    let port = |name: &str, mtu, peers, is_shut| Event::Port {
        router: Some("r".into()),
        name: name.into(),
        vlan: Some(7),
        mtu,
        peers,
        is_shut,
    };
    let peers = [("b", 1), ("c", 2)].map(|(host, port)| Peer { host: host.into(), port });
    assert_eq!(
        Event::records(&reporter),
        [port("a", Some(9), peers.into(), false), port("d", None, vec![], true)]
    );

    kept_book("table");
    let mut reporter = Reporter::<table::Row>::new();
    reporter.parse("Type,1K-blocks,Ports,Self\next4,2,80;443,");
    let row = table::Row {
        column_1k_blocks: Some(2048),
        r#type: Some("ext4".into()),
        self_2: None,
        ports: vec![80, 443],
    };
    assert_eq!(table::Row::records(&reporter), [row]);

    let nested =
        "envelope = '<n:u8> <rest>'\n[[kind]]\nname = 'A'\nrules = ['a']\ndetails = ['b <b>']";
    assert!(Book::from_toml(nested).unwrap().to_rust().starts_with("compile_error!"));
}
