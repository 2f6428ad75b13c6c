//! Follows a rule through a line that it does not match, to find how far it gets.
//!
//! Progress is measured in the rule's own text, because a text field can take any part of a line.

use super::{Compile, MatchEnd};
use crate::ast::{Node, NodeKind, Placeholder};
use crate::rule::Rule;
use crate::sort;
use crate::text::{Span, after_line_break, blanks_at, is_blank};
use crate::types::Form;

/// The most places in the line that are followed at once.
const MAX_THREADS: usize = 4096;

/// A step of a rule that can be met or missed as a whole.
#[derive(Clone, Debug)]
pub(super) enum Atom<'r> {
    /// A word, or one other character.
    Text(String),
    Blanks,
    LineBreak,
    Field(&'r Placeholder),
    End,
}

/// Where a rule stops.
#[derive(Debug)]
pub(super) struct Stop<'r> {
    pub atom: Atom<'r>,
    /// What the earlier branches of its group expected at the same place.
    pub other_branches: Vec<Atom<'r>>,
    pub rule_span: Span,
    /// The place in the line.
    pub at: usize,
    /// The text field that was still looking for its end.
    pub open_field: Option<&'r Placeholder>,
    /// The bytes of the rule's text that were met, or that stand elsewhere in the line.
    pub likeness: usize,
}

/// A way to have come to an atom.
#[derive(Clone, Copy)]
struct Thread<'r> {
    at: usize,
    /// The bytes of literal text met, and then the bytes of typed values.
    score: (usize, usize),
    /// A text field that may end at `at` or anywhere later.
    open_field: Option<&'r Placeholder>,
}

struct Tracer<'r, 'l> {
    rule: &'r Rule,
    line: &'l str,
    compile: Compile,
    /// Every atom so far, with its place in the rule.
    atoms: Vec<(Atom<'r>, Span)>,
    /// The thread that has got furthest before failing: its score, atom and preference, and itself.
    best: (((usize, usize), usize, usize), Thread<'r>),
    /// The atoms that start a branch of a group, each with the place and score at which it failed.
    failed_branches: Vec<(usize, usize, (usize, usize))>,
}

pub(super) fn trace<'r>(rule: &'r Rule, line: &str, compile: Compile) -> Stop<'r> {
    let seen = rule.trimmings(line).next().unwrap_or_default();
    let line = &line[..seen.end];
    let start = Thread { at: seen.start, score: (0, 0), open_field: None };
    let mut tracer = Tracer {
        rule,
        line,
        compile,
        atoms: Vec::new(),
        best: (Default::default(), start),
        failed_branches: Vec::new(),
    };
    let threads = tracer.follow(&rule.nodes, vec![start]);
    tracer.step(Atom::End, rule.span.end..rule.span.end, threads);
    let Tracer { mut atoms, best: ((score, index, _), thread), failed_branches, .. } = tracer;
    let mut other_branches = Vec::new();
    for &(atom, at, own_score) in &failed_branches {
        if atom < index && (at, own_score) == (thread.at, score) {
            other_branches.push(atoms[atom].0.clone());
        }
    }
    let mut likeness = score.0;
    for (atom, _) in &atoms[index..] {
        if let Atom::Text(word) = atom
            && word.len() > 2
            && line[thread.at..].contains(word.as_str())
        {
            likeness += word.len();
        }
    }
    let (atom, rule_span) = atoms.swap_remove(index);
    let at = if thread.open_field.is_some() { line.len() } else { thread.at };
    Stop { atom, other_branches, rule_span, at, open_field: thread.open_field, likeness }
}

impl<'r> Tracer<'r, '_> {
    /// The threads that get through the nodes.
    fn follow(&mut self, nodes: &[Node], mut threads: Vec<Thread<'r>>) -> Vec<Thread<'r>> {
        let rule = self.rule;
        for Node { kind, span } in nodes {
            threads = match kind {
                NodeKind::Literal(text) => {
                    for (word, span) in words(text, rule, span) {
                        threads = self.step(Atom::Text(word), span, threads);
                    }
                    threads
                }
                NodeKind::Mark(_) => threads,
                NodeKind::Blanks => self.step(Atom::Blanks, span.clone(), threads),
                NodeKind::LineBreak => self.step(Atom::LineBreak, span.clone(), threads),
                NodeKind::Field(index) => {
                    self.step(Atom::Field(&rule.placeholders[*index]), span.clone(), threads)
                }
                NodeKind::Alternatives(branches) => self.follow_each(branches, &threads),
            };
        }
        threads
    }

    fn follow_each(&mut self, branches: &[Vec<Node>], threads: &[Thread<'r>]) -> Vec<Thread<'r>> {
        let mut through = Vec::new();
        for branch in branches {
            let first = self.atoms.len();
            through.append(&mut self.follow(branch, threads.to_vec()));
            let ((score, atom, _), thread) = self.best;
            if atom == first && !branches.iter().any(Vec::is_empty) {
                self.failed_branches.push((atom, thread.at, score));
            }
        }
        pruned(through)
    }

    fn step(&mut self, atom: Atom<'r>, span: Span, threads: Vec<Thread<'r>>) -> Vec<Thread<'r>> {
        let (step, mut next) =
            (Step::new(&atom, self.line, !threads.is_empty(), self.compile), Vec::new());
        for thread in threads {
            let before = next.len();
            step.advance(thread, &mut next);
            let rank = (thread.score, self.atoms.len(), step.preference(thread.at));
            if next.len() == before && rank > self.best.0 {
                self.best = (rank, thread);
            }
        }
        self.atoms.push((atom, span));
        pruned(next)
    }
}

/// Sorts by place, and drops the threads that another one makes pointless.
fn pruned(mut threads: Vec<Thread<'_>>) -> Vec<Thread<'_>> {
    sort::by_key(&mut threads, |thread| {
        (thread.at, thread.open_field.is_none(), std::cmp::Reverse(thread.score))
    });
    threads.dedup_by_key(|thread| (thread.at, thread.open_field.is_none()));
    let mut best_open = None;
    threads.retain(|thread| {
        let is_new = Some(thread.score) > best_open;
        if is_new && thread.open_field.is_some() {
            best_open = Some(thread.score);
        }
        is_new || thread.open_field.is_none()
    });
    threads.truncate(MAX_THREADS);
    threads
}

/// One atom, applied to a line.
struct Step<'s, 'r> {
    atom: &'s Atom<'r>,
    line: &'s str,
    /// For a shape that has no scanner.
    regex: Option<MatchEnd>,
}

impl<'s, 'r> Step<'s, 'r> {
    fn new(atom: &'s Atom<'r>, line: &'s str, is_reached: bool, compile: Compile) -> Self {
        let field = if let Atom::Field(field) = atom { Some(field) } else { None };
        let regex = field
            .filter(|field| {
                is_reached && field.ty.form() != Form::Text && field.ty.scanner().is_none()
            })
            .map(|field| compile(&format!(r"(?s)\A{}", field.ty.regex())));
        Self { atom, line, regex }
    }

    /// Among places with the same progress, the one to show: where the line most resembles the atom.
    fn preference(&self, at: usize) -> usize {
        match self.atom {
            Atom::Text(word) => {
                1 + word.bytes().zip(self.line[at..].bytes()).take_while(|(a, b)| a == b).count()
            }
            Atom::End => 1 + at,
            Atom::Blanks | Atom::LineBreak | Atom::Field(_) => 1,
        }
    }

    /// Adds the places at which the atom can end.
    fn advance(&self, thread: Thread<'r>, next: &mut Vec<Thread<'r>>) {
        let Thread { at, score: (literal, typed), open_field } = thread;
        let (line, bytes) = (self.line, self.line.as_bytes());
        let last_start = if open_field.is_some() { line.len() } else { at };
        let starts = (at..last_start + 1).filter(|start| line.is_char_boundary(*start));
        let starts_run = |start: usize| start == at || !is_blank(bytes[start - 1]);
        let closed = |at, score| Thread { at, score, open_field: None };
        let limit = next.len() + MAX_THREADS;
        match self.atom {
            Atom::Text(word) => {
                let window = &line[at..line.floor_char_boundary(last_start + word.len())];
                for (found, _) in window.match_indices(word.as_str()).take(MAX_THREADS) {
                    next.push(closed(at + found + word.len(), (literal + word.len(), typed)));
                }
            }
            Atom::Blanks => {
                for start in starts {
                    if next.len() == limit {
                        break;
                    }
                    if starts_run(start) && bytes.get(start).is_none_or(|byte| is_blank(*byte)) {
                        next.push(closed(start + blanks_at(bytes, start), thread.score));
                    }
                }
            }
            Atom::LineBreak => {
                for start in starts {
                    if next.len() == limit {
                        break;
                    }
                    if starts_run(start)
                        && let Some(end) = after_line_break(bytes, start + blanks_at(bytes, start))
                    {
                        next.push(closed(end + blanks_at(bytes, end), (literal + 1, typed)));
                    }
                }
            }
            Atom::Field(field) if field.ty.form() == Form::Text => {
                let least = if field.may_be_missing { at } else { at + 1 };
                let at = line.ceil_char_boundary(least);
                if least <= at {
                    next.push(Thread { at, open_field: Some(field), ..thread });
                }
            }
            Atom::Field(field) => {
                for start in starts.take(MAX_THREADS) {
                    for end in self.value_ends(field, start) {
                        next.push(closed(end, (literal, typed + end - start)));
                    }
                }
            }
            Atom::End if last_start == line.len() => next.push(thread),
            Atom::End => {}
        }
    }

    fn value_ends(&self, field: &Placeholder, start: usize) -> Vec<usize> {
        const MAX_ENDS: usize = 256;
        let rest = &self.line[start..];
        let mut ends = match (field.ty.scanner(), &self.regex) {
            (Some(scanner), _) => scanner.ends(self.line, start).take(MAX_ENDS).collect(),
            (None, Some(match_end)) if let Some(end) = match_end(rest) => vec![start + end],
            (None, _) => Vec::new(),
        };
        if field.may_be_missing {
            ends.extend_from_slice(&[start, start + usize::from(rest.starts_with('-'))]);
        }
        ends
    }
}

/// Splits literal `text`, which is written with its escapes in `span`.
fn words(text: &str, rule: &Rule, span: &Span) -> Vec<(String, Span)> {
    let (source, place) = rule.source(span);
    let (mut words, mut in_word, mut at) = (Vec::<(String, Span)>::new(), false, span.start);
    for character in text.chars() {
        let written = &source[place.start + at - span.start..];
        let is_escaped = written.strip_prefix('\\').is_some_and(|rest| rest.starts_with(character));
        let end = at + usize::from(is_escaped) + character.len_utf8();
        match words.last_mut() {
            Some((word, span)) if in_word && character.is_alphanumeric() => {
                word.push(character);
                span.end = end;
            }
            _ => words.push((character.into(), at..end)),
        }
        (at, in_word) = (end, character.is_alphanumeric());
    }
    words
}
