//! Borrowed records allocate nothing per line.

use statistician::{Book, Lines, Reportable};

use crate::derive::forms::Stamped;

/// The allocations of a second run, once the rules are compiled.
fn allocations(mut run: impl FnMut()) -> u64 {
    run();
    allocation_counter::measure(run).count_total
}

#[test]
fn matched_and_unmatched_lines_allocate_nothing() {
    let lines = [
        ("[1] Borin heals you for 1,020 Power points.", true),
        ("[2]  Your mighty blow\tdefeated the Warg.", true),
        ("[3] You heal yourself for 99999999999 Power points.", false),
        ("[4] You dance.", false),
        ("no header", false),
    ];
    let parse_all =
        || lines.iter().for_each(|(line, fits)| assert_eq!(Stamped::parse(line).is_ok(), *fits));
    // The first rounds size the storage that mismatches reuse.
    (0..4).for_each(|_| parse_all());
    assert_eq!(allocations(parse_all), 0);
}

#[test]
fn typed_values_allocate_nothing() {
    #[derive(Reportable)]
    #[reportable(borrow)]
    #[rule(r"<a:ip> <b:f64> <c:hex> <d:quoted> \[<e:time(%d/%b/%Y:%T %z)>\] <f:time>")]
    struct Typed;

    let line = r#"::1 1,200.5 ff "a" [17/May/2015:10:05:03 +0000] 2020-01-01T00:00:00Z"#;
    assert_eq!(allocations(|| assert!(Typed::parse(line).is_ok())), 0);
}

#[test]
fn a_book_with_a_reused_buffer_allocates_nothing() {
    let book = Book::from_lines("<who> paid <sum:u32>").unwrap();
    let mut values = Vec::new();
    assert_eq!(allocations(|| assert!(book.parse_into("ada paid 3", &mut values).is_some())), 0);
}

#[test]
fn many_rules_and_wide_ones_allocate_nothing() {
    let wide: String = (0..256).map(|n| format!("<f{n}>;")).collect();
    let rules: String = (0..40).map(|n| format!("<who> finished task{n} now\n")).collect();
    let book = Book::from_lines(&(rules + &wide)).unwrap();
    let (full, mut values) = ("a;".repeat(256), Vec::new());
    let parse_both = || {
        for (line, rule) in [("ada finished task7 now", 7), (&full, 40)] {
            assert_eq!(book.parse_into(line, &mut values).unwrap().rule, rule);
        }
    };
    assert_eq!(allocations(parse_both), 0);
}

#[test]
fn reading_does_not_allocate_by_the_line() {
    let text = "[1] You succumb to your wounds.\r\n".repeat(50_000);
    let read = || {
        let mut lines = Lines::new(text.as_bytes());
        while let Some(line) = lines.next_line().unwrap() {
            assert!(Stamped::parse(line.text()).is_ok());
        }
    };
    assert!(allocations(read) < 20);
}

#[test]
fn a_nested_record_is_filled_again() {
    let book = "[phrases]\nend = '<host>:<port:u16>[ <up=true>up]'\n[[kind]]\nname = 'K'\nrules = ['<a:@end>']";
    let (book, mut values) = (Book::from_toml(book).unwrap(), Vec::new());
    let parse_both = || {
        for (line, is_up) in [("a:1 up", true), ("b:2", false)] {
            book.parse_into(line, &mut values).unwrap();
            assert_eq!(values[0].get("up").and_then(|up| up.as_bool()), Some(is_up));
        }
    };
    assert_eq!(allocations(parse_both), 0);
}
