//! A rule as a graph: fields are the nodes, and the phrases that can follow a field its edges.
//!
//! Optional text is written out into several edges, so `<n> point[s] of <kind>` is one node with
//! two edges to the next.

use std::collections::HashMap;

use statistician_syntax::shape::{self, Accept};
use statistician_syntax::{FieldType, Rule, TokenKind, is_blank};

use super::padded::Padded;
use super::phrase::Phrase;
use super::stop::Stop;

/// More ways on than this pass through a junction, so that optional parts never multiply.
const MAX_EDGES: usize = 8;
/// Bounds the recursion of the search. A larger rule is left to the regex engine.
const MAX_DEPTH: usize = 320;

/// The target of an edge to the end of the line, and the slot of a junction.
const NOWHERE: usize = usize::MAX;

#[derive(Debug)]
pub(super) struct Program {
    /// The junction at the start of the line comes first.
    pub nodes: Vec<Node>,
}

#[derive(Debug)]
pub(super) struct Node {
    pub step: Step,
    /// Where text may end, or where the plain digits of an integer do.
    pub stop: Stop,
    /// The mark that records the field. It is out of range for a junction.
    pub slot: usize,
    /// The fewest bytes of text or digits that it takes.
    pub least: usize,
    pub may_be_missing: bool,
    /// The ways on, in order of preference. The first is inline, because it is the usual one.
    pub first: Edge,
    pub others: Vec<Edge>,
    /// The type of a value.
    pub ty: FieldType,
}

/// What a node takes of the line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    /// The shortest text that lets the rest match.
    Text,
    /// A value whose first end to try is that of its plain digits.
    Integer,
    /// Text that one phrase and the end of the line follow, and so is found from that end.
    LastText,
    /// Any other value.
    Value,
    /// Nothing.
    Junction,
}

#[derive(Debug)]
pub(super) struct Edge {
    pub phrase: Phrase,
    pub ends_in_run: bool,
    /// Whether another edge, or another end of the field before it, may succeed if this fails.
    pub leaves_choice: bool,
    /// The next node. It is out of range for the end of the line.
    pub to: usize,
}

impl Node {
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        std::iter::once(&self.first).chain(&self.others)
    }

    /// Offers `accept` each end of the node's value at `at`, until it takes one. Not for text.
    pub fn value_ends(&self, line: Padded<'_>, at: usize, accept: Accept<'_>) -> bool {
        if self.step == Step::Junction {
            return accept(at);
        }
        shape::ends(&self.ty, line.bytes(), at, accept)
            || self.may_be_missing && (line.byte(at) == b'-' && accept(at + 1) || accept(at))
    }

    /// For a last field: its end from `from` on, if any. `None` where padding leaves that open.
    #[inline(always)]
    pub fn closing(&self, line: Padded<'_>, from: usize) -> Option<Option<usize>> {
        let phrase = &self.first.phrase;
        match phrase.exact_start(line) {
            Some(end) if end < from => Some(None),
            Some(end) if phrase.has_runs() && end > 0 && is_blank(line.byte(end - 1)) => None,
            None if phrase.has_runs() => None,
            end => Some(end),
        }
    }
}

/// The token that a node is made from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Field { token: usize, placeholder: usize },
    Junction { token: usize },
}

struct Builder<'r> {
    rule: &'r Rule,
    sources: Vec<Source>,
    known: HashMap<Source, usize>,
}

impl Program {
    /// `slots` has the mark of each placeholder. `None` where only the regex engine can answer.
    pub fn new(rule: &Rule, slots: &[usize]) -> Option<Self> {
        if rule.placeholders.iter().any(|field| matches!(field.ty, FieldType::Regex(_))) {
            return None;
        }
        let mut builder = Builder::new(rule);
        let (mut nodes, mut depth) = (Vec::new(), 0);
        while let Some(&source) = builder.sources.get(nodes.len()) {
            let node = builder.node(source, slots);
            depth += match &node.ty {
                FieldType::Time(format) => format.pieces.len(),
                _ => 1,
            };
            if depth > MAX_DEPTH {
                return None;
            }
            nodes.push(node);
        }
        Some(Self { nodes })
    }

    /// The ways into a rule, whether or not it has a program.
    pub fn start_of(rule: &Rule) -> Vec<Edge> {
        Builder::new(rule).edges(0)
    }
}

impl<'r> Builder<'r> {
    fn new(rule: &'r Rule) -> Self {
        Self { rule, sources: vec![Source::Junction { token: 0 }], known: HashMap::new() }
    }

    fn node(&mut self, source: Source, slots: &[usize]) -> Node {
        let (mut edges, field) = match source {
            Source::Field { token, placeholder } => (self.edges(token + 1), Some(placeholder)),
            Source::Junction { token } => (self.edges(token), None),
        };
        let placeholder = field.map(|index| &self.rule.placeholders[index]);
        let step = match (placeholder.map(|placeholder| &placeholder.ty), &edges[..]) {
            (None, _) => Step::Junction,
            (Some(FieldType::Int(_)), _) => Step::Integer,
            (Some(ty), _) if !ty.is_shapeless() => Step::Value,
            (_, [Edge { to: NOWHERE, ends_in_run: false, .. }]) => Step::LastText,
            _ => Step::Text,
        };
        if step != Step::Junction {
            // Text can take whatever a later end of the text before it would have skipped.
            let commits =
                step == Step::Text && matches!(&edges[..], [edge] if self.is_text(edge.to));
            edges.iter_mut().for_each(|edge| edge.leaves_choice = !commits);
        }
        // The end of the line is tried whatever the stop.
        let inner =
            edges.iter().filter(|edge| edge.to != NOWHERE || !edge.phrase.bytes().is_empty());
        let stop = match step {
            Step::Integer => Stop::after_digits(),
            _ => Stop::before(inner.map(|edge| &edge.phrase)),
        };
        let may_be_missing = placeholder.is_some_and(|placeholder| placeholder.may_be_missing);
        Node {
            step,
            stop,
            slot: field.map_or(NOWHERE, |index| slots[index]),
            least: usize::from(step == Step::Integer || !may_be_missing),
            may_be_missing,
            first: edges.remove(0),
            others: edges,
            ty: placeholder.map_or(FieldType::Text, |placeholder| placeholder.ty.clone()),
        }
    }

    fn is_text(&self, node: usize) -> bool {
        matches!(self.sources.get(node), Some(Source::Field { placeholder, .. })
            if self.rule.placeholders[*placeholder].ty.is_shapeless())
    }

    /// Every way from token `first` to a node or the end, with optional parts present first.
    fn edges(&mut self, first: usize) -> Vec<Edge> {
        let mut edges = Vec::new();
        let mut pending = vec![(first, Phrase::default())];
        while let Some((start, mut phrase)) = pending.pop() {
            let mut next = None;
            for token in start..self.rule.tokens.len() {
                let has_room = edges.len() + pending.len() + 1 < MAX_EDGES;
                // A run gives blanks back only once every way on has failed without them. So an
                // edge ends at a run unless what follows cannot start with a blank.
                let after_run = phrase.ends_in_run();
                match &self.rule.tokens[token].kind {
                    TokenKind::Literal(text) if !after_run || self.is_solid(token) => {
                        phrase.push_literal(text.as_bytes());
                    }
                    TokenKind::Blanks if !after_run => phrase.push_run(),
                    TokenKind::Open { close }
                        if has_room && (!after_run || self.is_solid(token + 1)) =>
                    {
                        pending.push((*close, phrase.clone()))
                    }
                    TokenKind::Close => {}
                    &TokenKind::Field(placeholder) => {
                        next = Some(Source::Field { token, placeholder })
                    }
                    _ => next = Some(Source::Junction { token }),
                }
                if next.is_some() {
                    break;
                }
            }
            let to = next.map_or(NOWHERE, |source| self.node_for(source));
            edges.push(Edge {
                ends_in_run: phrase.ends_in_run(),
                leaves_choice: !pending.is_empty(),
                phrase,
                to,
            });
        }
        edges
    }

    /// Whether a token is text that starts with no blank.
    fn is_solid(&self, token: usize) -> bool {
        matches!(&self.rule.tokens[token].kind, TokenKind::Literal(text) if !is_blank(text.as_bytes()[0]))
    }

    fn node_for(&mut self, source: Source) -> usize {
        *self.known.entry(source).or_insert_with(|| {
            self.sources.push(source);
            self.sources.len() - 1
        })
    }
}
