//! `import` when it is killed, meets another, or is given the wrong thing.

use std::io::Write;
use std::time::Duration;

use statistician::store::Store;
use statistician::store::rusqlite::Connection;

use crate::support::{Desk, with_big_log};

fn assert_each_line_is_stored_once(desk: &Desk) {
    let store = Store::open(desk.path("db")).unwrap();
    let query = "SELECT count(*), count(DISTINCT line), count(kind), (SELECT * FROM pragma_integrity_check) FROM statistician_records";
    let found: (u32, u32, u32, String) =
        store.connection().query_row(query, [], |row| row.try_into()).unwrap();
    assert_eq!(found, (30_000, 30_000, 27_000, "ok".into()));
}

#[test]
fn a_kill_at_any_moment_loses_and_repeats_nothing() {
    let desk = with_big_log();
    for delay in [0, 2, 5, 10, 20, 40, 80, 160, 320] {
        let mut child = desk.spawn("import r big --db db");
        std::thread::sleep(Duration::from_millis(delay));
        child.kill().unwrap();
        child.wait().unwrap();
    }
    desk.out("statistician import r big --db db");
    assert_each_line_is_stored_once(&desk);
}

#[test]
fn a_kill_after_pages_have_reached_the_file_does_no_harm() {
    let desk = with_big_log();
    desk.out("head -c 1000 big | statistician import r --db db");
    let size = || desk.path("db-wal").metadata().map_or(0, |file| file.len());
    let mut child = desk.spawn("import r --db db");
    // All but the last line, so that the import cannot have finished.
    let log = desk.read("big");
    child.stdin.as_mut().unwrap().write_all(&log.as_bytes()[..log.len() - 1]).unwrap();
    while size() < 1 << 20 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    desk.out("statistician import r big --db db");
    assert_each_line_is_stored_once(&desk);
}

#[test]
fn a_live_pipe_is_stored_as_it_arrives_and_takes_turns_with_another_import() {
    let desk = Desk::with(&[("r", "up <n:u8>"), ("log", "up 1\nup 2\n")]);
    let store = Store::open(desk.path("db")).unwrap();
    let count = || -> u32 {
        store
            .connection()
            .query_row("SELECT count(*) FROM statistician_records", [], |row| row.get(0))
            .unwrap()
    };
    let mut child = desk.spawn("import r --db db");
    writeln!(child.stdin.as_mut().unwrap(), "up 1").unwrap();
    while count() == 0 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(5));
    }
    desk.out("statistician import r log --db db");
    writeln!(child.stdin.as_mut().unwrap(), "up 2").unwrap();
    let report = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!((&*report, count()), ("-: 1 line added, 1 already stored\n", 2));
}

#[test]
fn two_imports_at_once_store_each_line_once() {
    let desk = with_big_log();
    for output in [(); 2]
        .map(|()| desk.spawn("import r big --db db"))
        .map(|child| child.wait_with_output().unwrap())
    {
        assert!(output.status.success(), "{output:?}");
    }
    assert_each_line_is_stored_once(&desk);
}

fn desk() -> Desk {
    Desk::with(&[
        ("r", "<a> <n:u32>"),
        ("a", "x 1\ny 2\n"),
        ("b", "GET /\n"),
        ("web", "GET <path>"),
    ])
}

fn records(desk: &Desk) -> u32 {
    let count = "SELECT count(kind) FROM statistician_records";
    let store = Store::open(desk.path("db")).unwrap();
    store.connection().query_row(count, [], |row| row.get(0)).unwrap()
}

#[test]
fn an_import_keeps_its_lock_when_it_writes_unmatched_lines() {
    let desk = desk();
    desk.out("statistician import r a --db db");
    Connection::open(desk.path("db")).unwrap().pragma_update(None, "journal_mode", "WAL").unwrap();
    let mut child = desk.spawn("import r --db db --unmatched left");
    for (line, stored) in [("first 1", 3), ("second 2", 4)] {
        writeln!(child.stdin.as_mut().unwrap(), "{line}").unwrap();
        // A connection that finds no lock but its own removes the log when it closes.
        while records(&desk) < stored {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(Duration::from_millis(5));
        }
        assert!(desk.path("db-wal").exists());
    }
    assert!(child.wait().unwrap().success());

    desk.refuses("statistician import r a --db db --unmatched db-wal", "the same file");
    desk.refuses(": >db-shm; statistician import r db-shm --db db", "refusing to overwrite");
}

#[test]
fn rules_from_two_pipes_are_not_the_same_file() {
    let desk = desk();
    desk.out("cat r | statistician import /dev/stdin a --db db");
    desk.out("cat web | statistician import /dev/stdin b --db db --force");
    desk.out("mkfifo p; cat r >p & statistician import p a --db db");
    desk.out("cat web >p & statistician import p b --db db --force");
    assert_eq!(records(&desk), 3);
}

#[test]
fn the_wrong_book_needs_force() {
    let desk = desk();
    desk.out("statistician import r a --db db");
    desk.refuses("statistician import web a --db db", "use --force");
    desk.refuses("cp web r; statistician import r b --db db", "a: these rules would turn 2");
    assert_eq!(records(&desk), 2);
    desk.out("statistician import web a --db db --force");
    assert_eq!(records(&desk), 0);

    desk.out("seq -f 'x %g' 20 >c; echo '<a> <n>' >all; echo 'x 7' >one");
    desk.refuses("statistician import all c --db db && statistician import one c --db db", "19 of");
}

#[test]
fn a_closed_pipe_does_not_end_an_import() {
    let desk = desk();
    desk.write("noise", "noise\n".repeat(30_000));
    desk.out("statistician import r noise a --db db --unmatched - | head -1");
    assert_eq!(records(&desk), 2);
}

#[test]
fn a_log_that_fails_does_not_hide_or_stop_the_others() {
    let desk = desk();
    desk.write("packed", b"\x04\x22\x4d\x18");
    let run = desk.run("statistician import r a packed b --db db");
    assert_eq!((run.status, &*run.out), (2, "a: 2 lines added\nb: 1 line added, 1 unmatched\n"));
    assert!(run.err.starts_with("error: packed: the input is compressed"), "{run:?}");
}

#[test]
fn the_unmatched_lines_of_blocks_and_tables_are_those_of_the_store() {
    let desk = desk();
    desk.write(
        "b.toml",
        "[[kind]]\nname = 'Port'\nrules = ['port <name>']\ndetails = ['mtu <mtu:u16>']",
    );
    desk.write("ports", "mtu 1\nport a\nmtu 2\nnoise\n");
    let run = desk.run("statistician import b.toml ports --db db --unmatched left");
    assert_eq!(
        (&*run.out, &*desk.read("left")),
        ("ports: 4 lines added, 2 unmatched\n", "mtu 1\nnoise\n")
    );

    desk.write("t.toml", "table = 'aligned'\n[columns]\npid = 'u8'\nabsent = 'u8'");
    desk.write("table", "PID CMD\n  1 init\n300 sh\n");
    for (flag, file) in [("--unmatched left", "one"), ("", "two")] {
        let run = desk.run(&format!("statistician import t.toml table --db {file} {flag}"));
        assert_eq!(
            (&*run.out, &*desk.read("left")),
            ("table: 3 lines added, 1 unmatched\n", "300 sh\n")
        );
        assert_eq!(run.err.matches("`absent`").count(), 1, "{run:?}");
    }
}
