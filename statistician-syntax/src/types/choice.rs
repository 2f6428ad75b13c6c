//! `GET|PUT|turn on`.

use super::{FieldType, Parsed, Type, Written, bad_type};
use crate::caret;
use crate::rule_text::RuleText;

struct Choice {
    written: String,
    texts: Vec<RuleText>,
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
    } else if !is_marked && branches.iter().all(|branch| FieldType::is_name(branch)) {
        let group: Vec<_> = branches.iter().map(|ty| format!("<a:{ty}>")).collect();
        let help = format!(
            "for a value of either type write a group, `<({})>`; for these very words start with a backslash, `<a:\\{text}>`",
            group.join("|")
        );
        Err(bad_type("a choice lists texts, but these are all names of types", help, text))
    } else {
        let texts = branches.into_iter().map(RuleText::choice).collect();
        Ok(FieldType::new(Choice { written: text.into(), texts }))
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

    fn description(&self) -> String {
        caret::one_of(self.texts.iter().map(|text| caret::quote(&text.plain())).collect())
    }
}
