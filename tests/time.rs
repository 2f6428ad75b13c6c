//! The `time` types.

use proptest::prelude::*;
use proptest::sample::select;
use statistician::jiff::Timestamp;
use statistician::jiff::civil::{self, Date, date};
use statistician::jiff::tz::{Offset, TimeZone};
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
        ("time(iso)", "2024-03-01 10:00:00,5", "2024-03-01T10:00:00.5Z"),
        ("time(iso)", "2024-03-01T10:00:00+02", "2024-03-01T08:00:00Z"),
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

#[test]
fn a_format_reads_back_what_strftime_prints() {
    const DATES: &[&str] = &[
        "%F",
        "%Y%m%d",
        "%d/%b/%Y",
        "%a %B %e, %Y",
        "%A %-d.%-m.%Y",
        "%Y.%j",
        "%D",
        "%y%m%d",
        "%h%_d %Y",
    ];
    const CLOCKS: &[&str] =
        &["%T", "%H%M%S", "%k:%M:%S", "%-H:%-M:%-S", "%p %I:%M:%S", "%P%l.%M.%S", "%R:%S"];
    const FRACTIONS: &[(&str, i32)] = &[
        ("", 1_000_000_000),
        ("%.f", 1),
        (".%f", 1),
        (",%3f", 1_000_000),
        ("%.6f", 1_000),
        (":%9f", 1),
        ("-%N", 1),
    ];
    const UNIX: &[(&str, i32)] = &[
        ("%s%N", 1),
        ("@%s%3f", 1_000_000),
        ("%s-%3f", 1_000_000),
        ("%s%6f", 1_000),
        ("%s%f", 1),
        ("%s", 1_000_000_000),
    ];
    let civil = (
        select(DATES),
        select(&["T", " ", ":", "_"][..]),
        select(CLOCKS),
        select(FRACTIONS),
        select(&["%z", " %:z", " %Z"][..]),
    )
        .prop_map(|(date, between, clock, (fraction, unit), zone)| {
            ([date, between, clock, fraction, zone].concat(), unit)
        });
    let formats = prop_oneof![4 => civil, 1 => select(UNIX).prop_map(|(format, unit)| (format.to_owned(), unit))];
    let times = (86_400..3_000_000_000_i64, 0..1_000_000_000, -48..=56);
    let checked = crate::support::useful_cases(
        400,
        (formats, times),
        |((format, unit), (second, nanos, quarters))| {
            let instant = Timestamp::new(second, nanos / unit * unit).unwrap();
            let zone = Offset::from_seconds(quarters * 900).unwrap().to_time_zone();
            // jiff's `%f` drops final zeros, where that of other libraries does not.
            let text = instant
                .to_zoned_datetime(zone)
                .strftime(&format.replace("%N", "%9f").replace("%s%f", "%s%9f"))
                .to_string();
            assert_eq!(
                read(&format!("time({format})"), &text),
                Ok(instant.to_string()),
                "{format} on {text}"
            );
            1
        },
    );
    assert!(checked >= 400);
}

#[test]
fn a_zone_settles_only_what_a_stamp_leaves_open() {
    let read = |zone: &str, rule: &str, text: &str| {
        let rules = RuleSet::new([rule]).unwrap().zone(TimeZone::get(zone).unwrap());
        rules.parse(text).map(|row| row["t"].to_string()).map_err(|mismatch| mismatch.to_string())
    };
    let (named, either) = ("<t:time(%F %R %Z)>", "<(<t:time>|<t:time(%F %R)>)>");
    let cases = [
        ("America/Chicago", named, "2025-01-02 06:00 CST", "2025-01-02T12:00:00Z"),
        ("Asia/Kolkata", named, "2025-01-02 17:30 IST", "2025-01-02T12:00:00Z"),
        ("Europe/London", named, "2025-07-02 13:00 BST", "2025-07-02T12:00:00Z"),
        ("Asia/Tokyo", named, "2025-01-02 13:00 CET", "2025-01-02T12:00:00Z"),
        // The hour that Berlin has twice.
        ("Europe/Berlin", named, "2025-10-26 02:30 CEST", "2025-10-26T00:30:00Z"),
        ("Europe/Berlin", named, "2025-10-26 02:30 CET", "2025-10-26T01:30:00Z"),
        ("UTC", named, "2025-01-02 09:00 GMT-03", "2025-01-02T12:00:00Z"),
        ("Asia/Tokyo", "<t:time(iso)>", "2025-01-02 21:00:00", "2025-01-02T12:00:00Z"),
        ("Asia/Tokyo", either, "2025-01-02 21:00", "2025-01-02T12:00:00Z"),
        ("Asia/Tokyo", either, "2025-01-02T12:00:00Z", "2025-01-02T12:00:00Z"),
        ("Asia/Tokyo", "<t:time(%F %R)>", "2025-01-02 21:00", "2025-01-02T21:00:00"),
    ];
    for (zone, rule, text, expected) in cases {
        assert_eq!(read(zone, rule, text).as_deref(), Ok(expected), "{text} in {zone}");
    }
    assert!(
        read("Europe/Berlin", named, "2025-01-02 06:00 CST").unwrap_err().contains("name a zone")
    );
}

#[test]
fn a_parser_and_a_stream_take_a_date_and_a_zone() {
    #[derive(Reportable)]
    #[rule("<day:time(%b %e)> <at:time(%F %R %Z)>")]
    struct Seen;

    let (line, today, zone) =
        ("Jul 1 2025-01-02 20:00 CST", date(2001, 1, 1), TimeZone::get("Asia/Shanghai").unwrap());
    let expected = SeenRecord { day: date(2000, 7, 1), at: "2025-01-02T12:00Z".parse().unwrap() };
    let parser = statistician::LineParser::<Seen>::new().as_of(today).zone(zone.clone());
    assert_eq!(parser.parse(line).unwrap(), expected);
    let mut stream =
        statistician::Lines::new(line.as_bytes()).parse::<Seen>().as_of(today).zone(zone.clone());
    assert_eq!(stream.next().unwrap().unwrap(), expected);
    let mut reporter = Reporter::<Seen>::new().as_of(today).zone(zone);
    reporter.parse(line);
    assert_eq!(Seen::records(&reporter), [expected]);
}
