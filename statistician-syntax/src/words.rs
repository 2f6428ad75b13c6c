//! The texts of an enum of words, as the type of a field.

use crate::caret;
use crate::rule::Rule;
use crate::sort;
use crate::translate;
use crate::types::{SharedType, Type};
use crate::value::ValueType;

struct Words {
    regex: String,
    texts: Vec<String>,
}

/// The type that takes what any of these rules does. They have no fields.
pub fn words(rules: &[&Rule]) -> SharedType {
    // A word in any case is a rule of one regex.
    let plain = |rule: &&Rule| match rule
        .text
        .strip_prefix("<_:/(?i)")
        .and_then(|rest| rest.strip_suffix("/>"))
    {
        Some(word) => caret::quote(word),
        None => caret::quote(&rule.text),
    };
    let texts: Vec<String> = rules.iter().map(plain).collect();
    // Longest first, or `turn` would take the start of `turn on`.
    let mut order: Vec<usize> = (0..rules.len()).collect();
    sort::by_key(&mut order, |index| std::cmp::Reverse(texts[*index].len()));
    let branch =
        |index: &usize| translate::sequence(&rules[*index].nodes, &rules[*index].placeholders);
    let branches: Vec<_> = order.iter().map(branch).collect();
    SharedType::new(Words { regex: format!("(?:{})", branches.join("|")), texts })
}

impl Type for Words {
    fn name(&self) -> String {
        "words".into()
    }

    fn regex(&self) -> String {
        self.regex.clone()
    }

    fn description(&self) -> String {
        caret::one_of(self.texts.clone())
    }

    fn value_type(&self) -> ValueType {
        ValueType::Rust(self.name())
    }
}
