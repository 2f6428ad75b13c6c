//! A rule as a graph: fields are the states, and the literals that can follow a field its edges.
//!
//! Optional text is written out into several edges, so `<n> point[s] of <kind>` is one state with
//! two edges to the next. The graph has no cycle.

use crate::ast::{Node, NodeKind};
use crate::literal::Literal;
use crate::rule::Rule;
use crate::sort;
use crate::types::{Form, SharedType};

/// More ways on than this pass through a split, so that alternatives never multiply.
const MAX_EDGES: usize = 8;

/// What it costs generated code to refuse a line by a search for a rule's text, where a look at the
/// start of the line costs 1.
pub const SEARCH_COST: usize = 8;
/// Up to this many rules are always tried by generated code, and may be written into one function.
pub const FEW_RULES: usize = 32;
/// Where trying more rules costs more than this, the run-time matcher's prefilter is quicker.
pub const MAX_TRIAL_COST: usize = FEW_RULES * SEARCH_COST;

/// The number of classes that generated code sorts a byte into, to pick rules by it.
pub const COLUMN_CLASSES: usize = 32;

/// For each of the first three places of a line, the classes of byte that some rules allow there, as bits.
pub type FirstBytes = [u32; 3];

/// Each letter of a case has a class of its own, and so has each digit.
#[inline(always)]
pub fn column_class(byte: u8) -> usize {
    usize::from(byte) % COLUMN_CLASSES
}

/// The target of an edge to the end of the line.
pub const END: usize = usize::MAX;

/// The graph of a rule.
#[derive(Debug)]
pub struct Program {
    /// The split at the start of the line comes first.
    pub states: Vec<State>,
}

/// A field, or a place where ways part.
#[derive(Debug)]
pub struct State {
    /// What it takes of the line.
    pub kind: StateKind,
    /// The index of its placeholder, unless it is a split.
    pub placeholder: Option<usize>,
    /// Whether that placeholder has a `?`.
    pub may_be_missing: bool,
    /// Whether a line can get here past a choice, so that failing here is not final.
    pub follows_choice: bool,
    /// Whether a digit may follow it. If not, an integer can only end after all its digits.
    pub may_precede_digit: bool,
    /// The ways on, in order of preference. There is at least one.
    pub edges: Vec<Edge>,
}

/// What a state takes of the line.
#[derive(Debug, PartialEq)]
pub enum StateKind {
    /// The shortest text that lets the rest match.
    Text,
    /// Text that one literal and the end of the line follow, and so is found from that end.
    LastText,
    /// A value of this type.
    Value(SharedType),
    /// Nothing.
    Split,
}

/// A way from one state to the next.
#[derive(Debug)]
pub struct Edge {
    /// The text between them.
    pub literal: Literal,
    /// Whether another edge, or another end of the field before it, may succeed if this fails.
    pub leaves_choice: bool,
    /// The placeholders that take no text, and have a value if the match goes this way.
    pub marks: Vec<usize>,
    /// The next state, or [`END`].
    pub to: usize,
}

/// A node of the tree, linked to what follows it.
struct Linked<'r> {
    kind: &'r NodeKind,
    /// For alternatives, the start of the first branch.
    next: usize,
    /// The starts of the other branches.
    others: Vec<usize>,
    /// The state that is made from it, once an edge leads there.
    state: Option<usize>,
}

struct Builder<'r> {
    rule: &'r Rule,
    linked: Vec<Linked<'r>>,
    /// The linked node that each state is made from, after the first state.
    sources: Vec<usize>,
}

impl Program {
    /// The graph of a rule without faults.
    pub fn new(rule: &Rule) -> Self {
        let mut builder =
            Builder { rule, linked: Vec::with_capacity(rule.nodes.len()), sources: Vec::new() };
        let first = builder.link(&rule.nodes, END);
        let mut states = vec![builder.state(None, first)];
        while let Some(&source) = builder.sources.get(states.len() - 1) {
            states.push(match builder.placeholder_at(source) {
                None => builder.state(None, source),
                field => builder.state(field, builder.linked[source].next),
            });
        }
        let mut reached = Vec::new();
        for state in &states {
            for edge in &state.edges {
                if edge.leaves_choice {
                    reached.push(edge.to);
                }
            }
        }
        while let Some(next) = reached.pop() {
            if let Some(state) = states.get_mut(next).filter(|state| !state.follows_choice) {
                state.follows_choice = true;
                reached.extend(state.edges.iter().map(|edge| edge.to));
            }
        }
        Self { states }
    }

    /// The texts that a line which the rule matches can start with.
    pub fn prefixes(&self) -> Vec<&[u8]> {
        let mut prefixes: Vec<_> =
            self.states[0].edges.iter().map(|edge| edge.literal.prefix()).collect();
        sort::by_key(&mut prefixes, |prefix| *prefix);
        prefixes.dedup_by(|longer, shorter| longer.starts_with(shorter));
        prefixes
    }
}

impl<'r> Builder<'r> {
    /// Links nodes that `next` follows, and returns the first.
    fn link(&mut self, nodes: &'r [Node], next: usize) -> usize {
        nodes.iter().rev().fold(next, |next, Node { kind, .. }| {
            let (next, others) = match kind {
                NodeKind::Alternatives(branches) if let [only] = &branches[..] => {
                    return self.link(only, next);
                }
                NodeKind::Alternatives(branches) => {
                    let others = branches[1..].iter().map(|it| self.link(it, next)).collect();
                    (self.link(&branches[0], next), others)
                }
                NodeKind::Literal(_)
                | NodeKind::Blanks
                | NodeKind::LineBreak
                | NodeKind::Field(_)
                | NodeKind::Mark(_) => (next, Vec::new()),
            };
            self.linked.push(Linked { kind, next, others, state: None });
            self.linked.len() - 1
        })
    }

    fn placeholder_at(&self, source: usize) -> Option<usize> {
        if let NodeKind::Field(index) = self.linked[source].kind { Some(*index) } else { None }
    }

    fn state(&mut self, placeholder: Option<usize>, next: usize) -> State {
        let (mut edges, fields) = (self.edges(next), &self.rule.placeholders);
        let is_text = |field: usize| fields[field].ty.form() == Form::Text;
        let kind = match (placeholder, &edges[..]) {
            (None, _) => StateKind::Split,
            (Some(field), _) if !is_text(field) => StateKind::Value(fields[field].ty.clone()),
            (Some(_), [Edge { to: END, .. }]) => StateKind::LastText,
            (Some(_), _) => StateKind::Text,
        };
        if kind != StateKind::Split {
            // In `<a>,<b>;`, `b` can take whatever a later end of `a` would have skipped.
            let commits = kind == StateKind::Text
                && matches!(&edges[..], [edge] if self.placeholder_at(self.sources[edge.to - 1]).is_some_and(is_text));
            for edge in &mut edges {
                edge.leaves_choice = !commits;
            }
        }
        let may_be_missing = placeholder.is_some_and(|field| fields[field].may_be_missing);
        let may_precede_digit = edges
            .iter()
            .any(|edge| edge.literal.bytes().first().map_or(edge.to != END, u8::is_ascii_digit));
        State { kind, placeholder, may_be_missing, may_precede_digit, follows_choice: false, edges }
    }

    /// Every way from a linked node to a state or the end, in order of preference.
    fn edges(&mut self, first: usize) -> Vec<Edge> {
        let (mut edges, mut pending) = (Vec::new(), vec![(first, Literal::default(), Vec::new())]);
        while let Some((mut at, mut literal, mut marks)) = pending.pop() {
            while let Some(Linked { kind, next, others, .. }) = self.linked.get(at) {
                let has_room =
                    at == first || edges.len() + pending.len() + others.len() < MAX_EDGES;
                let may_join = |branch: &usize| {
                    self.linked.get(*branch).is_none_or(|node| literal.may_precede(node.kind))
                };
                if others.split_last().is_some_and(|(_, middle)| {
                    has_room && may_join(next) && middle.iter().all(may_join)
                }) {
                    pending.extend(
                        others.iter().rev().map(|other| (*other, literal.clone(), marks.clone())),
                    );
                } else if !literal.try_push(kind) {
                    break;
                } else if let NodeKind::Mark(index) = kind {
                    marks.push(*index);
                }
                at = *next;
            }
            if at == END && self.rule.properties.keeps_end && literal.ends_in_run() {
                // Only before a state does a run take all its blanks.
                static NOTHING: NodeKind = NodeKind::Literal(String::new());
                at = self.linked.len();
                self.linked.push(Linked {
                    kind: &NOTHING,
                    next: END,
                    others: Vec::new(),
                    state: None,
                });
            } else if at == END {
                // Lines are trimmed, so a run at the end takes nothing.
                literal.drop_final_blanks();
            }
            edges.push(Edge {
                literal,
                marks,
                to: self.state_for(at),
                leaves_choice: !pending.is_empty(),
            });
        }
        edges
    }

    fn state_for(&mut self, source: usize) -> usize {
        let Some(linked) = self.linked.get_mut(source) else { return END };
        *linked.state.get_or_insert_with(|| {
            self.sources.push(source);
            self.sources.len()
        })
    }
}
