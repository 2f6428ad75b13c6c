//! A rule as a graph: fields are the nodes, and the phrases that can follow a field its edges.
//!
//! Optional text is written out into several edges, so `<n> point[s] of <kind>` is one node with
//! two edges to the next.

use std::collections::HashMap;

use statistician_syntax::{FieldType, Rule, TokenKind, is_blank};

use super::phrase::Phrase;
use super::stop::Stop;

/// More ways on than this pass through a junction, so that optional parts never multiply.
const MAX_EDGES: usize = 8;
/// Bounds the recursion of the search. A larger rule is left to the regex engine.
const MAX_DEPTH: usize = 320;

#[derive(Debug)]
pub(super) struct Program {
    /// The ways into the rule, in order of preference.
    pub start: Vec<Edge>,
    pub nodes: Vec<Node>,
}

#[derive(Debug)]
pub(super) struct Node {
    pub step: Step,
    /// The mark that records the field.
    pub slot: usize,
    pub may_be_missing: bool,
    /// The ways on, in order of preference.
    pub edges: Vec<Edge>,
}

#[derive(Debug)]
pub(super) enum Step {
    /// Takes nothing.
    Junction,
    /// Takes the shortest text that lets the rest match.
    Text {
        stop: Stop,
        /// One phrase and more text follow. If those fail after the first place where the phrase
        /// stands, they fail after every later one.
        commits: bool,
        /// One phrase follows and ends the rule, so it can be found from the end of the line.
        is_last: bool,
    },
    /// Takes a value.
    Typed(FieldType),
}

#[derive(Debug)]
pub(super) struct Edge {
    pub phrase: Phrase,
    pub ends_in_run: bool,
    /// The next node, or `None` for the end of the line.
    pub to: Option<u16>,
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
    known: HashMap<Source, u16>,
}

impl Program {
    /// `slots` has the mark of each placeholder. `None` where only the regex engine can answer.
    pub fn new(rule: &Rule, slots: &[usize]) -> Option<Self> {
        if rule.placeholders.iter().any(|field| matches!(field.ty, FieldType::Regex(_))) {
            return None;
        }
        let mut builder = Builder { rule, sources: Vec::new(), known: HashMap::new() };
        let start = builder.edges(0);
        let (mut nodes, mut depth) = (Vec::new(), 0);
        while let Some(&source) = builder.sources.get(nodes.len()) {
            let node = builder.node(source, slots);
            depth += match &node.step {
                Step::Typed(FieldType::Time(format)) => format.pieces.len(),
                _ => 1,
            };
            if depth > MAX_DEPTH {
                return None;
            }
            nodes.push(node);
        }
        Some(Self { start, nodes })
    }

    /// The ways into a rule, whether or not it has a program.
    pub fn start_of(rule: &Rule) -> Vec<Edge> {
        Builder { rule, sources: Vec::new(), known: HashMap::new() }.edges(0)
    }
}

impl Builder<'_> {
    fn node(&mut self, source: Source, slots: &[usize]) -> Node {
        match source {
            Source::Junction { token } => {
                let edges = self.edges(token);
                Node { step: Step::Junction, slot: 0, may_be_missing: false, edges }
            }
            Source::Field { token, placeholder: index } => {
                let edges = self.edges(token + 1);
                let placeholder = &self.rule.placeholders[index];
                let step = match &placeholder.ty {
                    ty if ty.is_shapeless() => self.text_step(&edges),
                    ty => Step::Typed(ty.clone()),
                };
                Node { step, slot: slots[index], may_be_missing: placeholder.may_be_missing, edges }
            }
        }
    }

    fn text_step(&self, edges: &[Edge]) -> Step {
        // The end of the line is tried whatever the stop.
        let inner =
            edges.iter().filter(|edge| edge.to.is_some() || !edge.phrase.bytes().is_empty());
        let is_text = |node: u16| {
            matches!(self.sources[usize::from(node)], Source::Field { placeholder, .. }
                if self.rule.placeholders[placeholder].ty.is_shapeless())
        };
        Step::Text {
            stop: Stop::before(inner.map(|edge| &edge.phrase)),
            commits: matches!(edges, [Edge { to: Some(node), .. }] if is_text(*node)),
            is_last: matches!(edges, [Edge { to: None, ends_in_run: false, .. }]),
        }
    }

    /// Every way from token `first` to a node or the end, with optional parts present first.
    fn edges(&mut self, first: usize) -> Vec<Edge> {
        let mut edges = Vec::new();
        let mut pending = vec![(first, Phrase::default())];
        while let Some((start, mut phrase)) = pending.pop() {
            let mut next = None;
            for token in start..self.rule.tokens.len() {
                let has_room = edges.len() + pending.len() + 1 < MAX_EDGES;
                // A blank after a run may be one that the run has to give back.
                let after_run = phrase.ends_in_run();
                match &self.rule.tokens[token].kind {
                    TokenKind::Literal(text) if !(after_run && is_blank(text.as_bytes()[0])) => {
                        phrase.push_literal(text.as_bytes());
                    }
                    TokenKind::Blanks if !after_run => phrase.push_run(),
                    TokenKind::Open { close } if has_room => pending.push((*close, phrase.clone())),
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
            let to = next.map(|source| self.node_for(source));
            edges.push(Edge { ends_in_run: phrase.ends_in_run(), phrase, to });
        }
        edges
    }

    fn node_for(&mut self, source: Source) -> u16 {
        *self.known.entry(source).or_insert_with(|| {
            self.sources.push(source);
            self.sources.len() as u16 - 1
        })
    }
}
