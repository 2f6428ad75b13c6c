//! Steps over typed values. Each goes to the first end of its shape, and fails where it is unsure.

use std::net::IpAddr;

use statistician_syntax::SharedType;
use statistician_syntax::swar::byte_at;
use statistician_syntax::types::integer::{has_next_group, scan_digits};
use statistician_syntax::types::pairs::read_logfmt;
use statistician_syntax::types::{float, ip, quoted_end};
use statistician_syntax::value::{Pair, Primitive};
#[cfg(feature = "time")]
use statistician_syntax::{
    types::Layout,
    value::{Stamp, TimeKind},
};

use super::Cursor;
use crate::matcher::search::unpadded::{Start, find};

impl<'l> Cursor<'l> {
    /// Steps to the end of a value. It may have other ends, and another scanner may find one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<T>(&mut self, scanned: Option<(T, usize)>) -> Option<T> {
        self.has_choice = true;
        let Some((value, end)) = scanned else {
            self.fail();
            return None;
        };
        (self.start, self.at) = (self.at, end);
        Some(value)
    }

    /// Steps over the `-`, or the nothing, of a placeholder with a `?` whose value cannot start here.
    ///
    /// The value must start with a letter, a digit or one of `+.:"'`, or with a `-` and a number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn missing(&mut self) -> bool {
        let is_dash = byte_at(self.bytes(), self.at) == b'-';
        let is_value = match byte_at(self.bytes(), self.at + usize::from(is_dash)) {
            b'0'..=b'9' | b'.' => true,
            byte => !is_dash && (byte.is_ascii_alphabetic() || b"+:\"'".contains(&byte)),
        };
        !is_value && self.value(Some(((), self.at + usize::from(is_dash)))).is_some()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn integer(&mut self, is_signed: bool) -> Option<i128> {
        let (line, at) = (self.bytes(), self.at);
        let is_negative = is_signed && byte_at(line, at) == b'-';
        let scanned = scan_digits(line, at + usize::from(is_negative));
        if scanned.is_none() && !self.may_start_integer() {
            self.fail();
            return None;
        }
        self.value(scanned)
            .map(|magnitude| if is_negative { -i128::from(magnitude) } else { magnitude.into() })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn may_start_integer(&self) -> bool {
        matches!(byte_at(self.bytes(), self.at), b'+' | b'-' | b'0'..=b'9')
    }

    /// Steps over one more group of thousands.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_group(&mut self, number: &mut Option<i128>) -> bool {
        let Some(number) = number else { return false };
        let (line, is_negative) = (self.bytes(), *number < 0);
        let group = has_next_group(line, self.start + usize::from(is_negative)..self.at)
            .then(|| &line[self.at + 1..self.at + 4]);
        let (Some(group), Ok(so_far)) = (group, u64::try_from(number.unsigned_abs())) else {
            return false;
        };
        let magnitude = 1000 * i128::from(so_far)
            + i128::from(group.iter().fold(0, |sum, digit| 10 * sum + u16::from(digit & 15)));
        (*number, self.at) = (if is_negative { -magnitude } else { magnitude }, self.at + 4);
        true
    }

    /// Steps over a list of integers, if each is a `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn integers<T: Primitive>(&mut self, is_signed: bool, separator: &[u8]) -> Option<Vec<T>> {
        // Through a buffer, so that most lists are allocated once, and at their size.
        let (mut items, mut buffer, mut count, start) =
            (Vec::new(), [T::default(); 32], 1, self.at);
        buffer[0] = self.integer(is_signed)?.try_into().ok()?;
        let mut end = self.at;
        while self.take(separator) {
            let Some(number) = self.integer(is_signed) else {
                (!self.may_start_integer()).then_some(())?;
                break;
            };
            if count == buffer.len() {
                items.extend_from_slice(&buffer);
                count = 0;
            }
            (buffer[count], count) = (number.try_into().ok()?, count + 1);
            end = self.at;
        }
        (self.start, self.at) = (start, end);
        items.extend_from_slice(&buffer[..count]);
        Some(items)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn float(&mut self) -> Option<f64> {
        self.value(float::scan(self.bytes(), self.at))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn narrow_float(&mut self) -> Option<f32> {
        self.float().filter(|_| self.at - self.start <= float::MAX_NARROW).map(|wide| wide as f32)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn ip(&mut self) -> Option<IpAddr> {
        self.value(ip::scan(self.bytes(), self.at))
    }

    #[cfg(feature = "time")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn stamp(&mut self, kind: TimeKind, layout: &Layout) -> Option<Stamp<'static>> {
        self.value(layout.scan(kind, self.bytes(), self.at))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn word(&mut self) -> Option<()> {
        let end = find(self.bytes(), self.at, &[Start::Blank]);
        let is_whole = matches!(self.bytes().get(end), None | Some(b' ' | b'\t' | b'\r' | b'\n'));
        self.value((is_whole && end > self.at).then_some(((), end)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn quoted(&mut self, quote: u8) -> Option<()> {
        let (line, at) = (self.bytes(), self.at);
        let stop = (byte_at(line, at) == quote)
            .then(|| find(line, at + 1, &[Start::Byte(quote), Start::Byte(b'\\')]));
        let end = stop.and_then(|stop| {
            if byte_at(line, stop) == quote { Some(stop + 1) } else { quoted_end(line, at, quote) }
        });
        self.value(end.map(|end| ((), end)))
    }

    /// Steps over a value of any type.
    #[inline]
    pub fn shape(&mut self, ty: &SharedType) -> Option<()> {
        self.value(ty.first_end(self.bytes(), self.at).map(|end| ((), end)))
    }

    /// Steps over pairs that end the line.
    #[inline]
    pub fn last_pairs(&mut self) -> Option<Vec<Pair<'l>>> {
        let pairs = self.line.get(self.at..).and_then(read_logfmt);
        self.value(pairs.map(|pairs| (pairs, self.line.len())))
    }
}
