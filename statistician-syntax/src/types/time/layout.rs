//! Stamps whose parts stand at fixed places, which are checked a word at a time.
//!
//! Nearly every stamp of a log has its numbers at full width. The others are left to the regex's
//! scanner and to the reader, and so are those with a part out of range.

use super::format::{Item, Padding, Part};
use crate::swar::{self, byte_at};
use crate::types::integer::{POWERS_OF_TEN, scan_digits};
use crate::value::{Stamp, TimeKind};

const WORDS: usize = 4;
const ABSENT: usize = usize::MAX;
/// The letters of a head, in the order of [`Layout::places`].
const LETTERS: &[u8] = b"YymbdeaHMSft";
const MONTHS: &[u8] = b"janfebmaraprmayjunjulaugsepoctnovdec";
const WEEKDAYS: &[u8] = b"montuewedthufrisatsun";

/// A head of fixed width, such as `dd/bbb/YYYY:HH:MM:SS`, and a tail such as `.f z`.
///
/// In the head, a letter stands for a byte of its strftime directive, `e` for a day that may
/// start with a space, and `t` for a `T` or a space. The tail may have a fraction, which is
/// `f`, `.f` if it is optional, or `,f` if it may also have a comma; then a space; then an offset,
/// which is `z`, or `?` if it is optional.
#[derive(Clone, Debug)]
pub struct Layout {
    /// What is subtracted from each byte of the head, and the most that may be left of it.
    bases: [u64; WORDS],
    limits: [u64; WORDS],
    /// The bytes that are checked so.
    checked: [u64; WORDS],
    width: usize,
    /// Where each of the letters first stands.
    places: [usize; LETTERS.len()],
    fraction_width: usize,
    date_span: (usize, usize),
    /// The first byte of the tail's fraction and of its offset, or zero.
    fraction: u8,
    offset: u8,
    has_gap: bool,
}

impl Layout {
    /// The layout of a head and a tail that a format has given.
    pub const fn new(head: &str, tail: &str) -> Self {
        let (head, tail) = (head.as_bytes(), tail.as_bytes());
        let mut layout = Self {
            bases: [0; WORDS],
            limits: [0; WORDS],
            checked: [0; WORDS],
            width: head.len(),
            places: [ABSENT; LETTERS.len()],
            fraction_width: 0,
            date_span: (0, 0),
            fraction: if let [first @ (b'f' | b'.' | b','), ..] = tail { *first } else { 0 },
            offset: if let [.., last @ (b'z' | b'?')] = tail { *last } else { 0 },
            has_gap: matches!(tail, [.., b' ', _]),
        };
        let mut at = head.len();
        while at > 0 {
            at -= 1;
            let (byte, letter) = (head[at], index_of(head[at]));
            let is_first = at == 0 || head[at - 1] != byte;
            let (base, limit, checked) = match byte {
                b'a' | b'b' | b't' => (0, 0, 0),
                b'e' if is_first => (0, 0, 0),
                _ if letter != ABSENT => (b'0', 9, 0xff),
                _ => (byte, 0, 0xff),
            };
            layout.bases[at / 8] |= (base as u64) << (at % 8 * 8);
            layout.limits[at / 8] |= limit << (at % 8 * 8);
            layout.checked[at / 8] |= checked << (at % 8 * 8);
            layout.fraction_width += (byte == b'f') as usize;
            if letter != ABSENT {
                layout.places[letter] = at;
            }
            if letter <= index_of(b'a') {
                layout.date_span =
                    (at, if layout.date_span.1 == 0 { at + 1 } else { layout.date_span.1 });
            }
        }
        layout
    }

    /// The stamp at `at` and its end, if it has this layout and each part is within its range.
    #[inline(always)]
    pub fn scan(&self, kind: TimeKind, line: &[u8], at: usize) -> Option<(Stamp<'static>, usize)> {
        let head = line.get(at..at + self.width)?;
        let mut faults = 0;
        for word in 0..WORDS {
            if 8 * word < self.width {
                let excess = swar::load(line, at + 8 * word) ^ self.bases[word];
                faults |= swar::above(excess & self.checked[word], self.limits[word]);
            }
        }
        let [
            full_year,
            year,
            month,
            month_name,
            day,
            padded_day,
            weekday,
            hour,
            minute,
            second,
            fraction,
            between,
        ] = self.places;
        let stamp = Stamp {
            kind,
            year: match (two_digits(head, full_year), two_digits(head, year)) {
                (Some(century), _) => {
                    Some(100 * i16::from(century) + i16::from(two_digits(head, full_year + 2)?))
                }
                (None, year) => {
                    year.map(|year| i16::from(year) + if year < 69 { 2000 } else { 1900 })
                }
            },
            month: if month_name == ABSENT {
                two_digits(head, month)
            } else {
                Some(named(MONTHS, head, month_name)?)
            },
            day: two_digits(head, day.min(padded_day)),
            weekday: if weekday == ABSENT { None } else { Some(named(WEEKDAYS, head, weekday)?) },
            date_span: self.date_span.0..self.date_span.1,
            hour: two_digits(head, hour).unwrap_or(0),
            minute: two_digits(head, minute).unwrap_or(0),
            second: two_digits(head, second).unwrap_or(0),
            ..Stamp::default()
        };
        let is_valid = (faults == 0)
            & matches!(head.get(padded_day), None | Some(b' ' | b'0'..=b'3'))
            & matches!(head.get(between), None | Some(b'T' | b' '))
            & matches!(stamp.month, None | Some(1..=12))
            & matches!(stamp.day, None | Some(1..=31))
            & (stamp.hour < 24)
            & (stamp.minute < 60)
            & (stamp.second < 60);
        if !is_valid {
            return None;
        }
        let digits = head.get(fraction..).map_or(&[][..], |rest| &rest[..self.fraction_width]);
        let fixed = digits.iter().fold(0, |sum, digit| 10 * sum + u64::from(digit & 15));
        let (free, end) = self.free_fraction(line, at + self.width)?;
        let nanosecond = (fixed * POWERS_OF_TEN[9 - self.fraction_width] + free) as i32;
        if self.has_gap && byte_at(line, end) != b' ' {
            return None;
        }
        let (offset, end) = self.offset(line, end + usize::from(self.has_gap))?;
        Some((Stamp { nanosecond, offset, ..stamp }, end))
    }

    /// The nanoseconds of the tail's fraction, and its end.
    #[inline(always)]
    fn free_fraction(&self, line: &[u8], at: usize) -> Option<(u64, usize)> {
        let start = match (self.fraction, byte_at(line, at)) {
            (b'f', _) => at,
            (b'.' | b',', b'.') | (b',', b',') => at + 1,
            _ => return Some((0, at)),
        };
        let (digits, end) = scan_digits(line, start)?;
        Some((digits * POWERS_OF_TEN[9_usize.checked_sub(end - start)?], end))
    }

    /// The seconds of the tail's offset, and its end.
    #[inline(always)]
    fn offset(&self, line: &[u8], at: usize) -> Option<(Option<i32>, usize)> {
        let (sign, digits, length) = match line.get(at..)? {
            _ if self.offset == 0 => return Some((None, at)),
            [b'Z', ..] => return Some((Some(0), at + 1)),
            &[sign @ (b'+' | b'-'), a, b, b':', c, d, ..] => (sign, [a, b, c, d], 6),
            &[sign @ (b'+' | b'-'), a, b, c, d, ..] => (sign, [a, b, c, d], 5),
            [b'+' | b'-' | b'z', ..] => return None,
            _ => return (self.offset == b'?').then_some((None, at)),
        };
        let excess = u64::from(u32::from_le_bytes(digits) ^ u32::from_le_bytes(*b"0000"));
        let (hours, minutes) =
            (i32::from(two_digits(&digits, 0)?), i32::from(two_digits(&digits, 2)?));
        let seconds = 3600 * hours + 60 * minutes;
        (swar::above(excess, swar::splat(9)) == 0 && hours <= 25 && minutes <= 59)
            .then_some((Some(if sign == b'-' { -seconds } else { seconds }), at + length))
    }
}

const fn index_of(letter: u8) -> usize {
    let mut index = 0;
    while index < LETTERS.len() && LETTERS[index] != letter {
        index += 1;
    }
    if index < LETTERS.len() { index } else { ABSENT }
}

/// A space counts as a zero. Other bytes that are no digits give nonsense, and are refused later.
#[inline(always)]
fn two_digits(head: &[u8], at: usize) -> Option<i8> {
    let [tens, ones] = head.get(at..)?.first_chunk()?;
    Some((10 * (tens & 15) + (ones & 15)) as i8)
}

/// The number, from 1, of the three letters at `at` among the names.
#[inline(always)]
fn named(names: &[u8], head: &[u8], at: usize) -> Option<i8> {
    let found = head.get(at..)?.first_chunk::<3>()?.map(|byte| byte | 0x20);
    names.as_chunks::<3>().0.iter().position(|name| *name == found).map(|index| index as i8 + 1)
}

/// The head and the tail of a format, unless its parts have no fixed places.
pub(super) fn describe(items: &[Item]) -> Option<(String, String)> {
    let (items, offset) = match items {
        [rest @ .., Item::Blanks, Item::Offset(_)] => (rest, " z"),
        [rest @ .., Item::Offset(_)] => (rest, "z"),
        [rest @ .., Item::OptionalOffset] => (rest, "?"),
        _ => (items, ""),
    };
    let (items, fraction) = match items {
        [rest @ .., Item::Fraction(1, 9, "")] => (rest, "f"),
        [rest @ .., Item::Fraction(1, 9, ".")] => (rest, ".f"),
        [rest @ .., Item::Fraction(1, 9, _)] => (rest, ",f"),
        _ => (items, ""),
    };
    let lanes = |(index, item): (usize, &Item)| {
        let ends_number =
            matches!(items.get(index + 1), Some(Item::Blanks | Item::Char(' '..='/' | ':'..)));
        let follows_blanks = index > 0 && items[index - 1] == Item::Blanks;
        Some(match *item {
            Item::Char(sign) if sign.is_ascii_punctuation() || sign == 'T' || sign == 'Z' => {
                sign.into()
            }
            Item::OneOf(_) => "t".into(),
            Item::Blanks if index + 1 < items.len() => " ".into(),
            Item::Number(Part::Day, _, _, padding)
                if ends_number && (follows_blanks || padding == Padding::Space) =>
            {
                "ee".into()
            }
            Item::Number(part, _, width, padding) if padding == Padding::Zero || ends_number => {
                let letters = [
                    (Part::Year, "y"),
                    (Part::Month, "m"),
                    (Part::Day, "d"),
                    (Part::Hour, "H"),
                    (Part::Minute, "M"),
                    (Part::Second, "S"),
                ];
                if width == 4 {
                    "YYYY".into()
                } else {
                    letters.iter().find(|it| it.0 == part)?.1.repeat(2)
                }
            }
            Item::Name(Part::Month, names) if names.len() < 50 => "bbb".into(),
            Item::Name(Part::Weekday, names) if names.len() < 30 => "aaa".into(),
            Item::Fraction(width, most, points) if width == most => {
                points.to_owned() + &"f".repeat(width)
            }
            _ => return None::<String>,
        })
    };
    let head: String = items.iter().enumerate().map(lanes).collect::<Option<_>>()?;
    (head.len() <= 8 * WORDS && head.matches('a').count() <= 3)
        .then(|| (head, [fraction, offset].concat()))
}
