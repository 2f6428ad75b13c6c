//! Readers and writers of one file.

use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use statistician::store::rusqlite::Connection;
use statistician::store::{Store, StoreError, StoreErrorKind};
use statistician::{Book, Lines};
use tempfile::NamedTempFile;

use super::{RULES, import, lines};

/// An input that gives each of its parts in one read, and calls a function between them.
struct Parts<'p, F>(std::slice::Iter<'p, &'p str>, F);

impl<F: FnMut(usize)> Read for Parts<'_, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (self.1)(self.0.len());
        self.0.next().map_or(Ok(0), |part| part.as_bytes().read(buffer))
    }
}

fn count(connection: &Connection) -> u32 {
    connection.query_row("SELECT count(*) FROM statistician_records", [], |row| row.get(0)).unwrap()
}

fn wait_for(file: &Path, records: u32) {
    let reader = Connection::open(file).unwrap();
    let is_there = |_| {
        std::thread::sleep(Duration::from_millis(5));
        count(&reader) == records
    };
    assert!((0..6000).any(is_there), "nothing was committed");
}

fn is_in_wal_mode(file: &Path) -> bool {
    std::fs::read(file).unwrap()[18] == 2
}

#[test]
fn a_large_burst_is_committed_while_the_input_is_quiet() {
    let file = NamedTempFile::new().unwrap();
    let burst = "a paid 1\n".repeat(600);
    let parts = [&*burst];
    let input = Parts(parts.iter(), |left| {
        if left == 0 {
            wait_for(file.path(), 600);
            assert_eq!(import(&mut Store::open(&file).unwrap(), "b paid 2\n").added, 1);
        }
    });
    let book = Book::from_toml(RULES).unwrap();
    assert_eq!(Store::open(&file).unwrap().import(&book, Lines::new(input)).unwrap().added, 600);
}

#[test]
fn an_import_that_is_overtaken_in_its_log_goes_on() {
    for (theirs, total) in [("1\n2\n3\n", 4), ("1\nother\n", 6)] {
        let file = NamedTempFile::new().unwrap();
        let input = Parts(["1\n", "2\n3\n4\n"].iter(), |left| {
            if left == 1 {
                wait_for(file.path(), 1);
                import(&mut Store::open(&file).unwrap(), theirs);
            }
        });
        let mut store = Store::open(&file).unwrap();
        let ours = store.import(&Book::from_toml(RULES).unwrap(), Lines::new(input)).unwrap();
        assert_eq!((lines(&store).len(), ours.added + ours.known), (total, 4));
    }
}

#[test]
fn readers_and_a_writer_do_not_block_each_other() {
    let file = NamedTempFile::new().unwrap();
    let mut store = Store::open(&file).unwrap();
    import(&mut store, "a paid 1\n");
    let reader = Connection::open(&file).unwrap();
    reader.busy_timeout(Duration::ZERO).unwrap();
    // So small a cache that the transaction spills into the file.
    store.connection().execute_batch("PRAGMA cache_size = 1; PRAGMA busy_timeout = 0").unwrap();
    store
        .transaction(|store| {
            import(store, "b paid 2\n".repeat(2000));
            reader.execute_batch("BEGIN").unwrap();
            assert_eq!(count(&reader), 1);
            Ok::<_, StoreError>(())
        })
        .unwrap();
    drop(store);
    assert_eq!(import(&mut Store::open(&file).unwrap(), "c paid 3\n").added, 1);
    assert_eq!(count(&reader), 1);

    // The reader kept the file in WAL mode, and the next writer ends that.
    drop(reader);
    assert!(is_in_wal_mode(file.path()));
    import(&mut Store::open(&file).unwrap(), "");
    assert!(!is_in_wal_mode(file.path()));
}

#[test]
fn a_finished_database_is_one_plain_file_unless_its_owner_chose_wal() {
    let directory = tempfile::tempdir().unwrap();
    let file = directory.path().join("db");
    import(&mut Store::open(&file).unwrap(), "a paid 1\n");
    assert_eq!((is_in_wal_mode(&file), directory.path().read_dir().unwrap().count()), (false, 1));

    Connection::open(&file).unwrap().pragma_update(None, "journal_mode", "WAL").unwrap();
    import(&mut Store::open(&file).unwrap(), "b paid 2\n");
    assert!(is_in_wal_mode(&file));
}

#[test]
fn a_second_writer_waits_or_is_told() {
    let file = NamedTempFile::new().unwrap();
    let [first, mut patient, mut hasty] = [(); 3].map(|()| Store::open(&file).unwrap());
    first.connection().execute("BEGIN IMMEDIATE", []).unwrap();

    hasty.connection().busy_timeout(Duration::ZERO).unwrap();
    let error = hasty.import(&Book::from_toml(RULES).unwrap(), Lines::new(&b""[..])).unwrap_err();
    assert_eq!(error.kind(), StoreErrorKind::Busy);
    assert!(error.to_string().contains("another program is using the database"));

    let waiting = std::thread::spawn(move || import(&mut patient, "a paid 1\n").added);
    std::thread::sleep(Duration::from_millis(50));
    drop(first);
    assert_eq!(waiting.join().unwrap(), 1);
}
