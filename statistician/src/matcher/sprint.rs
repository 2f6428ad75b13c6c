//! Runs a program along its first choices only, which is all that nearly every line needs.
//!
//! A fit found this way is the one that backtracking would find first. A failure is final only if
//! no choice was left behind. Each field is searched once, so this needs no budget.

use statistician_syntax::is_blank;

use super::mark::Mark;
use super::padded::Padded;
use super::phrase::{Glance, blanks_at};
use super::program::{Edge, Node, Program, Step};

/// What stands at a place where a field may end.
enum Way<'e> {
    /// The phrase of this edge, and of none before it.
    Open(&'e Edge),
    Closed,
    /// The line is padded there, which only the full search can judge.
    Unclear,
}

/// Whether the rule fits the whole line, or `None` if it takes the full search to tell.
///
/// `marks` start absent, and on a fit hold its fields.
#[inline(never)]
pub(super) fn run(program: &Program, line: Padded<'_>, marks: &mut [Mark]) -> Option<bool> {
    let mut edge = match way(&program.nodes[0], line, 0) {
        Way::Open(edge) => edge,
        Way::Closed => return Some(false),
        Way::Unclear => return None,
    };
    let (mut end, mut has_choice) = (0, false);
    loop {
        let mut start = end + edge.phrase.bytes().len();
        has_choice |= edge.leaves_choice;
        if line.byte(start) <= b' ' && edge.ends_in_run && is_blank(line.byte(start)) {
            std::hint::cold_path();
            start += blanks_at(line.bytes(), start);
            has_choice = true;
        }
        let failure = (!has_choice).then_some(false);
        let Some(node) = program.nodes.get(edge.to) else {
            return if start == line.len() { Some(true) } else { failure };
        };
        if node.step == Step::Text {
            (end, edge) = match first_text(node, line, start) {
                (end, Way::Open(edge)) => (end, edge),
                (_, Way::Closed) => return failure,
                (_, Way::Unclear) => return None,
            };
        } else if node.step == Step::Integer
            && let digits_end = node.stop.find(line, start)
            && digits_end > start
            && let Way::Open(next) = way(node, line, digits_end)
        {
            (end, edge) = (digits_end, next);
        } else if node.step == Step::LastText
            && let Some(closing) = node.closing(line, start + node.least)
        {
            let Some(end) = closing else { return failure };
            marks[node.slot] = Mark::new(line, start, end, node.may_be_missing);
            return Some(true);
        } else {
            (end, edge) = match first_otherwise(node, line, start) {
                (end, Way::Open(edge)) => (end, edge),
                (_, Way::Closed) => return failure,
                (_, Way::Unclear) => return None,
            };
        }
        if let Some(mark) = marks.get_mut(node.slot) {
            *mark = Mark::new(line, start, end, node.may_be_missing);
        }
    }
}

#[inline(always)]
fn way<'n>(node: &'n Node, line: Padded<'_>, at: usize) -> Way<'n> {
    match node.first.phrase.glance(line, at) {
        Glance::Exact => return Way::Open(&node.first),
        Glance::Unclear => return Way::Unclear,
        Glance::Different => {}
    }
    for edge in &node.others {
        match edge.phrase.glance(line, at) {
            Glance::Exact => return Way::Open(edge),
            Glance::Unclear => return Way::Unclear,
            Glance::Different => {}
        }
    }
    Way::Closed
}

/// The first end of text that is not closed.
#[inline(always)]
fn first_text<'n>(node: &'n Node, line: Padded<'_>, start: usize) -> (usize, Way<'n>) {
    let mut end = start + node.least;
    while end <= line.len() {
        end = node.stop.find(line, end);
        match way(node, line, end) {
            Way::Closed => end += 1,
            found => return (end, found),
        }
    }
    (end, Way::Closed)
}

/// The first end of any node that is not closed, for the cases that need not be quick.
#[cold]
#[inline(never)]
fn first_otherwise<'n>(node: &'n Node, line: Padded<'_>, start: usize) -> (usize, Way<'n>) {
    if node.step == Step::LastText {
        return first_text(node, line, start);
    }
    let mut found = (start, Way::Closed);
    node.value_ends(line, start, &mut |end| {
        found = (end, way(node, line, end));
        !matches!(found.1, Way::Closed)
    });
    found
}
