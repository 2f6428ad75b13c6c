//! Runs a program on a line, backtracking in the order that the regex engine would.
//!
//! The search recurses once a node of the rule, so its depth does not depend on the line.

use statistician_syntax::FieldType;

use super::mark::Mark;
use super::padded::{Blocks, Padded};
use super::program::{Edge, Node, Program, Step};

/// Whether the rule fits the whole line, or `None` if the fuel runs out first.
///
/// `marks` start absent, and on a fit hold its fields.
pub(super) fn run(
    program: &Program,
    line: Padded<'_>,
    marks: &mut [Mark],
    fuel: isize,
) -> Option<bool> {
    let mut search = Search { nodes: &program.nodes, line, marks, fuel };
    let fits = search.enter(0, 0);
    (search.fuel >= 0).then_some(fits)
}

/// Each method says whether the search is over, which it also is when the fuel has run out.
/// Only work that leads nowhere takes fuel.
struct Search<'s> {
    nodes: &'s [Node],
    line: Padded<'s>,
    marks: &'s mut [Mark],
    fuel: isize,
}

impl Search<'_> {
    fn spend(&mut self, steps: usize) -> bool {
        self.fuel -= steps as isize;
        self.fuel < 0
    }

    /// Tries each way on from `at`.
    fn leave(&mut self, node: &Node, at: usize) -> bool {
        node.edges.iter().any(|edge| self.follow(edge, at) == Some(true)) || self.spend(1)
    }

    /// `None` where the phrase of the edge does not stand at `at`.
    fn follow(&mut self, edge: &Edge, at: usize) -> Option<bool> {
        let end = edge.phrase.end(self.line, at, &mut self.fuel)?;
        // A final run takes all the blanks, and then gives them back one by one.
        let spare = edge.phrase.spare_blanks(self.line, end);
        Some((end..=end + spare).rev().any(|start| self.enter(edge.to, start) || self.spend(1)))
    }

    fn enter(&mut self, node: usize, start: usize) -> bool {
        let Some(node) = self.nodes.get(node) else {
            return start == self.line.len();
        };
        let from = start + node.least;
        match node.step {
            Step::LastText if let Some(end) = node.closing(self.line, from) => {
                end.is_some_and(|end| self.mark(node, start, end))
            }
            Step::Text | Step::LastText => self.text(node, start, from),
            Step::Integer | Step::Value => self.typed(node, start),
            Step::Junction => self.leave(node, start),
        }
    }

    fn mark(&mut self, node: &Node, start: usize, end: usize) -> bool {
        self.marks[node.slot] = Mark::new(self.line, start, end, node.may_be_missing);
        true
    }

    fn text(&mut self, node: &Node, start: usize, from: usize) -> bool {
        let limit = self.marks[node.slot].first_dead_end().min(self.line.len() + 1);
        let mut next = from;
        'ends: while next < limit {
            let end = node.stop.find(self.line, next);
            for edge in node.edges.iter().take_while(|_| end < limit) {
                match self.follow(edge, end) {
                    Some(true) => return self.mark(node, start, end),
                    Some(false) if !edge.leaves_choice => break 'ends,
                    _ => {}
                }
            }
            if self.spend(1 + (end - next) / 16) {
                return true;
            }
            next = end + 1;
        }
        // What follows does not depend on where this field started, so no visit need look again.
        self.marks[node.slot] = Mark::dead_from(from.min(limit));
        false
    }

    fn typed(&mut self, node: &Node, start: usize) -> bool {
        let mut furthest = start;
        let is_over = node.value_ends(self.line, start, &mut |end| {
            furthest = furthest.max(end);
            self.leave(node, end) && self.mark(node, start, end)
        });
        // A quote that never closes, or a time with blanks, is read far without offering an end.
        let unseen = match (&node.ty, self.line.byte(start)) {
            (FieldType::Quoted, b'"') => (self.line.len() - start) / 16,
            (FieldType::Time(_), _) => (self.line.len() - start) / 256,
            _ => 0,
        };
        is_over || self.spend(1 + (furthest - start) / 16 + unseen)
    }
}
