//! Values from text that already has a number's shape. The derive checks examples with these.

use std::borrow::Cow;
use std::ops::Range;
use std::str::FromStr;

use crate::types::IntType;

/// A whole number of any of Rust's integer types.
#[derive(Clone, Copy, Debug)]
pub struct Whole {
    /// Whether it was written with a `-`.
    pub negative: bool,
    /// Its distance from zero.
    pub magnitude: u128,
}

impl Whole {
    /// Reads a sign, digits and grouping commas. `None` where no integer type holds the number.
    pub fn decimal(text: &[u8]) -> Option<Self> {
        let mut digits = text.iter().filter(|byte| **byte >= b'0').map(|byte| byte - b'0');
        // Nineteen digits cannot overflow 64 bits, which spares most numbers the checks.
        let magnitude = if text.len() <= 19 {
            digits.fold(0, |sum: u64, digit| sum * 10 + u64::from(digit)).into()
        } else {
            digits.try_fold(0, |sum: u128, digit| sum.checked_mul(10)?.checked_add(digit.into()))?
        };
        Some(Self { negative: text.first() == Some(&b'-'), magnitude })
    }

    /// As [`decimal`](Self::decimal), for `line[place]`. Up to eight plain digits take no loop.
    #[inline(always)]
    pub fn decimal_in(line: &[u8], place: Range<usize>) -> Option<Self> {
        const ZEROS: u64 = u64::from_le_bytes(*b"00000000");
        if let (1..=8, Some(word)) = (place.len(), line.get(..place.end)?.last_chunk()) {
            // What precedes the number is masked to leading zeros.
            let digits = (u64::from_le_bytes(*word) ^ ZEROS) & (u64::MAX << (64 - 8 * place.len()));
            if digits & ZEROS == 0 {
                let pairs = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
                let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
                let magnitude = fours.wrapping_mul(10_000).wrapping_add(fours >> 32) as u32;
                return Some(Self { negative: false, magnitude: magnitude.into() });
            }
        }
        Self::decimal(line.get(place)?)
    }

    /// Reads hexadecimal digits, with or without `0x`.
    pub fn hex(text: &str) -> Option<Self> {
        let digits = text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text);
        let magnitude = u128::from_str_radix(digits, 16).ok()?;
        Some(Self { negative: false, magnitude })
    }

    /// Whether `int` holds the number.
    #[inline]
    pub fn fits(self, int: IntType) -> bool {
        let (min, max) = int.bounds();
        self.magnitude <= if self.negative { min.unsigned_abs() } else { max }
    }

    /// The number as a `T`, if that holds it.
    #[inline]
    pub fn to<T: TryFrom<u128> + TryFrom<i128>>(self) -> Option<T> {
        if self.negative {
            T::try_from(0_i128.checked_sub_unsigned(self.magnitude)?).ok()
        } else {
            T::try_from(self.magnitude).ok()
        }
    }
}

/// Drops grouping commas.
pub fn ungrouped(text: &str) -> Cow<'_, str> {
    if text.contains(',') { text.replace(',', "").into() } else { text.into() }
}

/// Reads a float. `None` where it overflows `T`.
pub fn float<T: FromStr + Into<f64> + Copy>(text: &str) -> Option<T> {
    // On the stack, so that reading `1,200.5` allocates nothing.
    let mut plain = [0; 64];
    let value: T = if text.len() <= plain.len() && text.contains(',') {
        let digits = text.bytes().filter(|byte| *byte != b',');
        let length = plain.iter_mut().zip(digits).map(|(slot, byte)| *slot = byte).count();
        str::from_utf8(&plain[..length]).ok()?.parse().ok()?
    } else {
        ungrouped(text).parse().ok()?
    };
    value.into().is_finite().then_some(value)
}
