//! Books that name other books, with `include` and `within`.

use serde_json::{Value, json};
use statistician::{Book, Framing, InputOptions, Lines, Logs, Query};
use tempfile::TempDir;

fn kind(name: &str, rule: &str) -> String {
    format!("[[kind]]\nname = '{name}'\nrules = ['{rule}']\n")
}

/// Writes the files, and opens the first.
fn open(files: &[(&str, &str)]) -> Result<Book, String> {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let prefix = format!("{}/", folder.path().display());
    Book::open(folder.path().join(files[0].0))
        .map_err(|error| error.to_string().replace(&prefix, ""))
}

fn record(book: &Book, line: &str) -> Value {
    let row = book.parse(line).unwrap();
    json!([row.kind(), row])
}

#[test]
fn included_phrases_are_found_beside_their_book_and_the_nearest_wins() {
    let own = format!(
        "include = ['lib/a.toml', '@syslog']\n[phrases]\nport = '<port:u16>'\n{}",
        kind("K", "<@peer>")
    );
    let book = open(&[
        ("book.toml", &own),
        ("lib/a.toml", "include = ['b.toml']\n[phrases]\npeer = '<@host>:<@port>'\nbad = '<'"),
        ("lib/b.toml", "[phrases]\nhost = '<host:word>'\nport = '<port:word>'"),
    ]);
    assert_eq!(record(&book.unwrap(), "gate:22"), json!(["K", {"host": "gate", "port": 22}]));
}

#[test]
fn a_fault_names_the_book_that_has_it() {
    let user = format!("include = ['a.toml']\n{}", kind("K", "<@p>"));
    let within = format!("within = 'a.toml'\n{}", kind("K", "<n:u8>"));
    for (book, other, words) in [
        (
            &*user,
            "\n[phrases]\np = '<n:u33>'",
            &["book.toml:4: unknown type", "`p` is on line 3 of a.toml"][..],
        ),
        (&user, "\n\nphrases = 1", &["a.toml:3: invalid type"]),
        (&user, "\ninclude = ['none.toml']", &["a.toml:2: cannot read none.toml"]),
        (&user, "include = ['book.toml']", &["a.toml:1: the books name each other in a circle"]),
        (
            &user,
            "include = ['@sislog']",
            &["a.toml:1: there is no format", "did you mean `syslog`?"],
        ),
        (&user, "include = ['/dev/zero']", &["no regular file"]),
        ("[phrases]\nfine = 'a'\nunused = '<n:u33>'", "", &["book.toml:3: unknown type"]),
        ("include = 'a.toml'", "", &["include = ['common.toml']"]),
        ("[phrases]\nwithin = '@syslog'", "", &["move it above `[phrases]`"]),
        (&(kind("K", "a") + "within = '@json'"), "", &["move it above the first `[[kind]]`"]),
        (&within, "within = 'book.toml'", &["circle"]),
        (&within, &kind("A", "<n:u33>"), &["a.toml:3: unknown type"]),
        (&within, &kind("K", "<message>"), &["book.toml:3: the other book has a kind `K` too"]),
        (
            &within,
            &kind("A", "<n:u16> <message>"),
            &["`n` is u8 in `K`, but is u16 in the other book"],
        ),
        (
            &within,
            &(kind("A", "<x:u8> <message>") + &kind("B", "<x:ip> <message>")),
            &["need one type"],
        ),
        (
            "within = '@syslog'\nmessage = 'mesage'",
            "",
            &["book.toml:2:", "did you mean `message`?"],
        ),
        ("within = '@syslog'\nmessage = 'time'", "", &["it is timestamp there"]),
        ("within = '@syslog'\nenvelope = '<a> <b>'", "", &["`within` and `envelope` exclude"]),
        ("within = '@syslog'\nrecord = 'line'", "", &["`within` and `record` exclude"]),
        ("message = 'text'", "", &["there is no field `text`"]),
    ] {
        let error = open(&[("book.toml", book), ("a.toml", other)]).unwrap_err();
        assert!(words.iter().all(|words| error.contains(words)), "{book}\n{error}");
    }
}

#[test]
fn books_that_double_their_includes_are_refused_quickly() {
    let texts: Vec<_> = (0..15)
        .map(|n| (format!("{n}.toml"), format!("include = ['{0}.toml', '{0}.toml']", n + 1)))
        .collect();
    let files: Vec<_> = texts.iter().map(|it| (&*it.0, &*it.1)).chain([("15.toml", "")]).collect();
    assert!(open(&files).unwrap_err().contains("at most 256 others"));
}

#[test]
fn the_outer_fields_lead_and_inner_values_replace_them() {
    let outer = kind("Long", "<level:word> <tags:word,...> <host:word>: <message>")
        + &kind("Short", "<host:word>: <message>")
        + &kind("Mark", "mark <n:u8>");
    let inner = format!("within = 'outer.toml'\n{}", kind("Sent", "sent <n:u32>[ via <host>]"));
    let book = open(&[("book.toml", &inner), ("outer.toml", &outer)]).unwrap();
    let fields = book.kinds()[0].fields().iter().map(|field| (field.name(), field.is_optional()));
    let expected =
        [("level", true), ("tags", false), ("host", false), ("message", false), ("n", false)];
    assert_eq!(fields.collect::<Vec<_>>(), expected);
    let cases = [
        (
            "warn a,b gate: sent 3",
            json!(["Sent", {"level": "warn", "tags": ["a", "b"], "host": "gate", "message": "sent 3", "n": 3}]),
        ),
        (
            "gate: sent 4 via hub",
            json!(["Sent", {"level": null, "tags": [], "host": "hub", "message": "sent 4 via hub", "n": 4}]),
        ),
        ("gate: sent -1", json!(["Short", {"host": "gate", "message": "sent -1"}])),
        ("mark 7", json!(["Mark", {"n": 7}])),
    ];
    // One vector for all, as the command has it.
    let mut values = Vec::new();
    for (line, expected) in cases.iter().chain(&cases) {
        assert_eq!(record(&book, line), *expected);
        let found = book.parse_into(line, &mut values).unwrap();
        assert_eq!(values, book.parse(line).unwrap().into_values());
        assert!(book.field_order(found.rule).iter().all(|field| *field < values.len()));
    }
    assert!(book.parse("odd").is_err() && book.message_mismatch("gate: sent 3").is_none());
    assert!(book.message_mismatch("gate: sent x").unwrap().to_string().contains("column 6"));

    let log: String = cases.iter().map(|case| format!("{}\n", case.0)).collect();
    let answer =
        Query::new().by("host").run(&book, Logs::from_reader("-", std::io::Cursor::new(log)));
    let hosts = answer.unwrap().to_table();
    assert_eq!(
        json!([hosts.column("host"), hosts.column("count")]),
        json!([["gate", "hub"], [2, 1]])
    );
}

#[test]
fn a_message_is_found_in_json_through_three_layers_and_with_escapes() {
    let middle = format!("within = '@syslog'\n{}", kind("Event", "<event:json>"));
    let inner = format!(
        "within = 'middle.toml'\nmessage = 'event.text'\n{}",
        kind("Said", "said <what:quoted>")
    );
    let book = open(&[("book.toml", &inner), ("middle.toml", &middle)]).unwrap();
    let row = |message: &str| record(&book, &format!("2026-03-04T10:00:01Z gate app: {message}"));
    let said = row(r#"{"text":"said \"caf\u00e9\""}"#);
    assert_eq!(json!([said[0], said[1]["host"], said[1]["what"]]), json!(["Said", "gate", "café"]));
    assert_eq!([&row(r#"{"text":7}"#)[0], &row("plain")[0]], ["Event", "Message"]);

    let usual =
        Book::from_toml(&format!("within = '@logfmt'\n{}", kind("Up", "up <n:u8>"))).unwrap();
    assert_eq!(record(&usual, r#"level=info msg="up 3""#)[1]["n"], 3);
}

#[test]
fn the_outer_book_frames_the_records_and_takes_the_options() {
    let text = format!("within = '@syslog'\n{}", kind("Crash", r"crashed\n<trace>"));
    let book = Book::from_toml(&text).unwrap().as_of(statistician::jiff::civil::date(2020, 6, 1));
    assert_eq!(*book.framing(), Framing::Indented);
    let log = "Mar  4 10:00:01 gate app: crashed\n  at main\n";
    let mut lines = Lines::new(log.as_bytes()).framed_by(&book);
    let crash = record(&book, lines.next_line().unwrap().unwrap().text());
    assert_eq!([&crash[1]["time"], &crash[1]["trace"]], ["2020-03-04T10:00:01Z", "at main"]);
    assert_eq!(*book.clone().with_framing(Framing::Line).unwrap().framing(), Framing::Line);

    let book = book.with_container_fields().unwrap();
    let wrapped: String =
        log.lines().map(|line| format!("2026-01-01T00:00:00Z stderr F {line}\n")).collect();
    let mut lines = InputOptions::new().container(true).read(wrapped.as_bytes()).framed_by(&book);
    let mut values = Vec::new();
    let found = book.parse_line_into(lines.next_line().unwrap().unwrap(), &mut values).unwrap();
    let row = statistician::Row::new(book.kinds()[found.kind].names(), values).unwrap();
    let shown = ["_stream", "time", "trace"].map(|name| row[name].to_string());
    assert_eq!(shown, ["stderr", "2020-03-04T10:00:01Z", "at main"]);
}

#[test]
fn check_explains_an_example_whose_message_is_not_taken() {
    let text = format!(
        "within = '@syslog'\n{}examples = ['Mar  4 10:00:01 gate app: up x']",
        kind("Up", "up <n:u8>")
    );
    let faults = Book::from_toml(&text).unwrap().check();
    assert!(
        faults.len() == 1 && faults[0].message().contains("no kind takes the message"),
        "{faults:?}"
    );
}
