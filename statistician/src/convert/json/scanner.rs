//! Checks a JSON text and finds the wanted keys in one pass. What is not wanted costs no allocation.
//!
//! It takes only what is surely valid, and gives `None` for the rest, such as a very deep text or half
//! a surrogate pair. serde_json then decides, so the same texts are taken either way.

use std::borrow::Cow;

use statistician_syntax::value::keep_last_values;

use crate::schema::Value;

const MAX_DEPTH: u32 = 24;
/// A number of so many digits fits an `i128`, and any with fewer fits a float.
const MAX_DIGITS: usize = 38;

/// The parts of a value that a reader looks at.
#[derive(Clone, Debug)]
pub(crate) enum Wanted {
    All,
    /// Of an object, only these keys. The number has a bit for the length of each.
    #[cfg_attr(not(feature = "query"), expect(dead_code))]
    Keys(Vec<(Box<str>, Wanted)>, u64),
}

type Entries<'l> = Vec<(Cow<'l, str>, Value<'l>)>;

#[cfg(feature = "query")]
impl Wanted {
    pub const NOTHING: Self = Self::Keys(Vec::new(), 0);

    /// Adds a path, or else the whole value. Each dot may be part of a key, or lead into an object.
    pub fn add(&mut self, path: Option<&str>) {
        const MAX_DOTS: usize = 6;
        let Some(path) = path.filter(|path| path.matches('.').count() <= MAX_DOTS) else {
            return *self = Self::All;
        };
        let Self::Keys(keys, lengths) = self else { return };
        let cuts = path.match_indices('.').map(|(at, _)| (&path[..at], Some(&path[at + 1..])));
        for (key, rest) in cuts.chain([(path, None)]) {
            let place = keys.iter().position(|known| *known.0 == *key).unwrap_or(keys.len());
            keys.extend((place == keys.len()).then(|| (key.into(), Self::NOTHING)));
            keys[place].1.add(rest);
            *lengths |= 1 << (key.len() % 64);
        }
    }
}

/// Puts the value of a text in `place`, whose memory it uses again.
#[inline]
pub(crate) fn scan<'l>(text: &'l str, wanted: &Wanted, place: &mut Value<'l>) -> Option<()> {
    let scanner = Scanner { text, bytes: text.as_bytes() };
    let mut entries =
        if let Value::Map(entries) = place { std::mem::take(entries) } else { Vec::new() };
    entries.clear();
    let end = scanner.object(0, wanted, 1, &mut entries);
    *place = Value::Map(entries);
    (end? == text.len()).then_some(())
}

/// Each method is given where something starts, and gives where it ends.
#[derive(Clone, Copy)]
struct Scanner<'l> {
    text: &'l str,
    bytes: &'l [u8],
}

impl<'l> Scanner<'l> {
    /// The next byte that is no blank, and its place.
    #[inline(always)]
    fn next(self, mut at: usize) -> Option<(u8, usize)> {
        loop {
            match *self.bytes.get(at)? {
                b' ' | b'\t' | b'\n' | b'\r' => at += 1,
                byte => return Some((byte, at)),
            }
        }
    }

    #[inline(always)]
    fn after(self, expected: u8, at: usize) -> Option<usize> {
        if self.bytes.get(at) == Some(&expected) {
            return Some(at + 1);
        }
        self.next(at).filter(|found| found.0 == expected).map(|found| found.1 + 1)
    }

    /// Calls `item` on each item between an opening bracket and `close`.
    #[inline(always)]
    fn items(
        self,
        start: usize,
        close: u8,
        depth: u32,
        mut item: impl FnMut(usize) -> Option<usize>,
    ) -> Option<usize> {
        let (first, mut at) = self.next(start).filter(|_| depth <= MAX_DEPTH)?;
        if first == close {
            return Some(at + 1);
        }
        loop {
            match self.next(item(at)?)? {
                (b',', comma) => at = comma + 1,
                (byte, end) => return (byte == close).then_some(end + 1),
            }
        }
    }

    fn object(
        self,
        start: usize,
        wanted: &Wanted,
        depth: u32,
        entries: &mut Entries<'l>,
    ) -> Option<usize> {
        let member = |at: usize| {
            let (key, end) = self.string(self.after(b'"', at)?)?;
            let start = self.after(b':', end)?;
            let inner = match wanted {
                Wanted::All => Some(wanted),
                Wanted::Keys(_, lengths) if lengths & (1 << (key.len() % 64)) == 0 => None,
                Wanted::Keys(keys, _) => keys.iter().find(|known| *known.0 == *key).map(|it| &it.1),
            };
            let Some(inner) = inner else { return self.skip(start, depth) };
            let (value, end) = self.value(start, inner, depth)?;
            entries.push((key, value));
            Some(end)
        };
        let end = self.items(self.after(b'{', start)?, b'}', depth, member)?;
        if entries.len() > 1 {
            keep_last_values(entries);
        }
        Some(end)
    }

    #[inline(always)]
    fn value(self, at: usize, wanted: &Wanted, depth: u32) -> Option<(Value<'l>, usize)> {
        let (first, at) = self.next(at)?;
        match first {
            b'"' => self.string(at + 1).map(|(text, end)| (Value::Text(text), end)),
            b'{' => {
                let mut entries = Vec::new();
                let end = self.object(at, wanted, depth + 1, &mut entries)?;
                Some((Value::Map(entries), end))
            }
            b'[' => self.array(at, depth + 1),
            b't' => Some((true.into(), self.word(at, "true")?)),
            b'f' => Some((false.into(), self.word(at, "false")?)),
            b'n' => Some((Value::Null, self.word(at, "null")?)),
            _ => {
                let (end, is_whole) = self.number(at)?;
                let text = &self.text[at..end];
                // serde_json reads `-0` as a float.
                let number = match is_whole && text != "-0" {
                    true => {
                        text.parse::<i64>().map(i128::from).or_else(|_| text.parse()).ok()?.into()
                    }
                    false => text.parse::<f64>().ok()?.into(),
                };
                Some((number, end))
            }
        }
    }

    fn array(self, start: usize, depth: u32) -> Option<(Value<'l>, usize)> {
        let mut items = Vec::new();
        let item = |at: usize| {
            self.value(at, &Wanted::All, depth).map(|(value, end)| (items.push(value), end).1)
        };
        let end = self.items(start + 1, b']', depth, item)?;
        Some((Value::List(items), end))
    }

    #[inline(always)]
    fn skip(self, at: usize, depth: u32) -> Option<usize> {
        match self.next(at)? {
            (b'"', at) => self.string_end(at + 1).map(|found| found.0),
            (b'{' | b'[', at) => self.skip_nested(at, depth + 1),
            (b't', at) => self.word(at, "true"),
            (b'f', at) => self.word(at, "false"),
            (b'n', at) => self.word(at, "null"),
            (_, at) => self.number(at).map(|found| found.0),
        }
    }

    fn skip_nested(self, start: usize, depth: u32) -> Option<usize> {
        if self.bytes[start] == b'[' {
            return self.items(start + 1, b']', depth, |at| self.skip(at, depth));
        }
        self.items(start + 1, b'}', depth, |at| {
            let (end, _) = self.string_end(self.after(b'"', at)?)?;
            self.skip(self.after(b':', end)?, depth)
        })
    }

    #[inline(always)]
    fn word(self, at: usize, word: &str) -> Option<usize> {
        self.bytes[at..].starts_with(word.as_bytes()).then_some(at + word.len())
    }

    /// It also gives whether the number is whole.
    #[inline(always)]
    fn number(self, start: usize) -> Option<(usize, bool)> {
        let digits = |at: usize| {
            let count = self.bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
            (1..=MAX_DIGITS).contains(&count).then_some(at + count)
        };
        let first = start + usize::from(self.bytes[start] == b'-');
        let whole = digits(first).filter(|end| self.bytes[first] != b'0' || *end == first + 1)?;
        let mut end = if self.bytes.get(whole) == Some(&b'.') { digits(whole + 1)? } else { whole };
        if matches!(self.bytes.get(end), Some(b'e' | b'E')) {
            let exponent =
                end + 1 + usize::from(matches!(self.bytes.get(end + 1), Some(b'+' | b'-')));
            // A longer one may be out of range.
            end = digits(exponent).filter(|end| end - exponent <= 2)?;
        }
        Some((end, end == whole))
    }

    /// From after its opening quote.
    #[inline(always)]
    fn string(self, start: usize) -> Option<(Cow<'l, str>, usize)> {
        match self.string_end(start)? {
            (end, false) => Some((self.text.get(start..end - 1)?.into(), end)),
            (end, true) => Some((unescaped(&self.text[start - 1..end])?.into(), end)),
        }
    }

    /// It also gives whether the string has escapes.
    #[inline(always)]
    fn string_end(self, mut at: usize) -> Option<(usize, bool)> {
        let mut has_escapes = false;
        loop {
            at = self.next_special(at);
            match self.bytes.get(at..)? {
                [b'"', ..] => return Some((at + 1, has_escapes)),
                [b'\\', b'u', rest @ ..] if rest.get(..4)?.iter().all(u8::is_ascii_hexdigit) => {
                    at += 6
                }
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => at += 2,
                _ => return None,
            }
            has_escapes = true;
        }
    }

    /// The place of the next quote, backslash or control character, eight bytes at a time.
    #[inline(always)]
    fn next_special(self, mut at: usize) -> usize {
        const ONES: u64 = u64::MAX / 0xff;
        while let Some(chunk) = self.bytes.get(at..).and_then(<[u8]>::first_chunk) {
            let word = u64::from_le_bytes(*chunk);
            // With one bit flipped, a quote sorts right after the control characters.
            let low = (word ^ (ONES * 0x02)).wrapping_sub(ONES * 0x21);
            let backslashes = (word ^ (ONES * u64::from(b'\\'))).wrapping_sub(ONES);
            match (low | backslashes) & !word & (ONES * 0x80) {
                0 => at += 8,
                found => return at + found.trailing_zeros() as usize / 8,
            }
        }
        let rest = self.bytes.get(at..).unwrap_or_default();
        at + rest.iter().take_while(|byte| !matches!(byte, b'"' | b'\\' | ..b' ')).count()
    }
}

#[cold]
fn unescaped(quoted: &str) -> Option<String> {
    serde_json::from_str(quoted).ok()
}
