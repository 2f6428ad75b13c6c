//! Rules that tell where a record of several lines starts.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use statistician_syntax::{self as syntax, Rule};

use super::attempts::Attempts;
use crate::input::StartRules;
use crate::matcher::{CompiledRule, Matcher, Scratch};

#[derive(Debug)]
struct FirstLines {
    matcher: AssertUnwindSafe<Matcher>,
    /// One for each rule.
    needs_several_lines: Vec<bool>,
}

/// What the first line of a record has to fit, for one of these rules to take the record.
pub(crate) fn first_lines<'r>(rules: impl IntoIterator<Item = &'r Rule>) -> Arc<dyn StartRules> {
    let (rules, needs_several_lines) =
        rules.into_iter().map(|rule| (rule.first_line(), rule.needs_several_lines())).unzip();
    let compiled = CompiledRule::all_of(None, syntax::ParsedKind { rules, fields: Vec::new() });
    Arc::new(FirstLines { matcher: AssertUnwindSafe(Matcher::new(compiled)), needs_several_lines })
}

impl StartRules for FirstLines {
    fn first_fit(&self, line: &str) -> Option<usize> {
        let mut scratch = Scratch::take();
        let rule =
            Attempts::default().next_match(&self.matcher, line, &mut scratch).map(|it| it.rule);
        scratch.keep();
        rule
    }

    fn needs_several_lines(&self, rule: usize) -> bool {
        self.needs_several_lines[rule]
    }
}
