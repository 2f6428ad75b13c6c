//! The `/regex/` type.

mod anchors;

use regex_syntax::ast::{self, Ast, GroupKind};
use regex_syntax::hir;

use super::{Form, Parsed, SharedType, Type, Written, bad_type};
use crate::caret;
use crate::error::{Error, ErrorKind};
use crate::shape::compact_states;

/// Refused up front, so that compiling a rule's regex later cannot fail or run away.
const MAX_STATES: u64 = 200_000;
/// The regex engine keeps a place for every field in every state.
pub(crate) const MAX_STATES_TIMES_FIELDS: u64 = 2_000_000;
const MAX_NESTING: u32 = 64;

struct Pattern {
    /// As it stands between the slashes.
    written: String,
    /// As one group that captures nothing and keeps its flags to itself.
    regex: String,
    states: u64,
}

pub(super) fn parse(&Written { text: written, .. }: &Written<'_>) -> Parsed {
    let parsed = match written.strip_prefix('/')?.strip_suffix('/') {
        Some(inner) => Pattern::new(inner).map_err(|error| error.shifted(1)),
        None if written.ends_with("...") => Err(bad_type(
            "a leading `/` starts a regex",
            match written[1..].rfind('/') {
                Some(last) => format!(
                    "for a list of a regex, write `regex({}){}`",
                    &written[..last + 2],
                    &written[last + 2..]
                ),
                None => format!("for a list with `/` between its items, write `text{written}`"),
            },
            written,
        )),
        None => Err(bad("it has no closing `/`", 0, written.len())),
    };
    Some(parsed.map(SharedType::new))
}

fn bad(reason: impl ToString, start: usize, end: usize) -> Error {
    Error::new(ErrorKind::BadRegex(reason.to_string()), start..end)
}

impl Pattern {
    fn new(written: &str) -> Result<Self, Error> {
        if written.is_empty() {
            return Err(bad("it is empty", 0, 0));
        }
        let mut tree = ast::parse::ParserBuilder::new()
            .nest_limit(MAX_NESTING)
            .build()
            .parse(written)
            .map_err(|error| {
                bad(error.kind(), error.span().start.offset, error.span().end.offset)
            })?;
        let meaning = hir::translate::TranslatorBuilder::new()
            .dot_matches_new_line(true)
            .build()
            .translate(written, &tree)
            .map_err(|error| {
                bad(error.kind(), error.span().start.offset, error.span().end.offset)
            })?;
        let resolved =
            Some(&meaning).filter(|it| compact_states(it) <= MAX_STATES).and_then(anchors::resolve);
        let states = compact_states(resolved.as_ref().unwrap_or(&meaning));
        if states > MAX_STATES {
            return Err(bad("it is too large to compile", 0, written.len()));
        }
        drop_captures(&mut tree);
        let regex = resolved.map_or_else(|| tree.to_string(), |it| it.to_string());
        Ok(Self { written: written.to_owned(), regex: format!("(?:{regex})"), states })
    }
}

impl Type for Pattern {
    fn name(&self) -> String {
        format!("/{}/", self.written)
    }

    fn regex(&self) -> String {
        self.regex.clone()
    }

    fn description(&self) -> String {
        match self
            .written
            .strip_prefix("(?i)")
            .filter(|rest| rest.chars().all(char::is_alphanumeric))
        {
            Some(word) => format!("{} in any case", caret::quote(word)),
            None => format!("a match of /{}/", caret::head(&self.written, 40)),
        }
    }

    fn form(&self) -> Form {
        Form::Pattern(self.states)
    }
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
