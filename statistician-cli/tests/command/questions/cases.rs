//! Worked cases: each is a script, with the command as `$S`, and what it must print.

use crate::support::{Desk, json_lines};

#[test]
fn each_script_prints_what_it_should() {
    for case in json_lines(include_str!("cases.jsonl")) {
        let desk = Desk::with(&[("script", case["script"].as_str().unwrap())]);
        let run = desk.run("S=statistician bash script </dev/null");
        assert_eq!(run.out.trim(), case["want"], "{}: {run:?}", case["name"]);
    }
}
