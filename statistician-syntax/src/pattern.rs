//! The `/regex/` type.

use regex_syntax::ast::{self, Ast, GroupKind};
use regex_syntax::hir::{self, Class, Hir, HirKind};

use crate::rule::Span;

/// Refused up front, so that compiling a rule's regex later cannot fail or run away.
const MAX_STATES: u64 = 200_000;
/// The regex engine keeps a place for every field in every state.
const MAX_STATES_TIMES_FIELDS: u64 = 2_000_000;
const MAX_NESTING: u32 = 64;

/// A valid regex, ready to stand inside the regex of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    written: String,
    embeddable: String,
    states: u64,
}

impl Pattern {
    /// Fails with the reason and its place in `written`.
    pub(crate) fn parse(written: &str) -> Result<Self, (String, Span)> {
        let span = |span: &ast::Span| span.start.offset..span.end.offset;
        if written.is_empty() {
            return Err(("it is empty".into(), 0..0));
        }
        let mut tree = ast::parse::ParserBuilder::new()
            .nest_limit(MAX_NESTING)
            .build()
            .parse(written)
            .map_err(|error| (error.kind().to_string(), span(error.span())))?;
        let meaning = hir::translate::Translator::new()
            .translate(written, &tree)
            .map_err(|error| (error.kind().to_string(), span(error.span())))?;
        let states = states(&meaning);
        if states > MAX_STATES {
            return Err(("it is too large to compile".into(), 0..written.len()));
        }
        drop_captures(&mut tree);
        Ok(Self { written: written.to_owned(), embeddable: format!("(?:{tree})"), states })
    }

    /// The regex as it stands between the slashes.
    pub fn written(&self) -> &str {
        &self.written
    }

    /// The regex as one group that captures nothing and keeps its flags to itself.
    pub fn embeddable(&self) -> &str {
        &self.embeddable
    }
}

/// Whether the regexes of a rule with this many fields would together take too much memory.
pub(crate) fn are_too_large<'p>(
    patterns: impl Iterator<Item = &'p Pattern>,
    fields: usize,
) -> bool {
    patterns.map(|pattern| pattern.states).sum::<u64>() * fields as u64 > MAX_STATES_TIMES_FIELDS
}

fn drop_captures(tree: &mut Ast) {
    match tree {
        Ast::Group(group) => {
            if group.is_capturing() {
                let flags = ast::Flags { span: group.span, items: Vec::new() };
                group.kind = GroupKind::NonCapturing(flags);
            }
            drop_captures(&mut group.ast);
        }
        Ast::Repetition(repetition) => drop_captures(&mut repetition.ast),
        Ast::Alternation(alternation) => alternation.asts.iter_mut().for_each(drop_captures),
        Ast::Concat(concat) => concat.asts.iter_mut().for_each(drop_captures),
        _ => {}
    }
}

/// Roughly the size of the compiled automaton.
fn states(meaning: &Hir) -> u64 {
    match meaning.kind() {
        HirKind::Literal(literal) => literal.0.len() as u64,
        HirKind::Class(Class::Unicode(class)) => class.ranges().len().max(1) as u64,
        HirKind::Repetition(repetition) => {
            let copies = repetition.max.unwrap_or(repetition.min).max(1);
            states(&repetition.sub).saturating_mul(copies.into())
        }
        kind => kind.subs().iter().map(states).fold(1, u64::saturating_add),
    }
}
