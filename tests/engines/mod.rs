//! Every engine gives the answer of the regex, whatever the rules and the line.

mod derived;
mod dispatch;
mod edges;
mod fast_path;
pub mod generate;
mod limits;
mod partial;
mod random;
mod scanners;
mod stock;

use std::collections::BTreeMap;

use statistician::__private::{force_dfa, with_step_budget};
use statistician::{RuleSet, Value};

type Answer<'l> = Option<(usize, BTreeMap<String, Value<'l>>)>;

fn answer<'l>(rules: &RuleSet, line: &'l str) -> Answer<'l> {
    rules.parse(line).ok().map(|row| (row.rule().unwrap(), row.into()))
}

/// Returns the number of lines that a rule takes.
fn assert_engines_agree(rules: &[String], lines: &[String]) -> usize {
    let set = RuleSet::new(rules).unwrap();
    let starved = [0, 12, 50, isize::MAX / 2].map(|steps| with_step_budget(&set, steps));
    let alone: Vec<_> =
        rules.iter().map(|rule| with_step_budget(&RuleSet::new([rule]).unwrap(), -1)).collect();
    let by_dfa = RuleSet::new(rules).unwrap();
    for line in lines {
        // With no prefilter and no backtracker: the regex set, and then the captures of each rule it names.
        let fitting = set.regex_set().matches(
            line.trim_end_matches([' ', '\t', '\r', '\n']).trim_start_matches([' ', '\t']),
        );
        let may_keep_tabs = line.trim_matches([' ', '\r', '\n']) != line.trim();
        let mut candidates =
            (0..rules.len()).filter(|rule| may_keep_tabs || fitting.matched(*rule));
        let expected = candidates.find_map(|rule| Some((rule, answer(&alone[rule], line)?.1)));
        for rules in starved.iter().chain([&set]) {
            assert_eq!(answer(rules, line), expected, "{line:?} under {rules:?}");
        }
        for goal in [1, u8::MAX].into_iter().filter(|_| rules.len() <= 64) {
            force_dfa(&by_dfa, goal);
            assert_eq!(answer(&by_dfa, line), expected, "{line:?} by the DFA of {rules:?}");
        }
        if let Err(mismatch) = set.parse(line) {
            assert!(line.is_char_boundary(mismatch.explain().offset()));
        }
    }
    lines.iter().filter(|line| set.parse(line).is_ok()).count()
}
