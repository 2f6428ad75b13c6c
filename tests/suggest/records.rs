//! Drafts of logs whose records have several lines.

use statistician::suggest::Drafter;
use statistician::{Book, Framing};

use super::measures::draft_without_stock as draft;
use super::{book_for, extend};

const UP: &str = "2024-03-01T10:00:00Z INFO up";
const FAILURE: [&str; 4] = [
    "2024-03-01T10:00:01Z ERROR job 7 failed",
    "java.io.IOException: full",
    "\tat a.B.c(B.java:7)",
    "Caused by: a.Full",
];

#[test]
fn a_stack_trace_joins_its_record_however_late_it_comes() {
    for before in [1, 1500] {
        let lines = [&vec![UP; before][..], &FAILURE, &[UP]].concat();
        let book = book_for(&draft(&lines), &lines);
        assert_eq!((book.framing(), book.kinds().len()), (&Framing::Matched, 2));
        let record = FAILURE.join("\n");
        assert_eq!(book.parse(&record).unwrap()["trace"].to_string(), FAILURE[1..].join("\n"));
    }
}

#[test]
fn lines_before_the_first_header_are_not_lost() {
    let lines = [&["Starting", UP, UP][..], &FAILURE].concat();
    assert_eq!(book_for(&draft(&lines), &lines).framing(), &Framing::Indented);
    let lines = [&FAILURE[2..], &[UP], &FAILURE].concat();
    assert_eq!(book_for(&draft(&lines), &lines).framing(), &Framing::Line);
}

#[test]
fn a_given_record_is_kept() {
    let by_line = extend("record = 'line'", &FAILURE);
    assert_eq!(book_for(&by_line, &FAILURE).kinds().len(), 4);

    let given = Book::from_lines("up").unwrap().with_framing(Framing::Indented).unwrap();
    let mut drafter = Drafter::extending(&given);
    drafter.add("eth0:\n  mtu 1500");
    let draft = drafter.finish();
    assert!(draft.to_rust().contains("#[reportable(record = \"indented\")]"));
    let book = book_for(&draft, &["up", "eth0:", "  mtu 1500"]);
    assert_eq!(book.parse("eth0:\n  mtu 9000").unwrap()["details"].as_str(), Some("mtu 9000"));
}

#[test]
fn a_message_need_not_end_its_record() {
    let given = Book::from_toml("record = 'indented'\nenvelope = '\"<message>\" <_>'").unwrap();
    let mut drafter = Drafter::extending(&given);
    drafter.add("\"a\n b\" é b");
    let book = Book::from_toml(&drafter.finish().to_toml()).unwrap();
    assert_eq!(book.check(), []);
    assert_eq!(book.parse("\"a\n b\" é b").unwrap()["details"], "b");
}

#[test]
fn a_carriage_return_within_a_line_is_text() {
    let line = "[a] é\r2024-03-01 10:00:00 up now";
    assert!(Book::from_toml(&draft(&[line]).to_toml()).unwrap().parse(line).is_ok());
}
