//! Runs a program along its first choices only, which is all that nearly every line needs.
//!
//! A fit found this way is the one that backtracking would find first. A failure is final only if
//! no choice was left behind. The rule's track does most of it. Here are the nodes that halt the
//! track: those with a type or a value that it does not know, and those next to extra blanks.

use super::mark::{Mark, SLOTS};
use super::padded::{Blocks, Near, Padded};
use super::program::{Edge, Node, Step};
use super::track::{Halt, Track};

/// A way out of a node.
struct Way<'n> {
    /// Where the node ends.
    end: usize,
    edge: &'n Edge,
    /// Where the edge's phrase ends.
    after: usize,
}

/// Whether the rule fits the whole line, or `None` if it takes the full search to tell.
#[inline]
pub(super) fn resume(
    nodes: &[Node],
    track: &Track,
    near: Near<'_>,
    marks: &mut [Mark; SLOTS],
    mut halt: Halt,
) -> Option<bool> {
    // Text is searched once, but a long run of blanks would be read again from each of its places.
    let (line, mut fuel, mut took_blanks) = (near.padded(), 4 * near.len() as isize, false);
    let closed = loop {
        let (node, start) = match halt {
            Halt::Fit => return Some(true),
            Halt::Closed { node } => break &nodes[node],
            Halt::Unclear { node, start } => (&nodes[node], start),
        };
        let way = first_way(node, line, start, &mut fuel);
        if fuel < 0 {
            return None;
        }
        let Some(Way { end, edge, after }) = way else { break node };
        let blanks = edge.phrase.spare_blanks(line, after);
        took_blanks |= blanks > 0;
        if let Some(mark) = marks.get_mut(node.slot) {
            *mark = Mark::new(line, start, end, node.may_be_missing);
        }
        halt = track.restart(near, marks, edge.to, after + blanks);
    };
    (!closed.follows_choice && !took_blanks).then_some(false)
}

/// The first way out of a node. It gives up when the fuel runs out.
fn first_way<'n>(
    node: &'n Node,
    line: Padded<'_>,
    start: usize,
    fuel: &mut isize,
) -> Option<Way<'n>> {
    let mut found = None;
    let mut is_over = |end| {
        found = node
            .edges
            .iter()
            .find_map(|edge| Some(Way { end, edge, after: edge.phrase.end(line, end, fuel)? }));
        found.is_some() || *fuel < 0
    };
    let mut from = start + node.least;
    match node.step {
        Step::LastText if let Some(end) = node.closing(line, from) => {
            return Some(Way { end: end?, edge: &node.edges[0], after: line.len() });
        }
        Step::Text | Step::LastText => {
            while from <= line.len()
                && let end = node.stop.find(line, from)
                && !is_over(end)
            {
                from = end + 1;
            }
        }
        Step::Integer | Step::Value | Step::Junction => {
            _ = node.value_ends(line, start, &mut is_over)
        }
    }
    found
}
