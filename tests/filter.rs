//! Filters and paths.

use statistician::jiff::tz::{TimeZone, offset};
use statistician::jiff::{SignedDuration, Timestamp};
use statistician::{Book, Filter, FilterError};

/// The positions of the lines that pass, as in `"02"`.
fn passing(
    rules: &str,
    lines: &[&str],
    ask: impl Fn(Filter) -> Result<Filter, FilterError>,
) -> String {
    let book = Book::from_lines(rules).unwrap();
    let filter = ask(Filter::new(book.kinds())).unwrap();
    let passes = |(_, line): &(usize, &&str)| filter.passes_row(&book.parse(line).unwrap());
    lines.iter().enumerate().filter(passes).map(|(index, _)| index.to_string()).collect()
}

#[track_caller]
fn check(rules: &str, lines: &[&str], cases: &[(&str, &str)]) {
    for (test, expected) in cases {
        assert_eq!(passing(rules, lines, |filter| filter.and(test)), *expected, "{test}");
    }
}

#[test]
fn every_sign_compares_numbers_and_no_value_passes_only_an_empty_test() {
    check(
        "n <n?:i64>\nother",
        &["n 9", "n 10", "n 2,048", "n -", "other"],
        &[
            ("n=10", "1"),
            ("n==10", "1"),
            ("n != 10", "02"),
            ("n<10", "0"),
            ("n<=10", "01"),
            ("n>10", "2"),
            ("n>=10", "12"),
            ("n>9.5", "12"),
            ("n>-1", "012"),
            ("n=2KiB", "2"),
            ("n=2,048", "2"),
            ("n~^[12]0", "12"),
            ("n!~^1", "02"),
            ("n=", "34"),
            ("n!=", "012"),
            ("_kind=rule1", "4"),
        ],
    );
}

#[test]
fn a_value_is_read_in_the_type_of_its_field() {
    let (max, less) = (u128::MAX.to_string(), (u128::MAX - 1).to_string());
    check("<n:u128>", &["1", &less, &max], &[(&format!("n<{max}"), "01"), ("n>1", "12")]);
    check("<x:f32>", &["0.1", "1e3"], &[("x=0.1", "0"), ("x>=1000", "1")]);
    check(
        "<took:duration(ms)>",
        &["0", "250", "90000"],
        &[("took>250ms", "2"), ("took=1m30s", "2"), ("took>=0.25s", "12"), ("took>0", "12")],
    );
    check("<s:size>", &["1MB", "1MiB", "12"], &[("s>1MB", "1"), ("s<=1000000", "02")]);
    check("<b:bool>", &["true", "FALSE"], &[("b=false", "1"), ("b!=False", "0")]);
    check("<t:time(%T)>", &["09:29:59", "09:30:00"], &[("t>=09:30", "1")]);
    check(
        "<ip:ip>",
        &["10.1.2.3", "::ffff:10.0.0.1", "11.0.0.1", "2001:db8::1"],
        &[
            ("ip=10.0.0.0/8", "01"),
            ("ip!=10.0.0.0/8", "23"),
            ("ip=2001:db8::/32", "3"),
            ("ip=2001:0db8:0::1", "3"),
            ("ip=10.0.0.1", "1"),
        ],
    );
}

#[test]
fn text_is_exact_but_takes_a_network_and_orders_numbers_as_numbers() {
    check(
        "<t>",
        &["007", "7", "10.0.0.1", "10.0.0.2:80", "a=b c", "10"],
        &[
            ("t=7", "1"),
            ("t=a=b c", "4"),
            ("t=10.0.0.0/8", "23"),
            ("t!=10.0.0.0/8", "0145"),
            ("t>8", "45"),
            ("t>=a", "4"),
            ("t~(?i)B C$", "4"),
        ],
    );
}

#[test]
fn a_list_passes_if_an_item_does() {
    check(
        "to <ports?:u16,...>",
        &["to 80,443", "to 80", "to -"],
        &[("ports=443", "0"), ("ports!=80", "0"), ("ports<100", "01"), ("ports=", "2")],
    );
}

#[test]
fn text_in_pairs_is_what_the_test_asks_for() {
    check(
        "<a:pairs>",
        &[
            "n=9 took=1.5s size=2KiB ok=TRUE at=2024-03-01T10:00:00+02:00 http.code=200",
            "n=10 took=90ms size=100 ok=no at=2024-03-01T09:00:00Z",
            "n=many took=7 bare",
        ],
        &[
            ("a.n>9", "1"),
            ("a.n!=9", "12"),
            ("a.n=many", "2"),
            ("a.took>250ms", "0"),
            ("a.size>1kB", "0"),
            ("a.ok=true", "0"),
            ("a.at>2024-03-01T08:30Z", "1"),
            ("a.http.code=200", "0"),
            ("a.size=", "2"),
            ("a.bare!=", ""),
            ("a~many", "2"),
        ],
    );
}

#[test]
fn zero_needs_no_unit() {
    let cases = [("a.took>0", "0"), ("a.took<1s", "01"), ("a.took>1", "")];
    check("<a:pairs>", &["took=5ms", "took=0"], &cases);
}

#[test]
fn a_path_reaches_through_objects_and_arrays() {
    check(
        "<j:json>",
        &[
            r#"{"a":{"b":1.0},"tags":["x","y"],"rows":[{"id":1},{"id":2}]}"#,
            r#"{"a":3,"a.b":"2","tags":[],"ok":false}"#,
        ],
        &[
            ("j.a.b=1", "0"),
            ("j.a.b>1", "1"),
            ("j.tags=y", "0"),
            ("j.tags.0=y", ""),
            ("j.tags=", "1"),
            ("j.rows.id=2", "0"),
            ("j.rows.1.id=2", "0"),
            ("j.ok=false", "1"),
        ],
    );
}

#[test]
fn a_name_may_have_another_type_in_each_kind() {
    let (rules, lines) = ("a <id:u8>\nb <id>", ["a 1", "b x", "b 1"]);
    check(rules, &lines, &[("id=x", "1"), ("id!=x", "02"), ("id=1", "02")]);
    let book = Book::from_lines(rules).unwrap();
    let numbers = Filter::new(book.kinds()).only_kinds(|kind| kind.name() == "rule0");
    assert!(!numbers.passes_row(&book.parse("b 1").unwrap()) && numbers.and("id=x").is_err());
}

#[test]
fn since_and_until_go_by_the_first_time_of_each_kind_in_the_zone() {
    let rules = "a <at:time> <_:time>\nb <local:time(%F %R)>\nc <day:time(%F)>\nd";
    let lines = [
        "a 2024-02-29T22:00:00Z 2030-01-01T00:00:00Z",
        "a 2024-03-01T10:00:00Z 2000-01-01T00:00:00Z",
        "b 2024-03-01 11:00",
        "c 2024-03-01",
        "d",
    ];
    let between = |hours: i8, since: &str, until: &str| {
        let zone = TimeZone::fixed(offset(hours));
        passing(rules, &lines, |filter| filter.zone(zone.clone()).since(since)?.until(until))
    };
    assert_eq!(between(0, "2024-03-01", "9999-12-31"), "123");
    assert_eq!(between(2, "2024-03-01", "2024-03-01 12:00"), "023");
    assert_eq!(between(2, "2024-03-01T09:01Z", "2024-03-02"), "13");
}

#[test]
fn a_span_counts_back_from_now() {
    let ago = |hours| (Timestamp::now() - SignedDuration::from_hours(hours)).to_string();
    let lines = [&*ago(1), &*ago(30), &*ago(200)];
    assert_eq!(passing("<at:time>", &lines, |filter| filter.since("1w")?.until("2h")), "1");
}

#[test]
fn a_bad_test_is_refused_with_advice() {
    let rule = "<status:u16> <took:duration> <ip:ip> <at:time> <attrs:pairs>";
    let filter = Filter::new(Book::from_lines(rule).unwrap().kinds());
    for (test, words) in [
        ("status", "is no test"),
        ("=5", "is no test"),
        ("status>", "is no test"),
        ("status!5", "is no test"),
        ("stauts=5", "did you mean `status`?"),
        ("level=warn", "write `attrs.level`"),
        ("status.code=5", "`status` is u16"),
        ("attrs.=5", "names no part"),
        ("attrs=5", "one of its parts"),
        ("status=5xx", "cannot be compared to `5xx`"),
        ("status>1s", "a number or a size"),
        ("took>5", "with its unit"),
        ("ip=10.0.0.0/33", "an address or a network"),
        ("ip>10.0.0.0/8", "has no order"),
        ("at>10:00:00", "two hours ago"),
        ("at>2024-02-30", "two hours ago"),
        ("status~(", "unclosed group"),
        ("_kind=rule", "did you mean `rule0`?"),
    ] {
        let error = filter.clone().and(test).unwrap_err().to_string();
        assert!(error.contains(words), "{test}: {error}");
    }
    let timeless = Filter::new(Book::from_lines("<a>").unwrap().kinds());
    assert_eq!(timeless.since("2h").unwrap_err().message(), "there is no time field");
}
