//! No line is swallowed by the record before it, and no continuation is cut off from it.

use proptest::sample::select;
use statistician::formats::Format;
use statistician::{Book, Lines};

use super::{examples, rule_formats};
use crate::support::useful_cases;

/// Lines with a level or a layout that no format knows.
const UNKNOWN: [&str; 9] = [
    "2026-12-20 21:07:50,384 AUDIT order 17 was changed",
    "2026-12-20T21:07:50Z [shop] order 17 was changed",
    "21:08:03.092 [main] AUDIT com.example.Shop - order 17 was changed",
    "[main] AUDIT com.example.Shop - order 17 was changed",
    "[2026-12-20T21:07:51Z AUDIT shop] order 17 was changed",
    "AUDIT:shop:order 17 was changed",
    "A1220 21:07:50.619642     812 main.go:25] order 17 was changed",
    "2026-12-20 21:07:29.192 UTC [9] AUDIT:  order 17 was changed",
    "12/20/2026 21:07:50 order 17 was changed",
];

/// The number of lines of each record.
fn line_counts(book: &Book, log: &str) -> Vec<u64> {
    let (mut records, mut counts) = (Lines::new(log.as_bytes()).framed_by(book), Vec::new());
    while let Some(record) = records.next_line().unwrap() {
        counts.push(record.line_count());
    }
    counts
}

/// The records of a format, less its banners and what has no header at all.
fn records(format: &Format) -> Vec<String> {
    let is_record = |(kind, text): &(String, String)| {
        !["Logo", "Header"].contains(&&**kind)
            && !["Proxy ", "mariadbd", "shop.db - ", "{\n"].iter().any(|it| text.starts_with(it))
    };
    examples(format).into_iter().filter(is_record).map(|example| example.1).collect()
}

#[test]
fn a_line_of_another_format_or_with_an_unknown_level_joins_no_record() {
    let hosts: Vec<(Book, String)> = rule_formats()
        .flat_map(|format| examples(format).into_iter().map(|it| (format.book(), it.1)))
        .filter(|host| !host.1.starts_with(' '))
        .collect();
    let first_line = |text: String| text.lines().next().unwrap().to_owned();
    let mut guests: Vec<String> = rule_formats().flat_map(records).map(first_line).collect();
    guests.extend(UNKNOWN.map(String::from));
    let inputs = (select(hosts), select(guests));
    let joining = useful_cases(4000, inputs, |((book, record), guest)| {
        let counts = line_counts(&book, &format!("{record}\n{guest}\n"));
        assert_eq!(counts, [record.lines().count() as u64, 1], "{record}\n{guest}");
        usize::from(line_counts(&book, &format!("{record}\n\tat last\n")).len() == 1)
    });
    assert!(joining > 2000, "{joining}");
}

#[test]
fn what_can_be_a_continuation_joins() {
    let later_lines = [
        "java.lang.IllegalStateException: no order since 2026-12-20 21:07:50",
        "Caused by: java.sql.SQLException: ERROR: duplicate key",
        "\tERROR:  pasted from a ticket",
        "\t2020-01-01 00:00:00 UTC [1] FATAL:  also pasted",
        "Traceback (most recent call last):",
        "ValueError: time data '2026-12-20 21:07:50' does not match",
        "DETAIL: Key (id)=(17) already exists.",
        "ERROR: 1064 You have an error in your SQL syntax",
        "[SQL: INSERT INTO orders VALUES (17)]",
        "goroutine 1 [running]:",
        "WHERE placed > '2026-12-20 21:07:50'",
        "VALUES (17, '2026-12-20 21:07:50'),",
        "total=3, paid=1",
        "Compiled by ada on 2026-12-20 21:07:50",
        "}",
    ];
    for name in ["java", "rust", "postgresql", "mysql-slow", "go", "generic"] {
        let format: Format = name.parse().unwrap();
        let log = format!("{}\n{}\n", format.example(), later_lines.join("\n"));
        assert_eq!(line_counts(&format.book(), &log).len(), 1, "{name}");
    }
}

#[test]
fn a_part_through_syslog_joins_only_its_own_message() {
    let line =
        |pid: u32, part: &str| format!("Mar  4 10:00:01 db1 postgres[{pid}]: [{part}] LOG:  a\n");
    let log = [line(7, "8-1"), line(7, "8-2"), line(7, "8-3"), line(9, "8-2"), line(9, "9-1")];
    assert_eq!(line_counts(&Book::stock("postgresql").unwrap(), &log.concat()), [3, 1, 1]);
}

#[test]
fn a_rule_of_several_lines_keeps_its_second() {
    let java = "Dec 20, 2026 9:08:04 PM a.B run\nSEVERE: failed\nSEVERE: of another program\n";
    assert_eq!(line_counts(&Book::stock("java").unwrap(), java), [2, 1]);
    let (time, user) = ("# Time: 261220 21:07:36\n", "# User@Host: a[a] @ b []\n");
    let slow = [time, user, "select 1;\n", user, user, time, time].concat();
    assert_eq!(line_counts(&Book::stock("mysql-slow").unwrap(), &slow), [3, 1, 1, 1, 1]);
}
