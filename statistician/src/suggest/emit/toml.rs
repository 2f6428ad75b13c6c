//! A draft as a rule book.

use statistician_syntax::caret::is_unprintable;

use super::{Draft, NewKind};
use crate::book::{Framing, Outline};

impl Draft {
    /// The rule book. That which was extended comes first, with its comments.
    pub fn to_toml(&self) -> String {
        let phrase = |(name, text): &(String, String)| format!("{name} = {}\n", string(text));
        let mut new = String::from(if self.phrases.is_empty() { "" } else { "\n[phrases]\n" });
        new.extend(self.phrases.iter().map(phrase).chain(self.kinds.iter().map(new_kind)));
        let has_new_envelope = self.base.as_ref().is_none_or(|book| book.envelope().is_none());
        let envelope = self
            .envelope
            .as_ref()
            .map_or(String::new(), |envelope| format!("envelope = {}\n", string(envelope)));
        let record = match &self.framing {
            Framing::Line => String::new(),
            Framing::Rules(rules) => format!("record = [{}]\n", list(rules)),
            named => format!("record = \"{}\"\n", named.name().unwrap_or_default()),
        };
        let kept = self.base.as_ref().and_then(|book| book.outline.toml.as_deref()).map(|text| {
            let end = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
            format!("{text}{end}{}{new}", if has_new_envelope { &envelope } else { "" })
        });
        // Tables cannot be appended to a book that lists its kinds inline.
        let mut kept = kept.into_iter().flat_map(|text| [text.clone(), format!("{record}{text}")]);
        let is_sound = |text: &String| {
            Outline::of_toml(text).is_ok_and(|it| it.within.is_some() || it.framing == self.framing)
        };
        let within = self.base.as_ref().and_then(|book| book.outline.within.as_ref());
        let head = within.map_or(record.clone(), |it| format!("within = {}\n", string(&it.text)));
        let rewritten = || format!("{head}{envelope}{}{new}", self.rewritten_kinds());
        kept.find(is_sound).unwrap_or_else(rewritten).trim_start_matches('\n').to_owned()
    }

    fn rewritten_kinds(&self) -> String {
        let kinds = self.base.iter().flat_map(|book| &book.outline.kinds);
        let write = |kind: &crate::book::KindOutline| {
            let [rules, examples] = [&kind.rules, &kind.examples]
                .map(|texts| texts.iter().map(|text| &*text.text).collect::<Vec<_>>());
            format!("\n{}", table(&kind.name.text, &rules, &examples))
        };
        kinds.map(write).collect()
    }
}

fn new_kind(kind: &NewKind) -> String {
    let example = kind.sample.example.as_ref().map(|example| &*example.0);
    format!("\n# {}\n{}", kind.sample.lines(), table(&kind.name, &[&kind.rule], example.as_slice()))
}

fn table(name: &str, rules: &[&str], examples: &[&str]) -> String {
    let examples = if examples.is_empty() {
        String::new()
    } else {
        format!("examples = [{}]\n", list(examples))
    };
    format!("[[kind]]\nname = {}\nrules = [{}]\n{examples}", escaped(name), list(rules))
}

fn list(texts: &[impl AsRef<str>]) -> String {
    texts.iter().map(|text| string(text.as_ref())).collect::<Vec<_>>().join(", ")
}

pub(in crate::suggest) fn key(name: &str) -> String {
    let is_bare = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_bare { name.into() } else { escaped(name) }
}

/// A literal string where that can hold the text, so that backslashes stay single.
pub(in crate::suggest) fn string(text: &str) -> String {
    match (text.contains(is_unprintable), text.contains('\'')) {
        (false, false) => format!("'{text}'"),
        (false, true)
            if !text.contains("''") && !text.ends_with('\'') && !text.starts_with('\'') =>
        {
            format!("'''{text}'''")
        }
        _ => escaped(text),
    }
}

/// Unlike a TOML writer, this also escapes the characters that only a terminal acts on.
fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        '\t' => r"\t".into(),
        _ if is_unprintable(character) => format!("\\u{:04X}", u32::from(character)),
        _ => character.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
