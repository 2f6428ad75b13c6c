//! Drafting rules.

mod corpus;
mod measures;
mod rust;

use proptest::prelude::*;
use proptest::sample::select;
use statistician::suggest::{Draft, Drafter, draft};
use statistician::{Book, Reportable, Reporter};

use crate::support::seeded;

/// The drafted book, which must pass `check` and take every line.
fn book_for(draft: &Draft, lines: &[impl AsRef<str>]) -> Book {
    let toml = draft.to_toml();
    let book = Book::from_toml(&toml).unwrap_or_else(|error| panic!("{error}\n{toml}"));
    assert_eq!(book.check(), [], "{toml}");
    for line in lines.iter().map(AsRef::as_ref).filter(|line| !line.trim().is_empty()) {
        assert!(book.parse(line).is_ok(), "{line:?}\n{toml}");
    }
    book
}

fn rules(lines: &[&str]) -> Vec<String> {
    book_for(&draft(lines), lines).rules().iter().map(String::from).collect()
}

fn extend(book: &str, lines: &[impl AsRef<str>]) -> Draft {
    let mut drafter = Drafter::extending(&Book::from_toml(book).unwrap());
    lines.iter().for_each(|line| drafter.add(line.as_ref()));
    drafter.finish()
}

#[test]
fn a_kind_has_a_name_a_count_and_an_example() {
    let expected = r"# 2 lines
[[kind]]
name = 'DiskFull'
rules = ['disk \[sda<sda:u32>\] is full']
examples = ['disk [sda1] is full']
";
    assert_eq!(
        draft(["disk [sda1] is full", "", "disk [sda2] is full"]).to_toml(),
        expected.replace("'DiskFull'", "\"DiskFull\"")
    );
}

#[test]
fn fields_are_typed_and_named_from_their_context() {
    let cases: [(&[&str], &str); 15] = [
        (&["bound to port 22", "bound to port 8080"], "bound to port <port:u32>"),
        (&["login user=ada ok=true", "login user=bo ok=false"], "login user=<user> ok=<ok:bool>"),
        (&["sent 1 byte", "sent 12,000,000 bytes"], "sent <bytes:u64> byte[s]"),
        (&["drift is -3", "drift is 4"], "drift is <number:i64>"),
        (&["query took 1.50ms", "query took 12.25ms"], "query took <took:f64>ms"),
        (&["call from 192.0.2.7:22", "call from 192.0.2.9:443"], "call from <ip:ip>:<port:u32>"),
        (&["job due 2024-03-01T10:00:00Z"], "job due <time:time>"),
        (&["runs version 3.10", "runs version 3.11"], "runs version <version>"),
        (&["peer 192.0.2.7:22 user=ada"], "peer <ip:ip>:<port:u32> user=<user>"),
        (&["page size 12 sent", "page size - sent"], "page size <size?:u32> sent"),
        (&["lost db.example.com:5432", "lost web.example.com:80"], "lost <lost>:<number:u32>"),
        (
            &[r#"{"user":"a \"b\"","ok":true,"ms":3}"#, r#"{"user":"c","ok":false,"ms":4}"#],
            r#"{"user":"<user>","ok":<ok:bool>,"ms":<ms:u32>}"#,
        ),
        (&["agent code 007", "agent code 120"], "agent code <code>"),
        (&["runs version 1.10", "runs version 1.9"], "runs version <version>"),
        (&["set self=1 Self=2"], "set self=<self_2:u32> Self=<self_3:u32>"),
    ];
    for (lines, rule) in cases {
        assert_eq!(rules(lines), [rule]);
    }
}

#[test]
fn many_words_in_one_place_are_a_field_and_few_are_events() {
    assert_eq!(
        rules(&["hello ada again", "hello bo again", "hello cy again", "hello di again"]),
        ["hello <hello> again"]
    );
    assert_eq!(
        rules(&["the link is up", "the link is down"]),
        ["the link is down", "the link is up"]
    );
}

#[test]
fn a_phrase_becomes_optional_unless_it_denies() {
    assert_eq!(
        rules(&["job 1 done", "job 2 done with 3 errors"]),
        ["job <job:u32> done[ with <errors:u32> errors]"]
    );
    assert_eq!(rules(&["hit the big troll", "hit the troll"]), ["hit the[ big] troll"]);
    assert_eq!(rules(&["disk is ready", "disk is not ready"]).len(), 2);
}

#[test]
fn specific_rules_come_first() {
    assert_eq!(
        rules(&["got id1", "got a/b/c", "got id2 back at last"]),
        ["got id<id:u32> back at last", "got <got>"]
    );
}

#[test]
fn a_shared_header_becomes_the_envelope() {
    let cases = [
        (
            "Mar  3 09:12:01 gate sshd[812]: up",
            r"<time:time(%b %d %H:%M:%S%.f)> <host:word> <process:word>\[<pid:u32>\]: <message>",
        ),
        (
            "2024-03-01 10:00:00,123 WARN [main] a.B: up",
            r"<time:time(%Y-%m-%d %H:%M:%S,%3f)> <level:word> \[<context>\] <source:word>: <message>",
        ),
        ("2024-03-01T10:00:00Z|info|up", "<time:time>|<level>|<message>"),
        (
            "2024-03-01 10:00:00.123 UTC [77] LOG:  up",
            r"<time:time(%Y-%m-%d %H:%M:%S%.f)> <zone:word> \[<pid:u32>\] <level:word>: <message>",
        ),
        ("[ERROR] up", r"\[<level:word>\] <message>"),
    ];
    for (line, envelope) in cases {
        assert_eq!(book_for(&draft([line]), &[line]).envelope(), Some(envelope));
    }
}

#[test]
fn the_envelope_gives_way_to_later_lines() {
    let mut lines = vec!["2024-03-01 10:00:00 INFO up"; 1001];
    lines.extend(["    at Main.run(Main.java:7)", "2024-02-31 10:00:00 INFO up"]);
    let book = book_for(&draft(&lines), &lines);
    assert_eq!(book.parse(lines[1002]).unwrap()["time"].as_str(), Some("2024-02-31 10:00:00"));
}

#[test]
fn a_given_book_is_kept_with_its_comments() {
    let given = "# Mine.\nenvelope = '<port:u8>: <message>' # Header.\n\n[[kind]]\nname = 'ClosedPort'\nrules = ['up']";
    let draft = extend(given, &["1: up", "2: closed port 80", "no header"]);
    assert!(draft.to_toml().starts_with(given));
    assert_eq!((draft.len(), draft.outside_envelope()), (1, 1));
    let book = book_for(&draft, &["1: up", "2: closed port 80"]);
    assert_eq!(
        (book.kinds()[1].name(), book.rules().iter().nth(1)),
        ("ClosedPort2", Some("closed port <port_2:u32>"))
    );

    let inline = extend("kind = [{ name = 'Up', rules = ['up'] }]", &["down"]);
    assert_eq!(book_for(&inline, &["up", "down"]).kinds().len(), 2);
}

#[test]
fn the_unmatched_lines_of_a_reporter_can_be_drafted() {
    #[derive(Reportable)]
    #[rule("up")]
    struct Up;

    let mut reporter = Reporter::<Up>::new();
    reporter.parse("up\nlost 3 frames\nup");
    assert!(draft(reporter.unmatched()).to_rust().contains("LostFrame { frames: u32 },"));
}

#[test]
fn past_the_caps_every_line_still_matches() {
    let word = |n: usize| {
        n.to_string().bytes().map(|digit| char::from(digit - b'0' + b'k')).collect::<String>()
    };
    let mut lines: Vec<String> = (0..21_000).map(word).collect();
    lines.push((0..5000).map(|n| format!("k{n}=[{n}] ")).collect());
    assert_eq!(book_for(&draft(&lines), &lines).kinds().len(), 2001);
}

const PIECES: &[&str] = &[
    " ",
    " ",
    " ",
    " ",
    "\t",
    "a",
    "word",
    "Word",
    "points",
    "point",
    "with",
    "the",
    "1",
    "007",
    "-5",
    "1.5",
    "1,204",
    "99999999999999999999999",
    "1e999",
    "=",
    ":",
    ",",
    ".",
    "-",
    "[",
    "]",
    "<",
    ">",
    "(",
    ")",
    "\\",
    "\"",
    "\"#",
    "'",
    "'''",
    "|",
    "/",
    "é",
    "日",
    "\u{1b}",
    "\n",
    "\u{202e}",
    "192.0.2.7",
    "::1",
    "2024-02-29",
    "2023-02-29",
    "10:00:00",
    "INFO",
    "true",
    "http://a",
];

/// Lines that are variations of a few, so that they have something to be grouped by.
fn logs() -> impl Strategy<Value = Vec<String>> {
    let pieces = |most| prop::collection::vec(select(PIECES), 0..most);
    let edits = prop::collection::vec((0..3_usize, 0..14_usize, 0..3_usize, pieces(4)), 0..30);
    (
        select(&["", "", "10:00:00 INFO ", "[2024-02-29] 1 a[1]: "][..]),
        prop::collection::vec(pieces(14), 3),
        edits,
    )
        .prop_map(|(header, bases, edits)| {
            let line = |(base, at, cut, new): (usize, usize, usize, Vec<&str>)| {
                let mut line = [&[header][..], &bases[base]].concat();
                line.splice(at.min(line.len())..(at + cut).min(line.len()), new);
                line.concat()
            };
            edits.into_iter().map(line).collect()
        })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_lines_give_a_sound_book_that_takes_them_all(mut lines in logs(), noise in prop::collection::vec("(?s).{0,20}", 0..3)) {
        lines.extend(noise);
        book_for(&draft(&lines), &lines);
        prop_assert_eq!(draft(&lines).to_toml(), draft(&lines).to_toml());
    }
}
