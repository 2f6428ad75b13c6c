//! Runs a program on a line, backtracking in the order that the regex engine would.
//!
//! The search recurses once a node of the rule, so its depth does not depend on the line.

use statistician_syntax::{FieldType, is_blank, shape};

use super::mark::Mark;
use super::phrase::blanks_at;
use super::program::{Edge, Node, Program, Step};
use super::stop::Stop;

/// The step budget ran out before there was an answer.
pub(super) struct OutOfFuel;

/// Whether the rule fits the whole line. `marks` start absent, and on a fit hold its fields.
#[inline(always)]
pub(super) fn run(
    program: &Program,
    line: &[u8],
    marks: &mut [Mark],
    fuel: isize,
) -> Result<bool, OutOfFuel> {
    let mut search = Search { nodes: &program.nodes, line, marks, fuel };
    let fits = search.leave(&program.start, 0);
    if search.fuel < 0 { Err(OutOfFuel) } else { Ok(fits) }
}

/// Each method says whether the search is over, which it also is when the fuel has run out.
/// Only work that leads nowhere takes fuel.
struct Search<'s> {
    nodes: &'s [Node],
    line: &'s [u8],
    marks: &'s mut [Mark],
    fuel: isize,
}

impl Search<'_> {
    #[inline(always)]
    fn spend(&mut self, steps: usize) -> bool {
        self.fuel -= steps as isize;
        self.fuel < 0
    }

    /// Tries each way on from `at`.
    #[inline(always)]
    fn leave(&mut self, edges: &[Edge], at: usize) -> bool {
        for edge in edges {
            if let Some(next) = edge.phrase.end(self.line, at, &mut self.fuel)
                && self.arrive(edge, next)
            {
                return true;
            }
        }
        self.spend(1)
    }

    /// Goes on after the phrase of `edge`, which ended at `at`.
    #[inline(always)]
    fn arrive(&mut self, edge: &Edge, at: usize) -> bool {
        if self.line.get(at).is_some_and(|byte| is_blank(*byte)) && edge.ends_in_run {
            return self.arrive_in_run(edge.to, at);
        }
        self.go(edge.to, at)
    }

    /// Takes all the blanks at `at`, then gives them back one by one.
    #[inline(never)]
    fn arrive_in_run(&mut self, to: Option<u16>, at: usize) -> bool {
        (at..=at + blanks_at(self.line, at)).rev().any(|at| self.go(to, at) || self.spend(1))
    }

    #[inline(always)]
    fn go(&mut self, to: Option<u16>, at: usize) -> bool {
        match to {
            Some(node) => self.enter(&self.nodes[usize::from(node)], at),
            None => at == self.line.len(),
        }
    }

    #[inline(never)]
    fn enter(&mut self, node: &Node, start: usize) -> bool {
        match &node.step {
            &Step::Text { stop, commits, is_last } => {
                let from = start + usize::from(!node.may_be_missing);
                if is_last && let Some(fits) = self.last_text(node, start, from) {
                    return fits;
                }
                self.text(node, start, from, stop, commits)
            }
            Step::Typed(ty) => {
                // Most numbers are plain digits, whose longest run is the first end to try.
                let digits = shape::run_length(self.line, start, u8::is_ascii_digit);
                let plain =
                    (matches!(ty, FieldType::Int(_)) && digits > 0).then_some(start + digits);
                match plain {
                    Some(end) if self.leave(&node.edges, end) => self.mark(node, start, end),
                    tried => self.typed(node, ty, start, tried),
                }
            }
            Step::Junction => self.junction(node, start),
        }
    }

    #[inline(always)]
    fn mark(&mut self, node: &Node, start: usize, end: usize) -> bool {
        self.marks[node.slot] = Mark::new(self.line, start, end, node.may_be_missing);
        true
    }

    /// Finds the closing phrase from the end of the line. `None` where padding leaves that open.
    #[inline(always)]
    fn last_text(&mut self, node: &Node, start: usize, from: usize) -> Option<bool> {
        let phrase = &node.edges[0].phrase;
        let Some(end) = phrase.exact_start(self.line) else {
            return (!phrase.has_runs()).then_some(false);
        };
        if end < from {
            return Some(false);
        }
        let is_padded = phrase.has_runs() && end > 0 && is_blank(self.line[end - 1]);
        (!is_padded).then(|| self.mark(node, start, end))
    }

    #[inline(always)]
    fn text(&mut self, node: &Node, start: usize, from: usize, stop: Stop, commits: bool) -> bool {
        let limit = self.marks[node.slot].first_dead_end().min(self.line.len() + 1);
        let mut next = from;
        'ends: while next < limit {
            let end = stop.find(self.line, next);
            if end < limit {
                for edge in &node.edges {
                    if let Some(after) = edge.phrase.end(self.line, end, &mut self.fuel) {
                        if self.arrive(edge, after) {
                            return self.mark(node, start, end);
                        } else if commits {
                            break 'ends;
                        }
                    }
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

    #[inline(never)]
    fn typed(&mut self, node: &Node, ty: &FieldType, start: usize, tried: Option<usize>) -> bool {
        let line = self.line;
        let mut furthest = start;
        let mut accept = |end: usize| {
            furthest = furthest.max(end);
            Some(end) != tried && self.leave(&node.edges, end) && self.mark(node, start, end)
        };
        if shape::ends(ty, line, start, &mut accept)
            || node.may_be_missing
                && (line.get(start) == Some(&b'-') && accept(start + 1) || accept(start))
        {
            return true;
        }
        // A quote that never closes, or a time with padding, is read far without offering an end.
        let unseen = match (ty, line.get(start)) {
            (FieldType::Quoted, Some(b'"')) | (FieldType::Time(_), _) => (line.len() - start) / 256,
            _ => 0,
        };
        self.spend(1 + (furthest - start) / 16 + unseen)
    }

    #[inline(never)]
    fn junction(&mut self, node: &Node, at: usize) -> bool {
        self.leave(&node.edges, at)
    }
}
