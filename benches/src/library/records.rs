//! What stack traces cost, beside the lines that head them.

use std::fmt::Write;
use std::io;

use statistician::{Batch, Book, Framing, Lines};
use statistician_benches::{Benchmark, Bound, Candidate};

const RECORDS: usize = 40_000;

const BOOK: &str = r"record = 'matched'
envelope = '<time:time(%F %T,%3f)> <level:word> \[<thread>\] <logger:word> - <message>'
[[kind]]
name = 'Failure'
rules = ['request <id:u32> failed[\n<trace>]']
[[kind]]
name = 'Done'
rules = ['request <id:u32> done in <millis:u32> ms']";

/// One record in ten has a trace of twenty lines, if there are any.
fn log(has_traces: bool) -> String {
    let mut log = String::new();
    for id in 0..RECORDS {
        let stamp = format!("2025-04-02 10:{:02}:{:02},{:03}", id / 1000, id % 60, id % 1000);
        let (level, end) =
            if id % 10 == 0 { ("ERROR", "failed") } else { ("INFO", "done in 12 ms") };
        writeln!(
            log,
            "{stamp} {level} [http-{}] com.example.shop.Orders - request {id} {end}",
            id % 8
        )
        .unwrap();
        if has_traces && id % 10 == 0 {
            log += "java.sql.SQLException: no connection is free\n";
            for line in 1..20 {
                writeln!(log, "\tat com.example.shop.Orders.place(Orders.java:{})", line * 7)
                    .unwrap();
            }
        }
    }
    log
}

fn candidate<'c>(name: &str, book: &'c Book, log: &'c str, threads: usize) -> Candidate<'c> {
    Candidate::new(name, log.len(), move || {
        let count = |batch: &Batch| {
            let mut values = Vec::new();
            batch.lines().filter_map(|line| book.parse_line_into(line, &mut values)).count()
        };
        let mut records = 0;
        let add = |_: &Batch, count| {
            records += count;
            io::Result::Ok(())
        };
        Lines::new(log.as_bytes()).framed_by(book).par_batches(threads, count, add).unwrap();
        assert_eq!(records, RECORDS);
    })
}

pub fn run(benchmark: &mut Benchmark) {
    let book = Book::from_toml(BOOK).unwrap();
    let one_line = book.clone().with_framing(Framing::Line).unwrap();
    let (traces, headers) = (log(true), log(false));
    benchmark.group(vec![
        candidate("records/headers alone", &one_line, &headers, 1),
        candidate("records/with traces", &book, &traces, 1),
        candidate("records/with traces, two threads", &book, &traces, 2),
    ]);
    benchmark.compare(
        "a Java log with traces, to its headers as lines",
        "records/with traces",
        &["records/headers alone"],
        Bound::AtLeast(0.7),
    );
    benchmark.compare(
        "that log on two threads, to one",
        "records/with traces, two threads",
        &["records/with traces"],
        Bound::AtLeast(1.2),
    );
}
