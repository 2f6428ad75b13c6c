//! Follows a rule through a line that it does not fit, to find how far it gets.
//!
//! Progress is measured in the rule's own text, because a text field can take any part of a line.

use memchr::memmem;

use crate::rule::{Placeholder, Rule, Span, TokenKind, is_blank};
use crate::types::FieldType;
use crate::{shape, translate};

/// The most places in the line that are followed at once.
const MAX_REACHES: usize = 4096;

/// A step of a rule that can be met or missed as a whole.
#[derive(Clone, Debug)]
pub(super) enum Atom<'r> {
    /// A word, or one other character.
    Text(String),
    Blanks,
    Field(&'r Placeholder),
    /// The start of an optional part, with the index of the atom after it.
    Optional(usize),
    End,
}

/// Where a rule stops.
#[derive(Debug)]
pub(super) struct Stop<'r> {
    pub atom: Atom<'r>,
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
struct Reach<'r> {
    at: usize,
    /// The bytes of literal text met, and then the bytes of typed values.
    score: (usize, usize),
    /// A text field that may end at `at` or anywhere later.
    open_field: Option<&'r Placeholder>,
}

pub(super) fn trace<'r>(rule: &'r Rule, line: &str) -> Stop<'r> {
    let mut atoms = atoms(rule);
    let mut reaches = vec![Vec::new(); atoms.len() + 1];
    let start = Reach { at: 0, score: (0, 0), open_field: None };
    reaches[0].push(start);
    let mut best = (((0, 0), 0, 0), start);
    for (index, (atom, _)) in atoms.iter().enumerate() {
        let here = pruned(std::mem::take(&mut reaches[index]));
        if let Atom::Optional(after) = atom {
            reaches[*after].extend(&here);
            reaches[index + 1].extend(here);
            continue;
        }
        let step = Step::new(atom, line, !here.is_empty());
        for reach in here {
            let before = reaches[index + 1].len();
            step.advance(reach, &mut reaches[index + 1]);
            let rank = (reach.score, index, step.preference(reach.at));
            if reaches[index + 1].len() == before && rank > best.0 {
                best = (rank, reach);
            }
        }
    }
    let ((score, index, _), reach) = best;
    let elsewhere = atoms[index..].iter().map(|(atom, _)| match atom {
        Atom::Text(word) if word.len() > 2 && line[reach.at..].contains(word) => word.len(),
        _ => 0,
    });
    let likeness = score.0 + elsewhere.sum::<usize>();
    let (atom, rule_span) = atoms.swap_remove(index);
    let at = if reach.open_field.is_some() { line.len() } else { reach.at };
    Stop { atom, rule_span, at, open_field: reach.open_field, likeness }
}

/// Sorts by place, and drops the reaches that another one makes pointless.
fn pruned(mut reaches: Vec<Reach<'_>>) -> Vec<Reach<'_>> {
    reaches.sort_by_key(|reach| {
        (reach.at, reach.open_field.is_none(), std::cmp::Reverse(reach.score))
    });
    reaches.dedup_by_key(|reach| (reach.at, reach.open_field.is_none()));
    let mut best_open = None;
    reaches.retain(|reach| {
        let is_new = Some(reach.score) > best_open;
        if is_new && reach.open_field.is_some() {
            best_open = Some(reach.score);
        }
        is_new || reach.open_field.is_none()
    });
    reaches.truncate(MAX_REACHES);
    reaches
}

/// One atom, applied to a line.
struct Step<'s, 'r> {
    atom: &'s Atom<'r>,
    line: &'s str,
    /// For a `/regex/`: one that matches at the start of a text, and one that takes all of it.
    regexes: Option<[regex::Regex; 2]>,
}

impl<'s, 'r> Step<'s, 'r> {
    fn new(atom: &'s Atom<'r>, line: &'s str, is_reached: bool) -> Self {
        let regexes = match atom {
            Atom::Field(Placeholder { ty: FieldType::Regex(pattern), .. }) if is_reached => {
                Some(["", r"\z"].map(|end| {
                    translate::compile(&format!(r"(?s)\A{}{end}", pattern.embeddable()))
                }))
            }
            _ => None,
        };
        Self { atom, line, regexes }
    }

    /// Among places with the same progress, the one to show: where the line most resembles the atom.
    fn preference(&self, at: usize) -> usize {
        match self.atom {
            Atom::Text(word) => {
                1 + word.bytes().zip(self.line[at..].bytes()).take_while(|(a, b)| a == b).count()
            }
            Atom::End => 1 + at,
            _ => 1,
        }
    }

    /// Adds the places at which the atom can end.
    fn advance(&self, reach: Reach<'r>, next: &mut Vec<Reach<'r>>) {
        let Reach { at, score: (literal, typed), open_field } = reach;
        let (line, bytes) = (self.line, self.line.as_bytes());
        let last_start = if open_field.is_some() { line.len() } else { at };
        let starts = (at..=last_start).filter(|start| line.is_char_boundary(*start));
        let closed = |at, score| Reach { at, score, open_field: None };
        match self.atom {
            Atom::Text(word) => {
                let window = &bytes[at..line.len().min(last_start + word.len())];
                let ends = memmem::find_iter(window, word).map(|found| at + found + word.len());
                next.extend(
                    ends.take(MAX_REACHES).map(|end| closed(end, (literal + word.len(), typed))),
                );
            }
            Atom::Blanks => {
                let starts_run = |start: &usize| {
                    bytes.get(*start).is_none_or(|byte| is_blank(*byte))
                        && (*start == at || !is_blank(bytes[start - 1]))
                };
                let end =
                    |start: usize| line.len() - line[start..].trim_start_matches([' ', '\t']).len();
                next.extend(
                    starts
                        .filter(starts_run)
                        .take(MAX_REACHES)
                        .map(|start| closed(end(start), reach.score)),
                );
            }
            Atom::Field(field) if field.ty.is_shapeless() => {
                let least = if field.may_be_missing { at } else { at + 1 };
                let at = line.ceil_char_boundary(least);
                next.extend((least <= at).then_some(Reach {
                    at,
                    open_field: Some(field),
                    ..reach
                }));
            }
            Atom::Field(field) => {
                for start in starts.take(MAX_REACHES) {
                    let ends = self.value_ends(field, start).into_iter();
                    next.extend(ends.map(|end| closed(end, (literal, typed + end - start))));
                }
            }
            Atom::End => next.extend((last_start == line.len()).then_some(reach)),
            Atom::Optional(_) => {}
        }
    }

    fn value_ends(&self, field: &Placeholder, start: usize) -> Vec<usize> {
        const MAX_ENDS: usize = 256;
        let rest = &self.line[start..];
        let mut ends = Vec::new();
        shape::ends(&field.ty, self.line.as_bytes(), start, &mut |end| {
            ends.push(end);
            ends.len() == MAX_ENDS
        });
        if let Some([prefix, whole]) = &self.regexes
            && let Some(first) = prefix.find(rest)
        {
            let others = (0..=rest.len().min(MAX_ENDS))
                .filter(|end| rest.get(..*end).is_some_and(|text| whole.is_match(text)));
            ends.extend(others.chain([first.end()]).map(|end| start + end));
        }
        if field.may_be_missing {
            ends.extend([start, start + usize::from(rest.starts_with('-'))]);
        }
        ends
    }
}

/// The atoms of a rule with their places in its text.
fn atoms(rule: &Rule) -> Vec<(Atom<'_>, Span)> {
    let mut atoms = Vec::new();
    let mut open = Vec::new();
    for token in &rule.tokens {
        let span = token.span.clone();
        match &token.kind {
            TokenKind::Literal(text) => push_words(text, &rule.text, span.start, &mut atoms),
            TokenKind::Blanks => atoms.push((Atom::Blanks, span)),
            TokenKind::Field(index) => atoms.push((Atom::Field(&rule.placeholders[*index]), span)),
            TokenKind::Open { .. } => {
                open.push(atoms.len());
                atoms.push((Atom::Optional(0), span));
            }
            TokenKind::Close => {
                if let Some(start) = open.pop() {
                    atoms[start].0 = Atom::Optional(atoms.len());
                }
            }
        }
    }
    atoms.push((Atom::End, rule.text.len()..rule.text.len()));
    atoms
}

/// Splits literal `text`, which is written with its escapes from `at` on in `written`.
fn push_words(text: &str, written: &str, mut at: usize, atoms: &mut Vec<(Atom<'_>, Span)>) {
    let mut in_word = false;
    for character in text.chars() {
        let is_escaped =
            written[at..].strip_prefix('\\').is_some_and(|rest| rest.starts_with(character));
        let end = at + usize::from(is_escaped) + character.len_utf8();
        match atoms.last_mut() {
            Some((Atom::Text(word), span)) if in_word && character.is_alphanumeric() => {
                word.push(character);
                span.end = end;
            }
            _ => atoms.push((Atom::Text(character.into()), at..end)),
        }
        (at, in_word) = (end, character.is_alphanumeric());
    }
}
