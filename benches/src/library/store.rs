//! An import beside bare prepared inserts of the same rows into the same table, and how it grows.

use statistician::store::rusqlite::params;
use statistician::store::{Store, StoreError};
use statistician::{Book, Framing, InputOptions, Lines};
use statistician_benches::{Benchmark, Bound, Candidate, logs};
use tempfile::NamedTempFile;

const WRAPPER: &str = "2025-04-02T10:20:05Z stdout F ";

pub fn run(benchmark: &mut Benchmark) {
    beside_bare_inserts(benchmark);
    again_beside_first(benchmark);
    growth(benchmark, "rules", 500, |count| {
        let rules: String = (0..count).map(|n| format!("event {n} <a> <n:u32>\n")).collect();
        (Book::from_lines(&rules).unwrap(), vec!["event 1 x 2\n".into()])
    });
    growth(benchmark, "files", 100, |count| {
        let logs = (0..count).map(|n| format!("banner\nfile {n}\nnoise\n"));
        (Book::from_lines("<a> <n:u32>").unwrap(), logs.collect())
    });
    growth(benchmark, "files with a long banner", 40, |count| {
        let banner: String = (0..70).map(|n| format!("banner {n}\n")).collect();
        let logs = (0..count).map(|n| format!("{banner}file {n}\n"));
        (Book::from_lines("<a> <n:u32>").unwrap(), logs.collect())
    });
    growth(benchmark, "files of one unended line", 100, |count| {
        let logs = (0..count).map(|n| format!("file {n} ends"));
        (Book::from_lines("<a> <n:u32> ends").unwrap(), logs.collect())
    });
    growth(benchmark, "container logs", 100, |count| {
        let logs = (0..count).map(|n| format!("{WRAPPER}started\n{WRAPPER}file {n}\n"));
        (Book::from_lines("<a> <n:u32>").unwrap().with_container_fields().unwrap(), logs.collect())
    });
    growth(benchmark, "lines in a record", 20_000, |count| one_record("", count));
    growth(benchmark, "lines in a container's record", 10_000, |count| {
        let (book, logs) = one_record(WRAPPER, count);
        (book.with_container_fields().unwrap(), logs)
    });
}

/// A record of so many lines, and the same when it has grown by one.
fn one_record(wrapper: &str, lines: usize) -> (Book, Vec<String>) {
    let book = Book::from_lines("<all>").unwrap().with_framing(Framing::Indented).unwrap();
    let log = |lines| format!("{wrapper}failed\n{}", format!("{wrapper} at a.b\n").repeat(lines));
    (book, vec![log(lines), log(lines + 1)])
}

fn again_beside_first(benchmark: &mut Benchmark) {
    let book = Book::from_lines("id <n:u32> <text>").unwrap();
    let log: String = (0..100_000).map(|n| format!("id {n} text\n")).collect();
    let import = |file: &NamedTempFile, log: &str| {
        Store::open(file).unwrap().import(&book, Lines::new(log.as_bytes())).unwrap().added
    };
    let (file, mut grown) = (NamedTempFile::new().unwrap(), log.clone());
    import(&file, &log);
    benchmark.group(vec![
        Candidate::new("store/first import", log.len(), || {
            _ = import(&NamedTempFile::new().unwrap(), &log)
        }),
        Candidate::new("store/one more line", log.len(), || {
            grown += "id 0 more\n";
            assert_eq!(import(&file, &grown), 1);
        }),
    ]);
    let label = "time to import a grown log again, to its first import";
    benchmark.compare(label, "store/first import", &["store/one more line"], Bound::AtMost(1.0));
}

/// Imports the book and the logs that `make` gives for `few` of something, and for ten times that.
fn growth(
    benchmark: &mut Benchmark,
    what: &str,
    few: usize,
    make: fn(usize) -> (Book, Vec<String>),
) {
    let counts = [few, few * 10];
    let names = counts.map(|count| format!("store/{count} {what}"));
    let candidate = |(name, count): (&String, usize)| {
        let (book, logs) = make(count);
        Candidate::new(name, count, move || {
            let mut store = Store::open(":memory:").unwrap();
            for log in &logs {
                let how = InputOptions::new().container(log.starts_with(WRAPPER));
                store.import(&book, how.read(log.as_bytes())).unwrap();
            }
        })
    };
    benchmark.group(names.iter().zip(counts).map(candidate).collect());
    let label = format!("time for each of ten times the {what}");
    benchmark.compare(&label, &names[0], &[&names[1]], Bound::AtMost(1.5));
}

fn beside_bare_inserts(benchmark: &mut Benchmark) {
    let (book, log) = (Book::from_lines(logs::ACCESS_RULE).unwrap(), logs::access().repeat(5));
    let import = |file: &NamedTempFile| {
        let mut store = Store::open(file).unwrap();
        store.import(&book, Lines::new(log.as_bytes())).unwrap();
        store
    };
    let file = NamedTempFile::new().unwrap();
    let imported = import(&file);
    let mut query = imported
        .connection()
        .prepare("SELECT line, kind, fields, text FROM statistician_records")
        .unwrap();
    let rows =
        query.query_map([], |row| <(i64, Option<String>, Option<String>, String)>::try_from(row));
    let rows: Vec<_> = rows.unwrap().map(Result::unwrap).collect();

    let insert_bare = || {
        let file = NamedTempFile::new().unwrap();
        let mut store = Store::open(&file).unwrap();
        store.connection().execute_batch("PRAGMA foreign_keys = OFF").unwrap();
        let insert_all = |store: &mut Store| {
            let mut insert = store.connection().prepare(
                "INSERT INTO statistician_records (source, line, kind, fields, text, read_on)
                 VALUES (1, ?1, ?2, ?3, ?4, '2025-03-03')",
            )?;
            for (line, kind, fields, text) in &rows {
                insert.execute(params![line, kind, fields, text])?;
            }
            Ok::<_, StoreError>(())
        };
        store.transaction(insert_all).unwrap();
    };
    benchmark.group(vec![
        Candidate::new("store/import", log.len(), || drop(import(&NamedTempFile::new().unwrap()))),
        Candidate::new("store/bare inserts", log.len(), insert_bare),
    ]);
    benchmark.compare(
        "time of an import, to bare inserts",
        "store/bare inserts",
        &["store/import"],
        Bound::AtMost(2.0),
    );
}
