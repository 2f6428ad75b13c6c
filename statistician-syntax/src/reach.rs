//! Finds rules that can never win, because an earlier rule takes every line that they fit.
//!
//! Only certain cases are reported: a rule that this passes may still be unreachable.

use std::collections::HashMap;

use crate::rule::{Placeholder, Rule, TokenKind};
use crate::types::FieldType;

/// Beyond these sizes a rule is only compared for equality.
const MAX_SPELLINGS: usize = 64;
const MAX_ATOMS: usize = 1024;

/// A rule in its place in the order of trial.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'r> {
    /// The rule, with its kind's types.
    pub rule: &'r Rule,
    /// Set where code that cannot be seen from here may refuse a value. Such rules only hide
    /// identical rules with the same number.
    pub converter: Option<usize>,
}

/// Pairs of indexes: a rule that is unreachable, and the earlier rule that makes it so.
pub fn unreachable(entries: &[Entry<'_>]) -> Vec<(usize, usize)> {
    let outlines: Vec<Outline<'_>> = entries.iter().map(|entry| Outline::new(entry.rule)).collect();
    let mut first_of_form = HashMap::new();
    let mut found = Vec::new();
    for (later, entry) in entries.iter().enumerate() {
        let twin = *first_of_form.entry(form(entry)).or_insert(later);
        let covers = |earlier: &usize| {
            entries[*earlier].converter.is_none() && outlines[*earlier].covers(&outlines[later])
        };
        let hider = (0..twin).find(covers).or((twin < later).then_some(twin));
        found.extend(hider.map(|earlier| (later, earlier)));
    }
    found
}

/// Equal for rules that take the same lines in the same way.
fn form(entry: &Entry<'_>) -> String {
    let mut form = format!("{:?}", entry.converter);
    for token in &entry.rule.tokens {
        form += &match token.kind {
            TokenKind::Field(index) => {
                let Placeholder { name, ty, may_be_missing, .. } = &entry.rule.placeholders[index];
                // A dropped value is not converted, and a converter belongs to a name.
                let name = name.as_deref().map(|name| entry.converter.map(|_| name));
                format!("<{name:?}{may_be_missing}{ty}>")
            }
            ref other => format!("{other:?}"),
        };
    }
    form
}

#[derive(Clone, Copy)]
enum Atom<'r> {
    Char(char),
    Blanks,
    Field(&'r Placeholder),
}

impl Atom<'_> {
    /// Whether the atom takes at least one character of every line that it fits.
    fn is_solid(&self) -> bool {
        match self {
            Atom::Char(_) => true,
            Atom::Blanks => false,
            Atom::Field(field) => !field.may_be_missing && !matches!(field.ty, FieldType::Regex(_)),
        }
    }
}

struct Outline<'r> {
    /// The rule written out with every choice of optional parts. Empty where there are too many.
    spellings: Vec<Vec<Atom<'r>>>,
    /// A Bloom filter of the character pairs in every spelling. It dismisses most pairs of rules.
    pairs: [u64; 8],
}

impl<'r> Outline<'r> {
    fn new(rule: &'r Rule) -> Self {
        let spellings = spellings(rule).unwrap_or_default();
        let filters = spellings.iter().map(|atoms| pair_filter(atoms));
        let common = filters.reduce(|all, one| std::array::from_fn(|i| all[i] & one[i]));
        Self { spellings, pairs: common.unwrap_or_default() }
    }

    fn covers(&self, later: &Self) -> bool {
        let is_plain = self.spellings.len() == 1;
        self.pairs.iter().zip(&later.pairs).all(|(own, other)| own & !other == 0)
            && !later.spellings.is_empty()
            && (is_plain || self.spellings.iter().flatten().all(cannot_refuse))
            && later
                .spellings
                .iter()
                .all(|narrow| self.spellings.iter().any(|wide| spelling_covers(wide, narrow)))
    }
}

fn spellings(rule: &Rule) -> Option<Vec<Vec<Atom<'_>>>> {
    let mut done = Vec::new();
    let mut pending = vec![(0, Vec::new())];
    while let Some((start, mut atoms)) = pending.pop() {
        for token in &rule.tokens[start..] {
            match &token.kind {
                TokenKind::Literal(text) => atoms.extend(text.chars().map(Atom::Char)),
                TokenKind::Blanks => atoms.push(Atom::Blanks),
                TokenKind::Field(index) => atoms.push(Atom::Field(&rule.placeholders[*index])),
                TokenKind::Open { close } => pending.push((*close, atoms.clone())),
                TokenKind::Close => {}
            }
            if atoms.len() > MAX_ATOMS || done.len() + pending.len() >= MAX_SPELLINGS {
                return None;
            }
        }
        done.push(atoms);
    }
    Some(done)
}

fn pair_filter(atoms: &[Atom<'_>]) -> [u64; 8] {
    let mut filter = [0; 8];
    for pair in atoms.windows(2) {
        if let [Atom::Char(first), Atom::Char(second)] = *pair {
            let bit = (u32::from(first) << 8 ^ u32::from(second)).wrapping_mul(0x9e37_79b1) >> 23;
            filter[bit as usize / 64] |= 1 << (bit % 64);
        }
    }
    filter
}

fn cannot_refuse(atom: &Atom<'_>) -> bool {
    !matches!(atom, Atom::Field(field) if field.name.is_some() && !field.ty.is_text())
}

/// Whether `wide` takes every line that `narrow` takes.
fn spelling_covers(wide: &[Atom<'_>], narrow: &[Atom<'_>]) -> bool {
    // Blanks can only be empty at the end of the line, so whatever precedes a solid atom counts.
    let last_solid = narrow.iter().rposition(Atom::is_solid);
    let takes_text = |at: usize| match narrow[at] {
        Atom::Blanks => last_solid.is_some_and(|last| at < last),
        atom => atom.is_solid(),
    };
    // `reached[n]`: the atoms of `wide` so far can stand for the first `n` of `narrow`.
    let mut reached = vec![false; narrow.len() + 1];
    reached[0] = true;
    // Until a field of free length, both rules cut a line at the same places.
    let mut aligned = true;
    for (index, atom) in wide.iter().enumerate() {
        let mut next = vec![false; reached.len()];
        match atom {
            Atom::Field(field) if field.ty == FieldType::Text => {
                let (mut started, mut filled) = (false, false);
                for at in 0..next.len() {
                    started |= reached[at];
                    next[at] = filled || started && field.may_be_missing;
                    filled |= started && at < narrow.len() && takes_text(at);
                }
                aligned = false;
            }
            _ => {
                let is_field = matches!(atom, Atom::Field(_));
                aligned &= !is_field || ends_at_blank(atom, wide.get(index + 1));
                if !aligned && !cannot_refuse(atom) {
                    return false;
                }
                for (at, other) in narrow.iter().enumerate() {
                    next[at + 1] = reached[at] && atom_covers(atom, other);
                }
            }
        }
        if !next.contains(&true) {
            return false;
        }
        reached = next;
    }
    reached[narrow.len()]
}

/// Whether a field holds no blanks and is followed by one, so that it has only one cut.
fn ends_at_blank(field: &Atom<'_>, next: Option<&Atom<'_>>) -> bool {
    use FieldType::{Bool, F32, F64, Hex, Int, Ip, Word};
    matches!(next, None | Some(Atom::Blanks))
        && field.is_solid()
        && matches!(field, Atom::Field(f) if matches!(f.ty, Int(_) | F32 | F64 | Hex | Bool | Word | Ip))
}

fn atom_covers(wide: &Atom<'_>, narrow: &Atom<'_>) -> bool {
    match (wide, narrow) {
        (Atom::Char(wide), Atom::Char(narrow)) => wide == narrow,
        (Atom::Blanks, Atom::Blanks) => true,
        (Atom::Field(own), Atom::Field(other)) => {
            let holds = match (&own.ty, &other.ty) {
                (FieldType::Int(own), FieldType::Int(other)) => {
                    own.bounds().0 <= other.bounds().0 && own.bounds().1 >= other.bounds().1
                }
                (own, other) => own == other,
            };
            let converts_alike = cannot_refuse(wide) || other.name.is_some();
            holds && converts_alike && (own.may_be_missing || !other.may_be_missing)
        }
        _ => false,
    }
}
