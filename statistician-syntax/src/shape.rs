//! The places where a typed value can end, in the order that its regex would try them.

use std::net::IpAddr;

use crate::rule::is_blank;
use crate::time::Piece;
use crate::types::FieldType;

/// Takes a place where a value may end, and says whether the search is over.
pub type Accept<'a> = &'a mut dyn FnMut(usize) -> bool;

/// Offers `accept` each end of a value of type `ty` at `at`, until it takes one.
///
/// Text and regexes have no shape that can be scanned, and so no ends.
pub fn ends(ty: &FieldType, line: &[u8], at: usize, accept: Accept<'_>) -> bool {
    match ty {
        FieldType::Int(int) => {
            let signs: &[u8] = if int.is_signed() { b"+-" } else { b"+" };
            grouped_digits(line, after_one_of(signs, line, at), accept)
        }
        FieldType::F32 | FieldType::F64 => float(line, after_one_of(b"+-", line, at), accept),
        FieldType::Hex => {
            let has_prefix = matches!(line[at..], [b'0', b'x' | b'X', ..]);
            has_prefix && longest_first(line, at + 2, u8::is_ascii_hexdigit, accept)
                || longest_first(line, at, u8::is_ascii_hexdigit, accept)
        }
        FieldType::Bool => word(&["true", "false"], line, at).is_some_and(accept),
        FieldType::Word => {
            let is_boundary = |end| line.get(end).is_none_or(|byte: &u8| byte & 0xc0 != 0x80);
            longest_first(line, at, |byte| !is_blank(*byte), &mut |end| {
                is_boundary(end) && accept(end)
            })
        }
        FieldType::Quoted => quoted(line, at).is_some_and(accept),
        FieldType::Ip => ip(line, at, accept),
        FieldType::Time(format) => pieces(&format.pieces, line, at, accept),
        FieldType::Text | FieldType::Rust(_) | FieldType::Regex(_) => false,
    }
}

/// The number of bytes from `at` on that pass `test`.
#[inline(always)]
fn run_length(line: &[u8], at: usize, test: impl Fn(&u8) -> bool) -> usize {
    line[at..].iter().take_while(|byte| test(byte)).count()
}

fn after_one_of(bytes: &[u8], line: &[u8], at: usize) -> usize {
    at + usize::from(line.get(at).is_some_and(|byte| bytes.contains(byte)))
}

fn longest_first(line: &[u8], at: usize, test: impl Fn(&u8) -> bool, accept: Accept<'_>) -> bool {
    (at + 1..=at + run_length(line, at, test)).rev().any(accept)
}

/// Plain digits longest first, then groups of thousands shortest first.
fn grouped_digits(line: &[u8], at: usize, accept: Accept<'_>) -> bool {
    if longest_first(line, at, u8::is_ascii_digit, accept) {
        return true;
    }
    let leading = run_length(line, at, u8::is_ascii_digit);
    let mut end = at + leading;
    while (1..=3).contains(&leading)
        && let [b',', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', ..] = line[end..]
    {
        end += 4;
        if accept(end) {
            return true;
        }
    }
    false
}

fn float(line: &[u8], at: usize, accept: Accept<'_>) -> bool {
    let fraction = |at: usize, accept: Accept<'_>| {
        line.get(at) == Some(&b'.') && longest_first(line, at + 1, u8::is_ascii_digit, accept)
    };
    let mut exponent = |at: usize| {
        let digits = || after_one_of(b"+-", line, at + 1);
        matches!(line.get(at), Some(b'e' | b'E'))
            && longest_first(line, digits(), u8::is_ascii_digit, accept)
            || accept(at)
    };
    grouped_digits(line, at, &mut |end| fraction(end, &mut exponent) || exponent(end))
        || fraction(at, &mut exponent)
}

fn quoted(line: &[u8], at: usize) -> Option<usize> {
    let mut next = (line.get(at) == Some(&b'"')).then_some(at + 1)?;
    loop {
        next += memchr::memchr2(b'"', b'\\', line.get(next..)?)?;
        if line[next] == b'"' {
            return Some(next + 1);
        }
        next += 2;
    }
}

fn ip(line: &[u8], at: usize, accept: Accept<'_>) -> bool {
    const LONGEST: usize = "ffff:ffff:ffff:ffff:ffff:ffff:255.255.255.255".len();
    let near = &line[..line.len().min(at + LONGEST)];
    let is_part = |byte: &u8| byte.is_ascii_hexdigit() || matches!(byte, b'.' | b':');
    longest_first(near, at, is_part, &mut |end| {
        str::from_utf8(&line[at..end]).is_ok_and(|text| text.parse::<IpAddr>().is_ok())
            && accept(end)
    })
}

fn word(words: &[&str], line: &[u8], at: usize) -> Option<usize> {
    let is_next = |word: &&&str| {
        line.get(at..at + word.len()).is_some_and(|next| next.eq_ignore_ascii_case(word.as_bytes()))
    };
    words.iter().find(is_next).map(|word| at + word.len())
}

/// Recurses at most once a piece, and the length of a format is limited.
fn pieces(mut all: &[Piece], line: &[u8], mut at: usize, accept: Accept<'_>) -> bool {
    while let Some((piece, rest)) = all.split_first() {
        let mut then = |end| pieces(rest, line, end, accept);
        let only_end = match piece {
            Piece::Char(character) if character.is_ascii() => {
                (line.get(at) == Some(&(*character as u8))).then_some(at + 1)
            }
            Piece::Char(character) => {
                let mut buffer = [0; 4];
                let bytes = character.encode_utf8(&mut buffer).as_bytes();
                line[at..].starts_with(bytes).then_some(at + bytes.len())
            }
            Piece::Word(words) => word(words, line, at),
            Piece::Blanks => return longest_first(line, at, |byte| is_blank(*byte), &mut then),
            Piece::Digits(min, max) => {
                let found = run_length(&line[..line.len().min(at + max)], at, u8::is_ascii_digit);
                if found != *min {
                    return (at + min..at + found + 1).rev().any(then);
                }
                Some(at + found)
            }
            Piece::Either(choices) => {
                return choices.iter().any(|choice| pieces(choice, line, at, &mut then));
            }
        };
        let Some(end) = only_end else { return false };
        (all, at) = (rest, end);
    }
    accept(at)
}
