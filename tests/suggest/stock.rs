//! Drafts that build on a stock format.

use statistician::suggest::draft;
use statistician::{Book, Logs};

use super::{book_for, extend};
use crate::support::corpus;

const SYSLOG: [&str; 2] =
    ["Mar  3 09:12:01 gate shop[812]: job 1 done", "Mar  3 09:12:02 gate shop[812]: job 2 done"];

/// The drafted book, and the records that it makes of the text. It must take every line.
fn records_of(text: &str) -> (String, Vec<serde_json::Value>) {
    let toml = draft(text.lines()).to_toml();
    let book = Book::from_toml(&toml).unwrap_or_else(|error| panic!("{error}\n{toml}"));
    assert_eq!(book.check(), [], "{toml}");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    std::fs::write(&path, text).unwrap();
    let (mut logs, mut rows) = (Logs::open([path]).unwrap(), Vec::new());
    let book = if book.is_table() { logs.with_columns(&book).unwrap() } else { book };
    logs.for_each(&book, |entry| {
        rows.extend(entry.record().map(|(found, values)| {
            let names = book.kinds()[found.kind].fields().iter().map(|field| field.name());
            names.zip(values.iter().map(|value| serde_json::json!(value))).collect()
        }));
    })
    .unwrap();
    assert_eq!(logs.counts().unmatched, 0, "{toml}");
    (toml, rows)
}

#[test]
fn a_draft_is_within_the_format_that_takes_every_line() {
    let (toml, rows) = records_of(&SYSLOG.join("\n"));
    assert!(toml.starts_with("within = \"@syslog\"\n") && !toml.contains("envelope"), "{toml}");
    assert_eq!((&rows[1]["host"], &rows[1]["job"]), (&"gate".into(), &2.into()));
}

#[test]
fn a_line_that_the_format_would_lose_brings_back_the_envelope() {
    let mut lines = SYSLOG.repeat(20);
    lines.insert(0, "booting");
    assert!(book_for(&draft(&lines), &lines).envelope().is_some());
}

#[test]
fn the_records_of_a_slow_log_stay_whole() {
    let record = |id: u32| {
        format!(
            "# Time: 2024-03-01T10:00:0{id}.000000Z\n# User@Host: app[app] @ web [192.0.2.7]  Id: 8\n\
             # Query_time: 1.5  Lock_time: 0.0 Rows_sent: 1  Rows_examined: 90\n\
             SET timestamp=1709287200;\nSELECT name FROM users WHERE id = {id};\n"
        )
    };
    let (toml, rows) = records_of(&(1..=3).map(record).collect::<String>());
    assert!(toml.contains("rules = ['SELECT name FROM users WHERE id = <"), "{toml}");
    assert_eq!((rows.len(), &rows[2]["rows_examined"]), (3, &90.into()), "{toml}");
}

#[test]
fn a_header_makes_a_table_with_typed_columns() {
    for (format, text) in [
        ("csv", "name,size,ratio\nada,12,0.5\nbo,7,1.5\ncy,9,2.5\n"),
        ("w3c", "#Version: 1.0\n#Fields: name size ratio\nada 12 0.5\nbo 7 -\ncy 9 2.5\n"),
    ] {
        let (toml, rows) = records_of(text);
        assert!(toml.starts_with(&format!("table = \"{format}\"\n")), "{toml}");
        assert_eq!((&rows[2]["size"], &rows[2]["ratio"]), (&9.into(), &2.5.into()), "{toml}");
    }
    let (toml, rows) =
        records_of("NAME    READY   RESTARTS\nweb     1/1     0\ncache   0/1     12\n");
    assert!(toml.starts_with("table = \"aligned\""), "{toml}");
    assert!(rows[1].as_object().unwrap().values().any(|cell| *cell == 12), "{toml}");
}

#[test]
fn a_book_within_another_gets_kinds_for_the_messages_that_it_leaves() {
    let lines = [SYSLOG[0], "Mar  3 09:12:03 gate shop[812]: lost 4 orders"];
    for kinds in [
        "[[kind]]\nname = 'Done'\nrules = ['job <id> done']",
        "kind = [{ name = 'Done', rules = ['job <id> done'] }]",
    ] {
        let draft = extend(&format!("within = '@syslog'\n{kinds}"), &lines);
        assert_eq!(draft.len(), 1);
        let book = book_for(&draft, &lines);
        assert_eq!(book.parse(lines[1]).unwrap()["orders"].as_u64(), Some(4));
    }
}

#[test]
#[ignore = "reads ../shared"]
fn real_tables_and_slow_logs_build_on_their_formats() {
    for (name, start) in [
        ("iis-w3c", "table = \"w3c\""),
        ("aws-cloudfront", "within = \"@cloudfront\""),
        ("zeek-conn", "table = \"zeek\""),
        ("mysql-slow", "within = \"@mysql-slow\""),
        ("percona-slow", "within = \"@mysql-slow\""),
    ] {
        let text = std::fs::read_to_string(corpus(&format!("wild/{name}.log"))).unwrap();
        let (toml, rows) = records_of(&text);
        assert!(toml.starts_with(start) && !rows.is_empty(), "{name}: {toml}");
    }
}
