//! `mask(text)`: the text with `*` for what differs from record to record.
//!
//! `GET /users/17?tab=2 took 0.5s` becomes `GET /users/* took *`. It is one pass over the words, since
//! `patterns` calls it for every line.

use std::net::Ipv6Addr;

/// Names that would pass for ids.
const NAMES_WITH_DIGITS: [&str; 16] = [
    "s3", "h2", "h3", "x86", "x64", "win32", "win64", "amd64", "arm64", "base64", "sha256",
    "sha512", "utf16", "int32", "int64", "ed25519",
];

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

const STATEMENTS: [&str; 8] =
    ["select", "insert", "update", "delete", "replace", "with", "call", "merge"];

struct Masking<'m> {
    text: &'m str,
    is_sql: bool,
    /// The marks that are known to close nowhere, so that a text of many is not searched for each.
    unclosed: [bool; 2],
}

pub(crate) fn push_masked(text: &str, out: &mut String) {
    let (mut masking, start) =
        (Masking { text, is_sql: is_sql(text), unclosed: [false; 2] }, out.len());
    let (bytes, mut at, mut copied) = (text.as_bytes(), 0, 0);
    while at < bytes.len() {
        let word_end = end_of(bytes, at, is_in_word);
        let replaced = match word_end > at {
            true => value_end(text, at, word_end).map(|end| (end, "*")),
            false => masking.at_sign(at),
        };
        match replaced {
            Some((end, replacement)) => {
                out.extend([&text[copied..at], replacement]);
                (at, copied) = (end, end);
            }
            None => at = word_end.max(at + 1),
        }
    }
    out.push_str(&text[copied..]);
    if masking.is_sql {
        let statement = out.split_off(start);
        push_tidy_sql(&statement, out);
    }
}

#[inline]
fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii()
}

#[inline]
fn end_of(bytes: &[u8], start: usize, is_within: impl Fn(u8) -> bool) -> usize {
    bytes[start..].iter().position(|byte| !is_within(*byte)).map_or(bytes.len(), |it| start + it)
}

/// Prose may start with `update` too, so lower case needs a second word of SQL.
pub(crate) fn is_sql(text: &str) -> bool {
    let mut text = text.trim_ascii_start();
    while let Some((_, rest)) = text.strip_prefix("/*").and_then(|it| it.split_once("*/")) {
        text = rest.trim_ascii_start();
    }
    let first = &text[..end_of(text.as_bytes(), 0, is_in_word)];
    let is_clause =
        |word: &str| ["from", "into", "set"].iter().any(|it| word.eq_ignore_ascii_case(it));
    STATEMENTS.iter().any(|word| first.eq_ignore_ascii_case(word))
        && (first.bytes().all(|byte| byte.is_ascii_uppercase())
            || text.split_ascii_whitespace().any(is_clause))
}

impl Masking<'_> {
    /// The end of what starts with a sign, and what stands for it.
    #[inline]
    fn at_sign(&mut self, at: usize) -> Option<(usize, &'static str)> {
        let (text, bytes) = (self.text, self.text.as_bytes());
        let follows_word = at > 0 && is_in_word(bytes[at - 1]);
        let end_at =
            |end: &str| text[at + 2..].find(end).map_or(text.len(), |it| at + 2 + it + end.len());
        match (bytes[at], bytes.get(at + 1).copied().unwrap_or(b' ')) {
            (b'/', b'*') if self.is_sql => Some((end_at("*/"), " ")),
            (b'-', b'-') if self.is_sql => Some((end_at("\n"), " ")),
            // These are names in SQL.
            (b'"', _) if self.is_sql => None,
            (b'"' | b'\'', _) if self.is_sql || !follows_word => Some((self.quote_end(at)?, "*")),
            (b'?', next) if !self.is_sql && is_in_word(next) && is_in_path(&bytes[..at]) => {
                Some((end_of(bytes, at, |byte| !byte.is_ascii_whitespace() && byte != b'"'), ""))
            }
            (b'?', _) if self.is_sql => Some((at + 1, "*")),
            (b'-' | b'$', b'0'..=b'9') if at == 0 || b" =(:,[".contains(&bytes[at - 1]) => {
                Some((value_end(text, at + 1, end_of(bytes, at + 1, is_in_word))?, "*"))
            }
            (b':', b':') if !follows_word => Some((address_end(text, at)?, "*")),
            _ => None,
        }
    }

    fn quote_end(&mut self, start: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let (mark, mut at) = (bytes[start], start + 1);
        let is_unclosed = &mut self.unclosed[usize::from(mark == b'"')];
        while at < bytes.len() && !*is_unclosed {
            match (bytes[at], bytes.get(at + 1).copied().unwrap_or(b' ')) {
                (b'\\', _) | (b'\'', b'\'') => at += 1,
                // A mark before a letter is an apostrophe.
                (byte, next) if byte == mark && !is_in_word(next) => return Some(at + 1),
                _ => {}
            }
            at += 1;
        }
        *is_unclosed = true;
        None
    }
}

/// Whether the last word of a text is a path.
fn is_in_path(before: &[u8]) -> bool {
    before
        .iter()
        .rev()
        .take(2048)
        .take_while(|byte| !byte.is_ascii_whitespace())
        .any(|byte| *byte == b'/')
}

/// The end of the number, id, address or time that starts with this word, if one does.
#[inline]
fn value_end(text: &str, start: usize, word_end: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let is_hex = || bytes[start..word_end].iter().all(u8::is_ascii_hexdigit);
    let whole = match bytes.get(word_end) {
        Some(b'-') if word_end - start == 8 && is_hex() => uuid_end(bytes, start),
        Some(b':') if word_end - start <= 4 && is_hex() => address_end(text, start),
        Some(b'@' | b'.' | b'+') => email_end(bytes, start),
        Some(b'/') => date_end(text, start, word_end),
        Some(b' ') if word_end - start == 3 => syslog_date_end(text, start),
        _ => None,
    };
    let mut end = whole.or_else(|| is_value(&text[start..word_end]).then_some(word_end))?;
    // `10.0.0.7:80` and `2025-03-04 10:00:01,250 +0100` are each one value.
    while let Some([joint, b'0'..=b'9', rest @ ..]) = bytes.get(end..) {
        let starts_clock = || *joint == b' ' && rest.get(1) == Some(&b':') && end - start >= 6;
        if !b".:,-+".contains(joint) && !starts_clock() {
            break;
        }
        end = end_of(bytes, end + 1, is_in_word);
    }
    let has_offset = matches!(bytes.get(end..end + 6), Some([b' ', b'+' | b'-', rest @ ..]) if rest.iter().all(u8::is_ascii_digit));
    Some(if has_offset && bytes[start..end].contains(&b':') { end + 6 } else { end })
}

/// A number with any unit, or an id. `v2`, `eth0` and `log4j` are names.
#[inline]
fn is_value(word: &str) -> bool {
    let Some(first_digit) = word.bytes().position(|byte| byte.is_ascii_digit()) else {
        return false;
    };
    let digits = word.bytes().filter(u8::is_ascii_digit).count();
    let ends_in_digits = first_digit + digits == word.len();
    let is_id = digits > 1
        || word.len() == 2 && !word.starts_with(['v', 'V'])
        || word.len() >= 6 && word.bytes().all(|byte| byte.is_ascii_hexdigit())
        || word.len() >= 16
            && !ends_in_digits
            && word.bytes().any(|byte| byte.is_ascii_uppercase())
            && first_digit < 4;
    first_digit == 0
        || is_id && !NAMES_WITH_DIGITS.iter().any(|name| word.eq_ignore_ascii_case(name))
}

fn uuid_end(bytes: &[u8], start: usize) -> Option<usize> {
    let fits = |(at, byte): (usize, &u8)| {
        if [8, 13, 18, 23].contains(&at) { *byte == b'-' } else { byte.is_ascii_hexdigit() }
    };
    bytes.get(start..start + 36)?.iter().enumerate().all(fits).then_some(start + 36)
}

/// An IPv6 or a MAC address.
fn address_end(text: &str, start: usize) -> Option<usize> {
    const LONGEST: usize = 45;
    let near = &text.as_bytes()[..text.len().min(start + LONGEST + 1)];
    let end = end_of(near, start, |byte| byte.is_ascii_hexdigit() || b":.".contains(&byte));
    let run = text[start..end].trim_end_matches('.');
    let is_mac = run.len() == 17 && run.split(':').all(|pair| pair.len() == 2);
    let is_whole = near.get(end).is_none_or(|next| !is_in_word(*next))
        && run.contains(|it: char| it.is_ascii_digit());
    (is_mac || is_whole && run.parse::<Ipv6Addr>().is_ok()).then_some(start + run.len())
}

fn email_end(bytes: &[u8], start: usize) -> Option<usize> {
    const LONGEST_NAME: usize = 64;
    let is_in_name = |byte: u8| is_in_word(byte) || b"._+-".contains(&byte);
    let sign = end_of(&bytes[..bytes.len().min(start + LONGEST_NAME)], start, is_in_name);
    let domain = &bytes[sign + 1
        ..end_of(bytes, bytes.get(sign).filter(|it| **it == b'@').map(|_| sign + 1)?, is_in_name)];
    let domain = domain.strip_suffix(b".").unwrap_or(domain);
    domain.contains(&b'.').then_some(sign + 1 + domain.len())
}

/// `2025/03/04` or `04/Mar/2025`, unless that is part of a path.
fn date_end(text: &str, start: usize, word_end: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    if !bytes[start].is_ascii_digit() || start > 0 && bytes[start - 1] == b'/' {
        return None;
    }
    let second = end_of(bytes, word_end + 1, is_in_word);
    let end =
        end_of(bytes, bytes.get(second).filter(|it| **it == b'/').map(|_| second + 1)?, |it| {
            it.is_ascii_digit()
        });
    let month = &text[word_end + 1..second];
    let is_month = MONTHS.contains(&month) || month.parse::<u8>().is_ok();
    (is_month && end > second + 1).then_some(end)
}

/// `Mar  4`, before a time of day.
fn syslog_date_end(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let day =
        end_of(bytes, MONTHS.contains(&&text[start..start + 3]).then_some(start + 3)?, |it| {
            it == b' '
        });
    let end = end_of(bytes, day, |byte| byte.is_ascii_digit());
    (end > day && bytes.get(end + 3) == Some(&b':')).then(|| end_of(bytes, end + 1, is_in_word))
}

/// Blanks are single, and a list of values or of rows is one.
fn push_tidy_sql(statement: &str, out: &mut String) {
    let start = out.len();
    for word in statement
        .split_inclusive([',', '(', ')', ';'])
        .flat_map(|it| it.split_inclusive(char::is_whitespace))
    {
        let bare = word.trim_end();
        if bare.starts_with([',', ')', ';']) {
            out.truncate(out.trim_end().len().max(start));
        }
        out.push_str(bare);
        for (list, one) in [
            ("(*, *", "(*"),
            ("(*,*", "(*"),
            ("(*, NULL", "(*"),
            ("(*), (*", "(*"),
            ("(*),(*", "(*"),
        ] {
            if let Some(end) =
                out[start..].strip_suffix([',', ')']).and_then(|it| it.strip_suffix(list))
            {
                let (length, last) = (start + end.len(), out.pop());
                out.truncate(length);
                out.push_str(one);
                out.extend(last);
            }
        }
        if bare.len() < word.len() && out.len() > start && !out.ends_with([' ', '(']) {
            out.push(' ');
        }
    }
    out.truncate(out.trim_end().len().max(start));
}
