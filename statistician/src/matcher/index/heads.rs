//! A radix tree over the texts that rules start with.

use std::ops::Range;

use statistician_syntax::is_blank;

use crate::matcher::padded::Padded;
use crate::matcher::phrase::{Phrase, blanks_at};

/// Text beyond this does not tell rules apart, which bounds the depth of the tree.
const MAX_KEY: usize = 128;

/// A start of a line, with a space for each run of blanks, and the rule that has it.
type Key<'k> = (&'k [u8], usize);

#[derive(Debug, Default)]
pub(super) struct Heads {
    /// The root comes first.
    nodes: Vec<Node>,
    /// Each node's children by byte. Zero stands for none.
    children: Vec<u32>,
    /// Each node's rules, in order.
    rules: Vec<u32>,
}

#[derive(Debug, Default)]
struct Node {
    /// What all keys below have in common before they branch.
    label: Phrase,
    /// The byte that the first of `children` is for.
    lowest: u8,
    children: Range<usize>,
    /// The rules for a line that got this far: those of this node and of all above it.
    rules: Range<usize>,
}

impl Heads {
    pub fn new(mut keys: Vec<Key<'_>>) -> Self {
        for (key, _) in &mut keys {
            let cut = &key[..key.len().min(MAX_KEY)];
            *key = cut.strip_suffix(b" ").unwrap_or(cut);
        }
        keys.sort_unstable();
        let mut heads = Self::default();
        heads.add(&keys, 0, &[]);
        heads
    }

    /// Adds the node for sorted `keys` that agree in their first `depth` bytes.
    fn add(&mut self, keys: &[Key<'_>], depth: usize, above: &[u32]) -> u32 {
        let id = self.nodes.len();
        self.nodes.push(Node::default());
        // Every node repeats the rules above it. Where those are most of the work, stop branching.
        let is_leaf =
            keys.iter().all(|key| key.1 == keys[0].1) || above.len() > 64 + keys.len() / 16;
        let shared = if is_leaf { depth } else { shared_length(keys, depth) };
        let (own, below) =
            keys.split_at(keys.partition_point(|key| is_leaf || key.0.len() <= shared));
        let mut rules: Vec<u32> =
            own.iter().map(|key| key.1 as u32).chain(above.iter().copied()).collect();
        rules.sort_unstable();
        rules.dedup();
        self.nodes[id].rules = self.rules.len()..self.rules.len() + rules.len();
        self.rules.extend(&rules);
        if let (Some(first), Some(last)) = (below.first(), below.last()) {
            let (lowest, table) = (first.0[shared], self.children.len());
            self.children.resize(table + usize::from(last.0[shared] - lowest) + 1, 0);
            let node = &mut self.nodes[id];
            node.label = Phrase::with_runs(&first.0[depth..shared]);
            (node.lowest, node.children) = (lowest, table..self.children.len());
            for branch in below.chunk_by(|one, other| one.0[shared] == other.0[shared]) {
                let place = table + usize::from(branch[0].0[shared] - lowest);
                self.children[place] = self.add(branch, shared + 1, &rules);
            }
        }
        id as u32
    }

    /// The rules whose start the line may have, in order.
    #[inline(always)]
    pub fn rules(&self, line: Padded<'_>) -> &[u32] {
        let (mut node, mut at) = (&self.nodes[0], 0);
        while let Some((child, next)) = self.child(node, line, at) {
            (node, at) = (child, next);
        }
        &self.rules[node.rules.clone()]
    }

    #[inline(always)]
    fn child(&self, node: &Node, line: Padded<'_>, at: usize) -> Option<(&Node, usize)> {
        if node.children.is_empty() {
            return None;
        }
        let mut at = match node.label.bytes() {
            // Only blanks can move the place to branch at. The rules compare the rest anyway.
            label if !node.label.has_runs() => line.len().min(at + label.len()),
            _ => node.label.end(line, at, &mut 0)?,
        };
        let mut byte = line.byte(at);
        if byte <= b' ' {
            (at, byte) = past_padding(line.bytes(), at)?;
        }
        let place = node.children.start + usize::from(byte.wrapping_sub(node.lowest));
        let child = if place < node.children.end { self.children[place] } else { 0 };
        (child != 0).then(|| (&self.nodes[child as usize], at + 1))
    }
}

/// The place and the byte to branch on, where a run of blanks is one space at its last place.
#[inline(always)]
fn past_padding(line: &[u8], at: usize) -> Option<(usize, u8)> {
    match line[at..] {
        [b' ', next, ..] if next > b' ' && at > 0 && line[at - 1] > b' ' => Some((at, b' ')),
        _ => past_any_padding(line, at),
    }
}

#[cold]
fn past_any_padding(line: &[u8], at: usize) -> Option<(usize, u8)> {
    let after = at + blanks_at(line, at);
    // The rest of a run that a label has started on is skipped.
    if after == at || at > 0 && is_blank(line[at - 1]) {
        Some((after, *line.get(after)?))
    } else {
        Some((after - 1, b' '))
    }
}

/// The length of what sorted keys have in common.
fn shared_length(keys: &[Key<'_>], depth: usize) -> usize {
    let (first, last) = (keys[0].0, keys[keys.len() - 1].0);
    depth
        + first[depth..].iter().zip(&last[depth..]).take_while(|(one, other)| one == other).count()
}
