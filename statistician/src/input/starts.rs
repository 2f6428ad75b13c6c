//! How the records of logs start, whichever program wrote them.
//!
//! These tests keep a line that no rule takes out of the record before it. They must pass the
//! lines of a stack trace or of a statement by, so a stamp or a level only counts at the start of a
//! line, or after a few tags such as `[main]` or `24530:M`.

/// The shapes of stamps. `9` is a digit, `8` one or two, `A` a letter, `_` a run of blanks, and `-`
/// any of `-`, `/` and `.`. `T` parts a date from its time.
const NUMERIC_STAMPS: [&str; 13] = [
    "999999_999999_",
    "9999-99-99T8:99",
    "8-8-9999T8:99",
    "8-8-99T8:99",
    "8-8T8:99",
    "8-AAA-9999T8:99",
    "8-AAA-99T8:99",
    "8_AAA_9999T8:99",
    "8_AAA_8:99",
    "999999T8:99",
    "99999999T8:99",
    "8:99:99",
    "9999999999.999",
];
const NAMED_STAMPS: [&str; 8] = [
    "AAA_8_8:99:99",
    "AAA_8_9999_8:99",
    "AAA_AAA_8_8:99",
    "AAA,_8_AAA_9999_8:99",
    "AAA_9999-99-99T8:99",
    "A9999_99:99:99",
    "A99999999_99:99:99",
    "A,_[9999-99-99T8:99",
];
/// Headers that no general shape covers: java.util.logging, dmesg, Redis' signal handler, VPC flow
/// logs, Apache's start, Rails, MySQL's slow log and others.
const OTHER_SHAPES: [&str; 6] =
    ["AAA_8,_9999_8:99", "[_*.999999]", "[*.999999]", "*:signal", "8_999999999999_", "AH99999:"];
const OTHER_STARTS: [&str; 9] = [
    "kern  :",
    "CEF:",
    "nginx: [",
    "# Time: ",
    "# User@Host: ",
    "Started GET \"",
    "Started POST \"",
    "panic: ",
    "Log file created at: ",
];

const LEVELS: [&str; 17] = [
    "TRACE", "DEBUG", "INFO", "NOTICE", "WARN", "WARNING", "ERROR", "SEVERE", "CRITICAL", "CRIT",
    "FATAL", "ALERT", "EMERG", "PANIC", "FINE", "FINER", "FINEST",
];
/// The plain words that load balancers write before their stamp.
const PROTOCOLS: [&str; 6] = ["http", "https", "ws", "wss", "grpcs", "tls"];

const MAX_TAGS: usize = 3;
/// An access log's stamp, which no other text has, starts within so many bytes.
const MAX_CLIENT_BYTES: usize = 256;

/// Whether a stamp starts the line, perhaps after a bracket or a quote.
#[inline]
pub(crate) fn starts_with_stamp(line: &str) -> bool {
    let line: &[u8] = line.as_bytes();
    is_stamp(if let [b'[' | b'"', rest @ ..] = line { rest } else { line })
}

/// Whether a line that does not start with a stamp is still plainly the start of a record.
pub(crate) fn starts_like_record(line: &str) -> bool {
    let bytes: &[u8] = line.as_bytes();
    !line.starts_with([' ', '\t'])
        && (has_header(line)
            || line.starts_with("{\"") && line.trim_end().ends_with('}')
            || starts_with_pairs(line)
            || OTHER_STARTS.iter().any(|start| line.starts_with(start))
            || OTHER_SHAPES.iter().any(|shape| has_shape(bytes, shape))
            || has_access_stamp(&bytes[..bytes.len().min(MAX_CLIENT_BYTES)]))
}

/// PostgreSQL sends each line of a message to syslog by itself, as in `postgres[812]: [8-2] text`.
/// This gives a number for the process and the message, and whether the line is the first part.
pub(crate) fn numbered_part(line: &str) -> Option<(u32, bool)> {
    // Syslog's stamp starts with a month or a priority, or has a `T`.
    if matches!(line.as_bytes(), [b'0'..=b'9' | b'[', _, _, _, _, _, _, _, _, _, after, ..] if *after != b'T')
    {
        return None;
    }
    // Its header has no bracket but those around the pid.
    let (header, rest) = line.split_at(memchr::memchr(b']', line.as_bytes())?);
    let rest: &str = rest.strip_prefix("]: ")?;
    let (message, part) = rest.strip_prefix('[')?.split_once("] ")?.0.split_once('-')?;
    let (pid, message): (u32, u32) =
        (header.rsplit_once('[')?.1.parse().ok()?, message.parse().ok()?);
    Some((pid.rotate_left(10) ^ message, part.parse::<u32>().ok()? == 1))
}

#[inline]
fn is_stamp(text: &[u8]) -> bool {
    match text {
        // Nearly every stamp is of this shape, so it is not left to the search.
        [
            b'1' | b'2',
            _,
            _,
            _,
            b'-' | b'/',
            _,
            _,
            b'-' | b'/',
            _,
            _,
            b' ' | b'T',
            _,
            _,
            b':',
            ..,
        ] => true,
        [b'0'..=b'9', ..] => NUMERIC_STAMPS.iter().any(|shape| has_shape(text, shape)),
        [b'A'..=b'Z', ..] => NAMED_STAMPS.iter().any(|shape| has_shape(text, shape)),
        _ => false,
    }
}

/// See [`NUMERIC_STAMPS`]. `*` is any number of digits.
fn has_shape(mut text: &[u8], shape: &str) -> bool {
    for wanted in shape.bytes() {
        let run = |most: usize, is_in: fn(&u8) -> bool| {
            text.iter().take(most).take_while(|byte| is_in(byte)).count()
        };
        let length: usize = match wanted {
            b'9' => run(1, u8::is_ascii_digit),
            b'8' => run(2, u8::is_ascii_digit),
            b'*' => run(20, u8::is_ascii_digit),
            b'A' => run(1, u8::is_ascii_alphabetic),
            b'_' => run(8, |byte| matches!(byte, b' ' | b'\t')),
            b'-' => run(1, |byte| matches!(byte, b'-' | b'/' | b'.')),
            b'T' => run(3, |byte| matches!(byte, b' ' | b'\t' | b'T' | b':' | b'_' | b'-' | b',')),
            _ => usize::from(text.first() == Some(&wanted)),
        };
        if length == 0 {
            return false;
        }
        text = &text[length..];
    }
    true
}

/// Whether a stamp or a level stands after at most a few tags.
fn has_header(line: &str) -> bool {
    // Syslog's priority touches what follows it.
    let priority = line.strip_prefix('<').and_then(|rest| rest.split_once('>'));
    if priority.is_some_and(|(digits, _)| digits.parse::<u8>().is_ok()) {
        return true;
    }
    let (mut rest, mut follows_bracket) = (line, false);
    for _ in 0..=MAX_TAGS {
        if starts_with_stamp(rest) || starts_with_level(rest, follows_bracket) {
            return true;
        }
        let Some((tag, after)) = rest.split_once([' ', '\t']).filter(|it| is_tag(it.0)) else {
            return false;
        };
        (rest, follows_bracket) = (after.trim_start(), tag.ends_with(']'));
    }
    false
}

/// A word that prose, a statement or an exception would not start with.
fn is_tag(word: &str) -> bool {
    let is_plain: bool = word.bytes().all(|byte| byte.is_ascii_alphabetic());
    let is_capitals: bool = word.len() > 3 && word.bytes().all(|byte| byte.is_ascii_uppercase());
    (!is_plain || is_capitals || PROTOCOLS.contains(&word))
        && word.starts_with(|c: char| c.is_ascii_alphanumeric() || matches!(c, '[' | '<' | '-'))
        && !word.ends_with([':', ',', '='])
}

/// A level of the program's own, such as `AUDIT`, counts where only a level would stand: after a
/// thread in brackets, or in `AUDIT:shop:text`.
fn starts_with_level(text: &str, follows_bracket: bool) -> bool {
    let inside: Option<&str> = text.strip_prefix('[');
    let text: &str = inside.unwrap_or(text);
    let (word, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    let is_known = |level: &&str| match inside {
        Some(_) => level.eq_ignore_ascii_case(word),
        None => *level == word,
    };
    let is_capitals: bool = word.len() > 2 && word.bytes().all(|byte| byte.is_ascii_uppercase());
    let has_logger = || {
        let logger = rest.strip_prefix(':').and_then(|rest| rest.split_once(':'));
        logger.is_some_and(|(logger, _)| !logger.is_empty() && !logger.contains([' ', '/']))
    };
    // `ERROR: 1064` is the code of the failure that the record reports.
    let has_code =
        rest.strip_prefix(": ").is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit()));
    rest.starts_with([' ', '\t', ':', ']', '['])
        && !has_code
        && (LEVELS.iter().any(is_known)
            || is_capitals && (follows_bracket || has_logger())
            || word == "LOG" && rest.starts_with(":  "))
}

/// Two `key=value` pairs with only a blank between them, which SQL does not have.
fn starts_with_pairs(line: &str) -> bool {
    let Some(value) = after_key(line) else { return false };
    let rest: Option<&str> = match value.strip_prefix('"') {
        Some(quoted) => quoted.split_once("\" ").map(|parts| parts.1),
        None => value.split_once(' ').filter(|it| !it.0.ends_with([',', ';'])).map(|it| it.1),
    };
    rest.and_then(after_key).is_some()
}

fn after_key(text: &str) -> Option<&str> {
    let rest: &str = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    rest.strip_prefix('=').filter(|_| rest.len() < text.len())
}

/// Whether a stamp in brackets stands before a quoted request, or is of the form that only access
/// logs have.
fn has_access_stamp(start: &[u8]) -> bool {
    memchr::memchr_iter(b'[', start).any(|at| {
        let inside: &[u8] = &start[at + 1..];
        let has_request =
            || memchr::memchr(b']', inside).is_some_and(|end| inside[end..].starts_with(b"] \""));
        has_shape(inside, "99/AAA/9999T99:99:99") || is_stamp(inside) && has_request()
    })
}
