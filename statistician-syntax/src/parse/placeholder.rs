//! What stands between `<` and `>`.

use super::field_type;
use crate::ast::Placeholder;
use crate::error::{Dialect, Error, ErrorKind};
use crate::text::Span;
use crate::types::{List, SharedType, Written};

/// The outcome of reading at a `<`.
pub(crate) struct Read {
    /// The placeholder, or the best guess at it where there is an error.
    pub placeholder: Option<Placeholder>,
    pub error: Option<Error>,
    /// Where reading goes on.
    pub end: usize,
}

/// Reads the placeholder whose `<` is at `start`, `after` a character of the rule's text.
pub(crate) fn read(rule: &str, start: usize, after: Option<char>, dialect: Dialect) -> Read {
    let Some(close) = find_close(rule, start, dialect) else {
        return read_unclosed(rule, start);
    };
    let span = start..close + 1;
    let inside = &rule[start + 1..close];
    let (head, written_type) = split(inside);
    let name = head.strip_suffix('?').unwrap_or(head);
    let is_position =
        dialect.is_derive && name.parse::<u8>().is_ok_and(|index| index.to_string() == name);
    if name != "_" && !is_identifier(name) && !is_position {
        let kind = match inside {
            "" => ErrorKind::EmptyPlaceholder,
            _ => ErrorKind::BadName(name.to_owned()),
        };
        // `<user id>` and `<user-id>` most likely mean `user_id`.
        let meant = name.trim().replace([' ', '-', '.'], "_");
        let ty = written_type.and_then(SharedType::named);
        let placeholder = is_identifier(&meant).then(|| assemble(&meant, ty, span.clone()));
        return Read { placeholder, end: span.end, error: Some(Error::new(kind, span)) };
    }
    let (ty, error) = match written_type
        .map(|written| (written, field_type::parse(&Written { text: written, after }, dialect)))
    {
        None => (None, None),
        Some((_, Ok(ty))) => (Some(ty), None),
        Some((written, Err(error))) => {
            (stand_in(&error.kind, written), Some(error.shifted(close - written.len())))
        }
    };
    Read { end: span.end, placeholder: Some(assemble(head, ty, span)), error }
}

/// Reports an unclosed `<`, and guesses that its `>` belongs at the end of the word.
fn read_unclosed(rule: &str, start: usize) -> Read {
    let rest = &rule[start + 1..];
    let is_inside = |c| unicode_ident::is_xid_continue(c) || c == '?' || c == ':';
    let inside = &rest[..rest.find(|c| !is_inside(c)).unwrap_or(rest.len())];
    let (head, written_type) = split(inside);
    let end = start + 1 + inside.len();
    let ty = written_type.and_then(SharedType::named);
    let is_named = is_identifier(head.strip_suffix('?').unwrap_or(head));
    Read {
        placeholder: is_named.then(|| assemble(head, ty, start..end)),
        error: Some(Error::new(ErrorKind::UnclosedPlaceholder, start..start + 1)),
        end,
    }
}

fn split(inside: &str) -> (&str, Option<&str>) {
    inside.split_once(':').map_or((inside, None), |(head, ty)| (head, Some(ty)))
}

fn assemble(head: &str, ty: Option<SharedType>, span: Span) -> Placeholder {
    let name = head.strip_suffix('?').unwrap_or(head);
    Placeholder {
        name: (name != "_").then(|| name.to_owned()),
        is_typed: ty.is_some(),
        ty: ty.unwrap_or_else(SharedType::text),
        may_be_missing: head.ends_with('?'),
        span,
    }
}

/// The type that the author of a bad one most likely expects the field to have.
fn stand_in(fault: &ErrorKind, written: &str) -> Option<SharedType> {
    let meant = match fault {
        ErrorKind::UnknownType { meant: Some(meant), .. } => SharedType::named(meant),
        ErrorKind::BadTimeFormat(_) => SharedType::named("time"),
        _ => written.split_once('(').and_then(|(name, _)| SharedType::named(name)),
    };
    if written.ends_with("...") { Some(List::field_type(meant, false, ",")) } else { meant }
}

/// Finds the `>` of the placeholder at `start`.
fn find_close(rule: &str, start: usize, dialect: Dialect) -> Option<usize> {
    let head_end = start + 1 + rule[start + 1..].find([':', '<', '>'])?;
    let rest = match rule[head_end..].split_at(1) {
        (":", rest) => rest,
        (stop, _) => return (stop == ">").then_some(head_end),
    };
    Some(head_end + 1 + field_type::length(rest, dialect)?)
}

/// Whether `name` is a Rust identifier or keyword.
fn is_identifier(name: &str) -> bool {
    let mut characters = name.chars();
    name != "_"
        && characters.next().is_some_and(|c| c == '_' || unicode_ident::is_xid_start(c))
        && characters.all(unicode_ident::is_xid_continue)
}
