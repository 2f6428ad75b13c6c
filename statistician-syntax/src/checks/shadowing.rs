//! Finds rules that can never win, because an earlier rule takes every line that they fit.
//!
//! Only certain cases are reported: a rule that this passes may still be unreachable.

use std::collections::HashMap;

use crate::ast::{Node, NodeKind, Placeholder};
use crate::properties::Properties;
use crate::rule::Rule;
use crate::sort;
use crate::types::Form;
use crate::value::ValueType;

/// Beyond these sizes a rule is only compared for equality.
const MAX_EXPANSIONS: usize = 64;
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
    let index = Index::new(entries);
    let mut first_of_signature = HashMap::new();
    let mut found = Vec::new();
    for (later, entry) in entries.iter().enumerate() {
        let Properties { keeps_start, keeps_end, .. } = entry.rule.properties;
        let signature = format!(
            "{:?} {} {}",
            entry.converter,
            u8::from(keeps_start) + 2 * u8::from(keeps_end),
            signature(entry, &entry.rule.nodes)
        );
        let twin = *first_of_signature.entry(signature).or_insert(later);
        let covers = |earlier: usize| {
            entries[earlier].converter.is_none() && outlines[earlier].covers(&outlines[later])
        };
        let candidates = index.candidates(&outlines[later]);
        match candidates.iter().find(|&&earlier| earlier < twin && covers(earlier)) {
            Some(&earlier) => found.push((later, earlier)),
            None if twin < later => found.push((later, twin)),
            None => {}
        }
    }
    found
}

/// The rules by the rarest stretch of their required words, which a rule that they hide has too.
struct Index<'r> {
    by_key: HashMap<&'r [u8], Vec<usize>>,
}

impl<'r> Index<'r> {
    const KEY: usize = 8;

    fn new(entries: &[Entry<'r>]) -> Self {
        let mut counts: HashMap<&[u8], usize> = HashMap::new();
        for entry in entries {
            for key in Self::keys(entry.rule) {
                *counts.entry(key).or_insert(0) += 1;
            }
        }
        let mut by_key: HashMap<_, Vec<_>> = HashMap::new();
        for (number, entry) in entries.iter().enumerate() {
            let keys = Self::keys(entry.rule).into_iter();
            let rarest = keys.min_by_key(|key| (counts[key], Self::KEY - key.len()));
            by_key.entry(rarest.unwrap_or_default()).or_default().push(number);
        }
        Self { by_key }
    }

    fn keys(rule: &'r Rule) -> Vec<&'r [u8]> {
        let mut keys = Vec::new();
        for word in rule.properties.required_words() {
            keys.extend(word.as_bytes().windows(word.len().clamp(1, Self::KEY)));
        }
        keys
    }

    /// The rules that may hide this one, in order.
    fn candidates(&self, later: &Outline<'_>) -> Vec<usize> {
        let Some(atoms) = later.expansions.first() else { return Vec::new() };
        let mut text = String::new();
        for atom in atoms {
            text.push(if let Atom::Char(character) = atom { *character } else { '\n' });
        }
        let with_key = |key: &[u8]| self.by_key.get(key).map_or(&[][..], Vec::as_slice);
        let mut rules = with_key(b"").to_vec();
        for word in text.split('\n') {
            for length in 1..=Self::KEY {
                for key in word.as_bytes().windows(length) {
                    rules.extend_from_slice(with_key(key));
                }
            }
        }
        sort::by_key(&mut rules, |rule| *rule);
        rules.dedup();
        rules
    }
}

/// Equal for rules that take the same lines in the same way.
fn signature(entry: &Entry<'_>, nodes: &[Node]) -> String {
    let of_node = |node: &Node| match &node.kind {
        NodeKind::Literal(text) => format!("{text:?}"),
        NodeKind::Blanks => " ".into(),
        NodeKind::LineBreak => "\n".into(),
        NodeKind::Field(index) => {
            let Placeholder { name, ty, may_be_missing, .. } = &entry.rule.placeholders[*index];
            // A dropped value is not converted, and a converter belongs to a name.
            let name = name.as_deref().map(|name| entry.converter.map(|_| name));
            format!("<{name:?}{may_be_missing}{ty} {} {:?}>", ty.regex(), ty.value_type())
        }
        // Only a converter could refuse one constant and take another.
        NodeKind::Mark(index) => {
            let Placeholder { name, mark, .. } = &entry.rule.placeholders[*index];
            entry.converter.map(|_| format!("<{name:?}{mark:?}>")).unwrap_or_default()
        }
        NodeKind::Alternatives(branches) => {
            let branches: Vec<_> = branches.iter().map(|branch| signature(entry, branch)).collect();
            format!("({})", branches.join("|"))
        }
    };
    nodes.iter().map(of_node).collect()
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
            Atom::Field(field) => {
                let may_be_empty =
                    matches!(field.ty.form(), Form::Pattern(_)) || field.ty.as_list().is_some();
                !field.may_be_missing && !may_be_empty
            }
        }
    }
}

struct Outline<'r> {
    /// The rule written out with every choice of optional parts. Empty where there are too many.
    expansions: Vec<Vec<Atom<'r>>>,
    /// A Bloom filter of the character pairs in every expansion. It dismisses most candidates.
    pairs: [u64; 8],
}

impl<'r> Outline<'r> {
    fn new(rule: &'r Rule) -> Self {
        // A rule that sees the blanks at an end is only compared for equality.
        let is_trimmed = !rule.properties.keeps_start && !rule.properties.keeps_end;
        let expansions =
            expand(rule, &rule.nodes, vec![Vec::new()]).filter(|_| is_trimmed).unwrap_or_default();
        let mut pairs = expansions.first().map_or([0; 8], |atoms| pair_filter(atoms));
        for atoms in expansions.iter().skip(1) {
            for (common, own) in pairs.iter_mut().zip(&pair_filter(atoms)) {
                *common &= own;
            }
        }
        Self { expansions, pairs }
    }

    fn covers(&self, later: &Self) -> bool {
        let is_plain = self.expansions.len() == 1;
        self.pairs.iter().zip(&later.pairs).all(|(own, other)| own & !other == 0)
            && !later.expansions.is_empty()
            && (is_plain || self.expansions.iter().all(|atoms| atoms.iter().all(cannot_refuse)))
            && later
                .expansions
                .iter()
                .all(|narrow| self.expansions.iter().any(|wide| expansion_covers(wide, narrow)))
    }
}

/// Each of `starts`, continued in every way that `nodes` allow.
fn expand<'r>(
    rule: &'r Rule,
    nodes: &[Node],
    mut starts: Vec<Vec<Atom<'r>>>,
) -> Option<Vec<Vec<Atom<'r>>>> {
    for node in nodes {
        let atoms = match &node.kind {
            NodeKind::Literal(text) => text.chars().map(Atom::Char).collect(),
            NodeKind::Blanks => vec![Atom::Blanks],
            NodeKind::Mark(_) => Vec::new(),
            // How it meets the blanks beside it is not worked out.
            NodeKind::LineBreak => return None,
            NodeKind::Field(index) => vec![Atom::Field(&rule.placeholders[*index])],
            NodeKind::Alternatives(branches) => {
                let before = std::mem::take(&mut starts);
                for branch in branches {
                    starts.append(&mut expand(rule, branch, before.clone())?);
                }
                Vec::new()
            }
        };
        for start in &mut starts {
            start.extend_from_slice(&atoms);
        }
        if starts.len() > MAX_EXPANSIONS || starts.iter().any(|start| start.len() > MAX_ATOMS) {
            return None;
        }
    }
    Some(starts)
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
    !matches!(atom, Atom::Field(field) if field.name.is_some() && !field.ty.is_infallible())
}

/// Whether `wide` takes every line that `narrow` takes.
fn expansion_covers(wide: &[Atom<'_>], narrow: &[Atom<'_>]) -> bool {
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
            Atom::Field(field) if field.ty.is_plain_text() => {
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
    matches!(next, None | Some(Atom::Blanks))
        && field.is_solid()
        && matches!(field, Atom::Field(f) if matches!(f.ty.form(), Form::Word | Form::Decimal { .. } | Form::Unbroken))
}

fn atom_covers(wide: &Atom<'_>, narrow: &Atom<'_>) -> bool {
    match (wide, narrow) {
        (Atom::Char(wide), Atom::Char(narrow)) => wide == narrow,
        (Atom::Blanks, Atom::Blanks) => true,
        (Atom::Field(own), Atom::Field(other)) => {
            let bounds = |field: &Placeholder| match (field.ty.form(), field.ty.value_type()) {
                (Form::Decimal { has_thousands }, ValueType::Integer(int)) => {
                    Some((int.bounds(), has_thousands))
                }
                _ => None,
            };
            let takes_sign = |field: &Placeholder| field.ty.has_shape("+1");
            let holds = own.ty == other.ty
                || bounds(own).zip(bounds(other)).is_some_and(|(own, other)| {
                    own.0.0 <= other.0.0 && own.0.1 >= other.0.1 && own.1 >= other.1
                }) && (takes_sign(own) || !takes_sign(other));
            let converts_alike = cannot_refuse(wide) || other.name.is_some();
            holds && converts_alike && (own.may_be_missing || !other.may_be_missing)
        }
        _ => false,
    }
}
