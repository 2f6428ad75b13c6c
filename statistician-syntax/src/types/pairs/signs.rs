//! What stands between the parentheses of `pairs(...)`.

use crate::error::Error;
use crate::rule_text::{Piece, RuleText};
use crate::text::blanks_at;
use crate::types::bad_type;

pub(super) struct Pairs {
    pub written: String,
    /// With spaced keys it has no leading blanks, since those are then optional.
    pub sign: RuleText,
    /// The sign without its final blanks, as it stands before an empty value.
    pub bare_sign: RuleText,
    /// The same two, as they are written back.
    pub written_sign: String,
    pub empty_sign: String,
    /// The first character of the sign that is no blank.
    pub mark: char,
    pub separator: RuleText,
    /// The characters that no word of a bare key holds.
    pub not_in_keys: String,
    /// The same for the first 128, by their codes.
    ascii_not_in_keys: u128,
    pub has_spaced_keys: bool,
    pub has_spaced_values: bool,
}

impl Pairs {
    pub fn new(written: &str, arguments: Option<&str>) -> Result<Self, Error> {
        let (mut signs, mut has_spaced_keys, mut has_spaced_values) = (arguments, false, false);
        while let Some(all) = signs.filter(|all| !all.ends_with("...")) {
            let (rest, option) = all.rsplit_once(',').map_or((None, all), |it| (Some(it.0), it.1));
            match option.trim() {
                "spaced keys" => has_spaced_keys = true,
                "spaced values" => has_spaced_values = true,
                _ => break,
            }
            signs = rest;
        }
        let signs = signs.unwrap_or("k=v ...").strip_prefix('k');
        let parts = signs.and_then(|rest| rest.strip_suffix("...")?.split_once('v'));
        let Some((sign, separator)) = parts.filter(|it| !it.0.is_empty() && !it.1.is_empty())
        else {
            let help = "write `k`, the sign, `v`, the separator and `...`, as in `pairs(k: v, ...)`; \
                        `, spaced keys` or `, spaced values` may follow";
            return Err(bad_type("`pairs(...)` needs a sign and a separator", help, written));
        };
        let (mut sign, separator) = (RuleText::separator(sign), RuleText::separator(separator));
        let first_solid = |text: &RuleText| text.plain().chars().find(|c| !c.is_ascii_whitespace());
        let mark = first_solid(&sign);
        let is_unclear = mark.is_none() && (has_spaced_keys || has_spaced_values)
            || separator.0 == [Piece::Blanks] && has_spaced_keys && has_spaced_values;
        if is_unclear {
            let help = "blanks cannot also stand for the sign, or for the separator of both";
            return Err(bad_type("these keys and values cannot be told apart", help, written));
        }
        let bare = |sign: &RuleText| match &sign.0[..] {
            [rest @ .., Piece::Blanks] if !rest.is_empty() => RuleText(rest.to_vec()),
            _ => sign.clone(),
        };
        let (written_sign, empty_sign) = (sign.plain(), bare(&sign).plain());
        if has_spaced_keys && sign.0[0] == Piece::Blanks {
            sign.0.remove(0);
        }
        let not_in_keys: String =
            " \t\r\n\"".chars().chain(mark).chain(first_solid(&separator)).collect();
        Ok(Self {
            written: written.into(),
            bare_sign: bare(&sign),
            sign,
            written_sign,
            empty_sign,
            mark: mark.unwrap_or(' '),
            separator,
            ascii_not_in_keys: not_in_keys
                .bytes()
                .filter(u8::is_ascii)
                .fold(0, |set, byte| set | 1 << byte),
            not_in_keys,
            has_spaced_keys,
            has_spaced_values,
        })
    }

    pub fn is_logfmt(&self) -> bool {
        self.sign.0 == [Piece::Char('=')]
            && self.separator.0 == [Piece::Blanks]
            && !self.has_spaced_keys
            && !self.has_spaced_values
    }

    /// The end of the bare key at `start`.
    pub fn key_end(&self, text: &str, start: usize) -> usize {
        let ends_word = |character: char| match character.is_ascii() {
            true => self.ascii_not_in_keys >> u32::from(character) & 1 == 1,
            false => self.not_in_keys.contains(character),
        };
        let word_end =
            |from: usize| text[from..].find(ends_word).map_or(text.len(), |it| from + it);
        let mut end = word_end(start);
        while self.has_spaced_keys
            && end > start
            && let next = end + blanks_at(text.as_bytes(), end)
            && let further = word_end(next)
            && further > next
        {
            end = further;
        }
        end
    }
}

/// Whether a bare key is plain enough to end a spaced value. The address in `see /a?b=c` is not.
pub(super) fn is_name(key: &str) -> bool {
    key.chars().all(|character| character.is_alphanumeric() || "_.-[]() \t".contains(character))
}
