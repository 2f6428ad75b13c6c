use std::cell::Cell;
use std::path::{Path, PathBuf};

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};
use statistician::{Book, Lines};

/// A seeded run. `PROPTEST_CASES` makes it longer.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(167), failure_persistence: None, ..Config::default() }
}

/// Runs a seeded property, and adds up the useful cases that it reports, so that its test can
/// fail where it has checked nothing.
pub fn useful_cases<S: Strategy>(
    cases: u32,
    inputs: S,
    check: impl Fn(S::Value) -> usize,
) -> usize {
    let useful = Cell::new(0);
    let count = |input| {
        useful.set(useful.get() + check(input));
        Ok(())
    };
    TestRunner::new(seeded(cases)).run(&inputs, count).unwrap_or_else(|error| panic!("{error}"));
    useful.get()
}

pub fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

/// A file of the corpus, which is kept beside the project.
pub fn corpus(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus").join(name)
}

pub fn json_lines(path: &Path) -> Vec<Value> {
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The records of a log, in the form of `--format jsonl`.
pub fn records(book: &Book, log: &Path) -> Vec<Value> {
    let mut lines = Lines::open(log).unwrap();
    let mut records = Vec::new();
    while let Some(line) = lines.next_line().unwrap() {
        if let Ok(row) = book.parse(line.text()) {
            records.push(json!({ "line": line.number(), "kind": row.kind(), "fields": row }));
        }
    }
    records
}
