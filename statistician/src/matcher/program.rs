//! A rule as a graph: fields are the nodes, and the phrases that can follow a field its edges.
//!
//! Optional text is written out into several edges, so `<n> point[s] of <kind>` is one node with
//! two edges to the next.

use std::collections::HashMap;

use statistician_syntax::shape::{self, Accept};
use statistician_syntax::{FieldType, Rule, TokenKind, is_blank};

use super::padded::{Blocks, Padded};
use super::phrase::Phrase;
use super::spelling::Spelling;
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
    /// Where text may end.
    pub stop: Stop,
    /// The mark that records the field. It is out of range for a junction.
    pub slot: usize,
    /// The fewest bytes that text takes.
    pub least: usize,
    pub may_be_missing: bool,
    /// Whether a line can get here past a choice, so that failing here is not final.
    pub follows_choice: bool,
    /// The ways on, in order of preference. There is at least one.
    pub edges: Vec<Edge>,
    /// The type of a value.
    pub ty: FieldType,
}

/// What a node takes of the line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Step {
    /// The shortest text that lets the rest match.
    Text,
    /// An integer that no digit may follow, so that it can only end after all its digits.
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
    /// Whether another edge, or another end of the field before it, may succeed if this fails.
    pub leaves_choice: bool,
    /// The next node. It is out of range for the end of the line.
    pub to: usize,
}

impl Edge {
    fn may_start_with_digit(&self) -> bool {
        self.phrase.spelling.bytes().first().map_or(self.to != NOWHERE, u8::is_ascii_digit)
    }
}

impl Node {
    /// Offers `accept` each end of the node's value at `at`, until it takes one. Not for text.
    pub fn value_ends(&self, line: Padded<'_>, at: usize, accept: Accept<'_>) -> bool {
        if self.step == Step::Junction {
            return accept(at);
        }
        shape::ends(&self.ty, line.bytes(), at, accept)
            || self.may_be_missing && (line.byte(at) == b'-' && accept(at + 1) || accept(at))
    }

    /// For a last field: its end from `from` on, if any. `None` where extra blanks may move it.
    #[inline(always)]
    pub fn closing(&self, line: Padded<'_>, from: usize) -> Option<Option<usize>> {
        let phrase = &self.edges[0].phrase;
        let Some(end) = line.len().checked_sub(phrase.len()).filter(|end| *end >= from) else {
            return Some(None);
        };
        let is_exact = phrase.first_difference(line, end).is_none();
        let may_have_more_blanks = || !is_exact || end > 0 && is_blank(line.byte(end - 1));
        (!(phrase.spelling.has_runs() && may_have_more_blanks())).then_some(is_exact.then_some(end))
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
        let choices = nodes.iter().flat_map(|node| &node.edges).filter(|edge| edge.leaves_choice);
        let mut reached: Vec<usize> = choices.map(|edge| edge.to).collect();
        while let Some(next) = reached.pop() {
            if let Some(node) = nodes.get_mut(next).filter(|node| !node.follows_choice) {
                node.follows_choice = true;
                reached.extend(node.edges.iter().map(|edge| edge.to));
            }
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
            (Some(FieldType::Int(_)), _) if !edges.iter().any(Edge::may_start_with_digit) => {
                Step::Integer
            }
            (Some(ty), _) if !ty.is_shapeless() => Step::Value,
            (_, [Edge { to: NOWHERE, .. }]) => Step::LastText,
            _ => Step::Text,
        };
        if step != Step::Junction {
            // Text can take whatever a later end of the text before it would have skipped.
            let commits =
                step == Step::Text && matches!(&edges[..], [edge] if self.is_text(edge.to));
            edges.iter_mut().for_each(|edge| edge.leaves_choice = !commits);
        }
        // The end of the line is tried whatever the stop.
        let inner = edges.iter().filter(|edge| edge.to != NOWHERE || edge.phrase.len() > 0);
        let stop = Stop::before(inner.map(|edge| &edge.phrase.spelling));
        let may_be_missing = placeholder.is_some_and(|placeholder| placeholder.may_be_missing);
        Node {
            step,
            stop,
            slot: field.map_or(NOWHERE, |index| slots[index]),
            least: usize::from(!may_be_missing),
            may_be_missing,
            follows_choice: false,
            edges,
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
        let mut pending = vec![(first, Spelling::default())];
        let tokens = &self.rule.tokens;
        while let Some((start, mut spelling)) = pending.pop() {
            let mut next = None;
            for token in start..tokens.len() {
                let has_room = edges.len() + pending.len() + 1 < MAX_EDGES;
                match &tokens[token].kind {
                    text if spelling.try_push(text) => {}
                    TokenKind::Open { close }
                        if has_room && spelling.may_precede(&tokens[token + 1].kind) =>
                    {
                        pending.push((*close, spelling.clone()))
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
            let (phrase, to) = match next {
                Some(source) => (Phrase::new(spelling), self.node_for(source)),
                None => (Phrase::last(spelling), NOWHERE),
            };
            edges.push(Edge { phrase, to, leaves_choice: !pending.is_empty() });
        }
        edges
    }

    fn node_for(&mut self, source: Source) -> usize {
        *self.known.entry(source).or_insert_with(|| {
            self.sources.push(source);
            self.sources.len() - 1
        })
    }
}
