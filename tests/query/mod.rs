//! `Query` from a program.

mod expressions;
mod figures;
mod json;
mod listings;

use std::io::Cursor;
use std::time::Duration;

use statistician::jiff::tz::TimeZone;
use statistician::query::{Answer, QueryWarning, Role, Unit};
use statistician::{Book, Logs, Query};

const RULES: &str = "<at:time> <path> <status:u16> in <took:duration>\nup <n:u8>";
const LOG: &str = "\
2024-03-01T10:00:00Z /pay 200 in 1s
2024-03-01T22:30:00Z /pay 502 in 3s
up 1
odd
2024-03-04T23:30:00Z / 200 in 20ms
";

fn run(query: &Query, book: &Book, log: &str) -> Answer {
    query.run(book, logs_of(log)).unwrap()
}

pub fn logs_of(log: &str) -> Logs {
    Logs::from_reader("log", Cursor::new(log.to_owned()))
}

/// The first column of a listing, as text.
fn listed(query: Query, rule: &str, log: &str) -> Vec<String> {
    let listing =
        query.list(&Book::from_lines(rule).unwrap()).unwrap_or_else(|error| panic!("{error}"));
    let (table, _) = listing.run(logs_of(log)).unwrap_or_else(|error| panic!("{error}"));
    table.column(0).unwrap().iter().map(ToString::to_string).collect()
}

fn lines(answer: &Answer) -> Vec<String> {
    let cells = |row: statistician::query::AnswerRow<'_>| {
        row.values().iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
    };
    answer.rows().map(cells).collect()
}

#[test]
fn logs_and_rows_give_the_same_table() {
    let book = Book::from_lines(RULES).unwrap();
    let query = Query::new().by("path").of("took").distinct("status").rate("status>=500");
    let (answer, mut by_rows) = (run(&query, &book, LOG), query.start(&book).unwrap());
    LOG.lines().flat_map(|line| book.parse(line)).for_each(|row| by_rows.add(&row).unwrap());
    assert_eq!(answer.to_table(), by_rows.to_table());

    let pay = answer.to_table().row(0).unwrap();
    let shown = ["path", "count", "sum", "max", "distinct", "rate"].map(|it| pay[it].to_string());
    assert_eq!(shown, ["/pay", "2", "4", "3", "2", "0.5"]);
    let sum = answer.columns().into_iter().find(|column| column.role == Role::Sum).unwrap();
    assert_eq!(sum.unit, Unit::Seconds);
    assert!(matches!(
        answer.warnings()[..],
        [QueryWarning::Unmatched(1), QueryWarning::LeftOut(1)]
    ));
}

#[test]
fn bounds_and_steps_go_by_the_zone_of_the_book() {
    let book = Book::from_lines(RULES).unwrap().zone(TimeZone::get("Europe/Berlin").unwrap());
    let query = Query::new().every(Duration::from_hours(24)).since("2024-03-01T11:30");
    assert!(query.compares_times(&book) && !Query::new().by("at").compares_times(&book));
    let answer = run(&query, &book, LOG);
    assert_eq!(lines(&answer), ["2024-02-29T23:00:00Z 1", "2024-03-04T23:00:00Z 1"]);
    let rows: Vec<_> = answer.rows().collect();
    assert_eq!(rows[0].steps_until(&rows[1]).len(), 3);
}

#[test]
fn a_query_that_does_not_fit_is_refused_before_any_reading() {
    let book = Book::from_lines(RULES).unwrap();
    for (query, words) in [
        (Query::new().by("pth"), "did you mean `path`?"),
        (Query::new().of("path"), "needs a number"),
        (Query::new().kind("rule7"), "there is no kind `rule7`"),
        (Query::new().filter("status>x"), "--where: `status` is u16"),
        (Query::new().every(Duration::ZERO), "longer than zero"),
    ] {
        let error = query.start(&book).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let foreign = Book::from_lines("<x>").unwrap().parse("x").unwrap();
    assert!(Query::new().start(&book).unwrap().add(&foreign).is_err());
    assert_eq!(run(&Query::new().every(Duration::MAX), &book, LOG).total(), 3);
}

#[test]
fn a_key_with_the_name_of_a_figure_has_a_label_of_its_own() {
    let book = Book::from_lines("<count:u8>").unwrap();
    let table = run(&Query::new().by("count"), &book, "7\n7\n").to_table();
    assert_eq!(table.names().iter().collect::<Vec<_>>(), ["group.count", "count"]);
}

#[test]
fn an_overview_profiles_the_records_that_the_query_keeps() {
    let book = Book::from_lines(RULES).unwrap();
    let mut overview = Query::new().filter("path=/pay").overview(&book).unwrap();
    let mut logs = Logs::from_reader("log", LOG.as_bytes());
    overview.read(&mut logs, |_, _| Ok::<_, statistician::query::QueryError>(())).unwrap();
    assert_eq!((overview.seen(), overview.envelope().count()), (4, 2));
    let [at, path, _, took] = overview.kinds()[0].profiles() else { panic!() };
    assert_eq!(at.range().unwrap()[1].to_string(), "2024-03-01T22:30:00Z");
    assert_eq!((path.distinct().unwrap().value, took.summary().unwrap().mean()), (1, Some(2.0)));
}

#[test]
fn long_whole_numbers_stay_apart_in_groups_and_tests() {
    let long = "1".repeat(45);
    for stem in
        ["1844674407370955161", "-1844674407370955161", &long[..38], &long, &format!("-{long}")]
    {
        for (book, line) in
            [("json", r#"{"id":N}"#), ("json", r#"{"id":"N"}"#), ("logfmt", "id=N a=b")]
        {
            let book = Book::stock(book).unwrap();
            let log =
                [7, 8, 8].map(|last| line.replace('N', &format!("{stem}{last}")) + "\n").concat();
            let answer = run(&Query::new().by("fields.id"), &book, &log);
            assert_eq!(lines(&answer), [format!("{stem}8 2"), format!("{stem}7 1")]);
            let count = |sign| {
                run(&Query::new().filter(format!("fields.id{sign}{stem}7")), &book, &log).total()
            };
            let expected = if stem.starts_with('-') { [1, 2, 0, 2] } else { [1, 2, 2, 0] };
            assert_eq!(["=", "!=", ">", "<"].map(count), expected, "{log}");
        }
    }
}
