//! The formats on other projects' test logs, with the records that those expect.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};
use statistician::formats::{self, Format};
use statistician::{Book, Lines};

pub(super) fn logs(folder: &str) -> impl Iterator<Item = (&'static Format, PathBuf)> + use<> {
    let root = crate::support::corpus(folder);
    Format::all().iter().flat_map(move |format| {
        let files = root.join(format.name()).read_dir().into_iter().flatten();
        let paths = files.map(|file| file.unwrap().path());
        paths.filter(|path| path.extension().unwrap() == "log").map(move |path| (format, path))
    })
}

/// Each record under its first line: the line after its last text, and its fields.
fn records(book: &Book, text: &[u8]) -> HashMap<u64, (u64, Value)> {
    let (mut lines, mut records) = (Lines::new(text).framed_by(book), HashMap::new());
    while let Some(line) = lines.next_line().unwrap() {
        if let Ok(row) = book.parse(line.text()) {
            records.insert(line.number(), (line.number() + line.line_count(), json!(row)));
        }
    }
    records
}

/// Values are compared as text, times to the second and durations to the microsecond.
fn is_same(name: &str, label: &Value, found: &Value) -> bool {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    match name {
        "time" => text(label).get(..19) == text(found).get(..19),
        "duration" => found.as_f64().is_some_and(|it| (it - label.as_f64().unwrap()).abs() < 1e-6),
        _ => text(label) == text(found),
    }
}

/// The number of labelled records in a folder, and the places of those that are read otherwise.
fn misread(folder: &str) -> (usize, Vec<String>) {
    let (mut labelled, mut wrong) = (0, Vec::new());
    for (format, path) in logs(folder) {
        let Ok(labels) = fs::read_to_string(path.with_extension("jsonl")) else { continue };
        let log = fs::read_to_string(&path).unwrap();
        let (lines, records) =
            (Vec::from_iter(log.lines()), records(&format.book(), log.as_bytes()));
        for label in labels.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
            let [first, count] = ["line", "lines"].map(|key| label[key].as_u64().unwrap());
            let is_blank = |line: u64| lines.get(line as usize - 1).is_none_or(|it| it.is_empty());
            let is_right = records.get(&first).is_some_and(|(end, fields)| {
                let mut labels = label["fields"].as_object().unwrap().iter();
                *end <= first + count
                    && (*end..first + count).all(is_blank)
                    && labels.all(|(name, label)| is_same(name, label, &fields[name]))
            });
            labelled += 1;
            wrong.extend((!is_right).then(|| format!("{}:{first}", path.display())));
        }
    }
    (labelled, wrong)
}

#[test]
#[ignore = "reads ../shared"]
fn the_labelled_records_are_read() {
    let (labelled, wrong) = misread("formats");
    // Five labels join the next record or heading to theirs, one has the digits of an `f32`, and one
    // keeps a final blank.
    assert_eq!((labelled, wrong.len()), (849, 7), "{wrong:#?}");
    let (labelled, wrong) = misread("more-formats");
    assert_eq!((labelled, wrong.len()), (673, 10), "{wrong:#?}");
}

#[test]
#[ignore = "reads ../shared"]
fn the_logs_are_recognised() {
    let is_missed = |(format, path): &(&Format, PathBuf)| {
        let log = fs::read_to_string(path).unwrap();
        formats::detect(log.lines()) != Some(**format)
    };
    let missed: Vec<_> =
        logs("formats").chain(logs("more-formats")).filter(is_missed).map(|log| log.1).collect();
    // One of its two lines is about a login, which is not most, so it passes for syslog.
    assert!(missed.iter().all(|path| path.ends_with("auth/beats-timestamp.log")), "{missed:#?}");
    assert_eq!([logs("formats").count(), logs("more-formats").count()], [81, 30]);
}
