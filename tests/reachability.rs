//! A rule is only called unreachable where that is certain.

use statistician::{Book, RuleSet};

use crate::engines::generate::rules_and_lines;
use crate::support::useful_cases;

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

#[test]
fn an_unreachable_rule_never_wins() {
    let lines_of_hidden_rules = useful_cases(150, rules_and_lines(12), |(rules, lines)| {
        // Untyped copies go first, because random rules seldom hide each other.
        let loose = rules
            .iter()
            .map(|rule| rule.replace(":u8", "").replace(":word", "").replace("[a", "[b"));
        let all: Vec<_> =
            loose.filter(|rule| Book::from_lines(rule).is_ok()).chain(rules.clone()).collect();
        let Ok(book) = Book::from_lines(&all.join("\n")) else { return 0 };
        let hidden: Vec<_> = book.check().iter().filter_map(|fault| fault.rule()).collect();
        for row in lines.iter().flat_map(|line| book.parse(line)) {
            assert!(!hidden.contains(&row.rule().unwrap()), "{row:?} of {book:?}");
        }
        let alone = RuleSet::new(hidden.iter().map(|rule| book.rules().iter().nth(*rule).unwrap()))
            .unwrap();
        lines.iter().filter(|line| alone.parse(line).is_ok()).count()
    });
    assert!(lines_of_hidden_rules > 500, "{lines_of_hidden_rules}");
}
