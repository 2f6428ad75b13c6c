//! `patterns`, `diff` and `report`.

use serde_json::{Value, json};
use statistician::text::grouped;

use super::browser::Browser;
use crate::support::Desk;

const MARKUP: &str = "<img src=x onerror=alert(1)><script>alert(2)</script>";
const FILE: &str = "<b>it's.log";

/// An hour of a service that starts to fail after 40 minutes.
fn log() -> String {
    let line = |n: u64| {
        let is_hit = n >= 1200 && n % 5 == 2;
        let (level, message) = if is_hit {
            ("error", format!("{MARKUP} failed"))
        } else {
            ("info", format!("served item {n}"))
        };
        let took = n * 7919 % 90 + if is_hit { 900 } else { 10 };
        let record = json!({
            "ts": 1_741_082_400 + 2 * n, "level": level, "msg": message, "</p><i/>pod": format!("p{}", n % 7 / 3),
            "path": format!("/{}/{n}", if n % 3 == 1 { "a" } else { "b" }), "took": format!("{took}ms"), "request_id": format!("r{n}"),
        });
        format!("{record}\n")
    };
    (0..1800).map(line).collect::<String>() + "</table> not JSON\n"
}

fn parsed(desk: &Desk, script: &str) -> Value {
    serde_json::from_str(&desk.out(&format!("{script} --format json"))).unwrap()
}

#[test]
fn patterns_need_no_format_and_read_a_pipe() {
    let desk = Desk::with(&[("log", "ada paid 3 coins\nthe till is empty\nada paid 40 coins\n")]);
    let expected = json!({ "pattern": "ada paid * coins", "count": 2, "level": null, "first": null, "last": null, "example": "ada paid 3 coins" });
    for script in ["statistician patterns log", "cat log | statistician patterns"] {
        assert_eq!(parsed(&desk, script)[0], expected);
    }
}

#[test]
fn diff_compares_two_logs_two_times_or_two_sorts_of_record() {
    let desk = Desk::with(&[("log", &log())]);
    desk.out("head -1200 log >good; sed 1,1200d log >bad; head -600 good >a; tail -600 good >b");
    for (arguments, at) in [
        ("log", json!("2025-03-04T10:40:00Z")),
        ("log --at 10:40", json!("2025-03-04T10:40:00Z")),
        ("good bad", Value::Null),
        ("log --when 'took>500ms'", Value::Null),
    ] {
        let diff = parsed(&desk, &format!("statistician diff {arguments}"));
        let first = &diff["changes"][0];
        assert_eq!(
            (&diff["at"], &first["change"], &first["field"]),
            (&at, &json!("new"), &json!("_pattern")),
            "{diff}"
        );
        assert_eq!([&first["before"], &first["after"]], [0, 120]);
    }
    assert_eq!(parsed(&desk, "statistician diff a b"), json!({ "at": null, "changes": [] }));
    assert!(desk.out("COLUMNS=200 statistician diff good").contains("There are no changes"));
    desk.refuses("statistician diff log --at 2020-01-01", "nothing to compare");
    desk.refuses("statistician diff log --when 'tok>1s'", "did you mean `took`?");
}

#[test]
fn a_report_has_no_empty_section_and_stays_under_a_megabyte() {
    let wide = |n: usize| {
        let fields = (0..120).map(|key| {
            (format!("{key}{}", "<".repeat(300)), json!(format!("{}{}", n % 9, "&".repeat(900))))
        });
        format!("{}\n", Value::Object(fields.collect()))
    };
    let desk = Desk::with(&[
        ("empty", ""),
        ("one", "INFO:a:up\n"),
        ("wide", &(0..40).map(wide).collect::<String>()),
    ]);
    let page = |log: &str| desk.out(&format!("statistician report {log}"));
    assert!(!page("empty").contains("<section>") && !page("one").contains("class=\"plot\""));
    assert!(page("wide").len() < 1_000_000);
}

#[test]
#[ignore = "needs Chromium"]
fn the_report_shows_the_figures_of_its_commands_in_a_browser() {
    let desk = Desk::with(&[(FILE, &log())]);
    desk.out("statistician report ./*.log -o report.html");
    let mut browser = Browser::open(&desk.path("report.html"));
    let read = r#"(() => {
        const texts = (root, selector) => [...root.querySelectorAll(selector)].map(it => it.textContent);
        const part = root => ({
            command: texts(root, ":scope > code")[0],
            rows: [...root.querySelectorAll("tbody tr")].map(row => texts(row, "td")),
            steps: [...root.querySelectorAll(".step")].map(it => it.getAttribute("aria-label")),
            figures: texts(root, "dd"),
        });
        return Object.fromEntries([...document.querySelectorAll("section, .card")].map(it => [it.firstElementChild.firstChild.textContent.trim(), part(it)]));
    })()"#;
    let page = browser.evaluate(read);
    let command = |name: &str| {
        page[name]["command"].as_str().unwrap_or_else(|| panic!("no {name} in {page:#}"))
    };
    let rows = |name: &str| page[name]["rows"].as_array().unwrap();
    assert!(page["request_id"].is_null());

    let by_level = parsed(&desk, command("Records over time"));
    for group in by_level.as_array().unwrap() {
        let start = group["group"]["_time"].as_str().unwrap().replace('T', " ").replace('Z', "");
        let line = format!("{}: {}", group["group"]["_level"].as_str().unwrap(), group["count"]);
        let mut steps = page["Records over time"]["steps"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it.as_str().unwrap());
        assert!(
            steps.any(|step| step.starts_with(&start) && step.lines().any(|it| it == line)),
            "{group}"
        );
    }
    let latency = desk.out(command("Latency over time"));
    for (row, step) in
        latency.lines().skip(1).zip(page["Latency over time"]["steps"].as_array().unwrap())
    {
        let cells = Vec::from_iter(row.split_whitespace());
        assert!(
            step.as_str().unwrap().ends_with(&format!("p95: {}\np50: {}", cells[2], cells[1])),
            "{row}: {step}"
        );
    }
    for name in ["level", "path", "</p><i/>pod"] {
        let groups = parsed(&desk, command(name));
        let pair = |it: &Value| {
            json!([it["group"].as_object().unwrap().values().next(), grouped(&it["count"])])
        };
        let shown = rows(name).iter().map(|row| json!([row[0], row[1]]));
        assert_eq!(
            Vec::from_iter(shown),
            Vec::from_iter(groups.as_array().unwrap().iter().map(pair))
        );
    }
    let summary = desk.out(&format!("COLUMNS=200 {}", command("took")));
    assert!(
        page["took"]["figures"]
            .as_array()
            .unwrap()
            .iter()
            .all(|it| summary.split_whitespace().any(|cell| it == cell)),
        "{summary}"
    );
    for (row, pattern) in
        rows("Patterns").iter().zip(parsed(&desk, command("Patterns")).as_array().unwrap())
    {
        assert_eq!(row[2], grouped(&pattern["count"]));
    }
    assert_eq!(
        rows("What changed").len(),
        parsed(&desk, command("What changed"))["changes"].as_array().unwrap().len()
    );
    for (name, column) in [("Slowest records", 2), ("Failing records", 1)] {
        let lines = desk.out(command(name));
        assert_eq!(lines.lines().count(), 10);
        assert!(
            lines
                .lines()
                .zip(rows(name))
                .all(|(line, row)| row[column].as_str().unwrap().ends_with(line)),
            "{lines}"
        );
    }

    assert!(rows("Failing records")[0][1].as_str().unwrap().starts_with(MARKUP));
    assert_eq!(rows("Lines that were not read")[0][0], "</table> not JSON");
    assert_eq!(
        browser.evaluate(
            "[document.title, document.querySelectorAll('img, i, h1 b, main script').length]"
        ),
        json!([format!("./{FILE}"), 0])
    );

    let sort = "const table = document.querySelector('.bars').closest('table'); \
                [0, 1].map(() => (table.querySelector('.number button').click(), table.rows[1].cells[2].textContent))";
    assert_eq!(browser.evaluate(sort), json!(["1,680", "120"]));
    let hover = "document.querySelector('.step').dispatchEvent(new PointerEvent('pointermove', { bubbles: true })); \
                 document.querySelector('.tip:not([hidden])').textContent";
    assert_eq!(browser.evaluate(hover), page["Records over time"]["steps"][0]);
    browser.call(
        "Emulation.setDeviceMetricsOverride",
        json!({ "width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": true }),
    );
    assert_eq!(browser.evaluate("document.documentElement.scrollWidth"), 390);

    let count =
        |method: &str| browser.events.iter().filter(|event| event["method"] == method).count();
    let faults = [
        "Log.entryAdded",
        "Runtime.exceptionThrown",
        "Runtime.consoleAPICalled",
        "Page.javascriptDialogOpening",
    ];
    assert_eq!(
        (faults.map(count), count("Network.requestWillBeSent")),
        ([0; 4], 1),
        "{:#?}",
        browser.events
    );
}
