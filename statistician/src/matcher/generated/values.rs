//! Steps over typed values. Each goes to the first end of its shape, and fails where it is unsure.

use std::net::IpAddr;

use statistician_syntax::swar::byte_at;
use statistician_syntax::types::integer::{has_next_group, scan_varied_digits};
use statistician_syntax::types::pairs::read_logfmt;
use statistician_syntax::types::{float, ip, quoted_end};
use statistician_syntax::value::{Pair, Primitive};
use statistician_syntax::{SharedType, Span};
#[cfg(feature = "time")]
use statistician_syntax::{
    types::Layout,
    value::{Stamp, TimeKind},
};

use super::Cursor;
use crate::matcher::search::unpadded::{Start, find};

/// What an integer is scanned as, before it is narrowed to its field's type.
pub trait Wide: Copy + Into<i128> + TryFrom<i128> + TryFrom<u64> {
    const IS_SIGNED: bool;
}

impl Wide for u64 {
    const IS_SIGNED: bool = false;
}

impl Wide for i64 {
    const IS_SIGNED: bool = true;
}

/// The number whose digits are at `at`, after a `-`, and its end.
#[inline(never)]
fn negative<W: Wide>(line: &[u8], at: usize) -> Option<(W, usize)> {
    let (magnitude, end) = scan_varied_digits(line, at)?;
    W::try_from(-i128::from(magnitude)).ok().zip(Some(end))
}

/// The number at `span`, with the group of thousands that follows it, if one does.
#[inline(never)]
fn with_group(line: &[u8], span: Span, number: i128) -> Option<i128> {
    let group = has_next_group(line, span.start + usize::from(number < 0)..span.end)
        .then(|| &line[span.end + 1..span.end + 4])?;
    let group = group.iter().fold(0, |sum, digit| 10 * sum + i128::from(digit & 15));
    Some(1000 * number + number.signum() * group)
}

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
    pub fn integer<W: Wide>(&mut self) -> Option<W> {
        let (line, at) = (self.bytes(), self.at);
        let scanned = match scan_varied_digits(line, at) {
            Some((magnitude, end)) => W::try_from(magnitude).ok().zip(Some(end)),
            None if W::IS_SIGNED && byte_at(line, at) == b'-' => {
                std::hint::cold_path();
                negative(line, at + 1)
            }
            None => None,
        };
        if scanned.is_none() && !self.may_start_integer() {
            self.fail();
            return None;
        }
        self.value(scanned)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn may_start_integer(&self) -> bool {
        matches!(byte_at(self.bytes(), self.at), b'+' | b'-' | b'0'..=b'9')
    }

    /// Steps over one more group of thousands.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_group<W: Wide>(&mut self, number: &mut Option<W>) -> bool {
        if byte_at(self.bytes(), self.at) != b',' {
            return false;
        }
        // Few numbers have groups, and their code would take registers from all the others.
        std::hint::cold_path();
        let Some(grown) =
            number.and_then(|it| with_group(self.bytes(), self.start..self.at, it.into()))
        else {
            return false;
        };
        let Ok(grown) = W::try_from(grown) else { return false };
        (*number, self.at) = (Some(grown), self.at + 4);
        true
    }

    /// Steps over a list of integers, if each is a `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn integers<W: Wide, T: Primitive + TryFrom<W>>(
        &mut self,
        separator: &[u8],
    ) -> Option<Vec<T>> {
        // Through a buffer, so that most lists are allocated once, and at their size.
        let (mut items, mut buffer, mut count, start) =
            (Vec::new(), [T::default(); 32], 1, self.at);
        buffer[0] = self.integer::<W>()?.try_into().ok()?;
        let mut end = self.at;
        while self.take(separator) {
            let Some(number) = self.integer::<W>() else {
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
