//! The stock formats, whose many layouts take the DFA and every detour of the fast path.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use statistician::__private::{force_dfa, with_step_budget};
use statistician::formats::Format;
use statistician::{Book, RuleSet};

use super::answer;
use crate::formats::{examples, rule_formats};
use crate::support::useful_cases;

/// The example with up to two characters replaced, or with its end cut off.
fn damaged(example: &str, edits: &[(Index, &str)]) -> String {
    let mut line: String = example.into();
    for (place, text) in edits {
        let at: usize = line.floor_char_boundary(place.index(line.len() + 1));
        let end: usize = if *text == "cut" { line.len() } else { line.ceil_char_boundary(at + 1) };
        line.replace_range(at..end, text.trim_start_matches("cut"));
    }
    line
}

#[test]
fn every_path_agrees_with_the_regexes_on_examples_and_near_misses() {
    let prepare = |format: &Format| -> (Book, RuleSet, Book, Vec<(String, String)>) {
        let book = format.book();
        let by_regex = with_step_budget(book.rules(), -1);
        (book.clone(), by_regex, book.filling_only(|_, _| false), examples(format))
    };
    // Their examples are whole lines, and their rules take only the message.
    let is_layered = |format: &&Format| ["auth", "postfix", "firewall"].contains(&format.name());
    let books: Vec<_> = rule_formats().filter(|it| !is_layered(it)).map(prepare).collect();
    let texts =
        select(&["", " ", "  ", "\t", "-", "7", "x", "\"", "]", "[", ":", "é", "\n", "cut"]);
    let edits = prop::collection::vec((any::<Index>(), texts), 0..3);
    let inputs = (any::<Index>(), any::<Index>(), edits, 0..24_u8);
    let taken = useful_cases(1500, inputs, |(format, example, edits, goal)| {
        let (book, by_regex, unfilled, examples) = format.get(&books);
        let line = damaged(&example.get(examples).1, &edits);
        let expected = answer(by_regex, &line);
        assert_eq!(answer(book.rules(), &line), expected, "{line:?}");
        force_dfa(book.rules(), goal);
        assert_eq!(answer(book.rules(), &line), expected, "{line:?} with the goal {goal}");
        let rule = unfilled.parse_into(&line, &mut Vec::new()).map(|found| found.rule);
        assert_eq!(rule, expected.as_ref().map(|it| it.0), "{line:?} with no field read");
        usize::from(expected.is_some())
    });
    assert!((800..1400).contains(&taken), "{taken}");
}

/// No test hook takes part here, so this is how the DFA comes into use by itself.
#[test]
fn a_long_run_of_late_layouts_gives_the_same_records_throughout() {
    let format: Format = "java".parse().unwrap();
    let (book, examples) = (format.book(), examples(&format));
    let rounds =
        || examples.iter().map(|example| answer(book.rules(), &example.1)).collect::<Vec<_>>();
    let first = rounds();
    assert!(first.iter().all(Option::is_some));
    (0..100).for_each(|_| assert_eq!(rounds(), first));
}
