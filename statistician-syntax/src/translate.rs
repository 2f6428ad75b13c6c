//! A rule as a regex: the definition of what it matches.
//!
//! This crate compiles none, so that a clean build need not wait for the regex crate to start on it.

use crate::ast::{Node, NodeKind, Placeholder};
use crate::rule_text::LINE_BREAK;
use crate::types::Form;

pub(crate) fn sequence(nodes: &[Node], placeholders: &[Placeholder]) -> String {
    let regex = |node: &Node| match &node.kind {
        NodeKind::Literal(text) => regex_syntax::escape(text),
        NodeKind::Blanks => r"(?:[ \t]+|\z)".into(),
        NodeKind::LineBreak => LINE_BREAK.into(),
        NodeKind::Field(index) => group(&placeholders[*index]),
        NodeKind::Mark(index) if placeholders[*index].name.is_some() => "()".into(),
        NodeKind::Mark(_) => String::new(),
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
