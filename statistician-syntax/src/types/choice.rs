//! `GET|PUT|turn on`.

use super::{Parsed, SharedType, Type, Written, bad_type};
use crate::caret;
use crate::rule_text::RuleText;
use crate::shape::starts_with;

/// Among more texts than this, the scanner is quicker than trying each.
const MAX_WORDS: usize = 16;

struct Choice {
    written: String,
    texts: Vec<RuleText>,
    /// The texts before the first that has a blank, which need no scanner.
    words: Vec<String>,
}

pub(super) fn parse(written: &Written<'_>) -> Parsed {
    let (text, is_marked) = (written.text, written.text.starts_with('\\'));
    // The mark is dropped, unless it is the start of an escape.
    let unmarked = text
        .strip_prefix('\\')
        .filter(|rest| !rest.starts_with(['[', ']', '<', '>', '\\', '|', ' ']));
    let branches = split_at_bars(unmarked.unwrap_or(text));
    if branches.len() == 1 && !is_marked {
        return None;
    }
    Some(if branches.contains(&"") {
        Err(bad_type(
            "a choice has an empty branch",
            "to make the field optional, put it in `[...]`",
            text,
        ))
    } else if !is_marked && branches.iter().all(|branch| SharedType::is_name(branch)) {
        let group: Vec<_> = branches.iter().map(|ty| format!("<a:{ty}>")).collect();
        let help = format!(
            "for a value of either type write a group, `<({})>`; for these very words start with a backslash, `<a:\\{text}>`",
            group.join("|")
        );
        Err(bad_type("a choice lists texts, but these are all names of types", help, text))
    } else {
        let texts: Vec<_> = branches.into_iter().map(RuleText::choice).collect();
        let plain = texts.iter().take(MAX_WORDS).map(RuleText::plain);
        let words = plain.take_while(|text| !text.contains([' ', '\n'])).collect();
        Ok(SharedType::new(Choice { written: text.into(), texts, words }))
    })
}

fn split_at_bars(text: &str) -> Vec<&str> {
    let mut is_escaped = false;
    let is_bar = |character| {
        let was_escaped = is_escaped;
        is_escaped = character == '\\' && !was_escaped;
        character == '|' && !was_escaped
    };
    text.split(is_bar).collect()
}

impl Type for Choice {
    fn name(&self) -> String {
        self.written.clone()
    }

    fn regex(&self) -> String {
        let branches: Vec<_> = self.texts.iter().map(RuleText::regex).collect();
        format!("(?:{})", branches.join("|"))
    }

    fn scan(&self, line: &[u8], at: usize) -> Option<usize> {
        let word = self.words.iter().find(|word| starts_with(line, at, word.as_bytes()))?;
        Some(at + word.len())
    }

    fn description(&self) -> String {
        caret::one_of(self.texts.iter().map(|text| caret::quote(&text.plain())).collect())
    }
}
