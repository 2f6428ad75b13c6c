//! Stamps whose parts stand at fixed places, which are all checked at once.
//!
//! Nearly every stamp of a log has its numbers at full width. The others are left to the regex's
//! scanner and to the reader, and so are those with a part out of range.

use super::format::{Item, Padding, Part};
use crate::swar::{self, byte_at};
use crate::types::integer::{POWERS_OF_TEN, scan_digits};
use crate::value::{Stamp, TimeKind};

/// The most bytes of a head.
const WIDEST: usize = 32;
const ABSENT: usize = usize::MAX;
/// The letters of a head, in the order of [`Layout::places`].
const LETTERS: &[u8] = b"YymbdeaHMSft";
const FULL_YEAR: usize = index_of(b'Y');
const YEAR: usize = index_of(b'y');
const MONTH: usize = index_of(b'm');
const MONTH_NAME: usize = index_of(b'b');
const DAY: usize = index_of(b'd');
const PADDED_DAY: usize = index_of(b'e');
const WEEKDAY: usize = index_of(b'a');
const HOUR: usize = index_of(b'H');
const MINUTE: usize = index_of(b'M');
const SECOND: usize = index_of(b'S');
const FRACTION: usize = index_of(b'f');
const MONTHS: &[u8] = b"janfebmaraprmayjunjulaugsepoctnovdec";
const WEEKDAYS: &[u8] = b"montuewedthufrisatsun";

/// A head of fixed width, such as `dd/bbb/YYYY:HH:MM:SS`, and a tail such as `.f z`.
///
/// In the head, a letter stands for a byte of its strftime directive, `e` for a day that may
/// start with a space, and `t` for a `T` or a space. The tail may have a fraction, which is
/// `f`, `.f` if it is optional, or `,f` if it may also have a comma; then a space; then an offset,
/// which is `z`, `?` if it is optional, or `u` for the name `UTC`, the one zone that needs no search.
#[derive(Clone, Debug)]
pub struct Layout {
    /// What each byte of the head may be.
    bytes: Bounds,
    /// One more byte that it may be.
    others: [u8; WIDEST],
    /// What the number of two digits that starts there may be.
    numbers: Bounds,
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

/// A range for each place: its least value, and how far above that the greatest is.
#[derive(Clone, Debug)]
struct Bounds {
    least: [u8; WIDEST],
    spread: [u8; WIDEST],
}

impl Bounds {
    const ANY: Self = Self { least: [0; WIDEST], spread: [u8::MAX; WIDEST] };

    const fn set(&mut self, at: usize, (least, greatest): (u8, u8)) {
        (self.least[at], self.spread[at]) = (least, greatest - least);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self, at: usize, value: u8) -> bool {
        value.wrapping_sub(self.least[at]) <= self.spread[at]
    }
}

impl Layout {
    /// The layout of a head and a tail that a format has given.
    pub const fn new(head: &str, tail: &str) -> Self {
        let (head, tail) = (head.as_bytes(), tail.as_bytes());
        let mut layout = Self {
            bytes: Bounds::ANY,
            others: [0; WIDEST],
            numbers: Bounds::ANY,
            width: head.len(),
            places: [ABSENT; LETTERS.len()],
            fraction_width: 0,
            date_span: (0, 0),
            fraction: if let [first @ (b'f' | b'.' | b','), ..] = tail { *first } else { 0 },
            offset: if let [.., last @ (b'z' | b'?' | b'u')] = tail { *last } else { 0 },
            has_gap: matches!(tail, [.., b' ', _]),
        };
        let mut at = head.len();
        while at > 0 {
            at -= 1;
            let (byte, letter) = (head[at], index_of(head[at]));
            let is_first = at == 0 || head[at - 1] != byte;
            let (range, other) = match byte {
                b'a' | b'b' => ((0, u8::MAX), 0),
                b't' => ((b'T', b'T'), b' '),
                b'e' if is_first => ((b'0', b'3'), b' '),
                _ if letter != ABSENT => ((b'0', b'9'), b'0'),
                _ => ((byte, byte), byte),
            };
            layout.bytes.set(at, range);
            layout.others[at] = other;
            match byte {
                _ if !is_first => {}
                b'm' => layout.numbers.set(at, (1, 12)),
                b'd' | b'e' => layout.numbers.set(at, (1, 31)),
                b'H' => layout.numbers.set(at, (0, 23)),
                b'M' | b'S' => layout.numbers.set(at, (0, 59)),
                _ => {}
            }
            layout.fraction_width += (byte == b'f') as usize;
            if letter != ABSENT {
                layout.places[letter] = at;
            }
            if letter <= WEEKDAY {
                layout.date_span =
                    (at, if layout.date_span.1 == 0 { at + 1 } else { layout.date_span.1 });
            }
        }
        layout
    }

    /// The stamp at `at` and its end, if it has this layout and each part is within its range.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan(&self, kind: TimeKind, line: &[u8], at: usize) -> Option<(Stamp<'static>, usize)> {
        let mut spare = None;
        let head: &[u8; WIDEST + 1] = match line.get(at..)?.first_chunk() {
            Some(head) => head,
            None => spare.insert(padded(line, at)),
        };
        // With no branch and a fixed length, this loop compiles to a few vector instructions.
        let (mut numbers, mut is_valid) = ([0; WIDEST], true);
        for at in 0..WIDEST {
            // A space counts as a zero.
            numbers[at] = 10 * (head[at] & 15) + (head[at + 1] & 15);
            is_valid &= (self.bytes.holds(at, head[at]) | (head[at] == self.others[at]))
                & self.numbers.holds(at, numbers[at]);
        }
        if !is_valid {
            return None;
        }
        let place = |letter: usize| self.places[letter];
        let number = |letter| numbers.get(place(letter)).map(|number| number.cast_signed());
        let stamp = Stamp {
            kind,
            year: match numbers.get(place(FULL_YEAR)..) {
                Some(&[century, _, year, ..]) => Some(100 * i16::from(century) + i16::from(year)),
                _ => number(YEAR).map(|year| i16::from(year) + if year < 69 { 2000 } else { 1900 }),
            },
            month: match head.get(place(MONTH_NAME)..) {
                Some(name) => Some(named(MONTHS, name)?),
                None => number(MONTH),
            },
            day: number(DAY).or(number(PADDED_DAY)),
            weekday: match head.get(place(WEEKDAY)..) {
                Some(name) => Some(named(WEEKDAYS, name)?),
                None => None,
            },
            date_span: self.date_span.0..self.date_span.1,
            hour: number(HOUR).unwrap_or(0),
            minute: number(MINUTE).unwrap_or(0),
            second: number(SECOND).unwrap_or(0),
            ..Stamp::default()
        };
        let (nanosecond, end) = match head.get(place(FRACTION)..) {
            Some(rest) => {
                let digits = &rest[..self.fraction_width];
                let fraction = digits.iter().fold(0, |sum, digit| 10 * sum + u64::from(digit & 15));
                (fraction * POWERS_OF_TEN[9 - self.fraction_width], at + self.width)
            }
            None => self.free_fraction(line, at + self.width)?,
        };
        let (offset, end) = self.offset(line, end)?;
        Some((Stamp { nanosecond: nanosecond as i32, offset, ..stamp }, end))
    }

    /// The nanoseconds of the tail's fraction, and its end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn free_fraction(&self, line: &[u8], at: usize) -> Option<(u64, usize)> {
        let start = match (self.fraction, byte_at(line, at)) {
            (0, _) => return Some((0, at)),
            (b'f', _) => at,
            (b'.' | b',', b'.') | (b',', b',') => at + 1,
            _ => return Some((0, at)),
        };
        let (digits, end) = scan_digits(line, start)?;
        Some((digits * POWERS_OF_TEN[9_usize.checked_sub(end - start)?], end))
    }

    /// The seconds of the tail's offset, and its end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offset(&self, line: &[u8], at: usize) -> Option<(Option<i32>, usize)> {
        if self.offset == 0 {
            return Some((None, at));
        }
        let (mut word, mut at) = (swar::load(line, at), at);
        if self.has_gap {
            (word as u8 == b' ').then_some(())?;
            (word, at) = (word >> 8, at + 1);
        }
        if self.offset == b'u' {
            let [name @ .., next] = (word as u32).to_le_bytes();
            let goes_on: bool = next.is_ascii_alphabetic() || matches!(next, b'/' | b'+' | b'-');
            return (name == *b"UTC" && !goes_on).then_some((Some(0), at + 3));
        }
        let is_east = match word as u8 {
            sign @ (b'+' | b'-') => sign == b'+',
            b'Z' => return Some((Some(0), at + 1)),
            b'z' => return None,
            _ => return (self.offset == b'?').then_some((None, at)),
        };
        let (digits, length) = match (word >> 24) as u8 {
            b':' => (word >> 8 & 0xffff | word >> 16 & 0xffff_0000, 6),
            _ => (word >> 8 & 0xffff_ffff, 5),
        };
        let digits = digits ^ 0x3030_3030;
        let [hours, _, minutes, ..] = (10 * digits + (digits >> 8)).to_le_bytes().map(i32::from);
        let seconds = 3600 * hours + 60 * minutes;
        (swar::above(digits, 0x0905_0909) == 0 && hours <= 25)
            .then_some((Some(if is_east { seconds } else { -seconds }), at + length))
    }
}

/// The bytes from `at` on, near the end of a line. No head takes the zeros that follow them.
#[inline]
fn padded(line: &[u8], at: usize) -> [u8; WIDEST + 1] {
    let mut head = [0; WIDEST + 1];
    for (index, word) in head.as_chunks_mut().0.iter_mut().enumerate() {
        *word = swar::load(line, at + 8 * index).to_le_bytes();
    }
    head
}

const fn index_of(letter: u8) -> usize {
    let mut index = 0;
    while index < LETTERS.len() && LETTERS[index] != letter {
        index += 1;
    }
    if index < LETTERS.len() { index } else { ABSENT }
}

/// The number, from 1, of the first three letters among the names.
#[cfg_attr(not(debug_assertions), inline(always))]
fn named(names: &[u8], text: &[u8]) -> Option<i8> {
    let found = text.first_chunk::<3>()?.map(|byte| byte | 0x20);
    names.as_chunks::<3>().0.iter().position(|name| *name == found).map(|index| index as i8 + 1)
}

/// The head and the tail of a format, unless its parts have no fixed places.
pub(super) fn describe(items: &[Item]) -> Option<(String, String)> {
    let (items, offset) = match items {
        [rest @ .., Item::Blanks, Item::Offset(_)] => (rest, " z"),
        [rest @ .., Item::Blanks, Item::Zone] => (rest, " u"),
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
    (head.len() <= WIDEST && head.matches('a').count() <= 3)
        .then(|| (head, [fraction, offset].concat()))
}
