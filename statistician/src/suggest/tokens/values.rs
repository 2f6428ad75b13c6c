//! What all the values of a field have in common, and so which type it can have.

use std::net::IpAddr;

use super::numbers::{Measure, Numbers, numbers};
use super::words::json_length;
use crate::suggest::sorts::Sort;
use crate::suggest::stamps::{Extent, Stamp};

/// A choice has at most this many words, each this short and seen this often.
const MAX_CHOICES: usize = 6;
const MAX_CHOICE_BYTES: usize = 24;
const MIN_TIMES_SEEN: u64 = 5;

#[derive(Clone, Debug)]
pub(in crate::suggest) struct Values {
    class: Class,
    /// The text before and after the typed part.
    affixes: (&'static str, Box<str>),
    measure: Measure,
    /// The sort that most are of, if any is, and its lead over the others: a Boyer–Moore vote.
    vote: (Sort, u64),
    /// The letters that they all start with before a number, as in `job_17`.
    stem: Option<Box<str>>,
    /// Each word and its count, while they are few and all words.
    words: Option<Vec<(Box<str>, u64)>>,
    /// The ASCII characters that occur, as bits.
    characters: u128,
    /// Whether one is a `-`, which is how many logs write that there is none.
    pub has_dash: bool,
}

#[derive(Clone, Debug, PartialEq)]
enum Class {
    /// They are all dashes.
    Missing,
    Number(Numbers),
    Bool,
    Ip,
    Stamp(Box<str>, Extent),
    Json,
    Pairs(&'static str),
    Text,
}

/// How to write a field: a placeholder's type, with literal text on either side.
#[derive(Clone, Copy, Default)]
pub(in crate::suggest) struct Typing<'v> {
    pub prefix: &'v str,
    pub ty: &'v str,
    pub suffix: &'v str,
}

impl Values {
    pub fn of(text: &str) -> Self {
        let (prefix, class, suffix) = classify(text).unwrap_or(("", Class::Text, ""));
        let bit = |byte: u8| {
            1_u128.checked_shl(if byte == b'\t' { b' ' } else { byte }.into()).unwrap_or(0)
        };
        let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
        let has_stem = (2..=MAX_CHOICE_BYTES).contains(&letters)
            && text.bytes().take(letters).skip(1).all(|byte| byte.is_ascii_lowercase())
            && matches!(
                text.as_bytes()[letters..],
                [b'_' | b'-' | b'.', b'0'..=b'9' | b'-', ..]
                    | [b'0'..=b'9']
                    | [b'0'..=b'9', b'0'..=b'9', ..]
            );
        let is_word = letters > 0
            && text.len() <= MAX_CHOICE_BYTES
            && text.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_');
        Self {
            has_dash: class == Class::Missing,
            class,
            affixes: (prefix, suffix.into()),
            measure: Measure::of(text),
            vote: (Sort::of(text), 1),
            stem: has_stem.then(|| text[..letters].into()),
            words: is_word.then(|| vec![(text.into(), 1)]),
            characters: text.bytes().fold(0, |all, byte| all | bit(byte)),
        }
    }

    /// The same word in so many lines.
    pub fn of_word(word: &str, lines: u64) -> Self {
        let mut values = Self::of(word);
        values.vote.1 = lines;
        values.words.iter_mut().flatten().for_each(|word| word.1 = lines);
        values
    }

    /// One line does not settle whether `03/04/2024` is in March, so that stays text.
    pub fn of_stamp(text: &str, readings: &[Stamp]) -> Self {
        let values = Self::of(text).into_text(Some(Sort::Time));
        match readings {
            [Stamp { form, .. }] if !form.has_bare_millis => {
                Self { class: Class::Stamp(form.ty.as_str().into(), form.extent), ..values }
            }
            _ => values,
        }
    }

    pub fn of_pairs(ty: &'static str) -> Self {
        Self { class: Class::Pairs(ty), ..Self::any() }
    }

    /// Values of which nothing is known.
    pub fn any() -> Self {
        Self { characters: u128::MAX, ..Self::of("") }
    }

    /// Texts that start with these values.
    pub fn with_more_text(self) -> Self {
        Self { vote: self.vote, stem: self.stem, ..Self::any() }
    }

    pub fn into_text(self, sort: Option<Sort>) -> Self {
        let vote = (sort.unwrap_or(self.vote.0), self.vote.1);
        Self {
            class: Class::Text,
            affixes: Default::default(),
            measure: Measure::Other,
            words: None,
            vote,
            ..self
        }
    }

    pub fn merge(&mut self, other: &Self) {
        let (characters, has_dash) =
            (self.characters | other.characters, self.has_dash || other.has_dash);
        if self.class == Class::Missing {
            self.clone_from(other);
        } else if other.class != Class::Missing {
            self.merge_present(other);
        }
        (self.characters, self.has_dash) = (characters, has_dash);
    }

    fn merge_present(&mut self, other: &Self) {
        self.class = match (&self.class, &other.class) {
            _ if self.affixes != other.affixes => Class::Text,
            (Class::Number(own), Class::Number(other)) => Class::Number(own.merged(*other)),
            (own, other) if own == other => own.clone(),
            _ => Class::Text,
        };
        self.measure = self.measure.merged(other.measure);
        self.vote = match (self.vote, other.vote) {
            ((own, lead), (sort, more)) if own == sort => (own, lead + more),
            ((own, lead), (_, against)) if lead >= against => (own, lead - against),
            ((_, against), (sort, lead)) => (sort, lead - against),
        };
        self.stem.take_if(|stem| Some(&*stem) != other.stem.as_ref());
        self.words = self.words.take().zip(other.words.as_ref()).and_then(|(mut words, more)| {
            for (word, count) in more {
                match words.iter_mut().find(|known| known.0 == *word) {
                    Some(known) => known.1 += count,
                    None => words.push((word.clone(), *count)),
                }
            }
            (words.len() <= MAX_CHOICES).then_some(words)
        });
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

    pub fn is_quantity(&self) -> bool {
        matches!(self.measure, Measure::Size | Measure::Duration)
    }

    pub fn sort(&self) -> Sort {
        self.vote.0
    }

    pub fn stem(&self) -> Option<&str> {
        self.stem.as_deref()
    }

    /// Its words, if there are a few and each came so often that another is unlikely.
    pub fn choices(&self) -> Option<Vec<&str>> {
        let words = self.words.as_ref().filter(|words| words.len() > 1)?;
        let is_settled = words.iter().all(|word| word.1 >= MIN_TIMES_SEEN);
        is_settled.then(|| words.iter().map(|word| &*word.0).collect())
    }

    pub fn may_contain(&self, character: char) -> bool {
        1_u128.checked_shl(character.into()).is_none_or(|bit| self.characters & bit != 0)
    }

    /// The type that holds every value with room to spare, if there is one.
    ///
    /// `stray_digits` is set where a match may give the field other text of the line than was
    /// meant: it is the most digits that any number there has.
    pub fn typing(&self, stray_digits: Option<usize>) -> Option<Typing<'_>> {
        let bare = |ty| Some(Typing { ty, ..Typing::default() });
        let ty = match (&self.class, self.measure) {
            (_, Measure::Size) if stray_digits < Some(20) => return bare("size"),
            (_, Measure::Duration) if stray_digits < Some(20) => return bare("duration"),
            (Class::Number(numbers), _) => numbers.ty(stray_digits.unwrap_or(0))?,
            (Class::Bool, _) => "bool",
            (Class::Ip, _) => "ip",
            (Class::Stamp(ty, extent), _) if stray_digits.is_none() || *extent == Extent::Full => {
                ty
            }
            (Class::Json, _) => "json",
            (Class::Pairs(ty), _) => ty,
            (Class::Missing | Class::Text | Class::Stamp(..), _) => return None,
        };
        Some(Typing { prefix: self.affixes.0, ty, suffix: &self.affixes.1 })
    }
}

/// Splits an address from a slash before it, and a number from a unit after it.
fn classify(text: &str) -> Option<(&'static str, Class, &str)> {
    let is_address =
        |text: &str| text.parse::<IpAddr>().is_ok_and(|address| address.to_string() == text);
    let whole = match text {
        "-" => Class::Missing,
        "true" | "false" => Class::Bool,
        _ if is_address(text) => Class::Ip,
        _ if text.strip_prefix('/').is_some_and(is_address) => return Some(("/", Class::Ip, "")),
        _ if json_length(text) == Some(text.len()) => Class::Json,
        _ => {
            let digits = text.strip_prefix('-').unwrap_or(text);
            let number = digits.trim_end_matches(|it: char| it.is_ascii_alphabetic() || it == '/');
            let unit = &digits[number.len()..];
            let is_hex = !unit.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit());
            if is_hex || unit.len() > 12 || text.starts_with("0x") {
                return None;
            }
            return Some(("", Class::Number(numbers(number, digits.len() < text.len())?), unit));
        }
    };
    Some(("", whole, ""))
}
