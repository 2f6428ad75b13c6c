//! Compiles the rules of a derived type on first use.

use std::fmt;

use once_cell::sync::OnceCell;
use statistician_syntax::{self as syntax, Dialect, FieldType};

use crate::matcher::CompiledRule;
use crate::rules::RuleSet;

/// The rules of a struct or a variant, which the derive has checked.
#[derive(Debug)]
pub struct KindSource {
    pub name: &'static str,
    pub rules: &'static [&'static str],
    /// The fields whose declared type gives their shape, with that type's name in rules.
    pub shapes: &'static [(&'static str, &'static str)],
}

/// Where some of a type's rules come from.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    Own(&'static KindSource),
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
        let key = || {
            parts.iter().filter_map(|part| match part {
                Part::Own(_) => None,
                Part::Of(rules) => Some(std::ptr::from_ref(*rules).addr()),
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
    let rules = parts.iter().flat_map(|part| match part {
        Part::Of(rules) => rules.compiled().to_vec(),
        Part::Own(source) => {
            let declared = |name: &str| {
                source
                    .shapes
                    .iter()
                    .find(|shape| shape.0 == name)
                    .and_then(|shape| FieldType::named(shape.1))
            };
            CompiledRule::all_of(
                Some(source.name),
                syntax::Kind::parse(source.rules.iter().copied(), Dialect::Derive, declared).0,
            )
        }
    });
    RuleSet::of(rules.collect())
}
