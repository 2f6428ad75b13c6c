//! Recognising a log's format.

use statistician::formats::{self, Format};

use super::{examples, rule_formats};

const REQUEST: &str = "Dec 20 21:07:19 gate haproxy[812]: 192.0.2.7:41514 [20/Dec/2026:21:07:19.666] raw raw/s 1/0/101 309 CD 1/1/0/0/0 0/0\n";
const LOGIN: &str =
    "Dec 20 21:07:22 gate sshd[812]: Accepted password for ada from 192.0.2.7 port 50122 ssh2\n";
const KERNEL: &str = "Dec 20 21:07:22 gate kernel: usb 1-1: new device\n";
const PROSE: &str = "It was late, and the servers had said nothing for 3 hours.\n";

fn detected(text: &str) -> Option<&'static str> {
    formats::detect(text.lines()).map(|format| format.name())
}

#[test]
fn each_format_is_known_by_its_examples() {
    for format in rule_formats() {
        let all: String = examples(format).iter().map(|(_, text)| format!("{text}\n")).collect();
        assert_eq!(detected(&all), Some(format.name()), "{all}");
    }
    for format in Format::all() {
        let name = Some(format.name()).filter(|name| *name != "table");
        assert_eq!(detected(&format.example()), name);
        assert_eq!(format.to_string().parse().ok(), Some(*format));
    }
}

#[test]
fn nothing_fits_what_is_no_such_log() {
    let others = [
        String::new(),
        "\n \n".into(),
        PROSE.repeat(5),
        include_str!("../../examples/data/combat.log").into(),
        include_str!("../../LICENSE-MIT").into(),
        include_str!("../../Cargo.toml").into(),
        include_str!("mod.rs").into(),
        "It was late, and dark.\nNothing moved, and nobody came.\n".into(),
        "17,3\n18,4\n".into(),
        "name,count\nada\nbo,4\n".into(),
        "[INFO] Scanning for projects...\n[INFO] BUILD SUCCESS\n".into(),
        "12 apples\n13.5 pears\n".into(),
        // Where a record may have several lines, the first would take all the others.
        format!("2026-12-20 21:07:22,431 INFO started\n{}", PROSE.repeat(20)),
    ];
    for text in others {
        assert_eq!(detected(&text), None, "{text}");
    }
}

#[test]
fn generic_takes_stamped_lines_that_nothing_else_does() {
    for stamp in
        ["2026-12-20T21:07:22Z", "2026-12-20 21:07:22,431", "Dec 20 21:07:22", "[1797800842]"]
    {
        assert_eq!(detected(&format!("{stamp} {PROSE}").repeat(5)), Some("generic"), "{stamp}");
    }
}

#[test]
fn half_of_the_lines_are_too_few_for_a_format_of_single_lines() {
    assert_eq!(detected(&(KERNEL.repeat(5) + &PROSE.repeat(5))), Some("generic"));
}

#[test]
fn a_header_makes_a_table_of_what_would_pass_for_records() {
    let rows = "2026-12-20T21:07:22Z\tINFO\tstarted\n".repeat(5);
    assert_eq!(detected(&rows), Some("go"));
    assert_eq!(detected(&format!("time\tlevel\ttext\n{rows}")), Some("tsv"));
    assert_eq!(detected("name;2025;2026\nada;3;\"4\n5\"\n"), Some("csv"));
}

#[test]
fn of_two_formats_that_share_a_log_the_larger_wins() {
    let (python, json) = ("INFO:shop:up\n", "{\"up\":true}\n");
    assert_eq!(detected(&(python.repeat(5) + &json.repeat(4) + PROSE + KERNEL)), Some("python"));
    assert_eq!(detected(&(python.repeat(4) + &json.repeat(5) + PROSE + KERNEL)), Some("json"));
}

#[test]
fn a_format_within_syslog_needs_lines_of_its_own() {
    let problem = "Dec 20 21:07:22 gate shop[812]: error: the pool is empty\n";
    assert_eq!(detected(&problem.repeat(5)), Some("syslog"));
}

#[test]
fn the_more_specific_format_wins_if_it_takes_nearly_as_much() {
    assert_eq!(detected(&(REQUEST.repeat(19) + KERNEL)), Some("haproxy"));
    assert_eq!(detected(&(REQUEST.repeat(3) + &KERNEL.repeat(2))), Some("syslog"));
    assert_eq!(detected(&(LOGIN.repeat(3) + &KERNEL.repeat(2))), Some("auth"));
    assert_eq!(detected(&(LOGIN.repeat(2) + &KERNEL.repeat(3))), Some("syslog"));
}

#[test]
fn levels_and_loggers_tell_python_from_java() {
    let log = |ends: [&str; 2]| ends.map(|end| format!("2026-12-20 21:07:22,431 {end}\n")).concat();
    assert_eq!(detected(&log(["INFO up", "WARN slow"])), Some("java"));
    assert_eq!(detected(&log(["INFO up", "CRITICAL down"])), Some("python"));
    assert_eq!(detected(&log(["INFO com.example.Shop: up"; 2])), Some("java"));
    assert_eq!(detected(&log(["INFO shop.db: up"; 2])), Some("python"));
}

#[test]
fn a_long_stack_trace_does_not_hide_the_format() {
    let trace = "\tat com.example.Shop.run(Shop.java:41)\n".repeat(300);
    let log = format!("21:08:02.092 [main] ERROR com.example.Shop - failed\nOops\n{trace}");
    assert_eq!(detected(&log), Some("java"));
}

#[test]
fn only_the_first_lines_count() {
    assert_eq!(detected(&(KERNEL.repeat(200) + &PROSE.repeat(1000))), Some("syslog"));
}
