//! What stands between the `:` of a placeholder and its `>`.

use crate::error::{Dialect, Error, ErrorKind};
use crate::spelling;
use crate::types::{List, SharedType, Written, bad_type};

/// The length of the type that `rest` starts with. A regex, a format or a Rust type may hold a `>`.
pub(super) fn length(rest: &str, dialect: Dialect) -> Option<usize> {
    let enclosed = match rest.split_once('(') {
        _ if rest.starts_with('/') => regex_length(rest.as_bytes()),
        Some((name, _)) if SharedType::is_name(name) => {
            let list =
                rest.find(')').and_then(|close| Some(close + rest[close..].find("...>")? + 3));
            rest.find(")>").map(|at| at + 1).into_iter().chain(list).min()
        }
        _ => None,
    };
    let is_generic = dialect.is_derive && !is_lowercase_word(rest.split([' ', '<']).next()?);
    enclosed.or_else(|| {
        let (mut depth, mut bytes) = (0_usize, rest.bytes().enumerate());
        while let Some((at, byte)) = bytes.next() {
            match byte {
                b'\\' => _ = bytes.next(),
                b'<' if is_generic => depth += 1,
                b'<' => return None,
                b'>' if depth == 0 => return Some(at),
                b'>' => depth -= 1,
                _ => {}
            }
        }
        None
    })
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

/// An error's span points into what is written.
pub(super) fn parse(written: &Written<'_>, dialect: Dialect) -> Result<SharedType, Error> {
    let text = written.text;
    if let Some(inner) = text.strip_suffix("...").filter(|_| !text.starts_with('/')) {
        return list(&Written { text: inner, ..*written }, dialect);
    }
    if let Some(parsed) = SharedType::parse(written) {
        return parsed;
    }
    // Rust types are capitalised, so a lowercase word is a misspelt built-in type.
    if dialect.is_derive && !is_lowercase_word(text.trim()) {
        return Ok(SharedType::rust(text.trim()));
    }
    let kind = ErrorKind::UnknownType { written: text.to_owned(), meant: meant(text.trim()) };
    Err(Error::new(kind, 0..text.len()))
}

/// From what stands before the `...`.
fn list(written: &Written<'_>, dialect: Dialect) -> Result<SharedType, Error> {
    let (item, rest) = written.text.split_at(item_length(written.text, dialect));
    let item = (!item.is_empty())
        .then(|| parse(&Written { text: item, ..*written }, dialect))
        .transpose()?;
    let separator = rest.strip_prefix('?').unwrap_or(rest);
    if separator.is_empty() {
        let help = r"put one before the `...`, as in `<n:u32, ...>`; one that starts with a letter needs a backslash, as in `<n:u32\x...>`";
        return Err(bad_type("the list has no separator", help, written.text));
    }
    Ok(List::field_type(item, separator.len() < rest.len(), separator))
}

/// The length of the leading name with its arguments, which is zero where there is no name.
fn item_length(text: &str, dialect: Dialect) -> usize {
    let name_end = |from: usize| {
        text.len() - text[from..].trim_start_matches(unicode_ident::is_xid_continue).len()
    };
    let mut end = name_end(if dialect.is_derive && text.starts_with("&str") { 1 } else { 0 });
    while dialect.is_derive
        && end > 0
        && text[end..].starts_with("::")
        && name_end(end + 2) > end + 2
    {
        end = name_end(end + 2);
    }
    let (open, close) = if SharedType::is_name(&text[..end]) { ('(', ')') } else { ('<', '>') };
    let mut depth = 0;
    let closes = |character| {
        depth += i32::from(character == open) - i32::from(character == close);
        depth == 0
    };
    let arguments = Some(&text[end..])
        .filter(|rest| end > 0 && rest.starts_with(open))
        .and_then(|rest| rest.find(closes));
    arguments.map_or(end, |length| end + length + 1)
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
        "str" | "string" => Some("text"),
        "bytes" => Some("size"),
        "logfmt" | "kv" => Some("pairs"),
        "date" | "datetime" | "timestamp" => Some("time"),
        other => spelling::nearest(other, SharedType::names()),
    }
}
