//! `import` when it is killed, or meets another.

use std::io::Write;
use std::time::Duration;

use statistician::store::Store;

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
    let size = || desk.path("db").metadata().unwrap().len();
    let before = size();
    let mut child = desk.spawn("import r --db db");
    // All but the last line, so that the import cannot have finished.
    let log = desk.read("big");
    child.stdin.as_mut().unwrap().write_all(&log.as_bytes()[..log.len() - 1]).unwrap();
    while size() == before {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    desk.out("statistician import r big --db db");
    assert_each_line_is_stored_once(&desk);
}

#[test]
fn a_live_pipe_is_stored_as_it_arrives_and_yields_to_another_import() {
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
    let message = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    assert!(message.contains("another program is importing") && count() == 2, "{message}");
}

#[test]
fn two_imports_at_once_store_each_line_once() {
    let desk = with_big_log();
    for output in [(); 2]
        .map(|()| desk.spawn("import r big --db db"))
        .map(|child| child.wait_with_output().unwrap())
    {
        assert!(
            output.status.success()
                || String::from_utf8_lossy(&output.stderr).contains("another program"),
            "{output:?}"
        );
    }
    assert_each_line_is_stored_once(&desk);
}
