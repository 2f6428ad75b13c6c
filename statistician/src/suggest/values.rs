//! What all the values of a field have in common, and so which type it can have.

use std::net::IpAddr;

use statistician_syntax::types::integer::ungrouped;

use super::stamps::STAMPS;
use super::tokens::grouped_length;

/// A longer value is not remembered, which bounds the memory of a field.
const MAX_KEPT_BYTES: usize = 40;

#[derive(Clone, Debug)]
pub(super) struct Values {
    /// The one text that they all are.
    constant: Option<Box<str>>,
    /// The text before and after the typed part, where that is the same in all.
    affixes: (Box<str>, Box<str>),
    class: Class,
    /// The ASCII characters that occur, as bits.
    characters: u128,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Class {
    Number(Numbers),
    Bool,
    Ip,
    Stamp(usize),
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Numbers {
    digits: usize,
    has_negative: bool,
    /// The fewest and the most digits after the point.
    decimals: (usize, usize),
    /// Whether a fraction ends in a zero that reading it as a float would drop.
    has_trailing_zero: bool,
}

/// How to write a field: a placeholder's type, with literal text on either side.
pub(super) struct Typing<'v> {
    pub prefix: &'v str,
    pub ty: &'static str,
    pub suffix: &'v str,
}

impl Values {
    pub fn of(text: &str, stamp: Option<usize>) -> Self {
        let (affixes, class) = match stamp {
            Some(stamp) => (("", ""), Class::Stamp(stamp)),
            None => classify(text).unwrap_or((("", ""), Class::Text)),
        };
        let bit = |byte: u8| {
            1_u128.checked_shl(if byte == b'\t' { b' ' } else { byte }.into()).unwrap_or(0)
        };
        Self {
            constant: (text.len() <= MAX_KEPT_BYTES).then(|| text.into()),
            affixes: (affixes.0.into(), affixes.1.into()),
            class,
            characters: text.bytes().fold(0, |all, byte| all | bit(byte)),
        }
    }

    /// Values of which nothing is known.
    pub fn any() -> Self {
        Self {
            constant: None,
            affixes: Default::default(),
            class: Class::Text,
            characters: u128::MAX,
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.constant.take_if(|constant| Some(&*constant) != other.constant.as_ref());
        self.characters |= other.characters;
        self.class = match (self.class, other.class) {
            _ if self.affixes != other.affixes => Class::Text,
            (Class::Number(own), Class::Number(other)) => Class::Number(Numbers {
                digits: own.digits.max(other.digits),
                has_negative: own.has_negative || other.has_negative,
                decimals: (
                    own.decimals.0.min(other.decimals.0),
                    own.decimals.1.max(other.decimals.1),
                ),
                has_trailing_zero: own.has_trailing_zero || other.has_trailing_zero,
            }),
            (own, other) if own == other => own,
            _ => Class::Text,
        };
    }

    pub fn merged(all: impl IntoIterator<Item = Self>) -> Option<Self> {
        all.into_iter().reduce(|mut all, one| {
            all.merge(&one);
            all
        })
    }

    pub fn is_bare_number(&self) -> bool {
        matches!(self.class, Class::Number(_)) && self.affixes == Default::default()
    }

    pub fn constant(&self) -> Option<&str> {
        self.constant.as_deref()
    }

    pub fn may_contain(&self, character: char) -> bool {
        1_u128.checked_shl(character.into()).is_none_or(|bit| self.characters & bit != 0)
    }

    /// The type that holds every value with room to spare, if there is one.
    ///
    /// `stray_digits` is set where a match may give the field other text of the line than was
    /// meant: it is the most digits that any number there has.
    pub fn typing(&self, stray_digits: Option<usize>) -> Option<Typing<'_>> {
        let ty = match self.class {
            Class::Number(numbers) => numbers.ty(stray_digits.unwrap_or(0))?,
            Class::Bool => "bool",
            Class::Ip => "ip",
            Class::Stamp(stamp) if stray_digits.is_none() => STAMPS[stamp],
            _ => return None,
        };
        Some(Typing { prefix: &self.affixes.0, ty, suffix: &self.affixes.1 })
    }
}

impl Numbers {
    fn ty(self, stray_digits: usize) -> Option<&'static str> {
        if self.decimals.1 > 0 {
            // `1.10` beside `1.9` is a version, but beside `1.90` a measurement.
            let keeps_text = !self.has_trailing_zero
                || self.decimals.0 == self.decimals.1
                || self.decimals.1 == 1;
            return (keeps_text && self.digits <= 15 && stray_digits < 300).then_some("f64");
        }
        let needed = (self.digits + 3).max(stray_digits);
        Some(match (needed, self.has_negative) {
            (..=9, false) => "u32",
            (..=19, false) => "u64",
            (..=38, false) => "u128",
            (..=18, true) => "i64",
            (..=38, true) => "i128",
            _ => return None,
        })
    }
}

/// Splits a number or an address from a name before it and a unit after it.
fn classify(text: &str) -> Option<((&str, &str), Class)> {
    let is_address =
        |text: &str| text.parse::<IpAddr>().is_ok_and(|address| address.to_string() == text);
    if matches!(text, "true" | "false") {
        return Some((("", ""), Class::Bool));
    }
    if is_address(text) {
        return Some((("", ""), Class::Ip));
    }
    let first = text.find(|character: char| character.is_ascii_digit())?;
    let end = text.rfind(|character: char| character.is_ascii_digit())? + 1;
    let is_signed = text[..first]
        .strip_suffix('-')
        .is_some_and(|before| !before.ends_with(char::is_alphanumeric));
    let (prefix, core, suffix) =
        (&text[..first - usize::from(is_signed)], &text[first..end], &text[end..]);
    let is_affix = |affix: &str| {
        affix.len() <= 16
            && affix.bytes().all(|byte| byte.is_ascii_alphabetic() || b"_-/".contains(&byte))
    };
    if !is_affix(prefix)
        || !is_affix(suffix)
        || text.bytes().all(|byte| byte.is_ascii_hexdigit()) && core != text
    {
        return None;
    }
    let class = if is_address(core) && !is_signed {
        Class::Ip
    } else {
        Class::Number(numbers(core, is_signed)?)
    };
    Some(((prefix, suffix), class))
}

/// `None` where reading the digits as a number would lose text.
fn numbers(text: &str, is_negative: bool) -> Option<Numbers> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let whole = grouped_length(whole)
        .filter(|length| *length == whole.len())
        .map_or(whole.into(), |_| ungrouped(whole));
    let is_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    let loses_text = whole.len() > 1 && whole.starts_with('0') || is_negative && text == "0";
    (is_digits && !loses_text).then_some(Numbers {
        digits: whole.len() + fraction.len(),
        has_negative: is_negative,
        decimals: (fraction.len(), fraction.len()),
        has_trailing_zero: fraction.ends_with('0'),
    })
}

/// The most digits that a number anywhere in `message` could be read with, exponents counted.
pub(super) fn most_digits(message: &str) -> usize {
    let runs = message.split(|character: char| !character.is_ascii_digit() && character != ',');
    let longest = runs.map(|run| run.bytes().filter(u8::is_ascii_digit).count()).max().unwrap_or(0);
    let is_exponent = |five: &[u8]| {
        matches!(five, [b'0'..=b'9', b'e' | b'E', b'0'..=b'9' | b'+', b'0'..=b'9', b'0'..=b'9'])
    };
    if message.as_bytes().windows(5).any(is_exponent) || longest > 200 {
        usize::MAX
    } else {
        longest
    }
}
