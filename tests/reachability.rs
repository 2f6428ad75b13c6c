//! A rule is only called unreachable where that is certain.

use proptest::prelude::*;
use statistician::Book;

use crate::engines::rules_and_lines;
use crate::support::seeded;

fn is_hidden(earlier: &str, later: &str) -> bool {
    !Book::from_lines(&format!("{earlier}\n{later}")).unwrap().check().is_empty()
}

#[test]
fn certain_cases_are_found() {
    let cases = [
        ("up <a>", "up <b>"),
        ("<all>", "up <n:u8>"),
        ("<who> defeated <name>.", "Your blow defeated[ the] <name>."),
        ("hit[ the] <name>", "hit the wall"),
        ("n=<big:u32> <rest>", "n=<small:u8> ok"),
        ("<a> at <t:ip>!", "<b> at <u:ip>!"),
        ("error: <detail?>", "error: <code:u8>"),
    ];
    for (earlier, later) in cases {
        assert!(is_hidden(earlier, later), "{earlier} hides {later}");
    }
}

#[test]
fn rules_that_can_win_are_left_alone() {
    let cases = [
        ("n=<small:u8>", "n=<big:u32>"),
        ("n=<small:u8>", "n=<_:u8>"),
        ("up <a>", "up <b?>"),
        ("up <a>", "up[ <b>]"),
        ("<a> <n:u8> <rest>", "<a> <n:u8> foo"),
        ("a\\ b", "a b"),
        ("x <a>", "x <b:/y*/>"),
    ];
    for (earlier, later) in cases {
        assert!(!is_hidden(earlier, later), "{earlier} does not hide {later}");
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn an_unreachable_rule_never_wins((rules, lines) in rules_and_lines(12)) {
        // Untyped copies go first, because random rules seldom hide each other.
        let loose = rules.iter().map(|rule| rule.replace(":u8", "").replace(":word", "").replace("[a", "[b"));
        let loose = loose.filter(|rule| Book::from_lines(rule).is_ok());
        let Ok(book) = Book::from_lines(&loose.chain(rules.clone()).collect::<Vec<_>>().join("\n")) else { return Ok(()) };
        let hidden: Vec<_> = book.check().iter().map(|fault| fault.rule()).collect();
        for row in lines.iter().flat_map(|line| book.parse(line)) {
            prop_assert!(!hidden.contains(&row.rule()), "{:?} of {:?}", row, book);
        }
    }
}
