//! Random rules.

use proptest::prelude::*;
use proptest::sample::select;
use regex::Regex;
use statistician::RuleSet;
use statistician_syntax::{Dialect, ParsedKind, to_regex, trim_line};

use super::assert_engines_agree;
use super::generate::rules_and_lines;
use crate::support::useful_cases;

#[test]
fn engines_agree_on_a_few_rules() {
    let matched = useful_cases(250, rules_and_lines(3), |(rules, lines)| {
        assert_engines_agree(&rules, &lines)
    });
    assert!(matched > 2000, "{matched}");
}

/// Enough rules for every prefilter to be used.
#[test]
fn engines_agree_on_many_rules() {
    let matched = useful_cases(25, rules_and_lines(40), |(rules, lines)| {
        assert_engines_agree(&rules, &lines)
    });
    assert!(matched > 200, "{matched}");
}

#[test]
fn a_line_that_a_rule_takes_can_start_a_record() {
    let started = useful_cases(250, rules_and_lines(1), |(rules, lines)| {
        let (kind, _) =
            ParsedKind::parse(rules.iter().map(String::as_str), Dialect::RUNTIME, |_| None);
        let Some(rule) = kind.rules.first() else { return 0 };
        let [whole, first] =
            [rule, &rule.first_line()].map(|it| Regex::new(&to_regex(it)).unwrap());
        let taken = lines.iter().map(|line| trim_line(line));
        let taken = taken.filter(|line| !line.contains(['\r', '\n']) && whole.is_match(line));
        taken.inspect(|line| assert!(first.is_match(line), "{rules:?} on {line:?}")).count()
    });
    assert!(started > 1000, "{started}");
}

#[test]
fn any_text_is_a_rule_with_a_valid_regex_or_a_drawn_error() {
    const PIECES: &[&str] = &[
        "[", "]", "<", ">", "\\", " ", "?", ":", "/", "(", ")", "_", "a", "é", "日", "\t", "\n",
        "u8", "time", "time(", "%", "%Y", "%H", "<a>", "<b:", "/>", ")>", "{9}", "\u{301}",
        "\u{1b}", "<(", "|", "...>", ",", "pairs(", "k=v", "balanced", "/^", "$",
    ];
    let pieces = prop::collection::vec(select(PIECES), 0..12).prop_map(|pieces| pieces.concat());
    let sound =
        useful_cases(500, prop_oneof![pieces, ".{0,12}"], |rule| match RuleSet::new([&rule]) {
            Ok(rules) => {
                let regex = Regex::new(&rules.regex_set().patterns()[0]).unwrap();
                assert!(regex.as_str().starts_with(r"(?s)\A") && regex.as_str().ends_with(r"\z"));
                1
            }
            Err(error) => {
                assert!(
                    error.to_string().contains('^') && !error.to_string().contains('\u{1b}'),
                    "{error}"
                );
                0
            }
        });
    assert!(sound > 100, "{sound}");
}
