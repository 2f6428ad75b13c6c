//! Any text is a test, a time, a column or a figure, or else an error that is safe to print.

#![no_main]

use std::sync::LazyLock;

use statistician::{Book, Filter, Query};

const RULE: &str = "<at:time> <n:i16> <x:f64> <ok:bool> <client:ip> <took:duration> <bytes:size> <ports:u16,...> <name?> <body:json> <attrs:pairs>";
const LINE: &str = r#"2025-04-02T10:20:05Z -7 0.5 true 10.0.0.1 250ms 1MiB 80,443 ada {"a":[1,"2s"]} level=warn n=3"#;

static BOOK: LazyLock<Book> = LazyLock::new(|| Book::from_lines(RULE).unwrap());
static ANY_TEXT: LazyLock<Book> = LazyLock::new(|| Book::from_lines("<text>").unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (row, new) = (BOOK.parse(LINE).unwrap(), || Filter::new(BOOK.kinds()));
    match new().and(text) {
        Ok(filter) => assert_eq!(filter.passes_row(&row), filter.passes(0, row.values())),
        Err(error) => assert!(!error.to_string().contains('\u{1b}')),
    }
    let queries =
        [Query::new().by(text), Query::new().show(text).sort(text), Query::new().fail_if(text)];
    for mut answer in queries.iter().filter_map(|query| query.start(&BOOK).ok()) {
        answer.add(&row).unwrap();
        assert!(answer.to_table().len() >= answer.failures().len());
    }
    if let Ok(row) = ANY_TEXT.parse(text) {
        Query::new().by("mask(text)").start(&ANY_TEXT).unwrap().add(&row).unwrap();
    }
    if let (Ok(since), Ok(until)) = (new().since(text), new().until(text)) {
        assert!(!(since.passes_row(&row) && until.passes_row(&row)));
    }
});
