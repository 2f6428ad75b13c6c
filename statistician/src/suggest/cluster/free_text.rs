//! Gives free text, such as chat, a few broad clusters in place of one for each sentence.
//!
//! A program repeats its messages, and puts values in them. People do neither. So the shapes are
//! sorted by how they start, and wherever many go on in words that seldom come again, all that
//! follows their common start is one field.

use std::collections::BTreeMap;

use super::Cluster;
use crate::suggest::tokens::Token;
use crate::suggest::tokens::shapes::Shape;

/// It takes this many different sentences to show that a text is free.
const MIN_SENTENCES: usize = 40;
/// A cluster with less than one in so many of a group's lines is rare.
const RARE: u64 = 200;
/// So many words of a common start may vary, such as the name of the speaker.
const MAX_VARYING: usize = 3;

pub(super) fn broaden(clusters: &mut Vec<Cluster>, shapes: &[Shape]) {
    let mut owners = vec![0; shapes.len()];
    for (index, cluster) in clusters.iter().enumerate() {
        cluster.members.iter().for_each(|shape| owners[*shape] = index);
    }
    let mut search = Search { shapes, clusters, owners, start: Vec::new(), found: Vec::new() };
    search.visit((0..shapes.len()).collect(), 0);
    let (found, mut is_taken) = (search.found, vec![false; shapes.len()]);
    found.iter().flat_map(|cluster| &cluster.members).for_each(|shape| is_taken[*shape] = true);
    clusters.retain_mut(|cluster| {
        cluster.members.retain(|shape| !is_taken[*shape]);
        cluster.lines = cluster.members.iter().map(|shape| shapes[*shape].sample.count).sum();
        !cluster.members.is_empty()
    });
    clusters.extend(found);
}

struct Search<'s> {
    shapes: &'s [Shape],
    clusters: &'s [Cluster],
    /// The cluster of each shape.
    owners: Vec<usize>,
    /// What the shapes that are being visited start with. A word that varies is a value.
    start: Vec<Token>,
    found: Vec<Cluster>,
}

impl<'s> Search<'s> {
    fn tokens(&self, shape: usize) -> &'s [Token] {
        &self.shapes[shape].message.tokens
    }

    fn lines(&self, group: &[usize]) -> u64 {
        group.iter().map(|shape| self.shapes[*shape].sample.count).sum()
    }

    /// Looks for free text in a group of shapes, of whose common start `varying` words differ.
    /// Returns the shapes that it has given no new cluster.
    fn visit(&mut self, group: Vec<usize>, varying: usize) -> Vec<usize> {
        if group.len() < MIN_SENTENCES {
            return group;
        }
        let (depth, is_free) = (self.start.len(), self.is_free(&group));
        let mut branches: BTreeMap<Option<&Token>, Vec<usize>> = BTreeMap::new();
        for shape in &group {
            branches.entry(self.tokens(*shape).get(depth)).or_default().push(*shape);
        }
        // Free text has its common first words too, but none that starts a third of it.
        let least = if is_free { group.len() / 3 } else { 0 }.max(MIN_SENTENCES);
        let (mut left, mut words) = (Vec::new(), Vec::new());
        for (token, branch) in branches {
            match token {
                Some(token) if branch.len() >= least => {
                    left.extend(self.descend(token, branch, varying))
                }
                Some(token) if token.is_solid() => words.extend(branch),
                _ => left.extend(branch),
            }
        }
        if varying < MAX_VARYING && (!is_free || self.go_on_alike(&words, depth + 1)) {
            words = self.descend(&Token::Value, words, varying + 1);
        }
        left.append(&mut words);
        // A field cannot start right after a word, and text that is free after any word is free before it.
        let may_start = self.start.last().is_none_or(|last| !last.is_solid());
        let is_apart =
            varying == 0 || self.start.iter().any(|it| !matches!(it, Token::Value | Token::Blanks));
        if may_start && is_apart && self.is_free(&left) { self.gather(left) } else { left }
    }

    fn descend(&mut self, token: &Token, group: Vec<usize>, varying: usize) -> Vec<usize> {
        self.start.push(token.clone());
        let left = self.visit(group, varying);
        self.start.pop();
        left
    }

    /// Whether most have the same mark at a place, or blanks and then the same token.
    fn go_on_alike(&self, group: &[usize], at: usize) -> bool {
        let mut counts: BTreeMap<Option<&Token>, usize> = BTreeMap::new();
        for shape in group {
            let mut later = self.tokens(*shape).iter().skip(at);
            *counts.entry(later.find(|token| **token != Token::Blanks)).or_default() += 1;
        }
        counts.into_values().any(|count| 2 * count > group.len())
    }

    /// Whether half of a group's lines are sentences that seldom come again, and have few values.
    fn is_free(&self, group: &[usize]) -> bool {
        let total = self.lines(group);
        let (mut sentences, mut lines, mut words, mut values) = (0, 0, 0, 0);
        for &shape in group {
            let count = self.shapes[shape].sample.count;
            if count <= 2 && self.is_rare(shape, total) {
                let rest = self.tokens(shape).iter().skip(self.start.len());
                (sentences, lines) = (sentences + 1, lines + count);
                words += rest.clone().filter_map(Token::word).count();
                values += rest.filter(|token| **token == Token::Value).count();
            }
        }
        sentences >= MIN_SENTENCES
            && 2 * lines >= total
            && words >= 2 * sentences
            && words >= 5 * values
    }

    fn is_rare(&self, shape: usize, total: u64) -> bool {
        self.clusters[self.owners[shape]].lines <= (total / RARE).max(2)
    }

    /// Makes a cluster of the rare shapes, and returns the others.
    fn gather(&mut self, group: Vec<usize>) -> Vec<usize> {
        let (total, depth) = (self.lines(&group), self.start.len());
        let is_text =
            |shape: &usize| self.is_rare(*shape, total) && self.tokens(*shape).len() > depth;
        let (mut members, others): (Vec<usize>, Vec<usize>) = group.into_iter().partition(is_text);
        members.sort_unstable();
        let (key, lines) = ([&self.start[..], &[Token::Value]].concat(), self.lines(&members));
        self.found.push(Cluster {
            key,
            members,
            lines,
            constants: Vec::new(),
            free_from: Some(depth),
        });
        others
    }
}
