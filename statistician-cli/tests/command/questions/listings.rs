//! The formats of `parse` that are for reading, and those with the columns of `--show`.

use std::io::{BufRead, BufReader, Write};

use parquet::file::reader::{FileReader, SerializedFileReader};

use crate::support::Desk;

const LOG: &str = r#"{"ts":1741082401,"level":"warn","msg":"a|b *c*\u001b[2J","n":1,"who":"ada lee"}
not JSON, with a needle
{"ts":1741082402.5,"level":50,"msg":"failed\n\tat a.B","n":2.5,"err":{"stack":"x\ny"}}
"#;

fn desk() -> Desk {
    Desk::with(&[("log", LOG)])
}

#[test]
fn the_readable_view_indents_traces_and_cannot_move_the_cursor() {
    let expected = "\
2025-03-04 10:00:01.000Z WARN   a|b *c*\\u{1b}[2J  n=1 who=\"ada lee\"
not JSON, with a needle
2025-03-04 10:00:02.500Z ERROR  failed  n=2.5
    \tat a.B
    err.stack=
    x
    y
";
    assert_eq!(desk().out("statistician @json log --format pretty"), expected);
    let coloured =
        desk().out("env -u NO_COLOR CLICOLOR_FORCE=1 statistician @json log log --format pretty");
    assert!(
        coloured.contains("\x1b[33mWARN")
            && coloured.contains("log ")
            && !coloured.contains("\x1b[2J")
    );
}

#[test]
fn the_name_of_a_kind_stands_for_a_missing_message() {
    let desk =
        Desk::with(&[("log", "Mar  1 10:00:00 alpha sshd[1]: Invalid user ada from 192.0.2.1\n")]);
    let out = desk.out("statistician @auth log --format pretty");
    assert!(out.contains(" InvalidUser  host=alpha "), "{out}");
}

#[test]
fn columns_are_text_in_tables_and_markdown_and_typed_in_parquet() {
    let desk = desk();
    let out = |format: &str| {
        desk.out(&format!("statistician @json log --top 1 --show 'n, msg as m' {format}"))
    };
    assert_eq!(out(""), "n  m\n1  a|b *c*\\u{1b}[2J\n");
    assert_eq!(
        out("--format markdown"),
        "| n | m |\n| ---: | --- |\n| 1 | a\\|b \\*c\\*\\\\u{1b}\\[2J |\n"
    );
    desk.out("statistician @json log --show '_time, n, level' --format parquet -o out");
    let file = SerializedFileReader::new(std::fs::File::open(desk.path("out")).unwrap()).unwrap();
    let last = file.get_row_iter(None).unwrap().last().unwrap().unwrap().to_string();
    assert!(
        last.contains("2025-03-04 10:00:02") && last.ends_with("n: 2.5, level: \"50\"}"),
        "{last}"
    );
    desk.refuses("statistician @json log --show n --format lines", "no columns");
}

#[test]
fn a_search_finds_unmatched_lines_too() {
    let run = desk().run("statistician @json log --grep needle --format lines");
    assert_eq!((&*run.out, run.status), ("not JSON, with a needle\n", 0));
    assert_eq!(
        desk().out("statistician stats @json log --grep failed --show count --format csv"),
        "count\n1\n"
    );
}

#[test]
fn an_unmatched_line_stays_between_its_neighbours() {
    for options in ["--tail 2", "--where n=1 -A 1", "--where n=2.5 -B 1"] {
        let out = desk().out(&format!("statistician @json log --format pretty {options}"));
        assert_eq!(out.lines().nth(1), Some("not JSON, with a needle"), "{options}");
    }
}

#[test]
fn a_search_sees_each_line_of_a_record_and_an_empty_log_is_silence() {
    let desk = Desk::with(&[("log", "ERROR:a:failed\n  at b\nINFO:a:at b\n"), ("empty", "")]);
    assert_eq!(desk.out("statistician log --grep '^ +at' --show _line --format csv"), "_line\n1\n");
    assert_eq!(desk.run("statistician stats empty --since 5m --fail-if count=0").status, 1);
    assert!(
        desk.run("statistician log --extract 'waitng=<w:u32>' --show w")
            .err
            .contains("no record has `w`")
    );
}

#[test]
fn the_top_ends_the_reading_of_a_pipe_that_stays_open() {
    let mut child = desk().spawn("@json --top 1 --format lines --threads 2");
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"{}\n{}\n").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"{}\n");
}

#[test]
fn the_tail_is_followed_by_what_the_log_gains() {
    let desk = Desk::with(&[("log", "n=1\nn=2\nn=3\n")]);
    let mut child = desk.spawn("log --tail 1 --follow --format lines");
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "n=3");
    desk.out("printf 'n=4\\nn=5\\n' >>log");
    assert_eq!([(); 2].map(|()| lines.next().unwrap().unwrap()), ["n=4", "n=5"]);
    child.kill().and_then(|()| child.wait()).unwrap();
}
