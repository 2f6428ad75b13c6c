//! Live pipes, closed pipes and threads.

use std::io::{BufRead, BufReader, Write};
use std::process::Command;

use crate::support::{PROGRAM, with_big_log};

#[test]
fn records_appear_as_their_lines_arrive() {
    let desk = with_big_log();
    for options in ["--threads 1", "--threads 3 --format jsonl"] {
        let mut child = desk.spawn(&format!("r {options}"));
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        for who in ["ada", "bo"] {
            writeln!(child.stdin.as_mut().unwrap(), "{who} paid 1 at 2").unwrap();
            assert!(output.next().unwrap().unwrap().contains(who));
        }
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let desk = with_big_log();
    for format in ["text", "jsonl", "csv", "parquet"] {
        let mut child = desk.spawn(&format!("r big --format {format}"));
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{format}");
    }
}

#[test]
fn a_closed_pipe_does_not_cut_a_file_short() {
    assert_eq!(
        with_big_log()
            .out("statistician r big --unmatched left | head -1 >/dev/null; grep -c noise left"),
        "3000\n"
    );
}

#[test]
fn threads_change_no_byte() {
    let desk = with_big_log();
    for command in [
        "r",
        "r --format jsonl",
        "r --format csv",
        "stats r",
        "stats r --by who --of rate --format json",
    ] {
        let alone = desk.out(&format!("statistician {command} big --threads 1"));
        assert!(
            desk.out(&format!("cat big | statistician {command} --threads 5")) == alone,
            "{command}"
        );
    }
}

#[test]
fn a_closed_pipe_does_not_hide_a_bad_verdict() {
    let desk = with_big_log();
    desk.write("bad", "a [b");
    for (command, status) in [
        ("r big --strict", 1),
        ("r big --strict --format jsonl", 1),
        ("r big --strict --format parquet", 1),
        ("stats r big --strict", 1),
        ("stats r big --strict --unmatched -", 1),
        ("suggest big --rules r --strict", 1),
        ("import r big --db db --strict", 1),
        ("check bad", 1),
        ("explain r noise", 1),
        ("stats r big", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut run = Command::new(PROGRAM);
        let output =
            run.args(command.split(' ')).current_dir(desk.path("")).stdout(writer).output();
        assert_eq!(output.unwrap().status.code(), Some(status), "{command}");
    }
    let script = "{ statistician r big --strict --format csv; echo $? >status; } | head -2";
    assert_eq!(desk.out(&format!("{script} >/dev/null; cat status")), "1\n");
}
