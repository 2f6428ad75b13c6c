//! `@NAME`, `@auto`, a log in the place of the rules, and `formats`.

use std::io::{BufRead, BufReader, Write};

use crate::support::{Desk, json_lines};

const REQUEST: &str =
    "192.0.2.7 - - [01/Mar/2024:09:12:01 +0000] \"GET / HTTP/1.1\" 200 512 \"-\" \"curl\"\n";

/// The log `a` is longer than a sample, and than a pipe's buffer.
fn desk() -> Desk {
    let prose = "It was late, and the servers had said nothing.\n";
    Desk::with(&[
        ("a", &REQUEST.repeat(3000)),
        ("prose", &prose.repeat(60)),
        ("short", prose),
        ("empty", ""),
    ])
}

#[test]
fn a_name_stands_wherever_rules_do_unless_a_file_has_it() {
    let desk = desk();
    let run = desk.run("statistician @access a --format jsonl");
    assert_eq!((json_lines(&run.out).len(), &*run.err), (3000, ""));
    assert_eq!(desk.out("statistician check @access"), "@access: no faults\n");
    assert!(desk.out(r#"statistician explain @access "$(head -1 a)""#).contains("status"));
    assert!(desk.out(r#"statistician explain @auto "$(head -1 a)""#).contains("status"));
    assert!(desk.out("statistician suggest --rules @access a short").contains("ssl_request_log"));
    desk.write("@access", "<all>");
    assert!(desk.out("statistician @access a").starts_with("Rule 0: 192.0.2.7 - - ["));
    assert!(desk.out("statistician @auto a").starts_with("Rule 0: 192.0.2.7, 2024"));

    desk.refuses("statistician @acess a", "did you mean `access`?");
    desk.refuses("statistician @zzz a", "`statistician formats` lists them");
    desk.refuses("statistician syslog a", "did you mean the format `@syslog`?");
    desk.refuses("statistician check @auto", "needs a log");
}

#[test]
fn auto_loses_no_line_of_a_file_a_pipe_or_an_archive() {
    let desk = desk();
    let expected = desk.out("statistician stats @access a --format json");
    let scripts = [
        "statistician stats @auto a",
        "statistician stats @auto empty a",
        "statistician stats a",
        "statistician stats @auto <a",
        "cat a | statistician stats @auto",
        "cat a | statistician stats @auto /dev/stdin",
        "gzip <a | statistician stats @auto -",
        "gzip <a >a.gz; statistician stats a.gz",
    ];
    for script in scripts {
        let run = desk.run(&format!("{script} --format json"));
        assert_eq!((&*run.err, &run.out), ("format: access\n", &expected), "{script}");
    }
}

#[test]
fn auto_does_not_wait_for_a_live_pipe_to_fill_its_sample() {
    let mut child = desk().spawn("@auto");
    let mut input = child.stdin.take().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    for _ in 0..2 {
        input.write_all(REQUEST.as_bytes()).unwrap();
        assert!(output.next().unwrap().unwrap().starts_with("Rule 0: 192.0.2.7"));
    }
    drop(input);
    assert!(child.wait().unwrap().success() && output.next().is_none());
}

#[test]
fn auto_unwraps_a_container_log() {
    let docker =
        |text| format!(r#"{{"log":"{text}\n","stream":"stderr","time":"2024-03-01T09:12:01Z"}}"#);
    let cri = |text| format!("2024-03-01T09:12:01Z stderr F {text}");
    let lines = ["ERROR:shop:failed", "  at last"];
    for log in [lines.map(docker), lines.map(cri)] {
        let desk = Desk::with(&[("c", &(log.join("\n") + "\n"))]);
        let run = desk.run("statistician @auto c --format jsonl");
        let fields = &json_lines(&run.out)[0]["fields"];
        assert_eq!(run.err, "format: python\n");
        assert!(
            fields["_stream"] == "stderr" && fields["message"] == "failed\n  at last",
            "{run:?}"
        );
    }
    Desk::with(&[("c", &cri("hello"))]).refuses("statistician @auto c", "--container");
}

#[test]
fn where_nothing_fits_the_error_points_to_suggest() {
    let desk = desk();
    for logs in ["@auto prose", "@auto short", "@auto empty", "@auto <empty", "prose", "empty"] {
        desk.refuses(&format!("statistician stats {logs}"), "statistician suggest");
    }
    desk.refuses("statistician @auto missing", "missing: No such file");
}

#[test]
fn a_log_is_a_log_whatever_follows_it_but_rules_stay_rules() {
    let desk = desk();
    desk.write("pairs", "a=1\nb=2\n");
    for script in
        ["statistician pairs empty", "echo x | statistician pairs", "cat pairs | statistician"]
    {
        let run = desk.run(script);
        assert_eq!((run.out.lines().count(), &*run.err), (2, "format: logfmt\n"), "{run:?}");
    }
    let run = desk.run("statistician short");
    assert!(run.status == 0 && run.err.contains("statistician suggest"), "{run:?}");

    desk.write("rules", "a=<a>\nb=<b>\n");
    for script in ["statistician rules", "statistician rules pairs", "statistician short short"] {
        assert_eq!(desk.run(script).err, "", "{script}");
    }
    desk.write("syslog", "<13>Mar  1 09:12:01 gate app: up\n".repeat(100));
    assert_eq!(
        desk.run("statistician syslog a").err,
        "format: syslog (syslog)\nformat: access (a)\n"
    );
    desk.write("diff", "a=<a>\n");
    assert!(desk.out("statistician diff pairs").starts_with("Rule 0: 1\n"));
}

#[test]
fn each_format_of_a_folder_is_imported_with_its_own_book() {
    let desk = desk();
    let out =
        desk.out("mkdir d; head -2 a >d/a; echo a=1 >d/b; statistician import d --db db --strict");
    assert_eq!(out, "d/a: 2 lines added\nd/b: 1 line added\n");
    desk.refuses("statistician import d --db db -f", "one format at a time");
}

#[test]
fn a_log_that_was_recognised_is_not_overwritten() {
    desk().refuses("statistician a -o a", "refusing to overwrite an input");
}

#[test]
fn a_printed_book_gives_the_same_records_and_continues_its_store() {
    let desk = desk();
    desk.out("statistician formats access >mine.toml");
    assert_eq!(desk.out("statistician mine.toml a"), desk.out("statistician @access a"));
    assert_eq!(desk.out("statistician import a --db db"), "a: 3,000 lines added\n");
    let again = desk.out("statistician import mine.toml a --db db");
    assert_eq!(again, "a: 0 lines added, 3,000 already stored\n");
    assert!(desk.out("statistician formats @access --format rust").contains("pub enum Event"));
}

#[test]
fn each_listed_sample_is_a_record_of_its_format() {
    let desk = desk();
    let list = desk.out("statistician formats");
    assert_eq!(list.split("\n\n").count(), statistician::formats::Format::all().len());
    for entry in list.split("\n\n") {
        let name = entry.split(' ').next().unwrap();
        desk.write(
            "log",
            entry.lines().skip(1).map(|line| format!("{}\n", &line[4..])).collect::<String>(),
        );
        let records = desk.out(&format!("statistician @{name} log --strict --format jsonl"));
        assert_eq!(records.lines().count(), 1, "{entry}");
        desk.out(&format!("statistician @{name} log --format parquet -o out && statistician import @{name} log --db {name}.db"));
    }
}

#[test]
fn auto_gives_up_on_endless_blank_lines() {
    let script = "yes \"$(printf %999s)\" | statistician parse @auto";
    Desk::with(&[]).refuses(script, "no stock format fits");
}

#[test]
fn values_that_differ_after_a_nul_are_listed_apart() {
    let desk = Desk::with(&[("log", "{\"a\":\"x\\u0000y\"}\n{\"a\":\"x\\u0000z\"}\n")]);
    let report = desk.out("statistician stats @json log --format json");
    assert!(report.contains(r"x\u0000y") && report.contains(r"x\u0000z"), "{report}");
}

#[test]
fn auto_passes_over_what_is_no_log_in_a_folder() {
    let run = Desk::with(&[])
        .run("mkdir d; printf '\\177ELF' > d/a; echo a=1 > d/b; statistician @auto d");
    assert!(
        run.status == 0 && run.err.starts_with("format: logfmt\nwarning: skipped d/a"),
        "{run:?}"
    );
}

#[test]
fn a_container_log_that_is_not_unwrapped_gets_a_note() {
    let log = "2025-04-02T10:20:05Z stdout F 10:00:01,000 [m] INFO a.B - up\n";
    let desk = Desk::with(&[("log", log), ("other", "up"), ("own", "<_> stdout F <text>")]);
    let is_noted =
        |run| desk.run(&format!("statistician {run} log")).err.contains("add --container");
    assert_eq!(["@java", "other", "import --db db @java"].map(is_noted), [true; 3]);
    assert_eq!(["@java --container", "own"].map(is_noted), [false; 2]);
}

#[test]
fn a_question_about_time_reads_bare_stamps_by_the_systems_clock() {
    let line = |time| format!("2025-03-01 {time}:00,000 [m] INFO a.B - up\n");
    let desk = Desk::with(&[("log", &(line("09:30") + &line("10:30")))]);
    for zone in ["America/New_York", "UTC", "Asia/Tokyo"] {
        for question in ["--since '2025-03-01 10:00'", "--where 'time>2025-03-01T10:00'"] {
            let script = format!("TZ={zone} statistician @java log {question} --format lines");
            assert_eq!(desk.out(&script), line("10:30"), "{script}");
        }
    }
}

#[test]
fn stamps_with_no_date_are_merged_too() {
    let line = |second| format!("10:00:0{second},000 [m] INFO a.B - up\n");
    let desk = Desk::with(&[("a", &(line(1) + &line(5))), ("b", &line(2))]);
    let merged = desk.out("statistician @java a b --merge --format lines");
    assert_eq!(merged, [1, 2, 5].map(line).concat());
}
