//! A log that is imported while its last line is being written.

use statistician::jiff::{civil::date, tz::TimeZone};
use statistician::store::Store;
use statistician::{Book, Framing, InputOptions, Lines, WarningKind};

use super::{RULES, import, import_as, lines, memory, rows};

const TEXT: &str = "first paid 1\r\n\x1b[?25l\n\x1b[?25hé日 paid \x1b[1;31m22\x1b(B\r\n\
                    \x1b]0;a title\x07b paid 3\n\x1b]8;;link\x1b\\😀 left\r\n\r\n  \x1b[K\nlast paid 4\x1b[0m";

fn forms() -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{TEXT}");
    vec![
        TEXT.into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        TEXT.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        b"a paid 1\ncaf\xe9 paid 2\n\xe9\xe8\n\x80 paid 3\n".into(),
    ]
}

fn contents(store: &Store) -> [Vec<String>; 2] {
    [lines(store), rows(store, "SELECT _line, who, sum FROM Paid ORDER BY 1")]
}

#[test]
fn a_cut_at_any_byte_is_mended() {
    for (form, log) in forms().into_iter().enumerate() {
        let (mut once, mut bytewise) = (memory(), memory());
        import(&mut once, &log);
        for cut in 0..=log.len() {
            let mut store = memory();
            import(&mut store, &log[..cut]);
            import(&mut store, &log);
            assert_eq!(contents(&store), contents(&once), "form {form}, cut at {cut}");
            import(&mut bytewise, &log[..cut]);
        }
        assert_eq!(contents(&bytewise), contents(&once), "form {form}");
    }
}

#[test]
fn utf16_that_is_cut_inside_a_line_end_gains_no_row() {
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        for end in ["\r\n", "\n", "\r"] {
            let text = format!("\u{feff}a paid 1{end}{end}b paid 2{end}");
            let log: Vec<_> = text.encode_utf16().flat_map(to_bytes).collect();
            for cut in log.len() - 2 * end.len()..log.len() {
                let mut store = memory();
                for bytes in [&log[..cut], &log] {
                    assert_eq!(import(&mut store, bytes).warnings, []);
                    assert_eq!(contents(&store)[1], ["1|a|1", "3|b|2"], "{end:?}, cut at {cut}");
                    assert_eq!(lines(&store).len(), 2);
                }
            }
        }
    }
}

#[test]
fn an_older_copy_cut_at_any_byte_adds_nothing() {
    for (form, log) in forms().into_iter().enumerate() {
        let mut store = memory();
        import(&mut store, &log);
        let whole = contents(&store);
        for cut in 0..log.len() {
            assert_eq!(import(&mut store, &log[..cut]).added, 0, "form {form}, cut at {cut}");
        }
        import(&mut store, &log);
        assert_eq!(contents(&store), whole, "form {form}");
    }
}

#[test]
fn logs_that_share_a_banner_of_any_length_are_told_apart() {
    for length in [0, 1, 63, 64, 65, 100] {
        let banner: String = (0..length).map(|n| format!("banner {n}\n")).collect();
        let log = |name: &str, rest: &str| format!("{banner}{name} paid 1{rest}");
        let mut store = memory();
        let mut run = |name: &str, rest: &str| {
            let import = import_as(&mut store, RULES, name, log(name, rest));
            (import.added, import.mended)
        };
        let names = ["a", "b", "c"];
        assert_eq!(names.map(|name| run(name, "")), [(length + 1, 0); 3]);
        assert_eq!(names.map(|name| run(name, "2\nend\n")), [(1, 1); 3]);
        assert_eq!(names.map(|name| run(name, "2\nend\n")), [(0, 0); 3]);
        assert_eq!(names.map(|name| run(name, "")), [(0, 0); 3]);
    }
}

#[test]
fn a_log_is_not_taken_for_one_that_has_only_its_later_lines() {
    let mut store = memory();
    let added = ["x\na\n", "y\nb\n", "x\nb\n"].map(|log| import(&mut store, log).added);
    assert_eq!(added, [2; 3]);
}

#[test]
fn many_logs_that_start_alike_are_told_apart_as_they_grow() {
    for (length, is_container) in [(0, false), (3, false), (70, false), (0, true), (3, true)] {
        let wrapper = if is_container { "2025-04-02T10:20:05Z stdout F " } else { "" };
        let banner: String = (0..length).map(|n| format!("{wrapper}banner {n}\n")).collect();
        let (how, book) =
            (InputOptions::new().container(is_container), Book::from_toml(RULES).unwrap());
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut stores = [(); 2].map(|()| Store::open(&file).unwrap());
        let mut run = |store: usize, n: usize, rest: &str| {
            let log = format!("{banner}{wrapper}job{n} paid 1{rest}");
            let lines = how.read(log.as_bytes()).with_path(n.to_string());
            let import = stores[store].import(&book, lines).unwrap();
            (import.added, import.mended)
        };
        let end = if is_container { "\n" } else { "" };
        (0..12).for_each(|n| assert_eq!(run(n / 10, n, end), (length + 1, 0), "{n}"));
        let (rest, mended) = if is_container { ("\nend\n", 0) } else { ("2\nend\n", 1) };
        (0..12).rev().for_each(|n| assert_eq!(run(0, n, rest), (1, mended), "{n}"));
        (0..12).for_each(|n| assert_eq!([run(0, n, rest), run(1, n, "")], [(0, 0); 2], "{n}"));
    }
}

#[test]
fn a_log_is_found_among_many_after_an_import_was_undone() {
    let (mut store, banner) = (memory(), "banner\n".repeat(70));
    let run = |store: &mut Store, name: &str| import(store, format!("{banner}{name}\n")).added;
    assert_eq!(["a", "b"].map(|name| run(&mut store, name)), [71; 2]);
    store.connection().execute_batch("BEGIN").unwrap();
    assert_eq!(["c", "d"].map(|name| run(&mut store, name)), [71; 2]);
    store.connection().execute_batch("ROLLBACK").unwrap();
    assert_eq!(["e", "c", "e", "c", "b"].map(|name| run(&mut store, name)), [71, 71, 0, 0, 0]);
}

#[test]
fn the_repeated_hour_in_autumn_is_read_alike_wherever_an_import_stopped() {
    let times = ["01:50", "02:10", "02:50", "02:10", "02:20", "02:50", "03:10"];
    let log = times.map(|time| format!("2025-10-26 {time}:00 up\n more\n")).concat();
    let expected = ["23:50", "00:10", "00:50", "01:10", "01:20", "01:50", "02:10"];
    for framing in [Framing::Line, Framing::Indented] {
        let book =
            Book::from_lines("<at:time(iso)> up<_?>").unwrap().with_framing(framing).unwrap();
        let book = book.zone(TimeZone::get("Europe/Berlin").unwrap());
        for cut in (0..=log.len()).step_by(3) {
            let mut store = memory();
            for part in [&log[..cut], &log] {
                assert_eq!(store.import(&book, Lines::new(part.as_bytes())).unwrap().warnings, []);
            }
            let read = rows(&store, "SELECT substr(at, 12, 5) FROM rule0 ORDER BY _line");
            assert_eq!(read, expected, "cut at {cut}");
        }
    }
}

#[test]
fn an_import_warns_of_stamps_whose_year_is_in_doubt() {
    let book = Book::from_lines("<day:time(%b %e)> up").unwrap().as_of(date(2025, 12, 1));
    let import = memory().import(&book, Lines::new(&b"Oct 1 up\nMar 1 up\n"[..])).unwrap();
    let warnings: Vec<_> = import.warnings.iter().map(|it| (it.line(), it.kind())).collect();
    assert_eq!(warnings, [(2, WarningKind::YearUnknown)]);
}
