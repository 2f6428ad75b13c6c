//! Every format as derived types, compiled in a crate of their own.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Map, Value, json};
use statistician::Lines;
use statistician::formats::Format;

use super::{cases, corpus, examples, rule_formats};

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

const PRINT: &str = "
fn print<T, Whole>(path: &str)
where
    T: Reportable<Record: OwnedRecord>,
    Whole: From<T::Record> + serde::Serialize,
{
    for record in Lines::open(path).unwrap().parse::<T>() {
        println!(\"{}\", serde_json::to_string(&record.ok().map(Whole::from)).unwrap());
    }
}
";

/// Its examples, its cases and its logs of the corpus.
fn log(format: &Format) -> String {
    let cases = cases().filter(|case| case["format"] == format.name());
    let logs = corpus::logs("formats").filter(|log| log.0 == format);
    (examples(format).into_iter().map(|example| example.1))
        .chain(cases.map(|case| case["text"].as_str().unwrap().into()))
        .chain(logs.map(|log| fs::read_to_string(log.1).unwrap()))
        .map(|text| text + "\n")
        .collect()
}

/// A serialized record in the form of a row, with its variant as `_kind`.
fn flatten(record: &Value, kinds: &[&str], row: &mut Map<String, Value>) {
    let is_kind = |name: &str| kinds.contains(&name);
    if let Some(kind) = record.as_str() {
        row.insert("_kind".into(), kind.into());
    }
    // The kind of a book within another has the last word.
    let mut parts: Vec<_> = record.as_object().into_iter().flatten().collect();
    parts.sort_by_key(|part| part.0 != "outer");
    for (name, value) in parts {
        let variant = value.as_object().and_then(|it| it.keys().next()).map(String::as_str);
        if is_kind(name) {
            row.insert("_kind".into(), json!(name));
            flatten(value, kinds, row);
        } else if variant.is_some_and(is_kind) {
            flatten(value, kinds, row);
        } else if let (Some(seconds), Some(nanos)) =
            (value["secs"].as_u64(), value["nanos"].as_u64())
        {
            let duration = std::time::Duration::new(seconds, nanos as u32);
            row.insert(name.clone(), json!(statistician::Value::from(duration)));
        } else if !value.is_null() {
            row.insert(name.clone(), value.clone());
        }
    }
}

/// What a program with the types of every format prints for their logs.
fn printed() -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("formats");
    fs::create_dir_all(folder.join("src")).unwrap();
    let (mut modules, mut calls) = (String::new(), String::new());
    for (index, format) in rule_formats().enumerate() {
        let book = format.book();
        let source = book.to_rust().replace("#[derive(", "#[derive(serde::Serialize, ");
        let (read, whole) = match book.envelope() {
            _ if source.contains("pub mod outer") => ("outer::Event", "Entry"),
            Some(_) => ("Entry", "Entry"),
            None => ("Event", "Event"),
        };
        modules += &format!("mod format{index} {{\n{source}}}\n");
        calls +=
            &format!("print::<format{index}::{read}, format{index}::{whole}>(\"{format}.log\");\n");
        fs::write(folder.join(format!("{format}.log")), log(format)).unwrap();
    }
    let head = "#![deny(warnings)]\n#![allow(dead_code)]\nuse statistician::{Lines, OwnedRecord, Reportable};";
    let source = format!("{head}\n{modules}{PRINT}fn main() {{\n{calls}}}");
    fs::write(folder.join("src/main.rs"), source).unwrap();
    let manifest = format!(
        "workspace = {{}}
         package = {{ name = 'formats', edition = '2024' }}
         profile.dev.debug = false
         [dependencies]
         serde = {{ version = '1', features = ['derive'] }}
         serde_json = '1'
         statistician = {{ path = '{PROJECT}/statistician', features = ['json', 'time'] }}"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(PROJECT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--offline"]).current_dir(folder);
    if std::env::var_os("CARGO_TARGET_DIR").is_none() {
        cargo.args(["--target-dir", "target"]);
    }
    let output = cargo.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "builds a crate"]
fn the_types_of_every_format_compile_and_give_the_records_of_its_book() {
    let printed = printed();
    let mut records = printed.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    for format in rule_formats() {
        let (book, log, mut matched) = (format.book(), log(format), 0);
        let kinds: Vec<_> = book.kinds().iter().map(|kind| kind.name()).collect();
        let mut lines = Lines::new(log.as_bytes()).framed_by(&book);
        while let Some(line) = lines.next_line().unwrap() {
            let found = book.parse_line_into(line, &mut Vec::new());
            if line.is_blank() || found.is_some_and(|it| book.is_heading(it.kind)) {
                continue;
            }
            let (mut expected, mut found) = (Map::new(), Map::new());
            if let Some(row) = book.parse(line.text()).ok().filter(|_| !line.is_outside_record()) {
                flatten(&json!({ row.kind().unwrap(): row }), &kinds, &mut expected);
                matched += 1;
            }
            flatten(&records.next().unwrap(), &kinds, &mut found);
            assert_eq!(found, expected, "{format}: {}", line.text());
        }
        assert!(matched > 0, "{format}");
    }
    assert_eq!(records.next(), None);
}
