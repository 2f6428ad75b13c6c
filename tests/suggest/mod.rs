//! Drafting rules.

mod corpus;
mod fields;
mod grouping;
mod headers;
mod measures;
mod random;
mod records;
mod rust;
mod simulator;
mod stock;

use statistician::suggest::{Draft, Drafter, draft};
use statistician::{Book, Reportable, Reporter};

use measures::{draft_without_stock, lines_taken};

/// The drafted book, which must pass `check` and take every line.
fn book_for(draft: &Draft, lines: &[impl AsRef<str>]) -> Book {
    let toml = draft.to_toml();
    let book = Book::from_toml(&toml).unwrap_or_else(|error| panic!("{error}\n{toml}"));
    assert_eq!(book.check(), [], "{toml}");
    let lines: Vec<&str> = lines.iter().map(AsRef::as_ref).collect();
    let total =
        lines.iter().flat_map(|line| line.lines()).filter(|it| !it.trim().is_empty()).count();
    assert_eq!(lines_taken(&book, &lines, |_| true), total, "{lines:#?}\n{toml}");
    book
}

fn rules(lines: &[&str]) -> Vec<String> {
    book_for(&draft_without_stock(lines), lines).rules().iter().map(String::from).collect()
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
rules = ['disk \[<disk>\] is full']
examples = ['disk [sda1] is full']
";
    assert_eq!(
        draft(["disk [sda1] is full", "", "disk [sda2] is full"]).to_toml(),
        expected.replace("'DiskFull'", "\"DiskFull\"")
    );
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
        ("ClosedPort2", Some("closed port <closed_port:u32>"))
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
