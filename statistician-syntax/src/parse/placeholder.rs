//! What stands between `<` and `>`.

use crate::ast::Placeholder;
use crate::error::{Dialect, Error, ErrorKind};
use crate::spelling;
use crate::text::Span;
use crate::types::FieldType;

/// The outcome of reading at a `<`.
pub(crate) struct Read {
    /// The placeholder, or the best guess at it where there is an error.
    pub placeholder: Option<Placeholder>,
    pub error: Option<Error>,
    /// Where reading goes on.
    pub end: usize,
}

/// Reads the placeholder whose `<` is at `start`.
pub(crate) fn read(rule: &str, start: usize, dialect: Dialect) -> Read {
    let Some(close) = find_close(rule, start, dialect) else {
        return read_unclosed(rule, start);
    };
    let span = start..close + 1;
    let inside = &rule[start + 1..close];
    let (head, written_type) = split(inside);
    let name = head.strip_suffix('?').unwrap_or(head);
    if name != "_" && !is_identifier(name) {
        let kind = match inside {
            "" => ErrorKind::EmptyPlaceholder,
            _ => ErrorKind::BadName(name.to_owned()),
        };
        // `<user id>` and `<user-id>` most likely mean `user_id`.
        let meant = name.trim().replace([' ', '-', '.'], "_");
        let ty = written_type.and_then(FieldType::named).unwrap_or_else(FieldType::text);
        let placeholder = is_identifier(&meant).then(|| assemble(&meant, ty, span.clone()));
        return Read { placeholder, end: span.end, error: Some(Error::new(kind, span)) };
    }
    let (ty, error) = match written_type.map(|written| (written, parse_type(written, dialect))) {
        None => (FieldType::text(), None),
        Some((_, Ok(ty))) => (ty, None),
        Some((written, Err(error))) => {
            (stand_in(&error.kind), Some(error.shifted(close - written.len())))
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
    let ty = written_type.and_then(FieldType::named).unwrap_or_else(FieldType::text);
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

fn assemble(head: &str, ty: FieldType, span: Span) -> Placeholder {
    let name = head.strip_suffix('?').unwrap_or(head);
    Placeholder {
        name: (name != "_").then(|| name.to_owned()),
        ty,
        may_be_missing: head.ends_with('?'),
        span,
    }
}

/// The type that the author of a bad one most likely expects the field to have.
fn stand_in(fault: &ErrorKind) -> FieldType {
    match fault {
        ErrorKind::UnknownType { meant: Some(meant), .. } => FieldType::named(meant),
        ErrorKind::BadTimeFormat(_) => FieldType::named("time"),
        _ => None,
    }
    .unwrap_or_else(FieldType::text)
}

/// Finds the `>` of the placeholder at `start`. A regex, a format or a Rust type may hold others.
fn find_close(rule: &str, start: usize, dialect: Dialect) -> Option<usize> {
    let head_end = start + 1 + rule[start + 1..].find([':', '<', '>'])?;
    let rest = match rule[head_end..].split_at(1) {
        (":", rest) => rest,
        (stop, _) => return (stop == ">").then_some(head_end),
    };
    let enclosed = match rest.as_bytes() {
        [b'/', ..] => regex_length(rest.as_bytes()),
        _ if rest.starts_with("time(") => rest.find(")>").map(|at| at + 1),
        _ => None,
    };
    let generic = dialect == Dialect::Derive && !is_lowercase_word(rest.split([' ', '<']).next()?);
    let length = enclosed.or_else(|| {
        let mut depth = 0_usize;
        for (at, bracket) in rest.match_indices(['<', '>']) {
            match bracket {
                "<" if generic => depth += 1,
                "<" => return None,
                _ if depth == 0 => return Some(at),
                _ => depth -= 1,
            }
        }
        None
    })?;
    Some(head_end + 1 + length)
}

/// The length of `/regex/`, which ends at the first unescaped slash before a `>`.
fn regex_length(rest: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match rest.get(at..)? {
            [b'\\', ..] => at += 2,
            [b'/', b'>', ..] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// Parses the type in a placeholder. An error's span points into `written`.
fn parse_type(written: &str, dialect: Dialect) -> Result<FieldType, Error> {
    if let Some(parsed) = FieldType::parse(written) {
        return parsed;
    }
    // Rust types are capitalised, so a lowercase word is a misspelt built-in type.
    if dialect == Dialect::Derive && (written == "char" || !is_lowercase_word(written.trim())) {
        return Ok(FieldType::rust(written.trim()));
    }
    let kind = ErrorKind::UnknownType { written: written.to_owned(), meant: meant(written.trim()) };
    Err(Error::new(kind, 0..written.len()))
}

fn is_lowercase_word(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'?')
}

/// The type that other tools call `written`, or else the one that it misspells.
fn meant(written: &str) -> Option<&'static str> {
    match written.to_ascii_lowercase().as_str() {
        "int" | "integer" | "long" => Some("i64"),
        "uint" | "unsigned" => Some("u64"),
        "float" | "double" | "number" => Some("f64"),
        "boolean" => Some("bool"),
        "ipv4" | "ipv6" | "ipaddr" => Some("ip"),
        "date" | "datetime" | "timestamp" => Some("time"),
        other => spelling::nearest(other, FieldType::names()),
    }
}

/// Whether `name` is a Rust identifier or keyword.
fn is_identifier(name: &str) -> bool {
    let mut characters = name.chars();
    name != "_"
        && characters.next().is_some_and(|c| c == '_' || unicode_ident::is_xid_start(c))
        && characters.all(unicode_ident::is_xid_continue)
}
