//! A rule as a regex: the definition of what it matches.

use regex::{Regex, RegexBuilder, RegexSet, RegexSetBuilder};

use crate::ast::{Node, NodeKind, Placeholder};
use crate::parse::Rule;
use crate::rule_text::LINE_BREAK;
use crate::types::Form;

/// Above what the limits on brackets and on a `/regex/` can add up to.
const NESTING: u32 = 1000;
const VALID: &str = "a checked rule translates to a valid regex";

/// The regex for a trimmed line, with one capture group for each named placeholder.
pub fn to_regex(rule: &Rule) -> String {
    format!(r"(?s)\A{}\z", sequence(&rule.nodes, &rule.placeholders))
}

/// Compiles a regex made of parts that the parser has checked.
pub fn compile(regex: &str) -> Regex {
    RegexBuilder::new(regex).size_limit(usize::MAX).nest_limit(NESTING).build().expect(VALID)
}

/// Compiles the regexes of rules that have no faults.
pub fn compile_set<'r>(rules: impl Iterator<Item = &'r Rule>) -> RegexSet {
    let mut builder = RegexSetBuilder::new(rules.map(to_regex));
    builder.size_limit(usize::MAX).nest_limit(NESTING).build().expect(VALID)
}

pub(crate) fn sequence(nodes: &[Node], placeholders: &[Placeholder]) -> String {
    let regex = |node: &Node| match &node.kind {
        NodeKind::Literal(text) => regex_syntax::escape(text),
        NodeKind::Blanks => r"(?:[ \t]+|\z)".into(),
        NodeKind::LineBreak => LINE_BREAK.into(),
        NodeKind::Field(index) => group(&placeholders[*index]),
        NodeKind::Alternatives(branches) => {
            let written = branches.iter().filter(|branch| !branch.is_empty());
            let written: Vec<_> = written.map(|branch| sequence(branch, placeholders)).collect();
            format!(
                "(?:{}){}",
                written.join("|"),
                if written.len() < branches.len() { "?" } else { "" }
            )
        }
    };
    nodes.iter().map(regex).collect()
}

fn group(Placeholder { name, ty, may_be_missing, .. }: &Placeholder) -> String {
    let open = if name.is_some() { "(" } else { "(?:" };
    match may_be_missing {
        true if ty.form() == Form::Text => format!("{open}.*?)"),
        true => format!("{open}(?:{})|-|)", ty.regex()),
        false => format!("{open}{})", ty.regex()),
    }
}
