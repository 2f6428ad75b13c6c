//! The rules and phrases of a book, rewritten where the derive would refuse them or read them otherwise.

use std::collections::{BTreeMap, HashSet};

use statistician_syntax::spelling::pascal_case;
use statistician_syntax::{Dialect, ParsedField, ParsedKind, Phrases};

use crate::suggest::names::RESERVED;

/// The types that a module defines or uses by a bare name.
const TAKEN: [&str; 10] =
    ["Entry", "Event", "Option", "Reportable", "Result", "Row", "Self", "String", "Vec", "From"];

#[derive(Clone, Default)]
pub(super) struct Rules {
    /// The texts of each kind.
    pub kinds: Vec<Vec<String>>,
    /// Each name with its text.
    pub phrases: Vec<(String, String)>,
    pub is_multiline: bool,
}

impl Rules {
    pub fn parse(&self) -> Vec<ParsedKind> {
        let dialect = Dialect { is_multiline: self.is_multiline, ..Dialect::RUNTIME };
        let mut phrases = Phrases::default();
        self.phrases.iter().for_each(|(name, text)| _ = phrases.define(name, text));
        let parse = |texts: &Vec<String>| {
            ParsedKind::parse_with(
                &mut texts.iter().map(String::as_str),
                dialect,
                &phrases,
                &|_| None,
            )
            .0
        };
        self.kinds.iter().map(parse).collect()
    }

    /// The phrases that these texts use, and those that they use in turn.
    pub fn phrases_of<'t>(
        &'t self,
        texts: impl Iterator<Item = &'t String>,
    ) -> Vec<&'t (String, String)> {
        let by_name: BTreeMap<_, _> = self.phrases.iter().map(|it| (&*it.0, &it.1)).collect();
        let (mut unread, mut used): (Vec<_>, _) = (texts.collect(), HashSet::new());
        while let Some(text) = unread.pop() {
            let names = references(text).map(|at| &text[at]).filter(|name| used.insert(*name));
            unread.extend(names.filter_map(|name| by_name.get(name)));
        }
        self.phrases.iter().filter(|phrase| used.contains(&*phrase.0)).collect()
    }

    /// A phrase gives its name to a struct, so it must not clash with another type.
    pub fn rename_phrases(&mut self) {
        let mut taken: HashSet<String> = TAKEN.map(String::from).into();
        let names: HashSet<String> = self.phrases.iter().map(|phrase| phrase.0.clone()).collect();
        let mut renamed = BTreeMap::new();
        for (name, _) in &mut self.phrases {
            let others =
                (2..).map(|number| format!("{name}{number}")).filter(|it| !names.contains(it));
            let mut all = [name.clone()].into_iter().chain(others);
            let free = all.find(|it| taken.insert(pascal_case(it))).unwrap_or_default();
            renamed.insert(std::mem::replace(name, free.clone()), free);
        }
        for text in
            self.kinds.iter_mut().flatten().chain(self.phrases.iter_mut().map(|it| &mut it.1))
        {
            for at in references(text).collect::<Vec<_>>().into_iter().rev() {
                renamed
                    .get(&text[at.clone()])
                    .into_iter()
                    .for_each(|name| text.replace_range(at.clone(), name));
            }
        }
    }

    /// Renames the fields that Rust reserves, and makes each `char` take exactly one character.
    pub fn rewrite_placeholders(&mut self) {
        let kinds = self.parse();
        let mut all: Vec<(Option<usize>, &ParsedKind)> =
            kinds.iter().enumerate().map(|it| (Some(it.0), it.1)).collect();
        let mut names = HashSet::new();
        for field in kinds.iter().flat_map(|kind| all_fields(&kind.fields)) {
            names.insert(&*field.name);
            all.extend(field.items.as_deref().map(|items| (None, items)));
        }
        // By the kind and the rule, or else the phrase, and then from the last place to the first.
        let mut edits = BTreeMap::new();
        for (kind, parsed) in all {
            for (index, rule) in parsed.rules.iter().enumerate() {
                for placeholder in &rule.placeholders {
                    let (text, span) = rule.source(&placeholder.span);
                    let owner = match rule.phrase_at(placeholder.span.start) {
                        Some(name) => Err(name),
                        None => Ok((kind.unwrap_or_default(), index)),
                    };
                    let is_char = placeholder.is_typed
                        && placeholder.mark.is_none()
                        && placeholder.ty.name() == "char";
                    let new = rewritten(&text[span.clone()], is_char, &names);
                    edits.insert((owner, std::cmp::Reverse(span.start)), (span.end, new));
                }
            }
        }
        for (kind, parsed) in self.kinds.iter_mut().zip(&kinds) {
            *kind = parsed.rules.iter().map(|rule| rule.text.clone()).collect();
        }
        for ((owner, start), (end, new)) in edits {
            let text = match owner {
                Ok((kind, rule)) => self.kinds[kind].get_mut(rule),
                Err(name) => self.phrases.iter_mut().find(|it| it.0 == name).map(|it| &mut it.1),
            };
            text.into_iter().for_each(|text| text.replace_range(start.0..end, &new));
        }
    }
}

/// The name that a field has in Rust, among these others.
pub(super) fn allowed(name: &str, names: &HashSet<&str>) -> String {
    let mut allowed = name.to_owned();
    while RESERVED.contains(&&*allowed) || allowed != name && names.contains(&*allowed) {
        allowed.push('_');
    }
    allowed
}

fn rewritten(placeholder: &str, is_char: bool, names: &HashSet<&str>) -> String {
    let (name, rest) = placeholder[1..].split_at(name_length(&placeholder[1..]));
    // The derive cuts a `char` as text, where a book takes exactly one character.
    let rest = if is_char { rest.replacen("char", "/(?s)./", 1) } else { rest.into() };
    format!("<{}{rest}", allowed(name, names))
}

fn name_length(text: &str) -> usize {
    text.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(text.len())
}

/// Where the names in `<@name>` and `<field:@name>` stand.
fn references(text: &str) -> impl Iterator<Item = std::ops::Range<usize>> {
    text.match_indices('@').filter_map(|(at, _)| {
        let (before, head) = text[..at].rsplit_once('<')?;
        let is_head = head.is_empty() || matches!(&head[name_length(head)..], ":" | "?:");
        let is_escaped = (before.len() - before.trim_end_matches('\\').len()) % 2 == 1;
        (is_head && !is_escaped).then(|| at + 1..at + 1 + name_length(&text[at + 1..]))
    })
}

/// These fields, and those of their records at any depth.
pub(super) fn all_fields(fields: &[ParsedField]) -> Vec<&ParsedField> {
    let mut all: Vec<_> = fields.iter().collect();
    let mut next = 0;
    while let Some(field) = all.get(next) {
        all.extend(field.inner_fields());
        next += 1;
    }
    all
}
