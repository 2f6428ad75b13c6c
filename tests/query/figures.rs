//! The figures that `show` names, and the order and the tests of groups.

use std::collections::BTreeMap;
use std::time::Duration;

use statistician::query::QueryWarning;
use statistician::{Book, Query};

use super::{lines, logs_of, run};

const RULE: &str = "<at:time(%R)> <user> <status:u16> <took?:duration>";
const LOG: &str = "10:00 ada 200 1s\n10:10 bo 500 -\n10:20 ada 502 3s\n12:30 ada 200 2s\n";

fn rows(query: Query) -> Vec<String> {
    lines(&run(&query, &Book::from_lines(RULE).unwrap(), LOG))
}

#[test]
fn groups_are_tested_and_sorted_by_keys_and_figures() {
    let by_user = || Query::new().by("user");
    let hourly = || Query::new().every(Duration::from_hours(1));
    let cases: [(Query, &[&str]); 11] = [
        (
            by_user().show("user, first(took), last(status), max(at)-min(at)"),
            &["ada 1 200 9000", "bo  500 0"],
        ),
        (
            by_user().show("rate(status>=500) as bad").sort("bad"),
            &["bo 1", "ada 0.3333333333333333"],
        ),
        (by_user().having("rate(status>=500)<50% and sum(took)>5s"), &["ada 3"]),
        (by_user().sort("max(took)").reverse(), &["ada 3", "bo 1"]),
        (by_user().reverse().top(1), &["bo 1"]),
        (by_user().sort("user"), &["bo 1", "ada 3"]),
        (by_user().of("took").show("p50, mean*2").having("user=ada"), &["ada 2 4"]),
        (
            Query::new().by("status/100>4 as bad").show("distinct(user)").having("bad=true"),
            &["true 2"],
        ),
        (hourly().show("count, max(took)"), &["10:00:00 3 3", "11:00:00 0 ", "12:00:00 1 2"]),
        (hourly().sort("count").reverse(), &["12:00:00 1", "10:00:00 3"]),
        (
            by_user().gap(Duration::from_mins(30)).sort("start").reverse(),
            &["ada 10:00:00 10:20:00 2", "bo 10:10:00 10:10:00 1", "ada 12:30:00 12:30:00 1"],
        ),
    ];
    for (query, expected) in cases {
        assert_eq!(rows(query.clone()), expected, "{query:?}");
    }
}

#[test]
fn an_answer_fails_on_a_threshold_or_on_silence() {
    let book = Book::from_lines(RULE).unwrap();
    let fails = |query: Query, log: &str| !run(&query, &book, log).failures().is_empty();
    let dead = || Query::new().fail_if("count=0");
    assert!(fails(dead(), "") && fails(dead().since("13:00"), LOG) && !fails(dead(), LOG));
    assert!(fails(dead().every(Duration::from_hours(1)), LOG) && !fails(dead().by("user"), ""));
    assert!(fails(Query::new().by("user").top(1).fail_if("rate(status>=500)>50%"), LOG));

    let json = Book::stock("json").unwrap();
    let until =
        |time: &str| dead().every(Duration::from_mins(10)).until(format!("2025-03-04T{time}Z"));
    let is_silent = |query: Query| {
        !run(&query, &json, "{\"ts\":\"2025-03-04T10:01:00Z\"}\n").failures().is_empty()
    };
    assert_eq!(["10:19", "10:20"].map(until).map(is_silent), [false, true]);
    for test in ["rate(stauts>=500)>1%", "p95(took)>1s", "max(tok)>1"] {
        assert!(
            Query::new()
                .fail_if(test)
                .run(&json, logs_of("{\"status\":500,\"took\":2}\n"))
                .is_err()
        );
    }
}

#[test]
fn what_the_figures_leave_out_is_said() {
    let (json, log) = (
        Book::stock("json").unwrap(),
        "{\"ts\":1741089601,\"n\":1}\n{\"ts\":1741082401,\"n\":\"many\"}\n{}\n",
    );
    let warnings =
        run(&Query::new().gap(Duration::from_mins(1)).show("sum(n)"), &json, log).warnings();
    assert!(matches!(
        warnings[..],
        [QueryWarning::Untimed(1), QueryWarning::OutOfOrder(1), QueryWarning::NotNumbers(_, 1)]
    ));
}

#[test]
fn figures_agree_with_a_plain_computation_on_any_number_of_threads() {
    let records =
        Vec::from_iter((0..30_000_u64).map(|n| (n % 7, n * 2_654_435_761 % 9973, n % 11 == 0)));
    let line = |(pod, ms, bad): &(u64, u64, bool)| {
        format!("{{\"pod\":\"p{pod}\",\"x\":{{\"ms\":{ms}}},\"bad\":{bad}}}\n")
    };
    let log: String = records.iter().map(line).collect();
    let query = Query::new().by("pod").sort("pod").reverse();
    let query = query.show(
        "count(bad=true), sum(x.ms), min(x.ms), first(x.ms), last(x.ms), mean(x.ms), p99.9(x.ms)",
    );
    let book = Book::stock("json").unwrap();
    let [one, three] =
        [1, 3].map(|threads| query.run(&book, logs_of(&log).threads(threads)).unwrap());
    assert_eq!(one.to_table(), three.to_table());

    let mut groups: BTreeMap<u64, Vec<(u64, bool)>> = BTreeMap::new();
    records.iter().for_each(|(pod, ms, bad)| groups.entry(*pod).or_default().push((*ms, *bad)));
    assert_eq!(one.group_count(), groups.len());
    for (row, group) in one.rows().zip(groups.values()) {
        let mut times = Vec::from_iter(group.iter().map(|it| it.0 as f64));
        let (first, last, sum) = (times[0], times[times.len() - 1], times.iter().sum::<f64>());
        times.sort_by(f64::total_cmp);
        let figures = Vec::from_iter(row.values()[1..].iter().map(|it| it.as_f64().unwrap()));
        let bad = group.iter().filter(|it| it.1).count() as f64;
        assert_eq!(figures[..6], [bad, sum, times[0], first, last, sum / times.len() as f64]);
        let tail = times[(times.len() as f64 * 0.999).ceil() as usize - 1];
        assert!((figures[6] / tail - 1.0).abs() < 0.01);
    }
}
