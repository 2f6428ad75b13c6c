//! The reference runs on real logs.

use serde_json::Value;

use crate::support::{Desk, json_lines};

fn desk() -> Desk {
    Desk::with(&[]).link("c", "../shared/corpus")
}

#[test]
#[ignore = "reads ../shared"]
fn the_quiz_is_reproduced_byte_for_byte() {
    let desk = desk();
    assert_eq!(
        desk.out("statistician c/quiz/rules.txt c/quiz/data.txt"),
        desk.read("c/quiz/expected.txt")
    );
}

#[test]
#[ignore = "reads ../shared"]
fn every_log_gives_its_jsonl() {
    let desk = desk();
    let books = desk.out("ls c/*/*.toml");
    assert_eq!(books.lines().count(), 12);
    for name in books.lines().map(|book| book.trim_end_matches(".toml")) {
        let found = desk.out(&format!("statistician {name}.toml {name}.log --format jsonl"));
        assert!(json_lines(&found) == json_lines(&desk.read(&format!("{name}.jsonl"))), "{name}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_cut_request_lacks_its_closing_quote() {
    let run = desk()
        .run(r#"statistician explain c/access/access.toml "$(sed -n 8899p c/access/access.log)""#);
    assert!(run.status == 1 && run.out.contains("the closing quote is missing"), "{run:?}");
}

#[test]
#[ignore = "reads ../shared"]
fn the_access_log_has_its_figures() {
    let json = desk().out("statistician stats c/access/access.toml c/access/access.log --by status --of bytes --format json");
    let first = &serde_json::from_str::<Value>(&json).unwrap()[0];
    assert!(json.starts_with(r#"[{"group":{"status":200},"count":9125,"missing":213,"sum":2735455610,"min":35,"max":69192717,"#), "{json}");
    let figures = [
        ("mean", 306_940.71, 1e-7),
        ("stddev", 3_629_849.53, 1e-8),
        ("p50", 12_292.0, 0.01),
        ("p90", 65_748.0, 0.01),
        ("p99", 1_221_927.0, 0.01),
    ];
    for (name, expected, tolerance) in figures {
        assert!(
            (first[name].as_f64().unwrap() / expected - 1.0).abs() <= tolerance,
            "{name} in {first}"
        );
    }
}
