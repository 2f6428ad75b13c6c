//! `stats`.

use serde_json::{Value, json};
use statistician_syntax::caret::width;

use crate::support::{Desk, with_big_log};

pub fn json(desk: &Desk, arguments: &str) -> Value {
    serde_json::from_str(&desk.out(&format!("statistician stats {arguments} --format json")))
        .unwrap()
}

#[test]
fn groups_come_largest_first_from_the_kinds_that_have_the_fields() {
    let desk = Desk::with(&[
        ("r", "<who> left\n<who> paid <sum?:u128>"),
        ("log", &format!("a paid 1\nb paid {0}\nb paid {0}\nb paid -\na left\n", u128::MAX)),
    ]);
    let out = desk.out("statistician stats r log --by who --of sum --top 1 --format json");
    assert!(out.starts_with(r#"[{"group":{"who":"b"},"count":3,"missing":1,"sum":680564733841876926926749214863536422910,"#), "{out}");
    assert_eq!(
        json(&desk, "r log --by _kind,_file"),
        json!([
            { "group": { "_kind": "rule1", "_file": "log" }, "count": 4 },
            { "group": { "_kind": "rule0", "_file": "log" }, "count": 1 },
        ])
    );
    assert_eq!(
        desk.out("head -1 log | statistician stats r --of sum --format csv"),
        "count,missing,sum,min,max,mean,stddev,p50,p90,p99\n1,0,1,1,1,1,,1,1,1\n"
    );
    assert_eq!(
        desk.run("statistician stats r log --of sum").err,
        "1 record left out, of kinds that lack a named field\n"
    );
    assert_eq!(json(&desk, "r /dev/null --of sum"), json!([]));
}

#[test]
fn a_bad_value_leaves_a_line_unmatched_though_no_figure_needs_it() {
    let log = "2024-02-29 1.5 1 a\n2023-02-29 1.5 1 a\n2023-02-28 1e99 1 a\n2023-02-28 1.5 256 a\n";
    let desk = Desk::with(&[("r", "<day:time(%F)> <load:f32> <count:u8> <who>"), ("log", log)]);
    let run = desk.run("statistician stats r log --by who --format csv");
    assert_eq!((&*run.out, &*run.err), ("who,count\na,1\n", "3 of 4 lines unmatched\n"));
}

#[test]
fn every_buckets_each_time_type() {
    let cases = [
        (
            "time",
            "1h",
            "1969-12-31T23:59:59Z\n1970-01-01T00:30:00+01:00\n1970-01-01T00:00:00Z",
            vec![("1969-12-31T23:00:00Z", 2), ("1970-01-01T00:00:00Z", 1)],
        ),
        (
            "time(%F)",
            "1w",
            "2024-03-04\n2024-03-03\n2024-03-10",
            vec![("2024-02-26", 1), ("2024-03-04", 2)],
        ),
        ("time(%T)", "15m", "10:14:59\n10:15:00", vec![("10:00:00", 1), ("10:15:00", 1)]),
    ];
    for (ty, step, log, expected) in cases {
        let desk = Desk::with(&[("r", &format!("<at:{ty}>")), ("log", log)]);
        let expected: Vec<_> = expected
            .iter()
            .map(|(at, count)| json!({ "group": { "at": at }, "count": count }))
            .collect();
        assert_eq!(json(&desk, &format!("r log --every {step}")), json!(expected));
    }
}

#[test]
fn a_timeline_shows_its_gaps() {
    let desk = Desk::with(&[("r", "<at:time(%R)>"), ("log", "01:00\n03:00\n09:00")]);
    let out = desk.out("statistician stats r log --every 1h");
    let starts: Vec<_> = out.lines().map(|line| line.split("  ").next().unwrap()).collect();
    assert_eq!(
        starts,
        ["at", "01:00:00", "02:00:00", "03:00:00", "(5 steps with no records)", "09:00:00"]
    );
    desk.refuses("statistician stats r log --every 1mo", "a unit of fixed length");
}

#[test]
fn counts_of_all_different_values_are_bounded_and_marked() {
    let line = |n: u32| {
        if n > 9000 && n.is_multiple_of(10) {
            "late\n".into()
        } else if n.is_multiple_of(3) {
            "early\n".into()
        } else {
            format!("id{n}\n")
        }
    };
    let desk = Desk::with(&[("r", "<id>"), ("log", &(0..30_000).map(line).collect::<String>())]);
    let commonest = &json(&desk, "r log --top 2")["kinds"][0]["fields"][0]["commonest"];
    assert_eq!(
        commonest,
        &json!([{ "value": "early", "count": 9301, "estimate": false }, { "value": "late", "count": 2099, "estimate": true }])
    );
    let table = desk.out("statistician stats r log");
    assert!(
        table.contains("text, ~18,") && table.contains("~2,099") && table.lines().count() < 15,
        "{table}"
    );
}

#[test]
fn every_report_fits_80_columns() {
    let wide = "日本語".repeat(40);
    let book =
        format!("[[kind]]\nname = '{wide}'\nrules = ['<at:time> <a> <b> <{wide}:i128> <x?:f64>']");
    let log: String = (0..40)
        .map(|n| {
            format!(
                "2024-03-01T10:{n:02}:00.123456789Z {wide}{n} {wide} -{} 1e{}\n",
                u128::MAX >> (n + 1),
                n * 7
            )
        })
        .collect();
    let desk = Desk::with(&[("r.toml", &book), ("log", &log)]);
    for options in [
        "",
        "--by a,b,_kind",
        &format!("--by a --of {wide}"),
        "--every 1ms --by a,b --of x",
        "--of x",
    ] {
        let out = desk.out(&format!("statistician stats r.toml log {options}"));
        assert!(out.lines().count() > 1 && out.lines().all(|line| width(line) <= 80), "{out}");
    }
}

#[test]
fn colour_honours_no_color() {
    let desk = with_big_log();
    let has_colour = |environment| {
        desk.out(&format!("head big | env -u NO_COLOR {environment} statistician stats r"))
            .contains('\x1b')
    };
    assert_eq!(
        ["", "CLICOLOR_FORCE=1", "CLICOLOR_FORCE=1 NO_COLOR=1"].map(has_colour),
        [false, true, false]
    );
}
