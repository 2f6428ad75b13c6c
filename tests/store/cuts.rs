//! A log that is imported while its last line is being written.

use statistician::store::Store;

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
