//! Shrinks a regex that repeats large Unicode classes.
//!
//! `\w` has some 800 ranges, and the regex engine copies them all for each repeat in `\w{1,253}`.
//! But that regex only tells word characters from others. So each group of characters that it
//! cannot tell apart is replaced by one of them, both in its classes and in the text. They have the
//! same length in UTF-8, so every offset stays as it is.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::compile::{parse, printable};

/// A smaller regex compiles quickly as it is.
const LARGE: u64 = 10_000;
/// Roughly the ranges that are left of a class.
const COMPACT_RANGES: usize = 8;

/// A regex to compile in place of another.
#[derive(Debug)]
pub struct CompactRegex {
    /// It has the same groups.
    pub regex: String,
    /// The start of each range beyond ASCII, in order, with the character that replaces its own.
    replacements: Vec<(char, char)>,
}

impl CompactRegex {
    /// A small regex stays as it is.
    pub fn new(regex: String) -> Self {
        let Some(tree) = parse(&regex).filter(|tree| states(tree, usize::MAX) > LARGE) else {
            return Self { regex, replacements: Vec::new() };
        };
        let replacements = replacements(&tree);
        let kept = replacements.iter().map(|(_, kept)| ClassUnicodeRange::new(*kept, *kept));
        let mut kept = ClassUnicode::new(kept);
        kept.push(ClassUnicodeRange::new('\0', '\x7f'));
        Self { regex: narrowed(&tree, &kept).to_string(), replacements }
    }

    /// The text to give it in place of `text`.
    pub fn text<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if self.replacements.is_empty() || text.is_ascii() {
            return text.into();
        }
        let replaced = |own| match self.replacements.partition_point(|range| range.0 <= own) {
            0 => own,
            after => self.replacements[after - 1].1,
        };
        text.chars().map(replaced).collect()
    }
}

/// Roughly the size of the automaton of a regex, once that is compact.
pub(crate) fn compact_states(tree: &Hir) -> u64 {
    states(tree, COMPACT_RANGES)
}

fn states(tree: &Hir, most_ranges: usize) -> u64 {
    match tree.kind() {
        HirKind::Literal(literal) => literal.0.len() as u64,
        HirKind::Class(Class::Unicode(class)) => class.ranges().len().clamp(1, most_ranges) as u64,
        HirKind::Repetition(repetition) => {
            let copies = repetition.max.unwrap_or(repetition.min).max(1);
            states(&repetition.sub, most_ranges).saturating_mul(copies.into())
        }
        kind => kind.subs().iter().fold(1, |sum, sub| sum.saturating_add(states(sub, most_ranges))),
    }
}

fn replacements(tree: &Hir) -> Vec<(char, char)> {
    // A word boundary tells characters apart as `\w` does.
    let word = parse(r"\w").filter(|_| tree.properties().look_set().contains_word_unicode());
    let (mut classes, mut literals) = (Vec::new(), BTreeSet::new());
    let mut pending = Vec::from_iter(&word);
    pending.push(tree);
    while let Some(tree) = pending.pop() {
        match tree.kind() {
            HirKind::Literal(text) => literals.extend(String::from_utf8_lossy(&text.0).chars()),
            HirKind::Class(Class::Unicode(class)) if !classes.contains(&class) => {
                classes.push(class)
            }
            kind => pending.extend(kind.subs()),
        }
    }
    let mut starts = BTreeSet::from(['\u{80}', '\u{800}', '\u{10000}']);
    let mut cut_around = |first: char, last: char| {
        starts.insert(first);
        starts.extend((last..=char::MAX).nth(1));
    };
    literals.iter().for_each(|literal| cut_around(*literal, *literal));
    for class in &classes {
        class.iter().for_each(|range| cut_around(range.start(), range.end()));
    }
    let (mut first_of_group, mut replacements) = (HashMap::new(), Vec::new());
    for &start in starts.range('\u{80}'..) {
        let holds = |class: &&ClassUnicode| {
            let after = class.ranges().partition_point(|range| range.start() <= start);
            after > 0 && start <= class.ranges()[after - 1].end()
        };
        let group =
            (start.len_utf8(), literals.get(&start), Vec::from_iter(classes.iter().map(holds)));
        replacements.push((start, *first_of_group.entry(group).or_insert(start)));
    }
    replacements
}

/// The regex with only the `kept` characters in its classes.
fn narrowed(tree: &Hir, kept: &ClassUnicode) -> Hir {
    let each = |parts: &[Hir]| parts.iter().map(|part| narrowed(part, kept)).collect();
    match tree.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            let mut class = class.clone();
            class.intersect(kept);
            Hir::class(Class::Unicode(class))
        }
        HirKind::Repetition(repetition) => {
            printable(repetition.with(narrowed(&repetition.sub, kept)))
        }
        HirKind::Capture(group) => {
            let mut group = group.clone();
            *group.sub = narrowed(&group.sub, kept);
            Hir::capture(group)
        }
        HirKind::Concat(parts) => Hir::concat(each(parts)),
        HirKind::Alternation(branches) => Hir::alternation(each(branches)),
        HirKind::Empty
        | HirKind::Literal(_)
        | HirKind::Class(Class::Bytes(_))
        | HirKind::Look(_) => tree.clone(),
    }
}
