//! `--follow`, under each way of rotating a log.

use std::io::{BufRead, BufReader, Lines, Read, Write};
use std::process::{Child, ChildStdout};
use std::time::{Duration, Instant};

use statistician::store::Store;

use crate::support::Desk;

/// Killed when it is dropped, so that a failed test leaves nothing running.
struct Running(Child, Lines<BufReader<ChildStdout>>);

impl Running {
    fn start(desk: &Desk, arguments: &str) -> Self {
        Self::of(desk.spawn(arguments))
    }

    fn of(mut child: Child) -> Self {
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Self(child, lines)
    }

    fn expect(&mut self, lines: &str) {
        let found: Vec<_> =
            self.1.by_ref().take(lines.split('|').count()).map(Result::unwrap).collect();
        assert_eq!(found.join("|"), lines);
    }

    /// Runs a script while the command stands still, so that it sees none of the steps.
    fn unseen(&self, desk: &Desk, script: &str) {
        desk.out(&format!("kill -STOP {0}; {script}; kill -CONT {0}", self.0.id()));
    }

    /// The rest of its output, and its messages.
    fn interrupt(mut self, desk: &Desk) -> (String, String) {
        desk.out(&format!("kill -INT {}", self.0.id()));
        let (rest, mut messages) = (self.1.by_ref().map(Result::unwrap).collect(), String::new());
        self.0.stderr.take().unwrap().read_to_string(&mut messages).unwrap();
        assert_eq!(self.0.wait().unwrap().code(), Some(130), "{messages}");
        (rest, messages)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

const SHIFT: &str = "for n in 3 2 1; do for z in '' .gz; do
                     if [ -e log.$n$z ]; then mv log.$n$z log.$((n + 1))$z; fi; done; done";

#[test]
fn no_line_is_lost_or_repeated_however_the_log_is_rotated() {
    for rotation in [
        "mv log log.1; : > log",
        "mv log log.1; : > log; gzip log.1",
        "cp log log.1; : > log",
        "cp log log.1; : > log; gzip log.1",
    ] {
        let desk = Desk::with(&[("r", "<n:u32>"), ("log", "1\n2"), ("log.1", "0\n")]);
        let rotate = format!("{SHIFT}; {rotation}");
        let mut run = Running::start(&desk, "r log --follow --format lines");
        run.expect("1");
        run.unseen(&desk, &format!("echo 0 >> log; {rotate}; echo 30000 >> log"));
        run.expect("20|30000");
        run.unseen(&desk, &format!("echo 4 >> log; {rotate}; echo 5 >> log; {rotate}"));
        run.expect("4|5");
        run.unseen(&desk, &format!("echo 6 >> log; {rotate}; echo 7 >> log"));
        run.expect("6|7");
        run.unseen(&desk, "echo 8 > log; printf 9 >> log");
        run.expect("8");
        assert_eq!(run.interrupt(&desk), ("9".into(), String::new()), "{rotation}");
    }
}

#[test]
fn a_banner_does_not_make_files_pass_for_one_another() {
    for rotation in ["mv log log.1", "cp log log.1", "cp log log.1; gzip log.1"] {
        let desk = Desk::with(&[("r", "<n:u32>"), ("log", "0\n")]);
        let rotate = format!("{SHIFT}; {rotation}; echo 0 > log");
        let mut run = Running::start(&desk, "r log --follow --format lines");
        run.expect("0");
        run.unseen(&desk, &format!("{SHIFT}; {rotation}; echo 1 > log"));
        run.expect("1");
        run.unseen(&desk, &format!("{rotate}; echo 2 >> log; {rotate}"));
        run.expect("0|2|0");
        run.unseen(
            &desk,
            &format!("echo 3 >> log; {rotate}; echo 4 >> log; {SHIFT}; {rotation}; echo 5 > log"),
        );
        run.expect("3|0|4|5");
    }
}

#[test]
fn a_renamed_file_is_read_until_its_writer_has_left_it() {
    let desk = Desk::with(&[("r", "<n:u32>"), ("log", "1\n")]);
    let mut run = Running::start(&desk, "r log --follow");
    run.expect("Rule 0: 1");
    desk.out(
        "mv log elsewhere; sleep 0.3; : > log; sleep 0.6; echo 2 >> elsewhere; echo odd >> log",
    );
    run.expect("Rule 0: 2|# No Match: odd");
}

#[test]
fn of_a_folder_the_old_files_are_read_once_and_the_others_followed() {
    let desk = Desk::with(&[("r", r"<n:u32>[\n<more>]")]);
    desk.out("mkdir d; echo 1 | gzip > d/a.2.gz; echo 2 > d/a.1; echo 3 > d/a; : > d/b; printf '\\177ELF' > d/c");
    let mut run = Running::start(&desk, "r d --follow --record indented --format lines");
    run.expect("1|2|3");
    desk.out("printf 'odd\\n4\\n more\\n' >> d/b");
    run.expect("4| more");
    desk.out("mv d/a.1 d/a.3; mv d/a d/a.1; echo 5 > d/a");
    run.expect("5");
    let (rest, messages) = run.interrupt(&desk);
    assert!(rest.is_empty() && messages.contains("unmatched: d/b:1: odd\n"), "{rest}{messages}");
    assert_eq!(messages.matches("skipped d/c").count(), 1);
}

#[test]
fn a_record_of_a_quiet_pipe_comes_out_and_ctrl_c_ends_the_wait() {
    let desk = Desk::with(&[("r", r"<n:u32>\n<more>")]);
    let mut run = Running::start(&desk, "r --record matched --follow --format lines");
    run.0.stdin.as_ref().unwrap().write_all(b"1\nmore\n").unwrap();
    run.expect("1|more");
    assert_eq!(run.interrupt(&desk).0, "");
}

#[test]
fn an_import_that_follows_resumes_once_after_a_kill() {
    let desk = Desk::with(&[("r", r"job <n:u32>[\n<trace>]"), ("log", "job 1\n a\njob 2\n b\n")]);
    drop(Store::open(desk.path("db")).unwrap());
    let await_rows = |expected: &str| {
        let (store, started) = (Store::open(desk.path("db")).unwrap(), Instant::now());
        let query = "SELECT group_concat(text, '|' ORDER BY id) FROM statistician_records";
        let rows =
            || store.connection().query_row(query, [], |row| row.get(0)).unwrap_or(String::new());
        while rows() != expected {
            assert!(started.elapsed() < Duration::from_secs(60), "{:?}", rows());
            std::thread::sleep(Duration::from_millis(50));
        }
    };
    let command = "import r log --db db --follow --record indented";
    let killed = Running::start(&desk, command);
    await_rows("job 1\n a|job 2\n b");
    drop(killed);
    desk.out("echo ' c' >> log");
    let run = Running::start(&desk, command);
    await_rows("job 1\n a|job 2\n b\n c");
    run.unseen(&desk, "echo ' d' >> log; cp log log.1; echo 'job 3' > log");
    await_rows("job 1\n a|job 2\n b\n c\n d|job 3");
    let report = "log: 2 lines added, 4 already stored, 1 mendedlog: 1 line added";
    assert_eq!(run.interrupt(&desk).0, report);
}

#[test]
fn ctrl_c_makes_stats_print_what_it_has() {
    let desk = Desk::with(&[("r", "<n:u32>")]);
    for follow in ["", " --follow"] {
        let mut run =
            Running::start(&desk, &format!("stats r --by n --format csv --unmatched -{follow}"));
        run.0.stdin.as_ref().unwrap().write_all(b"7\n7\nodd\n8").unwrap();
        run.expect("odd");
        assert_eq!(run.interrupt(&desk).0, "n,count7,2");
    }
}

#[test]
fn a_file_that_only_passes_for_rotated_is_named() {
    let desk = Desk::with(&[("r", "<n:u32>"), ("worker.1.log", "1\n"), ("worker.2.log", "2\n")]);
    let mut run = Running::start(&desk, "r worker.1.log worker.2.log --follow --format lines");
    run.expect("2|1");
    assert!(run.interrupt(&desk).1.starts_with("note: worker.2.log is read only once"));
}

#[test]
fn more_logs_than_may_be_open_are_followed_across_rotation() {
    let desk = Desk::with(&[("r", "<n:u32>")]);
    desk.out("mkdir d; for n in $(seq 100 199); do echo 0 > d/x$n; done");
    let mut run =
        Running::of(desk.spawn_script("ulimit -n 40; exec statistician r d -f --format lines"));
    run.expect(&["0"; 100].join("|"));
    run.unseen(&desk, "cd d; echo 1 >> x199; mv x199 x199-202612; echo 2 > x199");
    run.expect("1|2");
    run.unseen(
        &desk,
        "cd d; echo 3 >> x198; cp x198 x198.2026-W52; gzip x198.2026-W52; echo 4 > x198",
    );
    run.expect("3|4");
    desk.out("printf 5 >> d/x197");
    assert_eq!(run.interrupt(&desk), ("5".into(), String::new()));
}

#[test]
fn the_unended_line_of_a_pipe_is_read_once_that_is_quiet_and_is_never_dropped_in_silence() {
    for pause in [0, 2] {
        let desk = Desk::with(&[("r", "<n:u32>")]);
        let mut run = Running::start(&desk, "r --follow --format lines");
        run.0.stdin.as_ref().unwrap().write_all(b"1\n2").unwrap();
        run.expect("1");
        std::thread::sleep(Duration::from_secs(pause));
        let (rest, messages) = run.interrupt(&desk);
        let is_warned = pause == 0 && messages.contains("stopped inside a line");
        assert_eq!(rest, if is_warned { "" } else { "2" }, "{messages}");
    }
}
