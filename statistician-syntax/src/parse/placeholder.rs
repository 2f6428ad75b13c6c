//! What stands between `<` and `>`.

use super::field_type;
use crate::ast::{Mark, Placeholder};
use crate::error::{Dialect, Error, ErrorKind};
use crate::text::Span;
use crate::types::{List, Separators, SharedType, Written};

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
    if let Some(constant) = read_constant(rule, start, dialect) {
        return constant;
    }
    let Some(close) = find_close(rule, start, dialect) else {
        return read_unclosed(rule, start);
    };
    let span = start..close + 1;
    let inside = &rule[start + 1..close];
    let (head, written_type) = split(inside);
    let name = head.strip_suffix('?').unwrap_or(head);
    if name != "_" && !is_field_name(name, dialect) {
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

/// `<name=value>`.
fn read_constant(rule: &str, start: usize, dialect: Dialect) -> Option<Read> {
    let inside = &rule[start + 1..];
    let (name, rest) = inside.split_at(identifier_length(inside));
    let rest = rest.strip_prefix('=').filter(|_| is_field_name(name, dialect))?;
    let written = &rest[..field_type::plain_length(rest, false)?];
    let span = start..rule.len() - rest.len() + written.len() + 1;
    let (mut value, mut characters) = (String::new(), written.chars().peekable());
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|next| character == '\\' && r"[]<>\".contains(*next));
        value.push(escaped.unwrap_or(character));
    }
    let error = value.is_empty().then(|| {
        Error::new(ErrorKind::BadConstant("no value follows the `=`".into()), span.clone())
    });
    let ty = SharedType::named("bool").filter(|_| value == "true" || value == "false");
    let placeholder =
        Placeholder { mark: Some(Mark::Constant(value)), ..assemble(name, ty, span.clone()) };
    Some(Read { placeholder: Some(placeholder), error, end: span.end })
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

pub(super) fn assemble(head: &str, ty: Option<SharedType>, span: Span) -> Placeholder {
    let name = head.strip_suffix('?').unwrap_or(head);
    Placeholder {
        name: (name != "_").then(|| name.to_owned()),
        is_typed: ty.is_some(),
        ty: ty.unwrap_or_else(SharedType::text),
        may_be_missing: head.ends_with('?'),
        mark: None,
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
    match Separators::parse(",...").filter(|_| written.ends_with("...")) {
        Some(separators) => Some(List::field_type(meant, false, separators)),
        None => meant,
    }
}

/// Finds the `>` of the placeholder at `start`.
pub(super) fn find_close(rule: &str, start: usize, dialect: Dialect) -> Option<usize> {
    let head_end = start + 1 + rule[start + 1..].find([':', '<', '>'])?;
    let rest = match rule[head_end..].split_at(1) {
        (":", rest) => rest,
        (stop, _) => return (stop == ">").then_some(head_end),
    };
    Some(head_end + 1 + field_type::length(rest, dialect)?)
}

/// The length of the letters, digits and underscores that a text starts with.
pub(super) fn identifier_length(text: &str) -> usize {
    text.len() - text.trim_start_matches(unicode_ident::is_xid_continue).len()
}

/// An identifier, or in the derive the position of a tuple's field.
pub(super) fn is_field_name(name: &str, dialect: Dialect) -> bool {
    is_identifier(name)
        || dialect.is_derive && name.parse::<u8>().is_ok_and(|index| index.to_string() == name)
}

/// Whether `name` is a Rust identifier or keyword.
pub(super) fn is_identifier(name: &str) -> bool {
    let mut characters = name.chars();
    name != "_"
        && characters.next().is_some_and(|c| c == '_' || unicode_ident::is_xid_start(c))
        && characters.all(unicode_ident::is_xid_continue)
}
