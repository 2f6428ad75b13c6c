//! Durations, sizes, lists, pairs and JSON in each output.

use serde_json::json;

use crate::stats::json;
use crate::support::Desk;

fn desk() -> Desk {
    Desk::with(&[
        ("r", "<took:duration> <bytes:size> <ports?:u16,...> <attrs:pairs>"),
        (
            "log",
            "100ms 900KiB 80,443 level=warn wait=2s\n\
             200ms 1.5GiB 80 level=info wait=500ms\n\
             2m3.5s 1537 - level=warn wait=never\n",
        ),
    ])
}

/// The cells of each line of a table.
pub fn cells(table: &str) -> Vec<Vec<&str>> {
    let cells = |line| str::split(line, "  ").map(str::trim).filter(|it| !it.is_empty()).collect();
    table.lines().map(cells).collect()
}

#[test]
fn records_have_seconds_bytes_and_json() {
    let last_line = |format| {
        let out = desk().out(&format!("head -1 log | statistician r --format {format}"));
        out.lines().last().unwrap().to_owned()
    };
    let attrs = r#"{"level":"warn","wait":"2s"}"#;
    assert_eq!(last_line("text"), format!("Rule 0: 0.1, 921600, [80,443], {attrs}"));
    assert!(last_line("jsonl").ends_with(&format!(
        r#"{{"took":0.1,"bytes":921600,"ports":[80,443],"attrs":{attrs}}}}}"#
    )));
    assert_eq!(
        last_line("csv"),
        format!(r#"1,rule0,0.1,921600,"[80,443]","{}""#, attrs.replace('"', r#""""#))
    );
}

#[test]
fn text_within_json_stays_text() {
    let desk = Desk::with(&[("r", "<j:json>"), ("log", r#"{"\u009b":["\u202e\u001b",";=1"]}"#)]);
    for command in [
        "r log",
        "r log --format jsonl",
        "r log --format csv",
        "stats r log",
        "stats r log --by j",
        "stats r log --by j --format json",
        "stats r log --format json",
    ] {
        let out = desk.out(&format!("statistician {command}"));
        assert!(out.contains("202e") && !out.contains(['\u{9b}', '\u{202e}', '\x1b']), "{out}");
    }
    for command in ["parse r log", "stats r log --by j"] {
        assert!(desk.out(&format!("statistician {command} --format csv")).contains(";'=1"));
    }
}

#[test]
fn each_item_of_a_list_counts() {
    let desk = desk();
    assert_eq!(
        json(&desk, "r log --by ports,attrs.level"),
        json!([
            { "group": { "ports": 80, "attrs.level": "warn" }, "count": 1 },
            { "group": { "ports": 443, "attrs.level": "warn" }, "count": 1 },
            { "group": { "ports": 80, "attrs.level": "info" }, "count": 1 },
            { "group": { "ports": null, "attrs.level": "warn" }, "count": 1 },
        ])
    );
    let all = &json(&desk, "r log --of ports --distinct ports")[0];
    assert_eq!(["count", "missing", "sum", "distinct"].map(|name| &all[name]), [3, 1, 603, 2]);
}

#[test]
fn lists_that_multiply_are_refused() {
    let list = vec!["1"; 300].join(",");
    let desk =
        Desk::with(&[("r", "<a:u8,...> <b:u8,...>"), ("log", &format!("1 1\n{list} {list}"))]);
    desk.refuses("statistician stats r log --by a,b", "log:2: the items of its lists");
    assert_eq!(json(&desk, "r log --by a")[0]["count"], 301);
}

#[test]
fn tables_show_units_and_exports_do_not() {
    let desk = desk();
    let row = |options| {
        let out = desk.out(&format!("COLUMNS=200 statistician stats r log {options}"));
        cells(&out)[1].join("|")
    };
    assert_eq!(row("--of took"), "3|2m4s|100ms|41.3s|1m11s|200ms|2m4s|2m4s|2m4s");
    assert!(row("--of bytes").starts_with("3|1.5 GiB|1.5 KiB|512 MiB|"));
    assert!(row("--of attrs.wait").starts_with("3|1|2.5s|500ms|1.25s|"));
    assert!(row("--by took,bytes --where ports=").starts_with("2m3.5s|1,537 B|1|"));
    assert!(row("--by took,bytes").starts_with("100ms|900 KiB|1|"));
    assert_eq!(json(&desk, "r log --of took --where ports=80")[0]["sum"], 0.3);
    assert_eq!(json(&desk, "r log --of bytes")[0]["min"], 1537);
}

#[test]
fn adding_durations_to_bare_numbers_gets_a_warning() {
    let desk = Desk::with(&[("r", "<a:pairs>"), ("log", "t=5s\nt=0\nt=300\n")]);
    assert!(desk.run("statistician stats r log --of a.t").err.contains("`a.t` has durations"));
    assert_eq!(desk.run("head -2 log | statistician stats r --of a.t").err, "");
}

#[test]
fn the_default_report_profiles_items_and_parts() {
    let desk = Desk::with(&[
        ("r", "<ports?:u16,...> <j:json>"),
        (
            "log",
            r#"80,443 {"at":"2024-03-01T10:00:00Z","http":{"code":200},"took":"5ms","tags":["a","b"]}
- {"at":"2024-03-01T09:00:00Z","http":{"code":"none"},"n":1.5}"#,
        ),
    ]);
    let report = json(&desk, "r log");
    let fields = report["kinds"][0]["fields"].as_array().unwrap().iter();
    let fields: Vec<_> =
        fields.map(|it| json!([it["field"], it["type"], it["missing"], it["min"]])).collect();
    assert_eq!(
        json!(fields),
        json!([
            ["ports", "list of u16", 1, 80],
            ["j", "json", 0, null],
            ["j.at", "timestamp", 0, "2024-03-01T09:00:00Z"],
            ["j.http.code", "text", 0, null],
            ["j.took", "duration", 1, 0.005],
            ["j.tags", "text", 1, null],
            ["j.n", "number", 1, 1.5],
        ])
    );
    assert!(desk.out("statistician stats r log").contains("sum 5ms  mean 5ms"));
}
