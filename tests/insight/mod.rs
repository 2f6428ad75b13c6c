//! Patterns, and what changed in a log.

mod traffic;

use statistician::insight::{Diff, Direction, Split, Survey};
use statistician::{Book, Level, Query, Value};

use crate::query::logs_of;
use traffic::{CAUSES, Cause, log};

const RECORDS: usize = 3000;

fn diff_of(log: &str, split: Split) -> Diff {
    let survey = Survey::for_diff(&Query::new(), &Book::stock("logfmt").unwrap(), split).unwrap();
    survey.run(logs_of(log)).unwrap().diff()
}

fn patterns_of(book: &Book, log: &str) -> Vec<(String, u64)> {
    let survey = Survey::for_patterns(&Query::new(), book).unwrap().run(logs_of(log)).unwrap();
    survey.patterns().into_iter().map(|it| (it.text, it.count)).collect()
}

#[test]
#[ignore = "reads 60 logs"]
fn the_cause_of_an_incident_is_among_the_first_three_changes() {
    let (mut missed, mut on_time) = (Vec::new(), 0);
    for (seed, cause) in (1000..).zip(CAUSES.repeat(4)) {
        let (text, onset) = log(seed, RECORDS, Some(cause));
        let diff = diff_of(&text, Split::Greatest);
        missed.extend(
            (!diff.changes.iter().take(3).any(|it| cause.is_shown_by(it))).then_some((seed, cause)),
        );
        on_time += usize::from(
            matches!(diff.at, Value::Timestamp(at) if at.as_second().abs_diff(onset) <= 180),
        );
    }
    println!("of 60 incidents, missed {missed:?}; {on_time} timed within three minutes");
    assert!(missed.len() <= 3 && on_time >= 45);
}

#[test]
#[ignore = "reads 100 logs"]
fn few_quiet_logs_show_any_change() {
    let first_change = |seed| {
        Some((
            seed,
            diff_of(&log(seed, RECORDS, None).0, Split::Greatest).changes.into_iter().next()?,
        ))
    };
    let alarms: Vec<_> = (0..100).filter_map(first_change).collect();
    println!("{} of 100 quiet logs show a change: {alarms:?}", alarms.len());
    assert!(alarms.len() <= 5);
}

#[test]
fn a_pattern_and_its_level_are_one_change_with_exact_counts() {
    let (text, onset) = log(1, RECORDS, Some(Cause::MoreOfMessage));
    let at = statistician::jiff::Timestamp::from_second(onset).unwrap();
    let diff = diff_of(&text, Split::At(at.to_string()));
    let change = &diff.changes[0];
    assert!(diff.changes.iter().all(|it| it.field != "level"), "{diff:#?}");
    let is_before = |line: &&str| line[3..13].parse::<i64>().unwrap() < onset;
    let (before, after): (Vec<&str>, Vec<&str>) =
        text.lines().filter(|line| line.contains("retrying")).partition(is_before);
    assert_eq!(
        (change.figures, change.level),
        ([before.len() as f64, after.len() as f64], Some(Level::Warn))
    );
    assert_eq!((diff.at, &change.with[..]), (at.into(), &[("level".into(), "warn".into())][..]));
}

#[test]
fn a_test_parts_the_records_and_its_own_fields_are_left_out() {
    let line = |n: usize| {
        format!("status={} pod=p{} region=r{}\n", if n % 12 == 1 { 502 } else { 200 }, n % 4, n % 5)
    };
    let diff = diff_of(&(0..1200).map(line).collect::<String>(), Split::When("status>=500".into()));
    let changes =
        Vec::from_iter(diff.changes.iter().map(|it| (it.direction, &*it.field, &*it.value)));
    assert_eq!((diff.records, changes), ([1100, 100], vec![(Direction::More, "pod", "p1")]));
}

#[test]
fn what_has_come_is_shown_and_not_what_it_has_displaced() {
    for (before, after, expected) in [
        ("msg=done", "msg='db refused'", (Direction::New, "_pattern", "db refused")),
        ("msg=done v=1", "msg=done v=2", (Direction::New, "v", "2")),
        ("msg=done took=N.5ms", "msg=done", (Direction::Gone, "took", "*")),
        ("msg=done", "msg=done err_id=N", (Direction::New, "err_id", "*")),
        (
            "msg='link of port N is now up'",
            "msg='link of port N is now down'",
            (Direction::New, "_pattern", "link of port * is now down"),
        ),
    ] {
        let line = |n: usize| {
            if n < 499 { before } else { after }.replace('N', &(n * 37 % 701).to_string()) + "\n"
        };
        let diff = diff_of(&(0..600).map(line).collect::<String>(), Split::Greatest);
        let changes =
            Vec::from_iter(diff.changes.iter().map(|it| (it.direction, &*it.field, &*it.value)));
        assert_eq!((diff.line.map(|it| it / 10), changes), (Some(50), vec![expected]));
    }
}

#[test]
fn a_new_shape_of_query_is_found_in_a_short_log() {
    let line = |n: usize| {
        let table = if n > 30 && !n.is_multiple_of(4) { "scores" } else { "users" };
        format!("msg=ran sql='SELECT * FROM {table} WHERE id = {n}'\n")
    };
    let diff = diff_of(&(0..75).map(line).collect::<String>(), Split::Greatest);
    let first = &diff.changes[0];
    assert_eq!(
        (first.direction, &*first.value),
        (Direction::New, "SELECT * FROM scores WHERE id = *")
    );
}

#[test]
fn the_results_do_not_depend_on_the_threads() {
    let (text, book) = (log(2, 6000, Some(Cause::NewRoute)).0, Book::stock("logfmt").unwrap());
    let [one, three] = [1, 3].map(|threads| {
        let survey = Survey::for_report(&Query::new(), &book)
            .unwrap()
            .run(logs_of(&text).threads(threads))
            .unwrap();
        format!("{:?}", (survey.diff(), survey.patterns(), survey.chapters()))
    });
    assert!(one == three && one.contains("/export/*"));
}

#[test]
fn a_stack_trace_counts_by_its_first_line_and_its_exception() {
    let record = |n: u32, class: &str| {
        format!(
            "2025-03-04 10:00:0{n},000 ERROR [main] a.B - order {n} failed\njava.lang.{class}: at {n}\n\tat a.B.c{n}(B.java:{n})\n"
        )
    };
    let log = [
        record(1, "StackOverflowError"),
        record(2, "NullPointerException"),
        record(3, "NullPointerException"),
    ]
    .concat();
    let expected = [
        ("order * failed | java.lang.NullPointerException: at *".into(), 2),
        ("order * failed | java.lang.StackOverflowError: at *".into(), 1),
    ];
    assert_eq!(patterns_of(&Book::stock("java").unwrap(), &log), expected);
}

#[test]
fn the_header_of_an_outer_book_is_no_part_of_a_pattern() {
    let log = "Mar  1 10:00:00 alpha sshd[1]: Invalid user ada from 192.0.2.1\n\
               Mar  1 10:00:01 beta sshd[2]: Invalid user ada from 192.0.2.2\n";
    let patterns = patterns_of(&Book::stock("auth").unwrap(), log);
    assert!(
        matches!(&patterns[..], [(text, 2)] if text.starts_with("Invalid user ")),
        "{patterns:?}"
    );
}

#[test]
fn a_rare_message_is_still_seen_after_a_flood_of_names() {
    let name = |n: usize| {
        String::from_iter(format!("{n:05}").bytes().map(|digit| char::from(digit - b'0' + b'k')))
    };
    let log: String = (0..25_000)
        .map(|n| format!("session opened for user {} on the console\n", name(n)))
        .collect();
    let patterns =
        patterns_of(&Book::from_lines("<message>").unwrap(), &(log + "the disk is on fire\n"));
    assert_eq!(
        patterns,
        [
            ("session opened for user * on the console".into(), 25_000),
            ("the disk is on fire".into(), 1)
        ]
    );
}
