//! Makes `^` and `$` mean the ends of a field, by rewriting a regex so that it needs neither.
//!
//! An anchor holds where nothing of the field lies on its side, and nowhere else. So `^a|b$`
//! becomes `a|b`, and `(?:\d(?:,|$))+` becomes `(?:\d,)*\d,?`.

use regex_syntax::hir::{Hir, HirKind, Look, Repetition};

use crate::shape::may_be_empty;
use crate::shape::printable;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Start,
    End,
}

/// `None` if the regex has no anchor.
pub(super) fn resolve(regex: &Hir) -> Option<Hir> {
    regex
        .properties()
        .look_set()
        .contains_anchor()
        .then(|| Side::End.at_edge(&Side::Start.at_edge(regex)))
}

impl Side {
    fn anchors(self) -> [Look; 3] {
        match self {
            Self::Start => [Look::Start, Look::StartLF, Look::StartCRLF],
            Self::End => [Look::End, Look::EndLF, Look::EndCRLF],
        }
    }

    fn is_in(self, regex: &Hir) -> bool {
        self.anchors().iter().any(|anchor| regex.properties().look_set().contains(*anchor))
    }

    /// The parts in the order of the text, from those listed from this side inwards.
    fn concat(self, mut parts: Vec<Hir>) -> Hir {
        if self == Self::End {
            parts.reverse();
        }
        Hir::concat(parts)
    }

    /// The regex where it stands at this side of the field.
    fn at_edge(self, regex: &Hir) -> Hir {
        match regex.kind() {
            HirKind::Capture(group) => self.at_edge(&group.sub),
            _ if !self.is_in(regex) => self.inside(regex),
            HirKind::Alternation(branches) => {
                Hir::alternation(branches.iter().map(|it| self.at_edge(it)).collect())
            }
            HirKind::Concat(parts) => self.parts_at_edge(parts),
            HirKind::Repetition(Repetition { min, max, greedy, sub }) => {
                let repeat = |min, max, sub| {
                    printable(Repetition { min, max, greedy: *greedy, sub: Box::new(sub) })
                };
                let others = repeat(
                    min.saturating_sub(1),
                    max.map(|max| max.saturating_sub(1)),
                    self.inside(sub),
                );
                repeat(1.min(*min), Some(1), self.concat(vec![self.at_edge(sub), others]))
            }
            HirKind::Look(_) | HirKind::Empty | HirKind::Literal(_) | HirKind::Class(_) => {
                Hir::empty()
            }
        }
    }

    /// Each part that only empty ones precede may be the first to take any text.
    fn parts_at_edge(self, parts: &[Hir]) -> Hir {
        let inwards = |at: usize| &parts[if self == Self::End { parts.len() - 1 - at } else { at }];
        let mut ways = Vec::new();
        for first in 0..parts.len() {
            if first == 0 || self.is_in(inwards(first)) {
                let mut way = vec![self.at_edge(inwards(first))];
                for later in first + 1..parts.len() {
                    way.push(self.inside(inwards(later)));
                }
                ways.push(self.concat(way));
            }
            if !may_be_empty(inwards(first)) {
                break;
            }
        }
        Hir::alternation(ways)
    }

    /// The regex where some of the field lies between it and this side. It has no capture group.
    fn inside(self, regex: &Hir) -> Hir {
        let all = |parts: &[Hir]| parts.iter().map(|part| self.inside(part)).collect();
        match regex.kind() {
            HirKind::Look(look) if *look == self.anchors()[0] => Hir::fail(),
            HirKind::Capture(group) => self.inside(&group.sub),
            HirKind::Alternation(branches) => Hir::alternation(all(branches)),
            HirKind::Concat(parts) => Hir::concat(all(parts)),
            HirKind::Repetition(repetition) => {
                printable(repetition.with(self.inside(&repetition.sub)))
            }
            HirKind::Look(_) | HirKind::Empty | HirKind::Literal(_) | HirKind::Class(_) => {
                regex.clone()
            }
        }
    }
}
