//! The filters, and the figures that `stats` adds to its groups.

mod browser;
mod cases;
mod doubts;
mod insight;
mod listings;

use parquet::file::reader::{FileReader, SerializedFileReader};
use serde_json::{Value, json};
use statistician_syntax::caret::width;

use crate::stats::json;
use crate::support::Desk;
use crate::types::cells;

fn desk() -> Desk {
    Desk::with(&[
        ("r", "<at:time> <client:ip> <status:u16> <bytes?:u64>\n<at:time> restart"),
        (
            "log",
            "2024-03-01T22:10:00Z 10.0.0.1 200 5\n\
             2024-03-01T22:20:00Z 10.0.0.1 500 7\n\
             2024-03-01T23:30:00Z 10.0.0.2 503 -\n\
             2024-03-01T23:40:00Z 192.0.2.1 200 9\n\
             2024-03-01T23:50:00Z restart\n",
        ),
    ])
}

fn column(groups: &Value, pointer: &str) -> Value {
    groups.as_array().unwrap().iter().map(|it| it.pointer(pointer).unwrap().clone()).collect()
}

#[test]
fn tests_are_joined_by_and() {
    let desk = desk();
    let run = desk.run("statistician stats r log --where 'status>=500' --where client=10.0.0.1 --by status --format csv");
    assert_eq!((&*run.out, &*run.err), ("status,count\n500,1\n", ""));
    let report = desk.out("statistician stats r log --where status=200");
    assert!(report.starts_with("5 lines: 5 matched") && report.contains("2 of 5 records passed"));
}

#[test]
fn every_format_of_parse_has_only_the_records_that_pass() {
    let desk = desk();
    let out = |options| desk.out(&format!("statistician r log --where status=503 {options}"));
    assert_eq!(out(""), "Rule 0: 2024-03-01T23:30:00Z, 10.0.0.2, 503\n");
    assert_eq!(["--format jsonl", "--format csv"].map(|it| out(it).lines().count()), [1, 2]);
    out("--format parquet -o out");
    let file = SerializedFileReader::new(std::fs::File::open(desk.path("out")).unwrap()).unwrap();
    assert_eq!(file.metadata().file_metadata().num_rows(), 1);
}

#[test]
fn a_bad_question_is_refused_before_any_reading() {
    for (options, words) in [
        ("--where stauts=1", "did you mean `status`?"),
        ("--rate 'status>x'", "--rate: `status` is u16"),
        ("--kind rule1 --where status=1", "there is no field `status`"),
        ("--since noon", "--since: `at` is timestamp"),
        ("--distinct _knd", "did you mean `_kind`?"),
        ("--by status.code", "a path reaches into"),
    ] {
        desk().refuses(&format!("statistician stats r absent {options}"), words);
    }
}

#[test]
fn a_time_is_in_the_zone_of_the_system_unless_one_is_named() {
    let count = |script: &str| {
        let options = "--since 2024-03-02 --until '2024-03-02 00:40' --by _file --format csv";
        desk().out(&format!("{script} {options}")).lines().skip(1).collect::<String>()
    };
    assert_eq!(count("TZ=UTC statistician stats r log"), "");
    assert_eq!(count("TZ=Europe/Berlin statistician stats r log"), "log,1");
    assert_eq!(count("TZ=Europe/Berlin statistician stats r log --zone +02:00"), "log,2");
}

#[test]
fn distinct_and_rate_are_added_to_each_group() {
    let desk = desk();
    let options = "r log --every 1h --distinct client --rate 'status>=500' --rate bytes!=";
    assert_eq!(
        json(&desk, options),
        json!([
            { "group": { "at": "2024-03-01T22:00:00Z" }, "count": 2, "distinct": 1, "rate": 0.5 },
            { "group": { "at": "2024-03-01T23:00:00Z" }, "count": 2, "distinct": 2, "rate": 0 },
        ])
    );
    let table = desk.out(&format!("statistician stats {options}"));
    assert_eq!(cells(&table)[1][1..4], ["2", "1", "50.0%"]);
    assert_eq!(
        desk.out("statistician stats r log --rate _kind=rule1 --distinct _kind --format csv"),
        "count,distinct,rate\n5,2,0.2\n"
    );
}

#[test]
fn distinct_is_exact_to_4096_and_then_within_two_percent() {
    let sizes = [4096, 4097, 20_000, 150_000];
    let group = |size: u32| (0..size).chain(0..9).map(move |n| format!("{size} {n}\n"));
    let log: String = sizes.into_iter().flat_map(group).collect();
    let desk = Desk::with(&[("r", "<size:u32> <n:u32>"), ("log", &log)]);
    let groups = json(&desk, "r log --by size --distinct n");
    assert_eq!(groups[3]["distinct"], 4096);
    for (group, size) in groups.as_array().unwrap().iter().zip(sizes.into_iter().rev()) {
        let error = group["distinct"].as_f64().unwrap() / f64::from(size) - 1.0;
        assert!(error.abs() < 0.02, "{group}");
    }
}

#[test]
fn steps_follow_the_clocks_of_the_zone() {
    // The clocks of Berlin go back at 01:00 UTC on this day, which has 25 hours.
    let hours = ["26T21", "26T22", "27T00", "27T01", "27T22", "29T23"];
    let log = hours.map(|hour| format!("2024-10-{hour}:30:00Z\n")).concat();
    let desk = Desk::with(&[("r", "<at:time>"), ("log", &log)]);
    let groups = |step| json(&desk, &format!("r log --zone Europe/Berlin --every {step}"));
    assert_eq!(column(&groups("1d"), "/count"), json!([1, 4, 1]));
    assert_eq!(groups("1d")[1]["group"]["at"], "2024-10-26T22:00:00Z");
    assert_eq!(column(&groups("6h"), "/count"), json!([1, 3, 1, 1]));
    assert_eq!(column(&groups("1h"), "/count"), json!([1, 1, 1, 1, 1, 1]));
    let table = desk.out("statistician stats r log --zone Europe/Berlin --every 1d");
    assert_eq!(
        cells(&table)[2..].iter().map(|row| row[0]).collect::<Vec<_>>(),
        ["27T00:00:00+02", "28T00:00:00+01", "29T00:00:00+01", "30T00:00:00+01"]
            .map(|day| format!("2024-10-{day}:00"))
    );
}

#[test]
fn too_many_groups_are_refused() {
    let desk = desk();
    assert_eq!(
        column(&json(&desk, "r log --by status --max-groups 3"), "/count"),
        json!([2, 1, 1])
    );
    desk.refuses("statistician stats r log --by status --max-groups 2", "more than 2 groups");
}

#[test]
fn a_table_fits_its_width_and_names_what_it_leaves_out() {
    let path = "/a/rather/long/path".repeat(4);
    let log: String = (1..40).map(|n| format!("{path}{} {}\n", n % 3, n * 99_991)).collect();
    let desk = Desk::with(&[("r", "<path> <bytes:u64>"), ("log", &log)]);
    for columns in [40, 60, 80, 180] {
        let out =
            |options| desk.out(&format!("COLUMNS={columns} statistician stats r log {options}"));
        let (table, report) = (out("--by path --of bytes"), out(""));
        assert!(table.lines().chain(report.lines()).all(|line| width(line) <= columns));
        for figure in ["sum", "min", "mean", "stddev", "p50", "p90", "p99", "max"] {
            assert_eq!(table.matches(figure).count(), 1, "{figure} in\n{table}");
        }
        assert_eq!(table.contains("no room for"), columns < 180);
        assert_eq!([table.contains(&path), report.contains(&path)], [columns == 180; 2]);
    }
}

#[test]
fn a_test_that_can_hardly_be_meant_gets_a_note() {
    let desk = Desk::with(&[("r", "<a> <n:u8>"), ("log", "x 1\n")]);
    let has_note = |test| {
        desk.run(&format!("statistician r log --where '{test}'")).err.starts_with("note: --where")
    };
    assert_eq!(["a=x && n=1", "a=\"x\"", "a=~^x"].map(has_note), [true; 3]);
    assert_eq!(["a=this and that", "a~x", "a!~x", "a~\"x\"y"].map(has_note), [false; 4]);
}

#[test]
fn a_run_has_one_zone_and_names_it_if_that_was_not_asked_for() {
    let desk =
        Desk::with(&[("log", "2024-03-01 10:00:00,000 INFO a\n2024-03-01 22:00:00,000 INFO b\n")]);
    let days = |zone: &str, more: &str| {
        let run = desk.run(&format!(
            "TZ={zone} statistician stats @python log --every 1d --format csv {more}"
        ));
        (run.out.lines().skip(1).collect::<String>(), run.err)
    };
    let note = "note: times are in America/New_York, the system's zone; --zone names another\n";
    for question in ["--since 2024-03-01", "--where 'time<2025-01-01'"] {
        assert_eq!(
            days("America/New_York", question),
            ("2024-03-01T05:00:00Z,2".into(), note.into())
        );
    }
    let in_utc = ("2024-03-01T00:00:00Z,2".to_owned(), String::new());
    assert_eq!(days("America/New_York", ""), in_utc);
    assert_eq!(days("America/New_York", "--since 2024-03-01 --zone UTC"), in_utc);
    assert_eq!(days("Etc/UTC", "--since 2024-03-01"), in_utc);
}

#[test]
fn nested_records_keep_their_types_in_paths_and_every_output() {
    let book = "[phrases]\nend = '<host:ip>:<port:u16>'\n[[kind]]\nname = 'K'\nrules = ['<from?:@end> via <hops:@end, ...>']";
    let desk = Desk::with(&[
        ("b.toml", book),
        ("log", "10.0.0.1:80 via ::1:1, ::1:2\n- via 10.0.0.3:2\n"),
    ]);
    let out = |more: &str| desk.out(&format!("statistician {more} --format csv"));
    assert_eq!(
        out("b.toml log --where from.host=10.0.0.0/8 --where 'hops.1.port>1'"),
        "_line,_kind,from.host,from.port,hops\n1,K,10.0.0.1,80,\"[{\"\"host\"\":\"\"::1\"\",\"\"port\"\":1},{\"\"host\"\":\"\"::1\"\",\"\"port\"\":2}]\"\n"
    );
    assert_eq!(out("stats b.toml log --by hops.port"), "hops.port,count\n2,2\n1,1\n");
    assert!(out("stats b.toml log").contains("\nK,from.port,u16,2,1,80,80,80,"));
    desk.refuses("statistician b.toml log --where from.port=x", "`from.port` is u16");
    desk.refuses("statistician b.toml log --where hops.prot=1", "did you mean `port`?");
    desk.refuses("statistician stats b.toml log --of from.host", "needs a number");
    assert_eq!(desk.out("statistician b.toml log log --format parquet | tail -c 4"), "PAR1");
}
