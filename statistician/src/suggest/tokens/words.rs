//! Where a word or a value ends, and which of the two it is.

use std::net::Ipv6Addr;

use serde::de::IgnoredAny;
use statistician_syntax::caret::is_unprintable;

use crate::suggest::names::pieces;
use crate::suggest::vocabulary::{has_domain, is_term};

const MAX_WORD_BYTES: usize = 100;
/// The `json` type takes 32 levels.
const MAX_JSON_DEPTH: usize = 30;
/// Those that may stand apart from their number. A lone `m` or `K` could be anything.
const UNITS: &str = "ns us µs ms s sec secs second seconds min mins minute minutes hour hours day days \
    B byte bytes kB KB MB GB TB KiB MiB GiB TiB";

/// Names, numbers, hosts and paths are one word each.
pub(in crate::suggest) fn word_length(rest: &str) -> usize {
    let is_joiner = |character| {
        matches!(character, '.' | '-' | '_' | '/' | '\\' | '$' | '+' | '~' | '%' | '\'')
    };
    let is_solid = |character: char| {
        character.is_alphanumeric() || character != '\t' && is_unprintable(character)
    };
    let end_from = |start: usize| {
        let length = rest[start..].find(|character| !is_solid(character) && !is_joiner(character));
        length.map_or(rest.len(), |length| start + length)
    };
    if rest.starts_with('\'')
        || rest.starts_with("..") && !rest.starts_with("../")
        || rest.starts_with("--")
    {
        return 0;
    }
    let mut end = end_from(0);
    let (word, after) = rest.split_at(end);
    if end > 0 && after.starts_with("://") || word.starts_with('/') && after.starts_with('?') {
        end = rest
            .find([' ', '\t', '"', '\'', '<', '>', ')', ']', ',', ';'])
            .filter(|at| *at > end)
            .unwrap_or(if rest.contains([' ', '\t']) { end } else { rest.len() });
    } else if end == 1 && after.starts_with(":\\")
        || after.starts_with('@') && has_domain(rest[..end_from(end + 1)].trim_end_matches('.'))
    {
        end = end_from(end + 1);
    } else if let Some(dots) = word.find("...").filter(|_| !word.contains('/')) {
        // As in `parity error......0`.
        return word_length(&word[..dots]);
    }
    // A wildcard in a path, and a range as in `node-[0-31]`.
    if rest[..end].contains(['/', '\\']) && rest[end..].starts_with('*') {
        end = end_from(end + 1);
    } else if let Some((range, _)) = rest[end..].strip_prefix('[').and_then(|it| it.split_once(']'))
        && rest[..end].ends_with('-')
        && range.bytes().all(|byte| byte.is_ascii_digit() || b",-".contains(&byte))
    {
        end += range.len() + 2;
    }
    let word = rest[..end].trim_end_matches(['.', '-', '\'', '%']);
    if word.contains(is_solid) { word.len() } else { 0 }
}

/// Whether a word is a value wherever it stands. `after` is the text that follows it.
pub(in crate::suggest) fn is_value(word: &str, after: &str) -> bool {
    let is_path =
        word.starts_with('/') || word.matches(['/', '\\']).count() > 1 || word.contains(":\\");
    let is_hex = word.len() >= 8 && word.bytes().all(|byte| byte.is_ascii_hexdigit());
    let has_port_or_line =
        word.contains('.') && matches!(after.as_bytes(), [b':', b'0'..=b'9', ..]);
    let has_digit = word.contains(|character: char| character.is_ascii_digit());
    is_path
        || is_hex
        || has_port_or_line
        || has_domain(word)
        || is_qualified_name(word) && !after.starts_with('(')
        || word.len() > MAX_WORD_BYTES
        || word.contains(is_unprintable)
        || has_digit && !is_term(word) && !is_numbered_word(word)
}

/// Such as `org.example.App`. The name of a constant or of an exception tells events apart.
fn is_qualified_name(word: &str) -> bool {
    let last = word.rsplit('.').next().unwrap_or(word);
    word.matches('.').count() >= 2
        && word.len() > 8
        && last.contains(char::is_lowercase)
        && !last.ends_with("Exception")
        && !last.ends_with("Error")
}

/// Such as `eth0` or `jk2_init`: it may be wording, though it holds a number.
pub(in crate::suggest) fn is_numbered_word(word: &str) -> bool {
    if !word.bytes().any(|byte| byte.is_ascii_digit()) {
        return false;
    }
    let count = |test: fn(&u8) -> bool| word.bytes().filter(test).count();
    let (letters, digits) = (count(u8::is_ascii_alphabetic), count(u8::is_ascii_digit));
    let number = word.trim_matches(|character: char| !character.is_ascii_digit());
    word.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && letters + digits + word.matches('_').count() == word.len()
        && count(u8::is_ascii_hexdigit) < word.len()
        && number.len() == digits
        && (letters >= 2 && digits <= 2 || letters >= 12 && !word.ends_with(number))
        && pieces(word).len() * 3 <= word.len()
        && !is_term(word)
}

/// A value that holds marks or blanks, at the start of the text.
pub(in crate::suggest) fn compound_length(rest: &str, is_after_blank: bool) -> Option<usize> {
    if !rest.starts_with(|first: char| first.is_ascii_digit()) {
        return json_length(rest).or_else(|| agent_length(rest));
    }
    let grouped = grouped_length(rest).filter(|_| is_after_blank);
    quantity_length(rest, grouped).or(grouped).or_else(|| minutes_length(rest))
}

/// A number such as `1,204` that a blank or the end follows.
pub(in crate::suggest) fn grouped_length(rest: &str) -> Option<usize> {
    rest.bytes().take(4).find(|byte| *byte == b',')?;
    let word = rest.split([' ', '\t']).next()?.trim_end_matches(['.', ',']);
    let (first, others) = word.split_once(',')?;
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let is_grouped = (1..=3).contains(&first.len())
        && is_digits(first)
        && !first.starts_with('0')
        && others.split(',').all(|group| group.len() == 3 && is_digits(group));
    is_grouped.then_some(word.len())
}

/// A number, a space and a unit of time or of size.
fn quantity_length(rest: &str, grouped: Option<usize>) -> Option<usize> {
    let plain = rest.bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b'.').count();
    let (number, after) = rest.split_at(grouped.unwrap_or(plain));
    let after =
        after.strip_prefix(' ').filter(|_| number.starts_with(|it: char| it.is_ascii_digit()))?;
    let (unit, after) = after.split_at(word_length(after));
    (UNITS.split(' ').any(|known| known == unit) && !after.starts_with(['=', ':', '(']))
        .then_some(rest.len() - after.len())
}

/// The name of a browser, which runs on to the end of its brackets or of the line.
fn agent_length(rest: &str) -> Option<usize> {
    rest.starts_with("Mozilla/")
        .then(|| rest.split(['"', '}', ']', '|', '\t']).next())?
        .map(|it| it.trim_end_matches(' ').len())
}

/// Such as `00:17`.
fn minutes_length(rest: &str) -> Option<usize> {
    let is_clock =
        matches!(rest.as_bytes(), [b'0'..=b'9', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9', ..]);
    (is_clock && word_length(&rest[3..]) == 2 && !rest[5..].starts_with(':')).then_some(5)
}

/// IPv6 addresses, hardware addresses and fingerprints, whose pairs of letters would pass for words.
pub(in crate::suggest) fn address_length(rest: &str) -> Option<usize> {
    // Java writes an address in full after a slash, and its port after it with no brackets.
    if let Some(full) = rest.strip_prefix('/') {
        let groups = full
            .split(':')
            .take(7)
            .map_while(|group| (group.len() <= 4).then_some(group.len() + 1));
        let start = groups.sum::<usize>().min(full.len());
        let end = start + full[start..].bytes().take_while(u8::is_ascii_hexdigit).count();
        return full[..end].parse::<Ipv6Addr>().is_ok().then_some(end + 1);
    }
    let length =
        rest.bytes().take(200).take_while(|byte| byte.is_ascii_hexdigit() || *byte == b':').count();
    let text = rest[..length].trim_end_matches(':');
    if let Some(mapped) = rest.strip_prefix("::ffff:").filter(|it| it.starts_with(char::is_numeric))
    {
        return Some(rest.len() - mapped.len() + word_length(mapped));
    }
    let is_hardware = text.len() >= 17 && text.split(':').all(|pair| pair.len() == 2);
    let is_address = is_hardware
        || text.contains(|character: char| character.is_ascii_digit())
            && text.parse::<Ipv6Addr>().is_ok();
    let runs_on = matches!(rest.as_bytes()[text.len()..], [b'.', b'0'..=b'9', ..])
        || rest[text.len()..].starts_with(char::is_alphanumeric);
    (is_address && !runs_on).then_some(text.len())
}

/// An object, or an array of objects or of strings.
pub(in crate::suggest) fn json_length(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix(['{', '['])?.trim_start_matches(' ');
    if !inside.starts_with(['"', '{']) {
        return None;
    }
    let mut stream = serde_json::Deserializer::from_str(rest).into_iter::<IgnoredAny>();
    stream.next()?.ok()?;
    let text = &rest[..stream.byte_offset()];
    let mut depths = text.bytes().scan(0_usize, |depth, byte| {
        *depth = (*depth + usize::from(b"[{".contains(&byte)))
            .saturating_sub(b"]}".contains(&byte).into());
        Some(*depth)
    });
    // What is merely well formed may hold a number or an escape that has no value.
    let is_sound = depths.all(|depth| depth <= MAX_JSON_DEPTH)
        && serde_json::from_str::<serde_json::Value>(text).is_ok();
    is_sound.then_some(text.len())
}
