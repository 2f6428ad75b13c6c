//! From the regex of a shape to its scanner.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{self, Hir, HirKind, Look, Repetition};

use super::{ACCEPT, ByteSet, Class, Instruction, Scanner};

const MAX_INSTRUCTIONS: usize = 32_768;

/// The depth that compiling must allow: above what the limits on brackets and on a `/regex/` can
/// add up to.
pub const REGEX_NESTING: u32 = 1000;

pub(crate) fn parse(regex: &str) -> Option<Hir> {
    ParserBuilder::new()
        .dot_matches_new_line(true)
        .nest_limit(REGEX_NESTING)
        .build()
        .parse(regex)
        .ok()
}

/// A repeat that keeps its meaning in print, where regex-syntax would write `(?:a+)?` as `a+?`.
pub(crate) fn printable(mut repetition: Repetition) -> Hir {
    if let HirKind::Repetition(_) = repetition.sub.kind() {
        *repetition.sub = Hir::alternation(vec![(*repetition.sub).clone(), Hir::fail()]);
    }
    Hir::repetition(repetition)
}

/// regex-syntax gives no least length for `[a&&b]?`, whose class has no character, though it takes nothing.
pub(crate) fn may_be_empty(regex: &Hir) -> bool {
    match (regex.properties().minimum_len(), regex.kind()) {
        (Some(least), _) => least == 0,
        (None, HirKind::Repetition(repetition)) => {
            repetition.min == 0 || may_be_empty(&repetition.sub)
        }
        (None, HirKind::Capture(group)) => may_be_empty(&group.sub),
        (None, HirKind::Concat(parts)) => parts.iter().all(may_be_empty),
        (None, HirKind::Alternation(branches)) => branches.iter().any(may_be_empty),
        (None, HirKind::Empty | HirKind::Literal(_) | HirKind::Class(_) | HirKind::Look(_)) => {
            false
        }
    }
}

/// Drops the upper bounds above 16, and the tests of a place other than the end.
fn relax(regex: Hir) -> Hir {
    match regex.into_kind() {
        HirKind::Look(Look::End) => Hir::look(Look::End),
        HirKind::Empty | HirKind::Look(_) => Hir::empty(),
        HirKind::Literal(literal) => Hir::literal(literal.0),
        HirKind::Class(class) => Hir::class(class),
        HirKind::Capture(group) => relax(*group.sub),
        HirKind::Concat(parts) => Hir::concat(parts.into_iter().map(relax).collect()),
        HirKind::Alternation(branches) => {
            Hir::alternation(branches.into_iter().map(relax).collect())
        }
        HirKind::Repetition(Repetition { min, max, greedy, sub }) => {
            let (max, sub) = (max.filter(|max| *max <= 16), Box::new(relax(*sub)));
            Hir::repetition(Repetition { min, max, greedy, sub })
        }
    }
}

impl Scanner {
    /// `None` for a regex that only the regex engine runs: a huge one, one that looks around as
    /// `\b` does, or one that repeats what can be empty.
    pub fn new(regex: &str) -> Option<Self> {
        Self::of(&parse(regex)?)
    }

    /// The scanner of a whole rule's regex. It takes a few more lines, because it does not count
    /// long repeats, which would give a DFA a state for each count.
    pub fn relaxed(regex: &str) -> Option<Self> {
        Self::of(&relax(parse(regex)?))
    }

    fn of(regex: &Hir) -> Option<Self> {
        let mut scanner =
            Self { instructions: vec![Instruction::Accept], firsts: vec![], entry: 0 };
        scanner.entry = scanner.compile(regex, ACCEPT)?;
        scanner.find_firsts();
        Some(scanner)
    }

    fn push(&mut self, instruction: Instruction) -> Option<usize> {
        self.instructions.push(instruction);
        Some(self.instructions.len() - 1).filter(|index| *index < MAX_INSTRUCTIONS)
    }

    /// Compiles backwards, so that what comes `next` is known. Returns the first instruction.
    fn compile(&mut self, regex: &Hir, next: usize) -> Option<usize> {
        match regex.kind() {
            HirKind::Empty => Some(next),
            HirKind::Literal(literal) => self.push(Instruction::Bytes(literal.0.clone(), next)),
            HirKind::Class(class) => self.push(Instruction::Run(class_of(class)?, 1, 1, next)),
            HirKind::Look(Look::StartCRLF) => self.push(Instruction::LineStart(next)),
            HirKind::Look(Look::End) => self.push(Instruction::End(next)),
            HirKind::Look(_) => None,
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
            HirKind::Capture(group) => self.compile(&group.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.compile(part, next))
            }
            HirKind::Alternation(branches) => {
                let (last, earlier) = branches.split_last()?;
                earlier.iter().rev().try_fold(self.compile(last, next)?, |second, branch| {
                    let first = self.compile(branch, next)?;
                    self.push(Instruction::Split(first, second))
                })
            }
        }
    }

    fn repeat(&mut self, repetition: &Repetition, next: usize) -> Option<usize> {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        if let (HirKind::Class(class), true) = (sub.kind(), greedy) {
            let max = max.map_or(usize::MAX, |max| max as usize);
            return self.push(Instruction::Run(class_of(class)?, min as usize, max, next));
        }
        if max != Some(1) && may_be_empty(sub) {
            return None;
        }
        let split = |again| match greedy {
            true => Instruction::Split(again, next),
            false => Instruction::Split(next, again),
        };
        let optional = match max {
            Some(max) => (min..max).try_fold(next, |after, _| {
                let again = self.compile(sub, after)?;
                self.push(split(again))
            })?,
            None => {
                let head = self.push(Instruction::Accept)?;
                self.instructions[head] = split(self.compile(sub, head)?);
                head
            }
        };
        (0..min).try_fold(optional, |after, _| self.compile(sub, after))
    }

    /// Only a loop refers to a later instruction, so this settles in a few passes.
    fn find_firsts(&mut self) {
        let mut firsts = vec![ByteSet::default(); self.instructions.len()];
        while firsts != self.firsts {
            self.firsts.clone_from(&firsts);
            for (index, instruction) in self.instructions.iter().enumerate() {
                firsts[index] = match *instruction {
                    Instruction::Accept => ByteSet::of([ByteSet::FOLLOWER]),
                    Instruction::Bytes(ref bytes, _) => ByteSet::of([bytes[0]]),
                    Instruction::Run(ref class, 0, _, next) => class.bytes.union(&firsts[next]),
                    Instruction::Run(ref class, ..) => class.bytes,
                    Instruction::Split(first, second) => firsts[first].union(&firsts[second]),
                    Instruction::End(_) => ByteSet::of([ByteSet::END]),
                    Instruction::LineStart(next) => firsts[next],
                };
            }
        }
    }
}

fn class_of(class: &hir::Class) -> Option<Class> {
    Some(match class {
        hir::Class::Unicode(class) => Class::new(class),
        hir::Class::Bytes(class) => Class::new(&class.to_unicode_class()?),
    })
}
