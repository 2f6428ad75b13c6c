//! The wrapping of Docker and of CRI runtimes.

use std::io::Read;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;
use statistician::{Book, Framing, InputOptions};

use super::archives::FORMS;
use super::cuts::Cut;
use super::utf16;
use crate::support::seeded;

const TIME: &str = "2025-04-02T10:20:05.5+02:00";

/// Each line as `number+parts stream text`, and then the warnings.
fn unwrapped(log: impl Read, max_line: usize) -> Vec<String> {
    let (mut lines, mut seen) =
        (InputOptions::new().container(true).max_line(max_line).read(log), Vec::new());
    while let Some(line) = lines.next_line().unwrap() {
        let stream = line.container_stream().unwrap_or("-");
        assert_eq!(line.container_time(), line.container_stream().and(Some(TIME)));
        seen.push(format!("{}+{} {stream} {}", line.number(), line.line_count(), line.text()));
    }
    seen.into_iter().chain(lines.take_warnings().iter().map(ToString::to_string)).collect()
}

fn docker(stream: &str, text: &str) -> String {
    format!("{}\n", json!({"log": text, "stream": stream, "attrs": {"a": "}"}, "time": TIME}))
}

#[test]
fn what_a_program_printed_is_decoded_and_cleaned() {
    let escaped = docker("stdout", "X\n").replace('X', r#"\ud83d\ude00\ud83d!\/\"\u00e9"#);
    let log = [
        docker("stderr", "\u{feff}\x1b[31mred\0\x1b[0m\r\n"),
        escaped,
        format!("{TIME} stdout F\n"),
    ];
    let expected = ["1+1 stderr red", "2+1 stdout 😀\u{fffd}!/\"é", "3+1 stdout "];
    assert_eq!(unwrapped(log.concat().as_bytes(), 999), expected);
}

#[test]
fn a_line_that_is_not_wrapped_passes_as_it_is() {
    let whole = docker("stdout", "a\n");
    for line in [
        &whole[..whole.len() - 2],
        &whole.replace("stdout", "other"),
        &whole.replace(TIME, "noon"),
        &whole.replace("\\n", "\\q"),
        r#"{"log":"a\n"}"#,
        &format!("{TIME} stdout Fine"),
    ] {
        let line = line.trim_end();
        assert_eq!(unwrapped(line.as_bytes(), 999), [format!("1+1 - {line}")]);
    }
}

#[test]
fn a_cri_line_may_be_cut_at_any_byte() {
    let text = "é\x1b[1;31m日\x1b[0m😀".as_bytes();
    for cut in 0..text.len() {
        let part = |tag, bytes| [format!("{TIME} stdout {tag} ").as_bytes(), bytes, b"\n"].concat();
        let log = [part('P', &text[..cut]), part('F', &text[cut..])].concat();
        assert_eq!(unwrapped(&log[..], 999), ["1+2 stdout é日😀"], "cut at {cut}");
    }
}

#[test]
fn a_line_that_never_ends_stays_within_the_limit() {
    let part = docker("stdout", &"x".repeat(1000));
    let log = part.repeat(8000);
    let mut seen = Vec::new();
    let memory = allocation_counter::measure(|| seen = unwrapped(log.as_bytes(), 10_000));
    assert_eq!(seen[0], "1+8000 stdout [skipped: a line of more than 10000 bytes]");
    assert!(seen.len() == 2 && memory.bytes_max < 1 << 20, "{memory:?}");
}

#[test]
fn every_saved_form_gives_the_same_lines() {
    let log =
        format!("{}{TIME} stderr P Zo\n{TIME} stderr F ë\nbare\n", docker("stdout", "café\n"));
    let marked = format!("\u{feff}{}", log.replace('\n', "\r\n"));
    let forms = [
        marked.clone().into(),
        log.replace('\n', "\r").into(),
        log.trim_end().into(),
        utf16(&marked, u16::to_be_bytes),
        utf16(&log, u16::to_le_bytes),
        log.chars().map(|letter| letter as u8).collect(),
    ];
    for form in forms.iter().flat_map(|form| FORMS.map(|(_, pack)| pack(form))).chain(forms.clone())
    {
        assert_eq!(
            unwrapped(&form[..], 999)[..3],
            ["1+1 stdout café", "2+2 stderr Zoë", "4+1 - bare"]
        );
    }
}

#[test]
fn a_return_that_a_program_printed_does_not_end_its_cri_line() {
    for end in ["\n", "\r\n"] {
        let lines = ["stderr P a\rb", "stdout F \r10%\r20%", "stderr F \r\rc", "stdout F"];
        let log = lines.map(|line| format!("{TIME} {line}{end}")).concat() + "bare\rtoo";
        let expected = [
            "2+1 stdout \r10%\r20%",
            "1+2 stderr a\rb\r\rc",
            "4+1 stdout ",
            "5+1 - bare",
            "6+1 - too",
        ];
        for size in [1, 7, 999] {
            assert_eq!(unwrapped(Cut(log.as_bytes(), std::iter::repeat(size)), 999), expected);
        }
    }
}

#[test]
fn a_cri_log_may_have_returns_for_line_ends() {
    let log = ["a", "b", "c"].map(|text| format!("{TIME} stdout F {text}\r")).concat();
    for size in [1, 999] {
        let lines = unwrapped(Cut(log.as_bytes(), std::iter::repeat(size)), 999);
        assert_eq!(lines, ["1+1 stdout a", "2+1 stdout b", "3+1 stdout c"]);
    }
}

/// The records of lines such as `07 err text`, with the second of their stamp, as `number text`.
fn records(lines: &[&str], framing: Framing) -> Vec<String> {
    let wrap = |line: &&str| {
        format!("2025-04-02T10:20:{}Z std{} F{}\n", &line[..2], &line[3..6], &line[6..])
    };
    let log: String = lines.iter().map(wrap).collect();
    let book = Book::from_lines("<_>").unwrap().with_framing(framing).unwrap();
    let [whole, cut] = [usize::MAX, 9].map(|size| {
        let log = Cut(log.as_bytes(), std::iter::repeat(size));
        let mut read = InputOptions::new().container(true).read(log).framed_by(&book);
        let (mut records, mut count) = (Vec::new(), 0);
        while let Some(line) = read.next_line().unwrap() {
            count += line.line_count();
            records
                .extend((!line.is_blank()).then(|| format!("{} {}", line.number(), line.text())));
        }
        assert_eq!(count, lines.len() as u64);
        records
    });
    assert_eq!(whole, cut);
    whole
}

#[test]
fn each_stream_continues_its_own_record() {
    let log = [
        "01 err boom",
        "01 err  at a",
        "01 err",
        "01 out hello",
        "02 err  at b",
        "02 out  world",
        "03 out bye",
        "03 err  at c",
    ];
    assert_eq!(
        records(&log, Framing::Indented),
        ["1 boom\n at a\n\n at b\n at c", "4 hello\n world", "7 bye"]
    );
    assert_eq!(
        records(&log, Framing::Paragraph),
        ["1 boom\n at a", "4 hello\n world\nbye", "5  at b\n at c"]
    );
}

#[test]
fn a_stream_with_no_recent_record_continues_that_of_the_other() {
    let log = ["01 err warning", "20 out failed", "20 err  at a"];
    assert_eq!(records(&log, Framing::Indented), ["1 warning", "2 failed\n at a"]);
}

#[test]
fn records_wait_for_an_interrupted_one_only_so_long() {
    let others = |count| std::iter::repeat_n("01 out x", count);
    for (count, first) in [(9_999, "1 boom\n at a"), (10_000, "1 boom")] {
        let log: Vec<_> = ["01 err boom"].into_iter().chain(others(count)).collect();
        assert_eq!(records(&[&log[..], &["01 err  at a"]].concat(), Framing::Indented)[0], first);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn parts_are_joined_for_each_stream_whatever_the_reads(
        parts in prop::collection::vec((0..2_usize, any::<bool>(), any::<bool>(), select(&["", "a", " é "][..])), 0..20),
        size in 1..200_usize,
    ) {
        let (mut log, mut expected) = (String::new(), Vec::new());
        let mut open: [Option<(usize, usize, String)>; 2] = [None, None];
        let show = |stream: usize, (number, count, text)| format!("{number}+{count} {} {text}", ["stdout", "stderr"][stream]);
        for (index, (stream, is_last, is_docker, text)) in parts.into_iter().enumerate() {
            let name = ["stdout", "stderr"][stream];
            log += &match is_docker {
                true => docker(name, &format!("{text}{}", if is_last { "\n" } else { "" })),
                false => format!("{TIME} {name} {} {text}\n", if is_last { 'F' } else { 'P' }),
            };
            let line = open[stream].get_or_insert((index + 1, 0, String::new()));
            line.1 += 1;
            line.2 += text;
            expected.extend(open[stream].take_if(|_| is_last).map(|line| show(stream, line)));
        }
        let mut rest: Vec<_> = open.into_iter().zip(0..).filter_map(|(line, stream)| Some((line?, stream))).collect();
        rest.sort();
        expected.extend(rest.into_iter().map(|(line, stream)| show(stream, line)));
        prop_assert_eq!(unwrapped(Cut(log.as_bytes(), std::iter::repeat(size)), 999), expected);
    }
}
