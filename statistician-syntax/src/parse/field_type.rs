//! What stands between the `:` of a placeholder and its `>`.

use crate::error::{Dialect, Error, ErrorKind};
use crate::spelling;
use crate::types::{Form, List, Separators, SharedType, Written, bad_type};

/// Starts a regex that is the item of a list. After a bare `/`, the regex would run on to any later `/>`.
const REGEX_ITEM: &str = "regex(/";

/// The length of the type that `rest` starts with. A regex, a format or a Rust type may hold a `>`.
pub(super) fn length(rest: &str, dialect: Dialect) -> Option<usize> {
    let enclosed = match rest.split_once('(') {
        Some(_) if let Some(length) = list_length(rest, dialect) => Some(length),
        _ if rest.starts_with('/') => regex_length(rest.as_bytes(), b'>'),
        Some((name, _)) if SharedType::is_name(name) => {
            let list =
                rest.find(')').and_then(|close| Some(close + rest[close..].find("...>")? + 3));
            rest.find(")>").map(|at| at + 1).into_iter().chain(list).min()
        }
        _ => None,
    };
    let is_generic = dialect.is_derive && !is_lowercase_word(rest.split([' ', '<']).next()?);
    enclosed.or_else(|| plain_length(rest, is_generic))
}

/// The length of a list whose item is a regex, or has arguments and several separators.
fn list_length(rest: &str, dialect: Dialect) -> Option<usize> {
    let (item, tail) = rest.split_at(item_length(rest, dialect));
    let tail = tail.strip_prefix('?').unwrap_or(tail);
    let is_one = item.starts_with(REGEX_ITEM) || item.ends_with(')') && tail.starts_with("...[");
    let length = plain_length(tail, false).filter(|_| is_one)?;
    Separators::parse(&tail[..length]).map(|_| rest.len() - tail.len() + length)
}

/// The length up to the first `>` that has no backslash, and closes no `<` of a generic type.
pub(super) fn plain_length(rest: &str, is_generic: bool) -> Option<usize> {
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
}

/// The length of `/regex/`, which ends at the first unescaped slash before `closer`.
fn regex_length(rest: &[u8], closer: u8) -> Option<usize> {
    let mut at = 1;
    loop {
        match rest.get(at..)? {
            [b'\\', ..] => at += 2,
            [b'/', next, ..] if *next == closer => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// An error's span points into what is written.
pub(super) fn parse(written: &Written<'_>, dialect: Dialect) -> Result<SharedType, Error> {
    let text = written.text;
    if text.ends_with(['.', ']'])
        && !text.starts_with('/')
        && let (item, tail) = text.split_at(item_length(text, dialect))
        && let Some(tail) = ListTail::parse(tail)
    {
        let item = match item.strip_prefix("regex(").filter(|_| item.starts_with(REGEX_ITEM)) {
            Some(rest) => {
                let regex = Written { text: &rest[..rest.len() - 1], ..*written };
                Some(
                    parse(&regex, dialect)
                        .map_err(|error| error.shifted(item.len() - rest.len()))?,
                )
            }
            None if item.is_empty() => None,
            None => Some(parse(&Written { text: item, ..*written }, dialect)?),
        };
        return tail.list_of(item, text);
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

/// What follows the type of a list's items.
pub(super) struct ListTail {
    items_may_be_missing: bool,
    separators: Separators,
}

impl ListTail {
    pub fn parse(text: &str) -> Option<Self> {
        let separators = Separators::parse(text.strip_prefix('?').unwrap_or(text))?;
        Some(Self { items_may_be_missing: text.starts_with('?'), separators })
    }

    /// An error's span is that of `written`, which is the whole type.
    pub fn list_of(self, item: Option<SharedType>, written: &str) -> Result<SharedType, Error> {
        let is_regex = |item: &SharedType| matches!(item.form(), Form::Pattern(_));
        if item.as_ref().is_some_and(|item| item.form() == Form::Rest) {
            let help = "put it before the list, as in `<all:rest><items:u32, ...>`";
            return Err(bad_type("`rest` takes no text, so it cannot be an item", help, written));
        }
        let touch = self.separators.all.is_empty();
        if touch
            && (self.items_may_be_missing
                || !item.as_ref().is_some_and(|item| item.has_width() || is_regex(item)))
        {
            let help = r"put one before the `...`, as in `<n:u32, ...>`; one that starts with a letter needs a backslash, as in `<n:u32\x...>`; items that touch need a width, as in `<digits:u8(1)...>`";
            return Err(bad_type("the list has no separator", help, written));
        }
        // Only a phrase between separators can be cut with no scanner.
        if item.as_ref().is_some_and(|item| {
            is_regex(item) && (touch || item.phrase().is_none()) && item.scanner().is_none()
        }) {
            let help = r"leave out `\b` and repeats of what can be empty, or put the regex in a phrase and part the items with a separator";
            return Err(bad_type("a list cannot be cut by this regex", help, written));
        }
        Ok(List::field_type(item, self.items_may_be_missing, self.separators))
    }
}

/// The length of the leading name with its arguments, which is zero where there is no name.
fn item_length(text: &str, dialect: Dialect) -> usize {
    if let Some(regex) = text.strip_prefix("regex(").filter(|rest| rest.starts_with('/'))
        && let Some(length) = regex_length(regex.as_bytes(), b')')
    {
        return text.len() - regex.len() + length + 1;
    }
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
