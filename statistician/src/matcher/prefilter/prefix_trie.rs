//! A trie of the texts that rules start with.
//!
//! It only looks at the bytes where they part: for `You wound` and `You heal`, at the fifth. The
//! rules compare the rest anyway.

use statistician_syntax::is_blank;

use crate::matcher::search::haystack::{Haystack, PADDING, Padded};
use crate::matcher::search::simd::{BLOCK, Vector, first_lane};

/// Text beyond this does not tell rules apart, which bounds the depth of the tree.
const MAX_KEY: usize = 128;

/// A start of a line, with a space for each run of blanks, and the rule that has it.
type Key<'k> = (&'k [u8], usize);

#[derive(Clone, Debug, Default)]
pub(super) struct PrefixTrie {
    root: Node,
    /// The children of each fork by byte, and then one for all other bytes.
    children: Vec<Node>,
    /// For each leaf, the number of its rules and then those rules in order.
    leaves: Vec<u32>,
}

/// A fork or a leaf.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    /// The place of the byte that picks a child. For a leaf, the last place looked at.
    at: u8,
    /// The byte that the first child is for.
    lowest: u8,
    /// The number of bytes that have a child of their own. It is zero for a leaf.
    width: u16,
    /// Of its first child, or of a leaf's rules.
    index: u32,
}

impl PrefixTrie {
    pub fn new(mut keys: Vec<Key<'_>>) -> Self {
        for (key, _) in &mut keys {
            *key = &key[..key.len().min(MAX_KEY)];
        }
        statistician_syntax::sort::by_key(&mut keys, |key| *key);
        let mut trie = Self::default();
        trie.root = trie.add(&keys, 0, &[]);
        trie
    }

    /// The node for sorted `keys` that agree in their first `depth` bytes.
    fn add(&mut self, keys: &[Key<'_>], depth: usize, above: &[u32]) -> Node {
        // Every leaf repeats the rules above it. Where those are most of the work, stop branching.
        let is_leaf =
            keys.iter().all(|key| key.1 == keys[0].1) || above.len() > 64 + keys.len() / 16;
        let shared = if is_leaf { depth } else { shared_length(keys, depth) };
        let (own, below) =
            keys.split_at(keys.partition_point(|key| is_leaf || key.0.len() <= shared));
        let mut rules = above.to_vec();
        for key in own {
            rules.push(key.1 as u32);
        }
        rules.sort_unstable();
        rules.dedup();
        let leaf = Node { index: self.leaves.len() as u32, ..Node::default() };
        self.leaves.push(rules.len() as u32);
        self.leaves.extend_from_slice(&rules);
        let (Some(first), Some(last)) = (below.first(), below.last()) else {
            return Node { at: depth.saturating_sub(1) as u8, ..leaf };
        };
        let (at, lowest, table) = (shared as u8, first.0[shared], self.children.len());
        let width = u16::from(last.0[shared] - lowest) + 1;
        self.children.resize(table + usize::from(width) + 1, Node { at, ..leaf });
        for branch in below.chunk_by(|one, other| one.0[shared] == other.0[shared]) {
            let place = table + usize::from(branch[0].0[shared] - lowest);
            self.children[place] = self.add(branch, shared + 1, &rules);
        }
        Node { at, lowest, width, index: table as u32 }
    }

    /// The rules whose start the line may have, in order.
    ///
    /// The walk reads `text` itself, so that it need not wait for the copy.
    #[inline(never)]
    pub fn rules(&self, text: &[u8], line: Padded<'_>) -> &[u32] {
        let leaf = self.walk(text);
        if usize::from(leaf.at) < BLOCK && first_extra_blank(line, 0).is_none() {
            return self.rules_of(leaf);
        }
        self.rules_unless_shifted(leaf, line)
    }

    /// The rules of `leaf`, unless blanks have moved a byte that led to it.
    #[inline(never)]
    fn rules_unless_shifted<'h>(&'h self, mut leaf: &'h Node, line: Padded<'_>) -> &'h [u32] {
        let last = line.len().min(leaf.at.into());
        let has_extra_blank =
            |at| first_extra_blank(line, at).is_some_and(|lane| at + lane <= last);
        if (0..=last / BLOCK).any(|block| has_extra_blank(block * BLOCK)) {
            leaf = self.walk_collapsed(line.bytes());
        }
        self.rules_of(leaf)
    }

    #[inline(always)]
    fn rules_of(&self, leaf: &Node) -> &[u32] {
        let first = leaf.index as usize + 1;
        &self.leaves[first..first + self.leaves[first - 1] as usize]
    }

    /// The leaf that a line reaches, if each of its runs of blanks is one space.
    #[inline(always)]
    fn walk(&self, line: &[u8]) -> &Node {
        let mut node = &self.root;
        while node.width > 0 {
            let byte = line.get(usize::from(node.at)).copied().unwrap_or(PADDING);
            let offset = usize::from(byte.wrapping_sub(node.lowest)).min(node.width.into());
            node = &self.children[node.index as usize + offset];
        }
        node
    }

    /// As `walk`, with each run of blanks made one space first.
    #[cold]
    fn walk_collapsed(&self, line: &[u8]) -> &Node {
        let (mut start, mut length) = ([0; MAX_KEY], 0);
        let runs = line.chunk_by(|one, other| is_blank(*one) && is_blank(*other));
        for (slot, run) in start.iter_mut().zip(runs) {
            *slot = if is_blank(run[0]) { b' ' } else { run[0] };
            length += 1;
        }
        self.walk(&start[..length])
    }
}

/// The first tab or doubled space in the block at `at`.
#[inline(always)]
fn first_extra_blank(line: Padded<'_>, at: usize) -> Option<usize> {
    let (bytes, next) = (line.block(at, 0), line.block(at, 1));
    let [tab, space] = [Vector::splat(b'\t'), Vector::splat(b' ')];
    first_lane(bytes.simd_eq(tab) | (bytes.simd_eq(space) & next.simd_eq(space)))
}

/// The length of what sorted keys have in common.
fn shared_length(keys: &[Key<'_>], depth: usize) -> usize {
    let (Some((first, _)), Some((last, _))) = (keys.first(), keys.last()) else { return depth };
    depth
        + first[depth..].iter().zip(&last[depth..]).take_while(|(one, other)| one == other).count()
}
