//! Records of several lines, and container logs.

use serde_json::json;

use crate::support::{Desk, json_lines, project};

#[test]
fn every_worked_case_holds() {
    let cases = std::fs::read_to_string(project("tests/data/records.jsonl")).unwrap();
    for case in json_lines(&cases) {
        let texts = |key: &str| -> Vec<&str> {
            case[key].as_array().into_iter().flatten().filter_map(|it| it.as_str()).collect()
        };
        let (name, rules) = match case["book"].as_str() {
            Some(book) => ("r.toml", book.to_owned()),
            None => ("r", texts("rules").join("\n")),
        };
        let desk = Desk::with(&[(name, &rules), ("log", case["input"].as_str().unwrap_or(""))]);
        let command = format!("statistician {name} log --format jsonl {}", texts("args").join(" "));
        if let Some(words) = case["error"].as_str() {
            desk.refuses(&command, words);
            continue;
        }
        let records = json_lines(&desk.out(&command));
        let records = records.iter().map(|it| json!({"line": it["line"], "fields": it["fields"]}));
        assert_eq!(json!(records.collect::<Vec<_>>()), case["records"], "{case}");
    }
}
