//! The `time` types.

use statistician::jiff::Timestamp;
use statistician::jiff::civil::{self, Date, date};
use statistician::{MismatchKind, Reportable, Reporter, RuleSet};

fn read_on(today: Date, ty: &str, text: &str) -> Result<String, MismatchKind> {
    let rules = RuleSet::new([format!("at <t:{ty}> ok")]).unwrap().as_of(today);
    rules
        .parse(&format!("at {text} ok"))
        .map(|row| row["t"].to_string())
        .map_err(|mismatch| mismatch.kind())
}

fn read(ty: &str, text: &str) -> Result<String, MismatchKind> {
    read_on(date(2025, 8, 1), ty, text)
}

#[test]
fn common_stamps_become_iso_8601() {
    let cases = [
        ("time", "2024-03-01T10:00:00.25+02:00", "2024-03-01T08:00:00.25Z"),
        ("time", "2024-03-01 10:00:00z", "2024-03-01T10:00:00Z"),
        ("time(%d/%b/%Y:%H:%M:%S %z)", "17/May/2015:10:05:03 -0130", "2015-05-17T11:35:03Z"),
        ("time(%b %e %T)", "Jul  1 09:00:55", "2025-07-01T09:00:55"),
        ("time(%b %d %T)", "JUL  1 09:00:55", "2025-07-01T09:00:55"),
        ("time(%a %b %d %T)", "Sun dec 04 04:47:44", "2024-12-04T04:47:44"),
        ("time(%Y-%m-%d %H:%M:%S,%3f)", "2015-10-18 18:01:47,978", "2015-10-18T18:01:47.978"),
        ("time(%F %T,%f)", "2015-10-18 18:01:47,978", "2015-10-18T18:01:47.978"),
        ("time(%y%m%d %H%M%S)", "081109 203615", "2008-11-09T20:36:15"),
        ("time(%FT%T%.f%:z)", "2020-01-01T00:00:00+01:00", "2019-12-31T23:00:00Z"),
        ("time(%s)", "1700000000", "2023-11-14T22:13:20Z"),
        ("time(%s%.f)", "1700000000.25", "2023-11-14T22:13:20.25Z"),
        ("time(%s%.f)", "-0.5", "1969-12-31T23:59:59.5Z"),
        ("time(%s%3f)", "1700000000250", "2023-11-14T22:13:20.25Z"),
        ("time(%A, %B %e, %Y)", "monday, MARCH 4, 2024", "2024-03-04"),
        ("time(%Y.%j)", "2024.060", "2024-02-29"),
        ("time(%D %I:%M %p)", "07/14/24 12:30 am", "2024-07-14T00:30:00"),
        ("time(%Y年%-m月%-d日)", "2024年3月4日", "2024-03-04"),
        ("time(%T%.3f)", "23:59:60.500", "23:59:59.5"),
        ("time(%l%P)", "3pm", "15:00:00"),
    ];
    for (ty, text, expected) in cases {
        assert_eq!(read(ty, text).as_deref(), Ok(expected), "{ty}");
    }
}

#[test]
fn a_missing_year_is_the_latest_that_is_at_most_a_day_ahead() {
    let cases = [
        (date(2025, 1, 1), "Dec 31", "2024-12-31"),
        (date(2025, 1, 1), "Jan  2", "2025-01-02"),
        (date(2025, 1, 1), "Jan  3", "2024-01-03"),
        (date(2024, 12, 31), "Jan  1", "2025-01-01"),
        (date(2027, 6, 1), "Feb 29", "2024-02-29"),
        (date(2024, 2, 27), "Feb 29", "2020-02-29"),
        (date(2104, 1, 1), "Feb 29", "2096-02-29"),
    ];
    for (today, text, expected) in cases {
        assert_eq!(read_on(today, "time(%b %e)", text).as_deref(), Ok(expected));
    }
}

#[test]
fn an_impossible_date_does_not_convert() {
    let cases = [
        ("time(%F)", "2023-02-29"),
        ("time(%b %e)", "Feb 30"),
        ("time(%T)", "24:00:00"),
        ("time(%a %F)", "Tue 2024-03-04"),
        ("time", "2024-13-01T00:00:00Z"),
        ("time(%s)", "9999999999999999999"),
        ("time(%s%3f)", "9999999999999999999999"),
    ];
    for (ty, text) in cases {
        assert_eq!(read(ty, text), Err(MismatchKind::BadValue), "{text}");
    }
    assert_eq!(read("time", "2024-03-01T10:00:00"), Err(MismatchKind::NoRuleFits));
}

#[test]
fn a_format_that_could_never_convert_is_a_bad_rule() {
    for format in [
        "",
        "%Q",
        "%Y",
        "%Y-%M-%d",
        "%I:%M",
        "%M:%S",
        "%F %z",
        "%s %Y",
        "%F %",
        "%H:%m:%S %F",
        "%T %Z",
    ] {
        let error = RuleSet::new([format!("<t:time({format})>")]).unwrap_err();
        assert!(error.faults()[0].message().starts_with("bad time format: "), "{error}");
    }
}

#[test]
fn the_derive_gives_jiff_types() {
    #[derive(Reportable)]
    #[rule("<at:time> <local:time(%F %R)> <day:time(%F)> <clock?:time(%R)>")]
    struct Times;

    let times = Times::parse("1970-01-01T00:00:01Z 2020-01-02 03:04 2020-01-02 03:04").unwrap();
    assert_eq!(
        (times.at, times.local),
        (Timestamp::from_second(1).unwrap(), date(2020, 1, 2).at(3, 4, 0, 0))
    );
    assert_eq!((times.day, times.clock), (date(2020, 1, 2), Some(civil::time(3, 4, 0, 0))));
}

#[test]
fn a_reporter_passes_its_date_to_nested_types() {
    #[derive(Reportable)]
    #[rule("<day:time(%b %e)>")]
    struct Inner {
        day: Date,
    }

    #[derive(Reportable)]
    #[rule("on <inner>")]
    struct Outer {
        inner: Inner,
    }

    let mut reporter = Reporter::<Outer>::new().as_of(date(2001, 1, 1));
    reporter.parse("on Jul  1");
    assert_eq!(Outer::records(&reporter)[0].inner.day, date(2000, 7, 1));
}
