//! Compiles regexes that are made of parts which the parser has checked.

use regex::{Regex, RegexBuilder, RegexSet, RegexSetBuilder};
use statistician_syntax::divergence::MatchEnd;
use statistician_syntax::{REGEX_NESTING, Rule, to_regex};

const VALID: &str = "a checked rule translates to a valid regex";

pub(crate) fn of_rule(rule: &Rule) -> Regex {
    compile(&to_regex(rule))
}

pub(crate) fn of_rules<'r>(rules: impl Iterator<Item = &'r Rule>) -> RegexSet {
    let mut builder = RegexSetBuilder::new(rules.map(to_regex));
    builder.size_limit(usize::MAX).nest_limit(REGEX_NESTING).build().expect(VALID)
}

pub(crate) fn of_shape(regex: &str) -> MatchEnd {
    let regex = compile(regex);
    Box::new(move |text| Some(regex.find(text)?.end()))
}

fn compile(regex: &str) -> Regex {
    RegexBuilder::new(regex).size_limit(usize::MAX).nest_limit(REGEX_NESTING).build().expect(VALID)
}
