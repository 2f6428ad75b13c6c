//! Logs as people have them.

use std::io::{self, Read};

use statistician::{Book, InputErrorKind, InputOptions, Lines};

use super::{Stalled, drain, gzip, read, utf16};
use crate::support::{data, json_lines, records};

#[test]
fn every_saved_form_gives_the_same_records_with_either_rule_file() {
    let expected = json_lines(&data("forms/expected.jsonl"));
    let paths = data("forms").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let logs: Vec<_> = paths.filter(|path| path.to_str().unwrap().contains(".log")).collect();
    assert_eq!(logs.len(), 14);
    for rules in ["forms/rules.txt", "forms/rules-notepad.txt"] {
        let book = Book::open(data(rules)).unwrap();
        logs.iter().for_each(|log| assert_eq!(records(&book, log), expected, "{log:?}"));
    }
}

#[test]
fn line_ends_may_be_mixed_and_blank_lines_count() {
    assert_eq!(read(b"a\nb\r\nc\rd\n\r\r\ne").lines, ["a", "b", "c", "d", "", "", "e"]);
    assert_eq!(read(b"").lines, [""; 0]);
}

#[test]
fn utf16_is_recognised_without_a_mark() {
    let texts = [
        "a\n",
        "\r\n\r\nab",
        "one line",
        "最初の行\r\n上の続きです\r\n三\r\n",
        "Привет, мир\nи ещё раз\n",
        "😀 ok\n",
        "Привет\nмир\n",
    ];
    for text in texts {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            for start in ["", "\u{feff}", "\0\0\0", "\0\0\u{feff}"] {
                assert_eq!(
                    read(&utf16(&format!("{start}{text}"), to_bytes)),
                    read(text.as_bytes()),
                    "{text:?}"
                );
            }
        }
    }
}

#[test]
fn stray_bytes_are_windows_1252_with_one_warning() {
    let outcome = drain(Lines::new(&b"ok\n\xc3\xa9 \x92 \xe9\n\xe9\n"[..]).with_path("old.log"));
    assert_eq!(outcome.lines, ["ok", "é ’ é", "é"]);
    let [warning] = &outcome.warnings[..] else { panic!("{outcome:?}") };
    assert!(warning.starts_with("old.log:2: ") && warning.contains("--encoding"), "{warning}");
}

#[test]
fn a_named_encoding_yields_only_to_a_mark() {
    let named =
        |label, bytes: &[u8]| drain(InputOptions::new().encoding(label).unwrap().read(bytes));
    assert_eq!(named("windows-1251", b"\xe4\xe0").lines, ["да"]);
    assert_eq!(named("Shift_JIS", b"\x93\xfa\n").lines, ["日"]);
    assert_eq!(named("latin-1", "\u{feff}é".as_bytes()).lines, ["é"]);
    for damaged in [named("utf-8", b"a\n\xe9"), named("utf16le", b"a\0\n\0\0\xd8")] {
        assert_eq!(damaged.lines, ["a", "\u{fffd}"]);
        assert!(damaged.warnings[0].starts_with("line 2: "), "{damaged:?}");
    }
    assert_eq!(
        InputOptions::new().encoding("klingon").unwrap_err().kind(),
        InputErrorKind::UnknownEncoding
    );
}

#[test]
fn terminal_sequences_and_nuls_are_dropped() {
    let cases: [(&[u8], &str); 7] = [
        (b"\x1b[1;38;5;196mred\x1b[m\x1b[?25l\x1b[2K", "red"),
        (b"\x1b]0;title\x07a\x1b]8;;http://x\x1b\\link\x1b]8;;\x1b\\", "alink"),
        (b"\x1b(Ba\x1b7b\x1bMc", "abc"),
        (b"\x1b]never ends", "]never ends"),
        (b"a\x1b", "a"),
        (b"\0\0\0a\0b c d e f\0\0", "ab c d e f"),
        (b"8=FIX\x019=5\x0135=A\x01", "8=FIX\u{1}9=5\u{1}35=A\u{1}"),
    ];
    for (bytes, expected) in cases {
        assert_eq!(read(bytes).lines, [expected]);
    }
}

#[test]
fn a_sparse_start_is_no_long_line() {
    let sparse = io::repeat(0)
        .take(300_001)
        .chain(&b"first\n"[..])
        .chain(io::repeat(0).take(300_000))
        .chain(&b"second"[..]);
    assert_eq!(drain(InputOptions::new().max_line(10).read(sparse)).lines, ["first", "second"]);
}

#[test]
fn a_truncated_archive_gives_whole_lines_and_then_an_error() {
    let text: String = (0..3000).map(|n| format!("line {}\n", n * 7919)).collect();
    let archive = gzip(text.as_bytes());
    for cut in [5, 40, archive.len() / 2, archive.len() - 3] {
        let outcome = read(&archive[..cut]);
        assert_eq!(outcome.lines, text.lines().take(outcome.lines.len()).collect::<Vec<_>>());
        assert!(cut < 100 || outcome.lines.len() > 1000);
        assert!(outcome.error.unwrap().ends_with("the gzip archive is truncated"));
    }
    let mut damaged = archive.clone();
    damaged[archive.len() - 6] ^= 1;
    assert!(read(&damaged).error.unwrap().contains("the gzip archive is damaged"));
}

#[test]
fn padding_around_members_is_passed_over_but_other_data_is_not() {
    let padded = read(&[gzip(b"a\n"), vec![0; 512], gzip(b"b\n"), b"\n".into()].concat());
    assert_eq!((padded.lines, padded.error), (vec!["a".into(), "b".into()], None));
    let appended = read(&[gzip(b"a\n"), b"b\n".into()].concat());
    assert_eq!(appended.error.unwrap(), "line 2: other data follows the gzip archive");
}

#[test]
fn other_binary_files_are_named() {
    let mut tar = vec![0; 1024];
    tar[..5].copy_from_slice(b"a.log");
    tar[257..262].copy_from_slice(b"ustar");
    let noise: Vec<u8> =
        (1..5000_u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 13) as u8).collect();
    let cases: [(&[u8], &str); 8] = [
        (b"\x28\xb5\x2f\xfd\x04", "zstd"),
        (b"\xfd7zXZ\0\0", "xz"),
        (b"BZh91AY&SY", "bzip2"),
        (b"PK\x03\x04\n", "zip"),
        (b"\xff\xfe\0\0a\0\0\0", "UTF-32"),
        (&gzip(&tar), "tar"),
        (&noise, "binary"),
        (&[1, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0], "binary"),
    ];
    for (bytes, cause) in cases {
        let outcome = read(bytes);
        assert!(
            outcome.lines.is_empty() && outcome.error.as_ref().unwrap().contains(cause),
            "{outcome:?}"
        );
    }
    assert_eq!(read(b"BZh9 is a nickname\n").lines.len(), 1);
}

#[test]
fn a_long_line_is_skipped_without_being_held() {
    let input =
        || b"before\n".chain(io::repeat(b'x').take(8 << 20)).chain(&b"\r\n123456789\nafter"[..]);
    let read = || drain(InputOptions::new().max_line(9).read(input()).with_path("big.log"));
    let outcome = read();
    assert_eq!(
        outcome.lines,
        ["before", "[skipped: a line of more than 9 bytes]", "123456789", "after"]
    );
    assert!(matches!(&outcome.warnings[..], [warning] if warning.starts_with("big.log:2: ")));
    assert!(allocation_counter::measure(|| drop(read())).bytes_max < 1 << 20);
}

#[test]
fn a_line_is_handed_out_as_soon_as_it_has_arrived() {
    for arrived in
        [&b"a\n"[..], b"a\r", b"caf\xe9 au lait\n", b"\x1b[1mP\n", &utf16("a\n", u16::to_le_bytes)]
    {
        assert_eq!(Lines::new(arrived.chain(Stalled)).next_line().unwrap().unwrap().number(), 1);
    }
}

#[test]
fn a_small_log_takes_little_memory() {
    let mut lines = None;
    let memory = allocation_counter::measure(|| {
        lines.insert(Lines::new(&b"one line\nand more\n"[..])).next_line().unwrap().unwrap();
    });
    assert!(memory.bytes_current < 1024, "{memory:?}");
}

#[test]
fn a_directory_is_named() {
    let error = Lines::open(data("forms")).unwrap_err();
    assert!(error.to_string().ends_with("forms: is a directory"), "{error}");
}

#[test]
fn lines_and_batches_can_be_mixed() {
    let mut lines = Lines::new(&b"a\nb\nc\n"[..]);
    lines.next_line().unwrap();
    let mut batch = Default::default();
    assert!(lines.next_batch(&mut batch).unwrap());
    assert_eq!(
        batch.lines().map(|line| (line.number(), line.text())).collect::<Vec<_>>(),
        [(2, "b"), (3, "c")]
    );
    assert_eq!(lines.next_line().unwrap(), None);
}

#[test]
fn utf8_among_utf16_is_read_with_a_warning() {
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let start = utf16("\u{feff}one\r\n上の\r\n", to_bytes);
        let json = "{\"a\":1}\n".repeat(600);
        for appended in ["c 3\n", "c 33\r\n\r\né\n", "ok!\n", "no line end", "مرحبا a\n", &json]
        {
            let outcome = read(&[&start, appended.as_bytes()].concat());
            assert_eq!(outcome.lines[2..], appended.lines().collect::<Vec<_>>());
            let [warning] = &outcome.warnings[..] else { panic!("{outcome:?}") };
            assert!(warning.starts_with("line 3: the input changes from UTF-16"), "{warning}");
        }
        for again in ["back\n", "\u{feff}back\n", "\nback\n", "Привет\n"] {
            let again_16 = utf16(again, to_bytes);
            let outcome = read(&[&start, &b"c 33\n"[..], &again_16, b"d 4\n"].concat());
            let expected = format!("c 33\n{}d 4", again.trim_start_matches('\u{feff}'));
            assert_eq!((outcome.lines[2..].join("\n"), outcome.warnings.len()), (expected, 1));
        }
    }
}

#[test]
fn utf16_that_has_the_bytes_of_ascii_is_left_alone() {
    let long = "你好上".repeat(900);
    for text in
        ["你好上\n", "上\n", "…你上 x\n", "ਸਤ ਸ\n", "ਸਤ", "あいうえお", "ठठठ\n", &(long + "\n")]
    {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let outcome = read(&utf16(&format!("\u{feff}a\n{text}"), to_bytes));
            assert_eq!((&*outcome.lines[1], outcome.warnings.len()), (text.trim_end(), 0));
        }
    }
}
