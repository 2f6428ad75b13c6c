//! Records of several lines, and container logs.

use proptest::prelude::*;
use proptest::sample::select;
use statistician::store::{Import, Store};
use statistician::{Book, Framing, InputOptions};

use super::{memory, rows};
use crate::support::useful_cases;

const BOOK: &str = r"record = 'matched'
envelope = '<at:time(%T)> <message>'
[[kind]]
name = 'Failed'
rules = ['job <id:u8> failed[\n<trace>]']";

const LOG: &str = "stray\n10:00:01 job 1 failed\r\nError: é\r\n \t\r\n\tat a.b\n\x1b[0m\n\n\
                   10:00:02 other\n  more\n\n\n10:00:03 job 3 failed\n10:00:04 job 4 failed\n\x1b[K\n end\n";

const WRAPPED: &str = r#"{"log":"10:00:01 job 1 fa","stream":"stdout","time":"2025-04-02T10:20:01Z"}
{"log":"\tat é\n","stream":"stderr","time":"2025-04-02T10:20:02Z"}
{"log":"iled\n","stream":"stdout","time":"2025-04-02T10:20:03Z"}
{"log":"\n","stream":"stderr","time":"2025-04-02T10:20:04Z"}
bare
2025-04-02T10:20:05Z stdout P 10:00:02 job
2025-04-02T10:20:06Z stdout F  2 failed
2025-04-02T10:20:07Z stderr F 10:00:03 job 3 failed
2025-04-02T10:20:08Z stderr P a
2025-04-02T10:20:09Z stderr F b
"#;

fn book(framing: Framing) -> Book {
    Book::from_toml(BOOK).unwrap().with_framing(framing).unwrap()
}

fn framings() -> [Book; 5] {
    let listed = Framing::Rules(vec!["<_> job 3 failed".into(), "<_> job <_:u8> failed".into()]);
    [Framing::Matched, Framing::Line, Framing::Indented, Framing::Paragraph, listed].map(book)
}

fn import(store: &mut Store, book: &Book, log: impl AsRef<[u8]>) -> Import {
    import_with(store, book, &InputOptions::new(), log)
}

fn import_with(
    store: &mut Store,
    book: &Book,
    how: &InputOptions,
    log: impl AsRef<[u8]>,
) -> Import {
    store.import(book, how.read(log.as_ref()).with_path("a.log")).unwrap()
}

fn contents(store: &Store) -> Vec<String> {
    let columns = "source, line, last_line, kind, fields, text, container";
    rows(store, &format!("SELECT {columns} FROM statistician_records ORDER BY source, line"))
}

#[test]
fn a_record_is_one_row_and_is_mended_when_it_has_grown() {
    let (mut store, book) = (memory(), book(Framing::Matched));
    let first = import(&mut store, &book, "stray\n10:00:01 job 1 failed\n");
    assert_eq!((first.added, first.unmatched), (2, 1));
    let second = import(&mut store, &book, LOG);
    assert_eq!((second.known, second.mended, second.added, second.unmatched), (2, 1, 7, 3));
    assert_eq!(
        rows(&store, "SELECT _id, _line, trace FROM Failed"),
        ["2|2|Error: é\n \t\n\tat a.b", "4|12|Null", "5|13|\n end"]
    );
}

/// Whatever was imported before, the rows are those of one import, which are those of `Lines`.
fn check_cuts(book: &Book, how: &InputOptions, log: &str, stride: usize) {
    let (mut once, mut bytewise) = (memory(), memory());
    import_with(&mut once, book, how, log);
    let whole = contents(&once);
    for cut in (0..log.len()).step_by(stride).chain([log.len()]) {
        let start = &log.as_bytes()[..cut];
        let mut store = memory();
        import_with(&mut store, book, how, start);
        import_with(&mut store, book, how, log);
        assert_eq!(contents(&store), whole, "{:?}, cut at {cut}", book.framing());
        import_with(&mut bytewise, book, how, start);
        assert_eq!(import_with(&mut once, book, how, start).added, 0, "cut at {cut}");
    }
    assert_eq!([contents(&bytewise), contents(&once)], [whole.clone(), whole]);
}

#[test]
fn a_cut_at_any_byte_is_mended() {
    for (book, stride) in framings().into_iter().zip([1, 11, 7, 7, 7]) {
        check_cuts(&book, &InputOptions::new(), LOG, stride);
    }
    check_cuts(&book(Framing::Matched), &InputOptions::new().max_line(32), LOG, 7);
}

#[test]
fn a_cut_at_any_byte_of_a_container_log_is_mended() {
    for (framing, stride) in [(Framing::Line, 13), (Framing::Matched, 3)] {
        let book = book(framing).with_container_fields().unwrap();
        check_cuts(&book, &InputOptions::new().container(true), WRAPPED, stride);
    }
}

#[test]
fn the_rows_are_the_records_that_lines_gives() {
    for (book, how) in framings().iter().flat_map(|book| [(book, 32), (book, 999)]) {
        let (mut store, how) = (memory(), InputOptions::new().max_line(how));
        let import = import_with(&mut store, book, &how, LOG);
        let (mut lines, mut expected) = (how.read(LOG.as_bytes()).framed_by(book), Vec::new());
        while let Some(line) = lines.next_line().unwrap() {
            let is_matched = u8::from(book.parse_line_into(line, &mut Vec::new()).is_some());
            let row = format!("{}|{is_matched}|{}", line.number(), line.text());
            expected.extend((!line.is_blank()).then_some(row));
        }
        assert_eq!(
            rows(&store, "SELECT line, kind NOT NULL, text FROM statistician_records"),
            expected
        );
        assert_eq!(import.warnings.len(), lines.take_warnings().len());
    }
}

#[test]
fn another_framing_joins_and_splits_the_kept_lines() {
    // The store does not keep the blanks of a line between records.
    let log = LOG.replace(" \t\r", "\r");
    for (before, after) in framings().iter().flat_map(|one| framings().map(|other| (one, other))) {
        let (mut store, mut fresh) = (memory(), memory());
        store.set_force_imports(true);
        import(&mut store, before, &log);
        assert_eq!(import(&mut store, &after, &log).added, 0);
        import(&mut fresh, &after, &log);
        assert_eq!(contents(&store), contents(&fresh), "{:?}", [before.framing(), after.framing()]);
    }
}

#[test]
fn logs_that_part_within_a_record_are_told_apart() {
    let (mut store, book) = (memory(), book(Framing::Matched));
    let logs = ["a", "b", "c"].map(|end| format!("10:00:01 job 1 failed\nin\n{end}\n"));
    assert_eq!(logs.each_ref().map(|log| import(&mut store, &book, log).added), [3; 3]);
    assert_eq!(logs.each_ref().map(|log| import(&mut store, &book, log).added), [0; 3]);
    assert_eq!(rows(&store, "SELECT trace FROM Failed"), ["in\na", "in\nb", "in\nc"]);
}

#[test]
fn a_deleted_record_stays_so_and_lends_its_later_lines_to_no_other() {
    let (mut store, book) = (memory(), book(Framing::Matched));
    let log = "10:00:01 job 1 failed\n10:00:02 job 2 failed\nin\n";
    import(&mut store, &book, log);
    store.delete(store.load::<serde_json::Value>("Failed").unwrap()[1].id).unwrap();
    assert_eq!(import(&mut store, &book, format!("{log}late\n")).added, 1);
    store.reread(&Book::from_toml(&BOOK.replace("u8", "u16")).unwrap()).unwrap();
    assert_eq!(
        rows(&store, "SELECT line, text FROM statistician_records"),
        ["1|10:00:01 job 1 failed", "4|late"]
    );
}

#[test]
fn a_container_is_known_by_its_stamps_and_keeps_them_under_new_rules() {
    let (mut store, how) = (memory(), InputOptions::new().container(true));
    let book = |rules: &str| Book::from_toml(rules).unwrap().with_container_fields().unwrap();
    assert_eq!(import_with(&mut store, &book(BOOK), &how, WRAPPED).added, 9);
    let later = WRAPPED.replace("2025", "2026");
    assert_eq!(import_with(&mut store, &book(BOOK), &how, later).added, 9);
    assert_eq!(store.reread(&book(&BOOK.replace("<id", "<job"))).unwrap(), 6);
    assert_eq!(
        rows(&store, "SELECT _line, _time, _stream, job, trace FROM Failed")[..3],
        [
            "1|2025-04-02T10:20:01.000000000Z|stdout|1|at é\n\nbare",
            "6|2025-04-02T10:20:05.000000000Z|stdout|2|Null",
            "8|2025-04-02T10:20:07.000000000Z|stderr|3|ab"
        ]
    );
}

#[test]
fn the_streams_of_a_container_keep_their_own_records_however_it_is_imported() {
    let how = InputOptions::new().container(true);
    let books = framings().map(|book| book.with_container_fields().unwrap());
    let edited = Book::from_toml(&BOOK.replace("u8", "u16")).unwrap();
    let texts = ["10:00:01 job 1 failed", "10:00:02 other", " at a", " at b", ""];
    let line = (
        select(&["stdout", "stderr"][..]),
        select(texts.to_vec()),
        select(&[0, 0, 0, 0, 0, 0, 1, 6][..]),
    );
    let inputs = (prop::collection::vec(line, 5..10), select(&[0, 2, 3][..]), any::<u8>());
    let overlaps = useful_cases(100, inputs, |(lines, book, cut)| {
        let (book, mut second, mut log) = (&books[book], 0, String::new());
        for (stream, text, pause) in lines {
            second += pause;
            log += &format!("2025-04-02T10:20:{second:02}Z {stream} F {text}\n");
        }
        let (mut lines, mut expected) = (how.read(log.as_bytes()).framed_by(book), Vec::new());
        while let Some(line) = lines.next_line().unwrap() {
            expected
                .extend((!line.is_blank()).then(|| format!("{}|{}", line.number(), line.text())));
        }
        let kept = "SELECT line, text FROM statistician_records ORDER BY source, line";
        let mut store = memory();
        let mut start = &log[..log.len() * usize::from(cut) / 256];
        // Half a wrapper has no stream, so it may take a blank line of the wrong one.
        if log.contains("F \n") {
            start = &start[..start.rfind('\n').map_or(0, |end| end + 1)];
        }
        let added =
            [start, &log, &log, start].map(|log| import_with(&mut store, book, &how, log).added);
        assert_eq!((rows(&store, kept), &added[2..]), (expected.clone(), &[0, 0][..]), "{log}");
        let edited = edited.clone().with_framing(book.framing().clone()).unwrap();
        store.reread(&edited).unwrap();
        assert_eq!(rows(&store, kept), expected, "{log}");
        let overlap = "SELECT 1 FROM statistician_records a, statistician_records b
                       WHERE b.line > a.line AND b.line < a.last_line";
        rows(&store, overlap).len().min(1)
    });
    assert!(overlaps > 10, "{overlaps}");
}
