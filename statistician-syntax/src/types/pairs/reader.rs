//! Cuts pairs of any kind into their keys and values.

use std::borrow::Cow;

use super::escapes;
use super::signs::{Pairs, is_name};
use crate::text::blanks_at;
use crate::trim;
use crate::types::quoted::{quoted_end, unescaped};
use crate::value::{Invalid, Pair, keep_last_values};

pub(super) struct Reader<'p, 't> {
    pub signs: &'p Pairs,
    pub text: &'t str,
    /// Whether `'` may quote. It does only where it closes just before a sign or a separator.
    pub has_single_quotes: bool,
}

/// A key or a value, and where it ends.
type Cut<'t> = (Cow<'t, str>, usize);

impl<'t> Reader<'_, 't> {
    pub fn pairs(&self) -> Result<Vec<Pair<'t>>, Invalid> {
        let (text, mut pairs, mut start) = (self.text, Vec::with_capacity(8), 0);
        loop {
            let (key, key_end) = self.key(start);
            let (value, end) = self.value(key_end);
            pairs.push((key, value));
            start = match self.signs.separator.end(text, end) {
                _ if key_end == start => return Err(Invalid::at(start..end, "a pair has no key")),
                _ if end == text.len() => break,
                Some(next) => next,
                None => {
                    return Err(Invalid::at(start..text.len(), "the pairs cannot be told apart"));
                }
            };
        }
        keep_last_values(&mut pairs);
        Ok(pairs)
    }

    fn key(&self, start: usize) -> Cut<'t> {
        self.quoted(start).filter(|(_, end)| self.sign_start(*end).is_some()).unwrap_or_else(|| {
            let end = self.signs.key_end(self.text, start);
            (self.text[start..end].into(), end)
        })
    }

    /// Where the sign after a key starts, if it has one.
    fn sign_start(&self, key_end: usize) -> Option<usize> {
        let gap =
            if self.signs.has_spaced_keys { blanks_at(self.text.as_bytes(), key_end) } else { 0 };
        self.signs.bare_sign.end(self.text, key_end + gap).map(|_| key_end + gap)
    }

    /// The value after a key, and where it ends.
    fn value(&self, key_end: usize) -> (Option<Cow<'t, str>>, usize) {
        let Self { signs, text, .. } = *self;
        let Some(at) = self.sign_start(key_end) else { return (None, key_end) };
        let after_sign = signs.bare_sign.end(text, at).unwrap_or(at);
        let start = signs.sign.end(text, at).unwrap_or(after_sign);
        if start == after_sign && self.ends_value(start) {
            return (None, start);
        }
        let always_quotes = text[start..].starts_with('"') && !signs.has_spaced_values;
        if let Some((value, end)) =
            self.quoted(start).filter(|it| always_quotes || self.ends_value(it.1))
        {
            return (Some(value), end);
        }
        let mut from = start;
        let end = loop {
            match signs.separator.find(text, from) {
                Some(found) if self.ends_value(found.start) => break found.start,
                Some(found) => from = found.end,
                None => break text.len(),
            }
        };
        let value = match signs.has_spaced_values {
            true => escapes::spaced(trim(&text[start..end]), signs.mark),
            false => text[start..end].into(),
        };
        (Some(value).filter(|value| !value.is_empty()), end)
    }

    /// Whether the text ends here, or a separator follows. A spaced value needs a key after that.
    fn ends_value(&self, at: usize) -> bool {
        let starts_pair = |start: usize| {
            let (key, end) = self.key(start);
            let is_quoted = end - start > key.len();
            end > start && (is_quoted || is_name(&key)) && self.sign_start(end).is_some()
        };
        let next = self.signs.separator.end(self.text, at);
        at == self.text.len()
            || next.is_some_and(|next| !self.signs.has_spaced_values || starts_pair(next))
    }

    fn quoted(&self, start: usize) -> Option<Cut<'t>> {
        let quote = *self.text.as_bytes().get(start)?;
        if quote != b'"' && (quote != b'\'' || !self.has_single_quotes) {
            return None;
        }
        let end = quoted_end(self.text.as_bytes(), start, quote)?;
        let inner = &self.text[start + 1..end - 1];
        let text = match quote {
            b'"' => escapes::go(inner),
            _ if inner.contains('\\') => unescaped(inner, '\'').into(),
            _ => inner.into(),
        };
        Some((text, end))
    }
}
