//! Any lines give a sound draft.

use proptest::prelude::*;
use proptest::sample::select;

use super::book_for;
use super::measures::draft_without_stock as draft;
use crate::support::seeded;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    " ", " ", " ", " ", "\t", "a", "word", "Word",
    "points", "point", "with", "the", "1", "007", "-5", "1.5",
    "1,204", "99999999999999999999999", "1e999", "=", ":", ",", ".", "-",
    "[", "]", "<", ">", "(", ")", "\\", "\"",
    "\"#", "'", "'''", "|", "/", "é", "日", "\u{7}",
    "\n", "\u{202e}", "192.0.2.7", "::1", "2024-02-29", "2023-02-29", "10:00:00", "INFO",
    "true", "http://a", "\n  ", "5 ms", "2KB", "k=v ", "j=1 ", "eth0",
    ", ", r#"{"a":1}"#, "1710000000", "*", r#""GET / HTTP/1.1""#, r#""it is so""#,
];

/// Lines that are variations of a few, so that they have something to be grouped by.
fn logs() -> impl Strategy<Value = Vec<String>> {
    let pieces = |most| prop::collection::vec(select(PIECES), 0..most);
    let edits = prop::collection::vec((0..3_usize, 0..14_usize, 0..3_usize, pieces(4)), 0..30);
    (
        select(
            &[
                "",
                "",
                "10:00:00 INFO ",
                "[2024-02-29] 1 a[1]: ",
                "n1 [t] 17/06/09 20:10:40 W a.B - ",
            ][..],
        ),
        prop::collection::vec(pieces(14), 3),
        edits,
    )
        .prop_map(|(header, bases, edits)| {
            let line = |(base, at, cut, new): (usize, usize, usize, Vec<&str>)| {
                let mut line = [&[header][..], &bases[base]].concat();
                line.splice(at.min(line.len())..(at + cut).min(line.len()), new);
                line.concat()
            };
            edits.into_iter().map(line).collect()
        })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_lines_give_a_sound_book_that_takes_them_all(mut lines in logs(), noise in prop::collection::vec(r"[^\r\x00\x1b\u{feff}]{0,20}", 0..3)) {
        lines.extend(noise);
        let lines: Vec<&str> = lines.iter().map(String::as_str).collect();
        book_for(&draft(&lines), &lines);
        prop_assert_eq!(draft(&lines).to_toml(), draft(&lines).to_toml());
    }
}
