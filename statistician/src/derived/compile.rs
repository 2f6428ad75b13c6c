//! Compiles the rules of a derived type on first use.

use std::fmt;
use std::sync::Arc;

use once_cell::sync::OnceCell;
use statistician_syntax::{self as syntax, Declared, Dialect, Phrases, SharedType};

use crate::matcher::{CompiledRule, Roles};
use crate::rules::RuleSet;

/// The name and the text of each phrase of a type.
pub type PhraseTexts = &'static [(&'static str, &'static str)];

pub(super) fn define(texts: PhraseTexts) -> Phrases {
    let mut phrases = Phrases::default();
    for (name, text) in texts {
        phrases.define(name, text);
    }
    phrases
}

/// The rules of a struct or a variant, which the derive has checked.
#[derive(Debug)]
pub struct KindSource {
    pub name: &'static str,
    pub rules: &'static [&'static str],
    pub phrases: PhraseTexts,
    /// What the declarations of its fields add, with types by their names in rules.
    pub declared: &'static [(&'static str, Declared<&'static str>)],
    /// Whether its records may have several lines.
    pub is_multiline: bool,
    pub roles: Option<&'static Roles>,
}

/// Where some of a type's rules come from.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    Own(&'static KindSource),
    /// A field of the `Own` before it, and the rules of its type if that is an enum of words.
    Words(&'static str, Option<&'static RuleSet>),
    /// All the rules of another type.
    Of(&'static RuleSet),
}

/// The compiled rules of a type.
///
/// A `static` in generic code is shared by all its instantiations, so this is a list with one
/// entry for each choice of other types' rules.
#[derive(Default)]
pub struct RuleCache(OnceCell<Box<Entry>>);

struct Entry {
    /// The addresses of the rules of other types.
    key: Vec<usize>,
    rules: RuleSet,
    next: RuleCache,
}

impl RuleCache {
    pub const fn new() -> Self {
        Self(OnceCell::new())
    }

    /// For a type whose parts never differ.
    #[inline]
    pub fn fixed<const N: usize>(&'static self, parts: fn() -> [Part; N]) -> &'static RuleSet {
        match self.0.get() {
            Some(entry) => &entry.rules,
            None => self.get(&parts()),
        }
    }

    /// As [`fixed`](Self::fixed), for parts that are constants. It spares the build a closure.
    #[inline]
    pub fn own(&'static self, parts: &'static [Part]) -> &'static RuleSet {
        self.0.get().map_or_else(|| self.get(parts), |entry| &entry.rules)
    }

    pub fn get(&'static self, parts: &[Part]) -> &'static RuleSet {
        let address = |rules: &RuleSet| std::ptr::from_ref(rules).addr();
        let key = || {
            parts.iter().filter_map(|part| match *part {
                Part::Own(_) => None,
                Part::Words(_, rules) => Some(rules.map_or(0, address)),
                Part::Of(rules) => Some(address(rules)),
            })
        };
        let mut cache = self;
        loop {
            let new = || Entry { key: key().collect(), rules: compile(parts), next: Self::new() };
            let entry = cache.0.get_or_init(|| new().into());
            if key().eq(entry.key.iter().copied()) {
                return &entry.rules;
            }
            cache = &entry.next;
        }
    }
}

impl fmt::Debug for RuleCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RuleCache").finish_non_exhaustive()
    }
}

fn compile(parts: &[Part]) -> RuleSet {
    let mut rules = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        match part {
            Part::Of(other) => rules.extend_from_slice(other.compiled()),
            Part::Words(..) => {}
            Part::Own(source) => rules.append(&mut compile_own(source, &parts[index + 1..])),
        }
    }
    RuleSet::of(rules)
}

/// `later` are the parts that follow it.
fn compile_own(source: &KindSource, later: &[Part]) -> Vec<Arc<CompiledRule>> {
    let declared = |field: &syntax::ParsedField| {
        let written = source.declared.iter().find(|entry| entry.0 == field.name);
        words(later, &field.name).or_else(|| written?.1.try_map(|name| SharedType::named(name)))
    };
    let dialect = Dialect { is_multiline: source.is_multiline, ..Dialect::DERIVE };
    let (kind, _) = syntax::ParsedKind::parse_with(
        &mut source.rules.iter().copied(),
        dialect,
        &define(source.phrases),
        &declared,
    );
    CompiledRule::all_with(Some(source.name), kind, source.roles)
}

/// The shape that an enum of words gives a field, from the parts that follow the field's kind.
fn words(parts: &[Part], field: &str) -> Option<Declared<SharedType>> {
    let mut own = parts.iter().map_while(|part| {
        if let Part::Words(name, rules) = *part { Some((name, rules)) } else { None }
    });
    let rules = own.find(|entry| entry.0 == field)?.1?;
    Some(Declared::Words(syntax::words(&Vec::from_iter(
        rules.compiled().iter().map(|rule| rule.rule()),
    ))))
}
