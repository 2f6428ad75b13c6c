//! Headings, `carry` and blocks in books.

use std::io::{Cursor, Write};
use std::sync::mpsc;
use std::time::Duration;

use serde_json::{Value, json};
use statistician::logs::{Entry, Event};
use statistician::{Book, InputError, InputOptions, Logs, Query};

const ROUTES: &str = "
[[kind]]
name = 'Vrf'
heading = true
rules = ['VRF <vrf:word>']
[[kind]]
name = 'Family'
heading = true
rules = ['family <family:u8>']
[[kind]]
name = 'Ruler'
heading = true
rules = ['---']
[[kind]]
name = 'Route'
rules = ['[<net:word> ]via <hop:u32>']
";

const BLOCKS: &str = "
[[kind]]
name = 'Port'
rules = ['<name:word> is up[ at <ips:ip>]']
details = ['MTU <mtu:u32>[ <jumbo=true>jumbo]', 'at <ips:ip, ...>', 'also <ips:ip>']
collect = ['ips']
[[kind]]
name = 'Note'
rules = ['note']
";

pub fn logs(text: &str) -> Logs {
    Logs::from_reader("log", Cursor::new(text.to_owned()))
}

/// Each record as its line and its values, and each unmatched line as its number.
pub fn read(book: &Book, mut logs: Logs) -> Value {
    let (book, mut all) = (logs.with_columns(book).unwrap(), Vec::new());
    let work = |part: &mut Vec<Value>, entry: Entry<'_>| match entry.record() {
        Some((_, values)) => part.push(json!([entry.line().number(), values])),
        None => part.extend(entry.is_unmatched().then(|| json!(entry.line().number()))),
    };
    let gather = |event: Event<'_, Vec<Value>>| {
        event.into_part().into_iter().for_each(|part| all.append(part));
        Ok::<(), InputError>(())
    };
    logs.read(&book, work, gather).unwrap();
    all.into()
}

#[test]
fn headings_lead_clear_those_after_them_and_end_the_carrying() {
    let book = Book::from_toml(&format!("{ROUTES}carry = ['net']")).unwrap();
    let log = "a via 1\nVRF red\nfamily 4\nvia 2\nb via 3\n---\nvia 4\nVRF blue\nvia 5";
    let expected = json!([
        [1, [null, null, "a", 1]],
        [4, ["red", 4, null, 2]],
        [5, ["red", 4, "b", 3]],
        [7, ["red", 4, "b", 4]],
        [9, ["blue", null, null, 5]]
    ]);
    assert_eq!(read(&book, logs(log)), expected);
    let answer = Query::new().filter("hop>2").by("vrf").run(&book, logs(log)).unwrap();
    assert!(answer.warnings().is_empty());
    assert_eq!(json!(answer.to_table().column("count")), json!([2, 1]));
}

#[test]
fn a_block_takes_details_in_any_order_and_each_field_once() {
    let book = Book::from_toml(BLOCKS).unwrap();
    let log = "MTU 1\na is up at ::1\n at ::2, ::3\nodd\n\n MTU 9000 jumbo\n MTU 2\n also ::4\nnote\n MTU 3\nb is up";
    let first = json!([2, ["a", ["::1", "::2", "::3", "::4"], 9000, true]]);
    assert_eq!(
        read(&book, logs(log)),
        json!([1, 4, 7, first, [9, []], 10, [11, ["b", [], null, false]]])
    );
    let mut counted = logs(log);
    counted.for_each(&book, |_| {}).unwrap();
    let counts = counted.counts();
    assert_eq!((counts.matched, counts.unmatched, counts.blank), (6, 4, 1));

    let flagged = Book::from_toml(&BLOCKS.replace("is up", "is up[ <jumbo=true>big]")).unwrap();
    let blocks = json!([[1, ["a", true, [], 1]], [3, ["b", true, [], 2]]]);
    assert_eq!(read(&flagged, logs("a is up big\nMTU 1\nb is up\nMTU 2 jumbo")), blocks);

    let small = logs("a is up\nalso ::1\nalso ::2").options(InputOptions::new().max_line(20));
    assert_eq!(read(&book, small), json!([3, [1, ["a", ["::1"], null, false]]]));
}

#[test]
fn results_do_not_depend_on_threads_or_merging_and_nothing_passes_between_logs() {
    let line = |n: u32| match (n % 9973, n % 89, n % 5) {
        (1, ..) => format!("VRF v{n}\n"),
        (_, 0, _) => format!("family {}\n", n % 7),
        (.., 0) => format!("n{n} via {n}\n"),
        (.., 1) => format!("MTU {n}\n"),
        _ => format!("via {n}\n"),
    };
    let text: String = (2..40_000).map(line).collect();
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join("log");
    std::fs::write(&path, &text).unwrap();
    for more in ["", "carry = ['net']", "details = ['MTU <mtu:u32>']"] {
        let book = Book::from_toml(&format!("{ROUTES}{more}")).unwrap();
        let once = read(&book, logs(&text).threads(1));
        let twice = Value::from(
            [once.as_array().unwrap().clone(), once.as_array().unwrap().clone()].concat(),
        );
        assert!(once.as_array().unwrap().len() > 30_000);
        assert!(read(&book, Logs::open([&path, &path]).unwrap().threads(4)) == twice, "{more}");
        assert!(read(&book, logs(&text).merge()) == once, "{more}");
    }
}

#[test]
fn a_block_of_a_quiet_pipe_is_completed() {
    let ((reader, mut writer), (sender, seen)) = (std::io::pipe().unwrap(), mpsc::channel());
    std::thread::spawn(move || {
        let each = |entry: Entry<'_>| sender.send(entry.line().text().to_owned()).unwrap();
        Logs::from_reader("pipe", reader).for_each(&Book::from_toml(BLOCKS).unwrap(), each)
    });
    writer.write_all(b"a is up\nMTU 1\n").unwrap();
    assert_eq!(seen.recv_timeout(Duration::from_secs(60)).unwrap(), "a is up\nMTU 1");
}

#[test]
fn context_works_behind_an_envelope_and_within_another_book() {
    let kinds = format!("{ROUTES}details = ['MTU <mtu:u32>']");
    let log =
        ["VRF red", "via 1", "MTU 9", "odd"].map(|text| format!("n=1 msg=\"{text}\"\n")).concat();
    let book = Book::from_toml(&format!("envelope = 'n=<n:u8> msg=\"<m>\"'\n{kinds}")).unwrap();
    assert_eq!(read(&book, logs(&log)), json!([4, [2, [1, "red", null, null, 1, 9]]]));
    let book = Book::from_toml(&format!("within = '@logfmt'\n{kinds}")).unwrap();
    let block = json!([2, [{"n": "1", "msg": "via 1"}, "red", null, null, 1, 9]]);
    assert_eq!(read(&book, logs(&log)), json!([[4, [{"n": "1", "msg": "odd"}]], block]));
}

#[test]
fn mistakes_are_named_with_their_line() {
    for (more, words) in [
        ("carry = ['nett']", "line 17: `Route` has no field `nett`\n  help: did you mean `net`?"),
        ("collect = ['vrf']", "`Route` has no field `vrf`"),
        ("details = ['x <n:u33>']", "line 17: unknown type `u33`"),
        ("details = ['x <hop:ip>']", "line 17: `hop` is ip here, but u32 before"),
        ("details = ['x <vrf>']", "`vrf` is also a field of a heading"),
        ("heading = true\ncarry = ['net']", "a heading gives no record"),
        ("detail = ['a']", "did you mean `details`?"),
    ] {
        let error = Book::from_toml(&format!("{ROUTES}{more}")).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let with_examples =
        format!("{ROUTES}details = ['MTU <mtu:u32>']\nexamples = ['via 1', 'MTU 2', 'MTU x']");
    assert_eq!(Book::from_toml(&with_examples).unwrap().check().len(), 1);
}
