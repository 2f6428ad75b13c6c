//! What the order of the lines says about their stamps, in every way of reading a log.

use std::io::Cursor;

use statistician::jiff::civil::date;
use statistician::jiff::tz::TimeZone;
use statistician::jiff::{SignedDuration, Timestamp};
use statistician::logs::{Event, LogWarning};
use statistician::{
    Book, InputError, Lines, Logs, Reportable, Reporter, Value, Warning, WarningKind,
};

#[derive(Reportable)]
#[rule("<0:time(iso)> <_>")]
struct Instant(Timestamp);

#[derive(Reportable)]
#[rule("<day:time(%b %e)> <_>")]
struct Yearless;

fn berlin() -> TimeZone {
    TimeZone::get("Europe/Berlin").unwrap()
}

/// The first values of the records, and the warnings.
fn read(book: &Book, logs: Logs) -> (Vec<String>, Vec<Warning>) {
    let (mut logs, mut all, mut warnings) = (logs, Vec::new(), Vec::new());
    let work = |part: &mut Vec<String>, entry: statistician::logs::Entry<'_>| {
        let times = entry.record().into_iter().flat_map(|record| record.1);
        part.extend(times.filter(|value| value.as_str().is_none()).map(Value::to_string));
    };
    logs.read(book, work, |event| {
        match event {
            Event::Part(part) => all.append(part),
            Event::Warning(LogWarning::Input(warning)) => warnings.push(warning),
            _ => {}
        }
        Ok::<(), InputError>(())
    })
    .unwrap();
    (all, warnings)
}

fn logs(text: &str) -> Logs {
    Logs::from_reader("log", Cursor::new(text.to_owned()))
}

#[test]
fn every_reader_tells_the_passes_of_a_repeated_hour_apart() {
    let start: Timestamp = "2025-10-25T23:30Z".parse().unwrap();
    // Many batches lie within each pass, and every third line is some seconds late.
    let second = |line: i64| line - if line % 3 == 0 { 5 } else { 0 };
    let instants: Vec<_> =
        (0..10_800).map(|n| start + SignedDuration::from_secs(second(n))).collect();
    let line =
        |instant: &Timestamp| format!("{} {:x<200}\nodd\n", berlin().to_datetime(*instant), "");
    let text: String = instants.iter().map(line).collect();

    let reporter = || Reporter::<Instant>::new().zone(berlin());
    let mut reporters = [reporter(), reporter(), reporter(), reporter()];
    reporters[0].parse(&text);
    reporters[1].par_parse(&text);
    reporters[2].read(text.as_bytes()).unwrap();
    reporters[3].par_read_lines(Lines::new(text.as_bytes())).unwrap();
    for reporter in reporters {
        assert!(reporter.warnings().is_empty() && reporter.unmatched()[10_799].number() == 21_600);
        assert!(reporter.into_records().iter().map(|record| &record.0).eq(&instants));
    }
    let stream = Lines::new(text.as_bytes()).parse::<Instant>().zone(berlin());
    assert!(stream.flatten().map(|record| record.0).eq(instants.clone()));

    let book = Book::from_lines("<at:time(iso)> <_>").unwrap().zone(berlin());
    let expected: Vec<_> = instants.iter().map(Timestamp::to_string).collect();
    for logs in [logs(&text).threads(1), logs(&text).threads(4), logs(&text).merge()] {
        assert!(read(&book, logs) == (expected.clone(), Vec::new()));
    }
}

#[test]
fn a_named_zone_and_a_second_stamp_follow_the_order_too() {
    let book = Book::from_lines("<at:time(%F %R %Z)>[, since <from:time(%F %R %Z)>]").unwrap();
    let text = "2025-11-02 01:50 America/New_York\n\
                2025-11-02 01:10 America/New_York, since 2025-11-02 01:55 America/New_York\n";
    let times = read(&book, logs(text)).0;
    assert_eq!(times, ["2025-11-02T05:50:00Z", "", "2025-11-02T06:10:00Z", "2025-11-02T05:55:00Z"]);
}

#[test]
fn a_repeated_hour_that_is_in_no_order_gets_one_warning() {
    let book = Book::from_lines("<at:time(iso)>").unwrap().zone(berlin());
    let text = ["03:10", "02:50", "02:10"].map(|time| format!("2025-10-26T{time}:00\n")).concat();
    let warnings = read(&book, logs(&text)).1;
    let found: Vec<_> = warnings.iter().map(|it| (it.line(), it.kind())).collect();
    assert_eq!(found, [(2, WarningKind::RepeatedHour)]);
}

#[test]
fn a_step_back_of_minutes_stays_in_its_pass_with_a_warning() {
    let book = Book::from_lines("<at:time(iso)>").unwrap().zone(berlin());
    let text = ["02:30", "02:27"].map(|time| format!("2025-10-26T{time}:00\n")).concat();
    let (times, warnings) = read(&book, logs(&text));
    assert_eq!(times, ["2025-10-26T00:30:00Z", "2025-10-26T00:27:00Z"]);
    assert_eq!(
        warnings.iter().map(|it| it.kind()).collect::<Vec<_>>(),
        [WarningKind::RepeatedHour]
    );
}

#[test]
fn local_times_are_merged_by_their_pass() {
    let folder = tempfile::TempDir::new().unwrap();
    for (name, times) in [("a", ["02:40", "02:20"]), ("b", ["02:50", "02:10"])] {
        let text = times.map(|time| format!("2025-10-26 {time}\n")).concat();
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let book = Book::from_lines("<at:time(%F %R)>").unwrap().zone(berlin());
    let merged = read(&book, Logs::open([folder.path()]).unwrap().merge()).0;
    let times: Vec<_> = merged.iter().map(|time| &time[11..16]).collect();
    assert_eq!(times, ["02:40", "02:50", "02:10", "02:20"]);
}

#[test]
fn stamps_with_no_year_that_go_back_by_months_get_one_warning() {
    let today = date(2026, 6, 1);
    let lines = |day: &str, count: usize| format!("{day} {:x<100}\n", "").repeat(count);
    let book = Book::from_lines("<day:time(%b %e)> <_>").unwrap().as_of(today);
    // A new year, and a line that is a few days late, are in order.
    let in_order = [lines("Dec 30", 3), lines("Jan  9", 3), lines("Jan  2", 3)].concat();
    assert!(read(&book, logs(&in_order)).1.is_empty());
    // The turn is inside a batch, or between two.
    for before in (1..12_000).step_by(2_999).chain([38, 39, 190, 191, 1_214, 1_215]) {
        let text = [lines("May 30", before), lines("Jul  1", 3_000)].concat().repeat(2);
        let reporter = || Reporter::<Yearless>::new().as_of(today);
        let mut reporters = [reporter(), reporter(), reporter()];
        reporters[0].parse(&text);
        reporters[1].par_parse(&text);
        reporters[2].par_read_lines(Lines::new(text.as_bytes())).unwrap();
        let mut stream = Lines::new(text.as_bytes()).parse::<Yearless>().as_of(today);
        stream.by_ref().for_each(drop);
        let of_types = reporters.map(|reporter| reporter.warnings().to_vec());
        let others = [stream.take_warnings(), read(&book, logs(&text).threads(3)).1];
        for warnings in of_types.into_iter().chain(others) {
            let found: Vec<_> = warnings.iter().map(|it| (it.line(), it.kind())).collect();
            assert_eq!(found, [(before as u64 + 1, WarningKind::YearUnknown)]);
        }
    }
}
