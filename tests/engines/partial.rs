//! A book that fills only some fields, as that of `stats` does, takes the same lines.

use proptest::prelude::*;
use statistician::Book;
use statistician::jiff::civil::date;

use super::generate::rules_and_lines;
use crate::support::useful_cases;

/// Returns the number of lines that are taken. The values are reused from line to line.
fn assert_agrees(book: &Book, lines: &[String], mask: u8) -> usize {
    let is_wanted = |kind: usize, field: usize| mask >> ((kind + field) % 8) & 1 == 1;
    let partial = book.clone().filling_only(is_wanted);
    let (mut all, mut some, mut taken) = (Vec::new(), Vec::new(), 0);
    for line in lines {
        let found = book.parse_into(line, &mut all);
        assert_eq!(partial.parse_into(line, &mut some), found, "{line:?} under {book:?}");
        let Some(found) = found else { continue };
        assert_eq!(all, book.parse(line).unwrap().values(), "{line:?} under {book:?}");
        assert_eq!(some.len(), all.len());
        for field in (0..all.len()).filter(|field| is_wanted(found.kind, *field)) {
            assert_eq!(some[field], all[field], "{line:?} under {book:?}");
        }
        taken += 1;
    }
    taken
}

#[test]
fn with_random_rules() {
    let taken = useful_cases(200, (rules_and_lines(3), any::<u8>()), |((rules, lines), mask)| {
        let Ok(book) = Book::from_lines(&rules.join("\n")) else { return 0 };
        assert_agrees(&book, &lines, mask) + assert_agrees(&book, &lines, 0)
    });
    assert!(taken > 2000, "{taken}");
}

#[test]
fn with_an_envelope_and_values_that_do_not_convert() {
    let book = Book::from_toml(
        r#"
        envelope = '<day:time(%F)> <client:ip> <message>'

        [[kind]]
        name = "Load"
        rules = ['<load:f32> <count:u8> <name:quoted(json)> <tags:word,...>']

        [[kind]]
        name = "Other"
        rules = ['<rest>']
        "#,
    )
    .unwrap();
    let lines = [
        r#"2024-02-29 10.0.0.1 1.5 3 "a\n" x,y"#,
        r#"2023-02-29 10.0.0.1 1.5 3 "a" x"#,
        r#"2023-04-31 10.0.0.1 1.5 3 "a" x"#,
        r#"2023-4-30 ::1 1e3 3 "a" x"#,
        r#"2023-04-30 10.0.0.1 1e99 3 "a" x"#,
        r#"2023-04-30 10.0.0.1 1.5 300 "a" x"#,
        r#"2023-04-30 10.0.0.1 1.5 3 "\q" x"#,
    ]
    .map(String::from);
    let kinds = lines.each_ref().map(|line| Some(book.parse_into(line, &mut Vec::new())?.kind));
    assert_eq!(kinds, [Some(0), None, None, Some(0), Some(1), Some(1), Some(1)]);
    (0..=u8::MAX).for_each(|mask| assert_eq!(assert_agrees(&book, &lines, mask), 5));
}

#[test]
fn at_the_last_instant_of_a_guessed_year() {
    let book = Book::from_lines("<at:time(%b %d %T %z)> <who>").unwrap().as_of(date(9999, 12, 31));
    let lines = ["Dec 28 23:59:59 -2559 a", "Dec 29 23:59:59 -2559 a"].map(String::from);
    assert_eq!(assert_agrees(&book, &lines, 0), 1);
}
