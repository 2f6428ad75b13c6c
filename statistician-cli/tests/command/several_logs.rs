//! Folders, `--merge` and `--format lines`.

use crate::support::{Desk, json_lines};

const RULES: &str = "<at:time(%F %T)> <text>\n<at:time(%FT%T%z)> <text>\nnote <text>";

#[test]
fn a_folder_stands_for_its_logs_oldest_first() {
    let desk = Desk::with(&[("r", "<n:u8>")]);
    let run = desk.run(
        "mkdir -p d/sub; cd d; echo 4 > a.log; echo 3 > a.log.1; echo 2 | gzip > a.log.2.gz
         echo 1 > a.log.10; echo 5 > b.log; echo 9 > .hidden; echo 9 > sub/c; printf '\\177ELF' > bin
         cd ..; statistician r d --format lines; statistician import r d --db db | wc -l",
    );
    assert_eq!(run.out.split_whitespace().collect::<Vec<_>>(), ["1", "2", "3", "4", "5", "5"]);
    assert_eq!(run.err.matches("warning: skipped d/bin: the input is a binary").count(), 2);
    desk.refuses("statistician r d/bin", "binary executable");
    desk.refuses("statistician r d -o d/a.log", "refusing to overwrite");
}

#[test]
fn only_the_archive_of_a_file_that_is_still_there_is_left_out() {
    let desk = Desk::with(&[("r", "<n:u8>")]);
    let out = desk.out(
        "mkdir d; cd d; echo 1 > a.3.log; echo 2 | gzip > a.log.3.gz; echo 3 > a.log.2
         echo 4 | gzip > a.log.2.gz; echo 5 > a.log.1; gzip -k a.log.1; statistician ../r . --format lines",
    );
    assert_eq!(out, "1\n2\n3\n4\n5\n");
}

#[test]
fn lines_are_the_records_that_pass_as_the_log_has_them() {
    let desk =
        Desk::with(&[("r", r"job <n:u8>[\n<more>]"), ("log", "job  1\r\n  a\r\nother\njob 2\n")]);
    let lines =
        |more| desk.out(&format!("statistician r log --record indented --format lines {more}"));
    assert_eq!([lines(""), lines("--where 'n>1'")], ["job  1\n  a\njob 2\n", "job 2\n"]);
}

#[test]
fn merging_keeps_lines_with_no_time_beside_their_neighbours() {
    let desk = Desk::with(&[
        ("r", RULES),
        ("a", "note a0\n2024-03-01 10:00:02 a1\nnote a2\nodd\n2024-03-01 10:00:04 a3\n"),
        ("b", "2024-03-01T11:00:01+0100 b0\n2024-03-01T10:00:02+0000 b1\n2024-03-01 10:00:05 b2"),
        ("empty", ""),
    ]);
    let merged = |more: &str| {
        let run = desk.run(&format!("statistician r a empty b --merge --format jsonl {more}"));
        assert_eq!(run.err, "1 of 8 lines unmatched\n");
        let records = json_lines(&run.out);
        assert!(records.iter().all(|it| {
            it["fields"]["text"].as_str().unwrap().starts_with(it["file"].as_str().unwrap())
        }));
        records
            .iter()
            .map(|it| it["fields"]["text"].as_str().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(merged(""), "b0 a0 a1 a2 b1 a3 b2");
    assert_eq!(merged("--zone +01:00"), "a0 a1 a2 a3 b0 b1 b2");
    desk.refuses("echo '<a>' > t; statistician t a b --merge", "needs a time field");
}

#[test]
fn merging_long_logs_gives_what_sorting_does() {
    let log = |step: usize| -> String {
        let line = |n: usize| {
            format!("2024-03-01 {:02}:{:02}:{:02} {step}\n", n / 3600, n / 60 % 60, n % 60)
        };
        (0..30_000).step_by(step).map(line).collect()
    };
    let desk = Desk::with(&[("r", RULES), ("a", &log(3)), ("b", &log(5)), ("c", &log(7))]);
    assert!(
        desk.out("statistician r a b c --merge --format lines") == desk.out("LC_ALL=C sort a b c")
    );
}

#[test]
fn more_logs_than_may_be_open_are_merged() {
    let desk = Desk::with(&[("r", "<at:time(%s)> <_>")]);
    std::fs::create_dir(desk.path("d")).unwrap();
    for log in 0..100 {
        // Longer than one read, so that a closed file has to be found again.
        let line = |n: usize| format!("{} {:x<2000}\n", 1_000_000 + n * 100 + log, "");
        desk.write(&format!("d/{log}-x"), (0..12).map(line).collect::<String>());
    }
    let merged = desk.out("ulimit -n 40; statistician r d --merge --format lines | cut -c-7");
    assert!(merged == desk.out("seq 1000000 1001199"));
}

#[test]
fn months_weeks_and_numbers_after_a_date_are_in_order() {
    for names in [
        "a.log.202611 a.log.202612 a.log",
        "a.log-2025-W52 a.log-2026-W01 a.log",
        "a-2026-12-20.log.2 a-2026-12-20.log.1 a-2026-12-20.log",
    ] {
        let desk = Desk::with(&[("r", "<name>")]);
        let script = format!(
            "mkdir d; for n in {names}; do echo $n > d/$n; done; statistician r d --format lines | xargs"
        );
        assert_eq!(desk.out(&script).trim(), names);
    }
}
