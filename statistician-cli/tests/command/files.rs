//! Inputs and outputs: nothing is lost, and nothing is overwritten by mistake.

use std::io::Write;

use crate::support::{Desk, json_lines, with_big_log};

fn desk() -> Desk {
    Desk::with(&[("r", "up <n:u8>"), ("log", "up 1\n\nnoise\n"), ("old", "precious")])
}

#[test]
fn every_saved_form_gives_the_same_records() {
    let desk = Desk::with(&[]).link("f", "tests/data/forms");
    let expected = json_lines(&desk.read("f/expected.jsonl"));
    for log in desk.out("ls f/*.log*").lines() {
        for script in [
            format!("statistician f/rules.txt {log}"),
            format!("<{log} statistician f/rules-notepad.txt"),
        ] {
            let run = desk.run(&format!("{script} --format jsonl --strict"));
            assert_eq!((run.status, json_lines(&run.out)), (0, expected.clone()), "{script}");
            assert_eq!(
                run.err.matches("--encoding").count(),
                usize::from(log.contains("1252")),
                "{run:?}"
            );
        }
    }
}

#[test]
fn every_command_accounts_for_unmatched_lines() {
    let desk = desk();
    for command in ["parse r log", "stats r log", "suggest log --rules r", "import r log --db db"] {
        assert_eq!(
            desk.run(&format!("statistician {command} --strict --unmatched left")).status,
            1,
            "{command}"
        );
        assert_eq!(desk.out("cat left; rm left"), "noise\n");
    }
    assert_eq!(desk.run("statistician r log").err, "1 of 3 lines unmatched\n");
}

#[test]
fn a_long_line_is_reported_and_counted() {
    let run = desk().run(r"printf 'up 1\nup 000002\nup 3' | statistician r --max-line 5");
    assert_eq!(
        run.out,
        "Rule 0: 1\n# No Match\nRule 0: 3\n\nUnmatched input:\n[skipped: a line of more than 5 bytes]\n"
    );
    assert!(
        run.err.starts_with("warning: -:2: skipped a line")
            && run.err.ends_with("1 of 3 lines unmatched\n"),
        "{run:?}"
    );
}

#[test]
fn failed_io_names_the_path() {
    let desk = desk();
    desk.refuses("statistician r log nowhere", "nowhere: No such file");
    desk.refuses("mkdir dir; statistician r dir", "dir: the folder has no files");
    desk.refuses("statistician dir log", "dir: the folder has no files");
    desk.refuses("statistician r log -o dir", "dir: Is a directory");
    desk.refuses("statistician r log -o no/such", "no/such: No such file");
    desk.refuses("statistician r log --encoding klingon", "unknown encoding `klingon`");
    if cfg!(target_os = "linux") {
        desk.refuses(
            "statistician r log --format parquet -o /dev/full",
            "/dev/full: No space left",
        );
        desk.refuses("statistician r log >/dev/full", "standard output: No space left");
    }
}

#[test]
fn an_input_is_never_overwritten() {
    let desk = desk();
    desk.out("ln log hard; ln -s log soft");
    for rest in [
        "log -o log",
        "log -o ./hard",
        "log --unmatched soft",
        "log -o r",
        "-o log <log",
        "log >>log",
    ] {
        desk.refuses(&format!("statistician r {rest}"), "refusing to overwrite an input");
    }
    desk.refuses("statistician import r log --db log", "refusing to overwrite an input");
    desk.refuses("statistician r log -o new --unmatched ./new", "the same file");
    desk.refuses("statistician r log --unmatched both >both", "the same file");
    desk.refuses(
        "statistician r log --format parquet --unmatched -",
        "cannot share standard output",
    );
    desk.refuses("statistician import r log --db db --unmatched db", "the same file");
    assert_eq!(desk.read("log"), "up 1\n\nnoise\n");
}

#[test]
fn a_failed_run_leaves_the_old_output_and_no_litter() {
    let desk = desk();
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
    encoder.write_all(b"up 1\nup 2\nup 33\n").unwrap();
    let archive = encoder.finish().unwrap();
    desk.write("cut", &archive[..archive.len() - 10]);
    let run = desk.run("statistician r cut");
    assert_eq!(
        (run.status, &*run.out, &*run.err),
        (2, "Rule 0: 1\nRule 0: 2\n", "error: cut:3: the gzip archive is truncated\n")
    );

    desk.refuses("statistician r cut -o old --unmatched new", "truncated");
    assert_eq!(desk.out("cat old; echo; ls -A"), "precious\ncut\nlog\nold\nr\n");
}

#[test]
fn a_replaced_output_keeps_its_link_and_its_mode() {
    let out = desk().out("chmod 640 old; ln -s old link; statistician r log --kind rule0 -o link; cat old; ls -l old link | cut -c1-10");
    assert!(out.starts_with("Rule 0: 1\nl") && out.ends_with("\n-rw-r-----\n"), "{out}");
}

#[test]
fn a_bad_rule_stops_every_command_and_an_unreachable_one_only_check() {
    let desk = Desk::with(&[("bad", "a [b"), ("hidden", "<all>\nup")]);
    for command in [
        "parse bad nowhere",
        "stats bad nowhere",
        "explain bad x",
        "suggest nowhere --rules bad",
        "import bad nowhere --db db",
    ] {
        desk.refuses(&format!("statistician {command}"), "bad:1: unclosed `[`");
    }
    let statuses = ["check bad", "check hidden", "parse hidden bad", "check nowhere"]
        .map(|command| desk.run(&format!("statistician {command}")).status);
    assert_eq!((statuses, desk.path("db").exists()), ([1, 1, 0, 2], false));
}

#[test]
fn a_large_last_section_spills_to_a_temporary_file() {
    let desk = with_big_log();
    let out = desk.out("echo never >none; statistician none big big big");
    assert_eq!(
        out.split_once("\nUnmatched input:\n").unwrap().1,
        desk.read("big").replace('\r', "").repeat(3)
    );
    desk.refuses(
        "TMPDIR=/no/such statistician none big big big",
        "/no/such: cannot keep the unmatched lines there",
    );
}
